"""The vertices at which a street may have gone on beyond its file."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from twinless._geography.coordinates import Points, coordinates
from twinless._geography.distances import Ground, drawn_lengths, norms, typical_span
from twinless._geography.rim import cut_ends, on_rim
from twinless._geography.roads import PRIMARY, THROUGH, TRUNK, grades_of
from twinless._graph import Graph, context_of
from twinless._graph.arrays import BoolArray, Numbers
from twinless._graph.attributes import as_floats

SAME_PLACE = 100  # metres between the junctions at which the carriageways of one road start


class Ends:
    """The evidence in a graph with coordinates. Every array is by vertex."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.xy, self.ground = graph, coordinates(graph), Ground(graph)
        self.placed: BoolArray = np.isfinite(self.xy[:, 0] + self.xy[:, 1])
        self.clues = context_of(graph).clues
        self.block = typical_span(graph, self.ground)

    @cached_property
    def flat(self) -> Points:
        """The places on a plane, in blocks."""
        xy = self.ground(self.xy)
        xy /= self.block
        return xy

    @cached_property
    def loose(self) -> BoolArray:
        """Dead ends, one-way traps, and for OSMnx, which drops the links that it cuts, bends."""
        context, flags = context_of(self.graph), self._dead | self._trapped
        if context.osm and context.format != "osm":
            flags |= self._degree == 2
        return flags & self.placed

    @cached_property
    def grade(self) -> NDArray[np.int8]:
        """The grade of the through road that ends at a loose end, or 0."""
        graph, loose = self.graph, self.loose
        edges = np.flatnonzero(loose[graph.tails] | loose[graph.heads])
        grade, grades = np.zeros(graph.n_vertices, np.int8), grades_of(graph, edges)
        for least in (THROUGH, PRIMARY, TRUNK):
            roads = edges[grades >= least]
            ends, count = np.unique([graph.tails[roads], graph.heads[roads]], return_counts=True)
            grade[ends[loose[ends] & ((count == 1) | self._dead[ends] | self._trapped[ends])]] = (
                least
            )
        grade[(grade > 0) & self._trapped] = TRUNK  # A one-way road never just ends either.
        return grade

    @cached_property
    def seem_cut(self) -> BoolArray:
        """The loose ends that seem to lie on a cut, by the shape of the streets alone."""
        return self._on_cut(self.loose, self.grade)

    @cached_property
    def guessed(self) -> BoolArray:
        """The loose ends that seem to lie on a cut, given all that the map shows."""
        if not self.truly_end.any():
            return self.seem_cut
        return self._on_cut(self.loose & ~self.truly_end, self.grade)

    @cached_property
    def has_path(self) -> BoolArray:
        """The loose ends at which a path starts. A major road does not peter out like that."""
        flags = np.zeros(len(self.xy), bool)
        if self.clues is not None:
            flags[self.clues.path_starts] = True
        return flags & self.loose & (self.grade < PRIMARY)

    @cached_property
    def truly_end(self) -> BoolArray:
        """The loose ends that the map marks as dead ends, or beyond which its paths go on.

        A path at the end is not enough, since a pavement may leave the file beside its road and
        end with it. The path must lead outwards, or other paths must meet further out.
        """
        if (clues := self.clues) is None or not np.isfinite(self.block):
            return np.zeros(len(self.xy), bool)
        xy, paths = self.flat, (clues.path_stops, clues.path_junctions)
        stops, meetings = (self.ground(each) / self.block for each in paths)
        middle = np.median(xy[:: len(xy) // 1000 + 1], axis=0)
        leads_out = norms(stops - middle) > norms(xy[clues.path_starts] - middle)
        goes_on = np.zeros(len(xy), bool)
        goes_on[clues.path_starts[leads_out]] = True
        doubtful = self.has_path & ~goes_on
        junctions = np.vstack([xy.compress(~self.loose, axis=0), meetings])
        goes_on[doubtful] = ~on_rim(xy[doubtful], junctions)
        return (self.has_path & goes_on) | (self.loose & clues.is_dead_end)

    @cached_property
    def short_of_streets(self) -> BoolArray:
        """The junctions on the rim that have fewer streets than OSMnx counted before its cut.

        One further in has lost a street to whoever edited the graph.
        """
        context = context_of(self.graph)
        column = context.vertex_data.get("street_count") if context.osm else None
        if column is None or (counts := as_floats(column)) is None:
            return np.zeros(len(self.xy), bool)
        short = (counts > self._degree) & self.placed
        return short & self._on_cut(short | self.loose, np.where(short, TRUNK, 0).astype(np.int8))

    def turn_back(self, edges: Numbers) -> BoolArray:
        """Flag the links that run out and come back, as where two carriageways join and end."""
        span = self.ground.spans(self.xy[self.graph.tails[edges]], self.xy[self.graph.heads[edges]])
        return (span <= SAME_PLACE) & (drawn_lengths(self.graph, edges, self.ground) > 2 * span)

    def _on_cut(self, ends: BoolArray, grade: NDArray[np.int8]) -> BoolArray:
        cut = np.zeros(len(ends), bool)
        if np.isfinite(self.block):
            xy = self.flat
            shown = np.isfinite(xy[:, 0] + xy[:, 1])
            loose, junctions = (xy.compress(each & shown, axis=0) for each in (ends, ~ends))
            cut[ends & shown] = cut_ends(loose, grade[ends & shown], junctions)
        return cut

    @cached_property
    def _degree(self) -> NDArray[np.intp]:
        return np.bincount(np.append(self.graph.tails, self.graph.heads), minlength=len(self.xy))

    @cached_property
    def _dead(self) -> BoolArray:
        """Flag the vertices that have one neighbour, as where two carriageways end together."""
        tails, heads = self.graph.tails, self.graph.heads
        other = np.full(len(self.xy), -1, np.int32)
        other[tails], other[heads] = heads, tails
        flags = other >= 0
        for here, there in ((tails, heads), (heads, tails)):
            flags[here[other[here] != there]] = False
        return flags

    @cached_property
    def _trapped(self) -> BoolArray:
        """Flag the vertices that can be entered and not left, or left and not entered."""
        graph = self.graph
        left, entered = np.zeros((2, graph.n_vertices), bool)
        left[graph.tails] = entered[graph.heads] = True
        if (two_way := graph.two_way) is not None:
            left[graph.heads[two_way]] = entered[graph.tails[two_way]] = True
        flags: BoolArray = left != entered
        return flags
