"""From steps to a mixed graph of junctions, with its lines and attributes."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph import Graph, described
from twinless._graph.lines import LazyLines
from twinless._inputs.osm.attributes import with_attributes
from twinless._inputs.osm.elements import PER_DEGREE, Indices
from twinless._inputs.osm.gathering import Roads
from twinless._inputs.osm.rules import BOTH
from twinless._inputs.osm.steps import Flows
from twinless._inputs.osm.stretches import WayStretches
from twinless._inputs.streets.osmnx_attributes import CREDIT
from twinless._inputs.streets.speeds import Speeds
from twinless._kernels.ways.chains import Chains
from twinless._kernels.ways.index import first_seen
from twinless._threads import side_by_side, thread_count


class Linked(NamedTuple):
    graph: Graph
    nodes: Indices  # per vertex, its node
    vertex: Indices  # per node, its vertex or -1
    steps: Indices  # per link, its first step
    post_links: NDArray[np.intp]  # those on which a border post stands


def link(roads: Roads, flow: Flows, pinned: NDArray[np.bool_], speeds: Speeds) -> Linked:
    """Chain the steps into links, which also end at the ``pinned`` nodes. It works only once."""
    start, entry, exit = Chains(roads.nodes.at, flow, pinned.view(np.uint8)).links()
    bends, metres, segments = roads.drawing.used_up(start, entry, exit)

    def structure() -> Linked:
        linked = _joined(roads, flow, start, entry, exit)
        xy = roads.nodes.places.take(linked.nodes, axis=0) / PER_DEGREE
        lines = LazyLines(partial(bends.drawn, linked.graph, xy))
        labels = roads.nodes.ids.take(linked.nodes)
        return linked._replace(graph=described(linked.graph, labels=labels, xy=xy, lines=lines))

    def describe() -> WayStretches:
        return WayStretches.of(roads, start, roads.way_of_points().take(entry), segments, metres)

    stretches, linked = side_by_side([describe, structure], thread_count(None, len(flow)))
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
