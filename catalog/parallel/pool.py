"""The one pool of workers, for searches and builds. The parts of a job, and so its results, never depend on it."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from contextvars import ContextVar, copy_context
from functools import partial
from typing import Any

import numpy as np

from catalog.parallel.cores import cores
from catalog.parallel.processes import Outcome, Part, cancelled, in_processes, may_fork

MOST_WORKERS = 3  # of a search, unless more are asked for: each holds about 100 MB of arrays
_MOST_BUILDERS = 8
_workers: ContextVar[int | None] = ContextVar("workers", default=None)


def builders() -> int:
    """Return the usual number of workers for a build."""
    return min(cores(), _MOST_BUILDERS)


@contextmanager
def searching_with(workers: int | None) -> Iterator[None]:
    """Within it, searches use so many workers; None leaves it to the machine."""
    token = _workers.set(workers)
    try:
        yield
    finally:
        _workers.reset(token)


def in_order(
    work: Callable[[Part], Outcome],
    parts: Sequence[Part],
    workers: int | None = None,
    *,
    picklable: bool = False,
    lost: Callable[[Part], Outcome] | None = None,
    ended: Callable[[int], None] | None = None,
) -> Generator[Outcome, None, None]:
    """Yield the outcome of each part. No worker is left once the iterator ends or is closed.

    Without a number of `workers`, it is that of a search. They are forked where that is safe. Elsewhere they start
    afresh if work and parts are `picklable`, and else they are threads. A part whose process was killed goes to `lost`,
    or is done again here. Processes tell `ended` how many parts they have done, also while an earlier one is awaited.
    """
    count = min(workers or _workers.get() or min(cores(), MOST_WORKERS), len(parts))
    in_a_worker = partial(_without_workers, work, np.geterr())
    if count < 2:
        yield from map(work, parts)
    elif picklable or may_fork():
        yield from in_processes(in_a_worker, parts, count, lost, ended)
    else:
        yield from _threaded(in_a_worker, parts, count)


def interruptibly(work: Callable[[Part], Outcome], part: Part) -> Outcome:
    """Return the outcome of picklable work that does not hear Ctrl-C, from a process that can be stopped."""
    with closing(in_processes(work, [part], 1)) as outcomes:
        return next(outcomes)


def _without_workers(work: Callable[[Part], Outcome], errors: Any, part: Part) -> Outcome:
    with searching_with(1), np.errstate(**errors):
        return work(part)


def _threaded(work: Callable[[Part], Outcome], parts: Sequence[Part], count: int) -> Iterator[Outcome]:
    pool, waiting = ThreadPoolExecutor(count), deque[Future[Outcome]]()
    stop, context = threading.Event(), copy_context()
    context.run(cancelled.set, stop)
    try:
        for part in parts:
            waiting.append(pool.submit(context.copy().run, work, part))
            if len(waiting) > 2 * count:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
