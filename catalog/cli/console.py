"""What a command shows while it works, and the status that it ends with."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

import typer

from catalog.errors import CatalogError

INCOMPLETE, BAD_INPUT, INTERRUPTED = 1, 2, 130
_PATIENCE = 1.0  # seconds of work before progress shows


def tell(*messages: str) -> None:
    for message in messages:
        print(message, file=sys.stderr)


def finish(complete: bool) -> None:
    raise typer.Exit(0 if complete else INCOMPLETE)


@contextmanager
def reporting() -> Iterator[Callable[[str, float], None]]:
    """Yield the function that shows progress, and turn bad input or Ctrl-C into a message and an exit code."""
    try:
        with ExitStack() as stack:
            yield _Progress(stack)
    except CatalogError as error:
        tell(*(f"error: {problem}" for problem in error.problems))
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        tell("Interrupted; no file is half written.")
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
            tell(words)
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
