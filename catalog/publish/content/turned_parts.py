"""What the shop reads of a frame's turned part: its steps with their fits, and its splines, keyways and holes."""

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
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Paragraph, Picture, Table
from catalog.publish.content.frame import SPLINE_WORDS, joint_words
from catalog.publish.drawings.frame import part_view
from catalog.publish.drawings.marks import diameter_words, fit_limits
from catalog.publish.language import Language
from catalog.text import Text, abridged

_KEY_PLAY = 0.3  # mm above a key, in its hub
_SHAFTS = (
    items.INPUT_SHAFT,
    items.OUTPUT_SHAFT,
    items.FIXED_SHAFT,
    items.SUN_SHAFT,
    items.CARRIER_SHAFT,
    items.COUPLING,
    items.FLANGE,
)


def material_words(item: Item) -> Text:
    return Text("tempered, R~m~ ≥ {strength} MPa", strength=TENSILE_STRENGTH) if item.kind in _SHAFTS else Text("steel")


def _users(say: Language, result: Result, part: FramePart) -> str:
    if len(part.counts) == len(result.everything) > 1:
        return say(Text("all"))
    return say(abridged(list(part.counts), 6))


def _step_rows(say: Language, item: Item) -> Iterator[list[str]]:
    """A step that a spline covers has the diameter to which it is turned, and not the one at which it is drawn."""
    assert item.body is not None
    for letter, steps, is_bore in (("A", item.body.outside, False), ("B", item.body.inside, True)):
        seats = {seat.diameter: seat for seat in item.seats if seat.fit[0].isupper() == is_bore}
        splines = [cut for cut in item.cuts if isinstance(cut.joint, Spline) and cut.in_a_bore == is_bore]
        for number, (start, step) in enumerate((own for own in with_starts(steps) if own[1].diameter), 1):
            spline = next((cut for cut in splines if cut.start < step.end and start < cut.end), None)
            cells = [diameter_words(say, step.diameter), "", ""]
            if spline and spline.start <= start and step.end <= spline.end:
                cells = [diameter_words(say, spline.diameter), "", say(Text("Spline"))]
            elif (seat := seats.get(step.diameter)) and not spline:
                fit = fitted(seat.diameter, seat.fit)
                cells = [diameter_words(say, fit.size, fit.fit), fit_limits(say, fit), say(seat.use)]
            yield [f"{letter}{number}", say(start), say(step.end), *cells]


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
        names=_users(say, result, part),
    )
    return [
        Picture(partial(part_view, part.item, say, height=height), ""),
        Table([list(map(say, head))], [*_step_rows(say, part.item), *_cut_rows(say, part.item)], "lrrrrl"),
        Heading(say(Text("Notes"))),
        *(Paragraph(say(line)) for line in (mass, *_part_notes(part.item))),
    ]
