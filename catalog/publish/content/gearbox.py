"""What a datasheet says of the whole gearbox: its rating first, and later the working behind it."""

from collections.abc import Iterable
from functools import lru_cache, partial

from catalog.analysis.gearbox_charts import limit_bars, speed_chart
from catalog.gearbox.bearing_kinds import PLAIN
from catalog.product.keys import Record
from catalog.product.products import Product, Stage
from catalog.publish.content.blocks import Block, Columns, Heading, Highlights, Paragraph, Picture
from catalog.publish.content.tables import LEADING, data_table, mesh_table, sheet_rows
from catalog.publish.drawings.bars import bar_chart
from catalog.publish.drawings.plot import plot
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.quantities import CONTINUOUS
from catalog.text import Text

_AT_A_LOAD = (
    "bearing_equivalent_load", "bearing_moment_share", "bearing_slope", "bearing_edge_factor", "bearing_life_factor",
    "bearing_life", "bearing_static_safety", "bush_pressure", "bush_pv", "pin_stress", "k_gamma",
)  # fmt: skip
BEARING = (
    "bearing_kind", "bearing_count", "bearing_bore", "bearing_outside", "bearing_width", "bearing_c", "bearing_c0",
    "bearing_speed_limit", "viscosity_ratio", *(key + CONTINUOUS for key in _AT_A_LOAD), "float_needed", "y_b",
)  # fmt: skip
HEAT = (
    "loss_meshes", "loss_bearings", "loss_seals", "loss_splash", "housing_area", "heat_transfer", "heat_shed",
    "oil_volume",
)  # fmt: skip
MESH = ("k_hbeta_tilted_MM", "friction_MM", "mu_MM", "theta_flash_MM", "theta_int_MM", "safety_scuffing_MM")
DRIVING = ("torque_input_continuous", "torque_starting", "back_driving")
_COMPLETE = ("radial_force_max", "axial_force_max", "inertia_total", "stiffness_total", "mass_total")
_WITHOUT_A_FRAME = ("inertia", "stiffness", "size", "mass", "mass_assembly", "inertia_assembly")
_IF_IT_APPLIES = (
    "oil_volume",
    "float_needed",
    "mass_assembly",
    "inertia_assembly",
    "bearing_moment_share",
    "bush_pressure",
    "bush_pv",
)
_IF_IT_ROLLS = (
    "bearing_c",
    "bearing_c0",
    "viscosity_ratio",
    "bearing_edge_factor",
    "bearing_life_factor",
    "bearing_life",
    "bearing_static_safety",
)


def applying(keys: Iterable[str], record: Record) -> list[str]:
    optional = (*_IF_IT_APPLIES, *(_IF_IT_ROLLS if record["bearing_kind"] == PLAIN.name else ()))
    return [key for key in keys if key.removesuffix(CONTINUOUS) not in optional or record[key] is not None]


def highlights(say: Language, product: Product) -> Highlights:
    keys = ("ratio", "size") if product.ratings.torque_continuous is None else (*LEADING, "ratio")
    return Highlights([(say.label(key), say.amount(key, product.record[key])) for key in keys])


def gearbox_data(say: Language, product: Product) -> list[Block]:
    keys = [
        "torque_peak", "output_speed", "speed_max", "power_continuous", "efficiency_continuous", *DRIVING,
        *(_COMPLETE if product.layout else _WITHOUT_A_FRAME),
    ]  # fmt: skip
    table = data_table(say, Text("Gearbox"), applying(keys, product.record), product.record)
    return [] if product.ratings.torque_continuous is None else [table]


@lru_cache(maxsize=1)  # the PDF and the page of a variant are made one after the other
def limit_charts(edition: Edition, variant: Product) -> list[Block]:
    say, bars, curves = edition.say, limit_bars(variant), speed_chart(variant)
    left: list[Block] = [Picture(partial(bar_chart, bars, say, edition.color), say(bars.title))] if bars else []
    right: list[Block] = []
    if curves:
        right = [Picture(partial(plot, curves, say, edition.color, height=125), say(curves.title))]
    return [Columns(left, right, 0.47)] if left else []


def working(say: Language, stage: Stage) -> list[Block]:
    """Return the bearings, the heat balance and scuffing."""
    if stage.ratings.torque_rated is None:
        return []
    topology, record = stage.topology, stage.record
    rows = sheet_rows(say, [key + CONTINUOUS for key in MESH], [(record, name, "") for name in topology.mesh_names])
    meshes = mesh_table(say, topology, rows)
    note = Text(
        "Losses, loads, lives, safeties and temperatures are at the continuous torque of {torque}.",
        torque=say.amount("torque_continuous", stage.ratings.torque_continuous),
    )
    right: list[Block] = [data_table(say, Text("Heat, estimated"), applying(HEAT, record), record), meshes]
    bearings = data_table(say, Text("Bearings and pin"), applying(BEARING, record), record)
    left: list[Block] = [bearings, Paragraph(say(note), small=True)]
    return [Heading(say(Text("Bearings, heat and scuffing")), 1), Columns(left, right, 0.48)]
