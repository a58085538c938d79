"""Numbering ids, and finding them again."""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Index,
    Indices,
    Longs,
    ReadIndices,
    ReadLongs,
    empty,
    filled,
)


def find(ids: ReadLongs, wanted: ReadLongs) -> Any:
    """Return the place of each wanted id among increasing ones, or -1.

    Each search gallops on from the last, so ids that follow one another cost O(1).
    """
    n: cython.Py_ssize_t = len(ids)
    places: Indices = np.empty(len(wanted), np.intc)
    low: cython.Py_ssize_t = 0  # All the ids before it are less than the one that is sought.
    step: cython.Py_ssize_t
    with cython.nogil:
        for i in range(len(wanted)):
            sought, step = wanted[i], 1
            if low > 0 and ids[low - 1] >= sought:
                low = 0
            while low + step <= n and ids[low + step - 1] < sought:
                low, step = low + step, 2 * step
            while step > 1:
                step //= 2
                low += step * (low + step <= n and ids[low + step - 1] < sought)
            is_found: cython.bint = low < n and ids[low] == sought
            places[i] = low if is_found else NONE
            low += is_found
    return np.asarray(places)


def pack(ids: ReadLongs, least: cython.longlong, bits: Index, first: Index, keys: Longs) -> None:
    """From ``first`` on, write keys that hold an id and, in their low ``bits``, their own place."""
    with cython.nogil:
        for i in range(len(ids)):
            keys[first + i] = (ids[i] - least) << bits | (first + i)


def unpack(keys: Longs, least: cython.longlong, bits: Index) -> tuple[Any, int]:
    """Overwrite the first of the sorted keys with the distinct ids.

    Return for each key's old place the new place of its id, and how many ids there are.
    """
    at: Indices = empty(len(keys))
    mask: cython.longlong = (cython.cast(cython.longlong, 1) << bits) - 1
    last: cython.longlong = -1
    count: Index = 0
    with cython.nogil:
        for i in range(len(keys)):
            key = keys[i]
            count += key >> bits != last
            last = key >> bits
            keys[count - 1], at[key & mask] = last + least, count - 1
    return np.asarray(at), count


def points_of(first: ReadLongs, refs: ReadLongs, ways: ReadLongs) -> tuple[Any, Any, int]:
    """Return the runs ``first[w]:first[w + 1]`` of some distinct ways, and where each starts.

    A reference that repeats the one before it is skipped, and counted in the last result.
    """
    start: Longs = np.zeros(len(ways) + 1, np.int64)
    points: Longs = np.empty(len(refs), np.int64)
    count: cython.Py_ssize_t = 0
    repeats: cython.Py_ssize_t = 0
    with cython.nogil:
        for i in range(len(ways)):
            for p in range(first[ways[i]], first[ways[i] + 1]):
                if p > first[ways[i]] and refs[p] == refs[p - 1]:
                    repeats += 1
                else:
                    points[count] = p
                    count += 1
            start[i + 1] = count
    return np.asarray(start), np.asarray(points)[:count], repeats


def first_seen(values: ReadIndices, chosen: ReadIndices, n: Index) -> tuple[Any, Any, Any]:
    """Number the chosen values, which are below ``n``, as they are first seen.

    Return the distinct ones, the number of each chosen one, and per value its number or -1.
    """
    number_of: Indices = filled(n, NONE)
    distinct: Indices = empty(len(chosen))
    numbers: Indices = empty(len(chosen))
    count: Index = 0
    with cython.nogil:
        for i in range(len(chosen)):
            value = distinct[count] = values[chosen[i]]
            is_new: cython.bint = number_of[value] == NONE
            numbers[i] = number_of[value] = count if is_new else number_of[value]
            count += is_new
    return np.asarray(distinct)[:count], np.asarray(numbers), np.asarray(number_of)
