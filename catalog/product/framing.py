"""Which stages share a frame, and how each product lies in its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from catalog.definition.series import Series
from catalog.gearbox.carrier import common
from catalog.gearbox.frame.bays import Bay, bays_of, exits_of
from catalog.gearbox.frame.design import frame_for
from catalog.gearbox.frame.forms import Frame
from catalog.gearbox.frame.layout import Layout
from catalog.gearbox.frame.needs import FrameTorques, Needs, needs_of
from catalog.gearbox.masses import Masses
from catalog.geometry.arrays import Array, first_of_each
from catalog.settings.frame import GivenEnds
from catalog.text import Text
from catalog.trains.topology import CARRIER, FIRST, SECOND, Drive
from catalog.trains.train import Train

_STACKS = Drive(input=FIRST, fixed=SECOND, output=CARRIER)  # a sun drives the carrier in a fixed ring


@dataclass(frozen=True, eq=False)
class Framing:
    """The frames of one series' stages, a row each.

    All on one ring, or else at one center distance, share a frame, unless they give other ends.
    """

    train: Train
    bays: list[Bay | None]
    needs: Array  # of each stage alone, in a column
    frames: list[Frame | None]

    @staticmethod
    def of(series: Series, masses: Masses, torques: FrameTorques, ends: Sequence[GivenEnds]) -> "Framing":
        design, train = masses.carriers, masses.carriers.train
        needs = needs_of(design, torques, masses.whole.mass)
        bays = [
            bay if peak > 0 else None for bay, peak in zip(bays_of(design), torques.frame_peak.tolist(), strict=True)
        ]
        sizes = [0] * len(ends) if series.shares_ring else np.round(train.gearing.distance, 6).tolist()
        numbers: dict[object, int] = {}
        alike = [numbers.setdefault(own, len(numbers)) for own in zip(sizes, ends, strict=True)]
        groups = np.where([bay is None for bay in bays], -1, alike)
        most = np.array([common(own, groups).size for own in needs])
        firsts = (row for row in first_of_each(groups).tolist() if groups[row] >= 0)
        frames = {groups[row]: frame_for(Needs.of(most[:, row]), train, ends[row]) for row in firsts}
        return Framing(train=train, bays=bays, needs=needs, frames=[frames.get(group) for group in groups])


StageRow = tuple[Framing, int]  # a stage, as a row of its series


def layouts_of(products: Sequence[Sequence[StageRow]]) -> list[Layout | None]:
    """Return the layout of each product, from its stages. Products that look alike share one."""
    layouts: dict[tuple[int, tuple[Bay, ...]], Layout] = {}
    found: list[Layout | None] = []
    for stages in products:
        bays = tuple(bay for framing, row in stages if (bay := framing.bays[row]))
        frame = _shared_frame(stages) if len(bays) == len(stages) and _stack(stages) else None
        found.append(layouts.setdefault((id(frame), bays), Layout(frame, bays)) if frame else None)
    return found


def _shared_frame(stages: Sequence[StageRow]) -> Frame | None:
    """Stages from different frames get one of their own, with the first one's input and the last one's output."""
    last, row = stages[-1]
    if all(framing.frames[own] is last.frames[row] for framing, own in stages):
        return last.frames[row]
    most = Needs.of(np.max([framing.needs[:, own] for framing, own in stages], axis=0))
    first, last_needs = Needs.of(stages[0][0].needs[:, stages[0][1]]), Needs.of(last.needs[:, row])
    front = first.front._replace(shaft=most.front.shaft)  # its socket takes the sun's shaft of any stage
    return frame_for(most._replace(front=front, rear=last_needs.rear), last.train)


def _stack(stages: Sequence[StageRow]) -> bool:
    """Return whether one housing can hold these stages in a row."""
    trains = (framing.train for framing, _ in stages)
    return len(stages) == 1 or all(train.topology.rings and train.drive == _STACKS for train in trains)


def frame_cautions(stages: Sequence[StageRow], layout: Layout | None) -> Iterator[Text]:
    """Yield where the frame of a rated product is not the usual one, and why it has none if its series does not say."""
    last = stages[-1][0].train
    if layout and layout.frame.has_tapered_bearings and not last.setup.frame.main_bearings:
        yield Text(
            "Ball bearings of a usual size would not carry its forces, so its frame has tapered roller bearings."
        )
    elif not _stack(stages):
        yield Text(
            "A unit gets a frame only if each stage's sun drives its carrier in a fixed ring. So this one has no "
            "mounting sizes, its heat is estimated for a plain cylinder, and its main bearings and couplings are not "
            "rated."
        )
    elif not layout and exits_of(last.topology, last.drive) is not None:
        yield Text(
            "Without a complete carrier it gets no frame. So it has no mounting sizes, its heat is estimated for a "
            "plain cylinder, and its main bearings are not rated."
        )
