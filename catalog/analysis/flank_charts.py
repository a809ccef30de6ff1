"""The profile and the lead of a modified flank, as a gear measuring machine plots them: removed steel lies below 0."""

import numpy as np

from catalog.chart import Area, Chart, Curve
from catalog.geometry.arrays import Array
from catalog.product.products import Stage
from catalog.text import Number, Text

_REMOVED = Text("Deviation, µm")


def profile_chart(stage: Stage, number: int) -> Chart:
    """Return the trace over the roll length, from the form circle to the tip. It is that of the flank α."""
    wheel, flanks, details = stage.train.wheels[number], stage.details.flanks.wheels[number], stage.known_details
    form, tip = float(wheel.form_roll[0, 0]), float(wheel.tip_roll[0, 0])
    marks = [("d~Ff~", details.geometry.wheels[number].d_form), ("d~a~", details.geometry.wheels[number].d_a)]
    rolls, trace = [form, tip], [0.0, 0.0]
    if flanks.tip_relief and flanks.relief_diameter:
        start = float(wheel.roll_at(np.array([wheel.sign * flanks.relief_diameter / 2]))[0, 0])
        rolls, trace = [form, start, tip], [0.0, 0.0, -flanks.tip_relief]
        marks.insert(1, ("d~Ca~", flanks.relief_diameter))
    places = [
        Text(symbol + " Ø{diameter} → {roll}", diameter=Number(diameter, 3), roll=Number(abs(roll), 2))
        for (symbol, diameter), roll in zip(marks, rolls, strict=True)
    ]
    note = Text("Diameters and their roll lengths, in mm: {places}.", places=places)
    tolerance = stage.details.shop.wheels[number].tolerances["profile_total"]
    return _chart(Text("Profile chart"), Text("Roll length, mm"), np.abs(rolls), np.array(trace), tolerance, note)


def lead_chart(stage: Stage, number: int) -> Chart:
    width, across = stage.known_details.geometry.wheels[number].width, np.linspace(-0.5, 0.5, 41)
    trace, tolerance = -4 * stage.crowning_of(number) * across**2, stage.details.shop.wheels[number].tolerances
    x_label = Text("From the front face, mm")
    return _chart(Text("Lead chart"), x_label, width * (across + 0.5), trace, tolerance["helix_total"], None)


def _chart(title: Text, x_label: Text, x: Array, trace: Array, tolerance: float | None, note: Text | None) -> Chart:
    """`tolerance` is the total one, which lies around the design trace."""
    half, areas = (tolerance or 0) / 2, list[Area]()
    if tolerance:
        band = np.column_stack([np.append(x, x[::-1]), np.append(trace + half, trace[::-1] - half)])
        areas.append(Area(Text("total tolerance of {width} µm", width=tolerance), (band,), strong=False))
    return Chart(
        title=title,
        x_label=x_label,
        y_label=_REMOVED,
        curves=(Curve(Text("design trace"), x, trace),),
        areas=tuple(areas),
        y_shown=(half + 1, float(trace.min()) - half - 1),
        note=note,
    )
