"""Each quantity once: its result key, symbol, label, unit and decimals. Every output is laid out from this list.

In a key or symbol, N stands for a wheel's number and MM for a mesh's.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from catalog.text import Number, Text

WHEELS, MESHES = "12345", ("12", "23", "34", "45")  # the numbers that any family uses

UNITS: dict[str, Text | str] = {
    **{unit: unit for unit in ("", "mm", "µm", "°", "%", "N", "N·m", "MPa", "kW", "kg", "m/s", "1/min", "10⁶")},
    **{unit: unit for unit in ("h", "K", "°C", "m²", "W/(m²·K)", "kg·cm²", "N·m/arcmin", "l", "mrad", "MPa·m/s")},
    "g·mm": "g·mm",
    "N/mm": "N/mm",
    "module": "× m",
    "arcmin": "arcmin",
}


@dataclass(frozen=True)
class Quantity:
    """With `decimals` None a value keeps its own digits; a negative count is that many significant digits."""

    key: str
    symbol: str
    label: Text
    unit: str = ""
    decimals: int | None = 3
    mesh: str = ""  # of a key that is of one mesh, such as "12"
    wheel: int | None = None

    @property
    def factor(self) -> int:
        """Fractions are stored as such, and shown in percent."""
        return 100 if self.unit == "%" else 1

    def decimals_for(self, value: float) -> int | None:
        if self.decimals is None or self.decimals >= 0:
            return self.decimals
        exponent = int(f"{value:e}".partition("e")[2])
        return min(max(-self.decimals - 1 - exponent, 0), 9)


Q = Quantity
# Each ring has its own. Where there is only one, they also stand without its number.
_OF_A_CUTTER = (
    Q("cutter_teeth", "z~0~", Text("Cutter teeth"), "", 0),
    Q("cutter_shift", "x~0~", Text("Cutter profile shift"), "", 4),
    Q("cutter_addendum", "h~a0~", Text("Cutter addendum"), "module"),
    Q("cutter_tip_diameter", "d~a0~", Text("Cutter tip diameter"), "mm"),
    Q("cutter_tip_radius", "ρ~a0~", Text("Cutter tip radius"), "mm"),
    Q("cutter_reach", "d~a,min~", Text("Least tip diameter that the cutter generates"), "mm"),
    Q("cutter_limit_angle", "α~l~", Text("Cutter limit angle"), "°", 2),
)
_GEOMETRY = (
    Q("name", "", Text("Variant")),
    Q("nominal_ratio", "i~N~", Text("Nominal ratio"), "", None),
    Q("ratio", "i", Text("Ratio")),
    Q("ratio_error", "Δi", Text("Ratio error"), "%", 2),
    Q("module", "m", Text("Normal module"), "mm", None),
    Q("module2", "m~II~", Text("Module of the second step"), "mm", None),
    Q("center_distance", "a", Text("Center distance"), "mm"),
    Q("center_tolerance", "±A~a~", Text("Center distance tolerance"), "mm", 4),
    Q("a_opt", "a~opt~", Text("Optimal center distance"), "mm"),
    Q("face_width", "b", Text("Face width of a mesh"), "mm", None),
    Q("face_width2", "b~II~", Text("Face width in the second plane"), "mm", None),
    Q("size", "D", Text("Diameter over the wheels"), "mm", 1),
    Q("mass", "M", Text("Mass of the wheels"), "kg", -3),
    Q("imbalance", "Δs", Text("Tooth-thickness imbalance"), "module"),
    Q("tip_thickness_least", "s~a~", Text("Least tip thickness"), "module"),
    Q("eps_least", "ε~α~", Text("Least contact ratio")),
    Q("sliding_most", "|ζ|", Text("Most specific sliding"), "", 2),
    Q("kappa", "κ", Text("Flank curvature gain")),
    Q("lambdaN", "λ~N~", Text("Root form merit")),
    Q("lambda_least", "λ~min~", Text("Least root form merit")),
    # Wheels
    Q("zN", "z~N~", Text("Number of teeth"), "", 0),
    Q("xN", "x~N~", Text("Profile shift"), "", 4),
    Q("dN", "d~N~", Text("Reference diameter"), "mm"),
    Q("d_bN", "d~bN~", Text("Base diameter"), "mm"),
    Q("d_aN", "d~aN~", Text("Tip diameter"), "mm"),
    Q("d_fN", "d~fN~", Text("Root diameter"), "mm"),
    Q("d_formN", "d~FfN~", Text("Form diameter"), "mm"),
    Q("hN", "h~N~", Text("Tooth depth"), "mm"),
    Q("sN", "s~nN~", Text("Tooth thickness"), "mm"),
    Q("s_aN", "s~anN~", Text("Tip thickness"), "mm"),
    Q("widthN", "b~N~", Text("Face width"), "mm", None),
    Q("massN", "M~N~", Text("Mass"), "kg", -3),
    Q("rim_diameterN", "D~N~", Text("Least outside diameter, supported"), "mm", 1),
    Q("rim_diameterN_free", "D~free~", Text("Least outside diameter, free"), "mm", 0),
    # Meshes
    Q("a0_MM", "a~0~", Text("Unshifted center distance"), "mm"),
    Q("shift_sum_MM", "Σx~MM~", Text("Sum of profile shifts"), "", 4),
    Q("alpha_w_MM", "α~wMM~", Text("Working pressure angle"), "°"),
    Q("eps_MM", "ε~MM~", Text("Transverse contact ratio")),
    Q("eps_beta_MM", "ε~βMM~", Text("Overlap ratio")),
    Q("clearance_MM", "c~MM~", Text("Least root clearance"), "mm"),
    Q("sliding_MM", "|ζ|~MM~", Text("Most specific sliding"), "", 2),
    Q("d_w_MM_N", "d~wN~", Text("Working diameter"), "mm"),
    Q("backlash_MM", "j~wtMM~", Text("Circumferential backlash"), "mm"),
    Q("normal_backlash_MM", "j~bnMM~", Text("Normal backlash"), "mm"),
    Q("backlash", "φ", Text("Backlash at the output"), "arcmin", 1),
    # Manufacturing
    Q("allowanceN", "A~snN~", Text("Thickness allowance"), "mm"),
    Q("x_eN", "x~EN~", Text("Generating shift"), "", 4),
    Q("x_undercutN", "x~uN~", Text("Least shift without undercut"), "", 4),
    Q("span_teethN", "k~N~", Text("Teeth spanned"), "", 0),
    Q("spanN", "W~kN~", Text("Span"), "mm"),
    Q("span_contactN", "d~WN~", Text("Anvils touch on diameter"), "mm", 2),
    Q("span_widthN", "b~WN~", Text("Face width that the span needs"), "mm", 1),
    Q("pinN", "D~MN~", Text("Pin or ball diameter"), "mm"),
    Q("over_pinsN", "M~dN~", Text("Size over pins"), "mm"),
    Q("pin_contactN", "d~MN~", Text("Pins touch on diameter"), "mm", 2),
    Q("chord_diameterN", "d~cN~", Text("Chord measured on diameter"), "mm"),
    Q("chordN", "s~cN~", Text("Chordal thickness"), "mm"),
    Q("chord_heightN", "h~cN~", Text("Chordal height"), "mm"),
    Q("pitch_singleN", "f~pTN~", Text("Single pitch"), "µm", None),
    Q("pitch_totalN", "F~pTN~", Text("Total cumulative pitch"), "µm", None),
    Q("profile_slopeN", "f~HαTN~", Text("Profile slope"), "µm", None),
    Q("profile_formN", "f~fαTN~", Text("Profile form"), "µm", None),
    Q("profile_totalN", "F~αTN~", Text("Total profile"), "µm", None),
    Q("helix_slopeN", "f~HβTN~", Text("Helix slope"), "µm", None),
    Q("helix_formN", "f~fβTN~", Text("Helix form"), "µm", None),
    Q("helix_totalN", "F~βTN~", Text("Total helix"), "µm", None),
    Q("runoutN", "F~rTN~", Text("Runout"), "µm", None),
    *_OF_A_CUTTER,
    *(replace(item, key=f"{item.key}N") for item in _OF_A_CUTTER),
)
_RATINGS = (
    Q("torque_rated", "T~N~", Text("Rated torque of the teeth"), "N·m", -3),
    Q("torque_flank", "T~H~", Text("Torque limit by pitting"), "N·m", -3),
    Q("torque_root", "T~F~", Text("Torque limit by tooth root"), "N·m", -3),
    Q("limiting_wheel", "", Text("Limiting wheel"), "", 0),
    Q("torque_load", "T~out~", Text("Output torque of this calculation"), "N·m", -3),
    Q("torque_input", "T~in~", Text("Input torque"), "N·m", -3),
    Q("output_speed", "n~out~", Text("Output speed"), "1/min", -3),
    Q("input_power", "P~in~", Text("Input power, meshes alone"), "kW", -3),
    Q("power_loss", "P~V~", Text("Power loss in the meshes"), "kW", -3),
    Q("efficiency", "η", Text("Mesh efficiency"), "%", 1),
    Q("efficiency_back", "η′", Text("Back-driving efficiency of the meshes"), "%", 1),
    Q("self_locking", "", Text("Meshes lock at the assumed μ")),
    Q("satellite_speed", "n~2~", Text("Satellite speed on its pin"), "1/min", -3),
    Q("velocity", "v", Text("Pitch-line speed"), "m/s", -3),
    Q("force_tangential", "F~t~", Text("Tangential force per mesh"), "N", -3),
    Q("force_axial", "F~a~", Text("Axial force per mesh"), "N", -3),
    Q("force_centrifugal", "F~c~", Text("Centrifugal force on a satellite"), "N", -3),
    Q("pin_load", "F~pin~", Text("Load on a satellite pin"), "N", -3),
    Q("tilting_moment", "M~t~", Text("Tilting moment on a satellite"), "N·m", -3),
    Q("bearing_load", "F~B~", Text("Load on the worse bearing"), "N", -3),
    Q("sigma_h0_MM", "σ~H0~", Text("Nominal contact stress"), "MPa", 0),
    Q("sigma_f0_N", "σ~F0~", Text("Nominal root stress"), "MPa", 1),
    Q("safety_hN", "S~HN~", Text("Safety against pitting"), "", 2),
    Q("safety_fN", "S~FN~", Text("Safety against tooth breakage"), "", 2),
    Q("loss_factor_MM", "H~V~", Text("Tooth loss factor"), "", 4),
    Q("resonance_MM", "N", Text("Resonance ratio"), "", 2),
    Q("k_v_MM", "K~v~", Text("Dynamic factor")),
    Q("k_hbeta_MM", "K~Hβ~", Text("Face load factor, flank")),
    Q("k_fbeta_MM", "K~Fβ~", Text("Face load factor, root")),
    Q("k_halpha_MM", "K~Hα~", Text("Transverse load factor, flank")),
    Q("k_falpha_MM", "K~Fα~", Text("Transverse load factor, root")),
    Q("z_h_MM", "Z~H~", Text("Zone factor")),
    Q("z_eps_MM", "Z~ε~", Text("Contact ratio factor")),
    Q("z_beta_MM", "Z~β~", Text("Helix factor, flank")),
    Q("y_beta_MM", "Y~β~", Text("Helix factor, root")),
    Q("z_l_MM", "Z~L~", Text("Lubricant factor")),
    Q("z_v_MM", "Z~v~", Text("Speed factor")),
    Q("z_r_MM", "Z~R~", Text("Roughness factor")),
    Q("cycles_MM_N", "N~L~", Text("Load cycles"), "10⁶", -3),
    Q("z_bd_MM_N", "Z~B,D~", Text("Single pair factor")),
    Q("z_nt_MM_N", "Z~NT~", Text("Life factor, flank")),
    Q("z_w_MM_N", "Z~W~", Text("Work hardening factor")),
    Q("sigma_h_MM_N", "σ~H~", Text("Contact stress"), "MPa", 0),
    Q("sigma_hg_MM_N", "σ~HG~", Text("Pitting stress limit"), "MPa", 0),
    Q("safety_h_MM_N", "S~H~", Text("Safety against pitting"), "", 2),
    Q("y_f_MM_N", "Y~F~", Text("Form factor")),
    Q("y_s_MM_N", "Y~S~", Text("Stress correction factor")),
    Q("notch_MM_N", "q~s~", Text("Notch parameter"), "", 2),
    Q("y_nt_MM_N", "Y~NT~", Text("Life factor, root")),
    Q("y_delta_MM_N", "Y~δrelT~", Text("Notch sensitivity factor")),
    Q("y_r_MM_N", "Y~RrelT~", Text("Surface factor")),
    Q("y_x_MM_N", "Y~X~", Text("Size factor")),
    Q("y_m_MM_N", "Y~M~", Text("Alternating load factor"), "", 2),
    Q("sigma_f_MM_N", "σ~F~", Text("Root stress"), "MPa", 0),
    Q("sigma_fg_MM_N", "σ~FG~", Text("Root stress limit"), "MPa", 0),
    Q("safety_f_MM_N", "S~F~", Text("Safety against tooth breakage"), "", 2),
)
# A table of variants cannot state these: they are no single number, or belong to the gearbox around the gears.
_UNAUDITED = (
    Q("satellite_angles", "φ~S~", Text("Angles of the satellites"), "°", 2),
    Q("satellite_turns", "ψ", Text("Turns of the satellites' marks"), "°", 3),
    Q("satellite_clocking", "δ", Text("Clocking of the second step"), "°", 4),
    Q("satellite_width", "L~S~", Text("Length of the satellite"), "mm", None),
    Q("plane_gap", "", Text("Gap between the two planes"), "mm", None),
    Q("groove_diameter", "d~g~", Text("Diameter of the groove"), "mm", None),
    Q("timing_tolerance", "±e", Text("Timing tolerance, on the reference circle"), "µm", None),
    Q("timing_angle", "±Δδ", Text("Timing tolerance, as an angle"), "arcmin", 2),
    Q("timing_load", "Δw", Text("Line load that this error may add"), "N/mm", -2),
    Q("equivalent_teeth", "g", Text("Teeth that are in line with the other step"), "", 0),
    Q("wrong_tooth_offset", "Δ~w~", Text("Offset of the nearest wrong tooth"), "mm"),
    Q("timing_play", "j~S~", Text("Most backlash of both steps"), "mm"),
    Q("force_tangential_MM", "F~tMM~", Text("Tangential force"), "N", -3),
    Q("rolling_power_MM", "P~rMM~/P", Text("Rolling power over the output's"), "", 2),
    Q("force_axial_satellite", "F~aS~", Text("Axial force on a satellite"), "N", -3),
    Q("limited_by", "", Text("Limited by")),
    Q("torque_continuous", "T~c~", Text("Continuous torque"), "N·m", -3),
    Q("torque_gearbox", "T~m~", Text("Mechanical torque"), "N·m", -3),
    Q("torque_thermal", "T~th~", Text("Torque limit by heat"), "N·m", -3),
    Q("torque_flank_tilted", "T~H,t~", Text("Torque limit by pitting, with tilt"), "N·m", -3),
    Q("torque_root_tilted", "T~F,t~", Text("Torque limit by tooth root, with tilt"), "N·m", -3),
    Q("torque_scuffing", "T~S~", Text("Torque limit by scuffing"), "N·m", -3),
    Q("torque_bearing", "T~B~", Text("Torque limit by the bearings"), "N·m", -3),
    Q("torque_pin", "T~P~", Text("Torque limit by the pin"), "N·m", -3),
    Q("torque_shaft", "T~W~", Text("Torque limit by the shafts"), "N·m", -3),
    Q("torque_main_bearing", "T~MB~", Text("Torque limit by the main bearings"), "N·m", -3),
    Q("torque_input_continuous", "T~in,c~", Text("Continuous input torque"), "N·m", -3),
    Q("torque_starting", "T~in,0~", Text("Input torque from rest"), "N·m", -3),
    Q("back_driving", "", Text("Driven from the output")),
    Q("k_gamma", "K~γ~", Text("Mesh load factor")),
    Q("float_needed", "", Text("Radial float of a central wheel"), "mm", 2),
    Q("oil_volume", "V", Text("Oil volume, estimated"), "l", -2),
    Q("torque_peak", "T~peak~", Text("Peak torque, 1000 events"), "N·m", -3),
    Q("power_thermal", "P~th~", Text("Thermal power"), "kW", -3),
    Q("power_continuous", "P~c~", Text("Continuous input power"), "kW", -3),
    Q("speed_max", "n~max~", Text("Highest input speed"), "1/min", -3),
    Q("efficiency_continuous", "η~c~", Text("Efficiency at the continuous torque"), "%", 1),
    Q("efficiency_total", "η~tot~", Text("Efficiency with all losses"), "%", 1),
    Q("inertia", "J", Text("Inertia of the wheels at the input"), "kg·cm²", -3),
    Q("stiffness", "c~T~", Text("Torsional stiffness, upper bound"), "N·m/arcmin", -3),
    Q("loss_meshes", "P~VZ~", Text("Loss in the meshes"), "kW", -3),
    Q("loss_bearings", "P~VL~", Text("Loss in the bearings"), "kW", -3),
    Q("loss_seals", "P~VD~", Text("Loss in the seals"), "kW", -3),
    Q("loss_splash", "P~VZ0~", Text("Loss by splash"), "kW", -3),
    Q("housing_area", "A", Text("Housing area"), "m²", -3),
    Q("heat_transfer", "k", Text("Heat transfer coefficient"), "W/(m²·K)", 1),
    Q("heat_shed", "Q", Text("Heat shed at the oil's limit"), "kW", -3),
    Q("crowning", "C~β~", Text("Crowning"), "µm", None),
    Q("crowning_tolerance", "", Text("Tolerance of the crowning"), "µm", None),
    Q("crowning_radius", "R~β~", Text("Radius of the crowning"), "mm", -3),
    Q("crowning_radiusN", "R~βN~", Text("Radius of the crowning"), "mm", -3),
    Q("tip_reliefN", "C~aN~", Text("Tip relief"), "µm", None),
    Q("tip_relief_toleranceN", "", Text("Tolerance of the tip relief"), "µm", None),
    Q("relief_lengthN", "L~CaN~", Text("Roll length of the tip relief"), "mm", 2),
    Q("relief_diameterN", "d~CaN~", Text("Tip relief begins on diameter"), "mm"),
    Q("bearing_kind", "", Text("Kind of bearing")),
    Q("bearing_moment_share", "λ~M~", Text("Share of the tilting moment on the bearings"), "", 2),
    Q("bush_pressure", "p", Text("Mean pressure in the bush"), "MPa", 1),
    Q("bush_pv", "p·v", Text("Pressure times sliding speed"), "MPa·m/s", 2),
    Q("bearing_count", "", Text("Bearings in a satellite"), "", 0),
    Q("bearing_bore", "d~B~", Text("Bearing bore, and pin diameter"), "mm", None),
    Q("bearing_outside", "D~B~", Text("Bearing outside diameter"), "mm", None),
    Q("bearing_width", "B", Text("Bearing width"), "mm", None),
    Q("bearing_rollers", "Z", Text("Needles or rollers in a row, estimated"), "", 0),
    Q("bearing_roller_diameter", "D~w~", Text("Their diameter"), "mm", None),
    Q("bearing_c", "C", Text("Dynamic load rating of one"), "N", -3),
    Q("bearing_c0", "C~0~", Text("Static load rating of one"), "N", -3),
    Q("bearing_speed_limit", "n~B~", Text("Bearing speed limit"), "1/min", -3),
    Q("bearing_equivalent_load", "P", Text("Load on the worst bearing"), "N", -3),
    Q("bearing_slope", "θ", Text("Slope between pin and bore"), "mrad", 2),
    Q("bearing_edge_factor", "K~e~", Text("Factor for the needles' edge load"), "", 2),
    Q("viscosity_ratio", "κ", Text("Viscosity ratio of the bearing"), "", 2),
    Q("bearing_life_factor", "a~ISO~", Text("Life factor of the bearing"), "", 2),
    Q("bearing_life", "L~h~", Text("Life of the worst bearing"), "h", -3),
    Q("bearing_static_safety", "S~0~", Text("Static safety of the bearing"), "", 2),
    Q("pin_stress", "σ~P~", Text("Bending stress of the pin"), "MPa", 0),
    Q("y_b", "Y~B~", Text("Rim factor of the satellite")),
    Q("k_hbeta_tilted_MM", "K~Hβ,t~", Text("Face load factor, with tilt")),
    Q("friction_MM", "μ~mz~", Text("Friction for the losses"), "", 4),
    Q("mu_MM", "μ~mC~", Text("Friction for scuffing"), "", 4),
    Q("theta_flash_MM", "θ~fla~", Text("Mean flash temperature"), "K", 1),
    Q("theta_int_MM", "θ~int~", Text("Integral temperature"), "°C", 1),
    Q("safety_scuffing_MM", "S~int~", Text("Safety against scuffing"), "", 2),
    Q("input_speed", "n~1~", Text("Input speed"), "1/min", -4),
    Q("length", "L", Text("Length over the cheeks"), "mm", 1),
    Q("input", "", Text("Input")),
    Q("fixed", "", Text("Fixed")),
    Q("output", "", Text("Output")),
    Q("stage_names", "", Text("Stages")),
    Q("stage_only", "", Text("Sold only as a stage")),
    Q("stage_ratios", "i", Text("Ratio")),
    Q("stage_speeds", "n~1~", Text("Input speed"), "1/min", -4),
    Q("stage_torques", "T~2~", Text("Output torque"), "N·m", -4),
    Q("stage_limits", "T~G~", Text("Its limit, at the unit's output"), "N·m", -4),
    Q("stage_safeties_h", "S~H~", Text("Least safety against pitting"), "", 2),
    Q("stage_safeties_f", "S~F~", Text("Least safety against breakage"), "", 2),
    Q("limiting_stage", "", Text("Limiting stage"), "", 0),
    Q("limiting_part", "", Text("Its limit")),
    Q("carrier_code", "", Text("Carrier")),
    Q("torque_highest", "T~max~", Text("Torque that sizes the shafts"), "N·m", -3),
    Q("frame_torque", "T~fr~", Text("Lasting torque that sizes the frame"), "N·m", -3),
    Q("frame_peak", "T~fr,p~", Text("Peak torque that sizes the frame"), "N·m", -3),
    Q("mass_assembly", "M~A~", Text("Mass with pins and carrier"), "kg", -3),
    Q("inertia_assembly", "J~A~", Text("Inertia with pins and carrier"), "kg·cm²", -3),
    Q("stiffness_assembly", "c~A~", Text("Stiffness with pins and carrier"), "N·m/arcmin", -3),
    Q("mass_finishedN", "M~fN~", Text("Mass, finished"), "kg", -3),
    Q("finished_boreN", "d~iN~", Text("Bore"), "mm", None),
    Q("spline_reachN", "d~sN~", Text("Spline or keyway at most to"), "mm", None),
    Q("neckN", "d~nN~", Text("Neck of the shaft"), "mm", None),
    Q("neck_neededN", "d~TN~", Text("Neck that the torque asks for"), "mm", 1),
    Q("case_depthN", "", Text("Least hardened depth, a guide"), "mm", 2),
    Q("face_runoutN", "", Text("Axial runout of the faces to A"), "mm"),
    Q("washer_thickness", "", Text("Thickness of a thrust washer"), "mm", None),
    Q("gap_end", "", Text("Satellite to each cheek"), "mm", 2),
    Q("gap_outer", "", Text("Radial gap, outside"), "mm", 2),
    Q("gap_sun", "", Text("Sun to the front bore"), "mm", 2),
    Q("gap_posts", "", Text("Wheels to the posts"), "mm", 2),
)
# Of a product in its frame. The symbols of the sizes are the letters of the mounting drawing.
_OF_FRAME = (
    Q("housing_diameter", "D~1~", Text("Greatest diameter"), "mm", None),
    Q("body_diameter", "D~2~", Text("Diameter of the body"), "mm", None),
    Q("pilot_diameter", "D~3~", Text("Pilot"), "mm", None),
    Q("bolt_circle", "D~4~", Text("Bolt circle"), "mm", None),
    Q("bolt_count", "n", Text("Mounting holes"), "", 0),
    Q("bolt_hole", "D~5~", Text("Diameter of a mounting hole"), "mm", None),
    Q("shaft_diameter", "D~6~", Text("Output shaft"), "mm", None),
    Q("output_pilot", "D~7~", Text("Pilot of the output"), "mm", None),
    Q("output_bolt_circle", "D~8~", Text("Bolt circle of the output"), "mm", None),
    Q("input_diameter", "D~9~", Text("Diameter at the input"), "mm", None),
    Q("input_pilot", "D~10~", Text("Pilot of the input"), "mm", None),
    Q("input_bolt_circle", "D~11~", Text("Bolt circle of the input"), "mm", None),
    Q("overall_length", "L~1~", Text("Overall length"), "mm", None),
    Q("face_distance", "L~2~", Text("Mounting face to the output's tip"), "mm", None),
    Q("shaft_length", "L~3~", Text("Length of the output's shaft end"), "mm", None),
    Q("pilot_length", "L~4~", Text("Length of the pilot"), "mm", None),
    Q("flange_thickness", "L~5~", Text("Thickness of the mounting flange"), "mm", None),
    Q("input_length", "L~6~", Text("Length at the input"), "mm", None),
    Q("radial_force_max", "F~r~", Text("Radial force at 100 1/min"), "N", -3),
    Q("axial_force_max", "F~a~", Text("Axial force at 100 1/min"), "N", -3),
    Q("radial_force_rated", "F~r,n~", Text("Radial force at the rated speed"), "N", -3),
    Q("axial_force_rated", "F~a,n~", Text("Axial force at the rated speed"), "N", -3),
    Q("main_bearing_life", "L~10h~", Text("Life of the worst main bearing"), "h", -3),
    Q("mass_total", "M~G~", Text("Mass of the gearbox"), "kg", -3),
    Q("stiffness_total", "c~G~", Text("Torsional stiffness, estimated"), "N·m/arcmin", -3),
    Q("inertia_total", "J~G~", Text("Inertia at the input"), "kg·cm²", -3),
    Q("torque_no_load", "T~0~", Text("No-load torque at 20 °C"), "N·m", -2),
    Q("torque_no_load_warm", "T~0,w~", Text("No-load torque, warm"), "N·m", -2),
    Q("unbalance_max", "U", Text("Permitted unbalance"), "g·mm", -2),
)
# The keys of a carrier's record. Its `overall_length` is the `pin_length`.
_OF_CARRIER = (
    Q("pin_circle", "", Text("Pin circle"), "mm", None),
    Q("pin_angles", "", Text("Angles of the pins"), "°", None),
    Q("pin_position", "", Text("Position tolerance of the pin bores"), "mm", None),
    Q("pin_diameter", "", Text("Pin"), "mm", None),
    Q("pin_bore", "", Text("Pin bores"), "mm", None),
    Q("pin_wall", "", Text("Least steel beside a pin"), "mm", 1),
    Q("room", "", Text("Room between the cheeks"), "mm", None),
    Q("satellite_length", "", Text("Longest satellite"), "mm", None),
    Q("largest_satellite", "", Text("Largest satellite"), "mm"),
    Q("largest_sun", "", Text("Largest sun"), "mm"),
    Q("least_ring", "", Text("Least tip diameter of a ring"), "mm"),
    Q("cheek", "", Text("Cheek thickness"), "mm", None),
    Q("pin_length", "", Text("Length over the cheeks, and of a pin"), "mm", None),
    Q("cavity", "", Text("Cavity"), "mm", None),
    Q("outside_diameter", "D~o~", Text("Outside diameter"), "mm", None),
    Q("front_bore", "", Text("Bore of the front cheek"), "mm", None),
    Q("rear_bore", "", Text("Bore of the rear cheek"), "mm", None),
    Q("post_circle", "", Text("Post circle"), "mm", None),
    Q("post_angles", "", Text("Angles of the posts"), "°", None),
    Q("post_diameter", "", Text("Post diameter"), "mm", None),
    Q("post_span", "", Text("Angle between the centers of a web's ends"), "°", None),
    Q("post_room", "", Text("Thickest post that fits"), "mm", None),
    Q("post_needed", "", Text("Post that the torque asks for"), "mm", None),
    Q("running_gap", "", Text("Least radial gap to a wheel"), "mm", None),
    Q("washer_outside", "", Text("Outside diameter of a thrust washer"), "mm", None),
    Q("sun_shaft", "", Text("Shaft of the sun"), "mm", None),
    Q("second_shaft", "", Text("Shaft of the second sun"), "mm", None),
    Q("carrier_shaft", "", Text("Shaft of the carrier"), "mm", None),
    *(Q(f"{name}_shaft_torque", "", Text("Torque"), "N·m", -3) for name in ("sun", "second", "carrier")),
    Q("mass_pin", "", Text("Mass of a pin"), "kg", -3),
    Q("mass_carrier", "", Text("Mass of the carrier"), "kg", -3),
)
LIMIT_NAMES = {
    "flank": Text("pitting"),
    "root": Text("tooth root"),
    "scuffing": Text("scuffing"),
    "bearing": Text("bearing"),
    "pin": Text("pin"),
    "shaft": Text("shaft"),
    "main bearing": Text("main bearing"),
    "heat": Text("heat"),
}
FORCES = "forces"
DUTY_LIMITS = LIMIT_NAMES | {FORCES: Text("forces on the output")}  # what may rule a gearbox out for a duty
BACK_DRIVING = {"turns": Text("turns"), "may lock": Text("may lock"), "locks": Text("locks")}
MEMBER_NAMES = {
    "sun": Text("sun"),
    "satellite": Text("satellite"),
    "ring": Text("ring"),
    "carrier": Text("carrier"),
    "second sun": Text("second sun"),
    "second ring": Text("second ring"),
}
BEARING_NAMES = {
    "cage": Text("needle cage"),
    "full": Text("loose needles"),
    "roller": Text("rollers"),
    "plain": Text("plain bush"),
}
# The results that are one of our own words
WORDS = {"limited_by": DUTY_LIMITS, "limiting_part": LIMIT_NAMES, "back_driving": BACK_DRIVING}
WORDS |= {"bearing_kind": BEARING_NAMES}
WORDS |= dict.fromkeys(("input", "fixed", "output"), MEMBER_NAMES)
CONTINUOUS = "_continuous"  # ends the key of a figure that is taken at the continuous torque
_BY_KEY = {item.key: item for item in (*_GEOMETRY, *_RATINGS, *_UNAUDITED, *_OF_FRAME, *_OF_CARRIER)}
_SUFFIXES: dict[str, Callable[[Text], Text]] = {
    "_max": lambda label: Text("{label}, most", label=label),
    "_min": lambda label: Text("{label}, least", label=label),
    "_reverse": lambda label: Text("{label}, in reverse", label=label),
    "_star": lambda label: Text("{label}, flank α*", label=label),
}
_NUMBERS = re.compile(
    rf"(?P<stem>.*?)(?:_(?P<mesh>{'|'.join(MESHES)}))?(?:(?P<joint>_?)(?P<wheel>[{WHEELS}])(?P<tail>(?:_free)?))?"
)


@cache
def quantity(key: str) -> Quantity:
    """Return the quantity of a result key, or of a pattern such as "d_aN" that stands for all wheels.

    >>> quantity("d_a3").symbol, quantity("d_aN").symbol, str(quantity("eps_34_reverse").label)
    ('d~a3~', 'd~a~', 'Transverse contact ratio, in reverse')
    """
    if key.endswith(CONTINUOUS) and key not in _BY_KEY:
        return replace(quantity(key.removesuffix(CONTINUOUS)), key=key)
    for suffix, labeled in _SUFFIXES.items():
        if key.endswith(suffix) and key not in _BY_KEY:
            base = quantity(key.removesuffix(suffix))
            symbol = f"{base.symbol}*" if suffix == "_star" else base.symbol
            return replace(base, key=key, symbol=symbol, label=labeled(base.label), mesh="", wheel=None)
    parts = _NUMBERS.fullmatch(key)
    assert parts is not None  # every group is optional
    if key in _BY_KEY and parts["wheel"]:  # its digit is no wheel's number
        return _BY_KEY[key]
    mesh, wheel = parts["mesh"] or "", parts["wheel"] or ""
    pattern = parts["stem"] + ("_MM" if mesh else "") + (f"{parts['joint']}N{parts['tail']}" if wheel else "")
    base = _BY_KEY[pattern]
    symbol = base.symbol.replace("MM~", f"{mesh}~")
    if pattern.endswith("N"):
        symbol = re.sub("N~$", f"{wheel}~", symbol)
    named = (
        int(wheel) if wheel and not parts["tail"] else None
    )  # only a ring is ever free, so its label need not say so
    return replace(base, key=key, symbol=symbol.replace("~~", ""), mesh=mesh, wheel=named)


def key_of(pattern: str, wheel: int | str = "", mesh: str = "") -> str:
    """Return the result key that a pattern stands for.

    >>> key_of("d_w_MM_N", 2, "12")
    'd_w_12_2'
    """
    return pattern.replace("MM", mesh).replace("N", str(wheel))


@cache
def keys_of(pattern: str) -> tuple[str, ...]:
    """Return the keys of a pattern for all wheels and meshes."""
    return tuple(sorted({key_of(pattern, wheel, mesh) for mesh in MESHES for wheel in WHEELS}))


def figure(key: str, value: float) -> Number:
    """Return a value for a sentence, with the decimals that its key has in tables."""
    return Number(value, quantity(key).decimals_for(value) or 0)


def with_unit(value: Text | Number, unit: str) -> Text | Number:
    return Text("{value} {unit}", value=value, unit=UNITS[unit]) if unit else value


def result_keys() -> Iterator[str]:
    """Yield every key that a table of variants may state, to be audited."""
    return _with_suffixes(*_GEOMETRY, *_RATINGS)


def rating_keys() -> set[str]:
    """Return those of the `result_keys` that follow from a rating, and not from the geometry alone."""
    return set(_with_suffixes(*_RATINGS))


def _with_suffixes(*items: Quantity) -> Iterator[str]:
    return (key + suffix for item in items for key in keys_of(item.key) for suffix in ("", *_SUFFIXES))


def unaudited_keys() -> Iterator[str]:
    return (key for item in (*_UNAUDITED, *_OF_FRAME) for key in keys_of(item.key))
