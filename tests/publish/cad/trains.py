"""Whole trains on their carriers."""

import math

from catalog.publish.cad.solids import Assembly
from catalog.publish.cad.stage import stage_solids
from catalog.publish.drawings.gears import Shapes
from catalog.publish.language import Language
from tests.compound import TYPED
from tests.support import pinned, solved

_MATSUKI = {"z1": 12, "z2": 39, "z3": 90, "z4": 32, "z5": 81, "x1": 0.476, "x2": 0.762, "x4": 0.536}
COMPOUND = TYPED | {"matsuki": TYPED["wolfrom"] | {"variants": [_MATSUKI | {"module": 0.8, "module2": 0.8467}]}}
RACKS = {
    "spur": {},
    "helical": {"helix_angle": 20},
    "asymmetric left-hand": {"pressure_angle": [25, 20], "helix_angle": -12, "root_radius": 0.25},
}


def assembled(variant, **place):
    return Assembly("train", tuple(stage_solids(Shapes(variant), Language(), "#1f5fa0", **place).placed))


def small_train(family, **rack):
    """Return a sound variant with few teeth, which is quick to read back."""
    teeth = {"z1": 18, "z2": 15, "z3": 48} if family == "ring" else {"z1": 24, "z2": 16, "z4": 26}
    distance = (33.5 if family == "ring" else 41.5) / math.cos(math.radians(rack.get("helix_angle", 0)))
    variant = pinned(teeth | {"module": 2, "center_distance": round(distance, 1)}, rack=rack)
    assert not [finding for finding in variant.findings if finding.level == "error"]
    assert variant.carrier.complete
    return variant


def compound(kind, teeth="spur", scale=1, variant=None, **keys):
    """Return the result of a typed compound train, whose center distance follows the helix angle."""
    own, rack = COMPOUND[kind]["variants"][0] | (variant or {}), RACKS[teeth]
    stretch = scale / math.cos(math.radians(rack.get("helix_angle", 0)))
    factors = {"module": scale, "module2": scale, "face_width2": scale, "center_distance": stretch}
    own |= {key: round(own[key] * factor, 4) for key, factor in factors.items() if key in own}
    return solved(COMPOUND[kind], variants=[own], rack=rack, **keys)
