import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.geometry.turned import Holes, Turned, envelope

steps = st.lists(st.tuples(st.integers(1, 40), st.integers(20, 60)), min_size=1, max_size=6).map(sorted)
bores = st.lists(st.tuples(st.integers(1, 50), st.integers(0, 19)), max_size=4).map(sorted)


def diameter_at(own, place):
    return next((diameter for end, diameter in own if place < end), 0)


@given(steps, bores)
def test_the_volume_is_that_of_its_slices_either_way_round(outside, inside):
    body, places = Turned.of(0, outside, inside), [place + 0.5 for place in range(outside[-1][0])]
    slices = sum(diameter_at(outside, place) ** 2 - diameter_at(inside, place) ** 2 for place in places)
    assert body.volume == pytest.approx(math.pi / 4 * slices) == body.mirrored().volume
    assert body.mirrored().mirrored() == body


def test_holes_that_would_cut_a_neighboring_step_are_left_out():
    clear, cutting = Holes(at=12, circle=40, number=4, diameter=5), Holes(at=12, circle=33, number=4, diameter=5)
    flanged = [(10, 30), (15, 50), (20, 20)]
    assert [Turned.of(0, flanged, holes=[own]).holes for own in (clear, cutting)] == [(clear,), ()]
    assert Turned.of(0, flanged).volume - Turned.of(0, flanged, holes=[clear]).volume == pytest.approx(125 * math.pi)


def test_an_envelope_has_the_largest_diameter_at_each_place():
    start, outline = envelope([(-5, Turned.tube(10, 20)), (0, Turned.tube(30, 5, bore=10))])
    body = Turned.of(start, outline)
    assert (start, body.outside) == (-5, ((5, 10), (10, 30), (20, 10)))
    assert body.surface == pytest.approx(math.pi * (10 * 15 + 30 * 5 + 2 * 15**2))
