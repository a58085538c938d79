"""Loop nesting forests (Tarjan), with path halving: O(m log n) at worst.

The *loop* of w is the set of its descendants in the search tree that reach w through
descendants only. Two loops are nested or disjoint, and a root's loop is its whole SCC.

With the dominator trees they describe every single failure (Georgiadis, Italiano and
Parotsidis): the vertices that a failure cuts off from the root fall into SCCs that are loops,
namely those of the vertices whose header is not cut off.
"""

import cython
from cython.cimports.twinless._kernels.adjacency import Adjacency, Neighbourhoods
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Index,
    Indices,
    empty,
    filled,
    identity,
    room,
)
from cython.cimports.twinless._kernels.components import Core
from cython.cimports.twinless._kernels.dominators import Dominators
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.search import SearchTree

from twinless._kernels.adjacency import neighbourhoods
from twinless._kernels.arrays import FREED
from twinless._kernels.components import core_edges, find_core
from twinless._kernels.dominators import dominators
from twinless._kernels.search import forward_tree, search
from twinless._threads import side_by_side


@cython.final
@cython.cclass
class FourTrees:
    """The dominator trees and loop nesting forests of a graph's core, and of its reverse."""

    core: Core
    lists: Neighbourhoods
    forward: Dominators  # its preorder numbers are the core numbers
    reverse: Dominators
    forward_header: Indices  # see loop_headers; per preorder number of ``forward.tree``
    reverse_header: Indices  # per preorder number of ``reverse.tree``

    def __init__(self, edges: EdgeList, threads: Index) -> None:
        self.core = find_core(edges)
        self.lists = neighbourhoods(core_edges(edges, self.core))
        side_by_side([self._run_reverse, self._run_forward], threads)

    def _run_forward(self) -> None:
        self.forward = dominators(forward_tree(self.core), self.lists.predecessors, True)
        self.forward_header = loop_headers(self.forward.tree, self.lists.predecessors)

    def _run_reverse(self) -> None:
        self.reverse = dominators(search(self.lists.predecessors), self.lists.successors)
        self.reverse.semi = FREED
        self.reverse_header = loop_headers(self.reverse.tree, self.lists.successors)


@cython.final
@cython.cclass
class _Nest:
    """The loops found so far, each contracted into its header, and the cross arcs between them.

    A cross arc can be part of a loop only from the nearest common ancestor of its ends upwards.
    It waits in that ancestor's list, and then moves to the list of the loop that it enters.
    """

    parent: Indices
    header: Indices
    outer: Indices  # leads to the header of the greatest loop so far
    ancestor: Indices  # a shortcut up the search tree
    waiting: Indices  # per vertex, the first arc of each of its two lists
    entering: Indices
    tail: Indices  # per cross arc
    head: Indices
    following: Indices
    pending: Indices  # a stack of the lists of entering arcs that are yet to be followed

    def __init__(self, tree: SearchTree, arcs: Index) -> None:
        self.parent, self.ancestor, self.pending = tree.parent, empty(tree.n), empty(tree.n)
        self.header, self.outer = filled(tree.n, NONE), identity(tree.n)
        self.waiting, self.entering = filled(tree.n, NONE), filled(tree.n, NONE)
        self.tail, self.head, self.following = room(arcs), room(arcs), room(arcs)


def loop_headers(tree: SearchTree, predecessors: Adjacency) -> Indices:
    """Per preorder number, the nearest proper ancestor whose loop holds it; NONE at a root."""
    first, stop, head = predecessors.first, predecessors.stop, predecessors.head
    vertex, number = tree.vertex, tree.number
    nest: _Nest = _Nest(tree, len(head))
    crossing: Index = 0
    w: Index
    with cython.nogil:
        for w in range(tree.n - 1, -1, -1):
            _release_cross_arcs(nest, w)
            for arc in range(first[vertex[w]], stop[vertex[w]]):
                u = number[head[arc]]
                if u < w:  # A tree path does all that a forward arc could.
                    continue
                common = _common_ancestor(nest, u, w)
                if common == w:
                    _contract(nest, u, w)
                else:
                    nest.tail[crossing], nest.head[crossing] = u, w
                    nest.following[crossing] = nest.waiting[common]
                    nest.waiting[common] = crossing
                    crossing += 1
            nest.ancestor[w] = nest.parent[w]
    return nest.header


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _common_ancestor(nest: _Nest, u: Index, w: Index) -> Index:
    """Return u's nearest ancestor that is no greater than w, where w never grows between calls."""
    while u > w:
        above = nest.ancestor[u]
        if above > w:
            nest.ancestor[u] = above = nest.ancestor[above]
        u = above
    return u


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _release_cross_arcs(nest: _Nest, w: Index) -> cython.void:
    arc = nest.waiting[w]
    while arc != NONE:
        following, loop = nest.following[arc], _outermost(nest, nest.head[arc])
        nest.following[arc] = nest.entering[loop]
        nest.entering[loop] = arc
        arc = following


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _contract(nest: _Nest, u: Index, w: Index) -> cython.void:
    """Put into w's loop its descendant u, and every descendant that reaches u."""
    top: Index = 0
    arc: Index = NONE
    while True:
        u = _outermost(nest, u)
        while u != w:
            nest.header[u] = nest.outer[u] = w
            nest.pending[top] = nest.entering[u]
            top += nest.entering[u] != NONE
            u = _outermost(nest, nest.parent[u])
        if arc == NONE:
            if top == 0:
                return
            top -= 1
            arc = nest.pending[top]
        u, arc = nest.tail[arc], nest.following[arc]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _outermost(nest: _Nest, u: Index) -> Index:
    while nest.outer[u] != u:
        nest.outer[u] = nest.outer[nest.outer[u]]
        u = nest.outer[u]
    return u
