"""What differs between two editions of a catalog. It reads their JSON, as another version may have written either."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from catalog.analysis.published_parts import Listed, Parts, listed_products
from catalog.definition.series import FORMAT
from catalog.product.keys import Record

RATINGS = (
    "torque_continuous", "torque_gearbox", "torque_peak", "torque_rated", "torque_rated_reverse", "power_thermal",
    "speed_max", "efficiency_continuous", "efficiency", "radial_force_max", "axial_force_max", "stiffness_total",
)  # fmt: skip
SAME_SIZE = 5e-5  # mm or modules: half of the last digit on a manufacturing sheet
SAME_RATING = 1e-4  # as a share; ratings are printed with three digits


@dataclass(frozen=True)
class Change:
    key: str
    old: Any
    new: Any


@dataclass(frozen=True)
class PartChange:
    product: str
    part: str
    changes: list[Change]


@dataclass(frozen=True)
class RatingChange:
    """`speed` is given for a torque of the rating tables. A rating that is missing is None."""

    product: str
    key: str
    old: float | None
    new: float | None
    speed: float | None = None

    @property
    def fell(self) -> bool:
        return self.new is None or (self.old is not None and self.new < self.old)


@dataclass
class Difference:
    parts: list[PartChange] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    renamed: dict[str, str] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)  # the products that must no longer be built
    fallen: list[RatingChange] = field(default_factory=list)
    risen: list[RatingChange] = field(default_factory=list)
    compared: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def drifts(self) -> bool:
        """Whether anything that was made or sold by the old edition is no longer borne out by the new one."""
        return bool(self.parts or self.gone or self.errors or self.fallen)

    def as_dict(self) -> Record:
        return {"format": FORMAT, **asdict(self)}


def difference(old: Record, new: Record) -> Difference:
    before, after = listed_products(old), listed_products(new)
    pairs, found = _paired(before, after), Difference()
    found.gone = [own.name for own in before if own not in pairs and own.is_sold]
    kept = set(pairs.values())
    found.added = [own.name for own in after if own not in kept and own.is_sold]
    uncompared: dict[str, None] = {}
    for first, second in pairs.items():
        found.compared += second.is_sold
        found.renamed |= {first.name: second.name} if first.name != second.name else {}
        found.parts += _part_changes(first, second, pairs)
        uncompared |= dict.fromkeys(first.unpublished ^ second.unpublished)
        if first.is_sold and not second.is_sold:
            found.gone.append(first.name)
        elif second.is_sold and not first.is_sold:
            found.added.append(second.name)
        elif second.is_sold:
            found.errors += [second.name] if second.has_errors and not first.has_errors else []
            for change in _rating_changes(first, second):
                (found.fallen if change.fell else found.risen).append(change)
    found.notes = list(_notes(pairs, sorted(uncompared)))
    return found


def _paired(before: list[Listed], after: list[Listed]) -> dict[Listed, Listed]:
    """Pair products by series and name, then by name alone, and the rest by what they are, where that is clear."""
    pairs: dict[Listed, Listed] = {}
    for identity in (lambda own: (own.series_name, own.name), lambda own: own.name, Listed.kind):
        taken = set(pairs.values())
        old, new = [own for own in before if own not in pairs], [own for own in after if own not in taken]
        counts = [Counter(map(identity, side)) for side in (old, new)]
        unique = {identity(own): own for own in new if counts[0][identity(own)] == counts[1][identity(own)] == 1}
        pairs |= {own: unique[identity(own)] for own in old if identity(own) in unique}
    return {own: pairs[own] for own in before if own in pairs}


def _part_changes(old: Listed, new: Listed, pairs: dict[Listed, Listed]) -> Iterator[PartChange]:
    """A unit has the wheels of its stages, which are listed under their own names."""
    if [pairs.get(stage) for stage in old.stages] != new.stages:
        names = ([stage.name for stage in own.stages] or None for own in (old, new))
        yield PartChange(new.name, "stages", [Change("stage_names", *names)])
    unknown = old.unpublished | new.unpublished
    before, after = (own.parts(unknown) for own in (old, new))
    for part in dict.fromkeys([*before, *after]):
        if changes := list(_changes(before, after, part)):
            yield PartChange(new.name, part, changes)


def _changes(before: Parts, after: Parts, part: str) -> Iterator[Change]:
    if part not in before or part not in after:
        yield Change("present", part in before, part in after)
        return
    old, new = before[part], after[part]
    yield from (Change(key, old[key], new[key]) for key in old if key in new and not _same(old[key], new[key]))


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return abs(old - new) <= SAME_SIZE
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        return all(_same(old[key], new[key]) for key in old.keys() & new.keys())
    return bool(old == new)


def _rating_changes(old: Listed, new: Listed) -> list[RatingChange]:
    """The torques at the other speeds follow the continuous torque, so they are listed where that does not tell."""
    keys = (key for key in RATINGS if key in old.record and key in new.record)
    rated = [RatingChange(new.name, key, old.record[key], new.record[key]) for key in keys]
    rated = [change for change in rated if _differs(change)]
    told = {change.fell for change in rated if change.key == "torque_continuous"}
    tabled = (
        RatingChange(new.name, "torque_continuous", torque, new.torques[speed], speed)
        for speed, torque in old.torques.items()
        if speed in new.torques
    )
    return rated + [change for change in tabled if _differs(change) and change.fell not in told]


def _differs(change: RatingChange) -> bool:
    if change.old is None or change.new is None:
        return change.old != change.new
    return not math.isclose(change.old, change.new, rel_tol=SAME_RATING)


def _notes(pairs: dict[Listed, Listed], uncompared: list[str]) -> Iterator[str]:
    if uncompared:
        yield f"Not compared, as the version that wrote one edition did not publish them: {', '.join(uncompared)}."
    speeds = {
        (new.series_name, old.record.get("input_speed"), new.record.get("input_speed"))
        for old, new in pairs.items()
        if new.is_sold
    }
    for name, old, new in sorted(own for own in speeds if None not in own and own[1] != own[2]):
        yield f"{name} is rated at {new:g} 1/min, and was at {old:g} 1/min."
