"""Which of the compared series to choose, and when."""

from statistics import fmean
from typing import NamedTuple

from catalog.analysis.comparison import Comparison
from catalog.quantities import quantity, with_unit
from catalog.text import Number, Text, abridged


class Criterion(NamedTuple):
    """Two series are level if their means differ by less than `share` of the better one, or by less than `step`."""

    key: str
    gain: Text
    higher: bool
    share: float = 0.03
    step: float = 0.0


CRITERIA = (
    Criterion("torque_continuous", Text("more continuous torque"), higher=True),
    Criterion("torque_gearbox", Text("more torque in short duty or with cooling"), higher=True),
    Criterion("power_thermal", Text("more thermal power"), higher=True),
    Criterion("efficiency_continuous", Text("a higher efficiency"), higher=True, share=0, step=0.005),
    Criterion("size", Text("a smaller diameter"), higher=False),
    Criterion("mass", Text("less mass"), higher=False),
    Criterion("backlash_max", Text("less backlash"), higher=False),
    Criterion("ratio_error", Text("nearer ratios"), higher=False, share=0, step=0.0025),
)


def verdict(comparison: Comparison) -> list[Text]:
    advice, reasons = verdict_and_reasons(comparison)
    return advice + reasons


def verdict_and_reasons(comparison: Comparison) -> tuple[list[Text], list[Text]]:
    """Compare means over the ratios that every series offers, so that none gains from an easier range."""
    ratios, names = comparison.ratios, [result.name for result in comparison.results]
    common = [index for index, ratio in enumerate(ratios) if all(ratio in offered for offered in comparison.by_ratio)]
    if not common:
        return [Text("No nominal ratio is offered by all of these series, so there is no verdict.")], []
    gains: dict[str, list[Text]] = {}
    reasons = [Text("Means over the nominal ratios {ratios}:", ratios=abridged([ratios[i] for i in common], 40))]
    for criterion in CRITERIA:
        table = [[values[index] for index in common] for values in comparison.values(criterion.key)]
        if not any(None in row for row in table):
            leader, reason = _judged(criterion, names, [[abs(value or 0) for value in row] for row in table])
            reasons.append(reason)
            if leader:
                gains.setdefault(leader, []).append(criterion.gain)
    wheels = [fmean(comparison.wheel_counts(index)[ratios[i]] for i in common) for index in range(len(names))]
    if wheels.count(min(wheels)) == 1:
        gains.setdefault(names[wheels.index(min(wheels))], []).append(Text("fewer wheels"))
    advice = [Text("Choose {name} for {gains}.", name=name, gains=own) for name, own in gains.items()]
    if not advice:
        advice = [Text("Any of them will do: none is clearly ahead in what is compared here.")]
    elif rest := [name for name in names if name not in gains]:
        advice.append(Text("Clearly ahead in nothing: {names}.", names=abridged(rest, 20)))
    return [*advice, *_unlike_speeds(comparison)], reasons


def _unlike_speeds(comparison: Comparison) -> list[Text]:
    names: dict[float, list[str]] = {}
    for result in (result for result in comparison.results if result.series.rated):
        names.setdefault(result.series.duty.input_speed, []).append(result.name)
    speeds = [Text("{speed} 1/min ({names})", speed=speed, names=abridged(own, 20)) for speed, own in names.items()]
    return [Text("Mind that they are rated at different input speeds: {speeds}.", speeds=speeds)] * (len(speeds) > 1)


def _judged(criterion: Criterion, names: list[str], rows: list[list[float]]) -> tuple[str | None, Text]:
    """Return the series that leads, if one does, and the figures. It must also be ahead at half of the ratios."""
    item, sign = quantity(criterion.key), -1 if criterion.higher else 1
    first, second = sorted(range(len(rows)), key=lambda index: sign * fmean(rows[index]))[:2]
    best, other = fmean(rows[first]), fmean(rows[second])
    decimals = item.decimals_for(best * item.factor) or 0
    value, next_value = (with_unit(Number(mean * item.factor, decimals), item.unit) for mean in (best, other))
    words = {"label": item.label, "best": names[first], "second": names[second], "value": value, "other": next_value}
    wins = sum(sign * ours < sign * theirs for ours, theirs in zip(rows[first], rows[second], strict=True))
    if abs(best - other) <= max(criterion.share * best, criterion.step) or 2 * wins < len(rows[first]):
        return None, Text("{label}: {best} and {second} are level, with {value} and {other}.", **words)
    return names[first], Text(
        "{label}: {best} leads with {value} against {other} for {second}, and is ahead at {wins} of {all} ratios.",
        **words,
        wins=wins,
        all=len(rows[first]),
    )
