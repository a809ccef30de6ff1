"""The errors and warnings of a product: failed checks, and where a sound gearbox does not do what its series asks."""

import math
from collections.abc import Iterator

import numpy as np

from catalog.definition.preferred import nearest_standard_module
from catalog.definition.series import Series
from catalog.gearbox.gearbox import MAIN_BEARING
from catalog.product.keys import LIMIT_KEYS
from catalog.product.messages import BACKLASH, NO_TORQUE, OVERLOAD, STATED_VALUE, Message
from catalog.product.products import Rated
from catalog.quantities import LIMIT_NAMES, figure
from catalog.search.scaling import is_standard
from catalog.settings.duty import Duty
from catalog.settings.frame import NO_ENDS, GivenEnds
from catalog.text import Number, Text, sentences
from catalog.trains.checks import Check


def failed_checks(checks: list[Check], row: int) -> list[Message]:
    """Return a message for each check that one row fails, the errors first."""
    failed = [check.verdict(row) for check in checks if not check.passes[row]]
    # What could not be computed only echoes another error.
    known = [verdict for verdict in failed if np.isfinite(verdict.margin)]
    if any(verdict.severity == "error" for verdict in known):
        failed = known
    failed.sort(key=lambda verdict: verdict.severity != "error")
    return [Message("error" if own.severity == "error" else "warning", own.rule.name, own.message) for own in failed]


def module_findings(series: Series, module: float) -> Iterator[Message]:
    if not is_standard(series, module):
        text = Text(
            "The module {module} mm is not standard (the nearest is {nearest} mm). "
            "Order a special hob, or solve this size on standard modules.",
            module=module,
            nearest=nearest_standard_module(module),
        )
        yield Message("warning", "module", text, subject="module")


def end_findings(product: Rated, given: GivenEnds) -> Iterator[Message]:
    """Yield where the frame differs from the ends that a variant gives."""
    if given == NO_ENDS or not (layout := product.layout):
        return
    for key, built in layout.frame.as_given.by_key.items():
        if given.by_key[key] not in (None, built):
            text = Text(
                "parts.{key} is given as {stated}, but the frame has {built}, which suits its other parts and the "
                "standard sizes. Write that, or remove the key.",
                key=key,
                stated=given.by_key[key],
                built=built,
            )
            yield Message("warning", STATED_VALUE, text)


def backlash_findings(product: Rated, series: Series) -> Iterator[Message]:
    most, allowed = product.figures.backlash.most, series.manufacturing.output_backlash
    if most and allowed and most > allowed + 1e-9:
        text = Text(
            "The backlash at the output may reach {most} arcmin, above the {allowed} arcmin asked for. State smaller "
            "manufacturing.allowances in mm, with a center_tolerance to match, or take a larger size.",
            most=Number(math.ceil(10 * most) / 10, 1),
            allowed=allowed,
        )
        yield Message("warning", BACKLASH, text, subject="backlash_max")


def gearbox_findings(product: Rated, duty: Duty) -> Iterator[Message]:
    """Yield warnings only: the gearbox can be built, and serves a lower speed or torque."""
    if product.ratings.torque_continuous is None:
        return
    ratings, speed = product.known_figures.ratings, product.known_figures.input_speed
    limits = product.limits
    if ratings.torque_continuous == 0:
        lead = Text("It carries no continuous torque at {speed} 1/min.", speed=float(f"{speed:.6g}"))
        yield Message("warning", NO_TORQUE, sentences([lead, *_causes(product)]), subject="torque_continuous")
    wanted = ratings.torque_load * (1 - 1e-9) if duty.torque else 0
    of_the_teeth = {"flank": ratings.torque_flank, "root": ratings.torque_root}  # the check "strength" tells of these
    exceeded = [
        Text("{name} ({torque} N·m)", name=LIMIT_NAMES[name], torque=figure(LIMIT_KEYS[name], torque))
        for name, torque in limits.items()
        if torque < wanted <= of_the_teeth.get(name, math.inf)
    ]
    if exceeded:
        yield Message("warning", OVERLOAD, _overload_words(duty, ratings.torque_load, exceeded), subject="torque_load")


def _overload_words(duty: Duty, load: float, limits: list[Text]) -> Text:
    if duty.input_torque:
        return Text(
            "The input torque of {input} N·m gives {torque} N·m at the output, which exceeds these limits: {limits}. "
            "Lower it, or take a larger size.",
            input=duty.input_torque,
            torque=figure("torque_load", load),
            limits=limits,
        )
    return Text(
        "The stated torque of {torque} N·m exceeds these limits: {limits}. Lower it, or take a larger size.",
        torque=load,
        limits=limits,
    )


def _causes(product: Rated) -> Iterator[Text]:
    ratings, limits = product.known_figures.ratings, product.limits
    if limits["heat"] == 0:
        idle = ratings.loss_bearings + ratings.loss_seals + ratings.loss_splash
        yield Text(
            "The speed alone overheats this gearbox: it loses {loss} kW without load, and its housing sheds {shed} kW. "
            "Lower the speed, take a thinner oil, or cool it and state lubrication.heat_transfer.",
            loss=figure("heat_shed", idle),
            shed=figure("heat_shed", ratings.heat_shed),
        )
    if 0 in (limits["bearing"], limits["pin"]):
        yield Text(
            "The speed alone is too much for the satellites' bearings or pins. Keep the input below {speed} 1/min.",
            speed=figure("speed_max", ratings.speed_max),
        )
    if product.frames and product.layout and 0 in (limits["shaft"], limits.get(MAIN_BEARING)):
        yield _frame_cause(product, product.frames.speed_limit[product.row])
    if limits["scuffing"] == 0:
        yield Text("The oil alone is too hot for the safety against scuffing: cool it, or take a higher FZG stage.")


def _frame_cause(product: Rated, speed_limit: float) -> Text:
    figures = product.known_figures
    if figures.input_speed > speed_limit:
        return Text(
            "The speed is too much for the main bearings. Keep the input below {speed} 1/min.",
            speed=figure("speed_max", speed_limit),
        )
    return Text(
        "The forces alone use up its shafts or main bearings. At this speed, its output carries a radial force of "
        "{radial} N, or an axial one of {axial} N. Lower them, or take tapered bearings or a larger size.",
        radial=figure("radial_force_rated", figures.complete.radial_force_rated),
        axial=figure("axial_force_rated", figures.complete.axial_force_rated),
    )
