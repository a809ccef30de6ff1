"""Internal wheels as a pinion cutter generates them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array, both, leg
from catalog.geometry.rack import Rack, involute
from catalog.geometry.wheel import Fillet, Wheel

_LEAST_CUTTING_ANGLE = 0.5  # tan α_w0 over tan α_t; about 10° for a rack of 20°, and our own choice
_FEWEST_CUTTER_TEETH = 12.0
_TALLER = 0.1  # modules by which such a cutter may exceed the rack's dedendum; a taller one has too thin a tip


class FilletPoint(NamedTuple):
    radius: Array  # positive, mm
    angle: Array  # from the tooth's center line
    lean: Array  # the angle of its normal against the radial
    curvature_radius: Array  # mm


class _Setting(NamedTuple):
    """How cutter and ring mesh at the end of the cut."""

    distance: Array  # a₀, positive, mm
    tangent: Array  # tan α_w0


@dataclass(frozen=True)
class CutterChoice:
    """What the user fixes of the pinion cutter; heights in modules. The rest follows from the ring."""

    teeth: int | None = None
    shift: float = 0.0
    addendum: float | None = None
    tip_radius: float | None = None
    follows_the_shift: bool = False  # whether what is not given yields to a large shift, so that the cutter can exist


@dataclass(frozen=True)
class Cutter:
    """Pinion cutters. `form_roll` is where the cutter's own involute starts, `tip_roll` where its rounding does."""

    z: Array
    x: float
    r: Array
    r_b: Array
    r_a: Array
    tip_involute: Array
    tip_land: Array
    tip_radius: Array
    tip_roll: Array
    form_roll: Array


@dataclass(frozen=True)
class Ring(Wheel):
    """Internal wheels, with their cutters and the (positive) distance and angle at which these finish the cut."""

    cutter: Cutter
    cutting_distance: Array
    cutting_tangent: Array

    sign = -1

    @cached_property
    def cutting_line(self) -> Array:
        """The signed line of action between the base circles of cutter and ring, in mm: (r_b + r_b0) tan α_w0."""
        return (self.r_b + self.cutter.r_b) * self.cutting_tangent

    @property
    def root_gap(self) -> Array:
        """The gap's normal width in mm between the involutes on the root circle: |d_f| (π/|z| − ψ_f) cos β_f."""
        angle = 2 * math.pi / -self.z - both(self.flank_angle(self.roll_at(self.r_f)))
        return self.to_normal(-self.r_f * angle, self.r_f)

    def thinned(self, allowance: Array) -> "Ring":
        x = self.generating_shift(allowance)
        setting = _setting(self.rack, self.z, self.module, x, self.cutter.z, self.cutter.x)
        return _finish(self.rack, self.z, self.module, x, self.cutter, setting).with_tip(self.r_a)

    def fillet(self, progress: Array) -> Fillet:
        point = self.fillet_point(progress * (math.pi / 2 - np.arctan(self.cutting_tangent)))
        return Fillet(point.radius, point.angle)

    def fillet_point(self, gamma: Array) -> FilletPoint:
        """Return the point that the cutter's rounding cuts where its normal leans by `gamma` from the line of centers.

        Derived: the normal passes through the pitch point and the rounding's center. With the working radii r_w0 and
        r_w, and the rounding's radius ρ_a0, that center is g from the pitch point, and by Euler–Savary:

            g = √((r_a0 − ρ_a0)² − r_w0² sin² γ) − r_w0 cos γ
            ρ = ρ_a0 + g² / (g + r_w0 r_w cos γ / a₀)
        """
        cutter = self.cutter
        r_w0 = self.cutting_distance * cutter.z / (-self.z - cutter.z)
        r_w = r_w0 + self.cutting_distance
        r_corner = cutter.r_a - cutter.tip_radius

        def place(angle: Array) -> FilletPoint:
            """The point's angle counts from the ring's radius through the root of this fillet."""
            sin, cos = np.sin(angle), np.cos(angle)
            arm = leg(r_corner, r_w0 * sin) - r_w0 * cos  # from the pitch point to the rounding's center
            along, across = r_w + (arm + cutter.tip_radius) * cos, (arm + cutter.tip_radius) * sin
            polar = np.arctan(across / along)
            turned = np.arcsin(arm * sin / r_corner) * cutter.z / -self.z
            bend = cutter.tip_radius + arm * arm / (arm + r_w0 * r_w / self.cutting_distance * cos)
            radius = np.sqrt(along * along + across * across)
            return FilletPoint(radius=radius, angle=polar - turned, lean=angle - polar, curvature_radius=bend)

        point, at_form = place(gamma), place(math.pi / 2 - np.arctan(self.cutting_tangent))
        return point._replace(angle=self.flank_angle(self.form_roll) + at_form.angle - point.angle)

    def virtual(self, flank: int) -> "Ring":
        """Return the spur ring for the normal section: z_n = z / (cos² β_b cos β) (modeled on ISO 21771)."""
        if not self.rack.helix_angle:
            return self
        factor = 1 / (self.rack.cos_beta * self.rack.cos_beta_b[flank] ** 2)
        spur, cutter = replace(self.rack, helix_angle=0.0), self.cutter
        z, z0 = self.z * factor, cutter.z * factor
        setting = _setting(spur, z, self.module, self.x, z0, cutter.x)
        r_a0 = -z * self.module / 2 + (self.r - self.r_f) - setting.distance
        tool = _cutter(spur, z0, self.module, cutter.x, r_a0, cutter.tip_radius)
        return _finish(spur, z, self.module, self.x, tool, setting)


def default_cutter_teeth(ring_teeth: Array) -> Array:
    """Return a little over half the ring's teeth, up to 50: fewer undercut the ring's tips, more trim them.

    >>> default_cutter_teeth(np.array([40, 70, 200]))
    array([22., 38., 50.])
    """
    return np.minimum(np.floor(0.55 * ring_teeth), 50.0)


def _most_cutter_teeth(rack: Rack, z: Array, shift_sum: Array) -> Array:
    """Return those with which the cutter still meshes at the least working angle, but no fewer than a cutter can have.

    |z| − z₀ ≥ 2 tan α (x + x₀) / (inv α_t − inv α_w0)
    """
    spare = both(rack.inv_t - involute(_LEAST_CUTTING_ANGLE * rack.tan_t)) / 2
    return np.maximum(np.floor(-z - rack.tan_sum * shift_sum / spare), _FEWEST_CUTTER_TEETH)


def shaper_cut(rack: Rack, z: Array, module: Array, x: Array, choice: CutterChoice) -> Ring:
    """Return rings (z negative) with unshortened tips. The module is in mm.

    Unless `choice` gives its addendum h_a0*, the cutter is as tall as it must be to reach the rack's root circle:

        r_a0 = m (|z| / (2 cos β) + h_fP* − x) − a₀,  or else  r_a0 = m (z₀ / (2 cos β) + x₀ + h_a0*)

    >>> ring = shaper_cut(Rack(), *np.array([[-24], [3], [-0.5]]), CutterChoice())
    >>> (-2 * ring.r_a).round(3), (-2 * ring.r_f).round(3)  # KHK, where this shift counts as +0.5
    (array([69.]), array([82.5]))
    """
    z0 = default_cutter_teeth(-z) if choice.teeth is None else np.full_like(z, choice.teeth)
    if choice.teeth is None and choice.follows_the_shift:
        z0 = np.fmin(z0, _most_cutter_teeth(rack, z, x + choice.shift))
    setting = _setting(rack, z, module, x, z0, choice.shift)
    if choice.addendum is None:
        r_a0 = module * (rack.dedendum - x - rack.reference_radius(z, 1)) - setting.distance
        if choice.follows_the_shift:  # the root is then shallower than the rack's
            r_a0 = np.minimum(r_a0, module * (rack.reference_radius(z0, 1) + choice.shift + rack.dedendum + _TALLER))
    else:
        r_a0 = module * (rack.reference_radius(z0, 1) + choice.shift + choice.addendum)
    rounding = module * (rack.root_radius if choice.tip_radius is None else choice.tip_radius)
    return _finish(rack, z, module, x, _cutter(rack, z0, module, choice.shift, r_a0, rounding), setting)


def cutter_limit_tangent(rack: Rack, teeth: Array, shift: float) -> Array:
    """Return, per flank, tan α_l where the involute of a hobbed cutter starts.

    tan α_l = tan α − 4 (h_l* − h_a* − x₀) / (z₀ sin 2α): eq. 9 of the asymmetric-profile paper. Here it is taken in the
    transverse section, for a hob whose flank is straight over the rack's whole dedendum, so h_l* − h_a* = h_fP*.

    >>> np.degrees(np.arctan(cutter_limit_tangent(Rack(), 38, 0))).round(2)
    array([[9.05]])
    """
    return rack.tan_t - 4 * (rack.dedendum - shift) * rack.cos_beta / (teeth * 2 * rack.sin_t * rack.cos_t)


def _setting(rack: Rack, z: Array, module: Array, x: Array, z0: Array, x0: float) -> _Setting:
    teeth_sum = np.where(z + z0 < 0, z + z0, np.nan)
    distance = -rack.center_distance(teeth_sum, module, x + x0)
    return _Setting(distance, rack.working_tangent(teeth_sum, module, distance))


def _cutter(rack: Rack, z0: Array, module: Array, x0: float, r_a: Array, rounding: Array) -> Cutter:
    """Return cutters with the tip radius `r_a`, and as much of the `rounding` ρ_a0 as their tips have room for, in mm.

    The tip land is d_a0 (ψ₀ + inv α_t − inv α_a0), as on any wheel. The rounding starts at the roll length
    √((r_a0 − ρ_a0)² − r_b0²) + ρ_a0 (derived: its center lies on the involute's normal).
    """
    r = rack.reference_radius(z0, module)
    r_b = r * rack.cos_t
    roll = leg(r_a, r_b)
    tip_involute = involute(roll / r_b)
    land = (math.pi + 2 * x0 * rack.tan_sum) / z0 + both(rack.inv_t - tip_involute)
    # A rounding uses up (1 − sin α)/r_b of the land's angle per mm; the trapezoid rule errs on the safe side.
    use = both((1 - roll / r_a) / r_b)
    r_corner = r_a - land / use
    fits = 2 * land / (use + both((1 - leg(r_corner, r_b) / r_corner) / r_b))
    rounding = np.maximum(np.minimum(rounding, fits), 0.0)
    return Cutter(
        z=z0,
        x=x0,
        r=r,
        r_b=r_b,
        r_a=r_a,
        tip_involute=tip_involute,
        tip_land=land * r_a,
        tip_radius=rounding,
        tip_roll=leg(r_a - rounding, r_b) + rounding,
        form_roll=r_b * np.maximum(cutter_limit_tangent(rack, z0, x0), 0.0),
    )


def _finish(rack: Rack, z: Array, module: Array, x: Array, cutter: Cutter, setting: _Setting) -> Ring:
    """Return the rings that a cutter leaves: its tip cuts the root, and its involute's end the form circle."""
    r = rack.reference_radius(z, module)
    r_b = r * rack.cos_t
    return Ring(
        rack=rack,
        z=z,
        module=module,
        x=x,
        r=r,
        r_b=r_b,
        r_f=-(setting.distance + cutter.r_a),
        r_a=r + module * (x + rack.addendum),
        form_roll=(r_b + cutter.r_b) * setting.tangent - cutter.tip_roll,
        cutter=cutter,
        cutting_distance=setting.distance,
        cutting_tangent=setting.tangent,
    )
