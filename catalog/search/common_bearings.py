"""The bearings and the housing that the variants of a series share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from catalog.definition.series import NO_PARTS, GivenParts, Series
from catalog.gearbox.bearing import Bearings
from catalog.gearbox.bearing_choice import Offer, Pairs, Room, by_carrier, mounted, offer, strongest
from catalog.gearbox.frame.frames import Frames
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounted_train import CREEPING, MountedTrain
from catalog.gearbox.mounting import Mounting, end_gap
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array, joined, places_in_groups, take
from catalog.settings.bearings import ANY_KIND
from catalog.trains.gearing import CHUNK
from catalog.trains.running import Running

LESSER_WEIGHT = 0.1  # a tenth more of the torque that matters less weighs as much as a hundredth of the other
_LIGHTER_STEP = 1.25  # in mass, between the lighter bearings that are rated in full
_LIGHTER_TRIALS = 8  # of those; more take longer, and find a bearing that is hardly lighter
_SAME_TORQUE = 0.999  # the share of each torque that a lighter bearing must keep


def offered_bearings(series: Series, given: GivenParts = NO_PARTS) -> Offer:
    """Return the bearings to choose from.

    The user's one bearing may leave a thin rim, which Y_B then pays for; one that we choose may not.
    """
    own, count = given.bearing or series.bearing.own, given.bearing_count or series.bearing.count
    sizes, kind = (own,) if own else series.bearing_table, given.bearing_kind or series.bearing.kind
    kind = "cage" if kind is None or (sizes and kind == ANY_KIND) else kind
    return offer(sizes, count, thin_rim=series.bearing.own is not None, kind=kind)


def leaves_the_kind_open(series: Series, given: GivenParts) -> bool:
    """Whether a variant runs on a generic cage only because its user says nothing else."""
    return not (
        series.bearing.kind or series.bearing.own or series.bearing_table or given.bearing or given.bearing_kind
    )


def with_any_kind(series: Series, parts: Sequence[GivenParts], rows: Array) -> list[GivenParts]:
    """Return the variants' parts, of which the marked `rows` take any kind of bearing if their kind is open."""
    return [
        own.model_copy(update={"bearing_kind": ANY_KIND}) if marked and leaves_the_kind_open(series, own) else own
        for own, marked in zip(parts, rows, strict=True)
    ]


def as_built(
    series: Series, running: Running, sound: Array, parts: Sequence[GivenParts], light: bool = True
) -> MountedTrain:
    """Return chosen trains on their final bearings: light ones, and of another kind where no cage fits.

    The search knows neither step, so they change no gears.
    """
    parts = with_any_kind(series, parts, ~offered_bearings(series).serves(Satellite.of(running)))
    return on_common_bearings(series, running, sound, parts, light)


def on_common_bearings(
    series: Series, running: Running, sound: Array, parts: Sequence[GivenParts] = (), light: bool = False
) -> MountedTrain:
    """Return chosen trains on the bearings of their carriers, or on the one that a train's `parts` give.

    Unless the ring is shared, `sound` ones at one distance share a carrier; one with another bearing has its own.
    """
    train, count = running.train, len(sound)
    groups: dict[tuple[object, ...], list[int]] = {}
    for row, own in enumerate(parts or [NO_PARTS] * count):
        groups.setdefault((own.bearing, own.bearing_count, own.bearing_kind), []).append(row)
    group = np.zeros(count)
    for number, rows in enumerate(groups.values()):
        group[rows] = number
    carriers = np.unique(np.round(train.gearing.distance, 6) + 1j * group, return_inverse=True)[1]
    carriers = np.arange(count) if series.shares_ring else carriers
    sound = sound & np.isfinite(running.rated_torque)
    size = by_carrier(train.size, carriers, sound, np.fmax)

    mountings = []
    for rows in groups.values():
        offered = offered_bearings(series, parts[rows[0]] if parts else NO_PARTS)
        own_running = running if len(groups) == 1 else take(running, rows)
        choice = _Choice(Room.of(own_running, carriers[rows], sound[rows], offered), own_running, size[rows])
        by_torque, lighten = (wish and len(offered) > 1 for wish in (series.rates_each_bearing, light))
        chosen = choice.with_the_most_torque() if by_torque else strongest(choice.room, own_running)
        mountings.append(choice.room.mounted(choice.lighter_than(chosen) if lighten else chosen))
    mounting = mountings[0] if len(groups) == 1 else _in_one_batch(running, mountings, list(groups.values()))
    return MountedTrain(running=running, mounting=mounting, size=size, carriers=carriers)


def _in_one_batch(running: Running, mountings: list[Mounting], rows: list[list[int]]) -> Mounting:
    """Return the mountings of groups of rows as one."""
    bearings, room = joined([own.bearings for own in mountings]), joined([own.room for own in mountings])
    return Mounting(Satellite.of(running), *take((bearings, room), np.argsort(np.concatenate(rows))))


def on_bearings(running: Running, bearings: Bearings, longest: Array, size: Array) -> MountedTrain:
    """Return trains on given bearings, in housings for wheels of at least this size."""
    mounting = mounted(Satellite.of(running), bearings, longest)
    size = np.fmax(size, running.train.size)
    return MountedTrain(running=running, mounting=mounting, size=size, carriers=np.arange(len(size)))


def continuous_torque(stage: MountedTrain) -> Array:
    """Return that of stages which are each a gearbox of their own."""
    return Gearbox((stage,)).continuous_torque


def in_place_of(series: Series, batch: MountedTrain, row: int, running: Running, frames: Frames | None) -> Array:
    """Return the continuous torque of other trains in one variant's frame; NaN without room for its bearings."""
    own, rows = take(batch.mounting, [row]), np.zeros(len(running.train), int)
    longest = own.room - 2 * end_gap(own.bearings.single.bore)
    trial = on_bearings(running, take(own.bearings, rows), longest[rows], batch.size[rows + row])
    fits = own.bearings.single.outside <= trial.mounting.satellite.widest_bore(offered_bearings(series).rim) + 1e-9
    return np.where(fits, Gearbox((trial,), take(frames, rows + row)).continuous_torque, np.nan)


def mean_torque(torques: Array) -> Array:
    """Return the harmonic mean over the last axis, of those that have a torque. It weighs a weak variant the most."""
    return (torques > 0).sum(axis=-1) / np.where(torques > 0, 1 / torques, 0).sum(axis=-1)


def series_score(torques: Array) -> Array:
    """Return what a series is chosen by: first the fewest variants without a torque, and then the mean."""
    return np.round(np.nan_to_num(np.log(mean_torque(torques))) - 1000 * (~(torques > 0)).sum(axis=-1), 7)


@dataclass(frozen=True)
class _Choice:
    """The choices of a bearing for each carrier that need the rating of the whole gearbox."""

    room: Room
    running: Running
    size: Array

    def _stage(self, rows: Array, options: Array) -> MountedTrain:
        bearings = take(self.room.offered.bearings, options)
        return on_bearings(take(self.running, rows), bearings, self.room.longest[rows], self.size[rows])

    def with_the_most_torque(self) -> Array:
        """Return the bearings with the best `series_score`. Where that makes no difference, the strongest is taken."""
        bearings, chosen = self.room.offered.bearings, self.room.no_choice
        for pairs in self.room.pairs():
            blocks = np.array_split(np.arange(len(pairs.rows)), len(pairs.rows) // CHUNK + 1)
            torques = joined([self._worth(self._stage(pairs.rows[b], pairs.options[b])) for b in blocks])
            mean = pairs.count(torques > 0) / pairs.count(np.where(torques > 0, 1 / torques, 0))
            score = np.round(np.nan_to_num(np.log(mean)), 7)
            best = pairs.best(pairs.count(~(torques > 0)), -score, -(bearings.count * bearings.c)[pairs.option])
            chosen[pairs.carrier[best]] = pairs.option[best]
        return chosen

    def _worth(self, stage: MountedTrain) -> Array:
        """Return the continuous torque. Among several kinds, a little of it is given for much mechanical torque."""
        gearbox, kinds = Gearbox((stage,)), self.room.offered.bearings.single.kind
        reserve = gearbox.mechanical_torque / gearbox.continuous_torque if kinds.min() < kinds.max() else 1
        return gearbox.continuous_torque * reserve**LESSER_WEIGHT

    def lighter_than(self, chosen: Array) -> Array:
        """Return light bearings with which no variant has less torque of any kind than with the `chosen` ones."""
        room, lighter = self.room, chosen.copy()
        rows = np.arange(len(self.size))
        wanted = _torques(self._stage(rows, chosen[room.carriers]))
        for pairs in room.pairs():
            pairs = self._worth_rating(pairs, chosen, wanted[0])
            if not len(pairs.rows):
                continue
            found = _torques(self._stage(pairs.rows, pairs.options))
            losses = pairs.count(np.sum(~(found >= _SAME_TORQUE * wanted[:, pairs.rows]), axis=0))
            best = pairs.best(losses, self._mass(pairs.carrier, pairs.option))
            best = best[losses[best] == 0]
            lighter[pairs.carrier[best]] = pairs.option[best]
        return lighter

    def _mass(self, carriers: Array, options: Array) -> Array:
        """Return a measure of the steel in a pin and its bearings. A thicker pin has thicker cheeks to fill."""
        longest = np.zeros(len(self.room.no_choice))
        longest[self.room.carriers] = self.room.longest
        single, count = take((self.room.offered.bearings.single, self.room.offered.bearings.count), options)
        pin_length = longest[carriers] + single.bore
        return single.bore**2 * pin_length + count * (single.outside**2 - single.bore**2) * single.width

    def _worth_rating(self, pairs: Pairs, chosen: Array, torque: Array) -> Pairs:
        """Return a few of the lighter bearings that carry the mechanical torque, in steps from the lightest on."""
        room, running = self.room, self.running
        own, usual = (self._mass(pairs.carrier, options) for options in (pairs.option, chosen[pairs.carrier]))
        lighter = np.flatnonzero((own < usual)[pairs.trials])
        pairs = Pairs.of(pairs.rows[lighter], pairs.options[lighter], room.carriers)
        trial, hours = room.tried(pairs), np.broadcast_to(running.life_hours, torque.shape)[pairs.rows]
        limit, needed = np.minimum(trial.bearing_limit(hours), trial.pin_limit()), running.applied_force(torque)
        trials = np.flatnonzero(pairs.count(~((limit > 0) & (limit >= needed[pairs.rows]))) == 0)

        # In each step of mass, the bearing with the most to spare stands for all.
        steps = np.floor(np.log(self._mass(pairs.carrier[trials], pairs.option[trials])) / np.log(_LIGHTER_STEP))
        order = np.lexsort((-pairs.count(limit)[trials], steps, pairs.carrier[trials]))
        trials, steps = trials[order], steps[order]
        trials = trials[(np.diff(steps, prepend=np.nan) != 0) | (np.diff(pairs.carrier[trials], prepend=-1) != 0)]
        kept = np.isin(pairs.trials, trials[places_in_groups(pairs.carrier[trials]) < _LIGHTER_TRIALS])
        return Pairs.of(pairs.rows[kept], pairs.options[kept], room.carriers)


def _torques(stage: MountedTrain) -> Array:
    """Return a row for each torque that a bearing may lower, also at both ends of a datasheet's chart of speeds."""
    running, alone, whole = stage.running, Gearbox((stage,)), [(stage, np.arange(len(stage.size)))]
    duty = running.train.setup.duty
    slowest = Gearbox.of(whole, running.input_speed * CREEPING)
    fastest = Gearbox.of(whole, running.input_speed * duty.speeds[-1] / duty.input_speed)
    return np.array(
        [*(own.mechanical_torque for own in (alone, slowest, fastest)), alone.continuous_torque, alone.peak_torque]
    )
