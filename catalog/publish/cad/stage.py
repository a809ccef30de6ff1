"""A product as solids: each stage's wheels in mesh and, where it has them, its pins, bearings, carrier and frame."""

import cmath
from dataclasses import dataclass, replace

from catalog.gearbox.frame.forms import Frame
from catalog.product import carriers
from catalog.product.assumptions import PRELIMINARY
from catalog.product.axial_layout import axial_layout
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.cad.frame import frame_solids
from catalog.publish.cad.scene import Json, Motion, scene
from catalog.publish.cad.solids import Assembly, Body, Carrier, Cheek, Drum, Part, Placed, Posts, cylinder
from catalog.publish.cad.step import step_file
from catalog.publish.cad.wheels import wheel_bodies
from catalog.publish.content.carrier import INTERFACE
from catalog.publish.content.datasheet import DO_NOT_BUILD
from catalog.publish.content.flanks import WITHOUT_MODIFICATIONS
from catalog.publish.drawings.drawing import tint
from catalog.publish.drawings.frame import frame_fill
from catalog.publish.drawings.gears import Shapes, shapes_of
from catalog.publish.drawings.section import BEARING_FILL, PIN_FILL, WASHER_FILL
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text, plain
from catalog.trains.topology import CARRIER, SATELLITE

_PLAIN = Text("Keys, splines and screws are left out.")
_TIMED = Text("The steps of each satellite are timed as on its sheet. The timing marks are left out.")


@dataclass(frozen=True)
class StageSolids:
    placed: list[Placed]
    members: dict[Part, int]  # the member that each part turns with
    colors: dict[Part, str]


def stage_solids(
    shapes: Shapes,
    say: Language,
    color: str,
    *,
    prefix: str = "",
    offset: float = 0.0,
    angle: float = 0.0,
    frame: Frame | None = None,
) -> StageSolids:
    """Return a stage whose wheels can all be cut, with its front face `offset` mm back, turned whole by `angle`.

    Each part's name starts with `prefix`. A satellite with a stepped tip is two parts that abut, and so is a sun in
    one piece with its shaft. Each ring reaches to its seat in the `frame`.
    """
    topology, carrier, layout = shapes.topology, shapes.stage.carrier, axial_layout(shapes.stage)
    solids = StageSolids([], {}, {})
    shades = (tint(color, 0.6), "#d5dbe0", tint(color, 0.3), tint(color, 0.8), color)

    def part(name: Text, body: Body, member: int, own_color: str = "") -> Part:
        made = Part(prefix + plain(say(name)), body)
        solids.members[made], solids.colors[made] = member, own_color or shades[member]
        return made

    for n, name, body, start, places in wheel_bodies(shapes, layout, frame):
        member = topology.member_of[n]
        toothed = part(name, body, member)
        solids.placed.extend(Placed(toothed, center, phase, start) for center, phase in places)
        if (neck := layout.necks.get(n)) and (diameter := shapes.seats[n].neck):
            name = Text("{wheel}, neck of its shaft", wheel=topology.wheel_name(n))
            solids.placed.append(Placed(part(name, cylinder(diameter, neck.length), member), offset=neck.start))
    if carrier and layout.bearings:
        sizes = carrier.known_sizes
        pin = sizes.pin_diameter
        bearing = cylinder(sizes.bearing_outside, sizes.bearing_width, pin)
        washer = cylinder(sizes.washer_outside, shapes.stage.known_details.in_carrier.washer_thickness, pin)
        for made, starts in (
            (part(Text("Pin"), cylinder(pin, layout.length), CARRIER, PIN_FILL), [0.0]),
            (part(Text("Bearing"), bearing, SATELLITE, BEARING_FILL), [span.start for span in layout.bearings]),
            (part(Text("Thrust washer"), washer, CARRIER, WASHER_FILL), [span.start for span in layout.washers]),
        ):
            solids.placed.extend(Placed(made, at, offset=start) for at in carrier.pin_centers for start in starts)
        if carrier.complete:
            solids.placed.append(Placed(part(Text("Carrier"), carrier_solid(carrier), CARRIER)))
    turn = cmath.rect(1, angle)
    moved = [
        replace(at, center=at.center * turn, angle=at.angle + angle, offset=at.offset + offset) for at in solids.placed
    ]
    return replace(solids, placed=moved)


def carrier_solid(carrier: carriers.Carrier) -> Carrier:
    sizes = carrier.known_sizes
    posts = tuple(carrier.post_centers)
    return Carrier(
        diameter=sizes.outside_diameter,
        front=Cheek(sizes.cheek, sizes.front_bore),
        room=sizes.room,
        rear=Cheek(sizes.cheek, sizes.rear_bore),
        pin_centers=tuple(carrier.pin_centers),
        pin_bore=sizes.pin_diameter,
        joint=Drum(sizes.cavity) if carrier.is_housing else Posts(posts, sizes.post_diameter, carrier.post_span),
    )


def _solids(edition: Edition, product: Product) -> list[StageSolids]:
    """Return each stage in its place. No part bears the assembly's name, or that of another product's part."""
    return [
        stage_solids(
            shapes_of(stage),
            edition.say,
            edition.color,
            prefix=f"{product.name} " if product.own_stage else f"{product.name} {number} ",
            offset=offset,
            frame=product.layout.frame if product.layout else None,
        )
        for number, (stage, offset) in enumerate(zip(product.stages, product.offsets, strict=True), 1)
    ]


def product_step(edition: Edition, result: Result, product: Product) -> bytes:
    notes = [
        *([DO_NOT_BUILD] if product.failed else []),
        Text("Teeth at mid-tolerance, and all else at its nominal size. Bearings are envelopes."),
        *([WITHOUT_MODIFICATIONS] if any(stage.has_modified_flanks for stage in product.stages) else []),
        *([_TIMED] if any(stage.topology.stepped for stage in product.stages) else []),
        *([PRELIMINARY, _PLAIN] if product.layout else []),
        *(stage.why_no_bores or INTERFACE for stage in product.stages),
        *(obstacle for stage in product.stages if stage.carrier for obstacle in stage.carrier.obstacles),
    ]
    placed = [placed for solids in _solids(edition, product) for placed in solids.placed]
    return _file(edition, result, product, [*placed, *(own for own, _ in frame_solids(edition.say, product))], notes)


def outside_step(edition: Edition, result: Result, product: Product) -> bytes:
    """Return a product that has a frame as one solid, in the same place as in its assembly."""
    assert product.layout is not None
    start, body = product.layout.outside
    part = Part(plain(edition.say(Text("{name}, outside", name=product.name))), body)
    notes = [*([DO_NOT_BUILD] if product.failed else []), PRELIMINARY, _PLAIN]
    return _file(edition, result, product, [Placed(part, offset=start)], notes)


def _file(edition: Edition, result: Result, product: Product, placed: list[Placed], notes: list[Text]) -> bytes:
    name = edition.say(Text("{name} (do not build)", name=product.name)) if product.failed else product.name
    lines = [*dict.fromkeys(plain(edition.say(note)) for note in notes), edition.stamp(result)]
    return step_file(Assembly(name, tuple(placed)), lines, edition.moment)


def product_scene(edition: Edition, product: Product) -> Json:
    """Return the product in forward drive, for the page's 3D view."""
    turn: float = shapes_of(product.stages[0]).forward
    placed, motions, colors = list[Placed](), dict[Part, Motion](), dict[Part, str]()
    turns = []  # of each stage's members
    for stage, solids in zip(product.stages, _solids(edition, product), strict=True):
        turns.append([turn * float(speed[stage.row]) for speed in stage.batch.mounted.train.speeds])
        placed += solids.placed
        motions |= _motions(solids, turns[-1])
        colors |= solids.colors
        turn /= stage.known_figures.ratio
    for own, piece in frame_solids(edition.say, product):
        placed.append(own)
        motions[own.part] = Motion(relative=turns[piece.owner[0]][piece.owner[1]] if piece.owner else 0.0)
        colors[own.part] = frame_fill(piece.item)
    return scene(Assembly(product.name, tuple(placed)), motions, colors)


def _motions(solids: StageSolids, turns: list[float]) -> dict[Part, Motion]:
    return {part: Motion(turns[CARRIER], turns[member] - turns[CARRIER]) for part, member in solids.members.items()}
