"""A product's frame as solids."""

from collections import Counter
from collections.abc import Iterator

from catalog.gearbox.frame.items import Piece
from catalog.product.products import Product
from catalog.publish.cad.solids import Part, Placed
from catalog.publish.language import Language
from catalog.text import plain


def frame_solids(say: Language, product: Product) -> Iterator[tuple[Placed, Piece]]:
    """Yield each piece that has a body. Those of one name that differ in shape or motion get a number."""
    parts: dict[object, Part] = {}
    names: Counter[str] = Counter()
    for piece in product.layout.pieces if product.layout else ():
        if (body := piece.body) is None:
            continue
        alike = piece.item, piece.mirrored, piece.owner
        if alike not in parts:
            name = f"{product.name} {plain(say(piece.item.kind.name))}"
            names[name] += 1
            numbered = f"{name} {names[name]}" if names[name] > 1 else name
            parts[alike] = Part(numbered, body, piece.item.kind.encloses, side=-1 if piece.mirrored else 1)
        yield Placed(parts[alike], offset=piece.start), piece
