"""The ratings from which the web selector works: each product on a grid of input speeds and lives.

No common grid can follow a limit that falls to zero at a product's highest speed, so a second hangs from that speed.
Every figure is rounded to its safe side. templates/web/duty.js reads them, and says what it does between the nodes.
"""

import json
import string
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from catalog.analysis.shortlist import bulk
from catalog.gearbox import cycle, service_factors
from catalog.gearbox.gearbox import Gearbox
from catalog.geometry.arrays import Array, take
from catalog.product.products import Product, gearboxes, in_like_batches
from catalog.product.result import Result
from catalog.quantities import LIMIT_NAMES

MOST_ON_FULL_GRID = 400  # products; each takes 25 kB
SLOWEST, FASTEST = 1, 10_000  # 1/min
# For what a rating may sag between two speeds. The deepest notch, about 1.5 %, is the root's at the end of resonance.
# An interpolated loss may bulge by about 2 %, where a slow wheel begins to throw oil.
MARGINS = {"forces": 0.03, "heat": 0.01, "losses": 0.035}
_R20 = (100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900)
_SPEEDS = (
    *(speed / 100 for speed in _R20[::4]), *(speed / 10 for speed in _R20[::2]), *_R20, *(10 * speed for speed in _R20),
    FASTEST, 300, 600, 750, 960, 1200, 1450, 1500, 1750, 2900, 3000, 3600, 6000,
    530, 670, 850, 1060, 1320, 1900,  # where the centrifugal force makes a bearing's limit fall steeply
)  # fmt: skip
_HEAT_SPEEDS = np.geomspace(SLOWEST, FASTEST, 321)[1:-1].round(3)  # the thermal torque falls steeply, and is cheap
_LIVES = (
    1, 10, 30, 100, 200, 500, 1e3, 1500, 2e3, 3e3, 4e3, 5e3, 6e3, 8e3, 1e4, 12_500, 15e3, 2e4, 25e3, 3e4, 4e4, 5e4, 7e4,
    1e5, 1.5e5, 2e5, 3e5, 5e5, 1e6, 3e6, 1e7, 1e8,
)  # fmt: skip
_FEW_LIVES = (5e3, 1e4, 2e4, 5e4)
_TOP_LIVES = np.geomspace(_LIVES[0], _LIVES[-1], 49).round(2)
_TOP_SHARES = (1 - np.geomspace(0.5, 0.001, 12)).round(5)  # of the highest speed for a life
_CENTRIFUGAL = ("bearing", "pin")  # the limits that the speed alone can use up
_LOADS = np.array([0, *2.0 ** np.arange(-10, 1)])  # shares of the highest torque, at which the losses are stored
_FORCE_LOADS = np.array([1, 2, 3, 4, 6, 8, 12, 16]) / 16  # the same, for the permitted forces
_TURNS = np.geomspace(1e3, 1e10, 71).round()  # input speed times life, in h/min; the forces depend on that alone
_ROWS_AT_ONCE = 20_000

# A figure is three digits of base 64: 15 bits of its logarithm, and 3 that name a limit.
_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_PER_OCTAVE, _ONE, _INFINITE = 512, 24 * 512, 2**15 - 1


@dataclass(frozen=True)
class Grid:
    """Only a `full` grid holds between its speeds, and has what a cycle needs."""

    speeds: Array
    heat_speeds: Array
    lives: Array
    full: bool

    @staticmethod
    def of(result: Result, full: bool) -> "Grid":
        duty = result.series.duty
        speeds = np.unique([*duty.speeds, duty.input_speed, *((cycle.RESTING, *_SPEEDS) if full else ())])
        return Grid(
            speeds=speeds,
            heat_speeds=np.union1d(speeds, _HEAT_SPEEDS) if full else speeds,
            lives=np.unique([duty.life_hours, *(_LIVES if full else _FEW_LIVES)]),
            full=full,
        )


def listed(result: Result) -> list[Product]:
    return [product for product in result.products if not product.failed]


def has_full_grid(results: list[Result]) -> bool:
    return sum(len(listed(result)) for result in results) <= MOST_ON_FULL_GRID


def ratings_script(results: list[Result]) -> bytes:
    """Return a script, as a page in a folder may load no other kind of data. Its products are in the list's order."""
    full = has_full_grid(results)
    data = {
        "code": {"digits": _DIGITS, "perOctave": _PER_OCTAVE, "one": _ONE, "infinite": _INFINITE},
        "limits": list(LIMIT_NAMES),
        "full": full,
        "slowest": SLOWEST,
        "fastest": FASTEST,
        "margins": MARGINS,
        "loads": _LOADS.tolist(),
        "forceLoads": _FORCE_LOADS.tolist(),
        "turns": _TURNS.tolist(),
        "topShares": _TOP_SHARES.tolist(),
        "resting": cycle.RESTING,
        "steadySeconds": cycle.STEADY_SECONDS,
        "longDay": service_factors.LONG_DAY,
        "serviceFactors": service_factors.SERVICE_FACTORS,
        "series": [_series(result, Grid.of(result, full)) for result in results],
    }
    return f"const RATINGS = {json.dumps(data, separators=(',', ':'), allow_nan=False)};\n".encode()


@np.errstate(all="ignore")
def _series(result: Result, grid: Grid) -> dict[str, Any]:
    duty, products = result.series.duty, listed(result)
    tables: dict[Product, dict[str, Any]] = {}
    offered = [product for product in products if product.offered]
    at_once = max(_ROWS_AT_ONCE // (len(grid.speeds) * len(grid.lives)), 1)
    for places in in_like_batches([product.stages for product in offered], at_once):
        batch = [offered[place] for place in places]
        columns = _tables(batch, grid)
        tables |= {product: {key: own[row] for key, own in columns.items()} for row, product in enumerate(batch)}
    return {
        "speed": duty.input_speed,
        "hours": duty.life_hours,
        "applicationFactor": duty.k_a,
        "speeds": grid.speeds.tolist(),
        "heatSpeeds": grid.heat_speeds.tolist(),
        "lives": grid.lives.tolist(),
        "products": [
            {"nominal": product.figures.nominal_ratio, "bulk": min(bulk(product), 1e300)} | tables.get(product, {})
            for product in products
        ],
    }


def _on_grid(products: list[Product], speeds: Array, lives: Array) -> Gearbox:
    """Return a row for each product, speed and life, nested in this order. Both may have these three axes."""
    speeds, lives, _ = np.broadcast_arrays(np.atleast_3d(speeds), lives, np.empty((len(products), 1, 1)))
    which = np.repeat(np.arange(len(products)), speeds[0].size)
    return gearboxes(products, which, speeds.ravel(), lives.ravel())


def _tables(products: list[Product], grid: Grid) -> dict[str, list[Any]]:
    """Return each table with an entry for each product."""
    count, any_life = len(products), grid.lives[:1]
    gearbox = _on_grid(products, grid.speeds, grid.lives)
    torques, limits = _least(_limits([gearbox]))
    tables: dict[str, list[Any]] = {
        "mechanical": _packed(_rounded_down(torques), count, limits),
        "thermal": _packed(_rounded_down(_on_grid(products, grid.heat_speeds, any_life).thermal_torque), count),
    }
    if not grid.full:
        return tables
    both_ways = _both_ways(gearbox)
    reversing, limits = _least(_limits(both_ways))
    highest = np.nan_to_num(torques, posinf=0).reshape(count, -1).max(axis=1)
    warm = _on_grid(products, grid.speeds, any_life)
    loads = _LOADS[:, None] * highest.repeat(len(grid.speeds))
    tables |= _top_tables(products, grid, [gearbox], both_ways) | _force_tables(products, highest)
    return tables | {
        "reversing": _packed(_rounded_down(reversing), count, limits),
        "highest": highest.tolist(),
        "sheds": _packed(_rounded_down(warm.housing.sheds), count),
        "losses": _packed(_rounded_up(_losses([warm], loads)), count),
        "reversingLosses": _packed(_rounded_up(_losses(_both_ways(warm), loads)), count),
    }


def _force_tables(products: list[Product], highest: Array) -> dict[str, list[Any]]:
    """Return the permitted radial and axial forces by torque and by turns; "" for a product without a frame."""
    if (frames := products[0].frames) is None:
        return {}
    rows, loads, turns = (own.ravel() for own in np.meshgrid(range(len(products)), _FORCE_LOADS, _TURNS, indexing="ij"))
    frames, tables = take(frames, np.array([product.row for product in products])[rows]), {}
    for keys, reversing in ((("radial", "axial"), False), (("reversingRadial", "reversingAxial"), True)):
        for key, forces in zip(keys, frames.force_limits(loads * highest[rows], turns, 1.0, reversing), strict=True):
            packed = _packed(_rounded_down(forces), len(products))
            tables[key] = [own if product.layout else "" for own, product in zip(packed, products, strict=True)]
    return tables


def _top_tables(
    products: list[Product], grid: Grid, forward: list[Gearbox], both_ways: list[Gearbox]
) -> dict[str, list[Any]]:
    """Return each product's lives, the highest speed for each, and the torques at the `_TOP_SHARES` of it.

    Bearings and pins are concave in the logarithms of speed, life and torque, so the page may interpolate them. The
    other limits have knees and notches, and are taken from the batches on the common grid.
    """
    count, lives = len(products), _with_knee(_top_speeds(products, _TOP_LIVES)[:, 0])[:, None]
    tops = _top_speeds(products, lives)
    stated = np.floor(100 * tops / _overshoot(products, lives, tops)) / 100
    near = _on_grid(products, _TOP_SHARES[:, None] * tops, lives)
    tables = {"topLives": lives[:, 0].tolist(), "topSpeeds": stated[:, 0].tolist()}
    for key, own, common in (("nearTop", [near], forward), ("reversingNearTop", _both_ways(near), both_ways)):
        others = {name: torques for name, torques in _limits(common).items() if name not in _CENTRIFUGAL}
        around = _least_around(np.array(list(others.values())), grid, _TOP_SHARES[:, None] * stated, lives)
        supports = {name: np.min([_support_limit(gearbox, name) for gearbox in own], axis=0) for name in _CENTRIFUGAL}
        torques, limits = _least(dict(zip(others, around, strict=True)) | supports)
        tables[key] = _packed(_rounded_down(torques), count, limits)
    return tables


def _top_speeds(products: list[Product], lives: Array) -> Array:
    speeds = _on_grid(products, np.array([SLOWEST]), lives).highest_speed
    return np.nan_to_num(speeds).clip(SLOWEST, FASTEST).reshape(len(products), 1, -1)


def _overshoot(products: list[Product], lives: Array, tops: Array) -> Array:
    """Return the factor by which a product's highest speed may come out too high when interpolated between lives.

    A convex curve lies nowhere further below its chord than twice as far as halfway.
    """
    halfway, chords = (np.sqrt(nodes[..., 1:] * nodes[..., :-1]) for nodes in (lives, tops))
    return (chords / _top_speeds(products, halfway)).max(axis=-1, keepdims=True, initial=1) ** 2


def _with_knee(tops: Array) -> Array:
    """Return for each row of highest speeds the `_TOP_LIVES` and one more, at which that speed begins to fall.

    A chord would cut this corner. Any life is safe as a node, so it is enough to extend the falling line.
    """
    rows, lives = np.arange(len(tops)), _TOP_LIVES
    falling = np.isclose(tops, tops[:, :1]).sum(axis=1).clip(max=len(lives) - 2)
    slope = np.log(lives[falling + 1] / lives[falling]) / np.log(tops[rows, falling + 1] / tops[rows, falling])
    knees = np.nan_to_num(lives[falling] * (tops[:, 0] / tops[rows, falling]) ** slope)
    knees = knees.clip(lives[falling - 1] + 0.01, lives[falling] - 0.01).round(2)
    return np.sort(np.column_stack([np.tile(lives, (len(tops), 1)), knees]))


def _support_limit(gearbox: Gearbox, name: str) -> Array:
    """Return one of the mechanical limits without rating the teeth, which would take as long again."""
    return gearbox.teeth.weakest([stage.support_limits[name] for stage in gearbox.stages])


def _least_around(limits: Array, grid: Grid, speeds: Array, lives: Array) -> Array:
    """Move rows of limits from the common grid to the top's. A node takes the least as far as its neighbors reach."""
    around = sliding_window_view(np.pad(speeds, ((0, 0), (1, 1), (1, 1)), "edge"), (3, 3), axis=(1, 2))
    first = np.searchsorted(grid.speeds, around.min(axis=(3, 4)), "right") - 1
    last = np.searchsorted(grid.speeds, around.max(axis=(3, 4)))
    nodes = np.arange(len(grid.speeds))[:, None]
    reached = (first[:, :, None] <= nodes) & (nodes <= last[:, :, None])
    longer = np.searchsorted(grid.lives, np.concatenate([lives[..., 1:], lives[..., -1:]], axis=-1))
    torques = limits.reshape(len(limits), len(speeds), 1, len(grid.speeds), -1)
    torques = np.take_along_axis(torques, longer[None, :, None], axis=-1)
    return np.where(reached, torques, np.inf).min(axis=3).reshape(len(limits), -1)


def _both_ways(gearbox: Gearbox) -> list[Gearbox]:
    return [gearbox.reversing(reverse) for reverse in (False, True)]


def _limits(batches: list[Gearbox]) -> dict[str, Array]:
    """Return each mechanical limit of the gearbox in which it is the lowest."""
    each = [gearbox.mechanical_limits for gearbox in batches]
    return {name: np.min([limits[name] for limits in each], axis=0) for name in each[0]}


def _least(limits: dict[str, Array]) -> tuple[Array, Array]:
    """Return the least torque, and its limit's place among the `LIMIT_NAMES`."""
    names, torques = list(limits), np.array(list(limits.values()))
    return torques.min(axis=0), np.array([list(LIMIT_NAMES).index(name) for name in names])[torques.argmin(axis=0)]


def _losses(batches: list[Gearbox], loads: Array) -> Array:
    """Return the greatest loss in W, with a column for each row of `loads`."""
    return np.max([[gearbox.losses(torque).total for torque in loads] for gearbox in batches], axis=0).T


def _rounded_down(values: Array) -> Array:
    """Code 0 is nothing, as is what could not be computed."""
    return np.nan_to_num(np.floor(_PER_OCTAVE * np.log2(values) + _ONE - 1e-3)).clip(0, _INFINITE - 1)


def _rounded_up(values: Array) -> Array:
    return np.nan_to_num(np.ceil(_PER_OCTAVE * np.log2(values) + _ONE + 1e-3), nan=_INFINITE).clip(1, _INFINITE)


def _packed(codes: Array, count: int, limits: Array | int = 0) -> list[str]:
    words = (8 * codes + limits).astype(int).reshape(count, -1, 1)
    digits = np.frombuffer(_DIGITS.encode(), np.uint8)[(words >> np.array([12, 6, 0])) & 63]
    return [own.tobytes().decode() for own in digits]
