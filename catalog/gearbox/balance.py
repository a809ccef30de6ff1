"""The balance of a satellite that its meshes tilt, between its bearings and the slices of its teeth.

The tilt opens a gap across each face, so each mesh's load moves by e b toward the satellite's middle, and rights it.
Of the moment M_0 that even loads would have, the bearings are left with the share

    λ = 1 − Σ F_k b e_k / M_0,

and they yield to that by the tilt. Crowning keeps the load near the middle of the face. That spares the teeth's ends,
and leaves more of the moment to the bearings.

The errors of manufacture count with the worse sign. For the teeth they add to the gap, and right nothing. For the
bearings they take from the gap, and so from the teeth's help.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from catalog.gearbox.edges import Needles
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array
from catalog.rating.face import LoadCurve, spread
from catalog.rating.stiffness import softening

# The balance is solved at these line loads, in N/mm of the most loaded mesh for each mm of the module.
# More would only take time.
_FIRST_LOAD, _STEP, _LOADS = 8.0, 5.0, 3
_NEWTON_STEPS = 3
_LEAST_SHARE = 0.01  # keeps the logarithms finite


@dataclass(frozen=True)
class Balance:
    left: LoadCurve  # λ for the bearings, over the first mesh's force
    gaps: tuple[LoadCurve, ...]  # that the tilt opens across each face in µm, over that mesh's line load


class _Mesh(NamedTuple):
    """One mesh at each of the loads. Its gap and its error are in µm."""

    per_gap: Array  # 1/δ
    crowning: Array | float  # C/δ
    error: Array
    full_gap: Array  # with all of the moment on the bearings
    bend: Array
    lever: Array  # F_k b / M_0

    def gap(self, left: Array) -> tuple[Array, Array]:
        """Return the gap and its slope against λ. The bearings' play gives way first, so it is a hyperbola."""
        spare = 1 / (left + self.bend * (1 - left))
        return self.full_gap * left * spare, self.full_gap * self.bend * spare**2


def balance(satellite: Satellite, needles: Needles) -> Balance | None:
    """Return None if no satellite of the batch is tilted."""
    if not np.nan_to_num(satellite.forces.moment).any():
        return None
    first_force = _FIRST_LOAD * satellite.module / np.max(satellite.line_loads, axis=0)
    meshes = _meshes(satellite, needles, first_force * _STEP ** np.arange(_LOADS)[:, None])
    for_the_teeth, for_the_bearings = _left(meshes, with_errors=False), _left(meshes, with_errors=True)
    gaps = (np.log(np.fmax(mesh.gap(for_the_teeth)[0], 1e-9)) for mesh in meshes)
    return Balance(
        left=LoadCurve(first_force, _STEP, np.log(for_the_bearings)),
        gaps=tuple(
            LoadCurve(first_force * load, _STEP, gap) for load, gap in zip(satellite.line_loads, gaps, strict=True)
        ),
    )


def _meshes(satellite: Satellite, needles: Needles, force: Array) -> list[_Mesh]:
    moment, meshes = satellite.forces.moment, []
    tilts = needles.tilt(force, 1.0), needles.tilt(force, 0.5)
    each = zip(satellite.faces, satellite.face_widths, satellite.line_loads, satellite.forces.meshes, strict=True)
    for face, width, per_force, push in each:
        # Only the tilt along a mesh's line of action opens a gap across its face.
        full, half = ((tilt * (1000 * width * push.conj() / np.abs(push))).real for tilt in tilts)
        load = force * per_force
        per_gap = face.c_gamma_beta * softening(load) / load
        lever = width * (push * moment.conj()).real / np.maximum(np.abs(moment) ** 2, 1e-12)
        meshes.append(
            _Mesh(
                per_gap=per_gap,
                crowning=per_gap * face.crowning_at(load) if np.any(face.crowning) else 0.0,
                error=face.gap(load),
                full_gap=np.abs(full),
                bend=np.clip(np.abs(full) / np.maximum(np.abs(half), 1e-12) - 1, 0.05, 20),
                lever=np.maximum(np.sign(full) * lever, 0),
            )
        )
    return meshes


def _left(meshes: list[_Mesh], with_errors: bool) -> Array:
    """Return λ by Newton's method."""
    left = np.ones_like(meshes[0].full_gap)
    for _ in range(_NEWTON_STEPS):
        miss, slope = left - 1, np.ones_like(left)
        for mesh in meshes:
            gap, growth = mesh.gap(left)
            gap = np.maximum(gap - mesh.error, 0) if with_errors else gap
            load = spread(mesh.per_gap * gap, mesh.crowning)
            miss = miss + mesh.lever * load.offset
            slope = slope + mesh.lever * mesh.per_gap * load.inertia * growth * (gap > 0)
        left = np.clip(left - miss / slope, np.maximum(left / 3, _LEAST_SHARE), 1)
    return left
