"""The unbalance that a turning drum may keep, modeled on ISO 21940-11."""

from catalog.gearbox.drag import angular
from catalog.geometry.arrays import Array

BALANCE_GRADE = 6.3  # G in mm/s, as is usual for gears and general machinery


def permitted_unbalance(mass: Array | float, speed: Array | float) -> Array:
    """Return U = e m in g·mm, with e = G/ω, for a mass in kg at a speed in 1/min.

    >>> round(float(permitted_unbalance(1, 3000)))
    20
    """
    return 1000 * BALANCE_GRADE / angular(speed) * mass
