"""What the shop reads of a frame: the whole gearbox with its parts list, and the sizes of each turned part."""

from collections.abc import Iterator
from functools import partial

from catalog.gearbox.frame import items
from catalog.gearbox.frame.items import Item
from catalog.gearbox.frame.joints import Spline
from catalog.gearbox.frame.shaft_strength import TENSILE_STRENGTH
from catalog.geometry.turned import with_starts
from catalog.product import assumptions
from catalog.product.carriers import fitted
from catalog.product.frames import FramePart
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Paragraph, Picture, Table
from catalog.publish.content.frame import SPLINE_WORDS, joint_words
from catalog.publish.drawings.frame import gearbox_view, part_view
from catalog.publish.drawings.marks import diameter_words, fit_limits
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text, abridged, sentences

RING_FIT = "p6"
_KEY_PLAY = 0.3  # mm above a key, in its hub
_SHAFTS = (items.INPUT_SHAFT, items.OUTPUT_SHAFT, items.FIXED_SHAFT, items.SUN_SHAFT, items.COUPLING, items.FLANGE)
Line = tuple[bool, str, str, int, str]  # whether it is bought; code; name; quantity; size


def material_words(item: Item) -> Text:
    return Text("tempered, R~m~ ≥ {strength} MPa", strength=TENSILE_STRENGTH) if item.kind in _SHAFTS else Text("steel")


def size_words(say: Language, item: Item) -> str:
    if bearing := item.bearing:
        ratings = {"c": say.value("bearing_c", bearing.c), "c0": say.value("bearing_c0", bearing.c0)}
        return say(Text("{size}; C ≥ {c} N, C~0~ ≥ {c0} N", size=item.size, **ratings))
    return say(item.size)


def users_words(say: Language, result: Result, part: FramePart) -> str:
    if len(part.counts) == len(result.everything) > 1:
        return say(Text("all"))
    return say(abridged(list(part.counts), 6))


def _of_a_stage(say: Language, result: Result, stage: Stage) -> Iterator[Line]:
    carrier, count, topology = stage.carrier, stage.series.satellites, stage.topology
    assert carrier is not None and carrier.bearing is not None
    for member, number in enumerate(topology.parts):
        code, teeth = result.qualified(stage, result.part(stage, member).code), stage.details.geometry.wheels[number].z
        yield (
            False,
            code,
            say(topology.wheel_name(number)),
            stage.batch.mounted.train.count(member),
            f"z = {say(teeth)}",
        )
    sizes = carrier.known_sizes
    pin, length = diameter_words(say, sizes.pin_diameter), say(sizes.overall_length)
    yield (
        False,
        result.qualified(stage, carrier.code),
        say(Text("Carrier")),
        1,
        f"Ø{say(sizes.outside_diameter)} × {length}",
    )
    yield False, "", say(Text("Pin")), count, f"{pin} × {length}"
    washer = f"{pin} × Ø{say(sizes.washer_outside)} × {say(stage.details.in_carrier.washer_thickness)}"
    yield False, "", say(Text("Thrust washer")), 2 * count, washer
    cage = f"{pin} × Ø{say(sizes.bearing_outside)} × {say(sizes.bearing_width)}"
    yield True, "", say(carrier.bearing.part), count * int(sizes.bearing_count), cage


def parts_table(say: Language, result: Result, product: Product) -> Table:
    """Return all parts of a product that has a frame, the made ones apart from the bought ones."""
    assert product.layout is not None
    counts: dict[tuple[bool, str, str, str, str], int] = {}
    for item, count in product.layout.items.items():
        part = result.frame_parts[item]
        shared = say(Text("{count} variants", count=len(part.counts))) if len(part.counts) > 1 else ""
        counts[item.kind.bought, part.code, say(item.kind.name), size_words(say, item), shared] = count
    for bought, code, name, count, size in (
        line for stage in product.stages for line in _of_a_stage(say, result, stage)
    ):
        counts[bought, code, name, size, ""] = counts.get((bought, code, name, size, ""), 0) + count
    rows = []
    for wanted, title in ((False, Text("Made parts")), (True, Text("Bought parts"))):
        rows.append([say(title)])
        rows += [
            [code, name, str(count), size, shared]
            for (bought, code, name, size, shared), count in counts.items()
            if bought == wanted
        ]
    head = (Text(""), Text("Part"), Text("Quantity"), Text("Size, mm"), Text("Common to"))
    return Table([list(map(say, head))], rows, "llrrr")


def _assembly_notes(product: Product) -> Iterator[Text]:
    assert product.layout is not None
    frame = product.layout.frame
    if frame.ring_seat:
        yield Text(
            "Make each ring's outside diameter Ø{size} {fit}, press it into its seat, and dowel it. That joint is not "
            "rated.",
            size=frame.ring_seat,
            fit=RING_FIT,
        )
    if any(item.kind == items.CARRIER_SEAT for item in product.layout.items):
        yield Text("Screw and dowel the carrier through its seat to the wall in front of it. That joint is not rated.")
    if frame.turns:
        yield Text("Bore each hub true with the carrier's axis, dowel it to its cheek, and seal the joint.")
    if any(item.kind == items.FLANGE for item in product.layout.items):
        yield Text("Press each flange onto its spline, and secure it from the shaft's end.")
    if frame.has_tapered_bearings:
        yield Text("Set the tapered bearings back to back, and shim them free of play.")
    if product.stages[0].series.duty.floating:
        yield Text("Give the crowned splines enough play for each sun to float as its own sheet asks.")
    yield assumptions.PRELIMINARY


def section(edition: Edition, result: Result, product: Product, height: float, marked: bool = False) -> Picture:
    assert product.layout is not None
    codes = {item: result.frame_parts[item].code for item in product.layout.items if marked}
    say = edition.say
    return Picture(partial(gearbox_view, product, codes, say, edition.color, height=height), say(Text("Axial section")))


def gearbox_blocks(edition: Edition, result: Result, product: Product, height: float) -> list[Block]:
    """Return the whole gearbox in section with its parts list; nothing without a frame."""
    say = edition.say
    if product.layout is None:
        return []
    return [
        Heading(say(Text("Complete gearbox"))),
        section(edition, result, product, height, marked=True),
        parts_table(say, result, product),
        Paragraph(say(sentences(_assembly_notes(product)))),
    ]


def _step_rows(say: Language, item: Item) -> Iterator[list[str]]:
    assert item.body is not None
    for letter, steps in (("A", item.body.outside), ("B", item.body.inside)):
        seats = {seat.diameter: seat for seat in item.seats if seat.fit[0].isupper() == (letter == "B")}
        for number, (start, step) in enumerate((own for own in with_starts(steps) if own[1].diameter), 1):
            splines = [cut for cut in item.cuts if isinstance(cut.joint, Spline) and cut.in_a_bore == (letter == "B")]
            if covering := next((cut for cut in splines if cut.start <= start and step.end <= cut.end), None):
                yield [
                    f"{letter}{number}",
                    say(start),
                    say(step.end),
                    diameter_words(say, covering.diameter),
                    "",
                    say(Text("Spline")),
                ]
                continue
            seat = None if any(start <= cut.start < step.end for cut in splines) else seats.get(step.diameter)
            size = diameter_words(say, step.diameter, seat.fit if seat else "")
            fit = [fit_limits(say, fitted(step.diameter, seat.fit)), say(seat.use)] if seat else ["", ""]
            yield [f"{letter}{number}", say(start), say(step.end), size, *fit]


def _cut_rows(say: Language, item: Item) -> Iterator[list[str]]:
    for cut in item.cuts:
        size = diameter_words(say, cut.diameter)
        if isinstance(cut.joint, Spline):
            name = Text("Splined bore") if cut.in_a_bore else Text("Spline")
            words = (
                Text("{size}, crowned", size=cut.joint.name)
                if cut.joint.floats and not cut.in_a_bore
                else cut.joint.name
            )
        elif cut.joint:
            depth = round(cut.joint.height - cut.joint.depth + _KEY_PLAY, 3) if cut.in_a_bore else cut.joint.depth
            name, words = Text("Keyway"), joint_words(cut.joint)
            size = say(Text("{width} P9, {depth} deep", width=cut.joint.width, depth=depth))
        else:
            name, words = Text("Groove"), items.RETAINING_RING.name
        yield [say(name), say(cut.start), say(cut.end), size, "", say(words)]


def _part_notes(item: Item) -> Iterator[Text]:
    if item.integral:
        yield Text("Make it in one piece with the sun or the carrier that meets its left face.")
    if any(isinstance(cut.joint, Spline) for cut in item.cuts):
        yield Text(
            "Where a spline lies, turn the part to the diameter in that spline's row. Harden a crowned spline and its "
            "bore."
        )
        yield SPLINE_WORDS
    for bolts in item.bolts:
        yield Text(
            "It has {holes}, of Ø{size}; tap those in which a screw ends.", holes=joint_words(bolts), size=bolts.hole
        )
    if item.kind in (items.INPUT_SHAFT, items.OUTPUT_SHAFT, items.FIXED_SHAFT):
        yield Text("Harden the shaft to 40 HRC under the seal, and grind it.")
    yield Text("Fits are modeled on ISO 286. All toleranced diameters are coaxial; other sizes are nominal.")
    yield assumptions.PRELIMINARY


def part_blocks(say: Language, result: Result, part: FramePart, height: float) -> list[Block]:
    head = (Text("Step"), Text("From, mm"), Text("To, mm"), Text("Size, mm"), Text("Limits, mm"), Text("For"))
    mass = Text(
        "It weighs {mass}, and serves: {names}.",
        mass=say.amount("mass", part.item.mass),
        names=users_words(say, result, part),
    )
    return [
        Picture(partial(part_view, part.item, say, height=height), ""),
        Table([list(map(say, head))], [*_step_rows(say, part.item), *_cut_rows(say, part.item)], "lrrrrl"),
        Heading(say(Text("Notes"))),
        *(Paragraph(say(line)) for line in (mass, *_part_notes(part.item))),
    ]
