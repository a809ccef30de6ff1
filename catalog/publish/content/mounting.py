"""How a variant's wheels are mounted: each one's bore, datums and hardening, and the parts of the whole."""

from functools import partial

from catalog.gearbox.bearing_kinds import FULL
from catalog.gearbox.masses import END_PLAY
from catalog.product import assumptions
from catalog.product.axial_layout import axial_layout
from catalog.product.carriers import fitted
from catalog.product.cautions import thin_necks
from catalog.product.figures.carrier import SHAFTS
from catalog.product.products import Stage
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Paragraph, Picture, Table, notice
from catalog.publish.content.carrier import INTERFACE, bore_words, part_sizes
from catalog.publish.content.frame_parts import RING_FIT
from catalog.publish.content.tables import cell, of_toothings
from catalog.publish.drawings.gears import Shapes
from catalog.publish.drawings.marks import diameter_words, fit_limits
from catalog.publish.drawings.section import stage_view
from catalog.publish.edition import Edition
from catalog.publish.language import MISSING, Language
from catalog.text import Text, abridged
from catalog.trains.topology import FIRST, SATELLITE

_DEPTHS = {"case-hardened": Text("Case depth CHD at 550 HV"), "nitrided": Text("Nitrided depth NHD")}


def body_table(say: Language, result: Result, stage: Stage, n: int) -> list[Block]:
    """Return what a wheel's sheet gives beside its teeth."""
    topology, seat, shop, rows = stage.topology, stage.details.in_carrier.wheels[n], stage.details.shop.wheels[n], []
    member = topology.member_of[n]
    if fit := stage.bore_fit(n):
        rows.append([f"{say.label('finished_boreN')} {diameter_words(say, fit.size, fit.fit)}", fit_limits(say, fit)])
    elif seat.neck and stage.carrier:
        fit = stage.carrier.fits[SHAFTS[member]]
        shaft = Text("Shaft {size}", size=diameter_words(say, fit.size, fit.fit))
        rows += [[say(shaft), fit_limits(say, fit)], [say.label("neckN"), diameter_words(say, seat.neck)]]
    if n in topology.rings and stage.layout and (size := stage.layout.frame.seat_of(member)):
        outside = Text("Outside, for its frame: {size}", size=diameter_words(say, size, RING_FIT))
        rows.append([say(outside), fit_limits(say, fitted(size, RING_FIT))])
    if seat.spline_reach:
        rows.append([say.label("spline_reachN"), diameter_words(say, seat.spline_reach)])
    if (fit or n in topology.rings) and shop.face_runout:
        rows.append([say.label("face_runoutN"), say.value("face_runoutN", shop.face_runout)])
    if depth := shop.case_depth:
        label = Text("{depth}, a guide", depth=_DEPTHS[result.series.material.of(topology.parts[member]).treatment])
        rows.append([say(label), f"≥ {say.fixed(depth, 2)}"])
    return [Table([[say(Text("Body")), "mm"]], rows, "lr", {0: "strong"} if fit else {})] if rows else []


def body_notes(result: Result, stage: Stage, n: int) -> list[Text]:
    topology, notes = stage.topology, _seat_notes(result, stage, n)
    member = topology.member_of[n]
    if member == SATELLITE and stage.has_stepped_tip:
        front, rear = topology.centrals[0].mate, topology.centrals[-1].mate
        notes.append(
            Text(
                "The tip steps {length} mm behind the front face: wheel {front} lies in front, and {rear} behind.",
                length=round(axial_layout(stage).wheels[front].length, 3),
                front=front,
                rear=rear,
            )
        )
    if member == SATELLITE and topology.stepped:
        notes.append(
            Text(
                "Wheels {front} and {rear} are the two steps of one part, whose front face is that of wheel {front}. "
                "The sheet of its blank gives the groove and the timing.",
                front=topology.steps[0],
                rear=topology.steps[1],
            )
        )
    part, sharing = result.part(stage, member), [other.name for other in result.sharing(stage, member)]
    if result.is_line and len(sharing) > 1:
        words = {"names": abridged(sharing, 20), "name": stage.name}
        notes.append(Text("This one part serves {names}. Its mates and center distance are given for {name}.", **words))
    if len(sharing) < len(part.stages):
        notes.append(Text("Other variants have the teeth of {code}, but not this bore or shaft.", code=part.code))
    return notes


def _seat_notes(result: Result, stage: Stage, n: int) -> list[Text]:
    topology, carrier = stage.topology, stage.carrier
    if n in topology.rings:
        return [Text("Datum A is the outside diameter, and B the front face. The teeth's tolerances refer to A.")]
    if reason := stage.why_no_bores:
        return [reason]
    if stage.details.in_carrier.wheels[n].neck:
        return [
            Text("The shaft is too thick for a bore with a sound rim, so this sun is made in one piece with it."),
            Text("Datum A is the shaft's axis, and B the front face. The teeth's tolerances refer to A."),
            *thin_necks(stage, [n]),
        ]
    notes = [Text("Datum A is the bore, and B the front face. The teeth's tolerances refer to A.")]
    if stage.layout and topology.member_of[n] != SATELLITE:
        bay = stage.layout.bays[0]
        spline = (bay.front if topology.member_of[n] == FIRST else bay.rear).spline
        assert spline is not None  # it has a bore
        return [*notes, Text("The bore gets the spline {size} of its shaft, modeled on DIN 5480.", size=spline.name)]
    if topology.member_of[n] != SATELLITE or not carrier:
        return [*notes, Text("The spline or key that carries the torque is not part of this sheet.")]
    notes.append(bore_words(result, carrier))
    is_a_raceway = carrier.bearing and carrier.bearing.runs_in_the_bore
    if is_a_raceway and result.series.material.of(topology.parts[SATELLITE]).treatment != "case-hardened":
        notes.append(
            Text("This steel's treatment gives no such raceway: harden the bore, or take a bearing with rings.")
        )
    return notes


def parts_list(say: Language, result: Result, stage: Stage) -> Table:
    """The items are numbered as `stage_view` marks them."""
    topology, carrier = stage.topology, stage.carrier
    details, count, rows = stage.details, result.series.satellites, []
    for member, n in enumerate(topology.parts):
        outside = max(
            details.shop.wheels[own].rim_diameter or details.geometry.wheels[own].d_a or 0
            for own in topology.gears_of(member)
        )
        length = details.geometry.satellite_width if member == SATELLITE else details.geometry.wheels[n].width
        size = f"Ø{say.fixed(outside, 1)} × {say(length)}" if outside else MISSING
        mass = details.in_carrier.wheels[n].mass_finished or details.teeth.wheels[n].mass
        rows.append([
            f"{result.part(stage, member).code}: {say(topology.wheel_name(n))}",
            str(count if member == SATELLITE else 1),
            f"z = {of_toothings(say, stage, member, 'zN')}, {size}",
            say(assumptions.steel_name(result.series.material.of(n))),
            say.value("massN", mass),
            say(Text("{count} variants", count=alike)) if (alike := len(result.sharing(stage, member))) > 1 else "",
        ])  # fmt: skip
    if carrier and carrier.sizes.pin_diameter:
        sizes, everyone = part_sizes(say, stage, carrier), say(Text("all of {code}", code=carrier.code))
        own_bearing = result.series.bearing.own or result.series.bearing_table
        hardened = say(assumptions.TREATMENTS["case-hardened"])
        rows += [
            [
                say(Text("Pin")),
                str(count),
                sizes.pin,
                hardened,
                cell(say, "mass_pin", carrier.sizes_by_key),
                everyone,
            ],
            [
                say(Text("Bearing") if own_bearing or not carrier.bearing else carrier.bearing.part),
                say(count * carrier.known_sizes.bearing_count),
                *(sizes.bearing, "", "", everyone),
            ],
            [
                say(Text("Thrust washer")),
                str(2 * count),
                sizes.washer,
                "",
                "",
                everyone if carrier.common_washer else "",
            ],
        ]
        if carrier.complete:
            name, size = f"{carrier.code}: {say(Text('Carrier'))}", sizes.carrier
            rows.append(
                [name, "1", size, say(Text("steel")), cell(say, "mass_carrier", carrier.sizes_by_key), everyone]
            )
    head = (Text("Part"), Text("Quantity"), Text("Size, mm"), Text("Material"), Text("Each, kg"), Text("Common to"))
    return Table([["", *map(say, head)]], [[str(item), *row] for item, row in enumerate(rows, 1)], "llrrrrr")


def mounting_blocks(edition: Edition, result: Result, shapes: Shapes, height: float) -> list[Block]:
    """Return the axial section, if the variant has pins, and the parts list."""
    say, stage, carrier = edition.say, shapes.stage, shapes.stage.carrier
    parts: list[Block] = [Heading(say(Text("Parts list"))), parts_list(say, result, stage)]
    parts += (
        Paragraph(say(Text("{wheel} is drawn with {name}.", wheel=shapes.topology.wheel_name(n), name=other.name)))
        for n in stage.wheels
        if (other := result.drawn_with(stage, n)) is not stage
    )
    if reason := stage.why_no_bores:
        return [*parts, Paragraph(say(reason))]
    assert carrier is not None
    bearings = carrier.known_sizes.bearing_count * carrier.known_sizes.bearing_width
    spare = shapes.geometry.satellite_width - bearings
    notes = [Text("The washers leave each satellite {play} mm of end play.", play=END_PLAY)]
    if stage.is_clocked:
        notes.append(Text("The satellites differ in their clocking, and each belongs on its own pin."))
    if carrier.bearing == FULL:
        needles = stage.known_details.bearings
        words = {"count": needles.bearing_rollers, "size": needles.bearing_roller_diameter}
        notes.append(
            Text("Each row has {count} loose needles of Ø{size} mm; set a hardened ring between two rows.", **words)
        )
    if spare > 1e-6:
        notes.append(Text("Spacers fill the {length} mm of the bore that the bearings leave.", length=round(spare, 3)))
    notes += result.series.train_family.section_notes
    if carrier.complete and not carrier.is_housing:
        notes.append(Text("Below the axis, a post is turned into the plane of the section."))
    problems = list(map(say, carrier.obstacles))
    title = say(Text("Axial section"))
    return [
        Heading(title),
        *notice(problems, "error"),
        Picture(partial(stage_view, shapes, say, edition.color, height=height), title),
        *parts,
        Paragraph(" ".join(map(say, notes))),
        Paragraph(say(INTERFACE)),
    ]
