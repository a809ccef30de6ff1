"""What every output must say about how its figures were made."""

from collections.abc import Iterator

from catalog.definition.series import NO_PARTS, Series, VariantSpec
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame.bays import exits_of
from catalog.gearbox.frame.loads import BELT_PULL
from catalog.gearbox.frame.shaft_strength import SAFETY, TENSILE_STRENGTH
from catalog.rating.materials import Steel
from catalog.search.common_bearings import leaves_the_kind_open
from catalog.search.objectives import objective_of
from catalog.text import Text, sentences
from catalog.trains.running import mesh_load_factor
from catalog.trains.topology import CARRIER, SATELLITE

LEFT_OUT = Text("Bearings, pins, shafts and heat are estimates. Wear and micropitting are not rated.")
PRELIMINARY = Text("The frame is a preliminary design in steel, without castings, fillets or oil ways.")
NO_FRAME = Text(
    "No frame is designed for a fixed sun or a driven satellite. So there are no mounting sizes, the heat is estimated "
    "for a plain cylinder, shafts are rated in torsion alone, and main bearings are not rated."
)
GENERIC_BEARINGS = {
    "cage": Text("generic needle cages"),
    "full": Text("generic full complements of needles"),
    "roller": Text("generic cylindrical roller bearings"),
    "plain": Text("generic bronze bushes"),
    "any": Text("generic bearings of the kind that suits each carrier"),
}
OILS = {"mineral": Text("mineral oil"), "pao": Text("PAO oil"), "polyglycol": Text("polyglycol oil")}
SUPPORTED_RING = Text(
    "The rating assumes that a housing supports the ring all around. A ring that stands free needs its larger "
    "outside diameter D~free~."
)
TIP_RULES = {
    "safe": Text("constant clearance, trimmed to stay off the mate's fillet"),
    "clearance": Text("constant clearance"),
    "per-mesh": Text("constant clearance, mesh by mesh"),
    "equal-height": Text("the tooth height of the external mesh"),
    "full": Text("constant height, not shortened"),
    "optimal": Text("optimized together with the shift split, for the same standard tools"),
}
TREATMENTS = {
    "case-hardened": Text("case-hardened"),
    "nitrided": Text("nitrided"),
    "through-hardened": Text("through-hardened"),
    "unrated": Text("unrated"),
}
IN_A_UNIT = Text(
    "In a unit each stage runs at its own speed, and carries the mesh losses of those behind it. "
    "The stages share one housing and one oil; the play of their couplings is left out."
)
MODIFIED_FLANKS = Text(
    "The load across a crowned face is computed by slices, and no published case confirms the gain. Tip relief counts "
    "against scuffing alone, and only for class 6 or finer."
)
NOT_RATED = Text("A wheel's material is unrated, so there is geometry but no torque, efficiency or mass.")


def steel_name(steel: Steel) -> Text:
    treatment = TREATMENTS[steel.treatment]
    return Text("{steel}, {treatment}", steel=steel.name, treatment=treatment) if steel.name else treatment


def pressure_angles(series: Series) -> Text:
    angles = series.rack.pressure_angle
    if len(angles) == 1:
        return Text("α = {angle}°", angle=angles[0])
    return Text("α = {angle}°, α* = {other}°", angle=angles[0], other=angles[1])


def rack_words(series: Series) -> Text:
    rack = series.rack.profile
    return Text(
        "{angles}, h~aP~ = {addendum} m, h~fP~ = {dedendum} m, ρ~fP~ = {radius} m",
        angles=pressure_angles(series),
        addendum=rack.addendum,
        dedendum=rack.dedendum,
        radius=round(rack.root_radius, 3),
    )


def allowance_words(series: Series) -> Text:
    making = series.manufacturing
    if making.backlash is not None:
        return Text("{backlash} mm of normal backlash from the satellite alone", backlash=making.backlash)
    if isinstance(allowances := making.allowances_in_force, str):
        return Text("DIN 3967 {code}", code=allowances)
    return Text("{upper} to {lower} mm", upper=allowances[0], lower=allowances[1])


def drive_words(*in_a_row: Series) -> Text:
    """Name the three members of a series, or of a unit whose stages lie in these series, from the input on."""
    stages = [
        {role: own.topology.member_name(member) for role, member in vars(own.train_family.drive(own)).items()}
        for own in in_a_row
    ]
    words: dict[str, object] = dict(stages[0])
    if any(stage != stages[0] for stage in stages):
        numbered = [
            {role: Text("{member} of stage {number}", member=name, number=number) for role, name in stage.items()}
            for number, stage in enumerate(stages, 1)
        ]
        words = {"input": numbered[0]["input"], "output": numbered[-1]["output"]}
        words["fixed"] = [stage["fixed"] for stage in numbered]
    return Text("Input: {input}. Fixed: {fixed}. Output: {output}.", **words)


def duty_words(series: Series) -> Text:
    duty = series.duty
    if not series.rated:
        return NOT_RATED
    rating = Text(
        "Rated for {speed} 1/min at the input and {life} h in one direction, with K~A~ = {k_a} and safeties of at "
        "least S~H~ = {flank}, S~F~ = {root} and S~int~ = {scuffing}; oil up to {limit} °C in air of {air} °C.",
        scuffing=duty.safety_scuffing,
        limit=series.lubrication.oil_limit,
        air=series.lubrication.ambient,
        speed=duty.input_speed,
        life=duty.life_hours,
        k_a=duty.k_a,
        flank=duty.safety_flank,
        root=duty.safety_root,
    )
    if (series.frame.radial_force or series.frame.axial_force) and _gets_a_frame(series):
        forces = Text(
            "All torques hold beside a radial force of {radial} N and an axial force of {axial} N on the output.",
            radial=series.frame.radial_force,
            axial=series.frame.axial_force,
        )
        rating = sentences([rating, forces])
    if not duty.input_torque:
        return rating
    load = Text(
        "A gearbox's load is the input torque of {torque} N·m times its ratio and its mesh efficiency. The drag of "
        "bearings, seals and oil is not deducted, which is on the safe side.",
        torque=duty.input_torque,
    )
    return sentences([rating, load])


def assumptions(series: Series) -> list[Text]:
    lines = [
        Text(
            "Basic rack: {rack}; helix angle {helix}°. Tips: {tips}. Geometry and checks are at the nominal shift.",
            rack=rack_words(series),
            helix=series.rack.helix_angle,
            tips=Text("as given") if _gives_every_tip(series) else TIP_RULES[series.tips],
        ),
        Text(
            "Tolerances are modeled on ISO 1328-1, class {quality}. Tooth thickness: {allowances}.",
            quality=series.manufacturing.quality,
            allowances=allowance_words(series),
        ),
        *([*_of_the_rating(series), *_of_the_gearbox(series), *_of_the_frame(series)] if series.rated else [NOT_RATED]),
    ]
    if series.searches:
        lines.append(Text("Designs are chosen for {objective}.", objective=objective_of(series).description))
    if not series.train_family.tunes_for_losses:
        lines.append(
            Text("Shifts and tips are chosen for strength and balanced sliding, never for efficiency or heat.")
        )
    if series.width_chosen:
        lines.append(
            Text(
                "The face width is chosen for the most torque per length of the housing. The carrier's own twist, "
                "which grows with that width, is not rated."
            )
        )
    if series.rated and series.has_units:
        lines.append(IN_A_UNIT)
    if series.base:
        words = {"base": series.base.name, "scale": series.scale}
        lines.append(Text("Teeth and shifts are those of {base}, at {scale} times the size.", **words))
    return [*lines, *scope(series)]


def scope(series: Series) -> list[Text]:
    """Return what must stand beside every rated torque."""
    of_the_frame = casing_of(series.topology).hazards if _gets_a_frame(series) else [NO_FRAME]
    return [*support(series), *series.train_family.caveats, *of_the_frame, LEFT_OUT] if series.rated else []


def _gets_a_frame(series: Series) -> bool:
    return exits_of(series.topology, series.train_family.drive(series)) is not None


def support(series: Series) -> list[Text]:
    return [SUPPORTED_RING] if series.rated and series.topology.rings else []


def _of_the_rating(series: Series) -> Iterator[Text]:
    family, duty, rack = series.train_family, series.duty, series.rack.profile
    drive = family.drive(series)
    yield Text(
        "{duty} Modeled on ISO 6336:2019 method B, for {flanks} and oil of {viscosity} mm²/s at 40 °C.",
        duty=duty_words(series),
        flanks=Text("modified flanks") if series.modifies_flanks else Text("unmodified flanks"),
        viscosity=duty.viscosity,
    )
    if series.modifies_flanks:
        yield MODIFIED_FLANKS
    steels: dict[Steel, list[int]] = {}
    for number in series.topology.parts:
        steels.setdefault(series.material.of(number), []).append(number)
    for steel, numbers in steels.items():
        yield Text(
            "Steel of wheel {numbers}: {steel}, σ~Hlim~ = {flank} MPa, σ~Flim~ = {root} MPa, flank Rz {rz} µm.",
            numbers=numbers,
            steel=steel_name(steel),
            flank=steel.sigma_hlim,
            root=steel.sigma_flim,
            rz=steel.rz_flank,
        )
        if not steel.kind.surface_hardened:
            words = {"hardness": steel.hardness, "point": steel.yield_point}
            yield Text("{steel} has {hardness} HBW, and a yield point of {point} MPa.", steel=steel.name, **words)
    assumed: dict[str, tuple[float, ...]] = {
        "K~A~": (duty.k_a,),
        "K~γ~": () if duty.rigid else (mesh_load_factor(series),),
        "μ": (duty.friction,),
    }
    assumed |= {"K~v~": duty.k_v or (), "K~Hβ~": duty.k_hbeta or (), "K~Hα~": duty.k_halpha or ()}
    if series.topology.alternates(drive):
        assumed["Y~M~"] = (duty.y_m,)
    if rack.helix_angle:
        assumed["f~ZCa~"] = (duty.f_zca,)
    factors = [Text(symbol + " = {value}", value=values) for symbol, values in assumed.items() if values]
    yield Text(
        "Assumed, not computed: {factors}. The teeth's own rating takes the wheels as solid and the carrier as rigid.",
        factors=factors,
    )
    if duty.rigid:
        yield Text("No wheel floats, so K~γ~ is estimated from the tolerances and the stiffness, for each load.")
    elif series.topology.carrier_floats and not duty.k_gamma:
        yield Text(
            "This K~γ~ holds only if the carrier is free to float between thrust washers. If it is not, write "
            "floating = false under [duty]."
        )
    elif not duty.k_gamma:
        yield Text(
            "This K~γ~ holds only if a central wheel is free to float. If none is, write floating = false under [duty]."
        )
    if drive.frees_the_carrier:
        yield Text("The sun's mesh is rated with the force that also drives the losses of the meshes.")
    if series.topology.stepped:
        yield Text("The satellites share the load only if their steps are timed and assembled as the sheets say.")
    if not rack.symmetric:
        yield Text(
            "ISO 6336 does not cover asymmetric teeth: this rating is adapted, with the loaded flank's geometry "
            "and the root section of the true outline."
        )
    if (drive.input, drive.fixed) == (SATELLITE, CARRIER):
        yield Text("The sun is a second output, and takes the same tooth force as the ring.")


def _of_the_gearbox(series: Series) -> Iterator[Text]:
    given, own = series.lubrication, series.bearing.own
    yield Text(
        "Scuffing is modeled on the integral temperature, and the losses on {model}'s friction, for run-in flanks of "
        "Ra {ra} µm in {oil} of FZG stage {stage} at {temperature} °C.",
        model=given.friction_model.title(),
        ra=list(dict.fromkeys(series.material.of(number).ra for number in series.topology.parts)),
        oil=(
            Text("a grease based on {oil}", oil=OILS[given.oil])
            if given.grease
            else Text("a bath of {oil}", oil=OILS[given.oil])
        ),
        stage=given.fzg_stage,
        temperature=given.temperature,
    )
    if given.grease:
        yield Text(
            "The grease is rated by its base oil, with estimates for its poorer cooling and for the bearings' lower "
            "speed limit. Its own life is not rated, and halves with each 15 K above 70 °C."
        )
    has_ratings = all(spec.parts.bearing_c and spec.parts.bearing_c0 for spec in _geared(series))
    if series.bearing_table or (own and own.c and own.c0) or has_ratings:
        yield Text("The satellites' bearings have the ratings that you give; their play and speed limit are estimates.")
    else:
        kinds = dict.fromkeys(spec.parts.bearing_kind or series.bearing.kind or "cage" for spec in _geared(series))
        words: dict[str, object] = {"bearings": [GENERIC_BEARINGS[kind] for kind in kinds]}
        yield Text("The satellites run on {bearings}, whose ratings are estimates from their sizes.", **words)
    if series.bearing.kind == "plain":
        yield Text("They are held to a seller's limits of pressure and p·v. Their wear and life are not rated.")
    elif series.bearing.modified_life:
        words = {"factor": series.bearing.contamination}
        yield Text(
            "Their life is the modified a~ISO~ L~10h~ with e~C~ = {factor}, and allows for the needles' edge load.",
            **words,
        )
    else:
        yield Text("Their life is the plain L~10h~, and allows for the needles' edge load.")
    if leaves_the_kind_open(series, NO_PARTS):
        yield Text("Where no cage fits, a note names another kind of bearing. A plain bush has no rated life.")
    yield Text("Mass and inertia with pins and carrier are estimates in steel, without bearings, shafts or oil.")
    if series.duty.k_hbeta:
        yield Text("K~Hβ~ is given, so it must allow for the satellite's tilt.")
    casing = casing_of(series.topology)
    yield from casing.oil_assumptions(given)
    if given.housing_area and given.heat_transfer:
        yield Text("The housing's area and heat transfer are given; the losses are estimates.")
    else:
        yield casing.heat_assumption
    if given.flange_conductance:
        yield Text(
            "The mounting flange carries off another {conductance} W for each K that the oil is warmer than the air.",
            conductance=given.flange_conductance,
        )


def force_words(series: Series) -> Text:
    return Text(
        "The radial force acts on the middle of the output's shaft end, or on the face of its flange. Each permitted "
        "force holds alone, beside the mechanical torque, for a plain L~10h~ of {life} h. Where both act, their shares "
        "may add up to 1.",
        life=series.duty.life_hours,
    )


def _of_the_frame(series: Series) -> Iterator[Text]:
    if not _gets_a_frame(series):
        return
    given = series.frame
    yield PRELIMINARY
    yield Text(
        "Its shafts are of tempered steel with R~m~ = {strength} MPa, and have a safety of {safety} against fatigue. "
        "The backlash leaves out the play of their splines.",
        strength=TENSILE_STRENGTH,
        safety=SAFETY,
    )
    if given.bearing_c and given.bearing_c0:
        yield Text(
            "The output's main bearings have the ratings that you give; all others are estimates from their sizes."
        )
    else:
        yield Text("The main bearings' ratings are estimates from their sizes.")
    yield force_words(series)
    if given.input == "pulley":
        yield Text("The belt pulls with {factor} times the force that it transmits.", factor=BELT_PULL)
    else:
        yield Text("The input takes torque alone, and no force.")


def _gives_every_tip(series: Series) -> bool:
    return all(getattr(spec, f"d_a{number}") for spec in _geared(series) for number in series.topology.gears)


def _geared(series: Series) -> list[VariantSpec]:
    """Return its variants that have gears, and one that stands for its ratios."""
    typed = [spec for spec in series.variants if not spec.stage_names]
    return typed if typed and not series.ratios else [VariantSpec.model_construct(), *typed]
