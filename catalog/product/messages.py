"""The one kind of message that a result carries."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from catalog.text import Text

Level = Literal["error", "warning", "note"]

# The codes that other code asks for. A failed check has the name of its rule as its code.
STRENGTH, NO_TORQUE, OVERLOAD = "strength", "no-torque", "overload"
BACKLASH = "backlash"
STATED_VALUE, UNREAD_COLUMN = "stated-value", "unread-column"
FILLED_IN = "filled-in"  # what the user left open, and we settled
CHOICE = "choice"  # how the designs were chosen
GEARS = "gears"  # care that the gears need at any speed and load
DUTY = "duty"  # care that the gearbox needs at its duty, and the ranges of the methods that rate it
PARTS = "parts"  # of the carrier and the shafts
FRAME = "frame"
GAUGE = "gauge"
OF_A_STAGE = "stage"  # any note that a unit passes on from its stages


@dataclass(frozen=True)
class Message:
    """Errors and warnings are a product's findings, and an error means: do not build. A note fails nothing."""

    level: Level
    code: str
    text: Text | str
    subject: str = ""  # the result key that it is about, if it is about one
    remedy: tuple[tuple[str, object], ...] = ()  # the dotted keys and values that its text advises, once tried


def notes(code: str, texts: Iterable[Text | str]) -> list[Message]:
    return [Message("note", code, text) for text in texts]
