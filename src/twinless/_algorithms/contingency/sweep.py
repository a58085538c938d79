"""The door to the impact kernels. A failure goes by one number: v, or n + e for an edge."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.weights import in_whole_units
from twinless._graph import kind_of, size_of
from twinless._graph.arrays import BoolArray, IntArray, frozen
from twinless._kernels.edge_list import EdgeList
from twinless._kernels.impact.cut_pairs import CutPairFailures
from twinless._kernels.impact.strong import StrongFailures
from twinless._kernels.impact.supply import SupplyFailures
from twinless._kernels.impact.twinless import TwinlessFailures
from twinless._kernels.impact.undirected import UndirectedFailures
from twinless._pages import Recycling
from twinless._threads import interruptibly

# A ring has quadratically many cut pairs. Beyond this many, the general method is the quicker.
PAIRS_PER_ELEMENT = 10


class Survey(NamedTuple):
    """One measurement of all failures."""

    pieces: IntArray  # With hubs they tell only whether a vertex is stranded: then 2 or more.
    stranded: NDArray[Any]
    # Per vertex of the network. False only if no failure strands it that takes out less than half
    # of the weight of its component, the failed vertex included.
    exposed: BoolArray


class Damage:
    """Measures the failures of one question's graph, under any number of weightings.

    A caller at the twinless level may promise that no failure which it chooses ``splits_sccs``.
    """

    def __init__(self, question: Question, splits_sccs: bool = True) -> None:
        self._question, self._size = question, size_of(question.graph)
        undirected = question.level == "undirected" or kind_of(question.graph) == "undirected"
        self._failures: Any
        if question.hubs is not None and question.reach != "both" and not undirected:
            self._network = question.without_hubs.network
            self._failures = interruptibly(
                self._size, SupplyFailures, self._network, question.hubs, question.reach == "to"
            )
            question.learn(served=frozen(self._failures.served, bool)[: question.graph.n_vertices])
        else:
            self._network = question.network
            prepare: Any = UndirectedFailures if undirected else StrongFailures
            if question.level == "twinless":
                prepare = TwinlessFailures if splits_sccs else _by_cut_pairs
            with Recycling(4 * (self._network.n + 1)):
                self._failures = interruptibly(self._size, prepare, self._network, question.threads)
            question.learn(part=frozen(self._failures.part))

    def measure(
        self, values: NDArray[Any], chosen: BoolArray | None = None
    ) -> tuple[IntArray, NDArray[Any]]:
        """Return the `Survey`'s pieces and stranded weights: right for the ``chosen``, or all."""
        return self.survey(values, chosen)[:2]

    def survey(self, values: NDArray[Any], chosen: BoolArray | None = None) -> Survey:
        first: list[Any] = []

        def stranded_by(units: NDArray[np.int64], chosen: BoolArray | None) -> NDArray[np.int64]:
            ballast = 0 if self._question.hubs is None else int(units[-2])
            pieces, stranded, exposed = interruptibly(
                self._size, self._failures.damage, units, self._widened(chosen), ballast
            )
            if not first:
                first.extend((self._own(np.asarray(pieces)), frozen(exposed, bool)))
            return self._own(np.asarray(stranded).view(np.int64))

        stranded = in_whole_units(stranded_by, self._question.extended(values), chosen)
        return Survey(first[0], stranded, first[1])

    def _widened(self, flags: BoolArray | None) -> BoolArray | None:
        """Turn flags of the graph's failures into flags of the network's."""
        if flags is None:
            return None
        n, network = self._question.graph.n_vertices, self._network
        wide = np.zeros(network.n + network.m, bool)
        wide[:n], wide[network.n : network.n + len(flags) - n] = flags[:n], flags[n:]
        return wide

    def _own(self, answers: NDArray[Any]) -> NDArray[Any]:
        """Drop the answers for the added vertices and edges. It is the fewer that are moved."""
        n, added = (
            self._question.graph.n_vertices,
            self._network.n - self._question.graph.n_vertices,
        )
        answers[added : added + n] = answers[:n]
        return frozen(answers[added : added + self._size], answers.dtype)


def _by_cut_pairs(network: EdgeList, threads: int) -> CutPairFailures | TwinlessFailures:
    failures = CutPairFailures(network, threads)
    if failures.n_pairs <= PAIRS_PER_ELEMENT * (network.n + network.m):
        return failures
    del failures
    return TwinlessFailures(network, threads)


def undirected_critical(question: Question) -> BoolArray:
    """Flag the critical failures of a plain question at the undirected level, and weigh none."""
    found = interruptibly(size_of(question.graph), UndirectedFailures, question.network, 1)
    question.learn(part=frozen(found.part))
    question.forget_network()
    return frozen(found.critical(), bool)
