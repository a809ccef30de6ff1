"""The whole gearbox for the shop: its section, its made and its bought parts, and how it goes together."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from catalog.gearbox.frame import items
from catalog.gearbox.frame.forms import Frame
from catalog.gearbox.frame.items import Item
from catalog.product import assumptions
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Paragraph, Picture, Table
from catalog.publish.content.carrier import part_sizes
from catalog.publish.content.tables import of_toothings
from catalog.publish.drawings.frame import gearbox_view
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text, sentences
from catalog.trains.topology import Topology

RING_FIT = "p6"


class _Listed(NamedTuple):
    """A part, as a row of the list has it."""

    code: str
    name: str
    size: str
    bought: bool = False
    common_to: str = ""


def size_words(say: Language, item: Item) -> str:
    if bearing := item.bearing:
        ratings = {"c": say.value("bearing_c", bearing.c), "c0": say.value("bearing_c0", bearing.c0)}
        return say(Text("{size}; C ≥ {c} N, C~0~ ≥ {c0} N", size=item.size, **ratings))
    return say(item.size)


def _of_a_stage(say: Language, result: Result, stage: Stage) -> Iterator[tuple[_Listed, int]]:
    carrier, count, topology = stage.carrier, stage.series.satellites, stage.topology
    assert carrier is not None and carrier.bearing is not None
    for member, number in enumerate(topology.parts):
        code, teeth = result.qualified(stage, result.part(stage, member).code), of_toothings(say, stage, member, "zN")
        yield (
            _Listed(code, say(topology.wheel_name(number)), f"z = {teeth}"),
            stage.batch.mounted.train.count(member),
        )
    sizes = part_sizes(say, stage, carrier)
    yield _Listed(result.qualified(stage, carrier.code), say(Text("Carrier")), sizes.carrier), 1
    yield _Listed("", say(Text("Pin")), sizes.pin), count
    yield _Listed("", say(Text("Thrust washer")), sizes.washer), 2 * count
    yield (
        _Listed("", say(carrier.bearing.part), sizes.bearing, bought=True),
        count * int(carrier.known_sizes.bearing_count),
    )


def parts_table(say: Language, result: Result, product: Product) -> Table:
    """Return all parts of a product that has a frame, the made ones apart from the bought ones."""
    assert product.layout is not None
    counts: Counter[_Listed] = Counter()
    for item, count in product.layout.items.items():
        part = result.frame_parts[item]
        shared = say(Text("{count} variants", count=len(part.counts))) if len(part.counts) > 1 else ""
        counts[_Listed(part.code, say(item.kind.name), size_words(say, item), item.kind.bought, shared)] = count
    for stage in product.stages:
        counts.update(dict(_of_a_stage(say, result, stage)))
    rows = []
    for bought, title in ((False, Text("Made parts")), (True, Text("Bought parts"))):
        rows.append([say(title)])
        rows += [
            [own.code, own.name, str(counts[own]), own.size, own.common_to] for own in counts if own.bought == bought
        ]
    head = (Text(""), Text("Part"), Text("Quantity"), Text("Size, mm"), Text("Common to"))
    return Table([list(map(say, head))], rows, "llrrr")


def _of_two_rings(frame: Frame, topology: Topology) -> Iterator[Text]:
    fixed, turning = frame.drive.fixed, frame.drive.output
    yield Text(
        "Make the outside diameter of wheel {turning} Ø{turning_size} {fit}, and that of wheel {fixed} Ø{fixed_size} "
        "{fit}. Press wheel {turning} into the bell of the output shaft, and fit that shaft into the housing. Slide "
        "the carrier with its satellites into that ring, press wheel {fixed} into the housing from the front, and fit "
        "the input and the cover last. Dowel both rings; those joints are not rated.",
        turning=topology.parts[turning],
        turning_size=frame.seat_of(turning),
        fixed=topology.parts[fixed],
        fixed_size=frame.seat_of(fixed),
        fit=RING_FIT,
    )
    yield Text("The carrier has no bearing. Hold it along the axis with a thrust washer at each cheek; none is drawn.")


def _assembly_notes(product: Product) -> Iterator[Text]:
    assert product.layout is not None
    frame, topology = product.layout.frame, product.stages[0].topology
    if len(topology.rings) > 1:
        yield from _of_two_rings(frame, topology)
    elif frame.ring_seat:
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
        yield (
            Text("Give the crowned spline enough play for the carrier to float as the assembly sheet asks.")
            if topology.carrier_floats
            else Text("Give the crowned splines enough play for each sun to float as its own sheet asks.")
        )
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
