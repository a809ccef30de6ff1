"""What a series offers. Every product is a tuple of stages, and most have one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.gearbox import surfaces
from catalog.gearbox.bearing_kinds import Kind
from catalog.gearbox.frame.frames import Frames
from catalog.gearbox.frame.layout import Layout
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array, take
from catalog.product import keys
from catalog.product.assumptions import drive_words
from catalog.product.carriers import Carrier, Fit, fitted
from catalog.product.figures.performance import Performance, Ratings, WeakestLink, front_faces
from catalog.product.figures.stage import StageDetails
from catalog.product.figures.views import Maybe, row_of
from catalog.product.framing import Framing, StageRow
from catalog.product.keys import Record
from catalog.product.messages import GAUGE, PARTS, STRENGTH, Message
from catalog.search.ranking import Ranking
from catalog.text import Text
from catalog.trains.assembly import Station, stations
from catalog.trains.checks import Check, Verdict
from catalog.trains.rules import STEPPED_TIP
from catalog.trains.topology import SATELLITE, Topology
from catalog.trains.train import Train

FORCES_CANCEL = Text(
    "The tooth forces on the driven satellite cancel, and we cannot rate a bearing without load. So this variant has "
    "no rating as a gearbox, and gets no carrier, pin, shaft or bore."
)
_LAST_NOTES = (PARTS, GAUGE)  # what concerns the shop comes after what concerns the buyer


@dataclass(frozen=True, eq=False)
class Rated:
    """Something with a name and the figures of a whole gearbox: a product, or a stage as it would run alone."""

    name: str
    performance: Performance[Array, Array]  # of its batch
    frames: Frames | None  # the same
    row: int
    record: Record  # its figures by their result keys, for tables and files
    messages: list[Message]

    @property
    def figures(self) -> Performance[Maybe, str | None]:
        return row_of(self.performance, self.row)

    @property
    def known_figures(self) -> Performance[float, str]:
        """The same, for code that has made sure that it has those it reads."""
        return row_of(self.performance, self.row, known=True)

    @property
    def ratings(self) -> Ratings[Maybe]:
        return self.figures.ratings

    @property
    def limits(self) -> dict[str, float]:
        """Those that it has, by name. Main bearings that its torque does not load set none."""
        return {name: torque for name, torque in self.ratings.limits.items() if torque is not None}

    @property
    def layout(self) -> Layout | None:
        """How it lies in its frame, if it has one."""
        return self.frames.layouts[self.row] if self.frames else None

    @property
    def findings(self) -> list[Message]:
        return [message for message in self.messages if message.level != "note"]

    @property
    def notes(self) -> list[Text | str]:
        notes = [message for message in self.messages if message.level == "note"]
        return [note.text for note in sorted(notes, key=lambda note: note.code in _LAST_NOTES)]

    def said_of(self, *codes: str) -> list[Text | str]:
        """Return the texts of its messages with these codes."""
        return [message.text for message in self.messages if message.code in codes]

    @property
    def failed(self) -> bool:
        return any(message.level == "error" for message in self.messages)

    @property
    def faulty(self) -> bool:
        """Whether it has an error at any torque, and not only at the one that its series states."""
        return any(message.level == "error" and message.code != STRENGTH for message in self.messages)

    @property
    def offered(self) -> bool:
        """Whether it can be built and rated."""
        return not self.faulty and self.ratings.torque_continuous is not None

    def as_dict(self) -> Record:
        return self.record | keys.message_keys(self.findings, self.notes)


@dataclass(frozen=True, eq=False)
class StageBatch:
    """The stages of one series, a row each."""

    series: Series
    mounted: MountedTrain
    details: StageDetails[Array]
    framing: Framing


@dataclass(frozen=True, eq=False)
class Stage(Rated):
    """One planetary train with its bearings and carrier: a row of its `batch`."""

    batch: StageBatch
    checks: list[Check]  # of the whole batch
    satellite_angles: list[float]  # in degrees
    carrier: Carrier | None
    bearing_kind: Kind | None
    spec: VariantSpec  # what its user typed of it, at scale 1

    @property
    def sold_alone(self) -> bool:
        return not self.spec.stage_only

    @property
    def details(self) -> StageDetails[Maybe]:
        return row_of(self.batch.details, self.row)

    @property
    def known_details(self) -> StageDetails[float]:
        return row_of(self.batch.details, self.row, known=True)

    @property
    def place(self) -> StageRow:
        return self.batch.framing, self.row

    @property
    def series(self) -> Series:
        return self.batch.series

    @property
    def topology(self) -> Topology:
        return self.series.topology

    @property
    def drive_keys(self) -> dict[str, str]:
        return self.topology.words_of(self.batch.mounted.train.drive)

    @property
    def train(self) -> Train:
        """As a batch of one."""
        return take(self.batch.mounted.train, [self.row])

    @property
    def verdicts(self) -> list[Verdict]:
        return [check.verdict(self.row) for check in self.checks]

    @cached_property
    def has_stepped_tip(self) -> bool:
        """Whether a gear in two planes has another tip diameter in each."""
        topology, wheels = self.topology, self.details.geometry.wheels
        steps = (abs((wheel.d_a or 0) - (wheels[topology.gear_number(n)].d_a or 0)) for n, wheel in wheels.items())
        return max(steps) > STEPPED_TIP.slack

    @property
    def wheels(self) -> list[int]:
        """The numbers of the wheels to cut. A gear in two planes has two only if its tip is stepped."""
        return sorted(self.details.geometry.wheels if self.has_stepped_tip else self.topology.gears)

    def module_of(self, number: int) -> float:
        return float(self.batch.mounted.train.wheels[number].module[self.row])

    @cached_property
    def stations(self) -> list[Station]:
        """How each satellite stands on the carrier."""
        return stations(self.train)

    @property
    def is_clocked(self) -> bool:
        """Whether its satellites differ in how their steps stand to each other."""
        return self.topology.stepped and any(station.clocking for station in self.stations)

    def crowning_of(self, number: int) -> float:
        """Return what is ground on a wheel, in µm."""
        return (
            (self.details.flanks.crowning or 0.0) if self.topology.gear_number(number) in self.topology.crowned else 0.0
        )

    def is_modified(self, number: int) -> bool:
        return bool(self.crowning_of(number) or self.details.flanks.wheels[number].tip_relief)

    @property
    def has_modified_flanks(self) -> bool:
        return any(map(self.is_modified, self.details.flanks.wheels))

    def bore_fit(self, number: int) -> Fit | None:
        bore = self.details.in_carrier.wheels[number].finished_bore
        bearing = self.bearing_kind if self.topology.member_of[number] == SATELLITE else None
        return fitted(bore, bearing.bore_fit if bearing else surfaces.HUB_FIT) if bore else None

    @property
    def why_no_bores(self) -> Text | None:
        if self.carrier and self.carrier.sizes.pin_diameter:
            return None
        if self.failed:
            return Text("No bore is given: a variant with errors gets no carrier, pin or shaft.")
        if self.ratings.torque_rated is None:
            return Text("No bore is given: without a rated torque, no shaft, pin or bearing can be sized.")
        if self.details.bearings.bearing_bore:
            return FORCES_CANCEL
        return Text("No bore is given: no bearing fits the satellite, so this variant gets no carrier, pin or shaft.")


@dataclass(frozen=True, eq=False)
class Product(Rated):
    """What a buyer orders. One of several stages is called a unit."""

    stages: tuple[Stage, ...]  # from the input on
    ranking: Ranking | None  # None if nothing was searched for it
    weakest_link: WeakestLink | None = None  # given for a unit

    @staticmethod
    def of(stage: Stage, ranking: Ranking | None) -> "Product":
        """Return the product that is one stage. Both have the same figures and messages."""
        return Product(
            **{own.name: getattr(stage, own.name) for own in fields(Rated)}, stages=(stage,), ranking=ranking
        )

    @property
    def own_stage(self) -> Stage | None:
        """The stage whose gears are published with it. Those of a unit are published once, under their own names."""
        return self.stages[0] if len(self.stages) == 1 else None

    @property
    def drive_words(self) -> Text:
        return drive_words(*(stage.series for stage in self.stages))

    @property
    def offsets(self) -> list[float]:
        """Where each stage's front face lies, in mm from the product's."""
        if layout := self.layout:
            return layout.offsets
        return [float(face[0]) for face in front_faces([take(own.batch.details, [own.row]) for own in self.stages])]

    def at(self, speeds: Array, hours: Array | float | None = None) -> Gearbox:
        """Return it rated anew: a row for each input speed, with its life."""
        return gearboxes([self], np.zeros(len(speeds), int), speeds, hours)


def in_like_batches(rows_of_stages: Sequence[Sequence[Stage]], most: int | None = None) -> Iterator[list[int]]:
    """Yield the places of products that can be rated together, at `most` so many at a time."""
    groups: dict[tuple[StageBatch, ...], list[int]] = {}
    for place, stages in enumerate(rows_of_stages):
        groups.setdefault(tuple(stage.batch for stage in stages), []).append(place)
    for group in groups.values():
        size = most or len(group)
        yield from (group[start : start + size] for start in range(0, len(group), size))


def stage_rows(alike: Sequence[Sequence[Stage]]) -> list[tuple[MountedTrain, Array]]:
    """Return the batch of each place in some products that can be rated together, with their rows in it."""
    return [(own[0].batch.mounted, np.array([stage.row for stage in own])) for own in zip(*alike, strict=True)]


def gearboxes(
    alike: Sequence[Product], which: Array, speed: Array | float, hours: Array | float | None = None
) -> Gearbox:
    """Return a gearbox for each entry of `which`, a place among products that can be rated together."""
    stages = [(batch, rows[which]) for batch, rows in stage_rows([product.stages for product in alike])]
    return Gearbox.of(stages, speed, hours, take(alike[0].frames, np.array([product.row for product in alike])[which]))
