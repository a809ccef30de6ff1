"""Checks as data. The same arrays filter the search, explain a rejection and print on the datasheet."""

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from catalog.geometry.arrays import Array, worse
from catalog.geometry.mesh import trimming_margin
from catalog.geometry.rack import Rack
from catalog.geometry.ring import Ring
from catalog.geometry.wheel import undercut_limit
from catalog.quantities import with_unit
from catalog.settings.gears import Limits
from catalog.text import Number, Text, sentences
from catalog.trains import rules
from catalog.trains.rules import Rule
from catalog.trains.spacing import clocked_seats, least_angle, seats
from catalog.trains.timing import play_between_steps, wrong_tooth
from catalog.trains.topology import SATELLITE
from catalog.trains.train import Train

_FAR_OFF = 99.0  # stands for the offset of a wrong tooth where there is none


@dataclass(frozen=True)
class Verdict:
    """One check of one train. `severity` is None if it passes."""

    rule: Rule
    subject: Text
    value: float
    limit: float
    severity: str | None

    @property
    def margin(self) -> float:
        return self.limit - self.value if self.rule.upper else self.value - self.limit

    def amount(self, value: float) -> Text | Number:
        # A near miss must not print as its own limit.
        needed = math.ceil(-math.log10(abs(self.margin))) if self.severity and 0 < abs(self.margin) < 1 else 0
        return with_unit(Number(value, min(max(self.rule.decimals, needed), 9)), self.rule.unit)

    @property
    def statement(self) -> Text:
        words = {"subject": self.subject, "label": self.rule.label}
        if not math.isfinite(self.margin):
            return Text("{subject}: {label} cannot be computed for this geometry.", **words)
        amounts = {"value": self.amount(self.value), "limit": self.amount(self.limit)}
        if self.rule.upper:
            return Text("{subject}: {label} is {value}, above the limit of {limit}.", **words, **amounts)
        return Text("{subject}: {label} is {value}, below the limit of {limit}.", **words, **amounts)

    @property
    def message(self) -> Text:
        return sentences([self.statement, self.rule.remedy])


@dataclass(frozen=True)
class Check:
    """One check of a batch. At or below `fatal`, a warning becomes an error."""

    rule: Rule
    subject: Text
    value: Array
    limit: Array | float
    fatal: Array | float | None = None

    @property
    def margin(self) -> Array:
        return self.limit - self.value if self.rule.upper else self.value - self.limit

    @cached_property
    def passes(self) -> Array:
        return self.margin >= -self.rule.slack

    @cached_property
    def errors(self) -> Array:
        if self.fatal is None:
            return ~self.passes & (self.rule.severity == "error")
        return ~self.passes & ~(self.value > self.fatal)

    @property
    def shortfall(self) -> Array:
        """How far it misses, as a share of its limit; what cannot be computed misses by far."""
        return np.where(self.passes, 0, np.nan_to_num(-self.margin / np.maximum(np.abs(self.limit), 0.1), nan=1e3))

    def verdict(self, row: int) -> Verdict:
        limit = self.limit[row] if isinstance(self.limit, np.ndarray) else self.limit
        severity = None if self.passes[row] else "error" if self.errors[row] else "warning"
        return Verdict(self.rule, self.subject, float(self.value[row]), float(limit), severity)


def wheel_subject(number: int) -> Text:
    return Text("Wheel {number}", number=number)


def mesh_subject(numbers: tuple[int, int], wheel: int | None = None) -> Text:
    if wheel is None:
        return Text("Mesh {first}–{second}", first=numbers[0], second=numbers[1])
    return Text("Wheel {number} in mesh {first}–{second}", number=wheel, first=numbers[0], second=numbers[1])


def shift_range(limits: Limits, rack: Rack, z: Array) -> tuple[Array, Array]:
    """Return the recommended shifts of an external wheel (2012 paper, eq. 5–6), on the virtual teeth if helical."""
    z = z / rack.cos_beta**3 if rack.helix_angle else z
    least, most = np.full_like(z, limits.shift[0]), np.full_like(z, limits.shift[1])
    if len(z) and z.min() <= 32:
        np.maximum(least, 1 - z / 17, out=least, where=z <= 32)
        np.minimum(most, (19 + 10 * z) / 289, out=most, where=z <= 24)
    return least, most


def passing(checks: list[Check]) -> Array:
    result = checks[0].passes.copy()
    for check in checks[1:]:
        result &= check.passes
    return result


def geometry_checks(train: Train, satellite_shift: float, chosen: bool) -> list[Check]:
    """Return the checks of a train's geometry. `satellite_shift` bounds the size of a satellite's shift.

    A train that is `chosen` must keep half the least tip thickness as cut. A candidate only must not be cut to a
    point: a thin tip is mended by smaller allowances, and not by other gears.
    """
    tips = _tip_checks(train, train.setup.limits.tip_thickness / 2 if chosen else 0.0)
    shifts = _shift_checks(train, satellite_shift)
    return [
        *_carrier_checks(train),
        *tips,
        *shifts,
        *_mesh_checks(train),
        *_one_tip_checks(train),
        *_ring_checks(train),
    ]


def has_errors(checks: list[Check]) -> Array:
    return np.any([check.errors for check in checks], axis=0)


def _carrier_checks(train: Train) -> list[Check]:
    count, gearing, topology, subject = train.setup.satellites, train.gearing, train.topology, Text("Train")

    def left_over(places: Array) -> Array:
        return places - count * np.floor(places / count)

    gap = 2 * (gearing.distance * np.sin(least_angle(train) / 2) - train.satellite_tip)
    checks = [Check(rules.NEIGHBOR, subject, gap, reduce(np.maximum, gearing.modules), fatal=0.0)]
    if train.setup.spacing == "equal":
        checks.insert(0, Check(rules.SPACING, subject, left_over(clocked_seats(topology, gearing)), 0.0))
        if topology.stepped:
            checks.append(Check(rules.CLOCKING, subject, left_over(seats(topology, gearing.teeth)), 0.0))
    if topology.stepped:
        offset = np.minimum(wrong_tooth(train) / play_between_steps(train), _FAR_OFF)
        checks.append(Check(rules.WRONG_TOOTH, subject, offset, train.setup.limits.wrong_tooth))
    return checks


def _tip_checks(train: Train, least_as_cut: float) -> list[Check]:
    checks = []
    for number, wheel in train.wheels.items():
        if number in train.topology.gears or wheel is not train.gears[train.topology.gear_of[number]]:
            subject, nominal = wheel_subject(number), wheel.tip_thickness / wheel.module
            as_cut = nominal + train.thinnest(number) * wheel.r_a / (wheel.r * wheel.module)
            by_backlash = train.setup.manufacturing.backlash and train.topology.member_of[number] == SATELLITE
            thinned = rules.THINNED_BY_BACKLASH if by_backlash else rules.THINNED_BY_ALLOWANCES
            checks += [
                Check(rules.TIP_THICKNESS, subject, nominal, train.setup.limits.tip_thickness, fatal=0.0),
                Check(thinned, subject, as_cut, least_as_cut, fatal=0.0),
            ]
    return checks


def _shift_checks(train: Train, satellite_shift: float) -> list[Check]:
    limits, checks = train.setup.limits, []
    for number, wheel in zip(train.topology.gears, train.gears, strict=True):
        subject = wheel_subject(number)
        if wheel.internal:
            checks.append(Check(rules.RING_SHIFT, subject, np.abs(wheel.x), train.setup.most_ring_shift))
            continue
        least, most = shift_range(limits, train.rack, wheel.z)
        checks += [
            Check(rules.UNDERCUT, subject, wheel.x, -worse(-undercut_limit(train.rack, wheel.z))),
            Check(rules.LEAST_SHIFT, subject, wheel.x, least),
            Check(rules.MOST_SHIFT, subject, wheel.x, most),
        ]
    if math.isfinite(satellite_shift):
        for number, shift in zip(train.topology.steps, train.gearing.shifts, strict=True):
            checks.append(Check(rules.SATELLITE_SHIFT, wheel_subject(number), np.abs(shift), satellite_shift))
    return checks


def _mesh_checks(train: Train) -> list[Check]:
    limits, rack, checks = train.setup.limits, train.rack, []
    room = max(min(0.1, rack.clearance) if limits.clearance is None else limits.clearance, 1e-5)
    for numbers, mesh, width in zip(train.topology.meshes, train.meshes, train.mesh_widths, strict=True):
        subject = mesh_subject(numbers)
        beyond = mesh.distance - np.abs(mesh.first.r + mesh.second.r) * float(rack.cos_t.max())
        continuous = 1 - mesh.overlap_ratio(width) if rack.helix_angle else 1.0
        checks += [
            Check(rules.MESHING, subject, beyond, 0.0),
            Check(
                rules.CONTACT_RATIO,
                subject,
                worse(mesh.usable_contact_ratio),
                limits.contact_ratio,
                np.maximum(continuous, 0),
            ),
        ]
        for number, wheel, clearance, margin in zip(
            numbers, mesh.wheels, mesh.root_clearances, mesh.form_margins, strict=True
        ):
            subject, rule = mesh_subject(numbers, number), rules.RING_CLEARANCE if wheel.internal else rules.CLEARANCE
            checks += [
                Check(rule, subject, clearance / wheel.module, room, fatal=1e-9),
                Check(rules.FILLET, subject, margin, 0.0),
            ]
        if limits.sliding is not None:
            for number, sliding in zip(numbers, mesh.root_sliding, strict=True):
                checks.append(Check(rules.SLIDING, mesh_subject(numbers, number), -worse(sliding), limits.sliding))
    return checks


def _one_tip_checks(train: Train) -> list[Check]:
    """Return the checks that a gear which spans two planes has the same tip diameter in both."""
    return [
        Check(rules.STEPPED_TIP, wheel_subject(gear), 2 * np.abs(train.wheels[gear].r_a - wheel.r_a), 0.0)
        for number, wheel in train.wheels.items()
        if (gear := train.topology.gear_number(number)) != number
    ]


def _ring_checks(train: Train) -> list[Check]:
    """Return the checks of each internal mesh, and of the cutter that makes its ring."""
    checks = []
    for numbers, mesh in zip(train.topology.meshes, train.meshes, strict=True):
        if isinstance(ring := mesh.second, Ring):
            cutter, subject = ring.cutter, wheel_subject(numbers[1])
            checks += [
                Check(rules.INVOLUTE, mesh_subject(numbers, numbers[0]), worse(mesh.start_rolls[0]), 0.0),
                Check(rules.TIP_PASSING, mesh_subject(numbers), mesh.tip_passing(), 0.0),
                Check(rules.RING_GAP, subject, ring.root_gap / ring.module, 0.0),
                Check(rules.CUTTER_LAND, subject, cutter.tip_land / ring.module, 0.0),
                Check(rules.TRIMMING, subject, trimming_margin(cutter, ring, ring.cutting_tangent), 0.0),
                Check(rules.CUTTER_FLANK, subject, worse(ring.cutting_line - ring.tip_roll - cutter.form_roll), 0.0),
            ]
    return checks
