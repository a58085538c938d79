"""What a scenario leaves of a network, held against the state before it."""

import threading
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.connectivity.levels import components
from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.scenario import Scenario
from twinless._algorithms.contingency.weights import sums_by
from twinless._graph import size_of
from twinless._graph.arrays import BoolArray, Numbers, frozen, sorted_set
from twinless._kernels import reach
from twinless._kernels.adjacency import neighbourhoods, successors
from twinless._kernels.edge_list import EdgeList
from twinless._kernels.pairs.rescue import Arcs, Rescue
from twinless._selection.resolver import NONE
from twinless._threads import cached_property, interruptibly


class Outcome(NamedTuple):
    """The result of a recount, by vertex number.

    A piece is what a component before the scenario and a component after it have in common.
    """

    hit: Numbers  # the components with a failure or a turned link in them
    survivors: Numbers  # their other vertices
    piece: Numbers  # per survivor; numbered by component, and heaviest first within each
    home: Numbers  # per piece, its component
    stranded: Numbers
    cannot_enter: int
    cannot_leave: int
    left_links: Numbers  # the edges by which stranded vertices still get both in and out
    gained: Numbers  # the vertices that were cut off or unserved, and no longer are


def recount(question: Question, scenario: Scenario, counted: int | None = None) -> Outcome:
    """Apply a scenario and count again. With hubs, only what they serve counts as a component.

    Only the vertices below ``counted`` appear in the result; by default, those of the graph.
    """
    before, is_edited = question.part, scenario.edits_links
    counted = question.graph.n_vertices if counted is None else counted
    studied = hit = _components_hit(question, scenario)
    if is_edited:  # A new way may lead through any component, and may join it to the main one.
        main = sums_by(before, question.values).argmax() if question.hubs is None else before[-1]
        studied = np.append(hit, main)
    alive = np.isin(before, studied)
    alive[scenario.vertices] = False
    survivors = np.flatnonzero(alive)
    rest = _remaining(question, scenario, alive)
    after = components(rest, question.level)
    piece, leaders = _ranked_pieces(question, survivors, after, is_edited)
    home = before[leaders]
    is_heaviest = np.diff(home, prepend=-1) != 0
    kept, lost = survivors[is_heaviest[piece]], survivors[~is_heaviest[piece]]
    gained = links = NONE
    if is_edited:
        entered, left = _access_from(rest, lost, before, leaders[is_heaviest])
        joined = np.isin(after, after[leaders[is_heaviest & (home == main)]])
        gained = np.flatnonzero((joined & (before != main))[:counted])
    else:
        entered, left = access(rest, lost)
        links = _links_between(question, kept, lost[entered & left], scenario.edges)
    own = lost < counted
    no_entry, no_exit = (int(np.count_nonzero(own & ~way)) for way in (entered, left))
    if is_edited or counted < len(before):
        shown = (survivors < counted) & np.isin(before[survivors], hit)
        survivors, piece = survivors[shown], piece[shown]
        is_used = np.bincount(piece, minlength=len(home)) > 0
        piece, home = (is_used.cumsum() - 1)[piece], home[is_used]
    return Outcome(hit, survivors, piece, home, lost[own], no_entry, no_exit, links, gained)


class Recounter:
    """Finds what each of many sets of failures strands, as `recount` would.

    Below the twinless level it looks only where a failure can matter, and finds what is cut off
    from one root per component. That is what is stranded, so long as the root's piece outweighs
    it. Otherwise the whole network is recounted.
    """

    def __init__(self, question: Question) -> None:
        self.question = question
        self._lock = threading.Lock()  # The forests keep the state of a search.

    def stranded(self, vertices: Numbers, edges: Numbers) -> Numbers:
        """Return the graph's vertices that these distinct failures strand, in order."""
        question, graph = self.question, self.question.graph
        if question.level != "twinless":
            ends = np.append(graph.tails[edges], graph.heads[edges])
            failures = vertices.astype(np.int32), edges.astype(np.int32), ends
            with self._lock:
                found = [frozen(forest.cut_off(*failures)) for forest in self._forests]
            lost: Numbers = sorted_set(np.concatenate(found))
            if question.hubs is not None or self._is_outweighed(lost, vertices):
                lost = lost[lost < graph.n_vertices]
                return lost.compress(question.served[lost])
        return recount(question, Scenario(vertices, edges)).stranded

    def only_outside(
        self, vertices: Numbers, edges: Numbers, stranded: Numbers | None = None
    ) -> Numbers:
        """Return the vertices that these failures would strand too, were there no outside.

        If it is known what they do strand, passing that saves a recount.
        """
        if self.question.border is None or not len(
            inside := self._inside.stranded(vertices, edges)
        ):
            return NONE
        stranded = self.stranded(vertices, edges) if stranded is None else stranded
        return np.setdiff1d(inside, stranded, assume_unique=True)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recounter, (self.question,)

    @cached_property
    def _inside(self) -> "Recounter":
        return Recounter(self.question.without_outside)

    @cached_property
    def _totals(self) -> NDArray[Any]:
        return sums_by(self.question.part, self.question.values)

    @cached_property
    def _forests(self) -> list[Rescue]:
        return interruptibly(size_of(self.question.graph), self._grow)

    def _is_outweighed(self, lost: Numbers, failed: Numbers) -> bool:
        part, values = self.question.part, self.question.values
        homes, home = np.unique(part[np.append(lost, failed)], return_inverse=True)
        against = sums_by(home, np.append(2 * values[lost], values[failed]))
        # The margin keeps the rounding of floats from deciding.
        return bool((against < self._totals[homes] * (1 - 1e-9))[home[: len(lost)]].all())

    def _grow(self) -> list[Rescue]:
        network, part = self.question.network, self.question.part
        tails, heads = frozen(network.tails), frozen(network.heads)
        edges = np.flatnonzero(part[tails] == part[heads]).astype(np.int32)
        both = edges[frozen(network.two_way, bool)[edges]] if network.mixed else edges[:0]
        starts, ends = np.append(tails[edges], heads[both]), np.append(heads[edges], tails[both])
        numbers = np.append(edges, both)
        out = Arcs(network.n, starts, ends, numbers)
        # A busy vertex is seldom cut off. The hubs' entrance never is.
        merit = np.bincount(starts, minlength=network.n) * network.n + np.arange(network.n)
        best = np.zeros(len(self._totals), np.int64)
        np.maximum.at(best, part, merit)
        roots = (best % max(network.n, 1)).astype(np.int32)
        if self.question.hubs is not None:
            roots[part[-1]] = network.n - 2
        if len(both) == len(edges):
            return [Rescue(out, out, network.m, roots)]
        back = Arcs(network.n, ends, starts, numbers)
        return [Rescue(out, back, network.m, roots), Rescue(back, out, network.m, roots)]


def _components_hit(question: Question, scenario: Scenario) -> Numbers:
    graph, part = question.graph, question.part
    edges = np.append(scenario.edges, scenario.turned)
    u, v = graph.tails[edges], graph.heads[edges]
    hit = np.union1d(part[scenario.vertices], part[u[(u != v) & (part[u] == part[v])]])
    return hit if question.hubs is None else hit[hit == part[-1]]


def _remaining(question: Question, scenario: Scenario, alive: BoolArray) -> EdgeList:
    """Return the edges that survive. After failures alone, no path leaves its old component."""
    if scenario.edits_links:
        network = replace(question, graph=scenario.structure(question.graph)).network
        part = np.zeros(network.n, np.int8)
        part[scenario.vertices] = -1
    else:
        network, part = question.network, np.where(alive, question.part, -1)
    tails, heads = frozen(network.tails), frozen(network.heads)
    home = part[tails]
    keep = (home == part[heads]) & (home >= 0)
    keep[scenario.edges] = False
    two_way = frozen(network.two_way, np.uint8)[keep] if network.mixed else None
    return EdgeList(network.n, tails[keep], heads[keep], two_way)


def _ranked_pieces(
    question: Question, survivors: Numbers, after: Numbers, may_merge: bool
) -> tuple[Numbers, Numbers]:
    """Number the pieces by component, then heaviest first. Return each one's lowest vertex too."""
    before, piece = question.part[survivors], after[survivors]
    if may_merge:  # One new component may hold pieces of several old ones.
        piece = np.unique(before.astype(np.int64) * len(after) + piece, return_inverse=True)[1]
    weight = sums_by(piece, question.values[survivors])
    first = np.full(len(weight), len(piece))
    np.minimum.at(first, piece, np.arange(len(piece)))
    used = np.flatnonzero(first < len(piece))
    order = used[np.lexsort((first[used], -weight[used], before[first[used]]))]
    rank = np.empty(len(weight), np.int32)
    rank[order] = np.arange(len(order))
    return rank[piece], survivors[first[order]]


def _access_from(
    rest: EdgeList, stranded: Numbers, home: Numbers, leaders: Numbers
) -> tuple[BoolArray, BoolArray]:
    """As `access`, where edges may join components: search from each heaviest piece in turn."""
    lists, flags = neighbourhoods(rest), np.zeros((2, len(stranded)), bool)
    for leader in leaders[np.isin(home[leaders], home[stranded])].tolist():
        own = home[stranded] == home[leader]
        for found, arcs in zip(flags, (lists.successors, lists.predecessors), strict=True):
            found[own] = frozen(reach.reached(arcs, leader), bool)[stranded[own]]
    return flags[0], flags[1]


def access(rest: EdgeList, stranded: Numbers) -> tuple[BoolArray, BoolArray]:
    """Flag those of the stranded vertices that can still be entered, and those that can be left.

    All other vertices merge into vertex 0. No edge joins two components, so they do not mix.
    """
    number = np.zeros(rest.n, np.int32)
    number[stranded] = np.arange(1, len(stranded) + 1)
    tails, heads = number[frozen(rest.tails)], number[frozen(rest.heads)]
    near = np.flatnonzero(tails != heads)
    back = near[frozen(rest.two_way, bool)[near]] if rest.mixed else near[:0]
    starts, ends = np.append(tails[near], heads[back]), np.append(heads[near], tails[back])
    n = len(stranded) + 1
    return reached(n, starts, ends)[1:], reached(n, ends, starts)[1:]


def _links_between(question: Question, some: Numbers, others: Numbers, failed: Numbers) -> Numbers:
    """Return the surviving edges that join two sets of the network's vertices."""
    if len(others) == 0:
        return others
    side = np.zeros(question.network.n, np.uint8)
    side[some], side[others] = 1, 2
    tails, heads = question.graph.tails, question.graph.heads
    joins = (side[tails] + side[heads] == 3) & (question.part[tails] == question.part[heads])
    joins[failed] = False
    return np.flatnonzero(joins)


def reached(n: int, tails: Numbers, heads: Numbers) -> BoolArray:
    """Flag what vertex 0 reaches."""
    arcs = EdgeList(n, tails, heads)
    return frozen(interruptibly(n + len(tails), lambda: reach.reached(successors(arcs), 0)), bool)
