"""What solving a series gives."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from catalog.definition.series import FORMAT, Series, VariantSpec
from catalog.gearbox.frame.items import Item
from catalog.product.assumptions import assumptions, drive_words
from catalog.product.carriers import Carrier
from catalog.product.frames import FramePart, FrameUse, frame_parts, frame_uses
from catalog.product.keys import Record
from catalog.product.messages import Message
from catalog.product.parts import Part, part_table
from catalog.product.products import Product, Stage
from catalog.product.series_kind import kind_of
from catalog.product.speed_tables import SpeedTable, speed_table
from catalog.search.ranking import Tally
from catalog.search.sweep import Sweep
from catalog.settings.drive import ROLES
from catalog.text import Text, abridged
from catalog.version import __version__

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Unsolved:
    name: str
    nominal_ratio: float
    reason: Text
    remedy: dict[str, Any]  # values by dotted key, with which the ratio has a design
    tally: Tally
    spec: VariantSpec


@dataclass(frozen=True)
class Result:
    """docs/python-api.md lists what is released of it."""

    series: Series
    center_distance: float
    products: list[Product]  # those that are sold
    singles: list[Product]  # each of its own stages alone, whether it is sold so or not
    missing: list[Unsolved]
    sweep: Sweep | None
    messages: list[Message]  # on the whole series
    partners_designs: list[list[Stage]] = field(default_factory=list)

    @cached_property
    def designs(self) -> list[Stage]:
        """Its own stages."""
        return [product.stages[0] for product in self.singles]

    @cached_property
    def units(self) -> list[Product]:
        return [product for product in self.products if len(product.stages) > 1]

    @cached_property
    def everything(self) -> list[Product]:
        """The products, and then the stages that are not sold alone."""
        return [*self.products, *(product for product in self.singles if not product.stages[0].sold_alone)]

    @cached_property
    def notices(self) -> list[str]:
        return [self.series.complaint(str(message.text)) for message in self.messages]

    @property
    def is_line(self) -> bool:
        """Whether its products are made of common parts, which are then drawn only once."""
        return bool(self.units) or self.series.shares_ring

    @property
    def name(self) -> str:
        return self.series.name

    @cached_property
    def foreign_stages(self) -> list[Stage]:
        """Those that its units have from its partners."""
        return list(dict.fromkeys(stage for unit in self.units for stage in unit.stages if not self.owns(stage)))

    @property
    def satellite_counts(self) -> list[int]:
        return list(dict.fromkeys([self.series.satellites, *(own.series.satellites for own in self.foreign_stages)]))

    @cached_property
    def kind(self) -> Text:
        return kind_of(self.series, self.center_distance, [*self.designs, *self.foreign_stages])

    @property
    def heading(self) -> Text | str:
        """The user's title, or else the name with what the series is."""
        return self._headed(self.kind)

    def heading_over(self, product: Product) -> Text | str:
        """Return the heading for one product's sheet, which says nothing of stages that other units bring along."""
        if not self.foreign_stages:
            return self.heading
        return self._headed(kind_of(self.series, self.center_distance, [*self.designs, *product.stages]))

    def _headed(self, kind: Text) -> Text | str:
        return (
            Text("{name}: {kind}", name=self.name, kind=kind) if self.series.title == self.name else self.series.title
        )

    @property
    def drive_lines(self) -> list[Text]:
        """The members of its own stages, and then those of the units that have stages with another drive."""
        own, holders = drive_words(self.series), dict[Text, list[str]]()
        for unit in self.units:
            holders.setdefault(unit.drive_words, []).append(unit.name)
        if holders.keys() <= {own}:
            return [own]
        holders.setdefault(own, []).extend(variant.name for variant in self.designs)
        return [Text("{name}: {kind}", name=abridged(names, 30), kind=words) for words, names in holders.items()]

    @property
    def ok(self) -> bool:
        """Whether every ratio has a design, and no design an error."""
        return not self.missing and not any(product.failed for product in self.everything)

    @cached_property
    def variants(self) -> "pd.DataFrame":
        """One row a variant, under the result keys."""
        import pandas as pd

        if not self.products:
            keys = self.series.train_family.table_keys
            return pd.DataFrame(columns=["name", "nominal_ratio", *ROLES, *keys, "findings"])
        rows = (product.as_dict() for product in self.products)
        return pd.DataFrame([{key: math.nan if value is None else value for key, value in row.items()} for row in rows])

    @property
    def stages(self) -> list[Record]:
        """A record for each stage of its units, and for each other that is not sold alone."""
        used = {stage.name: stage for unit in self.units for stage in unit.stages}
        own = {v.name: v for v in self.designs if not v.sold_alone or v.name in used}
        return [stage.as_dict() for stage in (own | used).values()]

    @property
    def unsolved(self) -> list[Record]:
        return [
            {"name": m.name, "nominal_ratio": m.nominal_ratio, "reason": str(m.reason), "remedy": m.remedy}
            for m in self.missing
        ]

    def owns(self, stage: Stage) -> bool:
        """A typed unit's stages belong to several series, if they differ in satellites, rack, steel or drive."""
        return stage.series is self.series

    @cached_property
    def _part_table(self) -> dict[tuple[Stage, int], Part]:
        tables = (part_table(self.designs, self.units), *map(part_table, self.partners_designs))
        return {key: part for table in tables for key, part in table.items()}

    def part(self, stage: Stage, member: int) -> Part:
        """Return a wheel of any stage of its products, under the code that the stage's own series gives it."""
        return self._part_table[stage, member]

    def qualified(self, stage: Stage, code: str) -> str:
        """Return the code of a stage's part. Each series counts from W01 and C1, so a partner's bears its name."""
        return code if self.owns(stage) else f"{stage.series.name}/{code}"

    @property
    def parts(self) -> list[Part]:
        return list({part.code: part for (stage, _), part in self._part_table.items() if self.owns(stage)}.values())

    @cached_property
    def _finishes(self) -> dict[tuple[object, ...], list[Stage]]:
        found: dict[tuple[object, ...], list[Stage]] = {}
        for stage, member in (key for key in self._part_table if self.owns(key[0])):
            found.setdefault(self._finish(stage, member), []).append(stage)
        return found

    def _finish(self, stage: Stage, member: int) -> tuple[object, ...]:
        seat = stage.details.in_carrier.wheels[stage.topology.parts[member]]
        return self.part(stage, member).code, seat.finished_bore, stage.carrier if seat.neck else None

    def sharing(self, stage: Stage, member: int) -> list[Stage]:
        """Return the stages that use this very wheel. A part is its teeth, and another carrier may bore it anew."""
        return self._finishes[self._finish(stage, member)]

    def drawn_with(self, stage: Stage, number: int) -> Stage:
        """Return the stage among whose files a wheel's sheet and DXF are."""
        return self.sharing(stage, stage.topology.member_of[number])[0] if self.is_line else stage

    @cached_property
    def distinct_carriers(self) -> list[Carrier]:
        """One for each center distance and pattern of pins."""
        return list(dict.fromkeys(stage.carrier for stage in self.designs if stage.carrier))

    @cached_property
    def carriers(self) -> list[Record]:
        return [carrier.record for carrier in self.distinct_carriers]

    @cached_property
    def frame_uses(self) -> list[FrameUse]:
        return frame_uses(self.everything)

    @cached_property
    def frame_parts(self) -> dict[Item, FramePart]:
        """The made ones first."""
        return frame_parts(self.everything)

    @property
    def frames(self) -> list[Record]:
        return [use.record for use in self.frame_uses]

    @cached_property
    def speed_table(self) -> SpeedTable:
        return speed_table(self.series, sorted(self.products, key=lambda product: len(product.stages) > 1))

    @cached_property
    def fingerprint(self) -> str:
        return self.series.fingerprint

    def as_dict(self) -> Record:
        return self.around([product.as_dict() for product in self.products])

    def around(self, variants: Iterable[Record]) -> Record:
        """Return the series' record around those of its products, which a large one yields as they are written."""
        series = self.series
        return {
            "name": series.name,
            "title": series.title,
            "family": series.family,
            "stepped": series.stepped,
            "satellites": series.satellites,
            "center_distance": self.center_distance,
            "scale": series.scale,
            "objective": series.objective,
            "tips": series.tips,
            "fingerprint": self.fingerprint,
            "wheels": _wheels_record(series),
            "assumptions": [str(line) for line in assumptions(series)],
            "variants": variants,
            "stages": self.stages,
            "speed_table": self.speed_table.as_dict(),
            "unsolved": self.unsolved,
            "carriers": self.carriers,
            "frames": self.frames,
            "frame_parts": [part.record for part in self.frame_parts.values()],
            "parts": list(map(_part_record, self.parts)),
        }


def _wheels_record(series: Series) -> Record:
    """Return what a shop must know of all wheels of a series, and what no variant's record holds."""
    steels = {number: series.material.of(number) for number in series.topology.parts}
    return {
        **series.rack.model_dump(mode="json"),
        "root_radius": series.rack.profile.root_radius,
        "quality": series.manufacturing.quality,
        "materials": {
            str(number): {key: getattr(steel, key) for key in ("name", "treatment", "rz_flank", "rz_root")}
            | {"hardness": None if steel.kind.surface_hardened or not steel.rated else steel.hardness}
            for number, steel in steels.items()
        },
    }


def _part_record(part: Part) -> Record:
    """A stepped satellite has its first step under the usual keys, and the other one under `second_step`."""
    stage, topology = part.stage, part.stage.topology
    first, *others = (
        {"wheel": n, **{key: stage.record[f"{key}{n}"] for key in ("z", "x", "d_a")}, "module": stage.module_of(n)}
        for n in topology.gears_of(topology.member_of[part.number])
    )
    record = {"code": part.code, "wheel": part.number, "variants": part.users} | first
    return record | {"second_step": others[0]} if others else record


def as_document(results: list[Result]) -> Record:
    """Return what catalog.json holds."""
    return {"format": FORMAT, "version": __version__, "series": [result.as_dict() for result in results]}
