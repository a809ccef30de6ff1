"""Runs the publishers, in several processes if asked."""

import gc
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from os import PathLike
from pathlib import Path

import numpy as np

from catalog.analysis.comparison import comparisons
from catalog.definition.style import Style
from catalog.errors import CatalogError
from catalog.fields import shown, suggestion
from catalog.parallel.pool import in_order
from catalog.product.result import Result
from catalog.progress import Progress, silent
from catalog.publish.drawings.drawing import Drawing
from catalog.publish.edition import DEFAULT_FORMATS, FORMATS, Edition, PublishedSeries, carrier_stem
from catalog.publish.folder import output
from catalog.publish.frozen import FROZEN_FILE, freeze, with_its_partners
from catalog.publish.json_file import write_json
from catalog.publish.pdf import documents
from catalog.publish.pdf.carrier_sheets import carrier_sheets
from catalog.publish.pdf.frame_sheets import frame_sheets
from catalog.publish.pdf.writer import pdf
from catalog.publish.product_files import product_files
from catalog.publish.web import pages as web
from catalog.text import Text

Job = tuple[int, int | None] | None  # a product by series and place, a series' own files, or the catalog's shared files
Done = tuple[output.Digests, dict[str, list[Drawing]]]
_YOUNG_OBJECTS = 100_000


@dataclass(frozen=True)
class Built:
    files: list[Path]
    notices: list[str]
    frozen: list[Path]  # apart from `files`, which are those of the formats that were asked for


def chosen_formats(formats: str | Iterable[str] | None) -> frozenset[str]:
    """Return the formats by their names; "all" adds STEP to the usual ones, which None stands for."""
    if formats is None:
        return frozenset(DEFAULT_FORMATS)
    names, known = formats.replace(",", " ").split() if isinstance(formats, str) else formats, (*FORMATS, "all")
    chosen = frozenset(name.lower().lstrip(".") for name in names)
    if unknown := sorted(chosen - set(known)) or ([] if chosen else [""]):
        raise CatalogError(*(f"formats: {shown(name)} is not known; {suggestion(name, known)}" for name in unknown))
    return frozenset(FORMATS) if "all" in chosen else chosen


def build(
    results: Result | Iterable[Result],
    folder: str | PathLike[str] = "build",
    *,
    formats: str | Iterable[str] | None = None,
    style: Style | None = None,
    workers: int = 1,
    progress: Progress | None = None,
) -> Built:
    """Write the catalog of some results into `folder`; if anything fails, the folder stays as it was.

    While another build writes into the same folder, this one waits, and tells `progress` so.
    """
    folder, style, progress = Path(folder), style or Style(), progress or silent
    edition = Edition([results] if isinstance(results, Result) else list(results), style, chosen_formats(formats))
    if not edition.results:
        raise CatalogError("there is nothing to build; pass at least one result")
    jobs: list[Job] = [None]
    if edition.formats & {"pdf", "html", "dxf", "step"}:
        jobs += [(index, row) for index, published in enumerate(edition.series) for row in range(len(published.stems))]
    few = len(jobs) <= 6  # too little work for more processes
    if edition.formats & {"pdf", "dxf"}:
        jobs += [(index, None) for index, result in enumerate(edition.results) if result.distinct_carriers]
    with _seldom_collecting(), output.staging_folder(folder, progress) as (staging, notices):
        digests: output.Digests = {}
        front_pages: dict[str, list[Drawing]] = {}
        # The workers must be gone before the staging folder is removed.
        with closing(_run(edition, staging, jobs, 1 if few else workers, progress)) as outcomes:
            for files, pages in outcomes:
                digests |= files
                front_pages |= pages
        if "pdf" in edition.formats:
            with np.errstate(all="ignore"):
                digests |= output.stage(staging, [("catalog.pdf", documents.catalog_pdf(edition, front_pages))])
        inputs = [
            path
            for path in (
                *(p for r in edition.results for p in (r.series.origin, r.series.bearing_file)),
                style.origin,
                style.logo,
            )
            if path
        ]
        notices += output.commit(folder, staging, digests, edition.identity, edition.formats, set(inputs))
    paths = [folder / name for name in sorted(digests)]
    return Built(
        files=[path for path in paths if path.name != FROZEN_FILE],
        notices=notices + edition.shared_codes(),
        frozen=[path for path in paths if path.name == FROZEN_FILE],
    )


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Pages are millions of small objects without cycles, which the collector would search again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(_YOUNG_OBJECTS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _run(
    edition: Edition, staging: Path, jobs: list[Job], workers: int, progress: Progress
) -> Generator[Done, None, None]:
    if workers > 1 and "dxf" in edition.formats:
        import_module("catalog.publish.cad.dxf")  # once, for all the workers that are forked
    work = partial(_work, edition, staging, silent if workers > 1 else progress)
    most = 0

    def ended(count: int) -> None:
        nonlocal most
        most = max(most, count)
        progress("writing", most / (len(jobs) + 1))

    with closing(in_order(work, jobs, max(workers, 1), picklable=True, lost=_give_up, ended=ended)) as outcomes:
        for count, outcome in enumerate(outcomes, 1):
            ended(count)
            yield outcome


def _work(edition: Edition, staging: Path, progress: Progress, job: Job) -> Done:
    with _seldom_collecting():
        return _do(edition, staging, job, progress)


def _give_up(job: Job) -> Done:
    raise CatalogError("a worker process was stopped, perhaps for want of memory; try again with --workers 1")


@np.errstate(all="ignore")
def _do(edition: Edition, staging: Path, job: Job, progress: Progress) -> Done:
    if job is None:
        return output.stage(staging, _shared_files(edition, progress)), {}
    published = edition.series[job[0]]
    if job[1] is None:
        return output.stage(staging, _series_files(edition, published)), {}
    product = published.result.everything[job[1]]
    stem, (files, front) = published.stems[product.name], product_files(edition, published, product)
    return output.stage(staging, ((stem + ending, content) for ending, content in files.items())), {stem: front}


def _series_files(edition: Edition, published: PublishedSeries) -> Iterator[tuple[str, bytes]]:
    result = published.result
    if "pdf" in edition.formats:
        title = edition.say(Text("Carrier of {name}", name=result.name))
        yield (
            f"{published.folder}/carrier.pdf",
            pdf(carrier_sheets(edition, result), edition, title, edition.stamp(result)),
        )
    if "pdf" in edition.formats and result.frame_uses:
        title = edition.say(Text("Frame of {name}", name=result.name))
        yield published.frame_file, pdf(frame_sheets(edition, result), edition, title, edition.stamp(result))
    if "dxf" in edition.formats:
        from catalog.publish.cad.dxf import carrier_dxf

        for carrier in result.distinct_carriers:
            yield f"{published.folder}/{carrier_stem(carrier)}.dxf", carrier_dxf(edition, result, carrier)


def _shared_files(edition: Edition, progress: Progress) -> Iterator[tuple[str, output.Content]]:
    compared = comparisons(edition.results)
    for published in (own for own in edition.series if own.result.everything):
        yield f"{published.folder}/{FROZEN_FILE}", freeze(with_its_partners(published.result, edition.results)).encode()
    if "json" in edition.formats:
        yield "catalog.json", partial(write_json, edition.results)
    if "xlsx" in edition.formats:
        from catalog.publish.workbook import write_workbook

        yield "catalog.xlsx", partial(write_workbook, edition, compared, progress)
    if "pdf" in edition.formats and compared:
        yield "comparison.pdf", documents.comparison_pdf(edition, compared)
    if "html" in edition.formats:
        yield from web.site_files(edition, bool(compared))
