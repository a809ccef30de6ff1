"""From what the search chose to the result of a series, at that series' scale."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from catalog.definition.series import Series
from catalog.fields import OPTIMAL
from catalog.product.messages import CHOICE, Message, notes
from catalog.product.naming import product_names
from catalog.product.products import Product, Stage
from catalog.product.result import Result, Unsolved
from catalog.product.stages import StageDuty, scaled_train, stages_of
from catalog.product.units import UnitPlan, stage_duties, units_of
from catalog.progress import silent
from catalog.search.advice import Advice
from catalog.search.allowances import with_allowances
from catalog.search.choice import Choice, choose
from catalog.search.objectives import objective_of
from catalog.search.ranking import Tally
from catalog.search.scaling import at_its_size
from catalog.search.selection import Selection
from catalog.text import Text


def result_of(series: Series, choice: Choice) -> Result:
    # A typed unit may have stages in other series of its table, so those are solved with it.
    others = (*series.partners, *series.partners_of_partners)
    choices = [(series, choice), *((other, choose(other.base or other, silent)) for other in others)]
    group = [_settled(own, chosen) for own, chosen in choices]
    series = group[0][0]
    duties = stage_duties(group)
    own, *partners = (_Designed.of(*each, duties) for each in group[: 1 + len(series.partners)])
    by_tag = {each.tag: stage for solved in (own, *partners)[::-1] for each, stage in solved.stages[::-1]}  # the first

    plans, missing = [], []
    for selection, name in zip(own.selections, own.names, strict=True):
        if selection.stages and by_tag.keys() >= set(selection.stages):
            plans.append(UnitPlan(selection, name, tuple(by_tag[tag] for tag in selection.stages)))
        elif selection.design is None:
            missing.append(_unsolved(series, selection, name))
    singles = [Product.of(stage, selection.ranking) for selection, stage in own.stages]
    sold = {product.name: product for product in units_of(series, plans)}
    sold |= {product.name: product for product in singles if product.stages[0].sold_alone}
    for product in sold.values():
        product.messages.extend(notes(CHOICE, choice.notes))
    return Result(
        series=series,
        center_distance=round(choice.center_distance * series.scale, 10),
        products=[sold[name] for name in own.names if name in sold],
        singles=singles,
        missing=missing,
        sweep=choice.sweep,
        messages=[*own.messages, *([] if series.base else _of_the_choice(series, choice, singles))],
        partners_designs=[[stage for _, stage in partner.stages] for partner in partners],
    )


def _settled(series: Series, choice: Choice) -> tuple[Series, list[Selection]]:
    """Return a series with the face width and the allowances that it left open, and its selections at its size."""
    if series.face_width == OPTIMAL:
        width = choice.face_width and round(choice.face_width * series.scale, 10)
        series = series.model_copy(update={"face_width": width, "width_chosen": True})
    selections = at_its_size(series, choice.selections)
    return with_allowances(series, selections), selections


@dataclass(frozen=True)
class _Designed:
    """The selections of one series with their names, and the stages of those that have designs."""

    selections: list[Selection]
    names: list[str]
    stages: list[tuple[Selection, Stage]]
    messages: list[Message]

    @staticmethod
    def of(series: Series, selections: list[Selection], duties: Mapping[str | None, StageDuty]) -> "_Designed":
        names = product_names(series, selections, scaled_train(series, selections).ratio.tolist())
        geared = [(each, name) for each, name in zip(selections, names, strict=True) if each.design is not None]
        designs = [selection for selection, _ in geared]
        stages, messages = stages_of(series, designs, [name for _, name in geared], duties)
        return _Designed(selections, names, list(zip(designs, stages, strict=True)), messages)


def _of_the_choice(series: Series, choice: Choice, singles: list[Product]) -> list[Message]:
    searched = [product.stages[0].known_details.geometry.module for product in singles if product.ranking is not None]
    return notes(CHOICE, [*objective_of(series).notices(min(searched, default=math.inf)), *choice.notes])


def _unsolved(series: Series, selection: Selection, name: str) -> Unsolved:
    advice = selection.advice or Advice(Text("One of its stages has no design."))
    reason = (
        Text("As in {base}: {reason}", base=series.base.name, reason=advice.reason) if series.base else advice.reason
    )
    return Unsolved(
        name=name,
        nominal_ratio=selection.nominal_ratio or 0.0,
        reason=reason,
        remedy=advice.remedy,
        tally=Tally() if selection.ranking is None else selection.ranking.tally,
        spec=selection.spec,
    )
