"""How a table was read, with a menu of keys for each header."""

from collections import Counter
from functools import cache
from typing import Any

from catalog.analysis.account import Item
from catalog.definition.schema import series_keys
from catalog.definition.table.ledger import NOTE, READ
from catalog.definition.variant_table.keys import NAMED_TEETH, setting_keys
from catalog.quantities import keys_of, quantity
from catalog.studio.source import Reading

_OF_A_VARIANT = ("name", "ratio", "nominal_ratio", "module", "module2", "center_distance", "face_width", "face_width2")
_MOST_UNCLEAR = 40  # beyond these, a table that was not recognized lists its data


@cache
def menu() -> dict[str, dict[str, str]]:
    """Return in groups the keys that a column may be given, each with its words."""
    of_wheels = {
        key: f"{quantity(key).label} of wheel {key[-1]}" for pattern in ("zN", "xN", "d_aN") for key in keys_of(pattern)
    }
    of_a_variant = {key: str(quantity(key).label) for key in _OF_A_VARIANT}
    return {
        "Variant": NAMED_TEETH | {"satellites": "Number of satellites", "series": "Series"} | of_a_variant,
        "Wheels by number": of_wheels,
        "Series": {key: f"{series_keys()[key].label} ({key})" for key in setting_keys() if series_keys()[key].label},
    }


def headers(reading: Reading) -> list[dict[str, Any]]:
    """Return the headers of a table, the unclear ones first. A menu names its own by text, or else by address."""
    items = [item for table in reading.account.tables[:1] for item in table.items] if reading.account else []
    counts, chosen = Counter(item.header for item in items), dict(reading.source.columns)

    def row(item: Item) -> dict[str, Any]:
        handle = item.header if counts[item.header] == 1 else item.place.split()[-1]
        is_unclear = item.fate != READ and chosen.get(handle) != NOTE
        return vars(item) | {"handle": handle, "chosen": chosen.get(handle, ""), "unclear": is_unclear}

    rows = list(map(row, items))
    open_ones = [own for own in rows if own["unclear"] or own["chosen"]]
    return [*open_ones[:_MOST_UNCLEAR], *(own for own in rows if own not in open_ones)]
