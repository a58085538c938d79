"""The names by which people find a vertex: its settlement, and the nearest street.

A map gives a settlement as a point and a kind. A vertex lies in the settlement that is nearest,
measured in the radii of their kinds, so a town reaches further than the hamlet beside it.
"""

from contextlib import suppress
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from twinless._errors import InputError
from twinless._geography.coordinates import LONGITUDE_LATITUDE, Points, projected
from twinless._geography.distances import (
    Floats,
    Ground,
    ground_of,
    lines_of,
    norms,
    onto_segments,
    segments_of,
)
from twinless._graph import Graph, context_of
from twinless._graph.arrays import BoolArray, Numbers, sorted_set
from twinless._graph.landmarks import PLACE_KINDS, Landmarks, Settlement
from twinless._graph.names import edge_names, name_column

WHOLE = 0.75  # the share of a settlement's junctions that may be called by its name alone
PART = 0.2  # the share that is "part of" it; any less is only a lane or two
_OUTSKIRTS = 2  # radii, within which a vertex lies in a settlement without counting towards it
_NEARBY, _MOST_EDGES = 1000, 2000  # A vertex looks for a name within these metres and edges.
_MOST_NAMED = 100  # Of the edges with a name, so many are measured along their lines.
_STEP = 1e-4  # a short way in any coordinates, by which to measure their scale


class PlacePart(NamedTuple):
    """A settlement, or a good part of one."""

    name: str
    is_whole: bool

    def __str__(self) -> str:
        return self.name if self.is_whole else f"part of {self.name}"


class Gazetteer(NamedTuple):
    """The settlements of a graph, and the vertices of each. -1 stands for no settlement."""

    places: list[Settlement]  # in the graph's coordinates
    place: Numbers  # per vertex, the settlement that it lies in
    is_core: BoolArray  # per vertex, whether it is near enough to count towards that settlement
    parent: Numbers  # per settlement, the larger one of which it is a district
    size: Numbers  # per settlement, its core vertices and its districts', or the fewest of its kind

    def counts(self, vertices: Numbers) -> Numbers:
        """Return per settlement how many of these vertices count towards it."""
        own = np.bincount(self.place[vertices[self.is_core[vertices]]], minlength=len(self.places))
        counts, districts = own.copy(), np.flatnonzero(self.parent >= 0)
        np.add.at(counts, self.parent[districts], own[districts])
        return counts

    def amounts_to(self, vertices: Numbers) -> list[PlacePart]:
        """Return the settlements that some distinct vertices amount to: whole ones, then parts."""
        counts = self.counts(vertices)
        is_whole, is_part = counts >= WHOLE * self.size, counts >= np.maximum(PART * self.size, 3)
        # A whole town stands for its districts, and a whole district says more than "part of".
        is_implied = np.append(is_whole, False)[self.parent]
        is_part[self.parent[is_whole & (self.parent >= 0)]] = False
        named = np.flatnonzero((is_whole | is_part) & ~is_implied)
        named = named[np.lexsort((-counts[named], ~is_whole[named]))]
        return [PlacePart(self.places[i].name, bool(is_whole[i])) for i in named.tolist()]


# Per file, the coordinates that were last asked about, and their gazetteer.
_known: WeakKeyDictionary[Landmarks, tuple[Points, Gazetteer]] = WeakKeyDictionary()


def gazetteer(graph: Graph) -> Gazetteer:
    """Return the settlements of the graph's map file. Any other graph has none."""
    landmarks, xy = context_of(graph).landmarks, context_of(graph).xy
    if landmarks is not None and xy is not None:
        if landmarks in _known and _known[landmarks][0] is xy:
            return _known[landmarks][1]
        with suppress(InputError):  # The file has changed or gone, and no answer needs names.
            if (places := landmarks.settlements()) and (ground := Ground(graph)).is_on_earth:
                crs, degrees = str(context_of(graph).crs), np.array([each.xy for each in places])
                points = projected(degrees, LONGITUDE_LATITUDE, crs).tolist()
                places = [
                    each._replace(xy=(x, y)) for each, (x, y) in zip(places, points, strict=True)
                ]
                _known[landmarks] = xy, _assigned(places, ground(np.array(points)), ground(xy))
                return _known[landmarks][1]
    nowhere = np.full(graph.n_vertices, -1)
    return Gazetteer([], nowhere, nowhere >= 0, nowhere[:0], nowhere[:0])


def settlements(graph: Graph) -> list[Settlement]:
    """Return the settlements for a map's labels, the most important first."""
    return gazetteer(graph).places


def settlement_of(graph: Graph, vertices: ArrayLike) -> list[str]:
    """Return the name of the settlement that each vertex number lies in, or ""."""
    known = gazetteer(graph)
    numbers = known.place[np.asarray(vertices, np.intp)].tolist()
    return [known.places[i].name if i >= 0 else "" for i in numbers]


def places_cut_off(graph: Graph, stranded: ArrayLike) -> list[PlacePart]:
    """Return the settlements that some vertex numbers amount to. A mere lane amounts to none."""
    return gazetteer(graph).amounts_to(np.asarray(stranded, np.intp))


def _assigned(places: list[Settlement], centres: Points, xy: Points) -> Gazetteer:
    kinds = [PLACE_KINDS[place.kind] for place in places]
    radii, ranks = np.array([(kind.radius, kind.rank) for kind in kinds]).T
    is_district = np.array([kind.is_district for kind in kinds])
    districts, others = np.flatnonzero(is_district), np.flatnonzero(~is_district)
    parent, by_east = np.full(len(places), -1), districts[centres[districts, 0].argsort()]
    towns = others[ranks[others] <= PLACE_KINDS["village"].rank]
    parent[by_east] = _nearest(centres[by_east], centres, radii, towns)[0]
    order = xy[:, 0].argsort()
    xy = np.asfortranarray(xy.take(order, axis=0))
    place, away = _nearest(xy, centres, radii, others)
    district, closeness = _nearest(xy, centres, radii, districts)
    # A district does not compete with its own town, which would squeeze it to a lane.
    is_inside = (closeness < away) | ((closeness <= 1) & (parent[district] == place))
    place[is_inside], away[is_inside] = district[is_inside], closeness[is_inside]
    known = Gazetteer(places, np.empty_like(place), np.empty(len(xy), bool), parent, parent[:0])
    known.place[order], known.is_core[order] = place, away <= 1
    # A town of which the file has only a corner must not be named for that corner.
    fewest = [kind.junctions for kind in kinds]
    return known._replace(size=np.maximum(known.counts(np.arange(len(xy))), fewest))


def _nearest(xy: Points, centres: Points, radii: Floats, among: Numbers) -> tuple[Numbers, Floats]:
    """Return per point which of some centres is the fewest of its own radii away, and how many.

    The points come in order from west to east.
    """
    nearest, away = np.full(len(xy), -1, np.int32), np.full(len(xy), float(_OUTSKIRTS))
    east, north = xy.T
    for i in among.tolist():
        (x, y), reach = centres[i], _OUTSKIRTS * radii[i]
        low, high = east.searchsorted([x - reach, x + reach])
        near = low + np.flatnonzero(np.abs(north[low:high] - y) < reach)
        gaps = norms(xy[near] - (x, y)) / radii[i]
        is_nearer = gaps < away[near]
        nearest[near[is_nearer]], away[near[is_nearer]] = i, gaps[is_nearer]
    return nearest, away


_SCANS = 24  # So many passes over the map cost about as much as to sort the ends.
_boxes: WeakKeyDictionary[Graph, int] = WeakKeyDictionary()
_sorted_ends: WeakKeyDictionary[Graph, tuple[Floats, Floats, Numbers]] = WeakKeyDictionary()


def _ends_from_south(graph: Graph, xy: Points) -> tuple[Floats, Floats, Numbers]:
    """Return the x, the y and the edge of each end of an edge, sorted by y."""
    if graph not in _sorted_ends:
        easts, norths = xy[np.append(graph.tails, graph.heads)].T
        order = norths.argsort()
        _sorted_ends[graph] = easts[order], norths[order], order % max(graph.n_edges, 1)
    return _sorted_ends[graph]


def _edges_in_box(graph: Graph, xy: Points, vertex: int, wide: float, tall: float) -> Numbers:
    """Return the edges with an end in a box round a vertex. It may span the antimeridian."""
    (east, north), asked = xy[vertex], _boxes.get(graph, 0)
    _boxes[graph] = asked + 1

    def is_beside(easts: Floats) -> BoolArray:
        aside = np.abs(easts - east)
        flags: BoolArray = np.minimum(aside, np.abs(aside - 360)) <= wide
        return flags

    if asked < _SCANS:
        is_in = (xy[:, 1] >= north - tall) & (xy[:, 1] < north + tall)
        is_in[is_in] = is_beside(xy[is_in, 0])
        return np.flatnonzero(is_in.take(graph.tails) | is_in.take(graph.heads))
    easts, norths, edges = _ends_from_south(graph, xy)
    strip = slice(*norths.searchsorted([north - tall, north + tall]))
    return sorted_set(edges[strip][is_beside(easts[strip])])


def nearest_street(graph: Graph, vertex: int) -> str:
    """Return the name of the street that passes nearest to a vertex, or "" if none is near."""
    context = context_of(graph)
    if not context.streets or context.xy is None or name_column(graph.edge_data) is None:
        return ""
    flat = ground_of(graph) or np.asarray  # Without pyproj, a projection is taken as it is.
    xy, reach, wide, tall = context.xy, np.inf, np.inf, np.inf
    here, *steps = flat(xy[vertex] + [[0, 0], [_STEP, 0], [0, _STEP]])
    if isinstance(flat, Ground) and flat.is_metric:
        reach = _NEARBY
        wide, tall = _NEARBY * _STEP / norms(np.array(steps) - here).clip(1e-9)
    near = _edges_in_box(graph, xy, vertex, wide, tall)  # Only these are worth projecting.
    to_end = np.fmin(*(norms(flat(xy[ends[near]]) - here) for ends in (graph.tails, graph.heads)))
    order = to_end.argsort(kind="stable")[:_MOST_EDGES]
    near = near[order[to_end[order] <= reach]]
    named = [
        (e, name) for e, name in zip(near.tolist(), edge_names(graph, near), strict=True) if name
    ]
    lines = lines_of(graph, np.array([e for e, _ in named[:_MOST_NAMED]], np.intp))
    xy, (line, first) = flat(lines.xy), segments_of(lines)
    gaps = onto_segments(here - xy[first], xy[first + 1] - xy[first])[1]
    return named[line[np.nanargmin(gaps)]][1] if np.isfinite(gaps).any() else ""
