"""What the shop is told of a stepped satellite: its blank, and how its two steps stand to each other."""

from collections.abc import Iterator
from functools import partial

from catalog.publish.content.blocks import Block, Columns, Heading, Paragraph, Picture, Table, notice
from catalog.publish.content.tables import data_table, named_label
from catalog.publish.drawings.gears import Shapes
from catalog.publish.drawings.satellite import satellite_views
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains import rules

_TIMING = ("timing_tolerance", "timing_angle", "timing_load", "equivalent_teeth", "wrong_tooth_offset", "timing_play")


def wrong_tooth_warning(say: Language, shapes: Shapes) -> list[Block]:
    return notice(list(map(say, shapes.stage.said_of(rules.WRONG_TOOTH.name))), "warning")


def _clockings(say: Language, shapes: Shapes) -> Table:
    angles = zip(shapes.stage.satellite_angles, shapes.record["satellite_clocking"], strict=True)
    rows = [
        [f"S{index}", say.fixed(pin, 3), say.value("satellite_clocking", clocking)]
        for index, (pin, clocking) in enumerate(angles, 1)
    ]
    return Table([list(map(say, (Text("Satellite"), Text("Pin at, °"), Text("Clocking δ, °"))))], rows, "lrr")


def _notes(shapes: Shapes) -> Iterator[Text]:
    (front, rear), wheels = shapes.topology.steps, shapes.geometry.wheels
    steps = {"front": front, "rear": rear}
    yield Text(
        "Lengths in mm. Mark one tooth of wheel {front} on the front face, and one of wheel {rear} on the rear face.",
        **steps,
    )
    if shapes.stage.is_clocked:
        yield Text(
            "The satellites are not alike. Seen from the front, the middle of the marked tooth of wheel {rear} stands "
            "counterclockwise from that of wheel {front} by δ ± Δδ. Mark each satellite with its name in the table.",
            **steps,
        )
    else:
        yield Text("On every satellite, the middles of the two marked teeth are in line within ±Δδ.")
    yield Text(
        "The tolerance ±e is ±Δδ as a length on the reference circle of wheel {rear}. It equals that wheel's single "
        "pitch tolerance, which is our own choice.",
        rear=rear,
    )
    if shapes.train.rack.helix_angle:
        yield Text("The teeth are helical, so the timing holds between the middles of the two face widths.")
    if (count := shapes.record["equivalent_teeth"]) > 1:
        yield Text(
            "Wheel {front} has {count} evenly spread teeth that stand to wheel {rear} alike, and the marked one is "
            "among them. Any of these may take its place at assembly.",
            count=count,
            **steps,
        )
    else:
        yield Text("No other tooth of wheel {front} can take the place of the marked one.", front=front)
    if blocked := [n for n, other in ((front, rear), (rear, front)) if wheels[n].d_f < wheels[other].d_a]:
        yield Text(
            "A hob or a grinding wheel cannot run out in a narrow groove. So shape or skive each step whose root lies "
            "below the other's tips: {wheels}. Its root and form diameters are given for a rack, and the cutter "
            "must keep to them. Or else make the satellite of two pieces, and join them in time; that joint is not "
            "rated.",
            wheels=list(map(shapes.topology.wheel_name, blocked)),
        )


def blank_blocks(edition: Edition, shapes: Shapes, height: float) -> list[Block]:
    """Return the sheet of the satellite as one part."""
    say, topology = edition.say, shapes.topology
    keys = ["satellite_width", *(f"width{n}" for n in topology.steps), "plane_gap", "groove_diameter"]
    blank = data_table(say, Text("Blank"), keys, shapes.record)
    for row, key in zip(blank.rows, keys, strict=True):
        row[0] = named_label(say, topology, key)
    left: list[Block] = [blank, *([_clockings(say, shapes)] if shapes.stage.is_clocked else [])]
    drawn = all(n in shapes.coarse for n in topology.steps)
    return [
        *([Picture(partial(satellite_views, shapes, say, edition.color, height=height), "")] if drawn else []),
        Columns(left, [data_table(say, Text("Timing of the steps"), list(_TIMING), shapes.record)], 0.45),
        *wrong_tooth_warning(say, shapes),
        Heading(say(Text("Notes"))),
        *(Paragraph(say(note)) for note in _notes(shapes)),
    ]
