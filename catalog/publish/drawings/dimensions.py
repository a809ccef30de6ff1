"""A series' dimension drawing: one product from the front and in section, lettered like the table's columns."""

from collections.abc import Sequence

from catalog.product.axial_layout import axial_layout
from catalog.product.products import Product, Stage
from catalog.publish.drawings.drawing import AXIS, GRAY, Drawing
from catalog.publish.drawings.gears import draw_train, shapes_of
from catalog.publish.drawings.section import Section
from catalog.publish.drawings.unit import draw_product_section
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.topology import SATELLITE

_LETTER = 9.0  # points
_ABOVE, _BELOW, _BESIDE = 24.0, 50.0, 72.0  # the room for dimension lines
_COLUMN, _ROW = 22.0, 16.0  # between them


def dimension_view(
    product: Product, say: Language, color: str, wheels: Sequence[str], width: float, height: float
) -> Drawing:
    """`wheels` has the keys of the wheels' sizes that are lettered beside the overall ones."""
    outside, length, size = (
        product.known_figures.outside_diameter,
        product.known_figures.length,
        product.known_figures.size,
    )
    further_tips = max(sum(key.startswith("d_a") for key in wheels) - 3, 0)
    rows = ("face_width" in wheels) + ("face_width2" in wheels)
    beside, below = 2 * _BESIDE + further_tips * _COLUMN, _BELOW + _ROW * max(rows - 1, 0)
    unit = min((height - _ABOVE - below) / outside, (width - beside - 20) / (outside + length))
    drawing = Drawing(width, outside * unit + _ABOVE + below)
    spare = (width - beside - (outside + length) * unit) / 3
    center = complex(spare + outside * unit / 2, _ABOVE + outside * unit / 2)
    section = Section(drawing, center + outside * unit / 2 + spare + _BESIDE, unit)

    largest = max(product.stages, key=lambda stage: stage.known_figures.size)
    draw_train(drawing, shapes_of(largest), color, center, unit)
    drawing.circle(center, size * unit / 2, AXIS)
    drawing.circle(center, largest.known_details.geometry.center_distance * unit, AXIS)
    drawing.cross(center, 9)
    reach = size * unit / 2
    drawing.dimension(center - reach, center + reach, 1j * (reach + 18), say.symbol("size"), _LETTER)

    draw_product_section(section, product, color)
    at, half = section.at, outside / 2
    drawing.dimension(at(0, -half), at(0, half), -60 if wheels else -20, say.symbol("outside_diameter"), _LETTER)
    drawing.dimension(at(0, -half), at(length, -half), 1j * max(_ROW * (rows + 1), 18), say.symbol("length"), _LETTER)
    if wheels:
        _letter_wheels(section, largest, wheels, say)
    caption = Text("Drawn: {name}. The front is on the left.", name=product.name)
    drawing.text(complex(width / 2, drawing.height - 4), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def _letter_wheels(section: Section, stage: Stage, keys: Sequence[str], say: Language) -> None:
    shapes, layout, at = shapes_of(stage), axial_layout(stage), section.at
    topology, wheels, distance = shapes.topology, shapes.geometry.wheels, shapes.geometry.center_distance
    length, half = stage.known_figures.length, stage.known_figures.outside_diameter / 2

    def letter(key: str, start: complex, end: complex, offset: complex) -> None:
        if key in keys:
            section.drawing.dimension(start, end, offset, say.symbol(key), _LETTER)

    letter("center_distance", at(0, 0), at(0, distance), -40)
    first, *others = (central.number for central in topology.centrals)
    for column, n in enumerate((first, *topology.steps, *others)):
        span, center, tip = layout.wheels[n], distance if topology.member_of[n] == SATELLITE else 0, wheels[n].d_a / 2
        along, line = (span.end, at(length, 0) + 6 + column * _COLUMN) if column else (span.start, at(0, 0) - 20)
        letter(f"d_a{n}", at(along, center - tip), at(along, center + tip), line - at(along, 0))
    for row, (key, n) in enumerate((("face_width", first), ("face_width2", others[-1])), 1):
        span, low = layout.wheels[n], shapes.outside(n) / 2
        letter(key, at(span.start, -low), at(span.end, -low), 1j * ((half - low) * section.unit + row * _ROW))
    top, whole = distance + max(map(shapes.outside, topology.steps)) / 2, layout.satellite
    letter(shapes.length_key, at(whole.start, top), at(whole.end, top), -1j * ((half - top) * section.unit + 10))
