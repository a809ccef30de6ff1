"""The sheets of the frames: each product's mounting sizes and complete figures, and the parts."""

from collections.abc import Iterator

from catalog.publish.content import frame
from catalog.publish.content.frame_parts import size_words
from catalog.publish.edition import Edition
from catalog.publish.workbook.listings import listing, result_cells
from catalog.publish.workbook.sheet import Cell, Row, Sheet, heads, result_cell
from catalog.text import Text, plain


def mounting_sheet(edition: Edition, name: str) -> Sheet:
    keys = (*frame.COMPLETE, *frame.SIZES)
    purpose = Text("Each gearbox in its frame: permitted forces, mass, stiffness and mounting sizes")
    sheet = listing(edition.say, name, purpose, (Text("Series"), Text("Variant"), Text("Frame")), keys)

    def rows() -> Iterator[Row]:
        for result in edition.results:
            for use in result.frame_uses:
                for product in use.products:
                    yield [result.name, product.name, use.code, *result_cells(keys, product.record)]

    return sheet.followed_by(rows())


def frame_parts_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    words = (
        Text("Series"),
        Text("Part"),
        Text("Type"),
        Text("Made or bought"),
        Text("Size, mm"),
        Text("Each, kg"),
        Text("Used in"),
    )
    sheet = Sheet(name, say(Text("The made and the bought parts of each frame")), frozen=(1, 2), filtered=True)
    sheet.add(*heads(map(say, words)))

    def rows() -> Iterator[Row]:
        for result in edition.results:
            for item, part in result.frame_parts.items():
                source = say(Text("bought") if item.kind.bought else Text("made"))
                size, users = plain(size_words(say, item)), Cell(", ".join(part.counts)[:32000], "wrapped")
                yield [
                    result.name,
                    part.code,
                    say(item.kind.name),
                    source,
                    size,
                    result_cell("mass", item.mass or None),
                    users,
                ]

    return sheet.followed_by(rows())
