"""Where a gearbox has no rating, or needs care that no finding demands, with what would help."""

import math
from collections.abc import Iterator

import numpy as np

from catalog.definition.series import NO_PARTS, GivenParts, Series
from catalog.gearbox.bearing_choice import SOUND_RIM, THINNEST_RIM
from catalog.gearbox.bearing_kinds import CAGE
from catalog.gearbox.casing import casing_of
from catalog.gearbox.gearbox import MAIN_BEARING, Gearbox
from catalog.gearbox.modified_life import THIN_FILM, VISCOSITY_RATIO_RANGE
from catalog.geometry.arrays import take
from catalog.product.assumptions import GENERIC_BEARINGS
from catalog.product.products import FORCES_CANCEL, Rated, Stage
from catalog.quantities import figure
from catalog.rating import oil
from catalog.search.common_bearings import leaves_the_kind_open, on_common_bearings
from catalog.settings.bearings import ANY_KIND
from catalog.text import Number, Text
from catalog.trains.topology import SATELLITE

_WORTH_ADVICE = 1.25  # the gain in torque from which another kind of bearing is named
_MOST_ADVISED = 50  # stages; each is rated on every bearing that fits, which a long table cannot afford
_NO_BRAKE = {
    "may lock": Text("Driven from the output, it may lock or turn. Locking is no brake: fit one to hold a load."),
    "locks": Text(
        "Driven from the output, it locks. Locking is no brake, as vibration can free it: fit one to hold a load."
    ),
}


def stage_cautions(stage: Stage, parts: GivenParts) -> Iterator[Text]:
    """Yield those of a stage as a gearbox of its own. One with an error in its gears is none, and has none."""
    if stage.faulty or not stage.ratings.torque_rated:
        return
    if stage.details.bearings.bearing_bore is None:
        yield _no_bearing(stage, parts)
        return
    if stage.ratings.torque_continuous is None:
        beyond = Text("A mesh lies outside the range of the scuffing method, so the gearbox has no rating.")
        yield beyond if stage.ratings.limits["scuffing"] is None else FORCES_CANCEL
        return
    series, details = stage.series, stage.known_details
    yield from running_cautions(series, stage)
    yield from film_cautions(series, stage.ratings.viscosity_ratio or math.inf)
    tooth_depth = details.geometry.wheels[series.topology.parts[SATELLITE]].h
    yield from casing_of(series.topology).oil_cautions(series.lubrication, details.geometry.module, tooth_depth)
    if (rim_factor := details.bearings.y_b) > 1:
        yield Text("The bearing leaves the satellite a thin rim: Y~B~ = {factor}.", factor=Number(rim_factor, 2))


def bearing_cautions(stage: Stage, parts: GivenParts) -> Iterator[Text]:
    """Yield those that hold at any duty."""
    kind = stage.bearing_kind
    if kind and kind != CAGE and leaves_the_kind_open(stage.series, parts):
        yield Text("No needle cage fits this satellite, so it runs on {kind}.", kind=GENERIC_BEARINGS[kind.name])
    if kind and not kind.rolls:
        yield Text(
            "The satellites run on plain bushes, which wear. Their life is not rated, and they lose more than the mesh "
            "efficiency shows; go by the efficiency at the continuous torque."
        )


def other_bearings(stages: list[Stage]) -> Iterator[tuple[Stage, Text]]:
    """Yield advice for the stages of a batch that a cage holds far below what another kind of bearing gives."""
    series, mounted = stages[0].series, stages[0].batch.mounted
    parts = [NO_PARTS if series.base else stage.spec.parts for stage in stages]
    limited = [
        stage.figures.limited_by == "bearing" and stage.bearing_kind == CAGE and leaves_the_kind_open(series, own)
        for stage, own in zip(stages, parts, strict=True)
    ]
    mounts = np.isfinite(mounted.mounting.room)
    rows = np.flatnonzero(np.isin(mounted.carriers, mounted.carriers[limited]) & mounts).tolist()
    if not 0 < len(rows) <= _MOST_ADVISED:
        return
    trial = series.model_copy(update={"bearing": series.bearing.model_copy(update={"kind": ANY_KIND})})
    running = take(mounted.running, rows)
    other = on_common_bearings(trial, running, mounts[rows], [parts[row] for row in rows])
    torques = Gearbox((other,), take(stages[0].frames, rows)).continuous_torque
    for row, torque, kind in zip(rows, torques, other.mounting.bearings.kinds, strict=True):
        if limited[row] and kind and torque > _WORTH_ADVICE * (stages[row].ratings.torque_continuous or 0):
            advice = Text(
                'Its needle cage limits it. With kind = "any" under [bearing], these gears run on {kind} and carry '
                "about {torque} N·m.",
                kind=GENERIC_BEARINGS[kind.name],
                torque=figure("torque_continuous", torque),
            )
            yield stages[row], advice


def running_cautions(series: Series, product: Rated) -> Iterator[Text]:
    """Yield those of any gearbox that has a rating."""
    if caution := _NO_BRAKE.get(product.figures.back_driving or ""):
        yield caution
    limit = product.figures.limited_by
    if (
        product.layout
        and series.frame.model_fields_set
        and limit in ("shaft", MAIN_BEARING)
        and product.ratings.torque_continuous
    ):
        yield Text(
            "Its shafts or main bearings limit it, and not its gears. Look at what you state under [frame]: smaller "
            "forces, a thicker shaft_diameter, a larger bearing or a larger motor_flange may help."
        )
    (thinnest, thickest), (coldest, hottest) = oil.VISCOSITY_RANGE, oil.TEMPERATURE_RANGE
    if not (thinnest <= series.duty.viscosity <= thickest and coldest <= series.lubrication.temperature <= hottest):
        yield Text("The oil's viscosity at its temperature is extrapolated, so friction and heat are rough.")


def film_cautions(series: Series, viscosity_ratio: float) -> Iterator[Text]:
    words = {"ratio": Number(np.floor(100 * viscosity_ratio) / 100, 2)}  # a near miss must not print as its limit
    if viscosity_ratio < THIN_FILM and not series.bearing.modified_life:
        yield Text(
            "The satellites' bearings run on a thin oil film: their viscosity ratio is {ratio}, below {least}. They "
            "may reach only a fraction of the rated life. To rate that, write modified_life = true under [bearing]; "
            "thicker or cooler oil helps.",
            **words,
            least=THIN_FILM,
        )
    elif viscosity_ratio < VISCOSITY_RATIO_RANGE[0]:
        yield Text(
            "The viscosity ratio of the satellites' bearings is {ratio}, below the {least} from which the modified "
            "life holds. Wear may end their life sooner; take a thicker oil.",
            **words,
            least=VISCOSITY_RATIO_RANGE[0],
        )


def _no_bearing(stage: Stage, parts: GivenParts) -> Text:
    series, satellite = stage.series, take(stage.batch.mounted.mounting.satellite, [stage.row])
    bore = float(satellite.widest_bore(THINNEST_RIM if series.bearing.own else SOUND_RIM)[0])
    room = {"bore": Number(max(bore, 0), 1), "length": float(satellite.length[0])}
    if parts.bearing or series.bearing.own or series.bearing_table:
        return Text(
            "No bearing that you give fits this satellite, which has room for Ø{bore} × {length} mm in all, so the "
            "gearbox has no rating. Give a smaller one, or none.",
            **room,
        )
    if series.bearing.kind not in (None, ANY_KIND):
        return Text(
            "No bearing of this kind fits this satellite, which has room for Ø{bore} × {length} mm in all, so the "
            'gearbox has no rating. Write kind = "any" under [bearing].',
            **room,
        )
    return Text(
        "No bearing fits this satellite, which has room for Ø{bore} × {length} mm in all, so the gearbox has no "
        "rating. Give it more teeth, a larger module or a wider face, or state your own under [bearing].",
        **room,
    )
