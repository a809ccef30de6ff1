"""A train in motion, as the plain data that templates/web/train.html draws."""

import math
from typing import Any

import numpy as np

from catalog.publish.drawings.gears import Shapes, fill_of, wheel_rings
from catalog.publish.edition import Edition
from catalog.publish.web.svg import path_data
from catalog.trains.topology import CARRIER

_FASTEST = 5.0  # seconds for a turn of the fastest member on the screen


def turning(edition: Edition, shapes: Shapes) -> dict[str, Any]:
    """Return the train for the page to turn. Each wheel rides on the carrier, and turns on it at its relative speed."""
    say, topology, forward = edition.say, shapes.topology, shapes.forward
    turns = [forward * float(speed[0]) for speed in shapes.train.speeds]
    rate = 1 / (_FASTEST * max(abs(turn - turns[CARRIER]) for turn in (*turns, 0)))
    unit = 500 / shapes.geometry.size

    def motion(turn: float) -> dict[str, Any] | None:
        # The screen's y axis points down, so counterclockwise is negative.
        return (
            {"seconds": round(1 / abs(turn * rate), 9), "degrees": -360 if turn > 0 else 360}
            if abs(turn) > 1e-12
            else None
        )

    wheels = [
        {
            "number": place.number,
            "at": f"{place.center.real * unit:.3f} {-place.center.imag * unit:.3f}",
            "angle": round(-math.degrees(place.angle), 4),
            "fill": fill_of(shapes, place.number, edition.color),
            "mark": round(
                shapes.geometry.wheels[place.number].d_f * unit / 2 + (5 if shapes.rim(place.number) else -9), 1
            ),
            "motion": motion(turns[topology.member_of[place.number]] - turns[CARRIER]),
        }
        for place in shapes.back_to_front
    ]
    outlines = {
        n: "".join(path_data(np.conj(ring) * unit, True) for ring in wheel_rings(shapes, n)) for n in shapes.coarse
    }
    pins = [place.center.conjugate() * unit for place in shapes.satellites]
    speed = shapes.figures.input_speed
    return {
        "outlines": outlines,
        "wheels": wheels,
        "see_through": shapes.planes_apart,
        "carrier": motion(turns[CARRIER]),
        "arms": "".join(path_data(np.array([0, pin]), False) for pin in pins),
        "speeds": [
            (say(topology.member_name(member)), say.fixed(forward * turn * speed, 1))
            for member, turn in zip(topology.members, turns, strict=True)
        ],
    }
