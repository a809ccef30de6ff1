"""A gearbox's limits side by side and over a series' ratios, and its torques and permitted forces over its speed."""

from collections.abc import Sequence

import numpy as np

from catalog.chart import Area, Bars, Chart, Curve
from catalog.geometry.arrays import Array, take
from catalog.product.products import Product
from catalog.quantities import LIMIT_NAMES, quantity
from catalog.text import Text

_SPEEDS = 20
_USUAL_LIMITS = ("flank", "root", "bearing", "heat")
_HEADROOM = 2.5  # how far a chart of limits reaches, over the highest continuous torque


def limit_bars(product: Product) -> Bars | None:
    if product.ratings.torque_continuous is None:
        return None
    return Bars(
        title=Text("Limits of the output torque, N·m"),
        key="torque_continuous",
        bars=tuple((LIMIT_NAMES[name], torque) for name, torque in product.limits.items()),
        note=Text("The least limit is the continuous torque. Bearings, pin, shaft and heat are estimates."),
    )


def _speeds(product: Product) -> Array:
    """Return input speeds from a slow one to twice the rated speed, or to the highest if that is less."""
    figures = product.known_figures
    top = max(min(2 * figures.input_speed, 1.02 * figures.ratings.speed_max), figures.input_speed)
    return np.unique([*np.linspace(top / _SPEEDS, top, _SPEEDS), figures.input_speed])


@np.errstate(all="ignore")
def force_chart(product: Product) -> Chart | None:
    """Return the permitted forces against the output speed, beside the mechanical torque of the rated speed."""
    if product.frames is None or product.figures.complete.radial_force_rated is None:
        return None
    figures, speeds = product.known_figures, _speeds(product)
    frames, hours = take(product.frames, np.full(len(speeds), product.row)), product.stages[-1].series.duty.life_hours
    radial, axial = frames.force_limits(np.array(figures.ratings.torque_gearbox), speeds, hours, reversing=False)
    output_speeds, highest = speeds / abs(figures.ratio), 1.1 * float(np.max([radial, axial]))
    if not highest > 0:
        return None
    return Chart(
        title=Text("Permitted forces on the output of {name}", name=product.name),
        x_label=Text("Output speed, 1/min"),
        y_label=Text("Force, N"),
        curves=(
            Curve(Text("radial"), output_speeds, radial),
            Curve(Text("axial"), output_speeds, axial, hue=1, dashed=True),
        ),
        mark=(figures.ratings.output_speed, figures.complete.radial_force_rated),
        mark_label=Text("rated point"),
        window=(0.0, output_speeds[-1], 0.0, highest),
    )


@np.errstate(all="ignore")
def speed_chart(product: Product) -> Chart | None:
    """Return the torques against the input speed."""
    if product.ratings.torque_continuous is None:
        return None
    ratings, rated_speed, speeds = product.known_figures.ratings, product.known_figures.input_speed, _speeds(product)
    gearbox = product.at(speeds)
    mechanical, thermal = gearbox.mechanical_torque, gearbox.thermal_torque
    highest = 1.15 * float(np.nanmax(mechanical))
    if not highest > 0:
        return None
    return Chart(
        title=Text("Output torque against input speed"),
        x_label=Text("Input speed, 1/min"),
        y_label=Text("Output torque, N·m"),
        curves=(
            Curve(quantity("torque_gearbox").label, speeds, mechanical, hue=2, dashed=True),
            Curve(quantity("torque_thermal").label, speeds, thermal, hue=1, dashed=True),
            Curve(quantity("torque_continuous").label, speeds, np.minimum(mechanical, thermal)),
        ),
        mark=(rated_speed, ratings.torque_continuous),
        mark_label=Text("rated point"),
        window=(0.0, speeds[-1], 0.0, highest),
    )


def limits_chart(products: Sequence[Product]) -> Chart | None:
    """Return every limit of a series' products over their ratios. Those far above the least would flatten the rest."""
    rated = [product for product in products if product.offered]
    rated.sort(key=lambda product: product.known_figures.nominal_ratio)
    if not rated:
        return None
    ratios = np.array([float(f"{product.known_figures.nominal_ratio:.4g}") for product in rated])
    names = sorted(rated[0].ratings.limits, key=lambda name: name not in _USUAL_LIMITS)  # they get the clearest colors
    torques = {name: np.array([own.ratings.limits[name] for own in rated], float) for name in names}
    least = np.fmin.reduce(list(torques.values()))
    top = _HEADROOM * float(least.max() or np.fmax.reduce([own.ratings.torque_rated or 1 for own in rated]))
    steps = tuple(np.unique(ratios).tolist())
    curves = tuple(
        Curve(LIMIT_NAMES[name], ratios, own, hue, dots=True, line=len(steps) == len(ratios))
        for hue, (name, own) in enumerate(torques.items())
        if (own < top).any()
    )
    above = [LIMIT_NAMES[name] for name, own in torques.items() if np.isfinite(own).any() and not (own < top).any()]
    floor = np.column_stack([[ratios[0], *ratios, ratios[-1]], [0, *least, 0]])
    return Chart(
        title=Text("Limits of the output torque, N·m"),
        x_label=Text("Nominal ratio"),
        y_label=Text("Output torque, N·m"),
        curves=curves,
        areas=(Area(Text("continuous"), (floor,), strong=False),) if len(steps) == len(ratios) > 1 else (),
        window=(-0.4, len(steps) - 0.6, 0.0, top),
        steps=steps,
        note=Text("Above this view: {limits}.", limits=above) if above else None,
    )
