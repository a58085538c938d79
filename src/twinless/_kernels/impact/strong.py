"""The SCCs left by every failure, in O(m log n) at worst.

A failure leaves the SCC of the root, and loops that it cuts off in the core, in its reverse or in
both. The loop of w is such a piece for the failures that cut off w and spare its header: a path
of cutters. So each loop is tallied along one path per direction, in O(log n) jumps.

A piece cut off both ways is tallied in the reverse alone. The failures that do that are the upper
part of its forward path, since w can get back to one of them only through all those above it.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Flags,
    Index,
    Indices,
    Longs,
    filled,
    flags,
)
from cython.cimports.twinless._kernels.components import Core
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.impact.cutters import Cutters
from cython.cimports.twinless._kernels.impact.ledger import Ledger, half, sums
from cython.cimports.twinless._kernels.loops import FourTrees

from twinless._kernels.arrays import FREED
from twinless._kernels.components import partition
from twinless._kernels.impact.cutters import cutters, number_subtrees
from twinless._kernels.impact.exposure import expose
from twinless._threads import side_by_side


@cython.final
@cython.cclass
class StrongFailures:
    """All that does not depend on the weights."""

    edges: EdgeList
    threads: Index
    core: Core
    forward: Cutters
    reverse: Cutters
    twin: Indices  # per forward node, the reverse node of the same failure, or NONE
    part = cython.declare(Indices, visibility="readonly")  # per vertex, its SCC

    def __init__(self, edges: EdgeList, threads: Index) -> None:
        trees: FourTrees = FourTrees(edges, threads)
        trees.lists = trees.forward.semi = FREED
        self.edges, self.threads, self.core = edges, threads, trees.core
        jobs: list[Any] = [
            lambda: cutters(edges, trees, False),
            lambda: cutters(edges, trees, True),
        ]
        self.forward, self.reverse = side_by_side(jobs, threads)
        trees = FREED
        self.twin = np.asarray(self.reverse.node)[self.forward.failure]
        self.forward.node = self.reverse.node = FREED
        self.core.parent = self.forward.tree.parent = self.reverse.tree.parent = FREED
        jobs = [lambda: partition(self.core, self.core.root), lambda: number_subtrees(self.reverse)]
        self.part = side_by_side(jobs, threads)[0].part

    def damage(self, weights: Any, chosen: Any, ballast: int) -> tuple[Any, Any, Any]:
        """Return `Ledger.answers`. Choosing some failures saves nothing."""
        ledger: Ledger = Ledger(self.edges, self.core, weights, ballast)
        jobs: list[Any] = [lambda: _tally(self, ledger, True), lambda: _tally(self, ledger, False)]
        forward: _Tally
        reverse: _Tally
        forward, reverse = side_by_side(jobs, self.threads)
        ledger.open_answers()
        spares_root = _add_up(self, ledger, forward, reverse)
        jobs = [
            lambda: expose(ledger, self.forward, forward.loop_weight, spares_root),
            lambda: expose(ledger, self.reverse, reverse.loop_weight, spares_root),
        ]
        side_by_side(jobs, self.threads)
        return ledger.answers()


@cython.final
@cython.cclass
class _Tally:
    """The pieces of one direction, per node."""

    count: Indices
    total: Longs
    heaviest: Longs
    loop_weight: Longs  # per preorder number

    def __init__(self, size: Index) -> None:
        self.count, self.total, self.heaviest = filled(size, 0), sums(size), sums(size)


@cython.cfunc
def _tally(failures: StrongFailures, ledger: Ledger, forward: cython.bint) -> _Tally:
    """Weigh each loop, and tally it for the failures that leave it as a piece."""
    tree: Cutters = failures.forward if forward else failures.reverse
    core, reverse = failures.core, failures.reverse
    tally: _Tally = _Tally(tree.size)
    jumped: _Tally = _Tally(tree.size)  # for all the nodes that a node's jump passes
    tally.loop_weight = sums(core.n)
    w: Index
    with cython.nogil:
        for w in range(core.n - 1, -1, -1):
            weight = tally.loop_weight[w] + ledger.weight[tree.tree.vertex[w]]
            tally.loop_weight[w] = weight
            if tree.header[w] == NONE:
                continue
            tally.loop_weight[tree.header[w]] += weight
            node, floor = tree.nearest[w], tree.floor[tree.header[w]]
            if node < floor:
                continue
            back: Index = reverse.nearest[reverse.tree.number[w]] if forward else NONE
            while node >= floor and not _cuts_both_ways(failures, node, back):
                far, above = tree.jump[node], tree.parent[node]
                if floor <= far < above and not _cuts_both_ways(failures, far, back):
                    _deposit(jumped, node, 1, weight, weight)
                    node = far
                else:
                    _deposit(tally, node, 1, weight, weight)
                    node = above
        _spread_jumps(tree, jumped, tally)
    return tally


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cuts_both_ways(failures: StrongFailures, node: Index, back: Index) -> cython.bint:
    """Tell whether a forward node's failure is that of the reverse node ``back``, or above it."""
    if back == NONE:
        return False
    twin = failures.twin[node]
    if twin == NONE:
        return False
    start = failures.reverse.start[back]
    below: cython.bint = failures.reverse.start[twin] <= start < failures.reverse.stop[twin]
    return below


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _deposit(
    tally: _Tally, node: Index, count: Index, total: cython.longlong, heaviest: cython.longlong
) -> cython.void:
    tally.count[node] += count
    tally.total[node] += total
    tally.heaviest[node] = max(tally.heaviest[node], heaviest)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _spread_jumps(tree: Cutters, jumped: _Tally, tally: _Tally) -> cython.void:
    """A long jump stands for its node, the parent's jump, and the jump after that."""
    node: Index
    for node in range(tree.size - 1, -1, -1):
        count, total, heaviest = jumped.count[node], jumped.total[node], jumped.heaviest[node]
        if count == 0:
            continue
        _deposit(tally, node, count, total, heaviest)
        above = tree.parent[node]
        if tree.jump[node] != above:
            _deposit(jumped, above, count, total, heaviest)
            _deposit(jumped, tree.jump[above], count, total, heaviest)


@cython.cfunc
def _add_up(failures: StrongFailures, ledger: Ledger, forward: _Tally, reverse: _Tally) -> Flags:
    """Join the two tallies of each failure. Flag the light ones that leave the root safe."""
    tree: Cutters = failures.forward
    spares_root: Flags = flags(len(ledger.pieces))
    with cython.nogil:
        for node in range(tree.size):
            twin = failures.twin[node]
            if twin == NONE:
                spares_root[tree.failure[node]] = _settle(ledger, tree, forward, node)
            else:
                count, total = forward.count[node], forward.total[node]
                _deposit(reverse, twin, count, total, forward.heaviest[node])
    tree = failures.reverse
    with cython.nogil:
        for node in range(tree.size):
            spares_root[tree.failure[node]] = _settle(ledger, tree, reverse, node)
    return spares_root


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _settle(ledger: Ledger, tree: Cutters, tally: _Tally, node: Index) -> cython.bint:
    """The weight that is not tallied is the root's piece."""
    failure, total = tree.failure[node], tally.total[node]
    root = ledger.core.root[tree.place[node]]  # An SCC is the same range in both searches.
    own = ledger.weight[tree.tree.vertex[tree.place[node]]] if failure < ledger.edges.n else 0
    ledger.pieces[failure] = tally.count[node] + (tree.parent[node] != NONE)
    ledger.stranded[failure] = min(total, ledger.whole[root] - own - tally.heaviest[node])
    light: cython.bint = total + own < half(ledger, root)
    return light
