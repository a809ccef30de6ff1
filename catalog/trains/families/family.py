"""A family of trains: a topology with its drives and defaults, and the way to enumerate its candidates."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.chart import Chart
from catalog.geometry.arrays import Array
from catalog.settings import Setup
from catalog.settings.gears import LEAST_TEETH, MOST_TEETH, USUAL_RING_SHIFT
from catalog.text import Text
from catalog.trains.checks import Check, geometry_checks
from catalog.trains.gearing import Gearing
from catalog.trains.kinematics import Kinematics
from catalog.trains.topology import Drive, Topology
from catalog.trains.train import Train, build_train

ABOVE_THE_MEASURED = Text(
    "The calculated efficiency of such a train lies above the measured one. Test a prototype, and never use the "
    "gearbox as a brake."
)


@dataclass(frozen=True)
class SatelliteLimits:
    """Bounds on each step's teeth and the size of its shift, and on the share of the last central wheel's teeth."""

    teeth: tuple[int, int] = (LEAST_TEETH, MOST_TEETH)
    share: tuple[float, float] = (0.0, np.inf)
    shift: float = np.inf

    def around(self, other: "SatelliteLimits") -> "SatelliteLimits":
        """Return bounds that hold these and the other's."""
        teeth, share = (*self.teeth, *other.teeth), (*self.share, *other.share)
        return SatelliteLimits((min(teeth), max(teeth)), (min(share), max(share)), max(self.shift, other.shift))


@dataclass(frozen=True)
class SearchSpace:
    """The trains to enumerate: those near a ratio, on these modules and center distances, within these bounds."""

    ratio: float
    tolerance: float
    modules: Array
    distances: Array
    satellite: SatelliteLimits
    face_width: float | None = None  # None leaves it to the series
    face_width2: float | None = None
    module2: float | None = None  # of the second step; None leaves it the `modules`


@dataclass(frozen=True)
class RegionAxes:
    """The trains around one design, by two coordinates. `window` is the least and most x, then y."""

    x_label: Text
    y_label: Text
    design: tuple[float, float]
    window: tuple[float, float, float, float]
    distance_and_shift: Callable[[Array, Array], tuple[Array, Array]]  # a and x2 at a point


class Family(ABC):
    name: str
    title: Text
    summary: Text
    topology: Topology
    drives: tuple[Drive, ...]  # where the keys leave a choice, the first that fits them is taken
    extreme_teeth: tuple[tuple[int, ...], ...]  # of the gears of a few trains that are as unlike as they can be
    tip_rules: tuple[str, ...]
    objectives: tuple[str, ...]  # the first is the default
    table_keys: tuple[str, ...]  # the rows of the series' table, as in the papers
    most_usual_ratio: float  # above it, a ratio without a design is one for stages in a row
    least_usual_ratio = 0.0  # below it, a ratio without a design is more likely meant for another family
    satellite_defaults = SatelliteLimits()  # rules of thumb
    widest_satellites = SatelliteLimits()  # the bounds that stay where the rules of thumb yield
    usual_ring_shift = USUAL_RING_SHIFT
    tunes_for_losses = True  # whether shifts and tips may be chosen for efficiency or heat
    caveats: tuple[Text, ...] = ()  # what its ratings must say beside the general assumptions
    split_step: float | None = None  # the grid of the satellite's shift, if the family leaves that free
    stacking_drives: tuple[Drive, ...] = ()  # those with which stages are put in a row
    shares_rings = False  # whether all ratios may be designed around one ring
    bearings_heat_it = False  # whether the strongest bearing may overheat it, so that each is rated for its heat too
    has_many_sets = False  # of teeth, so that only those which no other beats are rated as whole gearboxes
    enumerates_unequal_spacing = False
    idle_keys: tuple[tuple[str, str], ...] = ()  # keys of a series file that do nothing here, each with the reason
    front_view_notes: tuple[Text, ...] = ()  # what a drawing from the front does not show
    section_notes: tuple[Text, ...] = ()  # how the wheels lie along the axis

    @abstractmethod
    def candidates(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        """Yield, in chunks, every train of the space that could pass the checks, and the near misses."""

    def samples(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        """Yield some of the candidates: one for each set of teeth."""
        return self.candidates(setup, space)

    @abstractmethod
    def search_size(self, setup: Setup, space: SearchSpace) -> float:
        """Return about how many candidates there are, without making them."""

    @abstractmethod
    def ratio_range(self, setup: Setup) -> tuple[float, float]:
        """Return the sizes of ratio between which the drive stays, whatever its teeth."""

    @abstractmethod
    def balanced_shifts(self, setup: Setup, gearing: Gearing) -> tuple[Array, ...]:
        """Return the shift of each step by the family's rule; where it is free, a start for the search."""

    @abstractmethod
    def drive_fault(self, keys: Mapping[str, str]) -> str:
        """Return why none of the family's drives has these keys, with the remedy."""

    def teeth_fault(self, *teeth: int) -> str | None:
        """Return why gears with these teeth make no train at all, with the remedy."""
        topology, drive = self.topology, self.drives[0]
        z = {number: teeth[gear] for number, gear in topology.gear_of.items()}
        for ring, step in ((own.number, topology.gear_number(own.mate)) for own in topology.centrals if own.internal):
            if z[ring] <= z[step]:
                return f"a ring of z{ring} = {z[ring]} cannot hold a satellite of z{step} = {z[step]}; raise z{ring}"
        levers = Kinematics(topology, drive, tuple(map(np.array, teeth))).levers
        if levers[drive.output] != levers[drive.fixed]:
            return None
        fixed, output = (
            next(c for c in topology.centrals if c.number == topology.parts[k]) for k in (drive.fixed, drive.output)
        )
        if not topology.stepped:
            return (
                f"with z{fixed.number} = z{output.number} = {z[fixed.number]} the output stands still; let them differ"
            )
        return (
            f"with z{fixed.number} / z{fixed.mate} = z{output.number} / z{output.mate} the output stands still; "
            "change one of them"
        )

    def region_axes(self, train: Train) -> RegionAxes:
        """Return the axes on which one train's region of existence is drawn."""
        gearing = train.gearing
        distance, module, x2 = (float(values[0]) for values in (gearing.distance, gearing.module, gearing.x2))
        window = distance - 2 * module, distance + 2 * module, x2 - 1.3, x2 + 1.3
        return RegionAxes(
            Text("Center distance a, mm"), Text("Profile shift x~2~"), (distance, x2), window, lambda a, x: (a, x)
        )

    def merits(self, train: Train) -> dict[str, Array]:
        """Return the result keys that only this family has."""
        return {}

    def studies(self, trains: dict[str, Train]) -> list[Chart]:
        """Return charts of the family's own for a comparison of series, given by name."""
        return []

    def build(self, setup: Setup, gearing: Gearing) -> Train:
        return build_train(self.topology, self.drive(setup), setup, gearing)

    def checks(self, train: Train, chosen: bool = False) -> list[Check]:
        """Return every check of a train's geometry; `geometry_checks` says what `chosen` changes."""
        return geometry_checks(train, self.satellite_limits(train.setup).shift, chosen)

    def satellite_limits(self, setup: Setup, rules_of_thumb: bool = True) -> SatelliteLimits:
        """Return the user's limits. Where there is none, the rules of thumb hold if the setup goes by them."""
        limits = setup.limits
        defaults = self.satellite_defaults if rules_of_thumb and setup.by_rules_of_thumb else self.widest_satellites
        return SatelliteLimits(
            limits.satellite_teeth or defaults.teeth,
            limits.satellite_share or defaults.share,
            defaults.shift if limits.satellite_shift is None else limits.satellite_shift,
        )

    def ratio(self, drive: Drive, *teeth: Array) -> Array:
        return Kinematics(self.topology, drive, teeth).ratio

    @cached_property
    def _extreme_ratios(self) -> dict[Drive, list[float]]:
        teeth = np.array(self.extreme_teeth, dtype=float).T
        return {drive: self.ratio(drive, *teeth).tolist() for drive in self.drives}

    def ratio_sign(self, setup: Setup) -> int:
        """Return the sign that every ratio has, or 0 if the tooth counts decide it."""
        signs = {1 if ratio > 0 else -1 for ratio in self._extreme_ratios[self.drive(setup)]}
        return signs.pop() if len(signs) == 1 else 0

    def steps_up(self, drive: Drive) -> bool | None:
        """Return whether the output turns faster than the input, or None if the tooth counts decide it."""
        faster = {abs(ratio) < 1 for ratio in self._extreme_ratios[drive]}
        return faster.pop() if len(faster) == 1 else None

    def beyond_the_usual(self, ratio: float) -> float:
        """Return the factor by which a ratio lies outside the usual ones; 1 if it is among them."""
        return max(self.least_usual_ratio / abs(ratio), abs(ratio) / self.most_usual_ratio, 1.0)

    def ratio_of_a_stage(self, satellites: int) -> float:
        """Return the highest ratio that one stage can be expected to make."""
        return self.most_usual_ratio

    def stacks(self, setup: Setup) -> bool:
        """Return whether stages with the setup's drive are put in a row."""
        return self.drive(setup) in self.stacking_drives

    def drive(self, setup: Setup) -> Drive:
        return self.drive_for(setup.drive_keys)

    def drives_with(self, keys: Mapping[str, str]) -> list[Drive]:
        """Return the drives that agree with some of the keys input, fixed and output. A second sun is also a sun."""
        words = self.topology.member_words
        return [
            drive
            for drive in self.drives
            if all(words[getattr(drive, role)] in (word, f"second {word}") for role, word in keys.items())
        ]

    def drive_for(self, keys: Mapping[str, str]) -> Drive:
        """Return the drive that these keys ask for. Raise ValueError if the family has none, or they leave it open."""
        fitting = self.drives_with(keys)
        if not fitting:
            raise ValueError(self.drive_fault(keys))
        if {"input", "output"} <= keys.keys() and len(fitting) > 1:
            options = " or ".join(f'fixed = "{self.topology.member_words[drive.fixed]}"' for drive in fitting)
            raise ValueError(
                f"with the {keys['input']} as input and the {keys['output']} as output, the fixed member is open; "
                f"add {options}"
            )
        return fitting[0]
