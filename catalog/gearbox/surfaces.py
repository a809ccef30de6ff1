"""Fits, finish and hardened depth of the surfaces that roll. Lengths are in mm; docs/carrier.md has the sources."""

import math
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array

PIN_SEAT_FIT, HUB_FIT, SHAFT_FIT = "P6", "H7", "k6"
RACEWAY_HARDNESS = (58, 64)  # HRC


class Raceway(NamedTuple):
    pin_fit: str
    roughness: float  # Ra in µm
    depth: float  # the least that is hardened


def raceway(pin: float, outside: float) -> Raceway:
    """Return what a needle cage asks of its pin and bore: INA's table for normal clearance, and SKF's 0.1 D_w.

    >>> raceway(45, 55), raceway(130, 146)
    (Raceway(pin_fit='h5', roughness=0.2, depth=0.5), Raceway(pin_fit='g5', roughness=0.4, depth=0.8))
    """
    roughness = 0.2 if pin <= 80 else 0.3 if pin <= 120 else 0.4
    return Raceway("h5" if pin <= 80 else "g5", roughness, math.ceil((outside - pin) / 2 - 1e-9) / 10)


def case_depth(treatment: str, module: Array) -> Array:
    """Return a guide to the least hardened depth of finished flanks; NaN for a wheel without a case.

    Case-hardened: 0.15 m up to module 10, modeled on ISO 6336-5. Its flatter line above that, and the nitrided
    depth, are estimates that are not checked against a source.

    >>> case_depth("case-hardened", np.array([2, 4, 10])).tolist()
    [0.3, 0.6, 1.5]
    """
    depths = {
        "case-hardened": np.where(module <= 10, 0.15 * module, 0.083 * module + 0.67),
        "nitrided": np.minimum(0.17 * np.sqrt(module), np.minimum(0.15 * module, 0.6)),
    }
    return np.ceil(100 * depths.get(treatment, module * np.nan) - 1e-9) / 100
