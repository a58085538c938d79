"""Guessing where streets were cut, from their shape alone. NumPy is all that it needs.

A cut leaves a row of loose ends on the rim of the map, and some of them are through roads. A
coast has loose ends too, but no through road leads into the sea. A valley has a main road, but
it ends alone. So the rim is looked at from 16 sides, for through roads (|) that end in company,
and for the lesser ends (.) between them:

    | . . | .   . | |           . .  .   .              |
    =================          ============        ============
    a cut: all count           a coast: none       a valley: none
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from twinless._geography.coordinates import Points, extent_of
from twinless._geography.distances import norms
from twinless._geography.roads import PRIMARY, THROUGH, TRUNK
from twinless._graph.arrays import BoolArray

_SIDES = 16
# All lengths are in blocks: the span of a typical link.
_PROBE = 8  # the radius of the tip that feels for the rim; a narrower bay is no part of it
_DEPTH = 1.0  # how far behind the outermost junctions a loose end may lie
_JUT = 3  # how far beyond them all a lesser road must go to count as a through road
_GAP = 20  # between the through roads of one cut
_COMPANY = 3  # the other loose ends within that gap that show a through road to be cut
_MAX_STRIPS = 1 << 16


def cut_ends(ends: Points, grades: NDArray[np.int8], junctions: Points) -> BoolArray:
    """Flag the loose ends that lie on a cut, given the grade of the road that ends at each."""
    cut = np.zeros(len(ends), bool)
    if not len(junctions) or not len(ends):
        return cut
    outer, rim, is_threaded = _outermost(ends, junctions)
    # Where roads thread valleys, lesser through roads end in every village.
    least = PRIMARY if is_threaded else THROUGH
    xy = ends[outer]
    for points, behind in _views(xy, rim):
        seen = np.flatnonzero(points[:, 1] >= _skyline(behind, points[:, 0]) - _DEPTH)
        seen = seen[points[seen, 0].argsort()]
        row, grade = points[seen], grades[outer[seen]]
        in_company = _company(row) >= _COMPANY
        exits = (grade == TRUNK) | (in_company & (grade >= least))
        if exits.any() and not is_threaded:  # A way that was kept whole juts out of a cut.
            exits |= in_company & (row[:, 1] >= behind[:, 1].max() + _JUT)
        cut[outer[seen[exits | _flanked(row, exits)]]] = True
    return cut


def on_rim(points: Points, junctions: Points) -> BoolArray:
    """Flag the points that lie beyond all the junctions, as seen from some side."""
    if not len(junctions) or not len(points):
        return np.ones(len(points), bool)
    flags = np.zeros(len(points), bool)
    outer, rim, _ = _outermost(points, junctions)
    for turned, behind in _views(points[outer], rim):
        flags[outer] |= turned[:, 1] >= _skyline(behind, turned[:, 0])
    return flags


def _views(ends: Points, junctions: Points) -> Iterator[tuple[Points, Points]]:
    """Turn the map so that each of its sides is at the top once."""
    for angle in np.arange(_SIDES) * 2 * np.pi / _SIDES:
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        yield ends @ turn, junctions @ turn


def _outermost(ends: Points, junctions: Points) -> tuple[NDArray[np.intp], Points, bool]:
    """Drop the ends and the junctions that have junctions all round them, to save time.

    Tell too whether most of the land between the junctions is empty.
    """
    low, high = extent_of(np.array([*extent_of(ends), *extent_of(junctions)]))
    extent = high - low
    side = max(_PROBE, extent.max() / 256)
    columns, rows = (extent / side).astype(np.intp) + 1
    filled = np.zeros((columns, rows), bool)

    def cells_of(xy: Points) -> NDArray[np.intp]:
        column, row = (((xy[:, axis] - low[axis]) / side).astype(np.intp) for axis in (0, 1))
        cells: NDArray[np.intp] = column * rows + row
        return cells

    of_ends, of_junctions = cells_of(ends), cells_of(junctions)
    filled.ravel()[of_junctions] = True
    around = np.lib.stride_tricks.sliding_window_view(np.pad(filled, 1), (3, 3))
    is_outer = ~np.ravel(around.all(axis=(2, 3)))
    across, up = (
        (filled.cumsum(axis) > 0) & np.flip(np.flip(filled, axis).cumsum(axis) > 0, axis)
        for axis in (0, 1)
    )
    is_threaded = 2 * np.count_nonzero(filled) < np.count_nonzero(across | up)
    rim = junctions.compress(is_outer[of_junctions], axis=0)
    return np.flatnonzero(is_outer[of_ends]), rim, bool(is_threaded)


def _skyline(points: Points, across: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return how far down a parabola comes at each place ``across``, till it meets a point."""
    low, high = points[:, 0].min(), points[:, 0].max()
    width, reach = max(0.5, (high - low) / _MAX_STRIPS), 4 * _PROBE
    margin = int(reach / width) + 1
    top = np.full(int((high - low) / width) + 1 + 2 * margin, -np.inf)
    np.maximum.at(top, ((points[:, 0] - low) / width).astype(np.intp) + margin, points[:, 1])
    drops = (np.arange(-margin, margin + 1) * width) ** 2 / (2 * _PROBE)
    floor, padded = top.copy(), np.pad(top, margin, constant_values=-np.inf)
    for shift, drop in enumerate(drops):
        np.maximum(floor, padded[shift : shift + len(top)] - drop, out=floor)
    heights: NDArray[np.float64] = floor[
        ((across - low) / width + margin).clip(0, len(top) - 1).astype(np.intp)
    ]
    return heights


def _company(row: Points) -> NDArray[np.intp]:
    """Count, of the next few points on each side, those that are within the gap."""
    count = np.zeros(len(row), np.intp)
    for step in range(1, 2 * _COMPANY + 1):
        close = norms(row[step:] - row[:-step]) <= _GAP
        count[step:] += close
        count[:-step] += close
    return count


def _flanked(row: Points, exits: BoolArray) -> BoolArray:
    """Flag the points with an exit within the gap on one side, and three gaps on the other."""
    posts = np.pad(row[exits], ((1, 1), (0, 0)), constant_values=np.inf)
    before = exits.cumsum()
    gaps = [norms(row - posts[before + side]) for side in (0, 1)]
    flags: BoolArray = (np.minimum(*gaps) <= _GAP) & (np.maximum(*gaps) <= 3 * _GAP)
    return flags
