"""The pages of a datasheet that are about one stage: its gears and bearings, its checks, and the teeth's rating."""

import math
from functools import partial

from catalog.analysis.pareto import pareto_front
from catalog.analysis.region import region, split_chart
from catalog.chart import Chart
from catalog.product import assumptions
from catalog.product.keys import Record
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.content import gearbox
from catalog.publish.content.blocks import Block, Columns, Heading, Paragraph, Picture, Table
from catalog.publish.content.checks import check_table
from catalog.publish.content.tables import data_table, mesh_table, sheet_rows, wheel_role
from catalog.publish.drawings.gears import Shapes
from catalog.publish.drawings.plot import plot
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.rating.pitting import Z_E
from catalog.search.objectives import objective_of
from catalog.text import Text, subscripted
from catalog.trains.assembly import helix_hand
from catalog.trains.checks import mesh_subject

HANDS = {1: Text("right"), -1: Text("left"), 0: Text("spur")}
SIDE = (19.0, 3.5, 3.5)  # the label, symbol and unit columns of tables that stand one above another
MESH_FACTORS = (
    "k_v_MM", "k_hbeta_MM", "k_halpha_MM", "k_fbeta_MM", "k_falpha_MM", "resonance_MM", "z_h_MM", "z_eps_MM",
    "z_beta_MM", "z_l_MM", "z_v_MM", "z_r_MM", "y_beta_MM", "sigma_h0_MM", "loss_factor_MM",
)  # fmt: skip
WHEEL_FACTORS = (
    "cycles_MM_N", "z_bd_MM_N", "z_nt_MM_N", "z_w_MM_N", "sigma_h_MM_N", "sigma_hg_MM_N", "safety_h_MM_N", "y_f_MM_N",
    "y_s_MM_N", "y_nt_MM_N", "y_delta_MM_N", "y_r_MM_N", "y_x_MM_N", "y_m_MM_N", "sigma_f_MM_N", "sigma_fg_MM_N",
    "safety_f_MM_N",
)  # fmt: skip
LOADS = (
    "force_axial", "force_axial_satellite", "velocity", "satellite_speed", "force_centrifugal", "pin_load",
    "tilting_moment", "bearing_load",
)  # fmt: skip
_MESH_LOADS = ("force_tangential_MM", "rolling_power_MM")
_AXIAL = ("force_axial", "force_axial_satellite")


def chart_picture(edition: Edition, chart: Chart, height: float) -> Picture:
    return Picture(partial(plot, chart, edition.say, edition.color, height=height), edition.say(chart.title))


def _has_loads_by_mesh(stage: Stage) -> bool:
    """Return whether one force does not tell all: the meshes' forces differ, or power circulates in them."""
    meshes = stage.known_details.teeth.meshes.values()
    forces = [mesh.force_tangential for mesh in meshes]
    return not math.isclose(min(forces), max(forces)) or any(mesh.rolling_power > 1.001 for mesh in meshes)


def rating_data(say: Language, result: Result, stage: Stage) -> Table:
    reverse, by_mesh = not result.series.rack.profile.symmetric, _has_loads_by_mesh(stage)
    keys = [
        "torque_rated",
        "torque_flank",
        "torque_root",
        "limiting_wheel",
        *(["torque_rated_reverse", "efficiency_reverse"] if reverse else []),
        "torque_load",
        "efficiency",
        *([] if by_mesh else ["force_tangential"]),
        *(key for key in LOADS if key not in _AXIAL or result.series.rack.helix_angle),
    ]
    table = data_table(
        say, Text("The teeth alone, adapted") if reverse else Text("The teeth alone"), keys, stage.record
    )
    if "force_axial" in keys and by_mesh:
        table.rows[keys.index("force_axial")][0] = say.label("force_axial_max")
    if wheel := stage.details.teeth.limiting_wheel:
        table.rows[keys.index("limiting_wheel")][-1] = say(wheel_role(result.series.topology, int(wheel)))
    return table


def wheel_data(say: Language, shapes: Shapes) -> Table:
    numbers, topology, rack = shapes.stage.wheels, shapes.topology, shapes.train.rack
    patterns = [
        "zN",
        "xN",
        "dN",
        "d_bN",
        *([] if rack.symmetric else ["d_bN_star"]),
        "d_aN",
        "d_fN",
        "d_formN",
        "hN",
        "sN",
        "s_aN",
        "widthN",
    ]
    modified = shapes.stage.has_modified_flanks
    patterns += [*(["tip_reliefN"] if modified else []), "safety_hN", "safety_fN"]
    rows = sheet_rows(say, patterns, [(shapes.record, "", str(number)) for number in numbers])
    if topology.stepped:
        modules = (say.value("module", shapes.stage.module_of(number)) for number in numbers)
        rows.insert(0, [say.label("module"), say.symbol("module"), say.unit("module"), *modules])
    if modified:
        crowning = [say.label("crowning"), say.symbol("crowning"), say.unit("crowning")]
        rows.insert(-2, [*crowning, *(say(shapes.stage.crowning_of(number)) for number in numbers)])
    if rack.helix_angle:
        rows.append(
            [say(Text("Helix hand")), "", "", *(say(HANDS[helix_hand(shapes.train, number)]) for number in numbers)]
        )
    names = (say(topology.wheel_name(number)) for number in numbers)
    return Table([[say(Text("Wheels")), "", "", *names]], rows, "lll" + "r" * len(numbers), least=SIDE)


def forward_flanks(shapes: Shapes) -> list[str]:
    return ["α*" if flank else "α" for flank in shapes.train.loaded_flanks()]


def mesh_data(say: Language, shapes: Shapes) -> Table:
    topology, rack = shapes.topology, shapes.train.rack
    patterns = [
        "shift_sum_MM",
        "alpha_w_MM",
        "eps_MM",
        *([] if rack.symmetric else ["alpha_w_MM_reverse", "eps_MM_reverse"]),
    ]
    patterns += [*(["eps_beta_MM"] if rack.helix_angle else []), "clearance_MM", "sliding_MM", "backlash_MM"]
    rows = sheet_rows(say, patterns, [(shapes.record, name, "") for name in topology.mesh_names])
    if not rack.symmetric:
        rows.insert(0, [say(Text("Flank loaded in forward drive")), "", "", *forward_flanks(shapes)])
    return Table(
        [[say(Text("Meshes")), "", "", *(say(mesh_subject(pair)) for pair in topology.meshes)]],
        rows,
        "lll" + "r" * len(topology.meshes),
        least=SIDE,
    )


def merits(say: Language, record: Record) -> list[Block]:
    keys = [key for key in ("a_opt", "kappa", "lambda_least") if key in record]
    words = "; ".join(f"{say.label(k)} {say.symbol(k)} = {say.amount(k, record[k])}" for k in keys)
    return [Paragraph(words, small=True)] if keys else []


def gear_page(edition: Edition, shapes: Shapes) -> list[Block]:
    say = edition.say
    return [
        Heading(say(Text("Gear data")), 1),
        wheel_data(say, shapes),
        mesh_data(say, shapes),
        *merits(say, shapes.record),
        *gearbox.working(say, shapes.stage),
    ]


def check_page(edition: Edition, result: Result, product: Product, shapes: Shapes) -> list[Block]:
    table = check_table(edition.say, shapes.stage)
    blocks: list[Block] = [Heading(edition.say(Text("Checks")), 1), table]
    series, found = result.series, pareto_front(result.series, product)
    # λ and κ say why a split was chosen only where they chose it; elsewhere the Pareto front takes their place.
    split = None if found and not objective_of(series).explained_by_the_split else split_chart(series, shapes.train)
    front = found.chart if found and len(found.records) > 1 else None  # one point is no front
    charts = [chart for chart in (region(series, shapes.train), split, front) if chart]
    left = 625 - 11 * len(table.rows)  # of the page; with next to nothing, the charts get one of their own
    height = max(min(left, 235), 140) if left > 25 else 235
    pictures: list[Block] = [chart_picture(edition, chart, height) for chart in charts]
    blocks += [Columns(pictures[:1], pictures[1:2], 0.58), *pictures[2:]] if len(pictures) > 1 else pictures
    return blocks


def _assumed(label: Text | str) -> Text:
    return Text("{label}, assumed", label=label)


def rating_page(edition: Edition, result: Result, stage: Stage) -> list[Block]:
    say, series, record = edition.say, result.series, stage.record
    topology, duty = series.topology, series.duty
    lines = list(map(say, assumptions.assumptions(series)))
    if len(topology.meshes) > 2:  # their wider tables leave no room for a list
        lines = [" ".join(lines)]
    assumed: list[Block] = [Heading(say(Text("Assumptions"))), *(Paragraph(line, small=True) for line in lines)]
    if stage.ratings.torque_rated is None:
        return assumed
    sides = [
        (record, name, str(n)) for name, pair in zip(topology.mesh_names, topology.meshes, strict=True) for n in pair
    ]
    columns = [(record, name, "") for name in topology.mesh_names]
    mesh_rows = sheet_rows(say, MESH_FACTORS, columns)
    for row, given in zip(mesh_rows, (duty.k_v, duty.k_hbeta, duty.k_halpha), strict=False):
        row[0] = say(_assumed(row[0])) if given else row[0]
    given_rows = [
        [say(label), subscripted(symbol), "", *[say.fixed(value, 3)] * len(columns)]
        for label, symbol, value in (
            (_assumed(Text("Application factor")), "K~A~", duty.k_a),
            (
                Text("Mesh load factor") if duty.rigid else _assumed(Text("Mesh load factor")),
                "K~γ~",
                stage.known_details.bearings.at_load.k_gamma,
            ),
        )
    ]
    elasticity = [say(Text("Elasticity factor")), subscripted("Z~E~"), "√MPa", *[say.fixed(Z_E, 1)] * len(columns)]
    factors = mesh_table(say, topology, [*given_rows, *mesh_rows[:6], elasticity, *mesh_rows[6:]])
    loads = [mesh_table(say, topology, sheet_rows(say, _MESH_LOADS, columns))] if _has_loads_by_mesh(stage) else []
    note = Text(
        "This page is for the teeth alone, and its torque may exceed what the gearbox carries. Loads on the satellite "
        "include K~A~ and K~γ~, for a solid satellite with a bearing at each end."
    )
    head = [
        [say(Text("Wheels")), "", "", *(say(topology.wheel_name(n)) for pair in topology.meshes for n in pair)],
        ["", "", "", *(say(mesh_subject(pair)) for pair in topology.meshes for _ in pair)],
    ]
    return [
        Heading(say(Text("Load capacity")), 1),
        Columns([factors], [rating_data(say, result, stage), *loads, Paragraph(say(note), small=True)], 0.53),
        Table(head, sheet_rows(say, WHEEL_FACTORS, sides), "lll" + "r" * len(sides), least=SIDE),
        *assumed,
    ]
