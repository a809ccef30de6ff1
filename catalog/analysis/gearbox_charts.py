"""A gearbox's limits side by side, and over its input speed."""

import numpy as np

from catalog.chart import Bars, Chart, Curve
from catalog.product.products import Product
from catalog.quantities import LIMIT_NAMES, quantity
from catalog.text import Text

_SPEEDS = 20


def limit_bars(product: Product) -> Bars | None:
    if product.ratings.torque_continuous is None:
        return None
    return Bars(
        title=Text("Limits of the output torque, N·m"),
        key="torque_continuous",
        bars=tuple((LIMIT_NAMES[name], torque) for name, torque in product.limits.items()),
        note=Text("The least limit is the continuous torque. Bearings, pin, shaft and heat are estimates."),
    )


@np.errstate(all="ignore")
def speed_chart(product: Product) -> Chart | None:
    """Return the torques from a slow input to twice the rated speed, or to the highest if that is less."""
    if product.ratings.torque_continuous is None:
        return None
    ratings, rated_speed = product.known_figures.ratings, product.known_figures.input_speed
    top = max(min(2 * rated_speed, 1.02 * ratings.speed_max), rated_speed)
    speeds = np.unique([*np.linspace(top / _SPEEDS, top, _SPEEDS), rated_speed])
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
        window=(0.0, top, 0.0, highest),
    )
