"""The pages of a comparison."""

from itertools import zip_longest

from catalog.analysis.comparison import Comparison
from catalog.analysis.verdict import verdict
from catalog.product import assumptions
from catalog.publish.content import tables
from catalog.publish.content.blocks import Block, Columns, Heading, Notice, PageBreak, Paragraph
from catalog.publish.content.gear_pages import chart_picture
from catalog.publish.edition import Edition
from catalog.text import Text


def comparison_blocks(edition: Edition, comparison: Comparison, anchor: str) -> list[Block]:
    say = edition.say
    blocks: list[Block] = [Heading(say(comparison.title), 0, anchor), tables.comparison_summary(say, comparison)]
    blocks += (Paragraph(line, small=True) for line in tables.compared_drives(say, comparison))
    blocks += [Heading(say(Text("Verdict")), 1), Notice(list(map(say, verdict(comparison))))]
    if comparison.ratios:
        blocks += [Heading(say(Text("At each shared nominal ratio")), 1), *tables.comparison_tables(say, comparison)]
    blocks += tables.note_notices(say, (variant for result in comparison.results for variant in result.singles))
    pictures: list[list[Block]] = [[chart_picture(edition, chart, 105)] for chart in comparison.charts()]
    blocks += [Columns(left, right or []) for left, right in zip_longest(pictures[::2], pictures[1::2])]
    duties: dict[str, list[str]] = {}
    for result in comparison.results:
        for line in (assumptions.duty_words(result.series), *result.series.train_family.caveats):
            duties.setdefault(say(line), []).append(result.name)
    return [
        *blocks,
        *(Paragraph(f"{say(names)}: {duty}", small=True) for duty, names in duties.items()),
        Paragraph(say(assumptions.LEFT_OUT), small=True),
        PageBreak(),
    ]
