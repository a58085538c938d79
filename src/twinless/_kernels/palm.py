"""The depth-first tree of an undirected multigraph, and the values that the paper defines on it.

This is section 4 of the paper, for any graph: all blocks of all components share the arrays.
Vertices go by their preorder numbers, so an ancestor is less than its descendants. A back edge
*leaps over* v if it joins a descendant of v, v included, to a proper ancestor of v.

    low(v) o <-.      The "_p" values of v look only at the back edges
           :   |      from its subtree that also leap over its parent.
   high(v) o <-|-.
           :   | |
         v o   | |
           :   | |
      M(v) o   | |
          : :  | |
          o o--' |
          '------'
"""

import cython
from cython.cimports.twinless._kernels.adjacency import Adjacency
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Flags,
    Index,
    Indices,
    empty,
    filled,
    flags,
    identity,
    prefetch,
    room,
)
from cython.cimports.twinless._kernels.nearby import prefetch_around
from cython.cimports.twinless._kernels.tree_union import TreeUnion, find, link

from twinless._kernels.arrays import FREED

# Path splitting is quicker than the linear method on ordinary graphs, but O(m log n) at worst.
# So it may take this many steps per vertex and back edge, and the linear method does the rest.
SPLITTING_STEPS: float = 4


@cython.final
@cython.cclass
class PalmTree:
    """Per preorder number, save ``number``. A value is NONE where no back edge defines it."""

    n: Index
    vertex: Indices  # the vertex with this preorder number
    number: Indices  # per vertex, its preorder number
    parent: Indices
    own_low: Indices  # the paper's l(v): the least end of a back edge from v itself, or v
    low: Indices  # the least end of a back edge that leaps over v, or v
    high: Indices  # the greatest such end above v
    high_p: Indices
    b_count: Indices  # the number of back edges that leap over v
    b_count_p: Indices
    M: Indices  # the nearest common ancestor of the descendants that they start from
    M_p: Indices
    next_M: Indices  # the nearest proper ancestor with the same M: the lists M^-1, which start
    next_M_p: Indices  # at m itself and decrease; likewise M_p^-1
    tree_merged: Flags  # the tree edge of v stands for several arcs
    back_merged: Flags  # its lowest back edge does


@cython.final
@cython.cclass
class _BackEdges:
    """Those that leap over any one vertex come in decreasing order of their upper ends."""

    count: Index
    descendant: Indices
    ancestor: Indices


def search_palm(neighbours: Adjacency, merge: cython.bint, numbered: bool = True) -> PalmTree:
    """Fill all but ``high`` and the M values, and keep ``number`` if ``numbered``.

    With ``merge``, parallel edges count as one.
    """
    tree: PalmTree = PalmTree.__new__(PalmTree)
    back: _BackEdges = _search(tree, neighbours)
    if not numbered:
        tree.number = FREED
    _take_back_edges(tree, back, merge)
    _fast_high(tree, back)
    del back
    _sum_subtrees(tree)
    return tree


@cython.cfunc
def _search(tree: PalmTree, lists: Adjacency) -> _BackEdges:
    """Search in O(n + m), noting each back edge when its ancestor end meets it.

    By then every deeper ancestor is finished, so FastHigh needs no sort. The tree edge itself is
    met only once from above, so its parallel copies are back edges, as they should be.
    """
    first, stop, head = lists.first, lists.stop, lists.head
    number: Indices = filled(lists.n, NONE)
    vertex: Indices = empty(lists.n)
    parent: Indices = empty(lists.n)
    waiting: Indices = room(3 * cython.cast(cython.Py_ssize_t, lists.n))  # as in `search`
    top: cython.Py_ssize_t = 0
    descendant: Indices = room(len(head) // 2 + 1)
    ancestor: Indices = room(len(head) // 2 + 1)
    count: Index = 0
    found: Index = 0
    v: Index
    with cython.nogil:
        for start in range(lists.n):
            if number[start] != NONE:
                continue
            number[start], vertex[count], parent[count] = count, start, NONE
            v, arc, end = count, first[start], stop[start]
            count += 1
            while True:
                while arc < end:
                    w = head[arc]
                    arc += 1
                    u = number[w]
                    prefetch(first[w])
                    if u == NONE:
                        waiting[top], waiting[top + 1], waiting[top + 2] = v, arc, end
                        top += 3 * (arc < end)
                        number[w], vertex[count], parent[count] = count, w, v
                        v, arc, end = count, first[w], stop[w]
                        prefetch_around(head[arc])
                        count += 1
                    else:  # Always written and sometimes kept: a branch here is a coin toss.
                        descendant[found], ancestor[found] = u, v
                        found += u > v
                if top == 0:
                    break
                top -= 3
                v, arc, end = waiting[top], waiting[top + 1], waiting[top + 2]
    tree.n, tree.vertex, tree.number, tree.parent = lists.n, vertex, number, parent
    back: _BackEdges = _BackEdges.__new__(_BackEdges)
    back.count, back.descendant, back.ancestor = found, descendant, ancestor
    return back


@cython.cfunc
def _take_back_edges(tree: PalmTree, back: _BackEdges, merge: cython.bint) -> None:
    """Drop parallel copies if asked to. Set ``own_low``, and ``b_count`` to the paper's up(v)."""
    parent, descendant, ancestor = tree.parent, back.descendant, back.ancestor
    own_low: Indices = identity(tree.n)
    up: Indices = filled(tree.n, 0)
    tree_merged: Flags = flags(tree.n)
    back_merged: Flags = flags(tree.n)
    kept: Index = 0
    beside_tree: Index
    beside_back: Index
    with cython.nogil:
        for e in range(back.count):
            u, v = descendant[e], ancestor[e]
            # The edges from u come in decreasing order of v, so copies follow each other.
            beside_tree = merge & (v == parent[u])
            beside_back = merge & (v == own_low[u])
            tree_merged[u] |= beside_tree
            back_merged[u] = beside_back
            own_low[u] = v + beside_tree * (u - v)
            descendant[kept], ancestor[kept] = u, v
            up[u] += 1 - beside_tree - beside_back
            kept += 1 - beside_tree - beside_back
    # The rest of the room goes back: in a digraph with many twins that is most of it.
    back.count, back.descendant, back.ancestor = (
        kept,
        _first(descendant, kept),
        _first(ancestor, kept),
    )
    tree.own_low, tree.b_count = own_low, up
    tree.tree_merged, tree.back_merged = tree_merged, back_merged


@cython.cfunc
def _first(values: Indices, count: cython.Py_ssize_t) -> Indices:
    copy: Indices = empty(count)
    with cython.nogil:
        for i in range(count):
            copy[i] = values[i]
    return copy


@cython.cfunc
def _fast_high(tree: PalmTree, back: _BackEdges) -> None:
    """The paper's FastHigh for ``high_p``, in O(n + m).

    A back edge climbs past the vertices that have their value and gives its end v to the others.
    It stops at a child c of v, so it counts down(v, c) as well, which goes into ``b_count_p``.
    """
    tree.high_p, tree.b_count_p = filled(tree.n, NONE), filled(tree.n, 0)
    done = _climb_by_splitting(tree, back)
    if done < back.count:
        _climb_by_microsets(tree, back, done)


@cython.cfunc
def _climb_by_splitting(tree: PalmTree, back: _BackEdges) -> Index:
    """Use path splitting until a linear budget is spent. Return how many back edges are done."""
    descendant, ancestor = back.descendant, back.ancestor
    high_p, down = tree.high_p, tree.b_count_p
    skip: Indices = empty(tree.n)  # an ancestor; the vertices on the way to it have their value
    steps_left: cython.longlong = int(SPLITTING_STEPS * (tree.n + back.count))
    e: Index = 0
    with cython.nogil:
        for u in range(tree.n):
            skip[u] = tree.parent[u]
        while e < back.count and steps_left > 0:
            ahead = descendant[min(e + 24, back.count - 1)]  # Their lower ends are scattered.
            prefetch(skip[ahead])
            prefetch(high_p[ahead])
            prefetch(down[ahead])
            u, v = descendant[e], ancestor[e]
            above = skip[u]
            while above > v:
                beyond = skip[above]
                high_p[u] = max(high_p[u], v)
                skip[u] = beyond + (beyond == v) * (above - beyond)
                u, above = above, beyond
                steps_left -= 1
            down[u] += 1
            e += 1
    return e


@cython.cfunc
def _climb_by_microsets(tree: PalmTree, back: _BackEdges, start: Index) -> None:
    """Use Gabow and Tarjan's sets, in which the vertices that have their value are linked."""
    parent, high_p, down = tree.parent, tree.high_p, tree.b_count_p
    sets: TreeUnion = TreeUnion(parent)
    u: Index
    with cython.nogil:
        for u in range(tree.n):
            if high_p[u] != NONE:
                link(sets, u)
        for e in range(start, back.count):
            u, v = find(sets, back.descendant[e]), back.ancestor[e]
            while parent[u] > v:
                high_p[u] = v
                link(sets, u)
                u = find(sets, parent[u])
            down[u] += 1


@cython.cfunc
def _sum_subtrees(tree: PalmTree) -> None:
    """Turn up(v) and down(p(v), v) into the b_counts, and find ``low``, in O(n)."""
    parent, own_low = tree.parent, tree.own_low
    b_count, b_count_p = tree.b_count, tree.b_count_p
    low: Indices = identity(tree.n)
    with cython.nogil:
        for v in range(len(low) - 1, -1, -1):
            above, lowest, leaping = parent[v], min(low[v], own_low[v]), b_count[v] - b_count_p[v]
            low[v], b_count_p[v] = lowest, leaping
            if above != NONE:
                low[above] = min(low[above], lowest)
                b_count[above] += leaping
    tree.low = low


def find_M(tree: PalmTree) -> None:
    """The paper's FindM, for ``M`` and ``M_p`` and their lists, in O(n). It fills ``high`` too.

    FindM descends from m while just one child of m, and not m itself, has back edges that leap
    far enough. The two lowest children tell that, in place of the paper's pointers L and R.
    """
    parent, low, own_low = tree.parent, tree.low, tree.own_low
    M: Indices = filled(tree.n, NONE)
    M_p: Indices = filled(tree.n, NONE)
    lowest_child: Indices = filled(tree.n, NONE)
    fork: Indices = identity(tree.n)  # the least end of a back edge not from the lowest child
    v: Index
    with cython.nogil:
        for v in range(tree.n - 1, -1, -1):
            fork[v] = min(fork[v], own_low[v])
            if low[v] == v:
                continue
            M[v] = v if fork[v] < v else M_p[lowest_child[v]]
            above = parent[v]
            if low[v] < above:
                m = M[v]
                while fork[m] >= above:
                    m = M_p[lowest_child[m]]
                M_p[v] = m
            if low[v] == low[above] and lowest_child[above] == NONE:
                lowest_child[above] = v
            else:
                fork[above] = min(fork[above], low[v])
    del lowest_child
    tree.M, tree.M_p = M, M_p
    tree.next_M, tree.next_M_p = _inverse_lists(M, fork), _inverse_lists(M_p, fork)
    high, high_p, b_count, b_count_p = fork, tree.high_p, tree.b_count, tree.b_count_p
    with cython.nogil:
        # high(v) is the parent if a back edge from the subtree ends there, and else high_p(v).
        for v in range(len(high)):
            high[v] = max(high_p[v], parent[v] | NONE * (b_count[v] == b_count_p[v]))
    tree.high = high


@cython.cfunc
def _inverse_lists(value: Indices, last: Indices) -> Indices:
    """Link each vertex to the next lesser one with the same ``value``: a bucket sort."""
    following: Indices = empty(len(value))
    with cython.nogil:
        last[:] = NONE
        for v in range(len(value)):
            following[v] = NONE
            if value[v] != NONE:
                following[v], last[value[v]] = last[value[v]], v
    return following


@cython.ccall
def component_roots(tree: PalmTree) -> Indices:
    """Per vertex, the first vertex of its 2-edge-connected component, in O(n)."""
    vertex, parent, low = tree.vertex, tree.parent, tree.low
    root: Indices = empty(tree.n)
    with cython.nogil:
        for v in range(tree.n):
            root[vertex[v]] = vertex[v] if low[v] == v else root[vertex[parent[v]]]
    return root
