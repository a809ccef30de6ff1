"""How unevenly the satellites share the load, and how far a central wheel must float to even it out.

The model is our own, and no measurement confirms it. Each satellite is a spring between the central wheels, and its
errors shorten or lengthen that spring. Errors and stiffnesses count along the tangent of a mesh's reference circle.
"""

import math

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.tolerances import flank_deviations
from catalog.trains.assembly import center_tolerance
from catalog.trains.timing import timing_tolerance
from catalog.trains.train import Train

# By the number of satellites: in 95 % of gearboxes, the worst one's error lies within q σ of their mean.
WORST_SATELLITE = {2: 1.39, 3: 1.73, 4: 1.94, 5: 2.08, 6: 2.18, 7: 2.27, 8: 2.33}
# Of needles and pin in series, in N/µm for each mm of the satellite's length. It is that of the stiffest bundled
# satellites, as a stiffer support shares the load worse.
SUPPORT_STIFFNESS = 85.0
_BEYOND_THE_TABLE = 0.105 / 3150  # js7 over the size where ISO 286 ends; a larger carrier keeps that share


def _pin_error(train: Train, pin_force: Array) -> Array:
    """Return the ± gap in mm that the position tolerance of a pin makes in its satellite's meshes.

    `pin_force` is the force on the pin for each N in a mesh. By virtual work, it also turns an offset into that gap.
    """
    tolerance = center_tolerance(train)
    return pin_force * np.where(np.isnan(tolerance), _BEYOND_THE_TABLE * train.gearing.distance, tolerance)


def _timing_error(train: Train) -> Array | float:
    """Return the ± gap in mm that the timing tolerance of a stepped satellite makes in its meshes."""
    return np.abs(train.kinematics.mesh_forces[-1]) * timing_tolerance(train) / 1000 if train.topology.stepped else 0.0


def excess_force(train: Train, pin_force: Array, moment: Array, mesh_compliance: Array) -> Array:
    """Return the force q k σ in N that the worst satellite carries above the mean, if no wheel floats.

    K_γ = 1 + q k σ / F,    1/k = Σ 1/(c_γα b cos² α_t) + (F_pin² + (2 M/l)²) / k_support

    σ is a third of the tolerances of pins and timing. `pin_force` and the tilting `moment` are those of each N in the
    first mesh, and `mesh_compliance` is the sum above in mm/N.
    """
    length = train.satellite_length
    compliance = mesh_compliance + (pin_force**2 + (2 * moment / length) ** 2) / (1000 * SUPPORT_STIFFNESS * length)
    error = np.hypot(_pin_error(train, pin_force), _timing_error(train))
    return WORST_SATELLITE[train.setup.satellites] * error / 3 / compliance


def needed_float(train: Train, pin_force: Array) -> Array:
    """Return how far the member that floats must be free to move off the axis in mm, with every error at its tolerance.

    The satellites differ by their pins, their timing, their runout and their teeth's thickness. Gaps of ± e at N
    satellites move a wheel by (2/N) e Σ |cos φ|, which is at most √2 e. It also takes up the runout of all central
    wheels. Between two rings it is the carrier that floats, whose way counts `pin_force` times.
    """
    topology, quality = train.topology, train.setup.manufacturing.quality

    def runout(number: int) -> Array:
        wheel, width = train.wheels[number], train.plane_widths[topology.plane_of[number]]
        return flank_deviations(quality, 2 * np.abs(wheel.r), wheel.module, width)["runout"] / 2000

    upper, lower = train.allowances[topology.steps[-1]]
    thickness = np.abs(train.kinematics.mesh_forces[-1]) * (upper - lower) / 2 / train.rack.cos_beta
    gap = _pin_error(train, pin_force) + pin_force * runout(topology.steps[0]) + thickness + _timing_error(train)
    way = gap / pin_force if topology.carrier_floats else gap
    needed = sum((runout(central.number) for central in topology.centrals), math.sqrt(2) * way)
    return np.ceil(100 * needed) / 100
