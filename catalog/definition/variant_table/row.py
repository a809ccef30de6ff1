"""One variant of a table."""

from dataclasses import dataclass, field
from typing import Any

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Table
from catalog.definition.variant_table.values import plain
from catalog.quantities import keys_of
from catalog.trains.families import FAMILIES, family_of
from catalog.trains.topology import Topology

GROUPING = ("series", "family", "stepped", "satellites")
TEETH = keys_of("zN")


@dataclass(eq=False)
class Row:
    """One variant: its values by key, and the cell that each came from. A faulty cell has no value."""

    table: Table
    first: Cell
    values: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, Cell] = field(default_factory=dict)
    unread: dict[Column, Cell] = field(default_factory=dict)
    decimals: dict[tuple[str, float], int] = field(default_factory=dict)  # by key and unit; shared within a table
    faulty: bool = False

    @property
    def family(self) -> str:
        return str(self.values.get("family", "twin-sun")).lower().replace(" ", "-").replace("_", "-")

    @property
    def stepped(self) -> bool:
        return self.values.get("stepped") is True

    @property
    def topology(self) -> Topology | None:
        """None if its family is none of ours."""
        return family_of(self.family, self.stepped).topology if self.family in FAMILIES else None

    @property
    def compound(self) -> frozenset[str]:
        """Which of the terms "stepped" and "two_rings" are true of it."""
        facts = {"stepped": self.stepped, "two_rings": self.topology and len(self.topology.rings) > 1}
        return frozenset(term for term, holds in facts.items() if holds)

    @property
    def pinned(self) -> bool:
        return any(key in self.cells for key in TEETH)

    def cell(self, key: str = "") -> Cell:
        return self.cells.get(key, self.first)

    def plain(self, key: str) -> Any:
        return plain(self.values.get(key))

    def spelt(self, key: str) -> str:
        """Return a value in a form by which two rows can be compared."""
        return str(self.plain(key)).lower()
