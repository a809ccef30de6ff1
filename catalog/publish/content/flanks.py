"""What the grinder is told of a wheel's crowning and tip relief."""

from catalog.analysis.flank_charts import lead_chart, profile_chart
from catalog.product.products import Stage
from catalog.publish.content.blocks import Block, Heading, Paragraph, Table
from catalog.publish.content.gear_pages import chart_picture
from catalog.publish.content.tables import cell
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.quantities import key_of
from catalog.text import Text

WITHOUT_MODIFICATIONS = Text("Crowning and tip relief are not in this geometry; the wheels' sheets give them.")


def amount_rows(say: Language, stage: Stage, n: int) -> list[list[str]]:
    """Return rows of label, symbol, value and unit; none for an unmodified wheel."""

    def row(pattern: str, tolerance: str = "") -> list[str]:
        value = " ± ".join(cell(say, key_of(key, n), stage.record) for key in (pattern, tolerance) if key)
        return [say.label(pattern), say.symbol(pattern), value, say.unit(pattern)]

    rows = [row("crowning", "crowning_tolerance"), row("crowning_radiusN")] if stage.crowning_of(n) else []
    if stage.details.flanks.wheels[n].tip_relief:
        rows += [row("tip_reliefN", "tip_relief_toleranceN"), row("relief_diameterN"), row("relief_lengthN")]
    return rows


def flank_blocks(edition: Edition, stage: Stage, n: int, chart_height: float) -> list[Block]:
    """Return the sheet of a modified wheel's flanks."""
    say = edition.say
    return [
        Table([[say(Text("Flank modifications")), "", "", ""]], amount_rows(say, stage, n), "llrl"),
        chart_picture(edition, profile_chart(stage, n), chart_height),
        chart_picture(edition, lead_chart(stage, n), chart_height),
        Heading(say(Text("Notes"))),
        *(Paragraph(say(note)) for note in _notes(stage, n)),
    ]


def _notes(stage: Stage, n: int) -> list[Text]:
    relief, shop = stage.details.flanks.wheels[n], stage.details.shop.wheels[n]
    notes = [
        Text(
            "Both flanks get the same amounts, normal to the flank. Evaluate the traces against the design trace. The "
            "tolerances of the amounts are our own choice."
        )
    ]
    if stage.crowning_of(n):
        notes.append(
            Text(
                "The crowning is an arc over the whole face, and its amount is the drop at each end. Measure the tooth "
                "thickness in the middle of the face. The mates have no crowning."
            )
        )
    if relief.tip_relief and relief.relief_diameter:
        notes.append(
            Text(
                "The tip relief rises in a straight line to its amount at the tip. It is a short one, so that the "
                "unmodified flanks keep a contact ratio of 1 without load."
            )
        )
        sign = -1 if n in stage.topology.rings else 1
        gauged = shop.inspection.span_contact, shop.inspection.pin_contact, shop.inspection.chord_diameter
        if any(diameter and sign * (diameter - relief.relief_diameter) > 0 for diameter in gauged):
            notes.append(Text("A gauge touches the relieved part of the flank; its size holds before the relief."))
    elif relief.tip_relief:
        notes.append(Text("The contact ratio leaves no length for a tip relief. Do not grind one."))
    if any(
        0 < amount < (shop.tolerances[key] or 0)
        for amount, key in ((stage.crowning_of(n), "helix_form"), (relief.tip_relief or 0, "profile_form"))
    ):
        notes.append(
            Text("An amount is smaller than this class's form tolerance. Check it on the mean of several teeth.")
        )
    return notes
