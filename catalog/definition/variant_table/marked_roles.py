"""Which of two like wheels is fixed or the output, as a cell or a remark says it: "Ring B fixed"."""

import re
from contextlib import suppress

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Table
from catalog.definition.table.vocabulary import phrase
from catalog.definition.variant_table.drive import drive_of
from catalog.definition.variant_table.headers import RING, SUN, WHEELS
from catalog.definition.variant_table.keys import DRIVE_KEYS
from catalog.definition.variant_table.marks import readings, wheel_in
from catalog.settings.drive import ROLES


def take_roles(table: Table) -> dict[int, dict[tuple[int, str], str]]:
    """Return by entry the role of each kind and mark. The cells that say so are reworded without their marks."""
    found: dict[int, dict[tuple[int, str], str]] = {}
    for column in (c for c in table.columns if not c.is_note and (c.key in DRIVE_KEYS or not c.meaning)):
        head, head_mark = _bare(column.head.text)
        bare = Column([Cell(head)], {}, wheel=column.wheel)
        for entry, cell in column.filled.items():
            parts = re.split("[,;] ?", cell.text)
            for place, (text, mark) in enumerate(map(_bare, parts)):
                mark = mark or head_mark or min(column.marks - set(ROLES), default="")
                with suppress(ValueError):  # it is refused when the column is read
                    for role, member in ((mark and drive_of(bare, Cell(text))) or {}).items():
                        found.setdefault(entry, {})[WHEELS.get(member, 0), mark] = role
                        parts[place] = f"{member} {role}"
                        column.cells[entry] = cell.reworded(", ".join(parts))
    return found


def _bare(text: str) -> tuple[str, str]:
    """Return a text without the mark of the one central wheel that it names, and that mark."""
    own = readings(text) if len(text) < 40 and wheel_in(text) in (SUN, RING) else ()
    return next(((rest, mark) for rest, mark in own if mark not in ROLES), (text, ""))


def denies_the_roles(table: Table, text: str) -> bool:
    """Return whether a remark holds the wheel that was read as the output, or the other way round."""
    words = phrase(text)
    for kind in (WHEELS[name] for name in words.among("sun", "ring")):
        alike = [c for c in table.columns if c.key.startswith("z") and c.meaning and c.meaning.wheel == kind]
        if len({column.key for column in alike}) < 2 or not any(column.marks for column in alike):
            continue
        last = max(column.key for column in alike)
        read = {(mark, "output" if c.key == last else "fixed") for c in alike for mark in c.marks - set(ROLES)}
        marks = [mark for _, mark in readings(text) if mark in dict(read)]
        if not read.issuperset(zip(marks, words.among("fixed", "output"), strict=False)):
            return True
    return False
