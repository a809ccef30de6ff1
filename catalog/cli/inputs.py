"""From a command's files and options to results. Heavy imports wait until a command needs them."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.cli.console import tell
from catalog.errors import CatalogError
from catalog.progress import Progress

if TYPE_CHECKING:
    from catalog.analysis.shortlist import Demand
    from catalog.definition.table.reader import Reader
    from catalog.product.keys import Record
    from catalog.product.result import Result

_OF_THE_FILE = ("stated-value", "unread-column", "overload")  # warnings about what the user typed
_TOLD = 50  # findings that are repeated on standard error


def reader_of(encoding: str | None, columns: list[str] | None, sheets: list[str] | None) -> "Reader":
    from catalog.definition.table.reader import Reader
    from catalog.fields import shown

    pairs = {typed: [part.strip() for part in typed.rpartition("=")[::2]] for typed in columns or ()}
    if faulty := [typed for typed, pair in pairs.items() if not all(pair)]:
        raise CatalogError(
            *(f'--column {shown(typed)}: write a header and its key, as "Soleil=z1"' for typed in faulty)
        )
    return Reader(encoding, {pair[0]: pair[1] for pair in pairs.values()}, sheets or ())


def solved(
    files: list[Path], satellites: int | None, reader: "Reader", progress: Progress, compared: bool = True
) -> "list[Result]":
    from catalog.definition import load_all
    from catalog.product.solving import solve_all

    with reader:
        many = load_all(files, satellites=satellites, reader=reader)
    tell(*(f"note: {notice}" for series in many for notice in series.notices))
    results = solve_all(many, progress, compared=compared)
    tell(*(f"note: {notice}" for result in results for notice in result.notices))
    return results


def on_offer(
    paths: list[Path], demand: "Demand", satellites: int | None, reader: "Reader", progress: Progress
) -> "list[Result]":
    """Return what to select from: series files, built catalogs, or without a path the bundled series."""
    if not paths:
        from catalog.publish.folder.cache import cached_bundle
        from catalog.resources import bundled_series

        with reader:  # it refuses an option that changed nothing
            return cached_bundle(lambda: solved(bundled_series(), None, reader, progress))

    from catalog.analysis.shortlist import worth_solving
    from catalog.product.solving import solve_all
    from catalog.publish.folder.built import built_series

    results = solved([path for path in paths if not is_folder(path)], satellites, reader, progress)
    frozen = [series for path in paths if is_folder(path) for series in built_series(path)]
    return results + solve_all(worth_solving(frozen, demand) if frozen else [])


def document_of(path: Path, satellites: int | None, reader: "Reader", progress: Progress) -> "Record":
    """Return the figures of an edition: as they were published if there are such, and else as we compute them."""
    from catalog.definition import load_all
    from catalog.product.result import as_document
    from catalog.product.solving import solve_all
    from catalog.publish.folder.built import built_series, json_of, published_document

    if not is_folder(path):
        if path.suffix.lower() == ".json":
            return published_document(path)
        many = load_all([path], satellites=satellites, reader=reader)
    elif published := json_of(path):
        return published_document(published)
    else:
        many = built_series(path)
        tell(f"note: {path}: it was built without JSON, so its ratings are this version's, and not the published ones")
    tell(*(f"note: {notice}" for series in many for notice in series.notices))
    return as_document(solve_all(many, progress, compared=False))


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (it never raises)


def tell_faults(results: "list[Result]") -> None:
    """Repeat what a command that prints no table must not pass over."""
    variants = [(result, variant) for result in results for variant in result.products]
    tell(
        *(f"{m.name}: ratio {m.nominal_ratio:g} is unsolved. {m.reason}" for result in results for m in result.missing)
    )
    faults = [
        f"{result.name}, {variant.name}: {finding.level} ({finding.code}). {finding.text}"
        for result, variant in variants
        for finding in variant.findings
        if finding.level == "error" or finding.code in _OF_THE_FILE
    ]
    tell(*faults[:_TOLD])
    if len(faults) > _TOLD:
        tell(f"And {len(faults) - _TOLD:,} more; gearcat solve prints them all.")
