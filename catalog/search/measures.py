"""The one table of measures by which products are ranked, whether they have one stage or several."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.definition.series import Series
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array, take
from catalog.search.common_bearings import LESSER_WEIGHT, on_common_bearings
from catalog.trains.drivetrain import Drivetrain
from catalog.trains.running import Running
from catalog.trains.train import Train

_LEAST_HEAT_SHARE = 0.05  # of the mechanical torque; a range gives up nothing for a thermal torque below it
_WORTH_OF_A_BUSH = 0.5  # its wear is not rated, so a range takes rolling bearings unless they carry less than half


def aimed_torque(series: Series, gearbox: Gearbox) -> Array:
    """Return the torque that whole gearboxes are chosen for: the continuous one.

    A range of `sizes` is sold for many duties and mountings, most of which run cooler than the rated one. So it aims
    at the mechanical torque, and heat only settles near ties.
    """
    if not series.sizes:
        return gearbox.continuous_torque
    share = np.fmax(gearbox.continuous_torque / gearbox.mechanical_torque, _LEAST_HEAT_SHARE)
    rolls = np.all([stage.mounting.bearings.single.rolls for stage in gearbox.stages], axis=0)
    return gearbox.mechanical_torque * share**LESSER_WEIGHT * np.where(rolls, 1, _WORTH_OF_A_BUSH)


@dataclass(frozen=True)
class Pool:
    """The stages that products may be made of, one a row."""

    series: Series
    train: Train

    @cached_property
    def mounted(self) -> MountedTrain:
        return on_common_bearings(self.series, Running(self.train), np.ones(len(self.train), bool))

    def gearbox(self, stages: Array) -> Gearbox:
        """Return the gearboxes that have a row of `stages` for each stage, of places in the pool."""
        return Gearbox.of([(self.mounted, places) for places in stages], self.series.duty.input_speed)


@dataclass(frozen=True)
class Trial:
    """Products to be measured against their nominal ratios. `stages` has a row for each stage, of places in the pool.

    Nothing is computed until a measure asks for it.
    """

    pool: Pool
    stages: Array
    nominal_ratio: Array | float

    @staticmethod
    def of(series: Series, train: Train, nominal_ratio: Array | float, rows: Array | None = None) -> "Trial":
        """Return some trains of a batch, or all, as products of one stage."""
        rows = np.arange(len(train)) if rows is None else rows
        return Trial(Pool(series, train), rows[None], take(nominal_ratio, rows))

    def __len__(self) -> int:
        return self.stages.shape[1]

    @cached_property
    def _trains(self) -> list[Train]:
        whole = self.pool.train  # a copy of all of it would forget what its checks have computed
        return [whole if np.array_equal(rows, np.arange(len(whole))) else take(whole, rows) for rows in self.stages]

    @cached_property
    def teeth(self) -> Drivetrain:
        return Drivetrain.of(map(Running, self._trains), self.pool.series.duty.input_speed)

    @property
    def ratio(self) -> Array:
        return self.pool.train.ratio[self.stages].prod(axis=0)

    @property
    def load(self) -> Array:
        """The stated torque at the output of each product, or 0."""
        return self.pool.series.duty.load(self.ratio, self.teeth.efficiency)

    @cached_property
    def _merits(self) -> list[dict[str, Array]]:
        merits = self.pool.series.train_family.merits
        if 2 * len(self) < len(self.pool.train):
            return list(map(merits, self._trains))
        of_all = merits(self.pool.train)  # to copy most of a train costs more than the merits of the rest
        return [{key: values[rows] for key, values in of_all.items()} for rows in self.stages]

    def least_merit(self, key: str) -> Array:
        """Return one of the family's own merits, of each product's worst stage."""
        return np.min([merits[key] for merits in self._merits], axis=0)

    def costs(self, measures: Sequence["Measure"]) -> Array:
        """Return a row for each measure, in which less is better. Products that are equal on paper tie."""
        costs = np.round([measure.sign * measure.of(self) for measure in measures], 10)
        return np.where(np.isnan(costs), np.inf, costs)


@dataclass(frozen=True)
class Measure:
    of: Callable[[Trial], Array]
    more_is_better: bool = False

    @property
    def sign(self) -> int:
        """The factor that makes a cost of it."""
        return -1 if self.more_is_better else 1


ERROR = Measure(lambda trial: np.abs(trial.ratio / trial.nominal_ratio - 1))
SHIFT = Measure(lambda trial: trial.pool.train.gearing.largest_shift[trial.stages].max(axis=0))
EFFICIENCY = Measure(lambda trial: trial.teeth.efficiency, more_is_better=True)
RATED_TORQUE = Measure(lambda trial: trial.teeth.rated_torque, more_is_better=True)
GEARBOX_TORQUE = Measure(
    lambda trial: aimed_torque(trial.pool.series, trial.pool.gearbox(trial.stages)), more_is_better=True
)
LAMBDA = Measure(lambda trial: trial.least_merit("lambda_least"), more_is_better=True)
KAPPA = Measure(lambda trial: trial.least_merit("kappa"), more_is_better=True)
