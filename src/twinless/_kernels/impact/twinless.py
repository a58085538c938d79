"""The TSCCs left by every failure. Only the critical ones need any work.

Those that strand just a few single vertices are peeled, and the rest are halved.

With k outages that takes O(m log n + k log n). Ordinary graphs have a few outages per link, but
there can be O(n) of them. So the timeline is taken in windows whose outages fit in linear memory.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import (
    Index,
    Indices,
)
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.impact.links import Links, Paths
from cython.cimports.twinless._kernels.loops import FourTrees

from twinless._kernels.analysis import analyze_from
from twinless._kernels.arrays import FREED
from twinless._kernels.impact.cut_space import CutSpace
from twinless._kernels.impact.cutters import cutters
from twinless._kernels.impact.frames import checked_size
from twinless._kernels.impact.halving import Halving
from twinless._kernels.impact.ledger import Ledger
from twinless._kernels.impact.links import parting_paths, regrouped, underlying_links
from twinless._kernels.impact.peeling import peel
from twinless._kernels.impact.timeline import outages, timeline
from twinless._progress import task
from twinless._threads import side_by_side

OUTAGES_PER_LINK = 6  # in a window. One failure gives a link three at most.
MAX_THREADS = 4  # Each starts from a copy of the whole graph.


@cython.final
@cython.cclass
class TwinlessFailures:
    """All that does not depend on the weights."""

    edges: EdgeList
    threads: Index
    links = cython.declare(Links, visibility="readonly")
    forward = cython.declare(Paths, visibility="readonly")
    reverse = cython.declare(Paths, visibility="readonly")
    order = cython.declare(Indices, visibility="readonly")  # the critical failures, by time
    part = cython.declare(Indices, visibility="readonly")  # per vertex, its TSCC

    def __init__(self, edges: EdgeList, threads: Index) -> None:
        sccs, answers, down, up = _analysis_and_cutters(edges, threads)
        vertices, bridges = answers.twinless_articulation, answers.twinless_bridge
        self.edges, self.threads, self.part = edges, threads, answers.tscc.part
        core = regrouped(sccs, self.part, answers.tscc.count)
        del answers
        self.links = underlying_links(edges, core, bridges)
        checked_size(2 * OUTAGES_PER_LINK * self.links.count)
        jobs: list[Any] = [
            partial(parting_paths, self.links, sccs, down, False),
            partial(parting_paths, self.links, sccs, up, True),
        ]
        self.forward, self.reverse = side_by_side(jobs, threads)
        self.order = timeline(self.links, self.forward, self.reverse, vertices)

    def damage(self, weights: Any, chosen: Any, ballast: int) -> Any:
        """Return `Ledger.answers`: right for all failures, or for the chosen."""
        jobs: list[Any] = [
            partial(CutSpace, self.links),
            partial(Ledger, self.edges, self.links.core, weights, ballast),
        ]
        space, ledger = side_by_side(jobs, self.threads)
        ledger.open_answers()
        order = np.asarray(self.order)
        if chosen is not None:
            order = order[chosen[order]]
        with task("Trying each failure", len(order)) as advance:
            rest = np.concatenate(self._share(partial(self._peel, space, ledger), order))
            del space
            advance(len(order) - len(rest))
            self._share(partial(self._halve, ledger, advance), rest)
        return ledger.answers()

    def _share(self, work: Callable[[Any], Any], order: Any) -> list[Any]:
        """A few failures cost little beside a pass over the graph, which every thread repeats."""
        shares = min(self.threads, MAX_THREADS, 1 + 8 * len(order) // (self.links.count + 1))
        return side_by_side([partial(work, part) for part in np.array_split(order, shares)], shares)

    def _peel(self, space: Any, ledger: Any, order: Any) -> Any:
        return np.concatenate([order[:0], *(peel(o, space, ledger) for o in self._windows(order))])

    def _halve(self, ledger: Any, advance: Callable[[int], None], order: Any) -> None:
        for found in self._windows(order):
            Halving(found, ledger).run(advance)

    def _windows(self, rest: Any) -> Iterator[Any]:
        room = OUTAGES_PER_LINK * self.links.count
        size: cython.Py_ssize_t = len(rest)
        while len(rest):
            found = outages(self.links, self.forward, self.reverse, rest[:size], room)
            if found is None:
                size = (min(size, len(rest)) + 1) // 2
                continue
            yield found
            rest = rest[size:]
            if found.count < room // 2:
                size *= 2


def _analysis_and_cutters(edges: EdgeList, threads: Index) -> tuple[Any, ...]:
    """A TSCC is strongly connected by itself, so its SCC's trees tell what parts its links."""
    trees: FourTrees = FourTrees(edges, threads)
    trees.forward.semi = FREED
    jobs: list[Any] = [partial(analyze_from, trees, edges, threads)]
    jobs += [partial(cutters, edges, trees, reverse) for reverse in (False, True)]
    return trees.core, *side_by_side(jobs, threads)
