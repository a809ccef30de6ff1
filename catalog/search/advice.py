"""Why a ratio has no design, and what to type to get one. A remedy is given only after it has been tried."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice, product
from typing import Any

import numpy as np

from catalog.definition.expansion import expand
from catalog.definition.preferred import MODULE_SETS
from catalog.definition.series import MOST_STAGES, Series
from catalog.definition.validation import validate
from catalog.definition.writing import typed
from catalog.errors import CatalogError
from catalog.geometry.arrays import Array
from catalog.search.line.carrier_pool import carrier_pool
from catalog.search.line.rows import stage_rows
from catalog.search.nearest_miss import Miss, nearest_miss
from catalog.search.objectives import objective_of
from catalog.search.pipeline import Request, rank
from catalog.search.ranking import Ranking
from catalog.settings import Setup
from catalog.settings.duty import Duty
from catalog.text import Number, Text, sentences
from catalog.trains.families import FAMILIES, STEPPED_FAMILIES
from catalog.trains.families.family import Family
from catalog.trains.running import Running

Remedy = dict[str, Any]  # values by dotted key
_WORTH_A_TRY = 1.6  # times beyond its usual ratios, up to which another family is searched


@dataclass(frozen=True)
class Advice:
    """`reason` opens with the cause. `remedy` is empty if nothing that was tried gives a design."""

    reason: Text
    remedy: Remedy = field(default_factory=dict)


def advise(series: Series, request: Request, distance: float) -> Advice:
    """Return why a request has no design at this center distance, and what would give it one."""
    case = _Case(series, request, distance)
    too_high = abs(request.ratio) > series.train_family.most_usual_ratio
    if too_high and (count := case.stages_needed()):
        cause = case.beyond_the_drive or Text("One stage does not reach this ratio.")
        return instructed(series, sentences([cause, *case.families_that_do({})]), {"stages": count})
    advice = _mended(case)
    if not too_high:
        return advice
    others = case.families_that_do(advice.remedy)
    if not series.train_family.stacks(series):
        others.append(Text('High ratios are also made by ring stages in a row: see `stages`, with `family = "ring"`.'))
    return replace(advice, reason=sentences([advice.reason, *others]))


def _mended(case: "_Case") -> Advice:
    """Return the first remedy that gives a design, and a lower torque as well if that design does not carry it."""
    series = case.series
    found = Advice(Text("")) if series.duty.torque and case.solved({}) else None
    tried = chain(case.suspects(), case.last_resorts())
    found = found or next((advice for advice in tried if case.solved(advice.remedy)), None)
    if found is None:
        return Advice(case.beyond_the_drive or case.nearest_words)
    causes, remedy = [found.reason] if found.remedy else [], found.remedy
    if series.duty.torque and series.rated and not case.solved(remedy | with_torque(series.duty, series.duty.torque)):
        overload = case.overload(remedy)
        causes, remedy = [overload.reason, *causes], remedy | overload.remedy
    return Advice(sentences([*causes, *_instructions(series, remedy)]), remedy)


@dataclass(frozen=True)
class _Case:
    """One ratio at one distance. Its trials leave the stated torque out, unless a remedy puts it in."""

    series: Series
    request: Request
    distance: float

    def changed(self, remedy: Remedy) -> Series | None:
        """Return the series as it would be read with the remedy typed in; None if that would be refused."""
        raw = self.series.model_dump(
            include={*Setup.model_fields, "family", "stepped", "objective"} - {"bearing"}, exclude_unset=True
        )
        raw |= {"name": "?", "center_distance": self.distance, "modules": self.request.modules}
        raw.get("duty", {}).pop(self.series.duty.torque_key, None)
        if not remedy.keys() & {"family", "stepped", "modules"}:
            raw["objective"] = self.series.objective
        for key, value in remedy.items():
            section, _, leaf = key.rpartition(".")
            (raw.setdefault(section, {}) if section else raw)[leaf] = value
        raw.pop("ratio", None)  # a variant's key, for which `ratios` stands here
        raw["ratios"] = [self.ratio_under(remedy)]
        try:
            return expand(validate(raw, str), None)[0]
        except CatalogError:
            return None

    def ratio_under(self, remedy: Remedy) -> float:
        return _reciprocal(self.request.ratio) if {"ratios", "ratio"} & set(remedy) else self.request.ratio

    def ranking(self, remedy: Remedy) -> Ranking | None:
        if (series := self.changed(remedy)) is None:
            return None
        ratio = self.ratio_under(remedy)
        ratio = math.copysign(ratio, series.train_family.ratio_sign(series) or ratio)
        request = replace(self.request, ratio=ratio, modules=series.modules)
        return rank(objective_of(series), request.space(series, self.distance))

    def solved(self, remedy: Remedy) -> bool:
        ranking = self.ranking(remedy)
        return ranking is not None and len(ranking) > 0

    @cached_property
    def miss(self) -> Miss | None:
        return nearest_miss(objective_of(self.series), self.request.space(self.series, self.distance))

    def _reaches(self, ratio: float) -> bool:
        (least, most), tolerance = self.series.train_family.ratio_range(self.series), self.series.limits.ratio_tolerance
        return least * (1 - tolerance) < abs(ratio) < most * (1 + tolerance)

    @cached_property
    def beyond_the_drive(self) -> Text | None:
        if self._reaches(self.request.ratio):
            return None
        series = self.series
        drive, (least, most) = series.train_family.drive(series), series.train_family.ratio_range(series)
        return Text(
            "With {count} satellites, this drive (input: {input}; fixed: {fixed}) reaches only ratios from {least} to "
            "{most}, as input over output speed.",
            count=series.satellites,
            input=series.topology.kind_name(drive.input),
            fixed=series.topology.kind_name(drive.fixed),
            least=float(f"{least:.3g}"),
            most=float(f"{most:.3g}"),
        )

    @cached_property
    def nearest_words(self) -> Text:
        if self.miss is None:
            return Text(
                "No teeth near this ratio mesh at this center distance with these modules. "
                "Allow other modules, or another center distance or ratio."
            )
        design, verdicts = self.miss.design, self.miss.verdicts
        counts = sorted(zip(self.series.topology.gears, design.teeth, strict=True), key=lambda gear: gear[0])
        teeth = [Text("z{number} = {teeth}", number=number, teeth=int(z[0])) for number, z in counts]
        nearest = Text(
            "The nearest miss has m = {module} and {teeth}.", module=[float(m[0]) for m in design.modules], teeth=teeth
        )
        if self.miss.remedy:
            cause = Text("No design keeps within {limits}.", limits=list(self.miss.remedy))
            facts = (Text("({check}) {message}", check=v.rule.name, message=v.statement) for v in verdicts)
        else:
            cause = Text("Every candidate fails a check: {checks}.", checks=list({v.rule.name: v for v in verdicts}))
            facts = (Text("({check}) {message}", check=v.rule.name, message=v.message) for v in verdicts)
        return sentences([cause, nearest, *facts])

    @cached_property
    def too_much_play(self) -> Text | None:
        """What less backlash cures, if it is not a pointed tooth."""
        if self.series.topology.stepped and self.solved({"limits.wrong_tooth": 0}):
            return Text("With this much backlash, the satellites of every design would go in with a wrong tooth.")
        return None

    def stages_needed(self) -> int | None:
        """Return how many stages in a row make the ratio, if the series as it stands can become a line."""
        series, ratio = self.series, self.request.ratio
        plain = not series.variants and isinstance(series.center_distance, float) and series.tips != "per-mesh"
        if not (plain and series.train_family.stacks(series)) or (series.duty.torque and self.solved({})):
            return None
        for count in range(2, MOST_STAGES + 1):
            if self._reaches(ratio ** (1 / count)):
                objective = objective_of(series).changed(stages=count)
                if len(stage_rows(objective, carrier_pool(objective, [ratio]), [ratio])[0]):
                    return count
        return None

    def suspects(self) -> Iterator[Advice]:
        """Yield causes with their remedies, the likeliest first."""
        series, making = self.series, self.series.manufacturing
        if self.beyond_the_drive:
            turned = _reciprocal(self.request.ratio)
            ratios = [r if self._reaches(r) or not self._reaches(1 / r) else _reciprocal(r) for r in series.ratios]
            yield Advice(
                self.beyond_the_drive, {"ratios": ratios} if abs(turned) in map(abs, ratios) else {"ratio": turned}
            )
        if self.beyond_the_drive or abs(self.request.ratio) < series.train_family.least_usual_ratio:
            yield from self.other_families()
        if self.beyond_the_drive:
            for count in range(series.satellites - 1, 1, -1):
                yield Advice(self.beyond_the_drive, {"satellites": count})
            return
        if series.tips == "per-mesh":
            cause = Text('The rule tips = "per-mesh" gives a satellite two tip diameters, and is for pinned teeth.')
            yield Advice(cause, {"tips": "safe"})
        for share in (0.5, 0.25, 0.1) if making.backlash else ():
            cause = Text("The backlash of {backlash} mm cuts the teeth to a point.", backlash=making.backlash)
            less = rounded_down(share * (making.backlash or 0), 2)
            yield Advice(self.too_much_play or cause, {"manufacturing.backlash": less})
        if min(self.request.modules) < 1 or "allowances" in making.model_fields_set:
            thinning = rounded_down(0.03 * min(self.request.modules), 1)
            cause = Text("The thickness allowances cut teeth this small to a point.")
            yield Advice(self.too_much_play or cause, {"manufacturing.allowances": [-thinning, -2 * thinning]})
        if too_strict := objective_of(series).too_strict:
            yield Advice(too_strict, {"objective": "torque" if series.rated else "shift"})
        if series.tips not in ("safe", "optimal"):
            yield Advice(Text('No design passes with tips = "{rule}".', rule=series.tips), {"tips": "safe"})
        if self.miss and self.miss.remedy:
            yield Advice(self.nearest_words, self.miss.remedy)
        if self.request.modules == series.modules != MODULE_SETS["ISO 54"] and not series.diametral_pitch:
            yield Advice(Text("None of these modules gives a design at this center distance."), {"modules": "ISO 54"})
        for count in range(series.satellites - 1, 1, -1):
            cause = Text("No design has room for {count} satellites.", count=series.satellites)
            yield Advice(cause, {"satellites": count})
        yield from self.other_families()

    def last_resorts(self) -> Iterator[Advice]:
        """Yield several changes at once, for a ratio that no single one helps."""
        series = self.series
        own_modules = self.request.modules == series.modules and not series.diametral_pitch
        modules = [{"modules": "ISO 54"}] if own_modules else []
        families = list(self._other_families.values())[:2]
        counts = [{"satellites": count} for count in (3, 2) if count < series.satellites]
        for changes in product([{}, *families], [{}, *counts], [{}, *modules]):
            if sum(map(bool, changes)) > 1:
                yield Advice(self.beyond_the_drive or self.nearest_words, {k: v for c in changes for k, v in c.items()})

    @cached_property
    def _other_families(self) -> dict[Family, Remedy]:
        """Those for which the ratio is about usual, the likeliest first, each with the keys that choose it."""
        series, own, ratio = self.series, self.series.train_family, self.request.ratio
        if any(spec.pinned for spec in series.variants):
            return {}
        others = (other for other in (*FAMILIES.values(), *STEPPED_FAMILIES.values()) if other is not own)
        return {
            other: {
                key: value
                for key, value in (("family", other.name), ("stepped", other.topology.stepped))
                if value != getattr(series, key)
            }
            for other in sorted(others, key=lambda other: (other.beyond_the_usual(ratio), other.name != own.name))
            if other.beyond_the_usual(ratio) <= _WORTH_A_TRY
        }

    def other_families(self) -> Iterator[Advice]:
        own = _family_words(self.series.train_family)
        for other, remedy in self._other_families.items():
            cause = Text(
                "This ratio is one for the {other} family, not the {own} one.", other=_family_words(other), own=own
            )
            yield Advice(self.beyond_the_drive or cause, remedy)

    def families_that_do(self, given: Remedy) -> list[Text]:
        """Name the first two other families that make the ratio in one stage, unless a remedy that is `given` does."""
        if given.keys() & {"family", "stepped"}:
            return []
        found = islice((other for other, remedy in self._other_families.items() if self.solved(remedy)), 2)
        return [Text("A single {family} stage would also do.", family=_family_words(other)) for other in found]

    def overload(self, remedy: Remedy) -> Advice:
        """Return the most that any design carries; an objective with preconditions of its own gives way to that."""
        for_torque: Remedy = {"objective": "torque"}
        if not self.series.by_rules_of_thumb:  # that objective would bring them back
            bounds = self.series.train_family.satellite_limits(self.series)
            unbound = {
                "limits.satellite_teeth": list(bounds.teeth),
                "limits.satellite_share": [bounds.share[0], min(bounds.share[1], 100)],
                "limits.satellite_shift": min(bounds.shift, 3),
            }
            for_torque |= {key: value for key, value in unbound.items() if key not in remedy}
        strongest, trial, duty = self.ranking(remedy | for_torque), self.changed(remedy | for_torque), self.series.duty
        assert strongest is not None  # the remedy is known to give a design
        assert trial is not None
        most = math.nan
        if len(strongest):
            running = Running(trial.build(strongest.designs))
            most = most_carried(duty, running.rated_torque / duty.load(running.train.ratio, running.efficiencies[0]))
        if not math.isfinite(most):
            return Advice(Text("No design at this ratio can be rated, so none is known to carry the torque."))
        lower = with_torque(duty, rounded_down(0.995 * most, 3))  # the search checks it on its coarse grid
        lower |= {} if self.solved(remedy | lower) else for_torque
        cause = Text(
            "At this ratio, this size carries at most {most} N·m, and not the {wanted} N·m asked for. "
            "More needs a larger center_distance or face_width.",
            most=Number(most, max(2 - math.floor(math.log10(most)), 0)),
            wanted=duty.torque,
        )
        return Advice(at_its_shaft(duty, cause), lower)


def _family_words(family: Family) -> Text | str:
    return Text("stepped {family}", family=family.name) if family.topology.stepped else family.name


def most_carried(duty: Duty, shares: Array) -> float:
    """Return the most torque at the shaft where it is stated, from the share of its load that each design carries."""
    return (duty.torque or 0) * float(np.fmax.reduce(shares))


def with_torque(duty: Duty, torque: float) -> Remedy:
    return {f"duty.{duty.torque_key}": torque}


def at_its_shaft(duty: Duty, cause: Text) -> Text:
    """Return the cause, and say so if its torques are not at the output."""
    return sentences([cause, Text("These torques are at the input.")]) if duty.input_torque else cause


def instructed(series: Series, cause: Text, remedy: Remedy) -> Advice:
    return Advice(sentences([cause, *_instructions(series, remedy)]), remedy)


def _instructions(series: Series, remedy: Remedy) -> Iterator[Text]:
    """Yield what to type. TOML refuses a dotted key whose section also has a header, so that is named instead."""
    for key, value in remedy.items():
        section, _, leaf = key.rpartition(".")
        if section in series.model_fields_set:
            yield Text("Under [{section}], write `{line}`.", section=section, line=f"{leaf} = {typed(value)}")
        else:
            yield Text("Write `{line}`.", line=f"{key} = {typed(value)}")


def _reciprocal(ratio: float) -> float:
    return float(f"{1 / ratio:.4g}")


def rounded_down(value: float, digits: int) -> float:
    decimals = digits - 1 - math.floor(math.log10(value))
    return round(math.floor(value * 10**decimals) / 10**decimals, decimals)
