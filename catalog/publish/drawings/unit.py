"""The axial section of a product: its stages in a row, with the input on the left."""

from itertools import pairwise

from catalog.product.axial_layout import Span, axial_layout
from catalog.product.products import Product
from catalog.publish.drawings.drawing import DASHED, GRAY, INK, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, scale_words, shapes_of, standard_scale
from catalog.publish.drawings.marks import diameter_words
from catalog.publish.drawings.section import Section, draw_stage_section
from catalog.publish.language import Language
from catalog.text import Text


def draw_product_section(section: Section, product: Product, color: str, numbered: bool = True) -> None:
    drawing, unit, size = section.drawing, section.unit, product.known_figures.outside_diameter
    at, places = section.at, list(zip(product.stages, product.offsets, strict=True))
    for number, (stage, offset) in enumerate(places, 1):
        draw_stage_section(drawing, shapes_of(stage), color, at(offset, 0), unit)
        if numbered and len(places) > 1:
            drawing.text(
                at(offset + stage.known_figures.length / 2, size / 2) - 5j, str(number), 8, bold=True, align=0.5
            )
    for (before, start), (stage, offset) in (
        () if product.layout else pairwise(places)
    ):  # a frame has couplings of its own
        sun = stage.topology.parts[0]
        seat = stage.details.in_carrier.wheels[sun].finished_bore or stage.details.in_carrier.wheels[sun].neck
        if seat and before.carrier and (before.drive_keys["output"], stage.drive_keys["input"]) == ("carrier", "sun"):
            start += before.known_figures.length - (before.carrier.sizes.cheek or 0)
            span = Span(start, offset + axial_layout(stage).wheels[sun].end - start)
            section.tube(span, 0, seat, Pen(INK, 0.4, dash=DASHED))


def unit_view(product: Product, say: Language, color: str, width: float, height: float) -> Drawing:
    size, length = product.known_figures.outside_diameter, product.known_figures.length
    scale = min(standard_scale(size, height - 58), standard_scale(length, width - 70))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, size * unit + 58)
    section = Section(drawing, complex((width - length * unit) / 2 + 8, size / 2 * unit + 16), unit)
    draw_product_section(section, product, color)
    at = section.at
    drawing.dimension(at(0, -size / 2), at(0, size / 2), -16, diameter_words(say, round(size, 1)))
    drawing.dimension(at(0, -size / 2), at(length, -size / 2), 15j, say(round(length, 1)))
    caption = Text("{scale}. Lengths in mm. The input is on the left.", scale=scale_words(scale))
    drawing.text(complex(width / 2, drawing.height - 5), say(caption), 6.5, GRAY, align=0.5)
    return drawing
