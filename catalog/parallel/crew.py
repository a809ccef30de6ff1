"""Workers that wait, warmed up, for the jobs of a program with threads. A job can be given up at any moment."""

import queue
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, TypeVar

from catalog.errors import CatalogError
from catalog.parallel.processes import Ending, Resident, Step
from catalog.progress import Progress

Outcome = TypeVar("Outcome")
_SIZE = 3  # one at work, one in reserve, and one that takes the place of a stopped one; each holds about 100 MB
_BEAT = 0.05  # seconds after which a job yields, so that its caller may give it up
_GRACE = 0.4  # seconds for a job that was given up to end by itself, which saves starting another worker
STARTING = Step("starting", 0.0)


class Crew:
    def __init__(self, warm_up: Callable[[Progress], Any]) -> None:
        self._warm_up, self._lock, self._closed = warm_up, threading.Lock(), False
        self._all: set[Resident] = set()
        self._idle: queue.LifoQueue[Resident] = queue.LifoQueue()
        threading.Thread(target=self._hire, args=(_SIZE,), daemon=True).start()

    def run(self, job: Callable[[Progress], Outcome]) -> Generator[Step, None, Outcome]:
        """Yield the job's latest step again and again, and return its outcome. Closing the generator gives it up."""
        worker = yield from self._idle_worker()
        news: Step | Ending = Step("", 0.0)
        try:
            worker.begin(job)
            while not isinstance(news := worker.news(_BEAT) or news, Ending):
                yield news
        finally:
            self._release(worker, news)
        if isinstance(news.error, ChildProcessError):
            raise CatalogError("a worker process was stopped, perhaps for want of memory; try a smaller search")
        if news.error:
            raise news.error
        return news.outcome

    def close(self) -> None:
        with self._lock:
            self._closed, workers = True, list(self._all)
        stopping = [threading.Thread(target=worker.stop) for worker in workers]
        for thread in stopping:
            thread.start()
        for thread in stopping:
            thread.join()

    def _idle_worker(self) -> Generator[Step, None, Resident]:
        while True:
            with suppress(queue.Empty):
                return self._idle.get(timeout=_BEAT)
            yield STARTING

    def _hire(self, count: int = 1) -> None:
        """They start one after the other, so that the first is ready soon."""
        for _ in range(count):
            with self._lock:
                if self._closed:
                    return
                self._all.add(worker := Resident())
            worker.begin(self._warm_up)
            _ending(worker, float("inf"))
            self._idle.put(worker)  # if it has died, its first job says so

    def _release(self, worker: Resident, news: Step | Ending) -> None:
        if _is_sound(news):
            self._idle.put(worker)
        else:
            threading.Thread(target=self._recover, args=(worker,), daemon=True).start()

    def _recover(self, worker: Resident) -> None:
        if _is_sound(_ending(worker, _GRACE)):
            self._idle.put(worker)
            return
        worker.stop()
        with self._lock:
            self._all.discard(worker)
        self._hire()


def _ending(worker: Resident, seconds: float) -> Ending | None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if isinstance(news := worker.news(_BEAT), Ending):
            return news
    return None


def _is_sound(news: Step | Ending | None) -> bool:
    """Return whether the worker that sent it is alive and free."""
    return isinstance(news, Ending) and not isinstance(news.error, ChildProcessError)
