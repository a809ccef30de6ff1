"""What is said of the stages of a product that has several: in its datasheet, and on the sheet for its assembly."""

from collections.abc import Iterator
from functools import partial

from catalog.product import assumptions
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.content import frame_parts, gearbox
from catalog.publish.content.blocks import Block, Columns, Heading, Link, Paragraph, Picture, Table
from catalog.publish.content.tables import data_table, limit_words, of_toothings, stage_table
from catalog.publish.drawings.gears import is_drawable
from catalog.publish.drawings.unit import unit_view
from catalog.publish.edition import Edition
from catalog.text import Text

COUPLING = Text(
    "Each stage's output drives the next one's input. That coupling, like the housing, is left to the designer. "
    "Where a carrier drives a sun, it is shown dashed."
)
_TEETH = ("torque_rated", "torque_flank", "torque_root", "torque_load", "efficiency")


def _link(edition: Edition, stage: Stage) -> str:
    return Link.to(place.stem, stage.name) if (place := edition.place_of(stage)) else stage.name


def section(edition: Edition, result: Result, unit: Product, height: float) -> Block:
    say = edition.say
    if unit.layout:
        return frame_parts.section(edition, result, unit, height)
    if not is_drawable(unit):
        return Paragraph(say(Text("There is no drawing: a wheel of this variant cannot be cut.")), small=True)
    return Picture(partial(unit_view, unit, say, edition.color, height=height), say(Text("Axial section")))


def in_brief(edition: Edition, product: Product) -> list[Block]:
    """Return the stages that have datasheets of their own; the back page has their sizes and loads."""
    if product.own_stage:
        return []
    say, links = edition.say, [_link(edition, stage) for stage in product.stages]
    return [
        stage_table(say, product, links, ("stage_ratios", "stage_limits")),
        *(Paragraph(say(words), small=True) for words in limit_words(say, product)[:1]),
    ]


def _assumptions(unit: Product) -> Iterator[Text]:
    """Yield each assumption once, behind the numbers of its stages unless it holds for all."""
    stages: dict[Text, list[int]] = {}
    for number, stage in enumerate(unit.stages, 1):
        for line in assumptions.assumptions(stage.series):
            stages.setdefault(line, []).append(number)
    for line, numbers in stages.items():
        is_for_all = len(numbers) == len(unit.stages) or line == assumptions.IN_A_UNIT
        yield line if is_for_all else Text("Stage {numbers}: {text}", numbers=numbers, text=line)


def back_page(edition: Edition, result: Result, unit: Product) -> list[Block]:
    say, record = edition.say, unit.record
    teeth = data_table(say, Text("The teeth alone"), list(_TEETH), record)
    working = Columns(
        [teeth], [data_table(say, Text("Heat, estimated"), gearbox.applying(gearbox.HEAT, record), record)]
    )
    lines = map(say, _assumptions(unit))
    rated: list[Block] = [Heading(say(Text("Load capacity")), 1), working]
    stages = stage_table(say, unit, [_link(edition, stage) for stage in unit.stages])
    return [
        *([] if unit.ratings.torque_rated is None else rated),
        stages,
        *(Paragraph(say(words), small=True) for words in limit_words(say, unit)),
        *parts_list(edition, result, unit),
        Heading(say(Text("Assumptions"))),
        *(Paragraph(line, small=True) for line in lines),
    ]


def parts_list(edition: Edition, result: Result, unit: Product) -> list[Block]:
    """Return each stage's wheels and carrier, with the variant among whose sheets each is drawn."""
    say, rows = edition.say, list[list[str]]()
    for number, stage in enumerate(unit.stages, 1):
        if (place := edition.place_of(stage)) is None:
            continue
        topology = stage.topology
        rows.append([say(Text("Stage {number}: {name}", number=number, name=stage.name))])
        for member, n in enumerate(topology.parts):
            rows.append([
                f"{result.qualified(stage, result.part(stage, member).code)}: {say(topology.wheel_name(n))}",
                str(stage.batch.mounted.train.count(member)),
                f"z = {of_toothings(say, stage, member, 'zN')}",
                _link(edition, place.result.drawn_with(place.variant, n)),
            ])  # fmt: skip
        if stage.carrier:
            words = Text(
                "{code}: Carrier, with its pins and bearings", code=result.qualified(stage, stage.carrier.code)
            )
            size, folder = (
                f"a = {say(round(stage.known_details.geometry.center_distance, 3))} mm",
                place.stem.partition("/")[0],
            )
            rows.append([say(words), "1", size, "carrier.pdf" if result.owns(stage) else f"{folder}/carrier.pdf"])
    head = map(say, (Text("Part"), Text("Quantity"), Text(""), Text("Drawn with")))
    coupling = [] if unit.layout else [Paragraph(say(COUPLING), small=True)]
    return [Heading(say(Text("Parts list"))), Table([list(head)], rows, "lrrr"), *coupling]


def assembly_blocks(edition: Edition, result: Result, unit: Product, height: float) -> list[Block]:
    say = edition.say
    places = [
        Text("{name} at {offset} mm", name=s.name, offset=round(at, 2))
        for s, at in zip(unit.stages, unit.offsets, strict=True)
        if is_drawable(unit)
    ]
    steps = Text("Assemble each stage by its own sheet. Their front faces lie as follows: {places}.", places=places)
    return [
        *([] if unit.layout else [section(edition, result, unit, height)]),  # with a frame, the next sheet has it
        Paragraph(say(unit.drive_words)),
        *([Paragraph(say(steps))] if places else []),
        *parts_list(edition, result, unit),
    ]
