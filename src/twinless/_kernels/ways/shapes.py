"""The lengths and lines of links, as `chains` gives them.

``places`` holds each node's longitude and then its latitude, in units of 10^-7 degrees.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import asin, fabs, pi, sin, sqrt
from cython.cimports.twinless._kernels.arrays import (
    Index,
    Indices,
    ReadIndices,
    ReadWeights,
    Shorts,
    Weights,
    empty,
    room,
)

EARTH_RADIUS = cython.declare(cython.double, 6_371_009.0)  # the mean, in metres
RADIANS = cython.declare(cython.double, pi / 180e7)
# By turns the cosine and the sine of each multiple of 2^-14, up to a right angle.
_COSINES = np.exp(1j * np.arange(0, pi / 2, 2.0**-14)).view(np.float64)


def bends(
    start: ReadIndices,
    entry: ReadIndices,
    exit: ReadIndices,
    node: ReadIndices,
    places: ReadIndices,
) -> tuple[Any, Any, Any, Any]:
    """List the places between the ends of each link, each as the move from the place before it.

    Return where each link starts in the list, and the list, in 16 bits a coordinate. Also return
    the few rows that need more, and their moves modulo 2^32.
    """
    first: Indices = empty(len(start))
    first[0] = 0
    with cython.nogil:
        for e in range(len(start) - 1):
            first[e + 1] = first[e] - 1
            for s in range(start[e], start[e + 1]):
                first[e + 1] += abs(exit[s] - entry[s])
    size: cython.Py_ssize_t = first[len(start) - 1]
    moves: Shorts = np.empty(2 * size, np.int16)
    long_moves: Indices = room(3 * size)
    row: cython.Py_ssize_t = 0
    at: cython.Py_ssize_t = 0
    u: cython.Py_ssize_t
    v: cython.Py_ssize_t
    with cython.nogil:
        for e in range(len(start) - 1):
            u = node[entry[start[e]]]
            for s in range(start[e], start[e + 1]):
                sense: Index = 1 if exit[s] > entry[s] else -1
                # A stretch shares its first node with the one before it, or it is the link's tail.
                p: Index = entry[s] + sense * (s == start[e])
                while p != exit[s]:
                    v = node[p]
                    east: cython.int = _move(places[2 * u], places[2 * v])
                    north: cython.int = _move(places[2 * u + 1], places[2 * v + 1])
                    moves[2 * row], moves[2 * row + 1] = east, north
                    if moves[2 * row] != east or moves[2 * row + 1] != north:
                        long_moves[at], long_moves[at + 1], long_moves[at + 2] = row, east, north
                        at += 3
                    u, row, p = v, row + 1, p + sense
    wide = np.asarray(long_moves)[:at].reshape(-1, 3)
    return np.asarray(first), np.reshape(moves, (-1, 2)), wide[:, 0].copy(), wide[:, 1:].copy()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _move(here: cython.uint, there: cython.uint) -> cython.int:
    return there - here


def lengths(entry: ReadIndices, exit: ReadIndices, node: ReadIndices, places: ReadIndices) -> Any:
    """Return the metres of each stretch, along great circles."""
    metres: Weights = np.empty(len(entry))
    cosines: ReadWeights = _COSINES
    v: cython.Py_ssize_t
    east: cython.double
    north: cython.double
    with cython.nogil:
        for s in range(len(entry)):
            low, high = min(entry[s], exit[s]), max(entry[s], exit[s])
            v = node[low]
            east, north = places[2 * v] * RADIANS, places[2 * v + 1] * RADIANS
            across = _cosine(north, cosines)
            angle: cython.double = 0
            for p in range(low + 1, high + 1):
                v = node[p]
                last_east, last_north, last_across = east, north, across
                east, north = places[2 * v] * RADIANS, places[2 * v + 1] * RADIANS
                across = _cosine(north, cosines)
                rise, run = _sine((north - last_north) / 2), _sine((east - last_east) / 2)
                angle += _arcsine(sqrt(min(rise * rise + across * last_across * run * run, 1.0)))
            metres[s] = 2 * EARTH_RADIUS * angle
    return np.asarray(metres)


# The C library's functions would take most of the time. For a small angle, the first terms of a
# series give every digit.


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sine(x: cython.double) -> cython.double:
    return x - x * x * x * (1 / 6.0) if -1e-4 < x < 1e-4 else sin(x)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _arcsine(x: cython.double) -> cython.double:
    return x + x * x * x * (1 / 6.0) if x < 1e-4 else asin(x)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cosine(latitude: cython.double, table: ReadWeights) -> cython.double:
    row: cython.Py_ssize_t = cython.cast(Index, fabs(latitude) * 16384)
    row = min(row, len(table) // 2 - 1)
    x: cython.double = fabs(latitude) - row / 16384.0
    cosine: cython.double = table[2 * row] * (1 - x * x / 2) - table[2 * row + 1] * _sine(x)
    return cosine


def totals(values: ReadWeights, start: ReadIndices) -> Any:
    """Return the sum of each group."""
    sums: Weights = np.zeros(len(start) - 1)
    with cython.nogil:
        for group in range(len(start) - 1):
            for i in range(start[group], start[group + 1]):
                sums[group] += values[i]
    return np.asarray(sums)


def greatest(values: ReadWeights, start: ReadIndices) -> Any:
    """Return the place of the first greatest value of each group. No group is empty."""
    places: Indices = empty(len(start) - 1)
    with cython.nogil:
        for group in range(len(start) - 1):
            best = start[group]
            for i in range(best + 1, start[group + 1]):
                if values[i] > values[best]:
                    best = i
            places[group] = best
    return np.asarray(places)
