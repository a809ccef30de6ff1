"""The running head and foot of a page, and the catalog's cover."""

from catalog.publish.content.blocks import Block, Paragraph
from catalog.publish.drawings.drawing import GRAY, INK, RULE, WHITE, Drawing, Image, Pen
from catalog.publish.drawings.fonts import shortened, wrapped
from catalog.publish.drawings.gears import Shapes, draw_train
from catalog.publish.edition import Edition
from catalog.publish.pdf.typesetting import Typesetter, lines
from catalog.publish.templates import prose

MARGIN, TOP, BOTTOM = 44.0, 56.0, 46.0


def set_pages(edition: Edition, blocks: list[Block], table_size: float = 7.6) -> list[Drawing]:
    """Return the blocks broken into the bodies of pages."""
    return Typesetter(edition.color, table_size).pages(
        blocks, edition.paper[0] - 2 * MARGIN, edition.paper[1] - TOP - BOTTOM
    )


def set_tightly(edition: Edition, blocks: list[Block], sizes: tuple[float, ...] = (7.6, 7.0, 6.4)) -> list[Drawing]:
    """Return the blocks on one page if somewhat smaller tables allow it."""
    attempts = (set_pages(edition, blocks, size) for size in sizes)
    return next((pages for pages in attempts if len(pages) == 1), None) or set_pages(edition, blocks, sizes[0])


def place_logo(edition: Edition, page: Drawing, top_right: complex, most: complex) -> float:
    """Draw the logo, if there is one, and return its width."""
    if not edition.logo:
        return 0.0
    width = min(most.real, most.imag * edition.logo.aspect)
    page.items.append(Image(top_right - width, complex(width, width / edition.logo.aspect), edition.logo.png))
    return width


def dressed(edition: Edition, body: Drawing, running_head: str, stamp: str, number: str) -> Drawing:
    page = Drawing(*edition.paper)
    right, foot = page.width - MARGIN, page.height - 26
    page.place(complex(MARGIN, TOP), body)
    page.text(MARGIN + 36j, shortened(running_head, 0.55 * body.width, 7.5), 7.5, GRAY)
    logo = place_logo(edition, page, right + 21j, 80 + 18j)
    owner = shortened(edition.style.company or edition.title, 0.43 * body.width - logo, 7.5, True)
    page.text(right - (logo and logo + 8) + 36j, owner, 7.5, edition.color, bold=True, align=1.0)
    page.line(MARGIN + 42j, right + 42j, pen=Pen(edition.color, 0.9))
    page.line(complex(MARGIN, foot - 10), complex(right, foot - 10), pen=Pen(RULE, 0.4))
    page.text(complex(MARGIN, foot), stamp, 6.5, GRAY)
    page.text(complex(right, foot), number, 7.5, align=1.0)
    return page


def _company(edition: Edition, width: float, height: float) -> Drawing:
    """Return the whole name: wrapped, and in smaller type if it still needs it."""
    size = 16.0
    while 1.36 * size * len(texts := wrapped(edition.style.company or "", width, size, True)) > height:
        size *= 0.9
    return lines(texts, width, size, edition.color, bold=True)


def cover(edition: Edition) -> Drawing:
    page, color = Drawing(*edition.paper), edition.color
    width, band = page.width - 2 * MARGIN, 0.38 * page.height
    page.box(90j, complex(page.width, band - 90), Pen(None, fill=edition.style.color))
    on_band = WHITE if color == edition.style.color else INK  # the two differ if the house color is pale
    logo = place_logo(edition, page, page.width - MARGIN + 26j, 150 + 42j)
    page.place(MARGIN + 26j, _company(edition, width - logo - 10, 58))
    size = 34 if len(edition.title) < 50 else 22
    title = lines(wrapped(edition.title, width, size, True), width, size, on_band, bold=True)
    page.place(MARGIN + 125j, title)
    products = [published.result for published in edition.products]
    counts = {"series": len(products), "variants": sum(len(result.products) for result in products)}
    texts = (block.text for block in prose(edition, "cover", **counts) if isinstance(block, Paragraph))
    subtitle = lines([line for text in texts for line in wrapped(text, width, 12)], width, 12, on_band)
    page.place(complex(MARGIN, 135 + title.height), subtitle)
    drawable = (
        shapes for result in products for v in result.designs[:3] if not v.failed and (shapes := Shapes(v)).complete
    )
    if example := max(drawable, key=lambda shapes: len(shapes.satellites), default=None):
        room = min(width, page.height - band - 110)
        draw_train(page, example, color, complex(page.width / 2, band + 30 + room / 2), room / example.geometry.size)
    page.text(complex(MARGIN, page.height - 36), edition.stamp(), 8, GRAY)
    return page
