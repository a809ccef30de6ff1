"""The heat that a cylindrical housing sheds. It is an estimate: no published heat balance confirms it.

Lengths are in mm, temperatures in °C, speeds in 1/min and coefficients in W/(m²·K). The surroundings are as warm as
the air.
"""

import math

import numpy as np

from catalog.geometry.arrays import Array
from catalog.rating.oil import ZERO_CELSIUS

STEFAN_BOLTZMANN = 5.670e-8  # W/(m²·K⁴)
EMISSIVITY = 0.9  # painted; bare machined metal has a small part of it
OIL_TO_WALL = 200.0  # a usual figure for a splashed wall, not checked against a source
DIAMETER_RANGE = (80.0, 3000.0)  # where the estimate is the usual 12 to 20 W/(m²·K), at 90 °C in air of 20 °C


def housing_area(diameter: Array | float, length: Array | float) -> Array:
    """Return the area of a closed cylinder in m²."""
    return math.pi * np.asarray(diameter) * (length + diameter / 2) / 1e6


def radiation(wall: Array | float, air: Array | float, emissivity: float = EMISSIVITY) -> Array:
    """Return ε σ (T_wall⁴ − T_air⁴) / (T_wall − T_air), by Stefan and Boltzmann."""
    t_wall, t_air = np.add(wall, ZERO_CELSIUS), np.add(air, ZERO_CELSIUS)
    return emissivity * STEFAN_BOLTZMANN * (t_wall**2 + t_air**2) * (t_wall + t_air)


def free_convection(height: Array | float, wall: Array | float, air: Array | float) -> Array:
    """Return 18 h^−0.1 ((T_wall − T_air) / T_air)^0.3, with h in m; modeled on ISO/TR 14179-2, not checked against it.

    This rule for gearboxes gives about twice what Churchill and Chu give for a smooth cylinder in air at perfect rest.
    """
    return 18 * (np.asarray(height) / 1000) ** -0.1 * (np.abs(wall - air) / (air + ZERO_CELSIUS)) ** 0.3


def rotating_convection(diameter: Array | float, speed: Array | float) -> Array:
    """Return 3.75 ω^0.7 r^0.4, with r in m, for a cylinder that turns in air.

    Jungnickel, Simulation des thermischen Verhaltens von Werkzeugmaschinen (2010), as Thermca has it
    (github.com/steffenschroe/Thermca, thermca/lib/forced_conv.py). It is Nu = 0.077 Re^0.7, with Re = ω d² / 2ν, for
    air at room temperature.
    """
    return 3.75 * (np.abs(speed) * (math.pi / 30)) ** 0.7 * (diameter / 2000) ** 0.4


@np.errstate(invalid="ignore", divide="ignore")
def heat_transfer(
    diameter: Array | float,
    oil_temperature: Array | float,
    air_temperature: Array | float,
    speed: Array | float = 0.0,
    emissivity: float = EMISSIVITY,
) -> Array:
    """Return the overall coefficient k from the oil to the air, of a housing that stands or turns at `speed`.

    The housing sheds k A (θ_oil − θ_air). Free and forced convection add as cubes, and the ends count as the mantle.
    """
    forced, wall = rotating_convection(diameter, speed), oil_temperature
    for _ in range(3):  # the wall is nearly as warm as the oil, so each round gains more than a digit
        convection = np.cbrt(free_convection(diameter, wall, air_temperature) ** 3 + forced**3)
        overall = 1 / (1 / OIL_TO_WALL + 1 / (convection + radiation(wall, air_temperature, emissivity)))
        wall = oil_temperature - (oil_temperature - air_temperature) * overall / OIL_TO_WALL
    return overall
