"""The shapes of the ways, and from them the lengths and the lines of links."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph import Graph, Lines
from twinless._graph.columns import runs
from twinless._inputs.osm.elements import PER_DEGREE, Indices, Places
from twinless._kernels.ways import shapes
from twinless._kernels.ways.index import find
from twinless._threads import side_by_side, thread_count


class Bends(NamedTuple):
    """The result of `shapes.bends`, which takes half the memory of the places themselves."""

    first: Indices
    moves: NDArray[np.int16]
    long_rows: Indices
    long_moves: Places

    def drawn(self, graph: Graph, xy: NDArray[Any], edges: Any) -> Lines:
        first, rows = runs(self.first, edges)
        moves = self.moves.take(rows, axis=0).astype(np.int32)
        among_long = find(self.long_rows.astype(np.int64), rows)
        long = np.flatnonzero(among_long >= 0)
        moves[long] = self.long_moves[among_long[long]]
        tails, heads = (xy.take(ends[edges], axis=0) for ends in (graph.tails, graph.heads))
        sums = np.zeros((len(rows) + 1, 2), np.int32)  # They wrap round, as the moves do.
        np.cumsum(moves, axis=0, out=sums[1:])
        origins = np.rint(tails * PER_DEGREE).astype(np.int32) - sums[first[:-1]]
        sums[1:] += origins.repeat(np.diff(first), axis=0)
        start = first + 2 * np.arange(len(first))
        points, is_bend = np.empty((start[-1], 2)), np.ones(start[-1], bool)
        for at, places in ((start[:-1], tails), (start[1:] - 1, heads)):
            points[at], is_bend[at] = places, False
        points[is_bend] = sums[1:] / PER_DEGREE
        return Lines(start, points)


class Drawing:
    """The ways with all their points. Nothing else in a map takes as much memory."""

    def __init__(self, point: Indices, node: Indices, places: Places) -> None:
        self.point = point  # per point of the `Roads`, its number here
        self._node = node  # per point here, its row in the places
        self._places = places

    def used_up(
        self, start: Indices, entry: Indices, exit: Indices
    ) -> tuple[Bends, NDArray[np.float64], Indices]:
        """Return the bends of some chains, and the metres and signed segments of their stretches.

        The drawing then lets go of its points.
        """
        first, last = self.point.take(entry), self.point.take(exit)
        drawn = first, last, self._node, self._places.ravel()
        del self.point, self._node, self._places
        jobs = partial(shapes.lengths, *drawn), partial(shapes.bends, start, *drawn)
        metres, bends = side_by_side(jobs, thread_count(None, len(first)))
        return Bends(*bends), metres, last - first
