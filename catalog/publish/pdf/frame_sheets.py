"""frame.pdf: a sheet for each made part of a series' frames. A spacer needs none, as the parts list has its sizes."""

from catalog.gearbox.frame.items import SPACER
from catalog.product.result import Result
from catalog.publish.content.turned_parts import material_words, part_blocks
from catalog.publish.drawings.drawing import Drawing
from catalog.publish.edition import Edition
from catalog.publish.pdf.sheet_frame import ShopSheet, framed, sheet_room
from catalog.publish.pdf.typesetting import Typesetter
from catalog.text import Text

_WORDS = 290.0  # points under a part's drawing


def frame_sheets(edition: Edition, result: Result) -> list[Drawing]:
    say, (width, height) = edition.say, sheet_room(edition)
    setter, sheets = Typesetter(edition.color, 7.2, text_size=7.2), []
    for item, part in (own for own in result.frame_parts.items() if not own[0].kind.bought and own[0].kind != SPACER):
        users = (
            next(iter(part.counts)) if len(part.counts) == 1 else say(Text("{count} variants", count=len(part.counts)))
        )
        words = {"part": f"{part.code}: {say(item.kind.name)}", "material": say(material_words(item))}
        sheets += [
            ShopSheet(body=body, variant=users, quantity=str(max(part.counts.values())), **words)
            for body in setter.pages(part_blocks(say, result, part, height - _WORDS), width, height)
        ]
    return framed(edition, result, sheets)
