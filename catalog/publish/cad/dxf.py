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
from catalog.trains.assembly import helix_hand, placements

OUTLINE, NOTES = Layer("OUTLINE"), Layer("NOTES", color=8)
BORES, FRONT_BORE, REAR_BORE = Layer("BORES", color=1), Layer("FRONT_BORE", color=4), Layer("REAR_BORE", color=6)
CAVITY, POSTS, CENTERS = Layer("CAVITY", color=3), Layer("POSTS", color=5), Layer("CENTERS", color=8)
MARKS = Layer("MARKS", color=30)
_COLORS = (5, 7, 3, 6, 4)  # of the gears
_MARK = 0.25  # a timing mark's radius, in modules
_MARKED = Text("Layer MARKS shows which tooth bears the timing mark, and is not to be cut.")


def dxf_files(edition: Edition, result: Result, shapes: Shapes) -> Iterator[tuple[str, bytes]]:
    """Yield (ending, content) for each wheel that can be cut and is drawn here, and for the train if all can."""
    stage, say, outlines = shapes.stage, edition.say, shapes.outlines(TOLERANCE)
    common = [Text("Transverse section seen from the front, thickness at mid-tolerance."), *stage.said_of(FILLED_IN)]
    if not shapes.train.rack.symmetric:
        common.append(Text("Asymmetric teeth: do not mirror."))
    if stage.has_modified_flanks:
        common.append(WITHOUT_MODIFICATIONS)
    if stage.failed:
        common.append(DO_NOT_BUILD)

    def notes(*first: Text | str) -> list[str]:
        return [stage.name, *_lines(say, [*first, *common]), edition.stamp(result)]

    for n, points in outlines.items():
        if result.drawn_with(stage, n) is stage:
            drawing = DxfDocument()
            drawing.polyline(OUTLINE, points)
            for circle in _bore_and_mark(shapes, n, 0j, 0.0):
                drawing.circle(*circle)
            yield f"-z{n}.dxf", _with_notes(drawing, float(np.abs(points).max()), notes(*_wheel_notes(say, shapes, n)))
    if len(outlines) == len(stage.wheels):
        said = Text("Assembly"), *result.series.train_family.front_view_notes, *_assembly_notes(say, shapes)
        yield "-assembly.dxf", _with_notes(*_assembly(shapes, outlines), notes(*said))


def _assembly(shapes: Shapes, outlines: dict[int, Array]) -> tuple[DxfDocument, float]:
    """Return the wheels in mesh, and how far they reach. Where the planes are parted, a plain satellite is in both."""
    drawing, topology, reach = DxfDocument(), shapes.topology, 0.0
    parted, circles = shapes.planes_apart, list[tuple[Layer, complex, float]]()
    for place in placements(shapes.train) if parted else shapes.placements:
        n, ending = place.number, "_REAR" if parted and topology.plane_of[place.number] else ""
        points = place.center + outlines[shapes.cut_as(n)] * cmath.rect(1, place.angle)
        drawing.polyline(Layer(OUTLINE.name + ending), points, color=_COLORS[topology.gear_of[n]])
        own = _bore_and_mark(shapes, n, place.center, place.angle)
        circles += [(layer._replace(name=layer.name + ending), center, radius) for layer, center, radius in own]
        reach = max(reach, float(np.abs(points).max()))
    for circle in dict.fromkeys(circles):
        drawing.circle(*circle)
    for station, place in enumerate(shapes.satellites if topology.stepped else (), 1):
        drawing.text(NOTES, f"S{station}", place.center, height=0.04 * reach)
    return drawing, reach


def _bore_and_mark(shapes: Shapes, n: int, center: complex, angle: float) -> Iterator[tuple[Layer, complex, float]]:
    """Yield a wheel's circles, each with its center and radius. Only a train of stepped satellites needs marks."""
    if fit := shapes.stage.bore_fit(n):
        yield BORES, center, fit.size / 2
    if shapes.topology.stepped:
        wheel = shapes.geometry.wheels[n]
        yield MARKS, center + cmath.rect((wheel.d_a + wheel.d_f) / 4, angle), _MARK * shapes.stage.module_of(n)


def _wheel_notes(say: Language, shapes: Shapes, n: int) -> Iterator[Text]:
    stage, topology = shapes.stage, shapes.topology
    yield Text(
        "Wheel {number}: z = {teeth}, m = {module} mm, {hand}",
        number=n,
        teeth=shapes.geometry.wheels[n].z,
        module=stage.module_of(n),
        hand=HANDS[helix_hand(shapes.train, n)],
    )
    if fit := stage.bore_fit(n):
        yield Text("Layer BORES: {size}, drawn nominal.", size=diameter_words(say, fit.size, fit.fit))
    elif shapes.seats[n].neck:
        yield Text("No bore: this sun is made in one piece with its shaft.")
    if cutter := shapes.shop.wheels[n].cutter:
        yield Text(
            "The root is that of a pinion cutter with {teeth} teeth, a shift of {shift} and a tip diameter of {tip}.",
            teeth=say.value("cutter_teeth", cutter.cutter_teeth),
            shift=say.value("cutter_shift", cutter.cutter_shift),
            tip=say.amount("cutter_tip_diameter", cutter.cutter_tip_diameter),
        )
    if topology.stepped:
        yield _MARKED
        yield from _timing_notes(say, shapes) if n in topology.steps else ()


def _assembly_notes(say: Language, shapes: Shapes) -> Iterator[Text]:
    if shapes.planes_apart:
        yield Text("The layers whose names end in _REAR hold the rear plane.")
    if shapes.topology.stepped:
        yield _MARKED
        yield Text(
            "From S1 on, the satellites' first marks are turned against the radial line by {turns}, counterclockwise.",
            turns=[say.amount("satellite_turns", turn) for turn in shapes.record["satellite_turns"]],
        )
        yield from _timing_notes(say, shapes)


def _timing_notes(say: Language, shapes: Shapes) -> Iterator[Text]:
    (front, rear), record = shapes.topology.steps, shapes.record
    yield Text("Wheels {front} and {rear} are the front and the rear step of one satellite.", front=front, rear=rear)
    tolerance = say.amount("timing_angle", record["timing_angle"])
    if shapes.stage.is_clocked:
        yield Text(
            "The satellites differ. From S1 on, the rear mark is turned against the front one by {angles}, "
            "counterclockwise and within ±{tolerance}.",
            angles=[say.amount("satellite_clocking", angle) for angle in record["satellite_clocking"]],
            tolerance=tolerance,
        )
    else:
        yield Text("The marked teeth of both steps are in line, within ±{tolerance}.", tolerance=tolerance)
    if shapes.train.rack.helix_angle:
        yield Text("The angles hold in the middle of each step's face.")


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
