"""The flanges of usual motors, in mm. docs/frame.md gives their sources."""

from typing import NamedTuple


class Motor(NamedTuple):
    """`flange` is the side of a servo motor's square, or the outside diameter of a round flange."""

    flange: float
    pilot: float
    bolt_circle: float
    screw: float
    shaft: float
    shaft_length: float


MOTORS: dict[float, Motor] = {
    own[0]: Motor(*own)
    for own in (
        (40, 30, 46, 4, 8, 25), (58, 40, 63, 5, 9, 20), (60, 50, 70, 5, 14, 30), (72, 60, 75, 5, 14, 30),
        (80, 70, 90, 6, 19, 40), (87, 80, 100, 6, 19, 40), (104, 95, 115, 8, 24, 50), (130, 110, 145, 8, 22, 50),
        (142, 130, 165, 10, 32, 58), (160, 110, 130, 8, 14, 30), (194, 180, 215, 12, 38, 80),
        (200, 130, 165, 10, 24, 50), (250, 180, 215, 12, 28, 60), (300, 230, 265, 12, 38, 80),
        (350, 250, 300, 16, 48, 110),
    )
}  # fmt: skip
