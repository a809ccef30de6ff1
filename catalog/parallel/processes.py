"""Worker processes that can be stopped at any moment. A script that uses them needs no main guard.

This module imports no numerical library, so that a worker that starts afresh ignores Ctrl-C from its first moments.
"""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

from catalog.progress import Progress

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")

_POLL = 0.2  # seconds between two looks at `cancelled`
_TO_CLEAR_UP = 1.0  # seconds that a resident has for it
# Only the main thread hears Ctrl-C. It sets this event to end the wait of another thread.
cancelled: ContextVar[threading.Event | None] = ContextVar("cancelled", default=None)


class Step(NamedTuple):
    task: str
    done: float


class Ending(NamedTuple):
    outcome: Any = None
    error: Exception | None = None


def may_start() -> bool:
    """Whether this process may have workers. A worker may not; its own parent can stop it."""
    return not multiprocessing.current_process().daemon


def may_fork() -> bool:
    """Whether a fork is safe. It is not beside any other thread, a library's own included, which may hold a lock."""
    if sys.platform != "linux" or multiprocessing.get_start_method(allow_none=True) not in (None, "fork"):
        return False
    try:
        return may_start() and len(list(Path("/proc/self/task").iterdir())) == 1
    except OSError:
        return False


def in_processes(
    work: Callable[[Part], Outcome],
    parts: Sequence[Part],
    count: int,
    lost: Callable[[Part], Outcome] | None = None,
    ended: Callable[[int], None] | None = None,
) -> Generator[Outcome, None, None]:
    """Yield the outcome of each part, in order. No worker is left once the iterator ends or is closed.

    Unless `may_fork`, `work` and `parts` must be picklable. A part that fails is done again here, so that its error
    has its traceback. One whose worker was killed goes to `lost`, which is `work` unless given.
    """
    workers: dict[Connection, BaseProcess] = {}
    try:
        _start(workers, partial(_at_place, work, parts), count)
        idle, busy, waiting = list(workers), dict[Connection, int](), deque(range(len(parts)))
        answers: dict[int, list[Outcome] | None] = {}  # empty if the part failed, and None if its worker died
        for place, part in enumerate(parts):
            while place not in answers and (idle or busy):
                while idle and waiting:
                    pipe, sent = idle.pop(), waiting.popleft()
                    busy[pipe] = sent
                    with suppress(OSError):  # a dead worker shows when its answer is read
                        pipe.send(sent)
                for pipe in _ready(list(busy)):
                    answers[busy.pop(pipe)] = answer = _answer(pipe)
                    if answer is not None:
                        idle.append(pipe)
                    if ended:
                        ended(place + len(answers))
            answer = answers.pop(place, [])
            yield answer[0] if answer else (work if answer is not None or lost is None else lost)(part)
    finally:
        for worker in workers.values():
            worker.kill()
        for pipe, worker in workers.items():
            worker.join()
            pipe.close()


class Resident:
    """A worker that starts afresh and stays, for a caller with threads. It does one picklable job at a time."""

    _starting = threading.Lock()  # one thread at a time may hide the main module

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        with self._starting, _interrupts_held(), _main_hidden():
            self._pipe, theirs = context.Pipe()
            with theirs:  # no daemon, so that a job may have workers of its own
                self._process = context.Process(target=_reside, args=(theirs,))
                self._process.start()

    def begin(self, job: Callable[[Progress], Any]) -> None:
        with suppress(OSError):  # a dead worker shows in its news
            self._pipe.send(job)

    def news(self, seconds: float) -> Step | Ending | None:
        """Return how far its job is, or how it ended; None if it says nothing for so long."""
        try:
            return self._pipe.recv() if self._pipe.poll(seconds) else None
        except (EOFError, OSError):
            return Ending(error=ChildProcessError())

    def stop(self) -> None:
        """Let its job clear up as after Ctrl-C, and kill it if that takes long."""
        self._process.terminate()
        self._process.join(_TO_CLEAR_UP)
        self._process.kill()
        self._process.join()


def _at_place(work: Callable[[Part], Outcome], parts: Sequence[Part], place: int) -> Outcome:
    return work(parts[place])


def _ready(pipes: list[Connection]) -> list[Any]:
    if (event := cancelled.get()) and event.is_set():
        raise CancelledError
    return wait(pipes, _POLL)


def _answer(pipe: Connection) -> Any:
    try:
        return pipe.recv()
    except (EOFError, OSError):
        return None


def _start(workers: dict[Connection, BaseProcess], work: Callable[[Any], Any], count: int) -> None:
    """Add workers, each by the pipe that leads to it; fewer if the system has no more processes to give."""
    forking = may_fork()
    context: Any = multiprocessing.get_context("fork" if forking else "spawn")
    for _ in range(count if may_start() else 0):
        with suppress(OSError), _interrupts_held(), _main_hidden():
            ours, theirs = context.Pipe()
            with theirs:
                worker = context.Process(target=_serve, args=(theirs, work if forking else None), daemon=True)
                worker.start()
            workers[ours] = worker
    if workers and not forking:
        pickled = pickle.dumps(work)
        for pipe in workers:
            with suppress(OSError):
                pipe.send_bytes(pickled)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Hold Ctrl-C back until a new worker is on the list of those to stop, and ignores it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A worker that starts afresh would else run the caller's script again."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _obey_the_parent(on_terminate: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent winds us down
    signal.signal(signal.SIGTERM, on_terminate)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _reside(pipe: Connection) -> None:
    with suppress(EOFError, OSError, KeyboardInterrupt):  # the parent is gone, or stops us
        _obey_the_parent(signal.default_int_handler)
        while True:
            job = pipe.recv_bytes()
            try:
                pipe.send(Ending(pickle.loads(job)(lambda task, done: pipe.send(Step(task, done)))))
            except Exception as error:
                error.add_note(traceback.format_exc())
                pipe.send(Ending(error=error))
    os._exit(0)  # a signal must not break into Python's own ending


def _serve(pipe: Connection, work: Callable[[Any], Any] | None) -> None:
    _obey_the_parent(signal.SIG_DFL)
    with suppress(EOFError, OSError):  # the parent is gone
        work = work or pipe.recv()
        while True:
            place = pipe.recv()
            try:
                pipe.send([work(place)])
            except Exception:
                pipe.send([])


def _end_with_parent() -> None:
    """Else the workers of a program that was killed would go on with their parts."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
