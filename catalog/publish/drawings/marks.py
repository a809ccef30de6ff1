"""What a shop drawing says beside its outlines: datums, leaders, position tolerances and fits."""

import cmath

from catalog.product.carriers import Fit
from catalog.publish.drawings.drawing import INK, TONES, WHITE, Drawing, Pen
from catalog.publish.drawings.fonts import text_width
from catalog.publish.language import Language

_BOX = 10.0


def diameter_words(say: Language, size: float, fit: str = "") -> str:
    return f"Ø{say(round(size, 3))} {fit}".rstrip()


def fit_limits(say: Language, fit: Fit) -> str:
    """Return the least and the largest size; nothing where the table of fits ends."""
    if fit.upper is None or fit.lower is None:
        return ""
    return " … ".join(say.fixed(fit.size + deviation, 3) for deviation in (fit.lower, fit.upper))


def datum(drawing: Drawing, foot: complex, direction: complex, letter: str, stem: float = 7.0) -> None:
    """Draw a filled triangle on a line, and its framed letter in a direction of length 1."""
    drawing.shape((foot + 2.4j * direction, foot - 2.4j * direction, foot + 4 * direction), pen=Pen(None, fill=INK))
    center = foot + (stem + _BOX / 2) * direction
    drawing.line(foot, center)
    drawing.box(center - _BOX / 2 * (1 + 1j), _BOX * (1 + 1j), Pen(INK, 0.4, WHITE))
    drawing.text(center + 2.5j, letter, 7, bold=True, align=0.5)


def leader(drawing: Drawing, tip: complex, knee: complex, text: str, side: int = 1) -> None:
    """Point at an edge. The text stands on a line that runs from the knee to the right (1) or the left (−1)."""
    drawing.line(tip, knee, knee + side * (text_width(text, 7) + 3))
    drawing.arrowhead(tip, tip - knee)
    drawing.text(knee + 1.5 * side - 2.5j, text, 7, align=float(side < 0))


def position_frame(drawing: Drawing, corner: complex, zone: str, letter: str) -> None:
    """Draw a tolerance frame with the sign for position."""
    drawing.circle(corner + _BOX / 2 * (1 + 1j), 2.3, Pen(INK, 0.4))
    drawing.cross(corner + _BOX / 2 * (1 + 1j), 3.8, Pen(INK, 0.4))
    for text, width in (("", _BOX), (zone, text_width(zone, 7) + 6), (letter, _BOX)):
        drawing.box(corner, complex(width, _BOX), Pen(INK, 0.4))
        drawing.text(corner + width / 2 + 7.5j, text, 7, align=0.5)
        corner += width


def timing_mark(
    drawing: Drawing, center: complex, root: float, angle: float, internal: bool = False, hidden: bool = False
) -> None:
    """Draw a triangle that points at a tooth from under the radius `root`. One on the far face is not filled."""
    toward, red = cmath.rect(1, -angle), TONES["error"]
    tip, back = center + root * toward, min(6.0, 0.6 * root) * (toward if internal else -toward)
    drawing.shape((tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j)), pen=Pen(red, 0.5, WHITE if hidden else red))


def balloon(drawing: Drawing, target: complex, center: complex, number: int) -> None:
    drawing.line(target, center)
    drawing.circle(target, 0.9, Pen(None, fill=INK))
    drawing.circle(center, 6, Pen(INK, 0.4, WHITE))
    drawing.text(center + 2.5j, str(number), 7, bold=True, align=0.5)
