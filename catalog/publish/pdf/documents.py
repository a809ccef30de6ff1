"""The PDF documents: a variant's own, the catalog, and the comparison."""

from collections.abc import Iterator

from catalog.analysis.comparison import Comparison
from catalog.product.result import Result
from catalog.publish.content import book
from catalog.publish.content.blocks import Block, Heading, Link, Table
from catalog.publish.content.comparison import comparison_blocks
from catalog.publish.content.series import links
from catalog.publish.drawings.drawing import Drawing, Hotspot, Inset
from catalog.publish.edition import Edition, PublishedSeries
from catalog.publish.pdf.page_frame import cover, dressed, set_pages, set_tightly
from catalog.publish.pdf.writer import pdf
from catalog.publish.templates import prose
from catalog.text import Text


def plain_document(edition: Edition, bodies: list[Drawing], title: str, result: Result | None = None) -> bytes:
    stamp = edition.stamp(result)
    pages = (dressed(edition, body, title, stamp, f"{index} / {len(bodies)}") for index, body in enumerate(bodies, 1))
    return pdf(pages, edition, title, stamp, (spot.anchor for body in bodies for spot in _headings(body)))


def comparison_pdf(edition: Edition, comparisons: list[Comparison]) -> bytes:
    blocks = [
        block for index, item in enumerate(comparisons) for block in comparison_blocks(edition, item, f"#{index}")
    ]
    return plain_document(edition, set_pages(edition, blocks), edition.say(Text("Comparison")))


def catalog_pdf(edition: Edition, front_pages: dict[str, list[Drawing]]) -> bytes:
    """Return the catalog; `front_pages` holds the first part of each datasheet, by its stem."""
    say = edition.say
    bodies = set_pages(edition, book.opening(edition))
    bodies += _datasheets(edition, edition.products, front_pages, Text("Datasheets"), "#datasheets")
    bodies += set_pages(edition, book.notes(edition))
    if edition.appendix:
        bodies += set_pages(edition, book.appendix(edition))
        bodies += _datasheets(
            edition, edition.appendix, front_pages, Text("Appendix: datasheets"), "#appendix-datasheets"
        )
    headings = [(index, spot) for index, body in enumerate(bodies) for spot in _headings(body)]

    def contents(offset: int) -> list[Drawing]:
        listed = [(index, spot) for index, spot in headings if spot.level < 2]
        rows: list[list[str]] = [
            [Link.to(spot.anchor, "\xa0" * 6 * spot.level + spot.title), str(index + offset)] for index, spot in listed
        ]
        chapters = {row: "strong" for row, (_, spot) in enumerate(listed) if spot.level == 0}
        return set_tightly(edition, [Heading(say(Text("Contents")), 0), Table([], rows, "lr", chapters)], (9.5, 8.5))

    front = contents(2 + len(contents(0)))  # the cover is page 1

    def pages() -> Iterator[Drawing]:
        yield cover(edition)
        chapter = say(Text("Contents"))
        for number, body in enumerate([*front, *bodies], 2):
            chapter = next((spot.title for spot in _headings(body) if spot.level == 0), chapter)
            yield dressed(edition, body, chapter, edition.stamp(), str(number))

    return pdf(pages(), edition, edition.title, edition.stamp(), (spot.anchor for _, spot in headings))


def _datasheets(
    edition: Edition, group: list[PublishedSeries], front_pages: dict[str, list[Drawing]], title: Text, anchor: str
) -> list[Drawing]:
    group = [published for published in group if published.result.products]
    index: list[Block] = [Heading(edition.say(title), 0, anchor), *prose(edition, "datasheets")]
    bodies = []
    for published in group:
        names = links(published, published.result.products)
        index += [
            Heading(edition.say(published.result.heading)),
            Table(
                [], [(names[at : at + 6] + [""] * 6)[:6] for at in range(0, len(names), 6)], "l" * 6, least=(9.5,) * 6
            ),
        ]
        for row, variant in enumerate(published.result.products):
            stem = published.stems[variant.name]
            first, *rest = front_pages[stem]
            marks = [Hotspot(0, 0, f"#{published.folder}/sheets", published.result.name, 1)] if row == 0 else []
            bodies += [
                Drawing(first.width, first.height, [*marks, Hotspot(0, 0, stem, variant.name, 2), *first.items]),
                *rest,
            ]
    return set_pages(edition, index) + bodies if group else []


def _headings(body: Drawing) -> Iterator[Hotspot]:
    """Headings lie on the page itself, or in one of its strips."""
    for item in body.items:
        for inner in item.drawing.items if isinstance(item, Inset) else (item,):
            if isinstance(inner, Hotspot) and inner.title:
                yield inner
