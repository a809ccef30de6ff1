"""The flank modifications of chosen gears: the amounts that are given, and the optimal ones."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from catalog.definition.series import VariantSpec
from catalog.gearbox.bearing_choice import Pairs, by_carrier
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array, take
from catalog.rating.face import BEST_CROWNING
from catalog.search.fewest_wheels import part_numbers
from catalog.search.pinned import given
from catalog.trains.checks import passing
from catalog.trains.gearing import CHUNK
from catalog.trains.running import Running
from catalog.trains.train import Train

# In µm. No grinder holds less than the second, and the optimum is too flat for finer steps.
CROWNINGS = np.array([0, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 30, 35, 40, 50, 60, 80, 100, 125, 160, 200, 250.0])
LEAST_RELIEF = CROWNINGS[1]


def with_given_flanks(train: Train, specs: Sequence[VariantSpec]) -> Train:
    """Return the trains with the amounts that their variants give."""
    topology, reliefs = train.topology, np.full((len(train.topology.gears), len(specs)), np.nan)
    for number, gear in topology.gear_of.items():
        reliefs[gear] = np.where(np.isnan(reliefs[gear]), given(specs, f"tip_relief{number}"), reliefs[gear])
    return _modified(train, crowning=given(specs, "crowning"), tip_reliefs=reliefs)


def has_open_flanks(train: Train) -> bool:
    return bool(np.isnan([train.crowning, *map(train.tip_relief, train.topology.gears)]).any())


def with_optimal_flanks(stage: MountedTrain) -> Running:
    """Return the trains with the amounts that were left open. Wheels that are one part stay so."""
    parts = part_numbers([stage.train])
    if np.isnan(stage.train.crowning).any():
        stage = stage.run_as(_run(stage.running, crowning=_best_crowning(stage, parts)))
    return _run(stage.running, tip_reliefs=_reliefs(stage, parts))


def _modified(train: Train, **amounts: Any) -> Train:
    return replace(train, gearing=replace(train.gearing, **amounts))


def _run(running: Running, **amounts: Array) -> Running:
    return replace(running, train=_modified(running.train, **amounts))


def _best_crowning(stage: MountedTrain, parts: Array) -> Array:
    """Return the crowning with the most mechanical torque, and among equals with the most for the teeth.

    So it is only as large as the bearings can afford. Before both comes a stated torque that the teeth must carry.
    """
    train, count = stage.train, len(stage.train)
    steps, rows = np.divmod(np.arange(len(CROWNINGS) * count), count)
    blocks = np.array_split(np.arange(len(rows)), len(rows) // CHUNK + 1)
    costs = np.hstack([_costs(stage, rows[block], CROWNINGS[steps[block]]) for block in blocks])
    groups = _sharing_a_part(parts[[train.topology.member_of[number] for number in train.topology.crowned]])
    pairs = Pairs.of(rows, steps, groups)
    best = CROWNINGS[pairs.option[pairs.best(*(np.round(pairs.count(own), 6) for own in costs))]]
    return np.where(np.isnan(train.crowning), best[groups], train.crowning)


def _costs(stage: MountedTrain, rows: Array, amounts: Array) -> Array:
    running = _run(take(stage.running, rows), crowning=amounts)
    trial, strength = stage.run_as(running, rows), running.strength_checks()
    of_the_teeth = np.minimum(*trial.teeth_limits.values())
    torques = Gearbox((trial,)).mechanical_torque, np.where(np.isnan(of_the_teeth), running.rated_torque, of_the_teeth)
    too_weak = ~passing(strength) if strength else np.zeros(len(rows))
    # The rating may not tell amounts apart: where K_Hβ is given, or the load is very light.
    load = running.applied_force(torques[1]) * running.line_shares[0]
    from_the_rule = np.nan_to_num(np.abs(amounts - BEST_CROWNING * running.faces[0].gap(load)))
    return np.array([too_weak, *(-np.log(np.fmax(torque, 1e-30)) for torque in torques), from_the_rule])


def _sharing_a_part(parts: Array) -> Array:
    """Return one number for the trains that are linked by common parts. `parts` has a row for each crowned wheel."""
    groups = np.arange(parts.shape[1])
    while True:
        least = np.full(parts.max() + 1, len(groups))
        np.minimum.at(least, parts.ravel(), np.tile(groups, len(parts)))
        if np.array_equal(linked := least[parts].min(axis=0), groups):
            return np.unique(groups, return_inverse=True)[1]
        groups = linked


def _reliefs(stage: MountedTrain, parts: Array) -> Array:
    """Return C_a = K_A K_γ F_t / (b c) for each gear: as much as the teeth yield in its most loaded mesh.

    The load is the stated one, or else the mechanical torque. Scuffing is left out of that, as the relief raises it.
    """
    running, train, topology = stage.running, stage.train, stage.train.topology
    limits = [own for name, own in stage.mechanical_limits.items() if name != "scuffing"]
    torque, stated = (
        np.fmin.reduce([np.where(own > 0, own, np.nan) for own in (running.rated_torque, *limits)]),
        running.stated_torque,
    )
    force = running.applied_force(torque if stated is None else np.where(stated > 0, stated, torque))
    deflections = np.zeros((len(topology.gears), len(train)))
    for index, mesh in enumerate(topology.meshes):
        for gear in (topology.gear_of[number] for number in mesh):
            own = force * running.line_shares[index] / running.tip_stiffness(index)
            deflections[gear] = np.fmax(deflections[gear], own)
    reliefs, everyone = [], np.ones(len(train), bool)
    for gear, number in enumerate(topology.gears):
        most = by_carrier(np.round(deflections[gear]), parts[topology.member_of[number]], everyone, np.fmax)
        optimal, own = np.where(most < LEAST_RELIEF, 0, most), train.tip_relief(number)
        reliefs.append(np.where(np.isnan(own), optimal, own))
    return np.array(reliefs)
