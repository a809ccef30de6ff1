"""The model of an assembly, and what a STEP file's text shows without a CAD system."""

import math
import re
from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from catalog.geometry.arc import Arc
from catalog.geometry.outline import outline, tooth
from catalog.publish.cad.contours import start_of, teeth
from catalog.publish.cad.exchange import string
from catalog.publish.cad.solids import Assembly, Carrier, Cheek, Drum, Part, Placed, Posts, Stepped, Toothed, cylinder
from catalog.publish.cad.step import step_file
from tests.publish.cad.topology import STRING, faults
from tests.publish.cad.trains import assembled, small_train
from tests.support import bundled_variant, rack, wheel

MOMENT = datetime(2026, 3, 4, 5, 6, 7, tzinfo=UTC)
PIN = Assembly("assembly", (Placed(Part("pin", cylinder(10, 20, 4))),))
PINION, RING = wheel(rack(), 20, 2, 0), wheel(rack(), -50, 2, 0)
STEP = Toothed(wheel=PINION, width=9, bore=20)
STEPPED = Stepped(front=STEP, groove_diameter=30, groove_width=2, rear=STEP)
CARRIER = Carrier(
    diameter=200, front=Cheek(10, 30), room=50, rear=Cheek(10), pin_centers=(60, -60), pin_bore=16, joint=Drum(180)
)


@pytest.mark.usefixtures("quiet")
@given(
    z=st.integers(6, 60) | st.integers(-90, -24),
    x=st.floats(-0.6, 1.0),
    alpha=st.sampled_from([14.5, 20, 25, (20, 30), (28, 17)]),
    beta=st.sampled_from([0, 15, 40]),
    radius=st.sampled_from([0, 0.1, 0.3]),
    module=st.sampled_from([0.1, 3, 50]),
)
def test_splines_follow_any_wheel_that_can_be_cut(z, x, alpha, beta, radius, module):
    gear = wheel(rack(alpha, beta, radius=radius), z, module, x)
    assume(tooth(gear) is not None)
    contour, true = teeth(gear), outline(gear, 2e-5)
    edge, t = shapely.LinearRing(np.column_stack([true.real, true.imag])), np.linspace(0, 1, 25)
    for piece, following in pairwise(contour[: len(contour) // abs(z) + 1]):
        if isinstance(piece, Arc):
            points = piece.start * np.exp(1j * piece.sweep * t)
        else:
            points = BSpline(np.repeat(piece.breaks, piece.multiplicities), piece.points, piece.degree)(t)
        assert shapely.distance(edge, shapely.points(points.real, points.imag)).max() < 0.002 * module
        assert abs(points[-1] - start_of(following)) < 1e-9


@pytest.mark.parametrize("family", ["ring", "twin-sun"])
def test_every_face_of_a_train_points_outward(family):
    assembly = assembled(small_train(family, helix_angle=20, pressure_angle=[28, 20]))
    assert not faults(step_file(assembly, [], MOMENT))


def flipped(text, kind, count=0):
    return re.sub(rf"({kind}\([^;]*\.)([TF])", lambda found: found[1] + "TF"[found[2] == "T"], text, count=count)


def test_the_text_check_finds_what_is_flipped():
    text = step_file(PIN, [], MOMENT).decode()
    assert not faults(text.encode())
    assert faults(flipped(text, "ADVANCED_FACE", 1).encode()) == {"a face's normal is against its loops"}
    assert "an edge is not used once in each direction" in faults(flipped(text, "ORIENTED_EDGE", 1).encode())
    backward = re.sub(r"(?<=EDGE_LOOP\('',\()[^)]*", lambda found: ",".join(found[0].split(",")[::-1]), text)
    assert faults(flipped(flipped(backward, "ORIENTED_EDGE"), "ADVANCED_FACE").encode()) == {"the shell is inside out"}


def test_a_large_variant_gives_the_same_small_file_each_time():
    first, second = (step_file(assembled(bundled_variant("P3-50")), ["P3-50"], MOMENT) for _ in range(2))
    assert first == second
    assert len(first) < 4e6


def test_the_header_holds_the_description_and_the_moment():
    header = step_file(PIN, ["Mid-tolerance", "x" * 300], MOMENT).decode().partition("DATA;")[0]
    assert f"FILE_DESCRIPTION(('Mid-tolerance',\n'{'x' * 256}',\n'{'x' * 44}'),'2;1');" in header
    assert "FILE_NAME('assembly','2026-03-04T05:06:07+00:00'," in header
    assert "AUTOMOTIVE_DESIGN" in header


@given(st.text(st.characters(exclude_categories=())))
def test_any_text_is_one_string_of_printable_ascii(text):
    assert re.fullmatch(STRING, string(text))
    assert re.fullmatch("[ -~]*", string(text))


@pytest.mark.parametrize(
    ("make", "problem"),
    [
        (lambda: Toothed(wheel=PINION, width=0), "needs a width"),
        (lambda: Toothed(wheel=PINION, width=9, twist=math.nan), "finite twist"),
        (lambda: Toothed(wheel=PINION, width=9, bore=35), "bore must lie inside a diameter of 35 mm"),
        (lambda: Toothed(wheel=PINION, width=9, bore=-1), "cannot have a diameter of -1 mm"),
        (lambda: Toothed(wheel=PINION, width=9, outside=90), "only a ring"),
        (lambda: Toothed(wheel=wheel(rack(), 8, 2, 1), width=9), "no such wheel can be cut"),
        (lambda: Toothed(wheel=RING, width=9, outside=104), "root circle must lie inside"),
        (lambda: Toothed(wheel=RING, width=9, outside=120, bore=5), "no bore"),
        (lambda: replace(STEPPED, groove_width=0), "needs a groove"),
        (lambda: replace(STEPPED, groove_diameter=20), "bore must lie inside a diameter of 20 mm"),
        (lambda: replace(STEPPED, groove_diameter=36), "groove must lie inside a diameter of 35 mm"),
        (lambda: replace(STEPPED, rear=replace(STEP, bore=10)), "one bore"),
        (lambda: cylinder(10, math.nan), "a diameter and a length"),
        (lambda: cylinder(10, 5, 10), "bore must lie inside"),
        (lambda: replace(CARRIER, room=0), "room between them"),
        (lambda: replace(CARRIER, pin_centers=()), "needs pin bores"),
        (lambda: replace(CARRIER, joint=Drum(200)), "cavity must lie inside"),
        (lambda: replace(CARRIER, joint=Drum(130)), "must lie inside a diameter of 130 mm"),
        (lambda: replace(CARRIER, rear=Cheek(10, 110)), "run into each other"),
        (lambda: replace(CARRIER, joint=Posts((), 20)), "needs posts"),
        (lambda: replace(CARRIER, joint=Posts((75,), 20)), "run into each other"),
        (lambda: replace(CARRIER, joint=Posts((90j,), 20)), "must lie inside a diameter of 200 mm"),
        (lambda: Assembly("empty", ()), "needs parts"),
        (lambda: Assembly("twins", (*PIN.placed, Placed(Part("pin", cylinder(1, 1))))), "names of their own"),
    ],
)
def test_what_would_be_no_valid_solid_is_refused(make, problem):
    with pytest.raises(ValueError, match=problem):
        make()
