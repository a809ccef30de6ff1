"""A frame in axial section: the whole gearbox with its item numbers, and each turned part alone."""

from collections.abc import Mapping, Sequence

from catalog.gearbox.frame import items
from catalog.gearbox.frame.items import Item, Piece
from catalog.gearbox.frame.joints import Spline
from catalog.gearbox.frame.layout import Layout
from catalog.geometry.turned import Step, Turned, with_starts
from catalog.product.axial_layout import Span, axial_layout
from catalog.product.products import Product
from catalog.publish.drawings.drawing import AXIS, DASHED, GRAY, INK, WHITE, Drawing, Pen
from catalog.publish.drawings.fonts import text_width
from catalog.publish.drawings.gears import POINTS_PER_MM, fill_of, scale_words, shapes_of, standard_scale
from catalog.publish.drawings.marks import diameter_words
from catalog.publish.drawings.section import BEARING_FILL, Section
from catalog.publish.drawings.unit import draw_product_section
from catalog.publish.language import Language
from catalog.text import Text

SHELL_FILL, SHAFT_FILL, SEAL_FILL = "#dde2e6", "#9aa5af", "#3b444c"
_TAG = 6.5  # points


def frame_fill(item: Item) -> str:
    if item.kind in (items.NITRILE_SEAL, items.FLUORINE_SEAL):
        return SEAL_FILL
    return BEARING_FILL if item.bearing else SHELL_FILL if item.kind.encloses else SHAFT_FILL


def _loop(section: Section, start: float, steps: Sequence[tuple[float, Step]]) -> list[complex]:
    """Return the outline of steps that follow one another, on both sides of the axis."""
    upper = [(start + place, step.diameter / 2) for begin, step in steps for place in (begin, step.end)]
    return [*(section.at(*point) for point in upper), *(section.at(along, -up) for along, up in reversed(upper))]


def draw_turned(section: Section, start: float, body: Turned, fill: str) -> None:
    """Cut a body through its axis and through two of its holes."""
    bores = [_loop(section, start, [own]) for own in with_starts(body.inside) if own[1].diameter]
    section.drawing.shape(_loop(section, start, list(with_starts(body.outside))), *bores, pen=Pen(INK, 0.45, fill))
    for begin, step in with_starts(body.outside):
        if holes := body.holes_in(step):
            span = Span(start + begin, step.end - begin)
            section.tube(span, holes.circle - holes.diameter, holes.circle + holes.diameter, WHITE)


def _draw_piece(section: Section, piece: Piece, body: Turned) -> None:
    draw_turned(section, piece.start, body, frame_fill(piece.item))
    if bearing := piece.item.bearing:
        radius = min(0.15 * (bearing.outside - bearing.bore), 0.4 * bearing.width)
        for up in (bearing.mean_diameter / 2, -bearing.mean_diameter / 2):
            middle = piece.start + body.length / 2
            if bearing.tapered:
                section.band(Span(middle - 0.3 * body.length, 0.6 * body.length), up - radius, up + radius, WHITE)
            else:
                section.drawing.circle(section.at(middle, up), radius * section.unit, Pen(INK, 0.3, WHITE))


def draw_keys(section: Section, layout: Layout, sense: int = 1) -> None:
    """Draw the key of each shaft end above the axis. With a `sense` of −1, the gearbox is drawn end for end."""
    for side in layout.sides:
        if (key := side.end.key) and not side.end.motor:
            middle, low = sense * side.at(side.end.force_place), key.shaft / 2 - key.depth
            section.band(Span(middle - key.length / 2, key.length), low, low + key.height, WHITE)


def _draw_gearbox(section: Section, product: Product, layout: Layout, color: str) -> None:
    solid = [(piece, body) for piece in layout.pieces if (body := piece.body)]
    for piece, body in (own for own in solid if own[0].item.kind.encloses):
        _draw_piece(section, piece, body)
    for stage, offset in zip(product.stages, layout.offsets, strict=True) if layout.frame.ring_seat else ():
        for ring in stage.topology.rings:
            shapes, (start, length) = shapes_of(stage), axial_layout(stage).wheels[ring]
            pen = Pen(INK, 0.45, fill_of(shapes, ring, color))
            seat = layout.frame.seat_of(stage.topology.member_of[ring])
            section.tube(Span(offset + start, length), shapes.outside(ring), seat or 0, pen)
    draw_product_section(section, product, color, numbered=False)
    for piece, body in (own for own in solid if not own[0].item.kind.encloses):
        _draw_piece(section, piece, body)
    draw_keys(section, layout)


def _tags(drawing: Drawing, targets: Sequence[tuple[complex, str]], height: float) -> None:
    """Write names in a row at a height, each as near its target as the others allow, and point at the targets."""
    targets = sorted(targets, key=lambda target: target[0].real)
    pitch = min(max(text_width(name, _TAG) for _, name in targets) + 7, (drawing.width - 20) / len(targets))
    places = [target.real for target, _ in targets]
    for index in range(len(places)):
        places[index] = max(places[index], places[index - 1] + pitch if index else 10)
    for index in reversed(range(len(places))):
        places[index] = min(places[index], places[index + 1] - pitch if index + 1 < len(places) else drawing.width - 10)
    for (target, name), place in zip(targets, places, strict=True):
        above = height < target.imag
        drawing.line(target, complex(place, height), pen=Pen(INK, 0.25))
        drawing.circle(target, 0.9, Pen(None, fill=INK))
        drawing.text(complex(place, height + (-2 if above else 7)), name, _TAG, bold=True, align=0.5)


def _scaled_section(start: float, body: Turned, width: float, height: float, margin: float) -> tuple[Section, float]:
    """Return a section on a new drawing that holds a body at a standard scale, with a `margin` above and below."""
    scale = min(standard_scale(body.diameter, height - 2 * margin - 12), standard_scale(body.length, width - 50))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, body.diameter * unit + 2 * margin + 12)
    origin = complex((width - body.length * unit) / 2 - start * unit, margin + body.diameter * unit / 2)
    drawing.line(origin + start * unit - 6, origin + (start + body.length) * unit + 6, pen=AXIS)
    return Section(drawing, origin, unit), scale


def _finished(section: Section, say: Language, start: float, body: Turned, caption: Text) -> Drawing:
    drawing, half = section.drawing, body.diameter / 2
    drawing.items.append(drawing.items.pop(0))  # the axis goes on top
    drawing.dimension(section.at(start, -half), section.at(start, half), -14, diameter_words(say, body.diameter))
    below = 1j * (drawing.height - 17 - section.origin.imag)
    drawing.dimension(section.at(start, 0), section.at(start + body.length, 0), below, say(round(body.length, 3)))
    drawing.text(complex(drawing.width / 2, drawing.height - 3), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def gearbox_view(
    product: Product, codes: Mapping[Item, str], say: Language, color: str, width: float, height: float
) -> Drawing:
    """Return the section of a product in its frame. Parts that have `codes` are marked with them."""
    layout = product.layout
    assert layout is not None
    (start, outside), margin = layout.outside, 34 if codes else 20
    section, scale = _scaled_section(start, outside, width, height, margin)
    _draw_gearbox(section, product, layout, color)
    top, bottom = (section.at(0, side * outside.diameter / 2).imag for side in (1, -1))
    marked = {piece.item: (piece, body) for piece in layout.pieces if piece.item in codes and (body := piece.body)}
    for bought in (False, True) if codes else ():
        targets = []
        for item, (piece, body) in (own for own in marked.items() if own[0].kind.bought == bought):
            slab = max(body.slabs, key=lambda own: own.end - own.start)
            up = (slab.bore + slab.outside) / 4 * (-1 if bought else 1)
            targets.append((section.at(piece.start + (slab.start + slab.end) / 2, up), codes[item]))
        _tags(section.drawing, targets, bottom + 4 if bought else top - 14)
    caption = Text("{scale}. Lengths in mm. The front is on the left.", scale=scale_words(scale))
    return _finished(section, say, start, outside, caption)


def part_view(item: Item, say: Language, width: float, height: float) -> Drawing:
    """Return the section of a turned part. Its outside steps are marked A1, A2 and so on, and its bores B1, B2."""
    body = item.body
    assert body is not None
    section, scale = _scaled_section(0.0, body, width, height, 34)
    draw_turned(section, 0.0, body, frame_fill(item))
    for cut in item.cuts:
        span = Span(cut.start, cut.end - cut.start)
        if isinstance(cut.joint, Spline):
            section.tube(span, cut.joint.root, cut.joint.reference, Pen(INK, 0.3, dash=DASHED))
        elif cut.joint:
            depth = cut.joint.depth - cut.joint.height if cut.in_a_bore else cut.joint.depth
            section.band(span, cut.diameter / 2 - depth, cut.diameter / 2, WHITE)
        else:
            section.tube(span, cut.diameter, next(own.outside for own in body.slabs if own.end >= cut.end), WHITE)
    for letter, steps, side in (("A", body.outside, 1), ("B", body.inside, -1)):
        turned = [(start, step) for start, step in with_starts(steps) if step.diameter]
        targets = [
            (section.at((start + step.end) / 2, side * step.diameter / 2), f"{letter}{number}")
            for number, (start, step) in enumerate(turned, 1)
        ]
        if targets:
            _tags(section.drawing, targets, section.at(0, side * body.diameter / 2).imag + (-14 if side > 0 else 6))
    caption = Text("{scale}. Places are measured from the left face.", scale=scale_words(scale))
    return _finished(section, say, 0.0, body, caption)
