"""The typeface, which comes with the install and covers Latin, Greek and Cyrillic, and how text fits in it."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from catalog.text import runs

SUBSCRIPT_SIZE, SUBSCRIPT_DROP = 0.74, 0.2  # shares of the type size
OPTICAL = 1.09  # this face is small for its nominal size
FONT_FILES = [
    Path(font_source_sans_pro.font_directory) / f"SourceSansPro-{face}.ttf" for face in ("Regular", "Semibold")
]


@cache
def font(bold: bool) -> Any:
    path = FONT_FILES[bold]
    face = TTFont(path.stem, str(path), asciiReadable=False)
    pdfmetrics.registerFont(face)
    return face


def printable(text: str) -> str:
    """Spell out a character that the typeface lacks, so that two names never print as the same empty boxes."""
    known = font(False).face.charToGlyph
    return text if text.isascii() else "".join(c if c < " " or ord(c) in known else f"[U+{ord(c):04X}]" for c in text)


@lru_cache(maxsize=65536)
def _unit_width(text: str, bold: bool) -> float:
    pieces = runs(printable(text))
    return OPTICAL * sum(font(bold).stringWidth(piece, SUBSCRIPT_SIZE if lowered else 1) for piece, lowered in pieces)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * _unit_width(text, bold)


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Break text into lines at spaces, and inside a word only if it is longer than a line."""
    room = width / size + 1e-6
    if _unit_width(text, bold) <= room:
        return [text]
    lines, used, space = [""], 0.0, _unit_width(" ", bold)
    for word in text.split(" "):
        length = _unit_width(word, bold)
        if lines[-1] and used + space + length <= room:
            lines[-1], used = f"{lines[-1]} {word}", used + space + length
            continue
        if lines[-1]:
            lines.append("")
        while length > room and len(word) > 1 and word.isprintable():
            cut = max(next(end for end in range(1, len(word) + 1) if _unit_width(word[:end], bold) > room) - 1, 1)
            lines[-1:], word = [word[:cut], ""], word[cut:]
            length = _unit_width(word, bold)
        lines[-1], used = word, length
    return lines


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    if text_width(text, size, bold) <= width:
        return text
    while text and text_width(text + "…", size, bold) > width:
        text = text[:-1]
    return text + "…"
