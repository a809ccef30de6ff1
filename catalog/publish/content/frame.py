"""What a buyer reads of a frame: the mounting drawing with its table of letters, and the permitted forces."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import partial

from catalog.analysis.gearbox_charts import force_chart
from catalog.gearbox.frame.balancing import BALANCE_GRADE
from catalog.gearbox.frame.forms import DrumFrame, Frame
from catalog.gearbox.frame.joints import Bolts, Key, Spline
from catalog.product import assumptions
from catalog.product.figures.frame import Complete, MountingSizes
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Columns, Heading, Paragraph, Picture, Table
from catalog.publish.content.tables import data_table, sheet_rows
from catalog.publish.drawings.mounting import mounting_view
from catalog.publish.drawings.plot import plot
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text, abridged, sentences

SIZES, COMPLETE = (tuple(own.name for own in fields(kind)) for kind in (MountingSizes, Complete))
_OF_THE_STAGES = ("size", "mass", "mass_assembly", "inertia", "inertia_assembly", "stiffness", "stiffness_assembly")
SPLINE_WORDS = Text("A spline is given as reference diameter × module × teeth, modeled on DIN 5480.")
_DRAWING_HEIGHT, _CHART_HEIGHT = 250, 110
_MOST_FRAMES = 6  # on a series' pages; the datasheets have the others


def joint_words(joint: Key | Spline | Bolts) -> Text:
    if isinstance(joint, Key):
        if joint.number > 1:
            return Text("two keys {size}, 120° apart", size=joint.name)
        return Text("a key {size}", size=joint.name)
    if isinstance(joint, Spline):
        return Text("a spline {size}", size=joint.name)
    return Text("{count} holes for {size} on Ø{circle}", count=joint.number, size=joint.name, circle=joint.circle)


def _interfaces(frame: Frame) -> Iterator[Text]:
    """Yield what the buyer connects to."""
    output, other = frame.output, frame.other
    if output.bolts:
        yield Text("The output is a flange with {holes}.", holes=joint_words(output.bolts))
        if not frame.turns and output.bolts.flange >= frame.mount.pilot:
            yield Text("It is larger than the pilot, so fit it after the gearbox is mounted.")
    else:
        yield Text("The output shaft has {joint}.", joint=joint_words(output.joints[0]))
    if isinstance(frame, DrumFrame) and frame.has_pulley:
        yield Text("The input is a pulley on the front hub; turn its grooves to suit your belt.")
    elif isinstance(frame, DrumFrame):
        yield Text(
            "The input is a flange with {holes}, for a flexible coupling. It lies around the fixed shaft, so the "
            "coupling and its drive must be hollow.",
            holes=joint_words(frame.drive_bolts),
        )
    elif other.bolts:
        words = {"holes": joint_words(other.bolts), "joint": joint_words(other.joints[0])}
        yield Text("The input is a motor flange with {holes}, for a motor's shaft with {joint}.", **words)
    else:
        yield Text("The input shaft has {joint}.", joint=joint_words(other.joints[0]))
    yield Text("Fix the gearbox with screws {size} of class 12.9, on dry faces.", size=frame.mount.bolts.name)
    if output.spline and not output.bolts:
        yield SPLINE_WORDS
    if frame.turns:
        yield Text("Balance the drum with its satellites to grade G {grade}.", grade=BALANCE_GRADE)


def _letters(say: Language, products: Sequence[Product], heads: Sequence[str]) -> Table:
    keys = [key for key in SIZES if products[0].record[key] is not None]
    rows = sheet_rows(say, keys, [(product.record, "", "") for product in products])
    return Table([[say(Text("Mounting sizes")), "", "", *heads]], rows, "lll" + "r" * len(products))


def _drawing(edition: Edition, product: Product) -> Picture:
    draw = partial(mounting_view, product, edition.say, height=_DRAWING_HEIGHT)
    return Picture(draw, edition.say(Text("Mounting")), sticks=True)


def _forces(edition: Edition, product: Product) -> list[Block]:
    say, chart = edition.say, force_chart(product)
    picture = (
        [Picture(partial(plot, chart, say, edition.color, height=_CHART_HEIGHT), say(chart.title))] if chart else []
    )
    return [*picture, Paragraph(say(assumptions.force_words(product.stages[-1].series)), small=True)]


def mounting_page(edition: Edition, product: Product) -> list[Block]:
    """Return the page of a datasheet; nothing without a frame."""
    if (layout := product.layout) is None:
        return []
    say, record = edition.say, product.record
    words = Paragraph(say(sentences(_interfaces(layout.frame))), small=True)
    whole = data_table(say, Text("Complete gearbox"), [key for key in COMPLETE if record[key] is not None], record)
    stages = data_table(say, Text("Without the frame"), list(_OF_THE_STAGES), record)
    return [
        Heading(say(Text("Mounting")), 1),
        _drawing(edition, product),
        Columns([_letters(say, [product], [""]), words, stages], [whole, *_forces(edition, product)]),
    ]


def series_mounting(edition: Edition, result: Result) -> list[Block]:
    """Return each frame of a series, with a column for each number of stages."""
    say, blocks = edition.say, list[Block]()
    for use in result.frame_uses[:_MOST_FRAMES]:
        counts = [len(product.stages) for product in use.lengths]
        heads = [say(Text("{count} stages", count=count) if count > 1 else Text("One stage")) for count in counts]
        words = [*_interfaces(use.frame)]
        if len(result.frame_uses) > 1:
            words.insert(0, Text("For {names}.", names=abridged([product.name for product in use.products], 30)))
        left: list[Block] = [_letters(say, use.lengths, heads)]
        right = [Paragraph(say(sentences(words)), small=True), *_forces(edition, use.products[len(use.products) // 2])]
        blocks += [_drawing(edition, use.lengths[0]), Columns(left, right, 0.55)]
    if len(result.frame_uses) > _MOST_FRAMES:
        blocks.append(Paragraph(say(Text("The other frames are in the datasheets."))))
    return blocks
