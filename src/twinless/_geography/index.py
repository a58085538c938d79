"""The spatial index: which vertices and edges some shapes touch, and which lie nearest.

Making Shapely objects costs far more than a pass over arrays, so only the vertices and edges
near some shape become objects.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._errors import InputError
from twinless._extras import needs
from twinless._geography.coordinates import Points, edge_lines, extent_of
from twinless._geography.distances import Ground, LocalScale, norms
from twinless._graph import Graph, Lines, context_of
from twinless._graph.arrays import sorted_set
from twinless._graph.columns import offsets

with needs("gis", "Laying places over a network"):
    import shapely

__all__ = [
    "Numbers",
    "Pairs",
    "Parts",
    "ShapeIndex",
    "Shapes",
    "located",
    "pairs_near",
    "shapely",
    "touched",
]

Shapes = NDArray[Any]
Numbers = NDArray[np.intp]

_CELLS = 512  # along each side of the grid that tells what is near
_SAMPLE = 4096
_PART, _MOST_PARTS = 60.0, 64  # the length of the parts of a line, and their number
_FEWEST_LINES, _MOST_PAIRS = 16, 2_000_000


class Pairs(NamedTuple):
    """Shape ``shape[i]`` goes with the vertex or edge ``part[i]``. Sorted by shape, then part."""

    shape: Numbers
    part: Numbers

    def split(self, n_shapes: int) -> list[Numbers]:
        """Return the parts of each shape."""
        return np.split(self.part, self.shape.searchsorted(np.arange(1, n_shapes)))[:n_shapes]


def touched(graph: Graph, shapes: Shapes) -> tuple[Pairs, Pairs]:
    """Return the vertices, and the edges, that each shape in the graph's coordinates touches."""
    return Parts.vertices(graph).within(shapes), Parts.edges(graph).within(shapes)


def pairs_near(points: Points, shapes: Shapes, metres: float, scale: LocalScale) -> Numbers:
    """Return as two rows each point and shape that may be so near, and some that are not."""
    reach = metres / scale.scale(points)[:, 0]
    with np.errstate(all="ignore"):
        pairs: Numbers = shapely.STRtree(shapes).query(shapely.points(points), "dwithin", reach)
    return pairs


def located(graph: Graph) -> Points:
    if (xy := context_of(graph).xy) is None:
        raise InputError("the network has no coordinates, so nothing can be found by its place")
    return xy


class ShapeIndex:
    """Some shapes on a plane, for many searches with straight lines."""

    def __init__(self, shapes: Shapes) -> None:
        self._tree = shapely.STRtree(shapes)
        shapely.prepare(shapes)

    def crossed(self, starts: Points, ends: Points, distance: float = 0) -> Pairs:
        """Pair each line with the shapes that it touches, or passes within a distance."""
        found = [Pairs(np.zeros(0, np.intp), np.zeros(0, np.intp))]
        if count := len(self._tree.geometries):
            # Each line may pass near every shape, so batches bound the memory and Ctrl-C's wait.
            batch = max(_FEWEST_LINES, _MOST_PAIRS // count)
            for at in range(0, len(starts), batch):
                line, shape = self._crossed(starts[at:][:batch], ends[at:][:batch], distance)
                found.append(Pairs(at + line, shape))
        return Pairs(*map(np.concatenate, zip(*found, strict=True)))

    def _crossed(self, starts: Points, ends: Points, distance: float) -> Pairs:
        shapes = self._tree.geometries
        # The box of a long slanting line would hold half the town, so it is searched in parts.
        counts = np.minimum(norms(ends - starts) // _PART + 1, _MOST_PARTS).astype(np.intp)
        line = np.arange(len(starts)).repeat(counts)
        step = ((ends - starts) / counts[:, None])[line]
        first = starts[line] + step * (np.arange(len(line)) - offsets(counts)[line])[:, None]
        low, high = np.minimum(first, first + step), np.maximum(first, first + step)
        # A diagonal stands for its box, and is quicker to make.
        diagonals = shapely.linestrings(np.stack([low - distance, high + distance], axis=1))
        part, shape = self._tree.query(diagonals)
        keys = sorted_set(line[part] * len(shapes) + shape)
        line, shape = np.divmod(keys, len(shapes))
        lines = shapely.linestrings(np.stack([starts, ends], axis=1))[line]
        if distance:
            meets = shapely.dwithin(shapes[shape], lines, distance)
        else:
            meets = shapely.intersects(shapes[shape], lines)
        return Pairs(line[meets], shape[meets])


class Parts:
    """Vertices as points or edges as lines. Those whose place is unknown are never found."""

    def __init__(self, lines: Lines, among: NDArray[np.bool_] | None = None) -> None:
        self.lines = lines
        sizes = np.diff(lines.start)
        self._boxes = np.full((len(sizes), 4), np.nan)
        if len(drawn := np.flatnonzero(sizes)):
            for at, extreme in ((0, np.minimum), (2, np.maximum)):
                self._boxes[drawn, at : at + 2] = extreme.reduceat(lines.xy, lines.start[drawn])
        known = np.isfinite(self._boxes.sum(axis=1))
        self.numbers = np.flatnonzero(known if among is None else known & among)

    @classmethod
    def vertices(cls, graph: Graph, ground: Ground | None = None, among: Any = None) -> "Parts":
        xy = located(graph)
        return cls(Lines(np.arange(len(xy) + 1), xy if ground is None else ground(xy)), among)

    @classmethod
    def edges(cls, graph: Graph, ground: Ground | None = None, among: Any = None) -> "Parts":
        located(graph)
        lines = edge_lines(graph)
        return cls(lines if ground is None else lines._replace(xy=ground(lines.xy)), among)

    def shapes(self, numbers: Numbers) -> Shapes:
        lines = self.lines.take(numbers)
        sizes = np.diff(lines.start)
        made: Shapes = np.empty(len(numbers), object)
        made[sizes == 1] = shapely.points(lines.xy[lines.start[:-1][sizes == 1]])
        owner = np.arange(len(numbers)).repeat(sizes)
        if (long := sizes[owner] > 1).any():
            shapely.linestrings(lines.xy[long], indices=owner[long], out=made)
        return made

    def within(self, shapes: Shapes, distance: Any = None) -> Pairs:
        """Pair each shape with the parts that it touches, or that lie within a distance of it."""
        if distance is None:
            return self._pairs(shapes, 0, "intersects")
        return self._pairs(shapes, distance, "dwithin", distance)

    def beside(self, shapes: Shapes) -> Pairs:
        """Pair each shape with the parts whose box meets its own. That is quick for any shape."""
        return self._pairs(shapes, 0)

    def in_box(self, low: Points, high: Points) -> Numbers:
        """Return the parts whose box meets the one between two corners."""
        west, south, east, north = self._boxes.T
        meets = (west <= high[0]) & (south <= high[1]) & (east >= low[0]) & (north >= low[1])
        found: Numbers = self.numbers[meets[self.numbers]]
        return found

    def _pairs(self, shapes: Shapes, margin: Any, *how: Any) -> Pairs:
        near = self._near(shapes, margin)
        shape, part = shapely.STRtree(self.shapes(near)).query(shapes, *how)
        order = np.lexsort((part, shape))
        return Pairs(shape[order], near[part[order]])

    def nearest(self, shapes: Shapes) -> tuple[Numbers, NDArray[np.float64]]:
        """Return each shape's nearest part and its distance: -1 and infinity if there is none."""
        near = self.numbers
        if len(near) > _SAMPLE + 8 * len(shapes):  # A sample tells how far to look at most.
            bound = self._nearest(shapes, near[:: len(near) // _SAMPLE])[1]
            near = self._near(shapes, bound * (1 + 1e-9))
        return self._nearest(shapes, near)

    def _nearest(self, shapes: Shapes, near: Numbers) -> tuple[Numbers, NDArray[np.float64]]:
        parts, distances = np.full(len(shapes), -1, np.intp), np.full(len(shapes), np.inf)
        (shape, part), gaps = shapely.STRtree(self.shapes(near)).query_nearest(
            shapes, return_distance=True
        )
        lowest = np.full(len(shapes), len(near))
        np.minimum.at(lowest, shape, part)
        parts[shape], distances[shape] = near[lowest[shape]], gaps
        return parts, distances

    def _near(self, shapes: Shapes, margin: Any) -> Numbers:
        """Return the parts whose box shares a cell of a grid with the widened box of a shape."""
        wanted = shapely.bounds(shapes) + np.multiply.outer(margin, [-1, -1, 1, 1])
        wanted, own = wanted[np.isfinite(wanted).all(axis=1)], self._boxes[self.numbers]
        if not len(wanted) or not len(own):
            return self.numbers[:0]
        low, high = extent_of(own.reshape(-1, 2))
        side = np.tile(np.where(high > low, high - low, 1) / _CELLS, 2)

        def cells(boxes: NDArray[np.float64]) -> NDArray[np.int32]:
            at: NDArray[np.int32] = (
                ((boxes - np.tile(low, 2)) / side).clip(0, _CELLS - 1).astype(np.int32)
            )
            at[:, 2:] += 1
            return at.T

        west, south, east, north = cells(wanted)
        steps = np.zeros((_CELLS + 1, _CELLS + 1), np.int64)
        for x, y, sign in (
            (west, south, 1),
            (east, south, -1),
            (west, north, -1),
            (east, north, 1),
        ):
            np.add.at(steps, (x, y), sign)
        below = np.pad((steps.cumsum(0).cumsum(1) > 0).cumsum(0).cumsum(1), (1, 0))
        west, south, east, north = cells(own)
        covered = below[east, north] - below[west, north] - below[east, south] + below[west, south]
        near: Numbers = self.numbers[covered > 0]
        return near
