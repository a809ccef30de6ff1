"""Preferred numbers (ISO 3) and standard modules (ISO 54, and DIN 780 below 1 mm and above 50 mm)."""

import math

import renard

RATIO_SERIES = ("R5", "R10", "R20", "R40")

_FIRST = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
# ISO 54 lists 6.5 as well, but says to avoid it; so it counts as standard, and is searched only if named.
_SECOND = (1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45)
_FIRST_OF_DIN_780 = (0.1, 0.12, 0.16, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 60)
_SECOND_OF_DIN_780 = (0.11, 0.14, 0.18, 0.22, 0.28, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95, 55, 70)
ALL_MODULES = "DIN 780"
MODULE_SETS = {
    "ISO 54": tuple(sorted(map(float, _FIRST + _SECOND))),
    "ISO 54-I": tuple(map(float, _FIRST)),
    "ISO 54-II": tuple(map(float, _SECOND)),
    ALL_MODULES: tuple(sorted(map(float, _FIRST + _SECOND + _FIRST_OF_DIN_780 + _SECOND_OF_DIN_780))),
    "DIN 780-I": tuple(sorted(map(float, _FIRST + _FIRST_OF_DIN_780))),
}
_STANDARD = (*_FIRST, *_SECOND, 6.5, *_FIRST_OF_DIN_780, *_SECOND_OF_DIN_780)


def preferred_ratios(series: str, start: float, end: float) -> tuple[float, ...]:
    """Return a Renard series between two ratios of one sign, the smallest in size first.

    >>> preferred_ratios("R10", -20, -40)
    (-20.0, -25.0, -31.5, -40.0)
    """
    low, high = sorted((abs(start), abs(end)))
    return tuple(math.copysign(step, start) for step in renard.rrange(renard.RenardSeriesKey[series], low, high))


def nearest_standard_module(module: float) -> float:
    return min(_STANDARD, key=lambda standard: abs(standard - module))
