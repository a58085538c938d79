"""Vertex-edge cut pairs {v, e}: the five cases of the paper's section 5, each in O(n).

``palm`` explains the symbols. The tree edge of u is (u, p(u)), and c is a child of v.
A block's root child has no high_p or M_p, which keeps every pair inside one block. So the count
of v is the number of edges that become bridges when v fails, in a graph of any shape.
"""

import cython
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Flags,
    Index,
    Indices,
    empty,
    filled,
    flags,
    room,
)
from cython.cimports.twinless._kernels.chosen import chosen
from cython.cimports.twinless._kernels.palm import PalmTree


@cython.final
@cython.cclass
class VertexCuts:
    """Per preorder number, how many edges form a cut pair with it and, if ``listed``, which.

    There may be n^2 pairs, so they are kept as runs: the tree edges of consecutive members of
    a list M^-1. A run that starts at ``~u`` is the lowest back edge of u.
    """

    count: Indices
    listed: cython.bint
    runs: Index
    first_run: Indices
    next_run: Indices
    run_start: Indices
    run_length: Indices


def vertex_cuts(tree: PalmTree, listed: cython.bint) -> VertexCuts:
    """Find the cut pairs of every vertex."""
    cuts: VertexCuts = VertexCuts.__new__(VertexCuts)
    cuts.count, cuts.listed = filled(tree.n, 0), listed
    if listed:  # Each case makes at most one run per vertex.
        cuts.first_run = filled(tree.n, NONE)
        most = 5 * cython.cast(cython.Py_ssize_t, tree.n)
        cuts.next_run, cuts.run_start, cuts.run_length = room(most), room(most), room(most)
    _back_edge(tree, cuts)
    _above_with_M_at_v(tree, cuts)
    _above_with_M_below_v(tree, cuts)
    _below_with_high_at_v(tree, cuts)
    _below_with_high_above_v(tree, cuts)
    return cuts


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _report(cuts: VertexCuts, v: Index, start: Index, length: Index) -> cython.void:
    cuts.count[v] += length
    if cuts.listed and length > 0:
        run = cuts.runs
        cuts.run_start[run], cuts.run_length[run] = start, length
        cuts.next_run[run], cuts.first_run[v] = cuts.first_run[v], run
        cuts.runs = run + 1


@cython.cfunc
def _back_edge(tree: PalmTree, cuts: VertexCuts) -> None:
    """Case 1. A back edge pairs with v when it alone leads from the subtree of c to above v."""
    parent, b_count_p, M_p = tree.parent, tree.b_count_p, tree.M_p
    with cython.nogil:
        for c in range(tree.n):
            if parent[c] != NONE:
                _report(cuts, parent[c], ~M_p[c], b_count_p[c] == 1)


@cython.cfunc
def _above_with_M_at_v(tree: PalmTree, cuts: VertexCuts) -> None:
    """Case 2, M(u) = v. The tree edge of u pairs with v unless a child's subtree bypasses it.

    The subtree of c has back edges to both sides of it when low(c) < u <= high_p(c).
    """
    next_M, low, high_p = tree.next_M, tree.low, tree.high_p
    next_child: Indices = empty(tree.n)
    first_child: Indices = _sort_children(tree, next_child)
    starts: Indices = _list_starts(tree.M, next_M)
    with cython.nogil:
        for i in range(len(starts)):
            v = starts[i]
            u, c, reach = next_M[v], first_child[v], v
            while u != NONE:
                while c != NONE and high_p[c] >= u:
                    reach = min(reach, low[c])
                    c = next_child[c]
                _report(cuts, v, u, u <= reach)
                u = next_M[u]


@cython.cfunc
def _sort_children(tree: PalmTree, following: Indices) -> Indices:
    """Link the children that can bypass an edge of case 2 by decreasing high_p: a bucket sort."""
    parent, M, next_M, low, high_p = tree.parent, tree.M, tree.next_M, tree.low, tree.high_p
    bypassing: Flags = flags(tree.n)
    with cython.nogil:
        for c in range(len(bypassing)):
            v = max(parent[c], 0)  # A root has no high_p, so it fails the test anyway.
            bypassing[c] = (M[v] == v) & (low[c] < min(high_p[c], next_M[v]))
    children: Indices = chosen(bypassing)
    count = len(children)
    first: Indices = filled(tree.n, 0)  # the start of each bucket; then each parent's first child
    in_order: Indices = empty(count)
    total: Index = 0
    with cython.nogil:
        for i in range(count):
            first[high_p[children[i]]] += 1
        for high in range(tree.n):
            first[high], total = total, total + first[high]
        for i in range(count):
            c = children[i]
            in_order[first[high_p[c]]] = c
            first[high_p[c]] += 1
        first[:] = NONE
        for i in range(count):
            c = in_order[i]
            following[c], first[parent[c]] = first[parent[c]], c
    return first


@cython.cfunc
def _list_starts(value: Indices, following: Indices) -> Indices:
    """Return each m that has the ``value`` m and is followed by another vertex in its list.

    They are few and scattered, so picking them out first saves a wrong guess of a branch for each.
    """
    starts: Flags = flags(len(value))
    m: Index
    with cython.nogil:
        for m in range(len(value)):
            starts[m] = (value[m] == m) & (following[m] != NONE)
    return chosen(starts)


@cython.cfunc
def _above_with_M_below_v(tree: PalmTree, cuts: VertexCuts) -> None:
    """Case 3, M(u) under c. The tree edge of u pairs with v when M(u) = M_p(c), high_p(c) < u < v.

    As c climbs the list M_p^-1(m), those u are a window that only moves up the list M^-1(m).
    """
    parent, high_p = tree.parent, tree.high_p
    next_M, next_M_p = tree.next_M, tree.next_M_p
    starts: Indices = _list_starts(tree.M_p, next_M)
    with cython.nogil:
        for i in range(len(starts)):
            m = starts[i]
            c, first, past, length = m, next_M[m], next_M[m], 0
            while c != NONE and first != NONE:
                while past > high_p[c]:
                    past, length = next_M[past], length + 1
                while first >= parent[c]:
                    first, length = next_M[first], length - 1
                _report(cuts, parent[c], first, length)
                c = next_M_p[c]


@cython.cfunc
def _below_with_high_at_v(tree: PalmTree, cuts: VertexCuts) -> None:
    """Case 4, high(u) = v. The tree edge of u pairs with v when low(u) = v or u <= M_p(c).

    Then no way up is left to the subtree of u, or to the rest of the subtree of c.
    For u = c the edge is one of v's own, which the paper's printed test counts by mistake.
    """
    parent, low, high, M_p = tree.parent, tree.low, tree.high, tree.M_p
    toward_u: Indices = empty(tree.n)  # per ancestor of u, its child on the path to u
    u: Index
    with cython.nogil:
        for u in range(tree.n):
            v = high[u]
            if v == NONE:
                continue
            toward_u[parent[u]] = u
            c = toward_u[v]
            _report(cuts, v, u, (u != c) & ((low[u] == v) | (u <= M_p[c])))


@cython.cfunc
def _below_with_high_above_v(tree: PalmTree, cuts: VertexCuts) -> None:
    """Case 5, high(u) < v. The tree edge of u pairs with v when M(u) = M_p(c) and u is under c.

    Again a window that only moves up the list M^-1(m), along which high never grows.
    """
    parent, high = tree.parent, tree.high
    next_M, next_M_p = tree.next_M, tree.next_M_p
    starts: Indices = _list_starts(tree.M_p, next_M_p)
    with cython.nogil:
        for i in range(len(starts)):
            m = starts[i]
            c, first, past, length = next_M_p[m], m, m, 0
            while c != NONE:
                while past > c:
                    past, length = next_M[past], length + 1
                while first != past and high[first] >= parent[c]:
                    first, length = next_M[first], length - 1
                _report(cuts, parent[c], first, length)
                c = next_M_p[c]
