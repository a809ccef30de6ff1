"""Solves what the page holds in a worker, and keeps the latest results."""

import threading
from collections import OrderedDict
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from catalog.errors import CatalogError
from catalog.parallel.crew import Crew
from catalog.parallel.processes import Step
from catalog.product.result import Result
from catalog.product.solving import without_advice
from catalog.studio import jobs
from catalog.studio.source import Reading

_KEPT = 12  # files; so many steps of undo need no search


class Solved(NamedTuple):
    results: list[Result]
    is_final: bool  # else its advice is still to come

    def named(self, name: object) -> Result:
        """Return the result of this name, or else the first."""
        return next((result for result in self.results if result.name == name), self.results[0])


class Solver:
    def __init__(self, crew: Crew) -> None:
        self._crew, self._lock = crew, threading.Lock()
        self._kept: OrderedDict[str, Solved] = OrderedDict()

    def solved(self, reading: Reading) -> Generator[Step, None, Solved]:
        """Yield the steps of the search, if one is needed, and return its results."""
        if not reading.series:
            raise CatalogError(*reading.problems)
        with self._lock:
            kept = self._kept.get(reading.meaning)
        if kept is None:
            results = yield from self._crew.run(partial(without_advice, reading.series))
            kept = Solved(results, is_final=False)
        return self._keep(reading, kept)

    def final(self, reading: Reading) -> Generator[Step, None, Solved]:
        """The same, with all that the commands would say."""
        solved = yield from self.solved(reading)
        if solved.is_final:
            return solved
        results = yield from self._crew.run(partial(jobs.advised, solved.results))
        return self._keep(reading, Solved(results, is_final=True))

    def at_hand(self, reading: Reading) -> Solved:
        """Return the results of a source that the page shows already, and that are therefore mostly kept."""
        steps = self.solved(reading)
        while True:
            try:
                next(steps)
            except StopIteration as end:
                return end.value

    def _keep(self, reading: Reading, solved: Solved) -> Solved:
        with self._lock:
            self._kept[reading.meaning] = solved
            self._kept.move_to_end(reading.meaning)
            while len(self._kept) > _KEPT:
                self._kept.popitem(last=False)
        return solved
