"""The choice of a frame: the smallest standard shaft ends and main bearings that serve some stages."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import dropwhile, takewhile

import numpy as np

from catalog.gearbox.casing import casing_of
from catalog.gearbox.drag import angular
from catalog.gearbox.frame import standards
from catalog.gearbox.frame.bays import Exits, exits_of
from catalog.gearbox.frame.ends import FLANGED, KEYED, MOTOR, SPLINED, End, Socket
from catalog.gearbox.frame.forms import DrumFrame, Frame, StandingFrame
from catalog.gearbox.frame.layout import fixed_effects, input_effects, output_effects
from catalog.gearbox.frame.loads import belt_pull, drum_weight
from catalog.gearbox.frame.main_bearings import MainBearing, ball_bearing, tapered_bearing
from catalog.gearbox.frame.needs import EndNeeds, Needs
from catalog.gearbox.frame.supports import Cause, Effects, Support, loads_of
from catalog.gearbox.shafts import torsion_capacity
from catalog.geometry.arrays import column
from catalog.geometry.motors import MOTORS
from catalog.settings.frame import NO_ENDS, FrameSettings, GivenEnd, GivenEnds
from catalog.trains.topology import CARRIER, Drive
from catalog.trains.train import Train

_OWN_SHARE = 0.5  # of the bearings, for weight, belt and teeth; the rest is left for forces that nobody has stated
_MOST_FOR_RESERVE = 1.3  # the factor by which their bore grows for that at most
_MOST_FOR_BALLS = 1.5  # the factor by which the bore of ball bearings may grow before tapered ones are tried
_THICKEST_END = 0.6  # to carry forces, it grows up to this share of the gears' diameter, and a bearing up to all of it
_INPUT_SPREAD, _DRUM_SPREAD = 0.5, 2.0  # of bearings without a radial force, and of those on which a drum hangs
_TAPERED = {None: None, "ball": False, "tapered": True}
_NITRILE_SPEED, _NITRILE_HEAT = 8.0, 100.0  # m/s and °C; seal makers allow half of NTN's 16 m/s on small shafts


def frame_for(needs: Needs, train: Train, ends: GivenEnds = NO_ENDS) -> Frame:
    """Return the frame for stages with the drive and the settings of this train."""
    setup, duty, exits = train.setup, train.setup.duty, exits_of(train.topology, train.drive)
    assert exits is not None  # else the stages would have no bays
    brief = _Brief(
        needs=needs,
        given=setup.frame,
        ends=ends,
        drive=train.drive,
        exits=exits,
        hours=duty.life_hours,
        overspeed=max(duty.speeds[-1] / duty.input_speed, 1),
        hot=setup.lubrication.oil_limit > _NITRILE_HEAT,
        grease=setup.lubrication.grease,
    )
    return _drum(brief) if casing_of(train.topology).is_the_carrier else _housing(brief)


@dataclass(frozen=True)
class _Brief:
    needs: Needs
    given: FrameSettings
    ends: GivenEnds
    drive: Drive
    exits: Exits
    hours: float
    overspeed: float  # the fastest speed of the rating tables, over the rated one
    hot: bool
    grease: bool


@dataclass(frozen=True)
class _Choice:
    """The choice of one end. `make` builds it from a form, a diameter and a bearing."""

    brief: _Brief
    needs: EndNeeds
    make: Callable[..., End]
    effects: Callable[[End], Effects]
    given: GivenEnd
    kind: str | None  # of its bearings, unless that is given; None if it is open
    least_bore: float = 0.0
    has_pulley: bool = False
    weight: float = 0.0  # N, that hangs on it

    @property
    def tapered(self) -> bool | None:
        return _TAPERED[self.given.bearing_kind or self.kind]

    def of_the_output(self, usual_form: str) -> End:
        given = self.brief.given
        form, size = given.output or usual_form, given.own_bearing
        diameter = self.given.shaft or given.shaft_diameter or self._thinnest(form)
        if size is None:
            return self.on_its_bearings(form, diameter)
        if diameter >= size.bore:
            diameter = max(takewhile(lambda own: own < size.bore, standards.end_diameters()))
        own = self._rated(size.bore, size.outside, size.width)
        return self._sealed(self._end(form, diameter, replace(own, c=size.c or own.c, c0=size.c0 or own.c0)))

    def for_a_motor(self) -> End:
        """Unless a motor is named, it is the one with the thickest shaft whose flange is no larger than the gears."""
        size, given = max(self.brief.needs.diameter, min(MOTORS)), self.brief.given.motor_flange
        fitting = [motor for motor in MOTORS.values() if motor.flange <= size]
        motor = MOTORS[given] if given else max(fitting, key=lambda own: (own.shaft, -own.flange))
        sleeved = replace(self, make=partial(self.make, motor=motor), least_bore=1.4 * motor.shaft)
        return sleeved.on_its_bearings(MOTOR, motor.shaft)

    def on_its_bearings(self, form: str, diameter: float | None = None) -> End:
        """Where the kind is open, it gets ball bearings, unless those would have to be far thicker than its shaft."""
        diameter = diameter or self.given.shaft or self._thinnest(form)
        if bore := self.given.bearing_bore:
            return self._sealed(next(end for end in self._options(form, diameter) if end.bearing.bore >= bore))
        end = self._on_one_kind(form, diameter)
        usual = _MOST_FOR_BALLS * next(self._options(form, diameter)).bearing.bore
        if self.tapered is None and not (end.bearing.bore <= usual and self._holds(end)):
            other = replace(self, kind="tapered").on_its_bearings(form, diameter)
            end = other if other.bearing.bore <= end.bearing.bore and self._is_fast_enough(other) else end
        return self._sealed(end)

    def _on_one_kind(self, form: str, diameter: float) -> End:
        """Return it on the smallest bearings that hold and have a reserve, or else on the largest within reach."""

        def in_reach(end: End) -> bool:
            return end.bearing.outside <= self.brief.needs.diameter and self._is_fast_enough(end)

        least = _first(self._options(form, diameter), self._holds, in_reach).bearing.bore
        larger = dropwhile(lambda end: end.bearing.bore < least, self._options(form, diameter))
        return _first(
            larger, self._has_reserve, lambda end: in_reach(end) and end.bearing.bore <= _MOST_FOR_RESERVE * least
        )

    def _is_fast_enough(self, end: End) -> bool:
        return bool(end.bearing.speed_limit(self.brief.grease) >= self.needs.speed * self.brief.overspeed)

    def _thinnest(self, form: str) -> float:
        """Return the thinnest shaft end that carries the peak torque and, if it is in reach, the forces."""
        diameters = dropwhile(lambda own: torsion_capacity(own) < self.needs.peak, standards.end_diameters())
        ends = (next(self._options(form, diameter)) for diameter in diameters)
        carrying = dropwhile(lambda end: end.peak_torque < self.needs.peak, ends)
        thickest = _THICKEST_END * self.brief.needs.diameter
        return _first(carrying, partial(self._shaft_holds, sections=1), lambda end: end.diameter <= thickest).diameter

    def _rated(self, bore: float, outside: float, width: float) -> MainBearing[float]:
        return (tapered_bearing if self.tapered else ball_bearing)(bore, outside, width)

    def _end(self, form: str, diameter: float, bearing: MainBearing[float]) -> End:
        return self.make(
            form=form, diameter=diameter, bearing=bearing, torque=self.needs.peak, gap=self.brief.needs.gap
        )

    def _options(self, form: str, diameter: float) -> Iterator[End]:
        """Yield it on ever larger bearings. They pass over the shaft end, and leave it a shoulder."""
        sizes = standards.bearing_sizes(max(self.least_bore, diameter + 0.01), bool(self.tapered))
        return (self._end(form, diameter, self._rated(*size)) for size in sizes)

    def _support(self, end: End, sections: int = 2) -> Support:
        """A torque of 1 stands for the one that lasts."""
        needs, given, effects = self.brief.needs, self.brief.given, self.effects(end)
        belt = (
            belt_pull(needs.flange_torque, DrumFrame.pulley_for(needs.diameter, end.nose)) if self.has_pulley else 0.0
        )
        return Support(
            effects=replace(effects, stress=effects.stress[:sections], fatigue=effects.fatigue[:sections]),
            per_torque=loads_of(
                {
                    Cause.TWIST: self.needs.torque,
                    Cause.THRUST: self.needs.thrust,
                    Cause.BELT: belt,
                    Cause.UNEVEN: needs.uneven_force,
                }
            ),
            steady=loads_of(
                {Cause.RADIAL: given.radial_force, Cause.AXIAL: given.axial_force, Cause.WEIGHT: self.weight}
            ),
            turns=column(1),
            speed_limit=column(np.inf),
        )

    def _shaft_holds(self, end: End, sections: int = 2) -> bool:
        support = self._support(end, sections)
        return bool(support.fatigue_limit(False) >= 1 and support.peak_limit * self.needs.torque >= self.needs.peak)

    def _lasts(self, support: Support) -> bool:
        return bool(support.bearing_limit(column(self.needs.speed), self.brief.hours) >= 1)

    def _holds(self, end: End) -> bool:
        return self._lasts(self._support(end)) and self._shaft_holds(end)

    def _has_reserve(self, end: End) -> bool:
        own = self._support(end).under(0.0, 0.0)
        return self._lasts(replace(own, per_torque=own.per_torque / _OWN_SHARE, steady=own.steady / _OWN_SHARE))

    def _sealed(self, end: End) -> End:
        velocity = angular(self.needs.speed * self.brief.overspeed) * end.bearing.bore / 2000
        return replace(end, fluorine_seal=self.brief.hot or bool(velocity > _NITRILE_SPEED))


def _first(ends: Iterable[End], holds: Callable[[End], bool], in_reach: Callable[[End], bool]) -> End:
    """Return the first end that holds, or else the last that is in reach. The very first always is."""
    later = iter(ends)
    end = next(later)
    while not holds(end) and in_reach(following := next(later)):
        end = following
    return end


@lru_cache(maxsize=1024)
def _housing(brief: _Brief) -> StandingFrame:
    needs, given, at_front = brief.needs, brief.given, brief.drive.output == brief.exits.front
    make = partial(End, least_nose=needs.gap + 2 * StandingFrame.end_wall(needs.diameter))
    with_socket = partial(make, socket=Socket(needs.front.shaft, needs.gap))
    output = _Choice(
        brief=brief,
        needs=needs.front if at_front else needs.rear,
        make=with_socket if at_front else make,
        effects=partial(output_effects, needs.length),
        given=brief.ends.output,
        kind=given.main_bearings,
    ).of_the_output(KEYED)
    driven = _Choice(
        brief=brief,
        needs=needs.rear if at_front else needs.front,
        make=partial(make if at_front else with_socket, spread=_INPUT_SPREAD),
        effects=partial(input_effects, needs.length),
        given=brief.ends.other,
        kind="ball" if given.main_bearings == "ball" else None,  # being fast, it gets tapered ones only if it must
    )
    other = driven.for_a_motor() if given.input == MOTOR else driven.on_its_bearings(KEYED)
    return StandingFrame(
        drive=brief.drive,
        exits=brief.exits,
        front=output if at_front else other,
        rear=other if at_front else output,
        gap=needs.gap,
        rings=needs.diameter,
        longest=needs.length,
        torque=needs.flange_peak,
        cover_torque=needs.flange_peak if brief.drive.fixed == CARRIER else driven.needs.peak,
    )


@lru_cache(maxsize=1024)
def _drum(brief: _Brief) -> DrumFrame:
    """Its bearings are at least as thick as the suns' shafts, which bear the weight."""
    needs, kind, has_pulley = brief.needs, brief.given.main_bearings, brief.given.input == "pulley"
    output = _Choice(
        brief=brief,
        needs=needs.rear,
        make=End,
        effects=partial(output_effects, needs.length),
        given=brief.ends.output,
        kind=kind,
        least_bore=needs.rear.shaft,
    ).of_the_output(SPLINED)
    room = standards.rounded(0.6 * needs.front.shaft)  # for the mounting screws, and the other half of a coupling
    front = _Choice(
        brief=brief,
        needs=needs.front,
        make=partial(End, spread=_DRUM_SPREAD, room=room),
        effects=partial(fixed_effects, needs.length, output),
        given=brief.ends.other,
        kind=kind,
        least_bore=needs.front.shaft,
        has_pulley=has_pulley,
        weight=float(drum_weight(needs.mass, output.rough_mass)),
    )
    return DrumFrame(
        drive=brief.drive,
        exits=brief.exits,
        front=front.on_its_bearings(FLANGED),
        rear=output,
        gap=needs.gap,
        diameter=needs.diameter,
        torque=needs.flange_peak,
        has_pulley=has_pulley,
    )
