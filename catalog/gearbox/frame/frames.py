"""A batch of gearboxes' frames under their loads. Torques are at a gearbox's output, in N·m."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from catalog.gearbox.bodies import Body, hollow_cylinder
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame import loads
from catalog.gearbox.frame.items import Owner
from catalog.gearbox.frame.joints import Capacity
from catalog.gearbox.frame.layout import Layout
from catalog.gearbox.frame.supports import Cause, Effects, Support, loads_of
from catalog.gearbox.heat import Journal, Shell
from catalog.gearbox.shafts import member_torques
from catalog.geometry.arrays import Array, joined, take
from catalog.trains.drivetrain import Drivetrain
from catalog.trains.topology import CARRIER
from catalog.trains.train import outer_radius


@dataclass(frozen=True)
class Frames:
    """All rows have as many stages and the same drive.

    A row that is not `framed` has no layout and no limits, and its other figures mean nothing.
    """

    layouts: Array
    framed: Array
    owners: tuple[Owner, ...]  # of the shafts in the `supports`
    supports: tuple[Support, ...]  # the end that is not the output, and the output
    joints: Array  # the figures of a `Capacity`, each with a row for each stage
    shell: Shell
    mass: Array  # kg, with the stages
    turning_mass: Array  # kg, of a drum with all that it carries around; NaN for a shell that stands
    inertia: Array  # kg·m² at the input, without the stages
    compliance: Array  # rad/(N·m) at the output, of the shafts

    def under(self, radial: float, axial: float) -> "Frames":
        """Return them with other forces on the output, in N."""
        return replace(self, supports=tuple(support.under(radial, axial) for support in self.supports))

    def _by_stage(self, limit: Callable[[Support], Array], of_the_joints: Array | float = np.inf) -> Array:
        limits = np.full_like(self.joints[0], np.inf)
        for (stage, _), support in zip(self.owners, self.supports, strict=True):
            limits[stage] = np.minimum(limits[stage], limit(support))
        return np.where(self.framed, np.minimum(limits, of_the_joints), np.inf)

    @property
    def peak_limits(self) -> Array:
        return self._by_stage(lambda support: support.peak_limit, Capacity(*self.joints).peak)

    def shaft_limits(self, reversing: bool) -> Array:
        """Return the limit of shafts, keys, splines and flanges, with a row for each stage."""
        capacity = Capacity(*self.joints)
        joints = capacity.reversing if reversing else capacity.lasting
        return np.minimum(self._by_stage(lambda support: support.fatigue_limit(reversing), joints), self.peak_limits)

    def bearing_limits(self, speed: Array, hours: Array | float) -> Array:
        return self._by_stage(lambda support: support.bearing_limit(speed, hours))

    def _least(self, figure: Callable[[Support], Array]) -> Array:
        return np.where(self.framed, np.min(list(map(figure, self.supports)), axis=0), np.nan)

    def force_limits(self, torque: Array, speed: Array, hours: Array | float, reversing: bool) -> tuple[Array, Array]:
        """Return the radial and the axial force that the output may each carry beside a torque, in N."""
        return (
            self._least(lambda support: support.force_limit(Cause.RADIAL, torque, speed, hours, reversing)),
            self._least(lambda support: support.force_limit(Cause.AXIAL, torque, speed, hours, reversing)),
        )

    def bearing_life(self, torque: Array, speed: Array, hours: Array | float) -> Array:
        return self._least(lambda support: support.life(torque, speed, hours))

    @property
    def speed_limit(self) -> Array:
        """The input speed that the main bearings allow at any load."""
        return self._least(lambda support: support.speed_limit)

    def highest_speed(self, speed: Array, hours: Array | float) -> Array:
        """Return that limit, or the input speed at which the steady forces alone use up the life, from any speed."""
        return np.minimum(self.speed_limit, speed * self.bearing_life(0 * speed, speed, hours) / hours)

    def journals(self, leverage: Array) -> dict[Owner, Journal]:
        """Return the shafts that leave the shell. `leverage` is the output torque over that of each stage."""
        return {
            owner: Journal(
                seal=support.effects.bearing.bore,
                mean_diameter=support.effects.bearing.mean_diameter,
                friction=support.effects.bearing.friction,
                load=support.bearing_loads(support.steady),
                load_per_torque=support.bearing_loads(support.per_torque) * leverage[owner[0]],
            )
            for owner, support in zip(self.owners, self.supports, strict=True)
        }


class _Distinct:
    """The distinct layouts of a batch. A row without one borrows the first, and is masked later."""

    def __init__(self, layouts: Sequence[Layout | None]) -> None:
        self.layouts = list(dict.fromkeys(filter(None, layouts)))
        places: dict[Layout | None, int] = {layout: place for place, layout in enumerate(self.layouts)}
        self.places = np.array([places.get(layout, 0) for layout in layouts])

    def each(self, figure: Callable[[Layout], float]) -> Array:
        return np.array(list(map(figure, self.layouts)), dtype=float)[self.places]

    def by_owner(
        self, found: Callable[[Layout], Iterable[tuple[Owner, Any]]], total: Callable[[list[Any]], Any]
    ) -> dict[Owner, Array]:
        """Return for each owner the total of its values. All layouts of a batch have the same owners."""
        totals: dict[Owner, list[object]] = {}
        for layout in self.layouts:
            own: dict[Owner, list[Any]] = {}
            for owner, value in found(layout):
                own.setdefault(owner, []).append(value)
            for owner, values in own.items():
                totals.setdefault(owner, []).append(total(values))
        return {owner: np.array(values).T[..., self.places] for owner, values in totals.items()}


def frames_of(layouts: Sequence[Layout | None], teeth: Drivetrain, mass: Array, torque: Array) -> Frames | None:
    """Return the frames around stages that weigh `mass` kg in all, and carry about this mechanical torque."""
    distinct = _Distinct(layouts)
    if not distinct.layouts:
        return None
    framed = np.array([layout is not None for layout in layouts])
    joints = np.full((len(Capacity._fields), *teeth.ratios.shape), np.inf)
    for owner, least in distinct.by_owner(Layout.capacities, lambda own: np.min(own, axis=0)).items():
        joints[:, owner[0]] = np.minimum(joints[:, owner[0]], least / _rated_share(teeth, owner))
    twists = distinct.by_owner(Layout.compliances, sum)
    owners = tuple(side.owner for side in distinct.layouts[0].sides)
    effects = (
        take(joined(own), distinct.places) for own in zip(*(own.effects for own in distinct.layouts), strict=True)
    )
    whole = _body(distinct, teeth)
    return Frames(
        layouts=np.array(layouts, dtype=object),
        framed=framed,
        owners=owners,
        supports=tuple(_support(distinct, teeth, *own, mass, torque) for own in zip(owners, effects, strict=True)),
        joints=joints,
        shell=Shell(
            diameter=distinct.each(lambda layout: layout.frame.body),
            length=distinct.each(lambda layout: layout.shell.length),
            area=distinct.each(lambda layout: layout.area),
        ),
        mass=mass + whole.mass,
        turning_mass=mass + whole.mass - distinct.each(lambda own: own.shaft_mass if own.frame.turns else math.nan),
        inertia=whole.inertia,
        compliance=1000 * np.sum([own * _share(teeth, owner) ** 2 for owner, own in twists.items()], axis=0),
    )


def _turns(teeth: Drivetrain, owner: Owner) -> Array:
    """Return a member's turns for each of the gearbox's input."""
    stage, member = owner
    return teeth.stages[stage].train.speeds[member] / teeth.ratios_before[stage]


def _share(teeth: Drivetrain, owner: Owner) -> Array:
    """Return a member's torque over that of the gearbox's output, without loss."""
    train = teeth.stages[owner[0]].train
    return train.torque_arms[owner[1]] / train.torque_arms[train.drive.output] / teeth.ratios_after[owner[0]]


def _rated_share(teeth: Drivetrain, owner: Owner) -> Array:
    """Return the same with K_A and with the losses."""
    stage, member = owner
    return member_torques(teeth.stages[stage], 1 / teeth.leverage[stage])[member]


def _body(distinct: _Distinct, teeth: Drivetrain) -> Body:
    """Return the frame's mass, and its inertia at the input. It has the rims that bring the rings to their seat."""
    inertias = distinct.by_owner(lambda own: ((p.owner, p.item.inertia) for p in own.pieces if p.owner), sum)
    inertia = np.sum([own * _turns(teeth, owner) ** 2 for owner, own in inertias.items()], axis=0)
    body = Body(distinct.each(lambda layout: layout.mass), inertia)
    for place, train in enumerate(stage.train for stage in teeth.stages):
        for number in train.topology.rings:
            member, least = train.topology.member_of[number], 2 * outer_radius(train.wheels[number])
            seat = distinct.each(partial(_ring_seat, member))
            rim = hollow_cylinder(np.maximum(seat, least), least, train.width(number))
            body += Body(rim.mass, rim.inertia * _turns(teeth, (place, member)) ** 2)
    return body


def _ring_seat(member: int, layout: Layout) -> float:
    return layout.frame.seat_of(member) or math.nan


def _support(
    distinct: _Distinct, teeth: Drivetrain, owner: Owner, effects: Effects, mass: Array, torque: Array
) -> Support:
    first, running, leverage = teeth.stages[0], teeth.stages[owner[0]], teeth.leverage[owner[0]]
    setup, pulley = teeth.stages[-1].train.setup, distinct.each(lambda layout: layout.frame.pulley or math.inf)
    weight = loads.drum_weight(mass, distinct.each(lambda layout: layout.frame.output.rough_mass))
    turns = np.abs(_turns(teeth, owner) - casing_of(first.train.topology).speed(first) / first.input_speed)
    per_torque = {
        Cause.TWIST: _rated_share(teeth, owner),
        Cause.THRUST: loads.thrust(running, owner[1]) / leverage,
        Cause.BELT: loads.belt_pull(_rated_share(teeth, (0, CARRIER)), pulley),
        Cause.UNEVEN: loads.uneven_force(running, torque / leverage) / leverage,
    }
    return Support(
        effects=effects,
        per_torque=loads_of(per_torque, len(mass)),
        steady=loads_of(
            {Cause.RADIAL: setup.frame.radial_force, Cause.AXIAL: setup.frame.axial_force, Cause.WEIGHT: weight},
            len(mass),
        ),
        turns=turns,
        speed_limit=effects.bearing.speed_limit(setup.lubrication.grease) / turns,
    )
