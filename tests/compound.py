"""Compound trains for the tests: as topologies with their drives, and as series of one typed variant."""

import numpy as np

from catalog.geometry.arrays import column
from catalog.settings import Setup
from catalog.trains.families import family_of
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running
from catalog.trains.train import build_train


def _kind(name, stepped):
    family = family_of(name, stepped)
    return family.topology, family.drives[0]


# Teeth are listed by gears: the first central wheel, step 1, the other central wheels, and then step 2.
SIMPLE, STEPPED, WOLFROM = _kind("ring", False), _kind("ring", True), _kind("wolfrom", True)


def two_rings(step):
    return _kind("twin-ring", bool(step))


def _typed(family, **variant):
    return {"name": "S", "family": family, "satellites": 3, "duty": {"input_speed": 500}, "variants": [variant]}


TYPED = {
    "twin-ring": _typed("twin-ring", module=3, z1=93, z2=34, z4=96, center_distance=90),
    "wolfrom": _typed("wolfrom", module=3, z1=15, z2=28, z3=69, z5=72, x2=0.25, center_distance=66),
    "stepped ring": _typed("ring", module=2, module2=3, z1=21, z2=69, z3=21, z4=81, face_width2=36, center_distance=90),
    "stepped twin-sun": _typed("twin-sun", module=4, module2=3, z1=33, z2=21, z3=30, z4=42, center_distance=108),
    "stepped twin-ring": _typed("twin-ring", module=3, z1=75, z2=27, z3=24, z4=72),
    "stepped wolfrom": _typed("wolfrom", module=3, z1=21, z2=27, z3=75, z4=24, z5=72),
    # Identical satellites do not fit these teeth.
    "clocked": _typed("ring", module=2, z1=21, z2=40, z3=24, z4=85),
}


def running(kind, teeth, modules, distance, shifts=(0, 0), **keys):
    """Return trains of a kind, with their wheels as the search would build them."""
    distance, *values = np.broadcast_arrays(*map(column, (distance, *teeth, *modules, *shifts[: len(modules)])))
    steps = len(teeth) + len(modules)
    gearing = Gearing(tuple(values[: len(teeth)]), tuple(values[len(teeth) : steps]), tuple(values[steps:]), distance)
    return Running(build_train(*kind, Setup.model_validate({"satellites": 3} | keys), gearing))
