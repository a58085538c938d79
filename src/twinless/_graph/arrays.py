"""Checking the arrays that callers pass, and protecting those that they get."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from twinless._errors import InputError
from twinless._kernels.edge_list import MAX_SIZE, EdgeList

IntArray = NDArray[np.int32]
BoolArray = NDArray[np.bool_]
Numbers = NDArray[np.integer[Any]]  # of vertices or edges

_KERNEL_TYPES = (np.dtype(np.int32), np.dtype(np.int64))


def frozen(values: Any, dtype: Any = np.int32) -> NDArray[Any]:
    """View a kernel's array as a NumPy array that cannot be made writable."""
    return np.frombuffer(memoryview(values).toreadonly(), dtype)


def edge_list(
    tails: ArrayLike, heads: ArrayLike, two_way: ArrayLike | None, n_vertices: int | None
) -> EdgeList:
    """Check and copy the arrays of a graph."""
    tails, heads = _whole_numbers("tails", tails), _whole_numbers("heads", heads)
    if len(tails) != len(heads):
        raise InputError(f"tails has {len(tails):,} entries but heads has {len(heads):,}")
    n = -1 if n_vertices is None else _vertex_count(n_vertices)
    flags = None if two_way is None else _flags(two_way, len(tails))
    try:
        return EdgeList(n, tails, heads, flags)
    except IndexError:
        raise _out_of_range(tails, heads, n) from None


def edge_numbers(edges: Iterable[int], n_edges: int) -> NDArray[np.intp]:
    """Check edge numbers that a caller passed."""
    numbers = several("edges", edges)
    for number in numbers:
        if not is_whole(number):
            raise InputError(
                f"edges are given by number, not as {number!r}; "
                "Graph.edges_between(u, v) finds the numbers"
            )
        if not 0 <= number < n_edges:
            raise InputError(f"there is no edge {number}: the graph has {n_edges:,}, from 0")
    return np.array(numbers, np.intp)


def several(name: str, values: Iterable[Any]) -> list[Any]:
    """List an argument that should be a collection, refusing a lone value such as a string."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a collection, such as [{values!r}], not {values!r}")
    return list(values)


def check_limit(limit: int, name: str = "limit") -> None:
    if not is_whole(limit) or limit < 0:
        raise InputError(f"{name} must be a whole number of at least 0, not {limit!r}")


def is_whole(value: object) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def _column(name: str, values: ArrayLike) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries")
    try:
        return np.asarray(values)
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} is not a flat array: {error}") from None


def _whole_numbers(name: str, values: ArrayLike) -> NDArray[Any]:
    ids = _column(name, values)
    if ids.ndim != 1:
        raise InputError(f"{name} must be a one-dimensional array, not one of shape {ids.shape}")
    if len(ids) > MAX_SIZE:
        raise InputError(f"{len(ids):,} edges are too many: the limit is {MAX_SIZE:,}")
    if ids.dtype in _KERNEL_TYPES:
        return ids if ids.flags.c_contiguous and ids.flags.aligned else ids.copy()
    if ids.dtype.kind in "iu":
        whole = np.ones(len(ids), bool)
    elif ids.dtype.kind == "f":
        whole = np.isfinite(ids) & (ids == np.floor(ids))
    else:
        whole = np.array([is_whole(value) for value in ids.tolist()], bool) & (ids.dtype == object)
    if not whole.all():
        e = whole.argmin()
        raise InputError(
            f"{name}[{e}] is {ids.item(e)!r}, not a whole number; "
            "Graph.from_edges takes labels of any kind"
        )
    for e in (ids.argmin(), ids.argmax()) if len(ids) else ():
        if not 0 <= ids.item(e) < MAX_SIZE:
            raise _bad_end(name, e, ids.item(e), -1)
    return ids.astype(np.int32)


def _vertex_count(n_vertices: int) -> int:
    if not is_whole(n_vertices) or n_vertices < 0:
        raise InputError(f"n_vertices must be a whole number of at least 0, not {n_vertices!r}")
    if n_vertices > MAX_SIZE:
        raise InputError(f"{n_vertices:,} vertices are too many: the limit is {MAX_SIZE:,}")
    return n_vertices


def _flags(two_way: ArrayLike, n_edges: int) -> NDArray[np.uint8]:
    flags = _column("two_way", two_way)
    if flags.ndim and flags.shape != (n_edges,):
        raise InputError(f"two_way has shape {flags.shape} but there are {n_edges:,} edges")
    if flags.dtype != bool:
        for e, flag in enumerate(flags.reshape(-1).tolist()):
            if not isinstance(flag, int | float | np.bool_) or flag not in (0, 1):
                raise InputError(f"two_way[{e}] is {flag!r}, not True or False")
    return np.broadcast_to(flags != 0, n_edges).view(np.uint8)


def _out_of_range(tails: NDArray[Any], heads: NDArray[Any], n: int) -> InputError:
    for name, ids in (("tails", tails), ("heads", heads)):
        outside = (ids < 0) | (ids >= (MAX_SIZE if n < 0 else n))
        if outside.any():
            return _bad_end(name, outside.argmax(), ids[outside.argmax()], n)
    return InputError("tails or heads changed while the graph was being built")


def _bad_end(name: str, e: Any, vertex: Any, n: int) -> InputError:
    if vertex < 0:
        rule = "vertex numbers cannot be negative"
    elif n < 0:
        rule = f"vertex numbers must be below {MAX_SIZE:,}"
    else:
        return InputError(f"{name}[{e}] is {vertex}, but n_vertices is {n:,}")
    return InputError(f"{name}[{e}] is {vertex}, but {rule}; Graph.from_edges takes any labels")


def narrowed(numbers: NDArray[Any], factor: int = 1) -> NDArray[Any]:
    """Return integers in the least signed type that holds plus and minus ``factor`` times them."""
    bound = factor * max(int(numbers.max(initial=0)), -int(numbers.min(initial=0)))
    return numbers.astype(np.min_scalar_type(-min(bound + 1, 2**63)))


def sorted_set(numbers: NDArray[Any]) -> NDArray[Any]:
    """Return the distinct ones of some numbers that are not negative, in increasing order."""
    ordered = np.sort(numbers)
    return ordered.compress(np.diff(ordered, prepend=-1) != 0)
