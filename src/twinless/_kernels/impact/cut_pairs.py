"""The TSCCs left by the failures that split no SCC, from the paper's cut pairs.

Such a failure deletes only its own links, and its cut pairs are the links that become bridges.
Cut the search tree at those, and round the failed vertex v. Each *fragment* is then a piece, with
one exception: two back edges that leap over v from the subtree of a child c close a cycle, which
joins the fragment of M_p(c) to that of low(c). ``palm`` explains the symbols.

    low(c) o <-.<-.        A fragment goes by its *top*, the vertex that is nearest the root.
           :   |  |
         v x   |  |        All the edges of one class of cut pairs leave the same pieces. Those
         c o   |  |        are fragments too, and the first is joined to the last unless the one
           :   |  |        back edge between them belongs to the class.
    M_p(c) o --'  |
           :      |        With k vertex-edge cut pairs this takes O(n + m + k log n).
           o -----'
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.adjacency import Neighbourhoods
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Flags,
    Index,
    Indices,
    Longs,
    ReadFlags,
    ReadLongs,
    empty,
    filled,
    flags,
    room,
)
from cython.cimports.twinless._kernels.components import Core, partition
from cython.cimports.twinless._kernels.edge_cuts import EdgeCuts
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.impact.cutters import subtree_sizes
from cython.cimports.twinless._kernels.impact.ledger import sums
from cython.cimports.twinless._kernels.palm import PalmTree, component_roots
from cython.cimports.twinless._kernels.vertex_cuts import VertexCuts

from twinless._kernels.adjacency import neighbourhoods
from twinless._kernels.arrays import FREED
from twinless._kernels.components import core_edges, find_core
from twinless._kernels.edge_cuts import edge_cuts
from twinless._kernels.palm import find_M, search_palm
from twinless._kernels.vertex_cuts import vertex_cuts


@cython.final
@cython.cclass
class CutPairFailures:
    """All that does not depend on the weights. Vertices go by their preorder numbers."""

    edges: EdgeList
    tree: PalmTree  # its ``vertex`` holds the graph's own numbers
    size: Indices  # per vertex, that of its subtree
    cuts: VertexCuts
    leader: Indices  # per edge of the graph, the leader of its class of cut pairs, or NONE
    n_pairs = cython.declare(cython.longlong, visibility="readonly")  # of a vertex and an edge
    part = cython.declare(Indices, visibility="readonly")  # per vertex of the graph, its TSCC

    def __init__(self, edges: EdgeList, threads: Index) -> None:
        core: Core = find_core(edges)
        lists: Neighbourhoods = neighbourhoods(core_edges(edges, core))
        core.number = core.parent = core.root = FREED
        tree: PalmTree = search_palm(lists.neighbours, not edges.mixed, numbered=False)
        lists = FREED
        self.edges, self.tree, self.part = edges, tree, partition(core, component_roots(tree)).part
        find_M(tree)
        self.cuts = vertex_cuts(tree, True)
        tree.high_p = tree.next_M_p = FREED
        with cython.nogil:
            for v in range(tree.n):
                tree.vertex[v] = core.vertex[tree.vertex[v]]
                self.n_pairs += self.cuts.count[v]
        self.leader = _classes(edges, tree)
        tree.M = tree.own_low = FREED
        self.size = subtree_sizes(tree.parent, tree.n)

    def damage(self, weights: ReadLongs, chosen: ReadFlags, ballast: int) -> tuple[Any, Any, Any]:
        """Return what `Ledger.answers` does, for the chosen failures. None may split an SCC."""
        tree, n = self.tree, self.edges.n
        work: _Fragments = _Fragments(self, weights, ballast)
        pieces: Indices = filled(n + self.edges.m, 1)
        stranded: Longs = sums(len(pieces))
        first: Indices = filled(tree.n, NONE)  # per leader, the first failure of its class
        v: Index
        e: Index
        with cython.nogil:
            pieces[:n] = 0  # A vertex that is alone in its TSCC leaves nothing.
            for v in range(tree.n):
                if tree.low[v] < v:
                    pieces[tree.vertex[v]] = pieces[tree.vertex[tree.parent[v]]] = 1
            for v in range(tree.n):
                failure = tree.vertex[v]
                if self.cuts.count[v] and chosen[failure]:
                    pieces[failure] = self.cuts.count[v] + 1
                    stranded[failure] = _fail_vertex(work, self, v)
            for e in range(self.edges.m):
                v = self.leader[e]
                if v == NONE or not chosen[n + e]:
                    continue
                if first[v] == NONE:
                    first[v], stranded[n + e] = n + e, _fail_class(work, self, v)
                    pieces[n + e] = work.count - (tree.b_count[v] > 1)
                pieces[n + e], stranded[n + e] = pieces[first[v]], stranded[first[v]]
        return pieces, stranded, _exposed(work, tree, n)


@cython.cfunc
def _classes(edges: EdgeList, tree: PalmTree) -> Indices:
    """An arc with a twin or a repeat is in no class, since its link outlives it."""
    cuts: EdgeCuts = edge_cuts(tree)
    number: Indices = filled(edges.n, NONE)
    leader: Indices = filled(edges.m, NONE)
    with cython.nogil:
        for v in range(tree.n):
            number[tree.vertex[v]] = v
        for e in range(edges.m):
            a, b = number[edges.tails[e]], number[edges.heads[e]]
            upper, lower = min(a, b), max(a, b)
            if upper == NONE or upper == lower:
                continue
            if tree.parent[lower] == upper:
                if cuts.size[cuts.leader[lower]] > 1 and not tree.tree_merged[lower]:
                    leader[e] = cuts.leader[lower]
            elif tree.own_low[lower] == upper and not tree.back_merged[lower]:
                leader[e] = cuts.back_leader[lower]
    return leader


@cython.final
@cython.cclass
class _Fragments:
    """One measurement, and the fragments of the failure at hand."""

    size: Indices
    below: Longs  # per vertex: the weight of its subtree, as far as that lies in its TSCC,
    root: Indices  # the root of that TSCC,
    exposure: Indices  # and how many more light failures strand it than strand its parent
    ballast: cython.longlong
    count: Index
    top: Indices  # per fragment, in increasing order
    above: Indices  # the fragment that it hangs from
    piece: Indices  # the fragment that it is joined to, or itself; NONE for a failed vertex
    weight: Longs

    def __init__(self, failures: CutPairFailures, weights: ReadLongs, ballast: int) -> None:
        tree, self.size, self.ballast = failures.tree, failures.size, ballast
        self.below, self.root, self.exposure = sums(tree.n), empty(tree.n), filled(tree.n, 0)
        self.top, self.above, self.piece = room(tree.n), room(tree.n), room(tree.n)
        self.weight = np.empty(tree.n, np.int64)
        with cython.nogil:
            for v in range(tree.n):
                self.root[v] = v if tree.low[v] == v else self.root[tree.parent[v]]
            for v in range(tree.n - 1, -1, -1):
                self.below[v] += weights[tree.vertex[v]]
                if tree.low[v] < v:
                    self.below[tree.parent[v]] += self.below[v]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fail_vertex(work: _Fragments, failures: CutPairFailures, v: Index) -> cython.longlong:
    """Return what v strands."""
    work.top[0], work.top[1], work.count = work.root[v], v, 1 + (work.root[v] != v)
    child: Index = v + 1
    while child < v + work.size[v]:
        if failures.tree.low[child] < child:
            _add(work, child)
        child += work.size[child]
    run = failures.cuts.first_run[v]
    while run != NONE:
        u = failures.cuts.run_start[run]
        for _ in range(failures.cuts.run_length[run] if u >= 0 else 0):
            _add(work, u)
            u = failures.tree.next_M[u]
        run = failures.cuts.next_run[run]
    _cut(work)
    for i in range(work.count):
        child = work.top[i]
        if child == v:
            work.piece[i] = NONE
        elif failures.tree.parent[child] == v and failures.tree.b_count_p[child] > 1:
            lower = _holder(work, failures.tree.M_p[child])
            _join(work, lower, _holder(work, failures.tree.low[child]))
    return _settle(work)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fail_class(work: _Fragments, failures: CutPairFailures, u: Index) -> cython.longlong:
    """Return what each edge of a class strands, given its leader."""
    is_joined: cython.bint = failures.tree.b_count[u] > 1
    work.top[0], work.top[1], work.count = work.root[u], u, 2
    while failures.tree.next_M[u] > failures.tree.high[u]:
        u = failures.tree.next_M[u]
        _add(work, u)
    _cut(work)
    if is_joined:
        _join(work, work.count - 1, 0)
    return _settle(work)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add(work: _Fragments, top: Index) -> cython.void:
    work.top[work.count] = top
    work.count += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sort(items: Indices, count: Index) -> cython.void:
    """Sort the first items by heapsort."""
    start: Index = count // 2
    while count > 1:
        if start > 0:
            start -= 1
        else:
            count -= 1
            items[0], items[count] = items[count], items[0]
        at, item = start, items[start]
        while 2 * at + 1 < count:
            child: Index = 2 * at + 1
            child += child + 1 < count and items[child] < items[child + 1]
            if items[child] <= item:
                break
            items[at], at = items[child], child
        items[at] = item


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cut(work: _Fragments) -> cython.void:
    """Weigh the fragment of each top."""
    _sort(work.top, work.count)
    work.above[0], work.piece[0], work.weight[0] = NONE, 0, work.below[work.top[0]]
    i: Index
    for i in range(1, work.count):
        above = _enclosing(work, i - 1, work.top[i])
        work.above[i], work.piece[i], work.weight[i] = above, i, work.below[work.top[i]]
        work.weight[above] -= work.weight[i]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _enclosing(work: _Fragments, i: Index, v: Index) -> Index:
    """Return the fragment that holds v, given the last whose top is no greater."""
    while work.top[i] + work.size[work.top[i]] <= v:
        i = work.above[i]
    return i


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _holder(work: _Fragments, v: Index) -> Index:
    i: Index = 0
    rest: Index = work.count
    while rest > 1:
        i += rest // 2 * (work.top[i + rest // 2] <= v)
        rest -= rest // 2
    return _enclosing(work, i, v)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _join(work: _Fragments, lower: Index, upper: Index) -> cython.void:
    work.piece[lower] = upper
    work.weight[upper] += work.weight[lower]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _settle(work: _Fragments) -> cython.longlong:
    """Return the weight of all pieces but the heaviest, and expose them if the failure is light."""
    total: cython.longlong = 0
    heaviest: cython.longlong = -1
    kept: Index = NONE
    i: Index
    for i in range(work.count):
        if work.piece[i] == i:
            total += work.weight[i]
            if work.weight[i] > heaviest:
                heaviest, kept = work.weight[i], i
    whole = work.below[work.top[0]]
    if whole - heaviest < (whole - work.ballast + 1) // 2:
        for i in range(work.count):
            work.piece[i] = work.piece[i] != kept and work.piece[i] != NONE
            work.exposure[work.top[i]] += work.piece[i] - (work.piece[work.above[i]] if i else 0)
    return total - heaviest


@cython.cfunc
def _exposed(work: _Fragments, tree: PalmTree, n: Index) -> Flags:
    exposed: Flags = flags(n)
    with cython.nogil:
        for v in range(tree.n):
            if tree.low[v] < v:
                work.exposure[v] += work.exposure[tree.parent[v]]
            exposed[tree.vertex[v]] = work.exposure[v] > 0
    return exposed
