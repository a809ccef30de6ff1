"""DXF files of single wheels, of the assembled train and of a carrier, in mm."""

import cmath
import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.outline import TOLERANCE
from catalog.product.carriers import Carrier
from catalog.product.messages import FILLED_IN
from catalog.product.result import Result
from catalog.publish.cad.dxf_document import DxfDocument, Layer
from catalog.publish.content.carrier import INTERFACE, UNRATED, size_table
from catalog.publish.content.datasheet import DO_NOT_BUILD
from catalog.publish.content.flanks import WITHOUT_MODIFICATIONS
from catalog.publish.content.gear_pages import HANDS
from catalog.publish.drawings.gears import Shapes
from catalog.publish.drawings.marks import diameter_words
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text, plain
from catalog.trains.assembly import helix_hand

OUTLINE, NOTES = Layer("OUTLINE"), Layer("NOTES", color=8)
BORES, FRONT_BORE, REAR_BORE = Layer("BORES", color=1), Layer("FRONT_BORE", color=4), Layer("REAR_BORE", color=6)
CAVITY, POSTS, CENTERS = Layer("CAVITY", color=3), Layer("POSTS", color=5), Layer("CENTERS", color=8)
_COLORS = (5, 7, 3)  # of sun, satellite and last wheel


def dxf_files(edition: Edition, result: Result, shapes: Shapes) -> Iterator[tuple[str, bytes]]:
    """Yield (ending, content) for each wheel that can be cut and is drawn here, and for the train if all can."""
    topology, rack = shapes.topology, shapes.train.rack
    outlines = shapes.outlines(TOLERANCE)
    common = [
        Text("Transverse section seen from the front, thickness at mid-tolerance."),
        *shapes.stage.said_of(FILLED_IN),
    ]
    if not rack.symmetric:
        common.append(Text("Asymmetric teeth: do not mirror."))
    if shapes.stage.has_modified_flanks:
        common.append(WITHOUT_MODIFICATIONS)
    if shapes.stage.failed:
        common.append(DO_NOT_BUILD)

    def notes(*first: Text | str) -> list[str]:
        return [shapes.stage.name, *_lines(edition.say, [*first, *common]), edition.stamp(result)]

    fits = {n: fit for n in outlines if (fit := shapes.stage.bore_fit(n))}

    for n, points in outlines.items():
        if result.drawn_with(shapes.stage, n) is not shapes.stage:
            continue
        facts = Text(
            "Wheel {number}: z = {teeth}, m = {module} mm, {hand}",
            number=n,
            teeth=shapes.geometry.wheels[n].z,
            module=shapes.geometry.module,
            hand=HANDS[helix_hand(shapes.train, n)],
        )
        bores, said = [], []
        if fit := fits.get(n):
            bores = [(0j, fit.size)]
            said = [Text("Layer BORES: {size}, drawn nominal.", size=diameter_words(edition.say, fit.size, fit.fit))]
        elif shapes.seats[n].neck:
            said = [Text("No bore: this sun is made in one piece with its shaft.")]
        yield f"-z{n}.dxf", _drawing([(points, None)], bores, notes(facts, *said))
    if len(outlines) == len(shapes.stage.wheels):
        placed = [
            (
                place.center + outlines[place.number] * cmath.rect(1, place.angle),
                _COLORS[topology.member_of[place.number]],
            )
            for place in shapes.placements
        ]
        bores = list(dict.fromkeys((at.center, fits[at.number].size) for at in shapes.placements if at.number in fits))
        yield (
            "-assembly.dxf",
            _drawing(placed, bores, notes(Text("Assembly"), *result.series.train_family.front_view_notes)),
        )


def _drawing(
    contours: Sequence[tuple[Array, int | None]], bores: list[tuple[complex, float]], notes: list[str]
) -> bytes:
    drawing = DxfDocument()
    for points, color in contours:
        drawing.polyline(OUTLINE, points, color=color)
    for center, diameter in bores:
        drawing.circle(BORES, center, diameter / 2)
    return _with_notes(drawing, max(float(np.abs(points).max()) for points, _ in contours), notes)


def carrier_dxf(edition: Edition, result: Result, carrier: Carrier) -> bytes:
    """Return both cheeks seen from the front, each with its own bore on its own layer."""
    drawing, pins, cheeks = DxfDocument(), carrier.pin_centers, carrier.has_cheeks
    circles = [
        (OUTLINE, 0j, cheeks and carrier.sizes.outside_diameter),
        (CAVITY, 0j, carrier.sizes.cavity),
        (FRONT_BORE, 0j, cheeks and carrier.sizes.front_bore),
        (REAR_BORE, 0j, cheeks and carrier.sizes.rear_bore),
        *((BORES, at, carrier.sizes.pin_diameter) for at in pins),
        *((POSTS, at, carrier.sizes.post_diameter) for at in carrier.post_centers if not carrier.post_span),
        (CENTERS, 0j, carrier.sizes.pin_circle),
    ]
    for layer, center, diameter in circles:
        if diameter:
            drawing.circle(layer, center, diameter / 2)
    for web in carrier.webs:
        drawing.polyline(POSTS, web.outline)
    reach = max(diameter or 0 for _, _, diameter in circles) / 2
    for at in pins:
        for arm in (0.03 * reach, 0.03j * reach):
            drawing.polyline(CENTERS, [at - arm, at + arm], closed=False)
    say = edition.say
    sizes = [f"{label}: {size} mm" for label, size, *_ in size_table(say, carrier).rows]
    first = Text("Carrier {code} seen from the front, at nominal sizes.", code=carrier.code)
    notes: list[Text | str] = [
        first,
        *carrier.obstacles,
        INTERFACE,
        *([UNRATED] if carrier.sizes.pin_diameter is None else []),
        *sizes,
    ]
    return _with_notes(drawing, reach, [result.name, *_lines(say, notes), edition.stamp(result)])


def _lines(say: Language, notes: Sequence[Text | str]) -> list[str]:
    return [line for note in notes for line in textwrap.wrap(plain(say(note)), 80)]


def _with_notes(drawing: DxfDocument, reach: float, notes: list[str]) -> bytes:
    for index, note in enumerate(notes):
        drawing.text(NOTES, note, complex(-reach, -reach * (1.12 + 0.07 * index)), height=0.04 * reach)
    below = 0.07 * reach * max(len(notes) - 8, 0)
    return drawing.saved(view_center=-0.25j * reach - 0.5j * below, view_height=3.2 * reach + below)
