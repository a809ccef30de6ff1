"""A series' ratings at its table speeds, and the factors that carry them to another life or air temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from catalog.definition.series import Series
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.service_factors import LONG_DAY, SERVICE_FACTORS, service_factor
from catalog.geometry.arrays import Array
from catalog.product.keys import Record, records
from catalog.product.products import Product, gearboxes, in_like_batches

LIVES = (2000.0, 5000.0, 10_000.0, 20_000.0, 50_000.0, 100_000.0)  # h
AMBIENTS = (10.0, 20.0, 30.0, 40.0, 50.0)  # °C
KEYS = ("output_speed", "torque_continuous", "limited_by", "torque_gearbox", "torque_thermal", "power_thermal")
_AT_ONCE = 400  # products; more only take memory

Factors = dict[float, list[float | None]]  # by life or temperature, one for each speed


@dataclass(frozen=True)
class SpeedTable:
    """`ratings` has, by name, each of KEYS at each speed; a product with an error or without a rating is not in it.

    A life factor acts on the mechanical torque, and an ambient factor on the torque limit by heat. Each is the least
    of all products at that speed, rounded down, and None if none of them has such a torque there.
    """

    speeds: tuple[float, ...]
    ratings: dict[str, Record]
    life_factors: Factors
    ambient_factors: Factors
    service_factors: dict[str, list[float]]  # for a short and a long day, less what the series' K_A holds

    def as_dict(self) -> Record:
        return {
            "speeds": list(self.speeds),
            "variants": [{"name": name, **own} for name, own in self.ratings.items()],
            "life_factors": [{"hours": hours, "factors": own} for hours, own in self.life_factors.items()],
            "ambient_factors": [{"ambient": air, "factors": own} for air, own in self.ambient_factors.items()],
            "service_factors": self.service_factors,
        }


@np.errstate(all="ignore")
def speed_table(series: Series, products: Sequence[Product]) -> SpeedTable:
    duty, oil = series.duty, series.lubrication
    speeds, lives = tuple(dict.fromkeys(duty.speeds)), sorted({*LIVES, duty.life_hours})
    ambients = sorted(air for air in {*AMBIENTS, oil.ambient} if air < oil.oil_limit)
    sold = [product for product in products if product.offered and not product.failed]
    ratings: dict[str, Record] = {}
    by_life, by_air = (np.full((len(each), len(speeds)), np.nan) for each in (lives, ambients))
    for places in in_like_batches([product.stages for product in sold], _AT_ONCE):
        batch = [sold[place] for place in places]
        gearbox = _running(batch, speeds, [duty.life_hours])
        ratings |= _ratings(batch, gearbox)
        mechanical = _mechanical_torques(gearbox, _running(batch, speeds, lives))
        thermal = [gearbox.thermal_torque if air == oil.ambient else gearbox.thermal_torque_in(air) for air in ambients]
        by_life = np.fmin(by_life, _least_shares(mechanical, gearbox.mechanical_torque, len(speeds)))
        by_air = np.fmin(by_air, _least_shares(np.array(thermal), gearbox.thermal_torque, len(speeds)))
    return SpeedTable(
        speeds=speeds,
        ratings={product.name: ratings[product.name] for product in sold},
        life_factors=_rounded_down(lives, by_life),
        ambient_factors=_rounded_down(ambients, by_air),
        service_factors={
            load: [service_factor(load, hours, duty.k_a) for hours in (LONG_DAY, 24)] for load in SERVICE_FACTORS
        },
    )


def _running(batch: list[Product], speeds: Sequence[float], lives: Sequence[float]) -> Gearbox:
    """Return a row for each life, product and speed, in that order."""
    hours, which, speed = (grid.ravel() for grid in np.meshgrid(lives, range(len(batch)), speeds, indexing="ij"))
    return gearboxes(batch, which, speed, hours)


def _ratings(batch: list[Product], gearbox: Gearbox) -> dict[str, Record]:
    figures = (
        gearbox.teeth.output_speed,
        gearbox.continuous_torque,
        gearbox.limited_by,
        gearbox.mechanical_torque,
        gearbox.thermal_torque,
        gearbox.thermal_power / 1000,
    )
    rows, speeds = records(dict(zip(KEYS, figures, strict=True))), len(gearbox.thermal_torque) // len(batch)
    return {
        product.name: {key: [row[key] for row in rows[place * speeds : (place + 1) * speeds]] for key in KEYS}
        for place, product in enumerate(batch)
    }


def _mechanical_torques(rated: Gearbox, aged: Gearbox) -> Array:
    """Return a row for each life of `aged`. Only the limits of fatigue need to be rated anew."""
    fatigue = aged.fatigue_limits
    lasting = np.min([own for name, own in rated.mechanical_limits.items() if name not in fatigue], axis=0)
    return np.minimum(np.min(list(fatigue.values()), axis=0).reshape(-1, len(lasting)), lasting)


def _least_shares(torques: Array, rated: Array, speeds: int) -> Array:
    """Return the least share over the products. Where the table has no torque, no factor is ever applied."""
    shares = np.where(rated > 0, np.nan_to_num(torques / rated), np.nan)
    return np.fmin.reduce(shares.reshape(len(torques), -1, speeds), axis=1)


def _rounded_down(cases: Sequence[float], shares: Array) -> Factors:
    return {
        case: [math.floor(100 * share + 1e-7) / 100 if math.isfinite(share) else None for share in own]
        for case, own in zip(cases, shares.tolist(), strict=True)
    }
