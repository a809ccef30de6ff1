"""What is said of a carrier: its sizes with the variants that set them, its notes, and the proof that all fit."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from catalog.gearbox import surfaces
from catalog.gearbox.bearing_kinds import CAGE, PLAIN, ROLLER
from catalog.gearbox.shafts import SHEAR_STRESS
from catalog.product.carriers import Carrier, Fit
from catalog.product.figures.carrier import SHAFTS
from catalog.product.products import Stage
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Columns, Heading, Notice, Paragraph, Picture, Table, notice
from catalog.publish.content.tables import cell
from catalog.publish.drawings.carrier import has_front_shaft, pin_view
from catalog.publish.drawings.marks import diameter_words, fit_limits
from catalog.publish.language import MISSING, Language
from catalog.text import Text, abridged, sentences
from catalog.trains.topology import SATELLITE, Topology

INTERFACE = Text(
    "The carrier's sizes are interface dimensions, not the design of a casting. Oil ways and the pins' locking are "
    "left to the designer."
)
UNRATED = Text(
    "Without a rated torque no pin, cheek or shaft can be sized. Given is only the room that the wheels need: "
    "a bore or cavity is the least, and an outside diameter or post the most that they allow."
)
_RINGS = Text("The roller bearings have rings of their own. Confirm the fits and their clearance with the maker.")
_DIAMETERS = (
    "pin_circle", "pin_position", "pin_bore", "outside_diameter", "cavity", "front_bore", "rear_bore", "post_circle",
    "post_diameter", *SHAFTS.values(),
)  # fmt: skip
_LENGTHS = ("room", "cheek", "overall_length")
_OF_CHEEKS = ("outside_diameter", "front_bore", "rear_bore", "cheek")
GAPS = ("gap_outer", "gap_sun", "gap_posts", "gap_end")


def alerts(say: Language, carrier: Carrier) -> list[Block]:
    problems = list(map(say, carrier.obstacles))
    lines = [INTERFACE] if carrier.sizes.pin_diameter else [INTERFACE, UNRATED]
    return [*notice(problems, "error"), Notice(list(map(say, lines)))]


@dataclass(frozen=True)
class Size:
    label: str
    value: float
    is_diameter: bool
    fit: Fit | None
    set_by: str


def sizes(say: Language, carrier: Carrier) -> Iterator[Size]:
    """Yield the sizes that can be given."""
    pinned = carrier.sizes.pin_diameter is not None
    for key in (*_DIAMETERS, *(_LENGTHS if pinned else ("satellite_length",))):
        own, label = (
            "pin_diameter" if key == "pin_bore" else key,
            say.label("pin_length" if key == "overall_length" else key),
        )
        if not carrier.sizes_by_key[own] or (key in _OF_CHEEKS and pinned and not carrier.has_cheeks):
            continue
        if key in SHAFTS.values():
            torque = say.amount(f"{key}_torque", carrier.sizes_by_key[f"{key}_torque"])
            label = say(Text("{shaft}, for {torque}", shaft=label, torque=torque))
        if key == "post_diameter" and carrier.webs:
            label = say(Text("Ends of the webs, {span}° apart", span=carrier.sizes.post_span))
        yield Size(
            label=label,
            value=carrier.sizes_by_key[own],
            is_diameter=key in _DIAMETERS,
            fit=carrier.fits.get(key),
            set_by=carrier.set_by.get(own, MISSING),
        )


class PartSizes(NamedTuple):
    carrier: str
    pin: str
    bearing: str
    washer: str


def part_sizes(say: Language, stage: Stage, carrier: Carrier) -> PartSizes:
    """Return the sizes of a carrier that has pins and of what sits on them, as a parts list has them."""
    own, thickness = carrier.sizes, stage.details.in_carrier.washer_thickness
    pin, length = diameter_words(say, carrier.known_sizes.pin_diameter), say(own.overall_length)
    return PartSizes(
        carrier=f"Ø{say(own.outside_diameter)} × {length}" if carrier.complete else MISSING,
        pin=f"{pin} × {length}",
        bearing=f"{pin} × Ø{say(own.bearing_outside)} × {say(own.bearing_width)}",
        washer=f"{pin} × Ø{say(own.washer_outside)} × {say(thickness)}",
    )


def size_table(say: Language, carrier: Carrier) -> Table:
    rows = []
    for size in sizes(say, carrier):
        code, limits = (size.fit.fit, fit_limits(say, size.fit)) if size.fit else ("", "")
        value = diameter_words(say, size.value, code) if size.is_diameter else say(size.value)
        rows.append([size.label, value, limits, size.set_by])
    head = (Text("Carrier {code}", code=carrier.code), Text("Size, mm"), Text("Limits, mm"), Text("Set by"))
    return Table([list(map(say, head))], rows, "lrrr")


def notes(say: Language, result: Result, carrier: Carrier) -> list[Block]:
    lines = [
        Text(
            "Lengths in mm. Fits are modeled on ISO 286. The pin circle and its angles are exact; other sizes are "
            "nominal."
        )
    ]
    if carrier.complete:
        lines += [_datums(carrier), _assembly_order(carrier, result.series.topology)]
        if not carrier.sizes.carrier_shaft:
            lines.append(Text("The carrier turns freely and has no shaft. Its rear bore seats nothing."))
        if carrier.webs:
            lines.append(
                Text(
                    "Round posts would be too weak, so each is drawn out along the post circle to a web. The table of "
                    "centers gives the middle of each."
                )
            )
        if not carrier.sizes.rear_bore:
            lines.append(Text("The carrier's shaft is too thick for a bore between the pins: make both in one piece."))
        mass = say.amount("mass_carrier", carrier.sizes.mass_carrier)
        lines.append(Text("In steel and as drawn, the carrier weighs {mass} without its pins.", mass=mass))
    else:
        lines.append(Text("Datum A is the axis of the central wheels."))
    if carrier.sizes.pin_diameter:
        lines.append(
            Text(
                "Shafts are estimates: solid cores in torsion alone, at {stress} MPa under the highest torque of any "
                "variant at any speed.",
                stress=SHEAR_STRESS,
            )
        )
        if result.frame_uses and carrier.sizes.carrier_shaft:
            lines.append(
                Text("The sheets of the frame give the splines and the screws by which its parts join this carrier.")
            )
        if result.series.train_family.drive(result.series).input == SATELLITE:
            lines.append(Text("A satellite is the input; its drive is not part of this sheet."))
    return [Heading(say(Text("Notes"))), *(Paragraph(say(line)) for line in lines)]


def _datums(carrier: Carrier) -> Text:
    if has_front_shaft(carrier):
        return Text(
            "The carrier's shaft is at the front. Datum A is the axis at the front cheek, and B that cheek's outer "
            "face. Bore both cheeks in one setting, square to B."
        )
    return Text(
        "Datum A is the axis at the rear cheek, and B that cheek's outer face. Bore both cheeks in one "
        "setting, square to B; the front bore has the pin bores' position tolerance."
    )


def _assembly_order(carrier: Carrier, topology: Topology) -> Text:
    if carrier.is_housing:
        return Text(
            "The carrier is the housing and the input. Its front cheek is a cover: dowel it before boring, and fit it "
            "last. The cheeks' bores just pass the shafts, and a hub on each cheek holds the main bearings."
        )
    satellites = (
        Text("The satellites do not pass between the posts, so the front cheek must come off: dowel it before boring.")
        if carrier.split
        else Text("The satellites slide in between the posts before the pins are pressed in.")
    )
    return sentences([satellites, *ways_in(topology)])


def ways_in(topology: Topology) -> Iterator[Text]:
    """Yield from which side each central wheel goes onto a carrier with posts, from the rear to the front."""
    for central in reversed(topology.centrals):
        if not central.internal:
            yield Text("Sun {number} goes in through the front bore.", number=central.number)
        elif central == topology.centrals[-1]:
            yield Text("Ring {number} goes on from the rear.", number=central.number)
        else:
            yield Text("Ring {number} goes on from the front.", number=central.number)


def bore_words(result: Result, carrier: Carrier) -> Text:
    """Return what the bearing asks of the satellite's bore."""
    if carrier.bearing and carrier.bearing.runs_in_the_bore:
        return pin_words(result, carrier)
    if carrier.bearing == PLAIN:
        return Text("Press a bush of cast bronze into the bore, and then ream it to run freely on the pin.")
    return _RINGS


def pin_words(result: Result, carrier: Carrier) -> Text:
    """Return what the bearing asks of the pin."""
    if carrier.bearing == ROLLER:
        return _RINGS
    raceway = surfaces.raceway(carrier.known_sizes.pin_diameter, carrier.known_sizes.bearing_outside)
    words = Text(
        "Raceway: {softest} to {hardest} HRC at least {depth} mm deep, ground to Ra {roughness} µm, round and "
        "parallel within IT3.",
        softest=surfaces.RACEWAY_HARDNESS[0],
        hardest=surfaces.RACEWAY_HARDNESS[1],
        depth=raceway.depth,
        roughness=raceway.roughness,
    )
    if carrier.bearing == CAGE and (result.series.bearing.own or result.series.bearing_table):
        own = Text("This and the fit are for a needle cage; if your bearing has rings, follow its maker.")
        return Text("{first} {second}", first=words, second=own)
    return words


def pin_blocks(say: Language, result: Result, carrier: Carrier) -> list[Block]:
    places = [
        [f"{letter}{index}", *(say.fixed(value, 3) for value in (angle, at.real, at.imag))]
        for letter, angles, centers in (
            ("S", carrier.pin_angles, carrier.pin_centers),
            (f"{say(Text('Post'))} ", carrier.post_angles, carrier.post_centers),
        )
        for index, (angle, at) in enumerate(zip(angles, centers, strict=True), 1)
    ]
    head = ["", *map(say, (Text("Angle, °"), Text("X, mm"), Text("Y, mm")))]
    centers: list[Block] = [
        Heading(say(Text("Centers"))),
        Table([head], places, "lrrr"),
        Paragraph(say(Text("Angles run counterclockwise from +X, seen from the front."))),
    ]
    if carrier.sizes.pin_diameter is None:
        return centers
    fit = carrier.fits["pin_diameter"]
    words = Text(
        "{count} pins of case-hardened steel, {size}{limits}, pressed into both cheeks.",
        count=len(carrier.pin_angles),
        size=diameter_words(say, fit.size, fit.fit),
        limits="" if fit.upper is None else f" ({fit_limits(say, fit)} mm)",
    )
    pins: list[Block] = [
        Heading(say(Text("Pins"))),
        Picture(partial(pin_view, carrier, say, height=120), ""),
        Paragraph(say(words)),
        Paragraph(say(pin_words(result, carrier))),
    ]
    return [Columns(pins, centers, 0.55)]


def proof_blocks(say: Language, carrier: Carrier, users: list[Stage]) -> list[Block]:
    """Return what each variant leaves to the carrier, and how its suns sit on the shafts."""
    topology = users[0].topology
    keys = [key for key in (*GAPS, "washer_thickness") if users[0].record[key] is not None]
    suns = topology.suns if carrier.sizes.pin_diameter else ()
    outer = Text("Satellites to the cavity") if carrier.is_housing else Text("Ring to the cheeks' edge")
    head = [
        [
            say(Text("Variant")),
            *(say(outer) if key == "gap_outer" else say.label(key) for key in keys),
            *(say(topology.wheel_name(n)) for n in suns),
        ],
        ["", *["mm"] * (len(keys) + len(suns))],
    ]

    def seat(stage: Stage, n: int) -> str:
        if neck := stage.details.in_carrier.wheels[n].neck:
            return say(Text("one piece, neck {size}", size=diameter_words(say, neck)))
        return say(Text("bore {size}", size=diameter_words(say, stage.details.in_carrier.wheels[n].finished_bore or 0)))

    rows = [[v.name, *(cell(say, key, v.record) for key in keys), *(seat(v, n) for n in suns)] for v in users]
    rule = Text(
        "The gaps are from each variant's own tips to the sizes of this carrier. No radial gap is below {gap} mm.",
        gap=carrier.sizes.running_gap,
    )
    return [
        Heading(say(Text("Room for each variant"))),
        Table(head, rows, "l" + "r" * (len(keys) + len(suns))),
        Paragraph(say(rule)),
    ]


def left_out(say: Language, result: Result) -> list[Block]:
    names = [variant.name for variant in result.designs if not variant.carrier]
    words = Text("These have errors or no bearing, and so no carrier: {names}.", names=abridged(names, 30))
    return [Notice([say(words)], "warning")] if names else []


def summary(say: Language, result: Result, most: int = 6) -> list[Block]:
    """Return the first carriers of a series for its page."""
    blocks: list[Block] = []
    for carrier in result.distinct_carriers[:most]:
        users = Text("For {names}.", names=abridged(carrier.variants, 30))
        blocks += [size_table(say, carrier), Paragraph(say(users), small=True), *alerts(say, carrier)]
    more = Text("The other carriers are in carrier.pdf and catalog.json.")
    if len(result.distinct_carriers) > most:
        blocks.append(Paragraph(say(more)))
    return [Heading(say(Text("Carrier")), 1), *blocks, *left_out(say, result)] if blocks else []
