"""The region of existence around a design, and its merits along the free shift; both from the search's own checks."""

import math
from dataclasses import replace

import numpy as np
from contourpy import contour_generator

from catalog.chart import Area, Chart, Curve
from catalog.definition.series import Series
from catalog.geometry.arrays import Array, column, take
from catalog.product.assumptions import TIP_RULES
from catalog.quantities import quantity
from catalog.text import Text
from catalog.trains.checks import passing
from catalog.trains.families.family import RegionAxes
from catalog.trains.gearing import Gearing
from catalog.trains.train import Train

POINTS, _ROUGH = 51, 25
_SAME_DISTANCE = 0.03  # modules; about as near as a click gets
# The two rules of the asymmetric-profile paper, which every family has.
OVERLAID = ("clearance", "full")
LIMITS = {
    "undercut": Text("undercut"),
    "tip-thickness": Text("tip thickness"),
    "contact-ratio": Text("contact ratio"),
    "fillet-interference": Text("fillet interference"),
    "clearance": Text("clearance"),
    "shift-range": Text("shift range"),
    "tip-interference": Text("tip interference"),
    "trimming": Text("trimming"),
    "neighbor": Text("neighbors"),
    "sliding": Text("specific sliding"),
}


@np.errstate(all="ignore")
def margins(series: Series, train: Train, axes: RegionAxes, x: Array, y: Array, tips: str) -> dict[str, Array]:
    """Return, by check, its least margin on a grid under a tip rule: negative where it fails."""
    distance, x2 = axes.distance_and_shift(*(axis.ravel() for axis in np.meshgrid(x, y)))
    gearing = replace(take(train.gearing, np.zeros(len(x2), int)), distance=distance, tips=None).with_x2(x2)
    gearing = _tipped_alike(series, train, gearing) if _has_own_tips(series, train, tips) else gearing
    least: dict[str, Array] = {}
    for check in series.train_family.checks(series.model_copy(update={"tips": tips}).build(gearing)):
        if check.rule.name in LIMITS:
            margin = (check.margin + check.rule.slack) / (gearing.module if check.rule.unit == "mm" else 1)
            least[check.rule.name] = np.minimum(least.get(check.rule.name, np.inf), margin)
    return {name: margin.reshape(len(y), len(x)) for name, margin in least.items()}


def _has_own_tips(series: Series, train: Train, rule: str) -> bool:
    """Return whether a rule stands for the design's optimal or given tips, which take the place of safe ones."""
    given = train.gearing.tips
    return rule == "optimal" or (rule == series.tips == "safe" and given is not None and bool(np.isfinite(given).any()))


def _tipped_alike(series: Series, train: Train, others: Gearing) -> Gearing:
    """Return trains whose tips differ from the safe ones by as much as this design's own do."""
    own, ruled = (series.build(replace(gearing, tips=None)).tip_diameters for gearing in (train.gearing, others))
    return replace(others, tips=ruled + train.tip_diameters - own)


def _close_up(series: Series, train: Train, axes: RegionAxes) -> tuple[Array, Array]:
    """Return axes around the design and all that passes with its tips, found on a rough grid."""
    rough = [np.linspace(*axes.window[:2], _ROUGH), np.linspace(*axes.window[2:], _ROUGH)]
    rows, columns = np.nonzero(
        np.min(list(margins(series, train, axes, rough[0], rough[1], series.tips).values()), axis=0) >= 0
    )
    zoomed = []
    for axis, found, own in zip(rough, (columns, rows), axes.design, strict=True):
        values = np.append(axis[found], own) if found.size else axis
        border = 0.1 * (axis[-1] - axis[0]) if found.size else 0
        zoomed.append(np.linspace(values.min() - border, values.max() + border, POINTS))
    return zoomed[0], zoomed[1]


def region(series: Series, train: Train) -> Chart | None:
    """Return the chart of one train; None if its wheels do not mesh."""
    axes = series.train_family.region_axes(train)
    if not np.isfinite(axes.design).all():
        return None
    across, up = _close_up(series, train, axes)
    by_rule = {tips: margins(series, train, axes, across, up, tips) for tips in dict.fromkeys((*OVERLAID, series.tips))}
    curves = []
    for hue, (name, label) in enumerate(LIMITS.items()):
        drawn: Array | None = None
        for tips in OVERLAID:
            margin = by_rule[tips].get(name)
            if margin is None or (drawn is not None and np.allclose(margin, drawn, equal_nan=True)):
                continue
            drawn = margin
            if lines := contour_generator(across, up, np.ma.masked_invalid(margin)).lines(0.0):
                x, y = np.concatenate([np.vstack([np.asarray(line), [np.nan, np.nan]]) for line in lines]).T
                curves.append(Curve(label, x, y, hue, dashed=tips != OVERLAID[0], tag=str(hue + 1)))

    def area(label: Text, rules: tuple[str, ...], strong: bool) -> Area:
        margin = np.min([_ramp(values) for tips in rules for values in by_rule[tips].values()], axis=0)
        shapes = contour_generator(across, up, margin, fill_type="ChunkCombinedOffset").filled(0.0, np.inf)
        points, offsets = shapes[0][0], shapes[1][0]
        if points is None or offsets is None:
            return Area(Text("{area} (none)", area=label), (), strong)
        return Area(label, tuple(np.split(points, offsets[1:-1])), strong)

    note = Text("Solid: {solid}. Dashed: {dashed}.", solid=TIP_RULES[OVERLAID[0]], dashed=TIP_RULES[OVERLAID[1]])
    shown = {curve.hue for curve in curves}
    if unseen := [
        label for hue, (name, label) in enumerate(LIMITS.items()) if name in by_rule["full"] and hue not in shown
    ]:
        note = Text("{note} Limits outside this view: {limits}.", note=note, limits=unseen)
    return Chart(
        Text("Region of existence"),
        axes.x_label,
        axes.y_label,
        tuple(curves),
        (
            area(Text("all checks pass with this design's tips"), (series.tips,), False),
            area(Text("all checks pass with both tip rules"), OVERLAID, True),
        ),
        axes.design,
        (across[0], across[-1], up[0], up[-1]),
        note=note,
    )


@np.errstate(all="ignore")
def design_at(series: Series, train: Train, x: float, y: float) -> Gearing:
    """Return one train's teeth at a point of its chart, in round figures and with the tips of the series' rule.

    Near its own center distance the train keeps that, and so its carrier.
    """
    distance, x2 = series.train_family.region_axes(train).distance_and_shift(column(x), column(y))
    own, module = train.gearing.distance, float(train.gearing.module[0])
    rounded = np.round(distance, 2 - min(math.floor(math.log10(module)), 0))
    distance = np.where(np.abs(distance - own) < _SAME_DISTANCE * module, own, rounded)
    return replace(train.gearing, distance=distance, tips=None).with_x2(np.round(x2, 3))


def _ramp(margin: Array) -> Array:
    """Return a margin, raised where a tip rule holds it at just 0. That would drag the outline onto the grid."""
    return np.where(np.isnan(margin), -0.05, np.where((margin >= 0) & (margin < 0.01) & _flat(margin), 0.05, margin))


def _flat(margin: Array) -> Array:
    along = np.abs(np.diff(margin, axis=1)) < 1e-9
    return np.pad(along, ((0, 0), (1, 0))) | np.pad(along, ((0, 0), (0, 1)))


@np.errstate(all="ignore")
def split_chart(series: Series, train: Train) -> Chart | None:
    """Return λ and κ against the free shift; None for a family that leaves none free."""
    if not series.train_family.split_step or not all(np.isfinite(gear.x[0]) for gear in train.gears):
        return None
    chosen = float(train.gearing.x2[0])
    shifts = chosen + np.linspace(-0.6, 0.6, 121)
    others = replace(take(train.gearing, np.zeros(121, int)), tips=None).with_x2(shifts)
    others = _tipped_alike(series, train, others) if _has_own_tips(series, train, series.tips) else others
    trials = series.build(others)
    merits = series.train_family.merits(trials)
    least = merits.pop("lambda_least")
    curves = tuple(
        Curve(Text(quantity(key).symbol), shifts, values, hue) for hue, (key, values) in enumerate(merits.items())
    )
    values = np.concatenate(list(merits.values()))
    if not np.isfinite(least[60]):
        return None
    low, high = max(np.nanmin(values), 0.0) - 0.02, min(np.nanmax(values), 3.0) + 0.02
    edges = np.flatnonzero(np.diff(np.pad(passing(series.train_family.checks(trials)), 1).astype(int))).reshape(-1, 2)
    bands = tuple(np.column_stack([shifts[[a, b - 1, b - 1, a]], [low, low, high, high]]) for a, b in edges)
    return Chart(
        Text("Choice of the free shift"),
        Text("Profile shift x~2~"),
        Text("λ and κ"),
        curves,
        (Area(Text("all checks pass with this design's tips"), bands, False),),
        (chosen, float(least[60])),
        (shifts[0], shifts[-1], low, high),
    )
