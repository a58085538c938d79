"""What "stranded" means for one graph: the level, the weights, the hubs and the outside.

Hubs and the outside come down to the plain question on a slightly larger network. Each is a
pair of further vertices that cannot fail, through which its members reach one another:

    members --> entrance --> exit --> members

The hubs' entrance outweighs all else, so the heaviest piece is what the hubs still serve. If they
need only reach a vertex, every vertex leads to the entrance; if they need only be reached, the
exit leads to every vertex. The graph's own vertices and edges keep their numbers.

The undirected level comes down to the strong one, on a network whose edges are all two-way.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.connectivity.levels import (
    DAMAGE_LEVELS,
    Level,
    both_ways,
    check_level,
    components,
)
from twinless._algorithms.contingency.units import Units
from twinless._algorithms.contingency.weights import Weights, WeightsLike, resolve
from twinless._errors import InputError
from twinless._graph import Graph, Label, edges_of, kind_of, size_of
from twinless._graph.arrays import BoolArray, IntArray, Numbers, frozen
from twinless._inputs.objects import GraphLike, as_graph
from twinless._kernels.edge_list import EdgeList
from twinless._selection.forms import File, Frame, Shape, VerticesLike
from twinless._selection.hubs import resolve_hubs
from twinless._selection.resolver import NONE, Resolver
from twinless._selection.weights import with_weights
from twinless._threads import cached_property, thread_count

Reach = Literal["from", "to", "both"]
REACHES: tuple[Reach, ...] = ("from", "to", "both")
HubsLike = VerticesLike | File | Shape | Frame | int | None
OutsideLike = bool | Iterable[Label]


@dataclass(frozen=True, eq=False)
class Question:
    """A checked question, as `ask` returns it. `dataclasses.replace` makes a related one."""

    graph: Graph
    level: Level
    weights: Weights
    hubs: Numbers | None
    reach: Reach
    border: Numbers | None  # the vertices joined to the outside: two or more, or None
    threads: int

    @property
    def is_plain(self) -> bool:
        return self.hubs is None and self.border is None

    @property
    def is_undirected(self) -> bool:
        """Whether every edge can be used both ways."""
        return self.level == "undirected" or kind_of(self.graph) == "undirected"

    @property
    def without_hubs(self) -> "Question":
        """The question whose answers count the pieces."""
        return self if self.hubs is None else self._without_hubs

    @property
    def without_outside(self) -> "Question":
        """The question in which no way leads round beyond the border."""
        return self if self.border is None else self._without_outside

    @property
    def units(self) -> Units:
        """What fails as one in the ranked lists."""
        return self._units if self.level == "undirected" else Units.single(self)

    # These are kept only where they differ from the question, which must not refer to itself.

    @cached_property
    def _without_hubs(self) -> "Question":
        return replace(self, hubs=None, reach="both")

    @cached_property
    def _without_outside(self) -> "Question":
        return replace(self, border=None)

    @cached_property
    def _units(self) -> Units:
        return Units.of_streets(self)

    @cached_property
    def network(self) -> EdgeList:
        """The graph, then the outside's two vertices, then the hubs' two."""
        edges = edges_of(self.graph)
        if self.level == "undirected":
            edges = both_ways(edges)
        if self.border is not None:
            edges = _joined(edges, self.border, self.border)
        if self.hubs is None:
            return edges
        if self.reach == "both" or self.is_undirected:
            return _joined(edges, self.hubs, self.hubs)
        everything = np.arange(edges.n, dtype=np.int32)
        ends = (everything, self.hubs) if self.reach == "from" else (self.hubs, everything)
        return _joined(edges, *ends)

    @cached_property
    def part(self) -> IntArray:
        """Per vertex of the network, the number of its component before anything fails."""
        return components(self.network, self.level)

    @cached_property
    def served(self) -> BoolArray:
        """Per vertex of the graph, whether it can be stranded: with hubs, whether it is served."""
        n = self.graph.n_vertices
        return np.ones(n, bool) if self.hubs is None else self.part[:n] == self.part[-1]

    @cached_property
    def values(self) -> NDArray[Any]:
        """The weights of the network's vertices."""
        return self.extended(self.weights.values)

    def extended(self, values: NDArray[Any]) -> NDArray[Any]:
        """Turn weights of the graph's vertices into weights of the network's."""
        if self.is_plain:
            return values
        added = 2 * (self.border is not None) + 2 * (self.hubs is not None)
        longer = np.zeros(len(values) + added, values.dtype)
        np.multiply(values, self.served, out=longer[: len(values)])
        if self.hubs is not None:
            total = longer.sum()
            longer[-2] = total + 1 if values.dtype.kind == "i" else 1.5 * total or 1
        return longer

    @cached_property
    def can_fail(self) -> BoolArray | slice:
        """Picks, of the network's vertices and then its edges, those of the graph."""
        if self.is_plain:
            return slice(None)
        flags = np.zeros(self.network.n + self.network.m, bool)
        flags[: self.graph.n_vertices] = True
        flags[self.network.n : self.network.n + self.graph.n_edges] = True
        return flags

    def about(self, graph: Graph) -> "Question":
        """Return the question with a copy of its graph that has more notes. What is known stays."""
        if graph is self.graph:
            return self
        other = replace(self, graph=graph)
        other.learn(**{key: vars(self)[key] for key in ("part", "served") if key in vars(self)})
        return other

    def with_border(self, border: Numbers) -> "Question":
        """Return the question with these ways out. One is no way round. The units are shared."""
        other = replace(self, border=border if len(border) > 1 else None)
        if self.level == "undirected":
            other.learn(_units=self.units.with_border(border))
        return other

    def learn(self, **known: Any) -> None:
        """Keep a property that a kernel found on its way, which saves a search."""
        vars(self).update(known)

    def forget_network(self) -> None:
        """Let go of the copies of the graph. They are quick to make again."""
        for question in (self, vars(self).get("_without_hubs", self)):
            for name in ("network", "values"):
                vars(question).pop(name, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, tuple(getattr(self, field.name) for field in fields(self))


def ask(
    g: GraphLike,
    level: Level = "strong",
    weights: WeightsLike = None,
    hubs: HubsLike = None,
    reach: Reach = "both",
    outside: OutsideLike = False,
    threads: int | None = None,
    *,
    weight_field: str | None = None,
    default_weight: float | None = None,
    unit: str | None = None,
    declared: bool = False,
) -> Question:
    """Resolve the arguments that every function which measures damage takes; see `impact`.

    The question's graph carries the notes on whatever was read for it. `Study` sets ``declared``:
    the graph's own hubs are then the default, and the hubs that are given take their place.
    """
    graph = as_graph(g)
    check_level(level, DAMAGE_LEVELS)
    if not isinstance(reach, str) or reach not in REACHES:
        raise InputError(f"reach must be 'from', 'to' or 'both', not {reach!r}")
    if reach != "both" and level == "twinless":
        raise InputError(f"at the twinless level reach must be 'both', not {reach!r}")
    graph, sources = resolve_hubs(graph, hubs, declared)
    if reach != "both" and sources is None:
        raise InputError(f"reach={reach!r} is about hubs, and none are given")
    found_unit = None
    if declared or not (isinstance(weights, str) and weights in graph.vertex_data):
        graph, weights, found_unit = with_weights(graph, weights, default_weight, weight_field)
    checked = resolve(graph, weights)
    graph, border = _border(graph, outside)
    return Question(
        graph,
        level,
        checked._replace(unit=unit or found_unit or checked.unit),
        sources,
        reach,
        border if len(border) > 1 else None,  # One way out is no way round.
        thread_count(threads, size_of(graph)),
    )


def _border(graph: Graph, outside: OutsideLike) -> tuple[Graph, Numbers]:
    if isinstance(outside, bool | np.bool_):
        return graph, np.flatnonzero(graph.border) if outside else NONE
    resolver = Resolver(graph)
    try:
        border = np.unique(resolver.vertices(outside, "outside")).astype(np.int32)
    except InputError as error:
        raise InputError(f"in outside, {error}" if "outside" not in str(error) else error) from None
    return resolver.annotated(), border


def _joined(edges: EdgeList, arriving: Numbers, leaving: Numbers) -> EdgeList:
    """Add an entrance and an exit. If the same vertices use both, links are two-way."""
    entrance, leave = np.int32(edges.n), np.int32(edges.n + 1)
    tails: Any = [frozen(edges.tails), arriving, [entrance], np.full(len(leaving), leave)]
    heads: Any = [frozen(edges.heads), np.full(len(arriving), entrance), [leave], leaving]
    two_way = None
    if edges.mixed:
        added = np.full(len(arriving) + 1 + len(leaving), arriving is leaving, np.uint8)
        two_way = np.append(frozen(edges.two_way, np.uint8), added)
    return EdgeList(edges.n + 2, np.concatenate(tails), np.concatenate(heads), two_way)
