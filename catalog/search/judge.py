"""How an objective judges single trains: which of them pass, what each costs, and what may be changed about it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.geometry.arrays import Array, take
from catalog.search.goals import Goal
from catalog.search.measures import Measure, Trial
from catalog.search.ranking import Scored, Tally
from catalog.trains.checks import Check, has_errors, passing
from catalog.trains.gearing import Gearing
from catalog.trains.train import Train


class Freedom(NamedTuple):
    """What the optimizer may change, with a column for each train."""

    shifts: Array  # a row for each step of the satellite
    tips: Array  # a row for each gear

    @staticmethod
    def join(columns: Iterable["Freedom"]) -> "Freedom":
        return Freedom(*map(np.hstack, zip(*columns, strict=True)))

    def any(self) -> bool:
        return bool(self.shifts.any() or self.tips.any())


@dataclass(frozen=True)
class Appraisal:
    """A batch after its checks. `strength` covers only the `sound` rows, which have passed `checks`."""

    train: Train
    checks: list[Check]
    sound: Array
    strength: list[Check]
    trial: Trial  # of the sound rows
    measures: tuple[Measure, ...]

    @cached_property
    def _kept(self) -> Array | slice:
        return passing(self.strength) if self.strength else slice(None)

    @property
    def rows(self) -> Array:
        """Those that pass every check."""
        return self.sound[self._kept]

    @cached_property
    def costs(self) -> Array:
        """Of the `rows`."""
        return self.trial.costs(self.measures)[:, self._kept] if self.sound.size else np.empty((len(self.measures), 0))

    @property
    def survivors(self) -> Scored:
        return Scored(take(self.train.gearing, self.rows), self.costs)

    def count_in(self, tally: Tally) -> None:
        tally.examined += len(self.train)
        tally.passed += len(self.rows)
        tally.count_failures(self.checks)
        tally.count_failures(self.strength)


class Judge:
    """The part of an `Objective` that the search for one ratio needs, for one series."""

    measures: ClassVar[tuple[Measure, ...]]  # they are compared in this order
    goal: Goal | None = None  # what the optimizer raises, if the objective can be had of one train alone
    optimizes = False  # whether split and tips are chosen for the objective itself
    aims_at_losses = False  # whether it is one of efficiency or heat
    shares_parts = False  # whether it wants the same parts in several products
    kept_designs: int | None = 0  # for a choice across the series: so many, or with None all, and else a shortlist

    def __init__(self, series: Series) -> None:
        self.series = series
        if self.aims_at_losses and not series.train_family.tunes_for_losses:  # it then only ranks sets of teeth
            self.goal, self.optimizes = None, False

    def changed(self, **keys: object) -> Self:
        """Return the same objective for the series with other keys."""
        return type(self)(self.series.model_copy(update=keys))

    def preconditions(self, train: Train) -> list[Check]:
        """Return what the objective asks of a design, beyond passing the checks."""
        return []

    def appraise(self, train: Train, nominal_ratio: Array | float) -> Appraisal:
        """Check a batch of candidates. Only those with sound geometry are rated for the stated torque."""
        # A range of sizes chooses among fine modules, whose tips the allowances may thin too much.
        checks = [*self.series.train_family.checks(train, chosen=bool(self.series.sizes)), *self.preconditions(train)]
        sound = np.flatnonzero(passing(checks))
        trial = Trial.of(self.series, train, nominal_ratio, sound)
        return Appraisal(train, checks, sound, self.strength_checks(trial), trial, self.measures)

    def appraise_pinned(self, gearing: Gearing, nominal_ratio: Array | None = None) -> Appraisal:
        """Check given trains. They stay in their series with warnings, so only an error rules one out."""
        train = self.series.build(gearing)
        checks = self.series.train_family.checks(train)
        rows = np.flatnonzero(~has_errors(checks))
        nominal = (
            train.ratio if nominal_ratio is None else np.where(np.isnan(nominal_ratio), train.ratio, nominal_ratio)
        )
        return Appraisal(train, checks, rows, [], Trial.of(self.series, train, nominal, rows), self.measures)

    def strength_checks(self, trial: Trial) -> list[Check]:
        return trial.teeth.stages[0].strength_checks() if self.series.duty.torque and len(trial) else []

    def contenders(self, appraisal: Appraisal, nominal_ratio: float) -> Scored:
        """Return those of a batch's survivors that go on to be ranked."""
        return appraisal.survivors

    def freedom(self, spec: VariantSpec | None = None) -> Freedom:
        """Return what the optimizer may change of one variant: nothing that the user typed, or that a rule sets."""
        family, topology, optimal = self.series.train_family, self.series.topology, self.series.tips == "optimal"
        shifts = np.full((len(topology.steps), 1), self.optimizes and (optimal or bool(family.split_step)))
        shifts[list(spec.splits(family)) if spec else []] = False
        tips = np.full((len(topology.gears), 1), optimal)
        for number, gear in topology.gear_of.items():
            if spec and getattr(spec, f"d_a{number}") is not None:
                tips[gear] = False
        return Freedom(shifts, tips)
