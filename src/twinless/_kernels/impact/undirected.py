"""What every failure leaves of a network of two-way links, from one search, in O(n + m).

The subtree of a child hangs from its parent alone if no edge leads from it to above that parent
(Hopcroft and Tarjan). It hangs from its tree edge alone if no other edge leaves it. So the pieces
of a failure are the subtrees that hang from it, and the rest of the component.

Vertices go by their preorder numbers, in which each component is a range that begins at its root.
"""

from typing import Any

import cython
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Flags,
    Index,
    Indices,
    Longs,
    ReadLongs,
    empty,
    filled,
    flags,
    identity,
)
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.impact.ledger import sums
from cython.cimports.twinless._kernels.search import SearchTree

from twinless._kernels.adjacency import successors
from twinless._kernels.arrays import FREED
from twinless._kernels.search import search


@cython.final
@cython.cclass
class UndirectedFailures:
    """All that does not depend on the weights. Every edge must be two-way."""

    edges: EdgeList
    tree: SearchTree
    hangs: Flags  # per preorder number: its subtree hangs from its parent,
    bridge: Indices  # and the edge that it hangs from, or NONE
    part = cython.declare(Indices, visibility="readonly")  # per vertex, its component

    def __init__(self, edges: EdgeList, threads: Index) -> None:
        self.edges, self.tree = edges, search(successors(edges))
        _find_hanging(self)
        self.tree.number = FREED
        vertex, parent = self.tree.vertex, self.tree.parent
        self.part = empty(edges.n)
        count: Index = 0
        with cython.nogil:
            for w in range(edges.n):
                count += parent[w] == NONE
                self.part[vertex[w]] = count - 1

    def critical(self) -> Flags:
        """Flag the failures that leave several pieces. That takes no weights."""
        vertex, parent, n = self.tree.vertex, self.tree.parent, self.edges.n
        found: Flags = flags(n + self.edges.m)
        with cython.nogil:
            for w in range(n):
                above = parent[w]
                if above != NONE:  # A root has nothing above it, so it needs a second child.
                    found[vertex[above]] |= self.hangs[w] & (parent[above] != NONE or w > above + 1)
                if self.bridge[w] != NONE:
                    found[n + self.bridge[w]] = True
        return found

    def damage(self, weights: ReadLongs, chosen: Any, ballast: int) -> tuple[Any, Any, Any]:
        """Return what `Ledger.answers` does. Choosing some failures saves nothing."""
        tally: _Tally = _Tally(self, weights, ballast)
        stop: Index = self.edges.n
        w: Index
        with cython.nogil:
            for w in range(self.edges.n - 1, -1, -1):
                _weigh(self, tally, w)
                if self.tree.parent[w] == NONE:
                    _settle(self, tally, w, stop)
                    stop = w
        return tally.pieces, tally.stranded, tally.exposed


@cython.cfunc
def _find_hanging(found: UndirectedFailures) -> None:
    tails, heads = found.edges.tails, found.edges.heads
    number, parent = found.tree.number, found.tree.parent
    low: Indices = identity(len(parent))  # the least end of an edge from the subtree
    leaving: Indices = filled(len(parent), 0)  # how many edges leave it
    bridge: Indices = empty(len(parent))
    hangs: Flags = flags(len(parent))
    with cython.nogil:
        for e in range(len(tails)):
            u, v = number[tails[e]], number[heads[e]]
            upper, lower = min(u, v), max(u, v)
            if upper != lower:
                low[lower], bridge[lower] = min(low[lower], upper), e
                leaving[lower] += 1
                leaving[upper] -= 1
        for w in range(len(parent) - 1, -1, -1):
            above = parent[w]
            bridge[w] = bridge[w] if leaving[w] == 1 else NONE
            if above != NONE:
                hangs[w] = low[w] >= above
                low[above] = min(low[above], low[w])
                leaving[above] += leaving[w]
    found.hangs, found.bridge = hangs, bridge


@cython.final
@cython.cclass
class _Tally:
    """One measurement."""

    weights: ReadLongs
    ballast: cython.longlong
    below: Longs  # per preorder number, the weight of its subtree
    pieces: Indices  # per failure
    stranded: Longs  # For a vertex it is at first the weight of all that hangs from it.
    exposed: Flags  # per vertex

    def __init__(self, found: UndirectedFailures, weights: ReadLongs, ballast: int) -> None:
        n, m = found.edges.n, found.edges.m
        self.weights, self.ballast = weights, ballast
        self.below = sums(n)
        self.pieces, self.stranded, self.exposed = filled(n + m, 1), sums(n + m), flags(n)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _weigh(found: UndirectedFailures, tally: _Tally, w: Index) -> cython.void:
    """Add the subtree of w, whose children are done, to its parent's."""
    above, v = found.tree.parent[w], found.tree.vertex[w]
    tally.below[w] += tally.weights[v]
    if above == NONE:
        tally.pieces[v] -= 1  # Nothing is left above a root.
        return
    tally.below[above] += tally.below[w]
    if found.hangs[w]:
        tally.pieces[found.tree.vertex[above]] += 1
        tally.stranded[found.tree.vertex[above]] += tally.below[w]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _settle(found: UndirectedFailures, tally: _Tally, root: Index, stop: Index) -> cython.void:
    """Answer for one component, and flag the vertices that a light failure may strand.

    Such a failure keeps either the rest, and strands what hangs from it, or one subtree. Those
    subtrees are nested, so all is exposed that lies outside the innermost.
    """
    vertex, parent, exposed = found.tree.vertex, found.tree.parent, tally.exposed
    whole = tally.below[root]
    bar = whole - (whole - tally.ballast + 1) // 2  # A heavier piece makes its failure light.
    innermost = root
    w: Index
    for w in range(root, stop):
        below = tally.below[w]
        if found.bridge[w] != NONE:
            failure = found.edges.n + found.bridge[w]
            tally.pieces[failure], tally.stranded[failure] = 2, min(below, whole - below)
        if found.hangs[w] and below > bar:
            innermost = w
    for w in range(root, stop):
        above = parent[w]
        if w <= innermost:
            exposed[vertex[w]] = w < innermost
        elif exposed[vertex[above]]:
            exposed[vertex[w]] = True
        elif found.hangs[w]:
            lost = tally.weights[vertex[above]] + tally.stranded[vertex[above]]
            least = lost if found.bridge[w] == NONE else tally.below[w]
            exposed[vertex[w]] = whole - least > bar
    for w in range(root + 1, stop):
        v = vertex[parent[w]]
        if found.hangs[w]:  # It may outweigh the rest.
            tally.stranded[v] = min(tally.stranded[v], whole - tally.weights[v] - tally.below[w])
