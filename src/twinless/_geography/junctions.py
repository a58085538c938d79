"""The links of a street network that people count as part of a junction, and not as roads."""

from weakref import WeakKeyDictionary

import numpy as np

from twinless._geography.distances import Floats, drawn_lengths, ground_of, norms
from twinless._geography.stretches import flagged, roundabouts, slip_roads
from twinless._graph import Graph, context_of
from twinless._graph.arrays import BoolArray, Numbers, frozen
from twinless._kernels.edge_list import EdgeList
from twinless._kernels.shortcuts import sccs

# All are in metres.
LONGEST_RING = 1000  # A longer ring is a road round a district, whatever its tag says.
LONGEST_FLARE = 100
LONGEST_STUB = 30

_KNOWN = WeakKeyDictionary[Graph, Numbers]()  # Several lists ask for one graph's roundabouts.


def roundabout_of(graph: Graph) -> Numbers:
    """Return per vertex the lowest vertex of its roundabout, or itself if it is on none."""
    if graph not in _KNOWN:
        _KNOWN[graph] = frozen(_find_roundabouts(graph))
    return _KNOWN[graph]


def _find_roundabouts(graph: Graph) -> Numbers:
    unit = np.arange(graph.n_vertices, dtype=np.int32)
    if not context_of(graph).streets or not len(arcs := np.flatnonzero(roundabouts(graph))):
        return unit
    members, ends = np.unique([graph.tails[arcs], graph.heads[arcs]], return_inverse=True)
    tails, heads = ends.reshape(2, -1).astype(np.int32)
    ring = frozen(sccs(EdgeList(len(members), tails, heads, np.ones(len(arcs), np.uint8))).part)
    lowest = members[np.unique(ring, return_index=True)[1]]
    is_road = np.bincount(ring[tails], _metres(graph, arcs)) > LONGEST_RING
    unit[members] = np.where(is_road[ring], members, lowest[ring])
    return unit


def minor_links(
    graph: Graph, unit: Numbers | None = None, edges: Numbers | None = None
) -> BoolArray:
    """Flag the slip roads, the flares of roundabouts and the stubs. ``unit`` is `roundabout_of`.

    They give way, in a ranked list, to the road that they serve. A bridge or a tunnel never does,
    however short it is. Given ``edges``, only those are looked at.
    """
    if not context_of(graph).streets:
        return np.zeros(graph.n_edges, bool)
    unit = roundabout_of(graph) if unit is None else unit
    edges = np.arange(graph.n_edges) if edges is None else edges
    is_minor = slip_roads(graph, edges) | np.isin(edges, _flares(graph, unit, edges), kind="table")
    is_minor |= np.isin(edges, _stubs(graph, edges), kind="table")
    edges = edges[is_minor]
    minor = np.zeros(graph.n_edges, bool)
    minor[edges] = ~flagged(graph, "bridge", edges) & ~flagged(graph, "tunnel", edges)
    return minor


def _flares(graph: Graph, unit: Numbers, edges: Numbers) -> Numbers:
    """Return the short one-way links into which a road parts as it meets a roundabout.

    Those that share no end with the given ``edges`` may be left out.
    """
    if graph.two_way is None or not len(edges := edges[~graph.two_way[edges]]):
        return np.empty(0, np.intp)
    on_ring = unit != np.arange(len(unit), dtype=unit.dtype)
    on_ring[unit[on_ring]] = True
    is_near = np.zeros(len(unit), bool)
    is_near[graph.tails[edges]] = is_near[graph.heads[edges]] = True
    links = np.flatnonzero(~graph.two_way)
    tails, heads = graph.tails[links], graph.heads[links]
    links = links[(on_ring[tails] != on_ring[heads]) & (is_near[tails] | is_near[heads])]
    links = links[_metres(graph, links) < LONGEST_FLARE]
    tails, heads = (unit[ends[links]].astype(np.int64) for ends in (graph.tails, graph.heads))
    flares: Numbers = links[np.isin(tails * len(unit) + heads, heads * len(unit) + tails)]
    return flares


def _stubs(graph: Graph, edges: Numbers) -> Numbers:
    """Return the links of a few metres that adjoin a link at least three times as long."""
    ground, xy = ground_of(graph), context_of(graph).xy
    if ground is None or xy is None or not ground.is_metric:
        return np.empty(0, np.intp)

    def spans(links: Numbers) -> Floats:
        return norms(ground(xy[graph.heads[links]]) - ground(xy[graph.tails[links]]))

    links = edges[spans(edges) < LONGEST_STUB]  # Only these need their lines measured.
    is_end = np.zeros(graph.n_vertices, bool)
    is_end[graph.tails[links]] = is_end[graph.heads[links]] = True
    near = np.flatnonzero(is_end.take(graph.tails) | is_end.take(graph.heads))
    longest, reach = np.zeros(graph.n_vertices), spans(near)
    for ends in (graph.tails, graph.heads):
        np.fmax.at(longest, ends[near], reach)
    lengths = drawn_lengths(graph, links, ground)
    beside = np.maximum(longest[graph.tails[links]], longest[graph.heads[links]])
    return links[(lengths < LONGEST_STUB) & (3 * lengths <= beside)]


def _metres(graph: Graph, edges: Numbers) -> Floats:
    """Return the lengths of some links, or NaN where the map does not tell."""
    ground = ground_of(graph)
    if ground is None or not ground.is_metric or not len(edges):
        return np.full(len(edges), np.nan)
    return drawn_lengths(graph, edges, ground)
