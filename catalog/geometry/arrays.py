"""Array types and helpers for batches of wheels."""

from collections.abc import Iterator, Sequence
from operator import is_
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Batch = TypeVar("Batch")


def column(values: Any) -> Array:
    """Return a number or a sequence as a one-dimensional float array."""
    return np.atleast_1d(np.asarray(values, dtype=float))


def both(per_flank: Array) -> Array:
    """Return the sum over a tooth's two flanks."""
    return per_flank[0] + per_flank[-1]


def worse(per_flank: Array) -> Array:
    """Return the lesser value of a tooth's two flanks."""
    return per_flank[0] if len(per_flank) == 1 else np.minimum(per_flank[0], per_flank[1])


def leg(hypotenuse: Array, other: Array) -> Array:
    """Return a right triangle's second leg, and 0 where there is no such triangle."""
    return np.sqrt(np.maximum(hypotenuse * hypotenuse - other * other, 0.0))


def take(batch: Batch, rows: Any) -> Batch:
    """Return some rows of a batch: an array, or dataclasses, dicts and tuples of arrays. Shared stays shared."""
    done: dict[int, Any] = {}

    def part(value: Any) -> Any:
        if id(value) in done:
            return done[id(value)]
        result = value
        if isinstance(value, np.ndarray):
            result = value[..., rows] if isinstance(rows, slice) else value.take(rows, axis=-1)
        elif isinstance(value, tuple):
            result = type(value)(*map(part, value)) if hasattr(value, "_fields") else tuple(map(part, value))
        elif isinstance(value, dict):
            result = {key: part(each) for key, each in value.items()}
        elif names := getattr(value, "__dataclass_fields__", None):
            before = [getattr(value, name) for name in names]
            after = list(map(part, before))
            result = value if all(map(is_, before, after)) else type(value)(*after)
        done[id(value)] = value if isinstance(value, tuple) and all(map(is_, value, result)) else result
        return done[id(value)]

    taken = part(batch)
    done.clear()  # `part` refers to itself, so only the garbage collector would let go of these arrays
    return taken


def joined(batches: Sequence[Batch]) -> Batch:
    """Return batches of one kind as one: arrays, or dataclasses of them."""
    first: Any = batches[0]
    if isinstance(first, np.ndarray):
        return cast(Batch, np.concatenate(cast(Sequence[Array], batches), axis=-1))
    return type(first)(*(joined([getattr(batch, name) for batch in batches]) for name in first.__dataclass_fields__))


def either(mask: Array, first: Batch, second: Batch) -> Batch:
    """Return the rows of one batch where a mask holds, and else those of the other, in which None stands for 0."""
    own: Any = first
    if names := getattr(own, "__dataclass_fields__", None):
        return type(own)(*(either(mask, getattr(first, name), getattr(second, name)) for name in names))
    return cast(Batch, np.where(mask, own, cast(Array, 0.0 if second is None else second)))


def ragged(first: Array, last: Array, chunk: int) -> Iterator[tuple[Array, Array]]:
    """Yield (row, number) for every whole number from `first[row]` to `last[row]`, `chunk` at a time.

    >>> [(rows.tolist(), values.tolist()) for rows, values in ragged(column([1, 9, 5]), column([2, 0, 6]), 3)]
    [([0, 0, 2], [1.0, 2.0, 5.0]), ([2], [6.0])]
    """
    counts = np.maximum(last - first + 1, 0).astype(np.int64)
    ends = np.cumsum(counts)
    starts = ends - counts
    for begin in range(0, int(counts.sum()), chunk):
        end = min(begin + chunk, int(ends[-1]))
        low, high = np.searchsorted(ends, [begin, end - 1], side="right")
        span = slice(low, high + 1)
        rows = np.repeat(np.arange(low, high + 1), np.minimum(ends[span], end) - np.maximum(starts[span], begin))
        yield rows, first[rows] + (np.arange(begin, end) - starts[rows])


def places_in_groups(groups: Array) -> Array:
    """Return each entry's place among those of its group, for sorted groups.

    >>> places_in_groups(np.array([3, 3, 5, 7, 7, 7])).tolist()
    [0, 1, 0, 0, 1, 2]
    """
    return np.arange(len(groups)) - np.searchsorted(groups, groups)


def first_of_each(values: Array) -> Array:
    """Return where each distinct value first stands, in the order of the values."""
    return np.unique(values, return_index=True)[1]


def unbeaten(merits: Array) -> Array:
    """Return the columns that no other equals or beats in every row; of equal columns, the first.

    >>> unbeaten(np.array([[3, 2, 1, 3], [1, 2, 2, 1]]))
    array([0, 1])
    """
    left, front = np.lexsort(-merits[::-1]), []
    while left.size:
        front.append(left[0])
        left = left[(merits[:, left] > merits[:, left[:1]]).any(axis=0)]
    return np.array(front, int)
