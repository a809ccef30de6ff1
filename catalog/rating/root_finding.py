"""Finds where a load uses up a limit, for a whole batch at once."""

from collections.abc import Callable

import numpy as np

from catalog.geometry.arrays import Array

_MOST_STEPS, _PRECISION = 40, 1e-9


def used_up_at(share: Callable[[Array], Array], most: Array) -> Array:
    """Return the value from 0 to `most` at which the `share` that is used of a limit reaches 1.

    That is 0 if it does from the start, and `most` if it never does. The method is false position, with Anderson and
    Björck's weight on the end that stays.

    >>> used_up_at(lambda x: x**2 / 2 + np.array([0, 0, 1]), np.array([10.0, 1, 10])).round(6).tolist()
    [1.414214, 1.0, 0.0]
    """
    older, value = 0 * most, most
    older_miss, miss = share(older) - 1, share(value) - 1
    from_the_start, sought = older_miss >= 0, (older_miss < 0) & (miss > 0)
    for _ in range(_MOST_STEPS):
        sought &= np.abs(miss) > _PRECISION
        if not sought.any():
            break
        fresh = np.where(sought, value - miss * (value - older) / np.where(sought, miss - older_miss, 1), value)
        fresh_miss = share(fresh) - 1
        crossed, weight = fresh_miss * miss < 0, 1 - fresh_miss / np.where(sought, miss, 1)
        older = np.where(crossed, value, older)
        older_miss = np.where(crossed, miss, older_miss * np.maximum(weight, 0.3))
        value, miss = fresh, fresh_miss
    return np.where(from_the_start, 0.0, value)
