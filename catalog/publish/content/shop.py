"""What the manufacturing sheets say: a data table modeled on ISO 1340 and DIN 3966, and the notes beside it."""

import math
from collections.abc import Iterator

from catalog.gearbox.casing import casing_of
from catalog.product import assumptions
from catalog.product.cautions import MAY_JAM
from catalog.product.figures.stage import StageDetails
from catalog.product.figures.views import Maybe
from catalog.product.messages import FILLED_IN, GAUGE, UNREAD_COLUMN
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Notice, Paragraph, Table, notice
from catalog.publish.content.carrier import ways_in
from catalog.publish.content.datasheet import DO_NOT_BUILD
from catalog.publish.content.flanks import amount_rows
from catalog.publish.content.gear_pages import HANDS, forward_flanks
from catalog.publish.content.mounting import body_notes, body_table
from catalog.publish.content.tables import cell, sheet_rows
from catalog.publish.content.timing import wrong_tooth_warning
from catalog.publish.drawings.gears import Shapes
from catalog.publish.language import Language
from catalog.quantities import key_of
from catalog.text import Text, sentences, subscripted
from catalog.trains.assembly import helix_hand
from catalog.trains.checks import mesh_subject
from catalog.trains.topology import SATELLITE

_INDENT = "\xa0" * 4
TOLERANCES = (
    "pitch_single", "pitch_total", "profile_total", "profile_form", "profile_slope", "helix_total", "helix_form",
    "helix_slope", "runout",
)  # fmt: skip
CUTTER = (
    "cutter_teeth", "cutter_shift", "cutter_addendum", "cutter_tip_diameter", "cutter_tip_radius",
    "cutter_limit_angle", "cutter_limit_angle_star",
)  # fmt: skip


def wheel_table(say: Language, result: Result, shapes: Shapes, n: int) -> Table:
    record, series, topology, rack = shapes.record, result.series, shapes.topology, shapes.train.rack
    internal, stars = shapes.wheels[n].internal, ("", "_star")[: len(rack.pressure_angles)]
    sizes = shapes.shop.wheels[n]
    gauged = sizes.inspection

    def given(key: str, value: float | None) -> list[str]:
        return [say.label(key), say.symbol(key), say.value(key, value), say.unit(key)]

    def row(pattern: str, label: Text | None = None) -> list[str]:
        key = key_of(pattern, n)
        return [
            say(label) if label else say.label(pattern),
            say.symbol(pattern),
            cell(say, key, record),
            say.unit(pattern),
        ]

    def limits(pattern: str, label: Text | None = None) -> list[str]:
        return [
            _INDENT + say(label or Text("limits")),
            "",
            say.between(key_of(pattern, n), record),
            say.unit(pattern),
        ]

    def fact(label: Text, symbol: str, value: object, unit: str = "") -> list[str]:
        return [say(label), subscripted(symbol), say(value), unit]

    as_cut = Text("as cut")
    rows = [
        given("module", shapes.stage.module_of(n)),
        row("zN", Text("Number of teeth, internal") if internal else None),
        fact(
            Text("Pressure angle"),
            " / ".join(("α", "α*")[: len(stars)]),
            " / ".join(map(say, series.rack.pressure_angle)),
            "°",
        ),
        fact(Text("Rack addendum"), "h~aP~", rack.addendum, "× m"),
        fact(Text("Rack dedendum"), "h~fP~", rack.dedendum, "× m"),
        *([] if internal else [fact(Text("Rack root radius"), "ρ~fP~", round(rack.root_radius, 3), "× m")]),
        fact(
            Text("Helix angle, hand"),
            "β",
            [Text("{angle}°", angle=abs(series.rack.helix_angle)), HANDS[helix_hand(shapes.train, n)]],
        ),
        row("xN"),
        row("x_eN"),
        row("dN"),
        *(row(f"d_bN{star}") for star in stars),
        row("d_aN"),
        limits("d_aN"),
        row("d_fN"),
        limits("d_fN", as_cut),
        *(line for star in stars for line in (row(f"d_formN{star}"), limits(f"d_formN{star}", as_cut))),
        row("hN"),
        row("widthN"),
        *([row("rim_diameterN")] if internal else []),
        *([row("rim_diameterN_free")] if internal and series.rated else []),
        [say(Text("Tooth thickness: {allowances}", allowances=assumptions.allowance_words(series)))],
        row("sN"),
        row("allowanceN"),
        row("s_aN_min"),
    ]
    if gauged.span:
        words = (
            Text("Span across {k} gaps", k=gauged.gauges.span_teeth)
            if internal
            else Text("Span over {k} teeth", k=gauged.gauges.span_teeth)
        )
        rows += [row("spanN", words), limits("spanN")]
        if rack.helix_angle:
            rows.append(row("span_widthN"))
    if gauged.over_pins:
        balls = Text("Size between balls") if internal else Text("Size over balls")
        pins = Text("Size between pins") if internal else None
        rows += [row("pinN"), row("over_pinsN", balls if rack.helix_angle else pins), limits("over_pinsN")]
    if gauged.chord:
        rows += [row("chordN"), limits("chordN"), row("chord_heightN"), row("chord_diameterN")]
    rows.append([say(Text("Flank tolerances: ISO 1328-1, class {quality}", quality=series.manufacturing.quality))])
    if sizes.tolerances["runout"]:
        rows += [row(f"{name}N") for name in TOLERANCES]
    if amounts := amount_rows(say, shapes.stage, n):
        rows += [[say(Text("Flank modifications; the next sheet has the charts"))], *amounts]
    if sizes.cutter:
        of_its_rack = (key for key in CUTTER if len(stars) > 1 or not key.endswith("_star"))
        rows += [[say(Text("Pinion cutter"))], *(given(key, getattr(sizes.cutter, key)) for key in of_its_rack)]
    rows.append([say(Text("Mates"))])
    for name, pair in zip(topology.mesh_names, topology.meshes, strict=True):
        if n in (cut := set(map(shapes.cut_as, pair))):
            (mate,) = cut - {n}
            rows.append(
                fact(Text("Teeth of wheel {number}", number=mate), f"z~{mate}~", shapes.geometry.wheels[mate].z)
            )
            rows.append(row(f"normal_backlash_{name}"))
    distance = f"{cell(say, 'center_distance', record)} ± {cell(say, 'center_tolerance', record)}"
    rows.append([say.label("center_distance"), "a", distance, "mm"])
    to_cut = {index: "strong" for index, cells in enumerate(rows) if cells[0] == _INDENT + say(Text("limits"))}
    return Table([[say(Text("Gear data")), "", "", ""]], rows, "llrl", to_cut)


def alerts(say: Language, shapes: Shapes) -> list[Block]:
    variant = shapes.stage
    checks = list(dict.fromkeys(finding.code for finding in variant.findings))
    lines = [say(DO_NOT_BUILD)] if variant.failed else []
    lines.append(say(Text("Read the findings on the datasheet: {checks}.", checks=checks)))
    found: list[Block] = [Notice(lines, "error" if variant.failed else "warning")] if checks else []
    settled = [*variant.said_of(UNREAD_COLUMN), *variant.said_of(FILLED_IN)]
    return found + notice(list(map(say, settled)))


def wheel_notes(say: Language, result: Result, shapes: Shapes, n: int) -> list[Block]:
    rack, series = shapes.train.rack, result.series
    steel = series.material.of(shapes.topology.part_number(n))
    sizes = shapes.shop.wheels[n]
    gauged = sizes.inspection
    notes: list[Text | str] = [
        Text("Lengths in mm. Cut to the limits in bold; the size above each is nominal, without backlash.")
    ]
    if series.rated:
        roughness = {"flank": steel.rz_flank, "root": steel.rz_root}
        notes.append(Text("Roughness assumed in the rating: flank Rz {flank} µm, root Rz {root} µm.", **roughness))
    touches = [
        Text("{gauge} on Ø{diameter}", gauge=gauge, diameter=say.value("pin_contactN", size))
        for gauge, size in ((Text("anvils"), gauged.span_contact), (Text("pins or balls"), gauged.pin_contact))
        if size
    ]
    if touches:
        notes.append(Text("The gauges touch the usable flank at both limits: {places}.", places=touches))
    of_gauges = {
        note.subject: note.text
        for note in shapes.stage.messages
        if note.code == GAUGE and note.subject in (f"span_teeth{n}", f"pin{n}")
    }
    notes += of_gauges.values()
    if not rack.symmetric:
        notes.append(
            Text("The flanks differ: mark the front face before cutting. A span does not apply to asymmetric teeth.")
        )
    elif not gauged.span and f"span_teeth{n}" not in of_gauges:
        notes.append(Text("No span is given: its anvils would miss the usable flank."))
    if (gauged.span_width or 0) > shapes.geometry.wheels[n].width:
        notes.append(Text("The span does not fit the face width; measure over balls."))
    if not gauged.over_pins and f"pin{n}" not in of_gauges:
        notes.append(
            Text("No size over pins is given: the pin would miss the usable flank, or not clear tip and root.")
        )
    elif gauged.over_pins and shapes.geometry.wheels[n].z % 2:
        notes.append(Text("The number of teeth is odd: the pins lie in the most nearly opposite gaps."))
    if shapes.wheels[n].internal:
        notes.append(
            Text("Thinner teeth give larger sizes across the gaps. A negative profile shift enlarges the ring.")
        )
        notes.append(Text("The root and form diameters hold for the cutter in the table."))
        notes += assumptions.support(series)
    elif sizes.x_e.least is not None and sizes.x_undercut is not None and sizes.x_e.least < sizes.x_undercut:
        notes.append(Text("At the lower thickness limit the rack undercuts the root; the form diameter allows for it."))
    if sizes.allowance.least is None:
        notes.append(Text("The diameter is beyond DIN 3967, so no limits are given; state the allowances in mm."))
    if sizes.tolerances["runout"] is None:
        notes.append(Text("The size is outside the range of ISO 1328-1, so no flank tolerances are given."))
    if None in (sizes.d_a.least, shapes.shop.center_tolerance):
        notes.append(Text("A size is beyond the 3150 mm of ISO 286, so its tolerance is not given."))
    notes += body_notes(result, shapes.stage, n)
    notes.append(Text("Tolerances are modeled on ISO 1328-1, DIN 3967 and ISO 286."))
    return [
        *alerts(say, shapes),
        *body_table(say, result, shapes.stage, n),
        Heading(say(Text("Notes"))),
        *(Paragraph(say(note)) for note in notes),
    ]


def satellite_places(shapes: Shapes) -> list[tuple[str, float, float, float, float]]:
    """Return each satellite's name, bearing in degrees, X, Y, and the angle of a tooth in degrees."""
    return [
        (
            f"S{index + 1}",
            shapes.stage.satellite_angles[index],
            place.center.real,
            place.center.imag,
            math.degrees(place.angle),
        )
        for index, place in enumerate(shapes.satellites)
    ]


PLACE_HEADS = (Text("Satellite"), Text("Pin at, °"), Text("X, mm"), Text("Y, mm"), Text("Tooth at, °"))


def _place_table(say: Language, shapes: Shapes) -> Table:
    head = list(PLACE_HEADS)
    rows = [[name, *(say.fixed(value, 3) for value in values)] for name, *values in satellite_places(shapes)]
    columns = {"satellite_turns": Text("Turn ψ, °")} if shapes.topology.stepped else {}
    columns |= {"satellite_clocking": Text("Clocking δ, °")} if shapes.stage.is_clocked else {}
    for key, words in columns.items():
        head.append(words)
        for row, value in zip(rows, shapes.record[key], strict=True):
            row.append(say.value(key, value))
    return Table([list(map(say, head))], rows, "l" + "r" * (len(head) - 1))


def _phasing(say: Language, shapes: Shapes) -> Iterator[Text]:
    """Yield which tooth stands where, and then the order in which the wheels go together."""
    topology = shapes.topology
    angles = [
        Text("wheel {number} at {angle}°", number=place.number, angle=say.fixed(math.degrees(place.angle), 3))
        for place in shapes.placements
        if topology.member_of[place.number] != SATELLITE
    ]
    if topology.stepped:
        yield Text(
            "Angles run counterclockwise from +X, seen from the front. The triangles in the drawing are the timing "
            "marks. Turn each satellite until the marked tooth of wheel {step} stands at its angle, which is ψ beyond "
            "the radial line through its pin. Mark any one tooth of each central wheel, and set it as follows: "
            "{angles}.",
            step=topology.steps[0],
            angles=angles,
        )
    else:
        yield Text(
            "Angles run counterclockwise from +X, seen from the front. Set a tooth of each central wheel as follows: "
            "{angles}. Each satellite then goes in with a tooth at its angle, marked by the line in the drawing.",
            angles=angles,
        )
    if shapes.planes_apart and not casing_of(topology).is_the_carrier:
        first = Text("Fit the satellites and their pins into the carrier first, and hold them at their angles.")
        yield sentences([first, *ways_in(topology)])
    elif shapes.planes_apart:
        yield Text(
            "Put wheel {rear} into the open drum first, then the satellites at their angles, then wheel {front}, and "
            "the cover last.",
            front=topology.centrals[0].number,
            rear=topology.centrals[-1].number,
        )


def assembly_blocks(say: Language, result: Result, shapes: Shapes) -> list[Block]:
    record, topology = shapes.record, shapes.topology
    backlash = sheet_rows(
        say, ("backlash_MM", "normal_backlash_MM"), [(record, name, "") for name in topology.mesh_names]
    )
    output = Text(
        "Backlash at the output, with the input held: {range} arcmin. It counts the thickness allowances and the "
        "center distance of {distance} ± {tolerance} mm, but no runout, bearing play or heat.",
        range=say.between("backlash", record),
        distance=cell(say, "center_distance", record),
        tolerance=cell(say, "center_tolerance", record),
    )
    notes = [*_phasing(say, shapes), assumptions.drive_words(result.series)]
    if not shapes.train.rack.symmetric:
        flanks = [
            Text("flank {flank} in mesh {first}–{second}", flank=flank, first=first, second=second)
            for flank, (first, second) in zip(forward_flanks(shapes), topology.meshes, strict=True)
        ]
        notes.append(
            Text("Mount every wheel with its front face to the front. Forward drive loads {flanks}.", flanks=flanks)
        )
    if shapes.train.rack.helix_angle:
        hands = [
            Text("{number} {hand}", number=n, hand=HANDS[helix_hand(shapes.train, n)]) for n in sorted(topology.gears)
        ]
        notes.append(
            Text("Helix hands: {hands}. The angles hold in the middle of each wheel's face width.", hands=hands)
            if topology.stepped
            else Text(
                "Helix hands: {hands}. The angles hold in the front face, with each helix carried on to it.",
                hands=hands,
            )
        )
    notes += assumptions.support(result.series)
    cautions = [say(line) for line in shapes.stage.notes if line == MAY_JAM]
    return [
        *alerts(say, shapes),
        Heading(say(Text("Satellite pins and phasing"))),
        _place_table(say, shapes),
        *wrong_tooth_warning(say, shapes),
        *(Paragraph(say(note)) for note in notes),
        Heading(say(Text("Backlash"))),
        Table(
            [["", "", "", *(say(mesh_subject(pair)) for pair in topology.meshes)]],
            backlash,
            "lll" + "r" * len(topology.meshes),
        ),
        Paragraph(say(output)),
        *notice(cautions, "warning"),
        *running_blocks(say, result, shapes.stage.details),
    ]


def running_blocks(say: Language, result: Result, details: StageDetails[Maybe]) -> list[Block]:
    """Return what the rating asks of whoever mounts and fills the gearbox."""
    blocks: list[Block] = []
    if details.teeth.float_needed:
        play = say.amount("float_needed", details.teeth.float_needed)
        words = Text(
            "The rating assumes that the satellites share the load. For that, one central wheel must be free to move "
            "{play} off the axis in any direction, as on a toothed coupling. If all are held rigidly, the gearbox "
            "carries less: rate it with floating = false under [duty].",
            play=play,
        )
        title = Text("Floating wheel")
        if result.series.topology.carrier_floats:
            title = Text("Floating carrier")
            words = Text(
                "The rating assumes that the satellites share the load. For that, the carrier must be free to move "
                "{play} off the axis in any direction, between thrust washers. If it is held rigidly, the gearbox "
                "carries less: rate it with floating = false under [duty].",
                play=play,
            )
        blocks += [Heading(say(title)), Paragraph(say(words))]
    if details.in_carrier.oil_volume:
        words = Text(
            "Fill in {volume} of {lubricant}. In the turning housing it forms a ring, into which the satellites' teeth "
            "dip by {depth} mm. Do not overfill: the pumping loss grows with that depth, and overheats the gearbox. "
            "The volume is an estimate for the cavity as drawn, and the loss is unconfirmed; check the oil's "
            "temperature on a prototype.",
            lubricant=Text("fluid grease") if result.series.lubrication.grease else Text("oil"),
            volume=say.amount("oil_volume", details.in_carrier.oil_volume),
            depth=round(result.series.lubrication.immersion * (details.geometry.module or 0), 2),
        )
        blocks += [Heading(say(Text("Oil"))), Paragraph(say(words))]
    return blocks
