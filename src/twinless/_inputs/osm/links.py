"""From steps to a mixed graph of junctions, with its lines and attributes."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph import Graph, Lines, described
from twinless._graph.columns import runs
from twinless._graph.lines import LazyLines
from twinless._inputs.osm.attributes import with_attributes
from twinless._inputs.osm.elements import PER_DEGREE, Places
from twinless._inputs.osm.gathering import Roads
from twinless._inputs.osm.rules import BOTH
from twinless._inputs.osm.steps import Flows
from twinless._inputs.osm.stretches import WayStretches
from twinless._inputs.streets.osmnx_attributes import CREDIT
from twinless._inputs.streets.speeds import Speeds
from twinless._kernels.ways import shapes
from twinless._kernels.ways.chains import Chains
from twinless._kernels.ways.index import first_seen
from twinless._threads import side_by_side, thread_count

Indices = NDArray[np.int32]


class Linked(NamedTuple):
    graph: Graph
    nodes: Indices  # per vertex, its node
    vertex: Indices  # per node, its vertex or -1
    steps: Indices  # per link, its first step
    post_links: NDArray[np.intp]  # those on which a border post stands


class _Bends(NamedTuple):
    """The result of `shapes.bends`, which takes half the memory of the places themselves."""

    first: Indices
    moves: NDArray[np.int16]
    long_rows: Indices
    long_moves: Places

    def drawn(self, graph: Graph, xy: NDArray[Any], edges: Any) -> Lines:
        first, rows = runs(self.first, edges)
        moves = self.moves.take(rows, axis=0).astype(np.int32)
        is_long = np.zeros(len(self.moves), bool)
        is_long[self.long_rows] = True
        long = np.flatnonzero(is_long[rows])
        moves[long] = self.long_moves[self.long_rows.searchsorted(rows[long])]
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


def link(roads: Roads, flow: Flows, pinned: NDArray[np.bool_], speeds: Speeds) -> Linked:
    """Chain the steps into links, which also end at the ``pinned`` nodes."""
    node, drawing = roads.nodes.at, roads.drawing
    start, entry, exit = Chains(node, flow, pinned.view(np.uint8)).links()
    ends = drawing.point.take(entry), drawing.point.take(exit)
    drawn = *ends, drawing.node, drawing.places.ravel()

    def structure() -> Linked:
        linked = _joined(roads, flow, start, entry, exit)
        xy = roads.nodes.places.take(linked.nodes, axis=0) / PER_DEGREE
        lines = LazyLines(partial(_Bends(*shapes.bends(start, *drawn)).drawn, linked.graph, xy))
        labels = roads.nodes.ids.take(linked.nodes)
        return linked._replace(graph=described(linked.graph, labels=labels, xy=xy, lines=lines))

    def measure() -> WayStretches:
        way, metres = roads.way_of_points().take(entry), shapes.lengths(*drawn)
        return WayStretches.of(roads, start, way, ends[1] - ends[0], metres)

    stretches, linked = side_by_side([measure, structure], thread_count(None, len(node)))
    graph = described(linked.graph, crs="EPSG:4326", streets=True, osm=True, credit=CREDIT)
    return Linked(with_attributes(graph, stretches, speeds), *linked[1:])


def _joined(roads: Roads, flow: Flows, start: Indices, entry: Indices, exit: Indices) -> Linked:
    """Return the bare graph of some chains."""
    node = roads.nodes.at
    first, second = entry.take(start[:-1]), exit.take(start[:-1])
    steps = first - (second < first)
    points = np.column_stack([first, exit.take(start[1:] - 1)]).ravel()
    junctions, ends, vertex = first_seen(node, points, len(roads.nodes.ids))
    graph = Graph.from_arrays(ends[0::2], ends[1::2], two_way=flow.take(steps) == BOTH)
    post_links = np.zeros(0, np.intp)
    if len(roads.sights.posts):
        posts = np.flatnonzero(np.isin(node, roads.sights.posts, kind="table"))
        low, high = np.minimum(entry, exit), np.maximum(entry, exit)
        has_post = posts.searchsorted(high, "right") > posts.searchsorted(low)
        post_links = np.unique(start.searchsorted(np.flatnonzero(has_post), "right") - 1)
    return Linked(graph, junctions, vertex, steps, post_links)
