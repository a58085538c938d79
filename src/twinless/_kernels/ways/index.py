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


def numbered(mentions: list[Any]) -> tuple[Any, Any]:
    """Number some lists of ids, in the order of the ids. The lists are taken out of ``mentions``.

    Return the number of each mention, and the distinct ids. All it takes is to sort words that
    hold an id and, below that, its place among the mentions. Any high bits of the ids that find no
    room there choose a bucket of the words. Real maps need only one.
    """
    bounds = [int(bound) for ids in mentions if len(ids) for bound in (ids.min(), ids.max())]
    total = sum(map(len, mentions))
    least: cython.longlong = min(bounds, default=0)
    bits: cython.int = total.bit_length()
    first = np.zeros(((max(bounds, default=0) - int(least)) >> (63 - bits)) + 2, np.intc)
    keys = np.empty(total, np.int64)
    for ids in mentions:
        _count(ids, least, bits, first)
    first.cumsum(out=first)
    while mentions:
        total -= len(mentions[len(mentions) - 1])
        _pack(mentions.pop(), least, bits, total, first, keys)
    for bucket in np.flatnonzero(np.diff(first) > 1).tolist():
        keys[first[bucket] : first[bucket + 1]].sort()
    at, count = _unpack(keys, least, bits, first)
    keys.resize(count, refcheck=False)
    return at, keys


@cython.cfunc
def _count(ids: ReadLongs, least: cython.ulonglong, bits: cython.int, sizes: Indices) -> None:
    with cython.nogil:
        for i in range(len(ids)):
            sizes[(ids[i] - least) >> (63 - bits)] += 1


@cython.cfunc
def _pack(
    ids: ReadLongs, least: cython.ulonglong, bits: cython.int, at: Index, stop: Indices, keys: Longs
) -> None:
    """Fill each bucket from its end. The first id is the mention ``at``."""
    with cython.nogil:
        for i in range(len(ids)):
            above: cython.ulonglong = ids[i] - least
            stop[above >> (63 - bits)] -= 1
            keys[stop[above >> (63 - bits)]] = (above << bits << 1 >> 1) | (at + i)


@cython.cfunc
def _unpack(keys: Longs, least: cython.ulonglong, bits: cython.int, first: Indices) -> Any:
    """Overwrite the first keys with the distinct ids. Return the numbers, and how many they are."""
    at: Indices = empty(len(keys))
    mask: cython.longlong = (cython.cast(cython.longlong, 1) << bits) - 1
    count: Index = 0
    with cython.nogil:
        for bucket in range(len(first) - 1):
            base: cython.ulonglong = least + (cython.cast(cython.ulonglong, bucket) << (63 - bits))
            last: cython.longlong = NONE
            for i in range(first[bucket], first[bucket + 1]):
                key = keys[i]
                count += key >> bits != last
                last = key >> bits
                keys[count - 1], at[key & mask] = base + last, count - 1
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
