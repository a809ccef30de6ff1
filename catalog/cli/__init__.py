"""The `gearcat` command: arguments, progress and exit codes. Heavy imports wait until a command needs them."""

import errno
import gc
import io
import json
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from types import FrameType
from typing import Annotated

import typer

from catalog.cli.console import BAD_INPUT, INCOMPLETE, finish, reporting, tell
from catalog.cli.inputs import document_of, is_folder, on_offer, reader_of, solved, tell_faults
from catalog.errors import CatalogError
from catalog.version import __version__

_YOUNG_OBJECTS = 100_000  # between two collections; with Python's 700, those take a fifth of a short command
_STOPPING = (signal.SIGINT, signal.SIGTERM)
_OUTPUT_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EPIPE)

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Series files: .toml, .csv, .tsv, .md or .xlsx.")]
Satellites = Annotated[
    int | None, typer.Option("--satellites", "--planets", "-s", min=2, max=8, help="For a table that states none.")
]
Encoding = Annotated[str | None, typer.Option(help="Of a text file that marks none, such as cp1250.")]
Columns = Annotated[
    list[str] | None, typer.Option(metavar='"HEADER=KEY"', help="Reads a table's header as this key, or as a note.")
]
Sheets = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Reads only this sheet of a workbook.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gear-catalog {__version__}")
        raise typer.Exit


@app.callback()
def gearcat(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Turn series definitions into a catalog of planetary gearboxes.

    Exit status 0: done, warnings allowed. 1: a ratio has no design or a variant has an error. 2: bad input.
    """


@app.command()
def build(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE...]", help="Series files; the bundled ones if none.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write.")] = Path("build"),
    formats: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Some of pdf,xlsx,json,html,dxf,step, or all; without it, all but step."),
    ] = None,
    style: Annotated[Path | None, typer.Option(metavar="FILE", help="A house style in TOML.")] = None,
    language: Annotated[
        str | None, typer.Option("--language", "--lang", help="en, pl or de; overrides the style's.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=60, help="Processes; one per core, up to 8, if not given.")
    ] = None,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Write the catalog: PDFs, workbook, JSON, web pages and DXF."""
    with reporting() as progress:
        from catalog.definition.style import Style, load_style
        from catalog.parallel.pool import MOST_WORKERS, builders, searching_with
        from catalog.publish.build import build, chosen_formats
        from catalog.resources import bundled_series

        wanted, house = chosen_formats(formats), load_style(style) if style else Style()
        house = house.in_language(language) if language else house
        with searching_with(workers and min(workers, MOST_WORKERS)):
            results = solved(files or bundled_series(), satellites, reader_of(encoding, column, sheet), progress)
        built = build(results, output, formats=wanted, style=house, workers=workers or builders(), progress=progress)
    variants = [(result, variant) for result in results for variant in result.products]
    tell(*built.notices)
    tell_faults(results)
    warned = sum(bool(variant.findings) for _, variant in variants)
    print(
        f"Wrote {len(built.files) + len(built.frozen)} files to {output}: "
        f"{len(results)} series, {len(variants)} variants, {warned} with findings."
    )
    finish(all(result.ok for result in results))


@app.command()
def solve(
    files: Files,
    as_json: Annotated[bool, typer.Option("--json", help="Print every figure as JSON.")] = False,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Print each series' table; write no file."""
    with reporting() as progress:
        from catalog.product.result import as_document
        from catalog.publish.terminal import series_report

        results = solved(files, satellites, reader_of(encoding, column, sheet), progress)
    print(json.dumps(as_document(results), allow_nan=False) if as_json else "\n\n".join(map(series_report, results)))
    finish(all(result.ok for result in results))


@app.command()
def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A series file, a duty cycle or a table of bearings.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the account as JSON.")] = False,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Show how a file is read: each header's key and unit, what is not read, and the defaults. Solve nothing."""
    with reporting():
        from catalog.analysis.account import account_of
        from catalog.publish.terminal import account_report

        account = account_of(file, satellites, reader_of(encoding, column, sheet))
        print(json.dumps(account.as_dict()) if as_json else account_report(account))
        if account.refusals:
            raise CatalogError(*account.refusals)


@app.command()
def explain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A series file.")],
    ratio: Annotated[str, typer.Option(metavar="R", help="A nominal ratio of the file.")],
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Show why a design won at one ratio, or why there is none."""
    with reporting() as progress:
        from catalog.definition.variant_table.values import typed_ratio
        from catalog.publish.terminal import explanation_report

        wanted, results = typed_ratio(ratio), solved([file], satellites, reader_of(encoding, column, sheet), progress)
        report, sound = explanation_report(
            [result for result in results if not result.series.base] or results[:1], wanted
        )
    print(report)
    finish(sound)


@app.command()
def compare(
    files: Files, satellites: Satellites = None, encoding: Encoding = None, column: Columns = None, sheet: Sheets = None
) -> None:
    """Set two or more series side by side, with a verdict."""
    with reporting() as progress:
        from catalog.analysis.comparison import Comparison, rivals
        from catalog.publish.terminal import comparison_report

        results = rivals(solved(files, satellites, reader_of(encoding, column, sheet), progress))
        if len(results) < 2:
            raise CatalogError(f"{files[0]}: it holds one series, and a comparison needs two; name another file")
    print(comparison_report(Comparison(results)))
    finish(all(result.ok for result in results))


@app.command()
def select(
    ratio: Annotated[str, typer.Option(metavar="R", help="The ratio wanted.")],
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE or FOLDER...]", help="Series files or built catalogs; the bundled one if none."),
    ] = None,
    torque: Annotated[float | None, typer.Option(metavar="T", help="The steady output torque in N·m.")] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="N", help="The input speed in 1/min; else the series'.")
    ] = None,
    hours: Annotated[float | None, typer.Option(metavar="H", help="The life in hours; else the series'.")] = None,
    load: Annotated[str, typer.Option(metavar="CLASS", help="uniform, moderate or heavy shocks.")] = "uniform",
    daily_hours: Annotated[float, typer.Option(metavar="H", help="Hours a day, for the service factor.")] = 8.0,
    cycle: Annotated[Path | None, typer.Option(metavar="FILE", help="A table of torque, speed and time.")] = None,
    radial_force: Annotated[
        float | None, typer.Option(metavar="F", help="On the middle of the output's shaft end, in N.")
    ] = None,
    axial_force: Annotated[float | None, typer.Option(metavar="F", help="On the output, in N.")] = None,
    tolerance: Annotated[float, typer.Option(metavar="SHARE", help="How far the ratio may lie off.")] = 0.05,
    as_json: Annotated[bool, typer.Option("--json", help="Print the list as JSON.")] = False,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """List the variants that carry a duty, the smallest first. Exit status 1 if none does."""
    with reporting() as progress:
        from catalog.analysis.shortlist import Demand, shortlist
        from catalog.definition.variant_table.values import typed_ratio
        from catalog.publish.terminal import shortlist_report

        duty = {"torque": torque, "speed": speed, "hours": hours, "load": load, "daily_hours": daily_hours}
        duty |= {"radial_force": radial_force, "axial_force": axial_force}
        reader = reader_of(encoding, column, sheet)
        demand = Demand.typed(cycle, reader, "--", ratio=typed_ratio(ratio), tolerance=tolerance, **duty)
        found = shortlist(on_offer(files or [], demand, satellites, reader, progress), demand)
    print(json.dumps(found.as_dict(), allow_nan=False) if as_json else shortlist_report(found))
    finish(bool(found.fitting))


@app.command()
def freeze(
    files: Files,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write; else it is printed.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an earlier frozen file.")] = False,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Write a series file in which every choice is given, so that no later run can change a part."""
    with reporting() as progress:
        from catalog.publish.frozen import freeze, prove, write_frozen

        results = solved(files, satellites, reader_of(encoding, column, sheet), progress, compared=False)
        tell_faults(results)
        text, count = freeze(results), sum(len(result.products) for result in results)
        prove(text, results)
        if output:
            write_frozen(output, text, replacing=force)
    print(f"Wrote {output}: {len(results)} series, {count} variants.\n" if output else text, end="")
    finish(all(result.ok for result in results))


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A series file, a built folder or its catalog.json.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, of the later edition.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the differences as JSON.")] = False,
    satellites: Satellites = None,
    encoding: Encoding = None,
    column: Columns = None,
    sheet: Sheets = None,
) -> None:
    """Compare two editions. Exit status 1 if a part changed, a product is gone or a rating fell."""
    with reporting() as progress:
        from catalog.analysis.editions import difference
        from catalog.publish.content.editions import difference_blocks
        from catalog.publish.terminal import as_text

        with reader_of(encoding, column, sheet) as reader:
            found = difference(*(document_of(path, satellites, reader, progress) for path in (old, new)))
    print(json.dumps(found.as_dict(), allow_nan=False) if as_json else as_text(difference_blocks(found)))
    finish(not found.drifts)


@app.command()
def studio(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A series file; else an example.")] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="A free one if not given.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Design a series in the browser. It writes only in the file's folder, or else in the current one."""
    with reporting():
        from catalog.studio.server import serve

        serve(file, port, browse=not no_browser)


@app.command()
def init(
    path: Annotated[Path, typer.Argument(help="Ends in .toml, .xlsx, .csv or .tsv.")] = Path("series.toml"),
) -> None:
    """Write a commented starter file."""
    with reporting():
        from catalog.publish.starter import write_starter

        path = path / "series.toml" if is_folder(path) else path
        write_starter(path)
    print(f"Wrote {path}. Next: gearcat solve {path}")


def _interrupt_once(number: int, frame: FrameType | None) -> None:
    """Wind down as for Ctrl-C, and let no second signal break into that."""
    for name in _STOPPING:
        signal.signal(name, signal.SIG_IGN)
    raise KeyboardInterrupt


def main() -> None:
    # No work here needs these libraries' threads, and beside a thread no worker may be forked.
    os.environ.update(dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1"))
    gc.set_threshold(_YOUNG_OBJECTS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page has no Greek letters
    for name in _STOPPING:
        if signal.getsignal(name) != signal.SIG_IGN:  # as for a job that a shell runs in the background
            signal.signal(name, _interrupt_once)
    try:
        try:
            app(prog_name="gearcat")
        finally:
            gc.freeze()  # spares the last collection, as Python exits
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:  # every file of ours has its own message
        if error.errno not in _OUTPUT_FAULTS:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        if error.errno != errno.EPIPE:  # the reader has seen enough
            with suppress(OSError):
                tell(f"error: standard output cannot be written ({error.strerror}); free some space, or redirect it")
        sys.exit(INCOMPLETE if error.errno == errno.EPIPE else BAD_INPUT)
