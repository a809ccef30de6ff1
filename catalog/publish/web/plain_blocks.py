"""Blocks as the plain data that templates/web/blocks.html shows."""

from typing import Any
from urllib.parse import quote

from catalog.publish.content.blocks import Block, Columns, Heading, Highlights, Link, Notice, Paragraph, Picture, Table
from catalog.publish.web.svg import svg

_MOST_COLUMNS_BESIDE = 6


def plain_blocks(blocks: list[Block], root: str, width: float = 500) -> list[dict[str, Any]]:
    """Return blocks as dictionaries, so that a template gets data and no objects."""
    found: list[dict[str, Any]] = []
    for block in blocks:
        match block:
            case Heading(text, level, _):
                found.append({"kind": "heading", "text": text, "level": level + 1})
            case Paragraph(text, small):
                found.append({"kind": "paragraph", "text": text, "small": small})
            case Notice(lines, tone):
                found.append({"kind": "notice", "lines": lines, "tone": tone})
            case Highlights(items):
                found.append({"kind": "highlights", "pairs": items})
            case Picture(draw, description):
                found.append({"kind": "picture", "svg": svg(draw(min(width, 340)), description)})
            case Columns(left, right, _) if any(map(_is_wide, (*left, *right))):
                found += plain_blocks([*left, *right], root, width)
            case Columns(left, right, _):
                found.append({"kind": "columns", "sides": [plain_blocks(side, root, 270) for side in (left, right)]})
            case Table(head, rows, align, tones):
                found.append({
                    "kind": "table",
                    "span": len(align),
                    "head": [_cells(row, align, root) for row in head],
                    "rows": [(tones.get(index, ""), _cells(row, align, root)) for index, row in enumerate(rows)],
                })  # fmt: skip
    return found


def _is_wide(block: Block) -> bool:
    """A screen's type is larger than print's, so fewer columns fit into half a page."""
    return isinstance(block, Table) and len(block.align) > _MOST_COLUMNS_BESIDE


def _cells(row: list[str], align: str, root: str) -> list[tuple[str, str, str]]:
    """Return (text, link, side) of each cell."""
    return [
        (str(cell), f"{root}{quote(cell.target)}.html" if isinstance(cell, Link) else "", side)
        for cell, side in zip(row, align, strict=False)
    ]
