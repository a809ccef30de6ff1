"""The standard sizes from which a frame is made, in mm. docs/frame.md says which of them are unconfirmed."""

import math
from collections.abc import Iterator

# Cylindrical shaft ends as length: diameters. From Ø16 on, they are the short ones.
_ENDS = {
    10: (3, 4), 12: (5,), 16: (6, 7), 20: (8, 9), 23: (10, 11), 30: (12, 14), 28: (16, 19), 36: (20, 22, 24),
    42: (25, 28), 58: (30, 32, 35, 38), 82: (40, 42, 45, 48, 50, 55), 105: (60, 65, 70, 75), 130: (80, 85, 90, 95),
    165: (100, 110, 120), 200: (130, 140, 150), 240: (160, 170, 180), 280: (190, 200, 220), 330: (240, 250, 260),
    380: (280, 300, 320), 450: (340, 360, 380), 540: (400, 420, 440, 460, 480, 500),
}  # fmt: skip
_END_LENGTHS = {diameter: length for length, diameters in _ENDS.items() for diameter in diameters}
# Parallel keys by the thickest shaft: width, height, and depth in the shaft
_KEYS = {
    5: (1, 1, 0.6), 8: (2, 2, 1.2), 10: (3, 3, 1.8), 12: (4, 4, 2.5), 17: (5, 5, 3), 22: (6, 6, 3.5), 30: (8, 7, 4),
    38: (10, 8, 5), 44: (12, 8, 5), 50: (14, 9, 5.5), 58: (16, 10, 6), 65: (18, 11, 7), 75: (20, 12, 7.5),
    85: (22, 14, 9), 95: (25, 14, 9), 110: (28, 16, 10), 130: (32, 18, 11), 150: (36, 20, 12), 170: (40, 22, 13),
    200: (45, 25, 15), 230: (50, 28, 17), 260: (56, 32, 20), 290: (63, 32, 20), 330: (70, 36, 22), 380: (80, 40, 25),
    440: (90, 45, 28), 500: (100, 50, 31),
}  # fmt: skip
_KEY_LENGTHS = (
    6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160, 180, 200,
    220, 250, 280, 320, 360, 400, 450, 500,
)  # fmt: skip
# By the bore: the outside diameter, the width of a ball bearing of series 60, and that of a tapered one of series 320
_BEARINGS = {
    4: (12, 4, 0), 5: (14, 5, 0), 6: (17, 6, 0), 7: (19, 6, 0), 8: (22, 7, 0), 9: (24, 7, 0), 10: (26, 8, 0),
    12: (28, 8, 0), 15: (32, 9, 0), 17: (35, 10, 0), 20: (42, 12, 15), 25: (47, 12, 15), 30: (55, 13, 17),
    35: (62, 14, 18), 40: (68, 15, 19), 45: (75, 16, 20), 50: (80, 16, 20), 55: (90, 18, 23), 60: (95, 18, 23),
    65: (100, 18, 23), 70: (110, 20, 25), 75: (115, 20, 25), 80: (125, 22, 29), 85: (130, 22, 29), 90: (140, 24, 32),
    95: (145, 24, 32), 100: (150, 24, 32), 110: (170, 28, 38), 120: (180, 28, 38), 130: (200, 33, 45),
    140: (210, 33, 45), 150: (225, 35, 48), 160: (240, 38, 51), 170: (260, 42, 57), 180: (280, 46, 64),
    190: (290, 46, 64), 200: (310, 51, 70), 220: (340, 56, 76), 240: (360, 56, 76), 260: (400, 65, 87),
    280: (420, 65, 87), 300: (460, 74, 100), 320: (480, 74, 100),
}  # fmt: skip
_SEAL_WIDTHS = {9: 4, 35: 7, 65: 8, 85: 10, 130: 12, 240: 15, 500: 20, math.inf: 25}  # by the thickest shaft
SPLINE_MODULES = (0.05, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
STRESS_AREAS = {
    1.6: 1.27, 2: 2.07, 2.5: 3.39, 3: 5.03, 4: 8.78, 5: 14.2, 6: 20.1, 8: 36.6, 10: 58, 12: 84.3, 16: 157, 20: 245,
    24: 353, 30: 561, 36: 817, 42: 1121, 48: 1473, 56: 2030, 64: 2676,
}  # fmt: skip


def rounded(size: float) -> float:
    """Round a frame's size up: to 0.5 mm, from 20 mm on to 1 mm, and from 200 mm on to 5 mm.

    >>> [rounded(size) for size in (3.2, 60, 114.6, 357)]
    [3.5, 60, 115, 360]
    """
    step = 0.5 if size < 20 else 1 if size < 200 else 5
    return math.ceil(size / step - 1e-9) * step


def _beyond(size: float) -> Iterator[float]:
    """Yield sizes past the end of a table, about 6 % apart."""
    while True:
        size = 20 * math.ceil(1.05 * size / 20)
        yield size


def end_diameters() -> Iterator[float]:
    """Yield the diameters of shaft ends, without end."""
    yield from _END_LENGTHS
    yield from _beyond(max(_END_LENGTHS))


def end_length(diameter: float) -> float:
    return next((length for size, length in _END_LENGTHS.items() if size >= diameter), rounded(1.2 * diameter))


def key_section(diameter: float) -> tuple[float, ...]:
    """Return the width, the height and the depth in the shaft. Past the table, the last key grows with the shaft."""
    size = next((size for size in _KEYS if size >= diameter), None)
    return _KEYS[size] if size else tuple(round(own * diameter / 500) for own in _KEYS[500])


def key_length(room: float) -> float:
    """Return the longest key that leaves a little of a shaft end free."""
    most = 0.93 * room
    return max((own for own in _KEY_LENGTHS if own <= most), default=most) if most < 560 else 50 * (most // 50)


def bearing_sizes(least_bore: float, tapered: bool) -> Iterator[tuple[float, float, float]]:
    """Yield bore, outside diameter and width, without end. Past the table they keep its proportions."""
    for bore, (outside, *widths) in _BEARINGS.items():
        if bore >= least_bore and widths[tapered]:
            yield bore, outside, widths[tapered]
    for large in (size for size in _beyond(max(_BEARINGS)) if size >= least_bore):
        yield large, rounded(1.45 * large), rounded((0.3 if tapered else 0.21) * large)


def seal_width(shaft: float) -> float:
    return next(width for size, width in _SEAL_WIDTHS.items() if size >= shaft)
