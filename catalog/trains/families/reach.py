"""Which tooth sums can mesh at a center distance: the bound that keeps the search small without losing a design."""

import math
from collections.abc import Iterator

import numpy as np

from catalog.geometry.arrays import Array
from catalog.settings import Setup
from catalog.trains.families.family import SearchSpace

SLACK = 1e-9  # a bound that is met exactly must survive rounding


def teeth_reach(setup: Setup) -> int:
    """Return how many teeth a mesh's sum may lie from the unshifted one.

    A shift sum c moves the center distance by at most 1.5 |c| modules (the limit as α_w goes to 0), and a tooth
    moves it by half a module.
    """
    limits = setup.limits
    largest = max(abs(limits.shift[0]), abs(limits.shift[1]), setup.most_ring_shift)
    return math.ceil(6 * largest) + 1


def settings(setup: Setup, modules: Array, distances: Array) -> tuple[Array, Array, Array]:
    """Return (module, distance, unshifted tooth sum) for every pair."""
    module, distance = (axis.ravel() for axis in np.meshgrid(modules, distances))
    return module, distance, np.round(2 * distance * setup.rack.profile.cos_beta / module)


def distance_blocks(space: SearchSpace, most: int) -> Iterator[Array]:
    """Yield so many of its distances at a time that they make about `most` pairs with its modules."""
    step = max(most // len(space.modules), 1)
    return (space.distances[start : start + step] for start in range(0, len(space.distances), step))


def settings_grid(setup: Setup, space: SearchSpace, most: int) -> Iterator[tuple[Array, Array, Array]]:
    """Yield the `settings` of a space, about `most` pairs at a time."""
    return (settings(setup, space.modules, distances) for distances in distance_blocks(space, most))
