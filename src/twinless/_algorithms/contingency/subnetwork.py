"""Replaying and comparing failures on a part of the network that stands for all of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.recount import Outcome, Recounter, recount
from twinless._algorithms.contingency.scenario import Scenario
from twinless._algorithms.contingency.sweep import Damage
from twinless._algorithms.contingency.weights import MAX_TOTAL, Weights, sums_by
from twinless._graph import Graph, size_of
from twinless._graph.arrays import BoolArray, Numbers, frozen
from twinless._threads import cached_property, thread_count

SHORT = 100  # The failures of a longer list may together strand too much for one scene.


class Scene:
    """A ``local`` question, whose first vertices and edges are these of the ``whole`` one."""

    def __init__(self, whole: Question, local: Question, vertices: Numbers, edges: Numbers) -> None:
        self.whole, self.local, self.vertices, self.edges = whole, local, vertices, edges

    @classmethod
    def within(
        cls, whole: Question, vertices: Numbers, edges: Numbers, rim: BoolArray | None
    ) -> "Scene":
        """Cut out some of the network: a whole component, or a part whose ``rim`` become hubs."""
        order = vertices.argsort()
        network, vertices, edges = whole.network, vertices[order], np.sort(edges)
        number = np.empty(network.n, np.int32)
        number[vertices] = np.arange(len(vertices))
        graph = Graph.from_arrays(
            number[frozen(network.tails)[edges]],
            number[frozen(network.heads)[edges]],
            two_way=frozen(network.two_way, bool)[edges] if network.mixed else None,
            n_vertices=len(vertices),
        )
        own = vertices[vertices < whole.graph.n_vertices]
        values = np.zeros(len(vertices), whole.weights.values.dtype)
        values[: len(own)] = whole.weights.values[own]
        hubs = None if rim is None else np.flatnonzero(rim[order])
        threads = thread_count(whole.threads, size_of(graph))
        local = Question(graph, whole.level, Weights(values), hubs, "both", None, threads)
        if hubs is not None:  # The rim serves all of it, which saves a search.
            local.learn(part=np.zeros(len(vertices) + 2, np.int32))
        return cls(whole, local, own, edges[edges < whole.graph.n_edges])

    def replay(self, vertices: Numbers, edges: Numbers) -> Outcome:
        """Recount some failures of the whole graph.

        Of the outcome, only the stranded vertices, their counts and the left links describe it.
        """
        failed = (
            np.flatnonzero(np.isin(self.vertices, vertices)),
            np.flatnonzero(np.isin(self.edges, edges)),
        )
        found = recount(self.local, Scenario(*failed), counted=len(self.vertices))
        links = self.edges[found.left_links[found.left_links < len(self.edges)]]
        return found._replace(stranded=self.vertices[found.stranded], left_links=links)

    def overlaps(
        self, region: Numbers, waiting: BoolArray, stranded: NDArray[Any]
    ) -> tuple[Numbers, NDArray[Any]]:
        """Return the ``waiting`` failures that may strand some of the region, and how much.

        ``stranded`` is what each failure of the whole graph strands in all.
        """
        values, n = self.local.weights.values, self.local.graph.n_vertices
        vertices = waiting[self.vertices]
        edges = waiting[self.whole.graph.n_vertices :][self.edges]
        others = np.append(self.vertices[vertices], self.edges[edges] + self.whole.graph.n_vertices)
        if len(others) == 0:
            return others, values[:0]
        chosen = np.zeros(size_of(self.local.graph), bool)
        chosen[: len(vertices)], chosen[n : n + len(edges)] = vertices, edges
        inside, here = np.zeros_like(values), self.vertices.searchsorted(region)
        inside[here] = values[here]
        if self.local.hubs is not None:
            return others, self._damage.measure(inside, chosen)[1][chosen]
        # Take so little off the region that the heaviest pieces stay so, and see what is saved.
        before = stranded[others].astype(values.dtype)
        if values.dtype.kind == "i":
            scale = MAX_TOTAL // int(values.sum()) or 1
            after = self._damage.measure(scale * values - inside, chosen)[1]
            return others, scale * before - after[chosen]
        after = self._damage.measure(values - inside / 4096, chosen)[1]
        return others, 4096 * (before - after[chosen])

    @cached_property
    def _damage(self) -> Damage:
        return Damage(self.local)


def around(question: Question, vertices: Numbers, edges: Numbers) -> Scene | None:
    """Return a scene on which any part of these failures can be replayed, if there is a small one.

    What stays together after all of them stays together after fewer, so it can serve as the hubs.
    """
    network, part = question.network, question.part
    loose = np.union1d(recount(question, Scenario(vertices, edges)).stranded, vertices)
    loose = loose[question.served[loose]]
    lost = sums_by(part[loose], 2 * question.values[loose])
    is_heavy = lost >= sums_by(part, question.values)[: len(lost)] * (1 - 1e-9)
    if not len(loose) or (question.hubs is None and is_heavy[part[loose]].any()):
        return None
    is_loose = np.zeros(network.n, bool)
    is_loose[loose] = True
    tails, heads = frozen(network.tails), frozen(network.heads)
    near = np.flatnonzero(is_loose[tails] | is_loose[heads])
    near = near[part[tails[near]] == part[heads[near]]]
    members = np.union1d(loose, np.append(tails[near], heads[near]))
    return Scene.within(question, members, near, rim=~is_loose[members])


class ListRecounter(Recounter):
    """A `Recounter` for the failures of a short list only.

    One pass finds a scene for them all. That is quicker than growing the forests of the fast path,
    which the twinless level lacks in any case.
    """

    def __init__(self, question: Question, listed: Sequence[tuple[Numbers, Numbers]]) -> None:
        super().__init__(question)
        self._listed = listed

    def stranded(self, vertices: Numbers, edges: Numbers) -> Numbers:
        if len(self._listed) > SHORT or self._scene is None:
            return super().stranded(vertices, edges)
        return self._scene.replay(vertices, edges).stranded

    def __reduce__(self) -> tuple[Any, ...]:
        return ListRecounter, (self.question, self._listed)

    @cached_property
    def _inside(self) -> Recounter:
        return ListRecounter(self.question.without_outside, self._listed)

    @cached_property
    def _scene(self) -> Scene | None:
        return around(self.question, *map(np.concatenate, zip(*self._listed, strict=True)))
