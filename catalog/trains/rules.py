"""The wording, units and severity of every check."""

from dataclasses import dataclass, replace

from catalog.text import Text


@dataclass(frozen=True)
class Rule:
    """`name` is the check in results. `slack` forgives rounding, such as a tip copied from a sheet."""

    name: str
    label: Text
    remedy: Text
    unit: str = ""
    decimals: int = 3
    upper: bool = False
    severity: str = "warning"
    slack: float = 1e-9
    setting: str = ""  # the key that moves the limit


MESHING = Rule(
    "assembly",
    Text("center distance beyond the base circles"),
    Text("These wheels cannot mesh here: change the teeth, the module or the center distance."),
    "mm",
    severity="error",
    slack=-1e-9,
)
SPACING = Rule(
    "assembly",
    Text("teeth left over at equal satellite spacing"),
    Text(
        "The satellites do not fit evenly: change a central wheel's teeth or the number of satellites, or write "
        'spacing = "any".'
    ),
    decimals=0,
    upper=True,
    severity="error",
)
CLOCKING = Rule(
    "clocking",
    Text("teeth left over with identical satellites"),
    Text(
        "Identical satellites do not fit evenly, so each must be clocked for its own place on the carrier. To avoid "
        "that, change the teeth."
    ),
    decimals=0,
    upper=True,
)
WRONG_TOOTH = Rule(
    "wrong-tooth",
    Text("offset of a wrong tooth over the backlash"),
    Text(
        "A satellite would go in with a wrong tooth, and the satellites would then not share the load. Assemble "
        "strictly by the timing marks, or choose steps whose tooth counts have a larger common divisor."
    ),
    decimals=2,
    setting="limits.wrong_tooth",
)
NEIGHBOR = Rule("neighbor", Text("gap between neighboring satellites"), Text("Use fewer or smaller satellites."), "mm")
CONTACT_RATIO = Rule(
    "contact-ratio",
    Text("usable contact ratio"),
    Text("Use more teeth, less profile shift or longer tips."),
    setting="limits.contact_ratio",
)
TIP_THICKNESS = Rule(
    "tip-thickness",
    Text("tip thickness"),
    Text("The tooth comes too near to a point: shorten the tip or lower the profile shift."),
    "module",
    setting="limits.tip_thickness",
)
THINNED_BY_ALLOWANCES = Rule(
    "tip-thickness",
    Text("tip thickness as cut"),
    Text("The thickness allowances take too much of the tip: state smaller ones in manufacturing.allowances."),
    "module",
    slack=-1e-6,
)
THINNED_BY_BACKLASH = replace(
    THINNED_BY_ALLOWANCES, remedy=Text("The backlash takes too much of the tip: lower manufacturing.backlash.")
)
RING_GAP = Rule(
    "tip-thickness",
    Text("width of the gap at the root"),
    Text("The ring's gap comes to a point: lower the pressure angle or the dedendum."),
    "module",
    severity="error",
)
CUTTER_LAND = Rule(
    "tip-thickness",
    Text("tip thickness of the pinion cutter"),
    Text("The cutter's tooth comes to a point: give it more teeth, or lower the pressure angle or the dedendum."),
    "module",
    severity="error",
)
CLEARANCE = Rule(
    "clearance",
    Text("clearance at the root"),
    Text("Shorten the mate's tip or deepen the root."),
    "module",
    slack=1e-6,
    setting="limits.clearance",
)
RING_CLEARANCE = Rule(
    "clearance",
    Text("clearance at the root"),
    Text("Cut the ring with a taller cutter (cutter.addendum), or shorten the satellite's tip."),
    "module",
    slack=1e-6,
    setting="limits.clearance",
)
UNDERCUT = Rule(
    "undercut",
    Text("profile shift against undercut"),
    Text("The rack undercuts the tooth: raise the profile shift or use more teeth."),
    decimals=4,
)
_NEARER = Text("Choose teeth or a center distance that need less profile shift.")
LEAST_SHIFT = Rule("shift-range", Text("profile shift"), _NEARER, decimals=4, setting="limits.shift")
MOST_SHIFT = Rule("shift-range", Text("profile shift"), _NEARER, decimals=4, upper=True, setting="limits.shift")
SATELLITE_SHIFT = Rule(
    "shift-range", Text("size of the profile shift"), _NEARER, decimals=4, upper=True, setting="limits.satellite_shift"
)
RING_SHIFT = Rule(
    "shift-range", Text("size of the profile shift"), _NEARER, decimals=4, upper=True, setting="limits.ring_shift"
)
FILLET = Rule(
    "fillet-interference",
    Text("contact above the form circle"),
    Text('The mate\'s tip runs into the fillet: shorten it, as tips = "safe" does.'),
    "mm",
    slack=0.002,
)
INVOLUTE = Rule(
    "fillet-interference",
    Text("contact above the base circle"),
    Text("This is involute interference: shorten the ring's tip or give the satellite more teeth."),
    "mm",
    slack=0.002,
)
SLIDING = Rule(
    "sliding",
    Text("specific sliding at the root"),
    Text('Shorten the mate\'s tip, as tips = "optimal" does, or use more teeth.'),
    decimals=2,
    upper=True,
    setting="limits.sliding",
)
STEPPED_TIP = Rule(
    "stepped-tip",
    Text("step between the two tip diameters"),
    Text('A one-piece satellite has one tip diameter: use tips = "safe" or "clearance".'),
    "mm",
    upper=True,
    slack=0.001,
)
TIP_PASSING = Rule(
    "tip-interference",
    Text("room between passing tips"),
    Text("The tips collide as they leave the mesh: widen the difference in teeth, or shorten them."),
    "mm",
    severity="error",
)
TRIMMING = Rule(
    "trimming",
    Text("room for the cutter's infeed"),
    Text("The cutter trims the ring's tips: use one with fewer teeth (cutter.teeth)."),
    "mm",
)
CUTTER_FLANK = Rule(
    "trimming",
    Text("cutter's involute left at the ring's tip"),
    Text("The cutter's fillet trims the ring's tips: shorten them, or use a cutter with more teeth (cutter.teeth)."),
    "mm",
    slack=0.002,
)
_STRONGER = Text("Lower the torque, widen the face or choose a stronger steel.")
FLANK_SAFETY = Rule("strength", Text("safety against pitting"), _STRONGER, decimals=2, setting="duty.safety_flank")
ROOT_SAFETY = Rule("strength", Text("safety against tooth breakage"), _STRONGER, decimals=2, setting="duty.safety_root")

# These narrow the search, and are never held against a pinned variant.
_WIDER = Text("Widen the limit, or allow other modules or center distances.")
RATIO_ERROR = Rule(
    "ratio-tolerance", Text("ratio error"), _WIDER, decimals=4, upper=True, setting="limits.ratio_tolerance"
)
FEWEST_TEETH, MOST_SATELLITE_TEETH = (
    Rule("satellite-teeth", Text("number of teeth"), _WIDER, decimals=0, upper=upper, setting="limits.satellite_teeth")
    for upper in (False, True)
)
LEAST_SHARE, MOST_SHARE = (
    Rule(
        "satellite-share",
        Text("share of the last wheel's teeth"),
        _WIDER,
        upper=upper,
        setting="limits.satellite_share",
    )
    for upper in (False, True)
)
KAPPA = Rule("kappa", Text("flank curvature gain κ"), Text("Choose another objective, or other center distances."))
