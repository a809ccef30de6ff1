"""The carriers of a series: their sizes and fits, who sets each size, and why one cannot be made."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from catalog.gearbox import surfaces
from catalog.gearbox.bearing_kinds import Kind
from catalog.gearbox.carrier import common
from catalog.gearbox.casing import casing_of
from catalog.gearbox.masses import Masses
from catalog.geometry.arrays import Array, first_of_each, take
from catalog.geometry.tolerances import fit_deviations
from catalog.geometry.web import Web
from catalog.product import keys
from catalog.product.figures.carrier import SHAFTS, CarrierSizes, carrier_sizes, common_sizes
from catalog.product.figures.views import Maybe, row_of
from catalog.product.keys import Record
from catalog.text import Number, Text, sentences


class Fit(NamedTuple):
    """A toleranced diameter. Its deviations are in mm, and None beyond the table."""

    size: float
    fit: str
    upper: float | None
    lower: float | None


@cache
def fitted(size: float, code: str) -> Fit:
    return Fit(size, code, *(fit_deviations(code, size) or (None, None)))


@dataclass(frozen=True, eq=False)
class Carrier:
    code: str
    variants: list[str]
    complete: bool  # whether it has all its sizes, and room for each of its variants
    is_housing: bool
    bearing: Kind | None
    split: bool  # whether its front cheek must come off
    common_washer: bool
    pin_angles: list[float]  # in degrees
    set_by: dict[str, str]  # the variant that sets a size, by the size's key
    batch: CarrierSizes[Array]
    row: int
    sizes_by_key: Record  # for tables

    @property
    def sizes(self) -> CarrierSizes[Maybe]:
        return row_of(self.batch, self.row)

    @property
    def known_sizes(self) -> CarrierSizes[float]:
        """The same, for code that has made sure that it has those it reads."""
        return row_of(self.batch, self.row, known=True)

    @property
    def post_angles(self) -> list[float]:
        between = [(one + other) / 2 for one, other in pairwise([*self.pin_angles, 360])]
        return between if self.sizes.post_diameter else []

    @property
    def pin_centers(self) -> list[complex]:
        return [cmath.rect(self.known_sizes.pin_circle / 2, math.radians(angle)) for angle in self.pin_angles]

    @property
    def post_centers(self) -> list[complex]:
        return [cmath.rect(self.known_sizes.post_circle / 2, math.radians(angle)) for angle in self.post_angles]

    @property
    def post_span(self) -> float:
        """The angle between the centers of a web's ends, in radians; 0 for round posts."""
        return math.radians(self.sizes.post_span or 0.0)

    @property
    def webs(self) -> list[Web]:
        return [Web(at, self.known_sizes.post_diameter, self.post_span) for at in self.post_centers if self.post_span]

    @property
    def has_cheeks(self) -> bool:
        wall = self.sizes.pin_wall
        return wall is not None and wall >= self.known_sizes.running_gap / 2

    @cached_property
    def fits(self) -> dict[str, Fit]:
        """By the key of the size."""
        if (pin := self.sizes.pin_diameter) is None or self.bearing is None:
            return {}
        sizes, outside = self.sizes, self.known_sizes.bearing_outside
        wanted = {
            "pin_diameter": (pin, surfaces.raceway(pin, outside).pin_fit),
            "pin_bore": (pin, surfaces.PIN_SEAT_FIT),
            "bearing_outside": (outside, self.bearing.bore_fit),
            **{key: (self.sizes_by_key[key], surfaces.SHAFT_FIT) for key in SHAFTS.values()},
            "front_bore": (sizes.front_bore, surfaces.HUB_FIT),
            "rear_bore": (sizes.rear_bore, surfaces.HUB_FIT),
        }
        return {key: fitted(size, code) for key, (size, code) in wanted.items() if size}

    @cached_property
    def obstacles(self) -> list[Text]:
        """Why it cannot be made for all its variants."""
        sizes, found = self.sizes, []
        if sizes.post_diameter is None and sizes.post_room is not None:
            words = {"code": self.code, "room": sizes.post_room}
            problem = Text("Carrier {code} has no common post: its variants leave room for Ø{room} mm.", **words)
            if sizes.post_needed:
                problem = Text(
                    "{problem} The torque asks for Ø{size} mm, and no web that fits is as strong.",
                    problem=problem,
                    size=sizes.post_needed,
                )
            remedy = Text(
                "Split the series into narrower ranges of ratio, or take fewer satellites or a narrower face."
            )
            found.append(sentences([problem, remedy]))
        if not self.has_cheeks and sizes.pin_wall is not None:
            found.append(
                Text(
                    "Carrier {code} has no common cheek: its bores and its edge would leave {wall} mm of steel beside "
                    "a pin. State a smaller bearing under [bearing], or split the series.",
                    code=self.code,
                    wall=Number(max(sizes.pin_wall, 0), 1),
                )
            )
        return found

    @cached_property
    def record(self) -> Record:
        """As `catalog.json` has it."""
        return {
            "code": self.code,
            "variants": self.variants,
            "complete": self.complete,
            "housing": self.is_housing,
            "split": self.split,
            "common_washer": self.common_washer,
            "bearing_kind": self.bearing.name if self.bearing else None,
            **self.sizes_by_key,
            "pin_angles": self.pin_angles,
            "post_angles": self.post_angles,
            "set_by": self.set_by,
            "fits": {key: fit._asdict() for key, fit in self.fits.items()},
            "notes": list(map(str, self.obstacles)),
        }


def carriers_by_row(masses: Masses, names: Sequence[str], angles: Sequence[list[float]]) -> list[Carrier | None]:
    """Return the carrier of each stage of a batch, from the stages' names and their satellites' angles."""
    design, sizes = masses.carriers, carrier_sizes(masses)
    numbers, lengths = design.numbers.tolist(), design.train.satellite_length
    alike = common(lengths, design.numbers, highest=False).size == sizes.satellite_length
    setters = {key: bound.row.tolist() for key, bound in common_sizes(design).items()}
    firsts, kinds = first_of_each(design.numbers), design.mounted.mounting.bearings.kinds
    firsts = firsts[design.numbers[firsts] >= 0]
    carriers = [
        Carrier(
            code=f"C{numbers[row] + 1}",
            variants=[],
            complete=bool(design.complete[row]),
            is_housing=casing_of(design.train.topology).is_the_carrier,
            bearing=kinds[row],
            split=bool(design.split[row]),
            common_washer=bool(alike[row]),
            pin_angles=angles[row],
            set_by={key: names[rows[row]] for key, rows in setters.items() if by_key[key] and rows[row] >= 0},
            batch=sizes,
            row=row,
            sizes_by_key=by_key,
        )
        for row, by_key in zip(firsts.tolist(), keys.records(keys.columns(take(sizes, firsts))), strict=True)
    ]
    for name, number in zip(names, numbers, strict=True):
        if number >= 0:
            carriers[number].variants.append(name)
    return [carriers[number] if number >= 0 else None for number in numbers]
