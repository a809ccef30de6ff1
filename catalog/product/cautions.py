"""Where a stage's gears need care that no check demands, or leave the range of a method."""

import cmath
import math
from collections.abc import Iterable, Iterator

from catalog.geometry.arrays import Array, column
from catalog.geometry.tolerances import flank_deviations
from catalog.product.figures.teeth import TeethRating
from catalog.product.figures.views import row_of
from catalog.product.products import Stage
from catalog.quantities import figure
from catalog.rating import ranges
from catalog.settings.material import is_cast_iron
from catalog.text import Number, Text

HIGH_SLIDING = 3  # the customary bound on the specific sliding
MAY_JAM = Text("The least backlash is negative: at the limits of their tolerances the teeth can jam.")


def gear_cautions(stage: Stage) -> list[Text]:
    """Return those that hold at any speed and load."""
    details, angles, lines = stage.details, stage.satellite_angles, []
    if (details.geometry.sliding_most or 0) > HIGH_SLIDING:
        lines.append(Text("The specific sliding exceeds {limit}: check the flanks for wear.", limit=HIGH_SLIDING))
    if any((mesh.backlash.least or 0) < 0 for mesh in details.shop.meshes.values()):
        lines.append(MAY_JAM)
    if any(abs(angle - 360 * index / len(angles)) > 1e-6 for index, angle in enumerate(angles)):
        unbalanced = abs(sum(cmath.rect(1, math.radians(angle)) for angle in angles))
        lines.append(
            Text(
                "The satellites stand at unequal angles, on a carrier of their own. The unbalanced load on each "
                "central wheel and on the carrier is {share} % of one satellite's force; their bearings must take it, "
                "and K~γ~ does not allow for it.",
                share=Number(100 * unbalanced, 1),
            )
        )
    return lines


def step_cautions(stage: Stage) -> Iterator[Text]:
    """Yield how stepped satellites must be clocked, and what their helical teeth push on the washers."""
    if stage.is_clocked:
        yield Text(
            "Each satellite is a part of its own. Seen from the front, turn the marked tooth of wheel {second} "
            "counterclockwise against that of wheel {first} by {clockings} degrees, for the pins at {angles} degrees.",
            first=stage.topology.steps[0],
            second=stage.topology.steps[1],
            clockings=[Number(math.degrees(station.clocking), 4) for station in stage.stations],
            angles=[round(angle, 2) for angle in stage.satellite_angles],
        )
    if thrust := stage.details.teeth.force_axial_satellite:
        yield Text(
            "The axial forces of the two steps do not cancel. Each satellite presses on a thrust washer with "
            "{force} N, which is not rated; give it a thrust bearing.",
            force=figure("force_axial_satellite", thrust),
        )


def flank_cautions(stage: Stage) -> Iterator[Text]:
    """Yield where the teeth leave the usual proportions, or their backlash is less than their errors may take."""
    if stage.faulty:
        return
    geometry, shop = stage.known_details.geometry, stage.details.shop
    suns = (geometry.wheels[number] for number in stage.topology.suns)
    if any(sun.width > ranges.MOST_SUN_SLENDERNESS * sun.d + 1e-9 for sun in suns):
        yield Text(
            "The face is more than {most} times as wide as the sun's diameter. The gearbox's rating allows for the "
            "sun's twist, but is rough.",
            most=ranges.MOST_SUN_SLENDERNESS,
        )
    if not stage.series.manufacturing.output_backlash:
        return
    for name, pair in zip(stage.topology.mesh_names, stage.topology.meshes, strict=True):
        # Each wheel runs out of true by half its F_r, which closes the backlash by 2 tan α_w times that.
        runout = sum(_runout(stage, number) for number in pair) * math.tan(math.radians(geometry.meshes[name].alpha_w))
        if 0 <= (shop.meshes[name].backlash.least or 0) < runout:
            yield Text(
                "The least backlash is smaller than what the wheels' runout may take at class {quality}, so the teeth "
                "may bind. Take a finer class, or match the wheels at assembly.",
                quality=stage.series.manufacturing.quality,
            )
            return


def _runout(stage: Stage, number: int) -> float:
    """Return F_r in mm, also for a wheel outside the range of ISO 1328-1."""
    sizes, quality = stage.known_details.geometry.wheels[number], stage.series.manufacturing.quality
    wheel = map(column, (sizes.d, stage.module_of(number), sizes.width))
    return float(flank_deviations(quality, *wheel)["runout"][0]) / 1000


def thin_necks(stage: Stage, wheels: Iterable[int]) -> Iterator[Text]:
    """Yield a caution for each of these wheels whose shaft is too thin at its neck for the gears' highest torque."""
    seats = stage.details.in_carrier.wheels
    for number in wheels:
        neck, needed = seats[number].neck, seats[number].neck_needed
        if neck and needed and neck < needed:
            yield Text(
                "The shaft of wheel {number} has a neck of Ø{neck} mm, where the gears' highest torque would need "
                "Ø{needed} mm. Keep the output below {torque} N·m at any speed; the peak torque allows for that.",
                number=number,
                neck=neck,
                needed=Number(math.ceil(10 * needed) / 10, 1),
                torque=figure("torque_shaft", stage.ratings.limits["shaft"] or 0),
            )


def range_cautions(stage: Stage, batch: TeethRating[Array], row: int) -> Iterator[Text]:
    """Yield where a stage leaves the range of the rating method, as it runs in one row of a batch of ratings."""
    if not batch.torque_rated[row] > 0:
        return
    teeth: TeethRating[float] = row_of(batch, row, known=True)
    series, details, duty, rack = stage.series, stage.known_details, stage.series.duty, stage.series.rack
    contacts = [contact for mesh in teeth.meshes.values() for contact in mesh.wheels.values()]
    for name in dict.fromkeys(series.material.of(number).name for number in series.topology.parts):
        if is_cast_iron(name):
            yield Text(
                "The method is made for steel. {name} is rated with the limits that you gave, but with steel's "
                "elasticity, density, life factors and scuffing, so its rating is rough.",
                name=name,
            )
    near = [mesh.resonance for mesh in teeth.meshes.values() if ranges.RESONANCE.holds(mesh.resonance)]
    if near and not duty.k_v:
        yield Text("A mesh runs near resonance (N = {ratio}): K~v~ is only a rough guide.", ratio=Number(near[0], 2))
    meshes = zip(teeth.meshes.values(), series.topology.centrals, strict=True)
    nominal = max(mesh.force_tangential / details.geometry.wheels[central.number].width for mesh, central in meshes)
    line_load = nominal * min(teeth.torque_rated / teeth.torque_load, 1) * duty.k_a * details.bearings.at_load.k_gamma
    if line_load < ranges.LEAST_LINE_LOAD and not (duty.k_v and duty.k_hbeta):
        yield Text(
            "The line load is {load} N/mm, below the {least} N/mm from which the load factors hold. K~v~ and K~Hβ~ "
            "are held to their range, so the rating is rough, and the teeth may rattle.",
            load=Number(line_load, 1),
            least=ranges.LEAST_LINE_LOAD,
        )
    notches = [contact.notch for contact in contacts]
    if min(notches) < ranges.NOTCH.least:
        yield Text("A root's notch parameter is below 1, and Y~S~ is held there; the stress may be up to 8 % higher.")
    if max(notches) > ranges.NOTCH.most:
        yield Text(
            "A root's notch parameter is {notch}, above the 8 up to which Y~S~ holds. The formula is extended, which "
            "is on the safe side up to about 50; give the tool a larger tip radius.",
            notch=Number(max(notches), 1),
        )
    if rack.profile.symmetric and not ranges.PRESSURE_ANGLE.holds(rack.pressure_angle[0]):
        yield Text("The rating is made for pressure angles of {least}° to {most}°.", **ranges.PRESSURE_ANGLE._asdict())
    if abs(rack.helix_angle) > ranges.MOST_HELIX_ANGLE:
        yield Text(
            "The rating is made for helix angles up to {most}°, and Y~β~ is held there.", most=ranges.MOST_HELIX_ANGLE
        )
    if max(mesh.eps for mesh in details.geometry.meshes.values()) > ranges.CONTACT_RATIO.most:
        yield Text(
            "The rating is made for contact ratios up to {most}, and Z~ε~ is held there.",
            most=ranges.CONTACT_RATIO.most,
        )
    if duty.viscosity > ranges.MOST_VISCOSITY:
        yield Text("Z~L~ is held at its value for {most} mm²/s.", most=ranges.MOST_VISCOSITY)
    if teeth.velocity < ranges.VELOCITY.least:
        yield Text(
            "The pitch-line speed is below {least} m/s, where wear may limit the teeth; wear is not rated.",
            least=ranges.VELOCITY.least,
        )
    if series.lubrication.grease and teeth.velocity > ranges.MOST_GREASE_VELOCITY:
        yield Text(
            "The pitch-line speed is above {most} m/s, where grease no longer flows back into the mesh. Take oil.",
            most=ranges.MOST_GREASE_VELOCITY,
        )
    if teeth.velocity > ranges.VELOCITY.most:
        yield Text("The pitch-line speed is above {most} m/s, and Z~v~ is held there.", most=ranges.VELOCITY.most)
    if 1e6 * max(contact.cycles for contact in contacts) > ranges.MOST_CYCLES:
        yield Text("A wheel sees more than 10¹⁰ load cycles, where the life factors end; they are held there.")
    if any(wheel.tolerances["runout"] is None for wheel in stage.details.shop.wheels.values()):
        yield Text("A wheel lies outside the range of ISO 1328-1; the load factors extend its formulas.")
