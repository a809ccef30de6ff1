"""What `diff` says, with the changed parts first. Like all that the terminal prints, it is in English."""

from collections.abc import Iterator

from catalog.analysis.editions import Change, Difference, RatingChange
from catalog.product.assumptions import LEFT_OUT
from catalog.publish.content.blocks import Block, Heading, Paragraph, Table, notice
from catalog.publish.language import MISSING, Language
from catalog.quantities import quantity
from catalog.text import abridged

say = Language()
_MOST_NAMES = 40
_UNITS = "Sizes are in mm, angles in degrees, and flank tolerances and modifications in µm."
_PRESENCE = ("no longer used", "new")


def difference_blocks(found: Difference) -> list[Block]:
    blocks: list[Block] = []
    if found.parts:
        blocks += [Heading("Parts changed"), Paragraph(_UNITS), *_part_blocks(found)]
    for title, names in (
        ("Products that now have an error", found.errors),
        ("Products gone", found.gone),
        ("Products added", found.added),
        ("Products renamed", [f"{old} → {new}" for old, new in found.renamed.items()]),
    ):
        blocks += [Heading(title), Paragraph(", ".join(names))] if names else []
    for title, changes in (("Ratings fallen", found.fallen), ("Ratings risen", found.risen)):
        head = [["Product", "Rating", "Old", "New", "", "Change"]]
        blocks += [Heading(title), Table(head, list(map(_rating_row, changes)), "llrrlr")] if changes else []
    blocks += [Paragraph(say(LEFT_OUT))] if found.fallen or found.risen else []
    return [*blocks, *notice(found.notes), Paragraph(_summary(found))]


def _summary(found: Difference) -> str:
    changed, weaker = ({own.product for own in changes} for changes in (found.parts, found.fallen))
    parts = f"Parts changed in {len(changed)}" if changed else "No part changed"
    ratings = f"ratings fell in {len(weaker)}" if weaker else "no rating fell"
    return (
        f"Products in both editions: {found.compared}; gone: {len(found.gone)}; added: {len(found.added)}. "
        f"{parts}, and {ratings}."
    )


def _part_blocks(found: Difference) -> Iterator[Block]:
    """Products that share a part, and so its change, are named together."""
    holders: dict[tuple[str, str], list[str]] = {}
    for own in found.parts:
        holders.setdefault((own.part, _words(own.changes)), []).append(own.product)
    lines: dict[tuple[str, ...], dict[str, list[str]]] = {}
    for (part, words), names in holders.items():
        lines.setdefault(tuple(names), {}).setdefault(words, []).append(part)
    for products, parts in lines.items():
        told = (
            f"  {words}: {', '.join(own)}" if words in _PRESENCE else f"  {', '.join(own)}: {words}"
            for words, own in parts.items()
        )
        yield from notice([", ".join(abridged(products, _MOST_NAMES)), *told])


def _words(changes: list[Change]) -> str:
    if changes[0].key == "present":
        return _PRESENCE[changes[0].new]
    nested = [own.key for own in changes if _is_nested(own.old) or _is_nested(own.new)]
    plain = [f"{own.key} {_shown(own.old)} → {_shown(own.new)}" for own in changes if own.key not in nested]
    return "; ".join([*plain, *([f"other {', '.join(nested)}"] if nested else [])])


def _is_nested(value: object) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and any(isinstance(own, list) for own in value))


def _shown(value: object) -> str:
    if isinstance(value, list):
        return " / ".join(map(_shown, value))
    if isinstance(value, float):
        return say(round(value, 4))
    return MISSING if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _rating_row(change: RatingChange) -> list[str]:
    key, old, new = change.key, change.old, change.new
    label = say(quantity(key).label) + (f" at {change.speed:g} 1/min" if change.speed else "")
    share = f"{100 * (new / old - 1):+.2f} %" if old and new is not None else ""
    return [change.product, label, say.value(key, old), say.value(key, new), say.unit(key), share]
