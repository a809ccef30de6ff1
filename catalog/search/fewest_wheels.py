"""Which wheels are the same part, and the designs that make a series from the fewest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array, first_of_each, places_in_groups
from catalog.search.set_cover import cheapest_cover
from catalog.trains.spacing import clockings
from catalog.trains.topology import SATELLITE
from catalog.trains.train import Train


def part_identities(train: Train) -> Array:
    """Return, for each member but the carrier, a row per train that is equal where the parts interchange."""
    topology, identities = train.topology, []
    steels = [train.steel(number) for number in topology.parts]
    for member in range(len(topology.parts)):
        # A satellite has its own length and helix hand, so it never stands in for a central wheel.
        kind = np.full(len(train), -1 if member == SATELLITE else steels.index(steels[member]))
        # The wheel as it is in each mesh; a central wheel stands for itself in all.
        own = [central.mate if member == SATELLITE else topology.parts[member] for central in topology.centrals]
        wheels = [train.wheels[number] for number in own]
        sizes = [size for w in wheels for size in (w.module, w.z, np.round(w.x, 6), np.round(w.r_a, 4))]
        faces = [size for n in own for size in (train.width(n), train.crowning_of(n), train.tip_relief(n))]
        of_a_satellite = np.array([train.satellite_length, np.round(clockings(train)[1], 9)]) * (member == SATELLITE)
        identities.append(np.stack([kind, *sizes, *faces, *of_a_satellite], axis=1) + 0.0)
    return np.nan_to_num(np.array(identities))


def part_numbers(trains: Sequence[Train]) -> Array:
    """Return a row for each member and a column for each train, with one number for wheels that are the same part."""
    identities = np.concatenate([part_identities(train) for train in trains], axis=1)
    numbers = np.unique(identities.reshape(-1, identities.shape[-1]), axis=0, return_inverse=True)[1]
    return numbers.reshape(len(identities), -1)


class FewestWheels(NamedTuple):
    rows: list[int]  # one of each batch
    modules: int
    wheels: int
    proven: bool


def fewest_wheels(batches: list[Train]) -> FewestWheels:
    """Choose one train of each batch for the fewest modules, then wheels, then the least total |x2|.

    Each batch comes best first.
    """
    variant = np.repeat(np.arange(len(batches)), list(map(len, batches)))
    row = places_in_groups(variant)
    shift = np.nan_to_num(np.concatenate([train.gearing.largest_shift for train in batches]))
    sizes = np.hstack([train.gearing.modules for train in batches])
    module = np.unique(sizes, return_inverse=True)[1].reshape(sizes.shape)  # a row for each step
    wheel = part_numbers(batches)
    members = len(wheel)

    # Wheels that only one variant could use all cost the same, so designs that differ only in those are one option.
    users = np.bincount(np.unique([wheel.ravel(), np.tile(variant, members)], axis=1)[0])
    signature = np.vstack([variant, module, np.where(users[wheel] > 1, wheel, -1)])
    kept = np.unique(signature, axis=1, return_index=True)[1]
    variant, row, shift, module = variant[kept], row[kept], shift[kept], module[:, kept]
    wheel = np.unique(wheel[:, kept], return_inverse=True)[1].reshape(members, -1)

    # A wheel costs more than all shifts together, and a module more than all wheels.
    modules, wheels = int(module.max()) + 1, int(wheel.max()) + 1
    per_wheel = float(shift.max()) * len(batches) + 1
    part_costs = np.repeat([per_wheel * (members * len(batches) + 1), per_wheel], [modules, wheels])
    options, parts = np.tile(np.arange(len(kept)), len(module) + members), np.vstack([module, modules + wheel]).ravel()
    distinct = np.sort(np.unique([options, parts], axis=1, return_index=True)[1])  # two steps may have one module
    needs = options[distinct], parts[distinct]
    chosen, proven = cheapest_cover(variant, shift, needs, part_costs)
    if chosen is None:  # each variant then takes its own best
        by_rank = np.lexsort((row, variant))
        chosen = by_rank[first_of_each(variant[by_rank])]
    return FewestWheels(
        rows=row[chosen].tolist(),
        modules=len(set(module[:, chosen].ravel())),
        wheels=len(set(wheel[:, chosen].ravel())),
        proven=proven,
    )
