"""What fails as one. At the undirected level of a street network, a roundabout is one junction.

Each roundabout is contracted into its lowest vertex, which takes the weight and the links of the
others. They stay in the graph with no links, and the arcs become loops, so no number changes.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from twinless._geography.junctions import minor_links, roundabout_of
from twinless._graph import Graph, context_of
from twinless._graph.arrays import BoolArray, Numbers
from twinless._graph.columns import offsets, runs
from twinless._graph.graph import rebuilt
from twinless._threads import cached_property

if TYPE_CHECKING:
    from twinless._algorithms.contingency.question import Question

NEARLY = 0.75  # A stub, or a pair, gives way to a road that strands this share of what it does.


class Units:
    """The units that fail in the ranked lists of one question.

    Attributes
    ----------
    question
        The question about the units, at the strong or the twinless level.
    unit
        Per vertex, the vertex that stands for it.
    """

    def __init__(self, question: "Question", graph: Graph, unit: Numbers, has_roads: bool) -> None:
        self.question, self.unit, self._has_roads = question, unit, has_roads
        self.is_contracted = bool((unit != np.arange(len(unit))).any())
        self._graph = graph

    @classmethod
    def single(cls, question: "Question") -> "Units":
        """Take each vertex and each edge on its own."""
        graph = question.graph
        return cls(question, graph, np.arange(graph.n_vertices, dtype=np.int32), False)

    @classmethod
    def of_streets(cls, question: "Question") -> "Units":
        """Contract the roundabouts of a question at the undirected level, if it has any."""
        graph, hubs = question.graph, question.hubs
        unit = roundabout_of(graph)
        values = np.zeros_like(question.weights.values)
        np.add.at(values, unit, question.weights.values)
        contracted = replace(
            question,
            graph=rebuilt(graph, unit[graph.tails], unit[graph.heads], True, context_of(graph)),
            level="strong",
            weights=question.weights._replace(values=values),
            hubs=None if hubs is None else np.unique(unit[hubs]),
            reach="both",
        )
        units = cls(contracted, graph, unit, True)
        return units if question.border is None else units.with_border(question.border)

    def with_border(self, border: Numbers) -> "Units":
        """Return the same units with these vertices as the ways out."""
        question = self.question.with_border(np.unique(self.unit[border]))
        return Units(question, self._graph, self.unit, self._has_roads)

    @cached_property
    def minor(self) -> BoolArray:
        """Per edge, whether it is a slip road or a stub, which gives way to the road it serves."""
        return self.minor_among(np.arange(self._graph.n_edges))

    def minor_among(self, edges: Numbers) -> BoolArray:
        """Return `minor` for some edges, and False for the others."""
        if not self._has_roads:
            return np.zeros(self._graph.n_edges, bool)
        return minor_links(self._graph, self.unit, edges)

    def expanded(self, units: Numbers) -> Numbers:
        """Return all the vertices that some units stand for. Sorted units give sorted vertices."""
        if not self.is_contracted:
            return units
        ring, first, members = self._rings
        rings = ring[units]
        return np.sort(np.append(units[rings < 0], members[runs(first, rings[rings >= 0])[1]]))

    def members(self, units: Numbers) -> Numbers:
        """Return the vertices of those units that are roundabouts."""
        if not self.is_contracted:
            return units[:0]
        return self.expanded(units[self._rings[0][units] >= 0])

    def selected(self, flags: Sequence[BoolArray]) -> tuple[BoolArray, BoolArray]:
        """Turn flags of vertices and edges into flags of units. Any part selects a roundabout."""
        vertices, edges = flags
        if not self.is_contracted:
            return vertices, edges
        tails, heads = self._graph.tails, self._graph.heads
        arcs = edges & (tails != heads) & (self.unit[tails] == self.unit[heads])
        chosen = np.zeros(len(vertices), bool)
        chosen[self.unit[vertices]] = chosen[self.unit[tails[arcs]]] = True
        return chosen, edges & ~arcs

    @cached_property
    def _rings(self) -> tuple[Numbers, Numbers, Numbers]:
        """Per unit its roundabout or -1, where each roundabout's members start, and the members."""
        sizes = np.bincount(self.unit, minlength=len(self.unit))
        ring, lowest = np.full(len(sizes), -1, np.int32), np.flatnonzero(sizes > 1)
        ring[lowest] = np.arange(len(lowest))
        members = np.flatnonzero(ring[self.unit] >= 0)
        return ring, offsets(sizes[lowest]), members[self.unit[members].argsort()]
