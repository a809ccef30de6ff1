"""The `gearcat` command: arguments, progress and exit codes. Heavy imports wait until a command needs them."""

import errno
import io
import json
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.errors import CatalogError
from catalog.version import __version__

if TYPE_CHECKING:
    from catalog.definition.table.reader import Reader
    from catalog.product.result import Result

INCOMPLETE, BAD_INPUT, INTERRUPTED = 1, 2, 130
_OF_THE_FILE = ("stated-value", "unread-column", "overload")  # warnings about what the user typed
_TOLD = 50  # findings that a build repeats on standard error
_STOPPING = (signal.SIGINT, signal.SIGTERM)
_OUTPUT_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EPIPE)
_PATIENCE = 1.0  # seconds of work before progress shows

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
    with _reporting() as progress:
        from catalog.definition.style import Style, load_style
        from catalog.parallel.cores import cores
        from catalog.parallel.pool import MOST_WORKERS, searching_with
        from catalog.publish.build import build, chosen_formats
        from catalog.resources import bundled_series

        wanted, house = chosen_formats(formats), load_style(style) if style else Style()
        house = house.in_language(language) if language else house
        with searching_with(workers and min(workers, MOST_WORKERS)):
            results = _solved(files or bundled_series(), satellites, _reader(encoding, column, sheet), progress)
        built = build(
            results, output, formats=wanted, style=house, workers=workers or min(cores(), 8), progress=progress
        )
    variants = [(result, variant) for result in results for variant in result.products]
    _tell(*built.notices)
    _tell(
        *(f"{m.name}: ratio {m.nominal_ratio:g} is unsolved. {m.reason}" for result in results for m in result.missing)
    )
    faults = [
        f"{result.name}, {variant.name}: {finding.level} ({finding.code}). {finding.text}"
        for result, variant in variants
        for finding in variant.findings
        if finding.level == "error" or finding.code in _OF_THE_FILE
    ]
    _tell(*faults[:_TOLD])
    if len(faults) > _TOLD:
        _tell(f"And {len(faults) - _TOLD:,} more; gearcat solve prints them all.")
    warned = sum(bool(variant.findings) for _, variant in variants)
    print(
        f"Wrote {len(built.files)} files to {output}: "
        f"{len(results)} series, {len(variants)} variants, {warned} with findings."
    )
    _finish(all(result.ok for result in results))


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
    with _reporting() as progress:
        from catalog.product.result import as_document
        from catalog.publish.terminal import series_report

        results = _solved(files, satellites, _reader(encoding, column, sheet), progress)
    print(json.dumps(as_document(results), allow_nan=False) if as_json else "\n\n".join(map(series_report, results)))
    _finish(all(result.ok for result in results))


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
    with _reporting():
        from catalog.analysis.account import account_of
        from catalog.publish.terminal import account_report

        account = account_of(file, satellites, _reader(encoding, column, sheet))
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
    with _reporting() as progress:
        from catalog.definition.variant_table.values import typed_ratio
        from catalog.publish.terminal import explanation_report

        wanted, results = typed_ratio(ratio), _solved([file], satellites, _reader(encoding, column, sheet), progress)
        report, sound = explanation_report(
            [result for result in results if not result.series.base] or results[:1], wanted
        )
    print(report)
    _finish(sound)


@app.command()
def compare(
    files: Files, satellites: Satellites = None, encoding: Encoding = None, column: Columns = None, sheet: Sheets = None
) -> None:
    """Set two or more series side by side, with a verdict."""
    with _reporting() as progress:
        from catalog.analysis.comparison import Comparison, rivals
        from catalog.publish.terminal import comparison_report

        results = rivals(_solved(files, satellites, _reader(encoding, column, sheet), progress))
        if len(results) < 2:
            raise CatalogError(f"{files[0]}: it holds one series, and a comparison needs two; name another file")
    print(comparison_report(Comparison(results)))
    _finish(all(result.ok for result in results))


@app.command()
def select(
    ratio: Annotated[str, typer.Option(metavar="R", help="The ratio wanted.")],
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE...]", help="Series files; the bundled ones if none.")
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
    with _reporting() as progress:
        from catalog.analysis.shortlist import Demand, shortlist
        from catalog.definition.variant_table.values import typed_ratio
        from catalog.publish.terminal import shortlist_report
        from catalog.resources import bundled_series

        duty = {"torque": torque, "speed": speed, "hours": hours, "load": load, "daily_hours": daily_hours}
        duty |= {"radial_force": radial_force, "axial_force": axial_force}
        reader = _reader(encoding, column, sheet)
        demand = Demand.typed(cycle, reader, "--", ratio=typed_ratio(ratio), tolerance=tolerance, **duty)
        found = shortlist(_solved(files or bundled_series(), satellites, reader, progress), demand)
    print(json.dumps(found.as_dict(), allow_nan=False) if as_json else shortlist_report(found))
    _finish(bool(found.fitting))


@app.command()
def init(
    path: Annotated[Path, typer.Argument(help="Ends in .toml, .xlsx, .csv or .tsv.")] = Path("series.toml"),
) -> None:
    """Write a commented starter file."""
    with _reporting():
        from catalog.publish.starter import write_starter

        path = path / "series.toml" if os.path.isdir(path) else path  # noqa: PTH112 (it never raises)
        write_starter(path)
    print(f"Wrote {path}. Next: gearcat solve {path}")


def _reader(encoding: str | None, columns: list[str] | None, sheets: list[str] | None) -> "Reader":
    from catalog.definition.table.reader import Reader
    from catalog.fields import shown

    pairs = {typed: [part.strip() for part in typed.rpartition("=")[::2]] for typed in columns or ()}
    if faulty := [typed for typed, pair in pairs.items() if not all(pair)]:
        raise CatalogError(
            *(f'--column {shown(typed)}: write a header and its key, as "Soleil=z1"' for typed in faulty)
        )
    return Reader(encoding, {pair[0]: pair[1] for pair in pairs.values()}, sheets or ())


def _solved(
    files: list[Path], satellites: int | None, reader: "Reader", progress: Callable[[str, float], None]
) -> "list[Result]":
    from catalog.definition import load_all
    from catalog.product.solving import solve_all

    with reader:
        many = load_all(files, satellites=satellites, reader=reader)
    _tell(*(f"note: {notice}" for series in many for notice in series.notices))
    results = solve_all(many, progress)
    _tell(*(f"note: {notice}" for result in results for notice in result.notices))
    return results


def _tell(*messages: str) -> None:
    for message in messages:
        print(message, file=sys.stderr)


def _finish(complete: bool) -> None:
    raise typer.Exit(0 if complete else INCOMPLETE)


@contextmanager
def _reporting() -> Iterator[Callable[[str, float], None]]:
    """Yield the function that shows progress, and turn bad input or Ctrl-C into a message and an exit code."""
    try:
        with ExitStack() as stack:
            yield _Progress(stack)
    except CatalogError as error:
        _tell(*(f"error: {problem}" for problem in error.problems))
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        _tell("Interrupted; no file is half written.")
        raise typer.Exit(INTERRUPTED) from None


class _Progress:
    """A bar on a terminal, and a line every few seconds in a log, both with the time left. Short work shows neither."""

    def __init__(self, stack: ExitStack) -> None:
        self.stack, self.next_time = stack, time.monotonic() + _PATIENCE
        self.show: Callable[[str, float], None] | None = None
        self.task, self.began, self.first_share = "", 0.0, 0.0

    def __call__(self, task: str, done: float) -> None:
        now = time.monotonic()
        if task != self.task or done < self.first_share:
            self.task, self.began, self.first_share = task, now, done
        if now < self.next_time:
            return
        self.next_time = now + (0.1 if sys.stderr.isatty() else 5)
        words = f"{task}: {done:.0%}"
        if done > self.first_share:
            left = (now - self.began) * (1 - done) / (done - self.first_share)
            words += f", about {left / 60:.0f} min left" if left > 100 else f", about {max(left, 1):.0f} s left"
        if not sys.stderr.isatty():
            _tell(words)
            return
        self.show = self.show or self._bar()
        self.show(words, done)

    def _bar(self) -> Callable[[str, float], None]:
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import BarColumn, Progress

        # Without a refreshing thread, the build may safely fork its workers.
        bar = Progress(
            BarColumn(), "{task.description}", console=Console(stderr=True), transient=True, auto_refresh=False
        )
        line = self.stack.enter_context(bar).add_task("", total=1)
        return lambda words, done: bar.update(line, description=escape(words), completed=done, refresh=True)


def _interrupt_once(number: int, frame: FrameType | None) -> None:
    """Wind down as for Ctrl-C, and let no second signal break into that."""
    for name in _STOPPING:
        signal.signal(name, signal.SIG_IGN)
    raise KeyboardInterrupt


def main() -> None:
    # No work here needs these libraries' threads, and beside a thread no worker may be forked.
    os.environ.update(dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1"))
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
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:  # every file of ours has its own message
        if error.errno not in _OUTPUT_FAULTS:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        if error.errno != errno.EPIPE:  # the reader has seen enough
            with suppress(OSError):
                _tell(f"error: standard output cannot be written ({error.strerror}); free some space, or redirect it")
        sys.exit(INCOMPLETE if error.errno == errno.EPIPE else BAD_INPUT)
