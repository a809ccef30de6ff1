"""One pin and one kind of bearing for all the variants that share a carrier."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from catalog.gearbox.bearing import Bearing, Bearings
from catalog.gearbox.bearing_kinds import BY_NAME, KINDS, usual_sizes
from catalog.gearbox.mounting import Mounting, end_gap
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array, first_of_each, joined, take
from catalog.settings.bearings import ANY_KIND, BearingSize
from catalog.trains.running import Running

SOUND_RIM, THINNEST_RIM = 1.2, 0.5  # tooth depths: where Y_B leaves 1, and where its range ends
_PAIRS = 65536  # of a variant and a bearing, at a time


@dataclass(frozen=True)
class Offer:
    """The bearings to choose from, each with each count, and the rim in tooth depths that they must leave."""

    bearings: Bearings
    rim: float

    def __len__(self) -> int:
        return len(self.bearings.c)

    def fits(self, bore: Array, length: Array) -> Array:
        """Return a row for each satellite, and a column for each bearing.

        A bush wears, and we do not rate that. So it counts only where no rolling bearing fits.
        """
        single = self.bearings.single
        fits = (single.outside <= bore[:, None] + 1e-9) & (self.bearings.count * single.width <= length[:, None] + 1e-9)
        return fits if single.rolls.all() else fits & (single.rolls | ~(fits & single.rolls).any(axis=1, keepdims=True))

    def serves(self, satellite: Satellite) -> Array:
        """Return whether some bearing fits each satellite."""
        bore = satellite.widest_bore(self.rim)
        blocks = np.array_split(np.arange(len(bore)), len(bore) * len(self) // (16 * _PAIRS) + 1)
        return np.concatenate([self.fits(bore[rows], satellite.length[rows]).any(axis=1) for rows in blocks])


@cache
def offer(sizes: tuple[BearingSize, ...], count: int | None, thin_rim: bool = False, kind: str = "cage") -> Offer:
    """Return the user's bearings, or else the generic ones of a kind. A rating that is not given is the generic one."""
    if sizes:
        bore, outside, width, c, c0 = np.array(sizes, dtype=float).T
        single = Bearing.of(BY_NAME[kind], bore, outside, width)
        c, c0 = np.where(np.isnan(c), single.c, c), np.where(np.isnan(c0), single.c0, c0)
    else:
        single = joined([Bearing.of(own, *usual_sizes(own)) for own in KINDS if kind in (own.name, ANY_KIND)])
        c, c0 = single.c, single.c0
    each = [
        Bearings(single=single, count=np.full(len(c), float(n)), c=c, c0=c0) for n in ([count] if count else [1, 2])
    ]
    return Offer(joined(each), THINNEST_RIM if thin_rim else SOUND_RIM)


def by_carrier(values: Array, carriers: Array, counted: Array, extreme: np.ufunc) -> Array:
    """Return for each row the np.fmin or np.fmax of the `counted` rows that share its carrier; NaN if none does."""
    found = np.full(carriers.max(initial=0) + 1, np.nan)
    extreme.at(found, carriers[counted], values[counted])
    return found[carriers]


@dataclass(frozen=True)
class Pairs:
    """Variants with the options for a part that they share, such as a bearing. A trial is a carrier with an option."""

    rows: Array
    options: Array  # places in the offer
    trials: Array  # the place of each pair's trial
    carrier: Array  # of each trial
    option: Array  # of each trial

    @staticmethod
    def of(rows: Array, options: Array, carriers: Array) -> "Pairs":
        span = options.max(initial=0) + 1
        keys, trials = np.unique(carriers[rows] * span + options, return_inverse=True)
        return Pairs(rows, options, trials, *np.divmod(keys, span))

    def count(self, values: Array) -> Array:
        """Return for each trial the sum over its pairs."""
        return np.bincount(self.trials, values, len(self.carrier))

    def best(self, *costs: Array) -> Array:
        """Return each carrier's trial with the least costs, which are compared in this order."""
        ranked = np.lexsort((self.option, *costs[::-1], self.carrier))
        return ranked[first_of_each(self.carrier[ranked])]


@dataclass(frozen=True)
class Room:
    """What the satellites of each carrier leave for its bearing. A row that is not `served` bounds no other."""

    offered: Offer
    satellite: Satellite
    carriers: Array
    served: Array

    @staticmethod
    def of(running: Running, carriers: Array, sound: Array, offered: Offer) -> "Room":
        satellite = Satellite.of(running)
        return Room(offered, satellite, carriers, sound & offered.serves(satellite))

    @cached_property
    def longest(self) -> Array:
        return by_carrier(self.satellite.length, self.carriers, self.served, np.fmax)

    @property
    def no_choice(self) -> Array:
        """A place in the offer for each carrier, all −1."""
        return np.full(self.carriers.max(initial=0) + 1, -1)

    def pairs(self) -> Iterator[Pairs]:
        """Yield them in blocks of whole carriers."""
        sizes = self.satellite.widest_bore(self.offered.rim), self.satellite.length
        bore, shortest = (by_carrier(own, self.carriers, self.served, np.fmin) for own in sizes)
        order = np.flatnonzero(self.served)[np.argsort(self.carriers[self.served], kind="stable")]
        for rows in _whole_carriers(order, self.carriers, 4 * _PAIRS // len(self.offered) + 1):
            places, options = np.nonzero(self.offered.fits(bore[rows], shortest[rows]))
            if len(places):
                yield Pairs.of(rows[places], options, self.carriers)

    def tried(self, pairs: Pairs) -> Mounting:
        bearings = take(self.offered.bearings, pairs.options)
        return mounted(take(self.satellite, pairs.rows), bearings, self.longest[pairs.rows])

    def mounted(self, chosen: Array) -> Mounting:
        """Return the satellites on the bearing that is `chosen` for each carrier; on none for −1."""
        options = np.where(self.served, chosen[self.carriers], -1)
        found, gap = take(self.offered.bearings, options), np.where(options < 0, np.nan, 0.0)
        single = found.single
        single = replace(single, bore=single.bore + gap, outside=single.outside + gap, width=single.width + gap)
        bearings = Bearings(single=single, count=found.count + gap, c=found.c + gap, c0=found.c0 + gap)
        return mounted(self.satellite, bearings, self.longest)


def strongest(room: Room, running: Running) -> Array:
    """Return for each carrier the bearing that leaves its weakest variant the most of its teeth's torque."""
    wanted, chosen = running.applied_force(running.rated_torque), room.no_choice
    hours = np.broadcast_to(running.life_hours, wanted.shape)
    for pairs in room.pairs():
        trial = room.tried(pairs)
        share = np.minimum(trial.bearing_limit(hours[pairs.rows]), trial.pin_limit()) / wanted[pairs.rows]
        least = np.full(len(pairs.carrier), np.inf)
        np.minimum.at(least, pairs.trials, np.where(share > 0, share, np.inf))
        # Too fast for one variant is worse than weak for all; a thicker pin, and then fewer bearings, break a tie.
        best = pairs.best(
            pairs.count(~(share > 0)), -np.round(least, 9), -room.offered.bearings.single.bore[pairs.option]
        )
        chosen[pairs.carrier[best]] = pairs.option[best]
    return chosen


def mounted(satellite: Satellite, bearings: Bearings, longest: Array) -> Mounting:
    """Return satellites in a carrier that has room for the `longest` of its variants."""
    return Mounting(satellite, bearings, longest + 2 * end_gap(bearings.single.bore))


def _whole_carriers(order: Array, carriers: Array, size: int) -> list[Array]:
    """Split rows that are sorted by carrier into blocks of about `size`, but never within a carrier."""
    starts = np.flatnonzero(np.diff(carriers[order], prepend=-1))
    return np.split(order, starts[np.unique(starts // size, return_index=True)[1]][1:])
