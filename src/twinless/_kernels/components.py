"""Strongly connected components, and the core of a graph: the part where a failure can matter."""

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
    prefetch,
    room,
)
from cython.cimports.twinless._kernels.edge_list import EdgeList
from cython.cimports.twinless._kernels.nearby import prefetch_around

from twinless._kernels.adjacency import successors

# Added to a core number, or to NONE, this gives no less than any place on the stack.
DONE = cython.declare(Index, 2**30)


@cython.final
@cython.cclass
class Core:
    """The SCCs of two or more vertices, renumbered in the preorder of a depth-first search.

    Each SCC is a range of core numbers, and a tree of the search. Its root comes first.
    """

    n: Index
    vertex: Indices  # per core number, the graph's vertex; as long as the graph has vertices
    number: Indices  # per vertex of the graph, its core number; NONE if it is alone in its SCC
    parent: Indices  # per core number, its parent in the search; NONE at a root
    root: Indices  # per core number, the root of its SCC


@cython.final
@cython.cclass
class Partition:
    """The vertices in ``count`` parts, which are numbered in order of their lowest vertex."""

    count: Index
    part: Indices


def find_core(edges: EdgeList) -> Core:
    """Tarjan's algorithm, O(n + m). A vertex goes by its place on the stack of open vertices."""
    lists: Adjacency = successors(edges)
    first, stop, head = lists.first, lists.stop, lists.head
    core: Core = Core.__new__(Core)
    core.vertex, core.parent, core.root = empty(edges.n), empty(edges.n), empty(edges.n)
    place: Indices = filled(edges.n, NONE)  # per vertex; in a complete SCC, DONE + its number
    stack: Indices = empty(edges.n)  # per place: the vertex,
    parent: Indices = empty(edges.n)  # and the place of its parent
    # Per step of the path: a place, the lowest that its subtree has an arc to, and its arcs left.
    path: Indices = room(4 * cython.cast(cython.Py_ssize_t, edges.n))
    step: cython.Py_ssize_t = 0
    top: Index
    i: Index
    with cython.nogil:
        for start in range(edges.n):
            if place[start] != NONE:
                continue
            place[start], stack[0], parent[0] = 0, start, NONE
            i, top, low, arc, end = 0, 1, 0, first[start], stop[start]
            while True:
                while arc < end:
                    w = head[arc]
                    arc += 1
                    prefetch(first[w])
                    if place[w] == NONE:
                        path[step], path[step + 1] = i, low
                        path[step + 2], path[step + 3] = arc, end
                        step += 4
                        place[w], stack[top], parent[top] = top, w, i
                        i, low, arc, end = top, top, first[w], stop[w]
                        prefetch_around(head[max(arc - 1, 0)])
                        top += 1
                    else:
                        low = min(low, place[w])
                if low == i:
                    _close(core, stack, parent, place, i, top)
                    top = i
                if step == 0:
                    break
                step -= 4
                i, low = path[step], min(low, path[step + 1])
                arc, end = path[step + 2], path[step + 3]
        for i in range(len(place)):
            place[i] -= DONE
    core.number = place
    return core


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _close(
    core: Core, stack: Indices, parent: Indices, place: Indices, bottom: Index, top: Index
) -> cython.void:
    """Move the SCC in ``stack[bottom:top]`` to the core."""
    if top - bottom == 1:
        place[stack[bottom]] = DONE + NONE
        return
    root = core.n
    shift = root - bottom
    for i in range(bottom, top):
        place[stack[i]] = DONE + i + shift
        core.vertex[i + shift] = stack[i]
        core.parent[i + shift] = parent[i] + shift
        core.root[i + shift] = root
    core.parent[root] = NONE
    core.n = top + shift


def restore_roots(core: Core) -> None:
    """Fill ``root`` again, for a caller that let it go to save memory."""
    parent = core.parent
    root: Indices = empty(core.n)
    last: Index = 0
    with cython.nogil:
        for i in range(len(root)):
            root[i] = last = i if parent[i] == NONE else last
    core.root = root


def core_edges(edges: EdgeList, core: Core) -> EdgeList:
    """Return the edges inside SCCs, loops aside, in their order and between core numbers."""
    old_tails, old_heads, number, root = edges.tails, edges.heads, core.number, core.root
    tails: Indices = empty(edges.m)
    heads: Indices = empty(edges.m)
    two_way: Flags = flags(len(edges.two_way))
    kept: cython.Py_ssize_t = 0
    inside: cython.bint
    mixed = edges.mixed
    giant: Index = root[core.n // 2] if core.n else 0  # the root of the SCC with most of the core
    giant_size: cython.uint = _size_of(core, giant)
    offset: cython.uint
    with cython.nogil:
        for e in range(len(tails)):
            u, v = number[old_tails[e]], number[old_heads[e]]
            # An SCC is a range that starts at its root, so it holds u and v if it holds the
            # greater and starts no later than the lesser. NONE is less than any root.
            greater = max(u, v)
            offset = greater - giant  # All of the giant reads one root, which stays in the cache.
            leader = root[giant if offset < giant_size else max(greater, 0)]
            inside = (u != v) & (leader <= u + v - greater)
            tails[kept], heads[kept] = u, v  # Always written and sometimes kept: no branch.
            if mixed:
                two_way[kept] = edges.two_way[e]
            kept += inside
    inner: EdgeList = EdgeList.__new__(EdgeList)
    inner.n, inner.m, inner.mixed = core.n, kept, edges.mixed
    inner.tails, inner.heads = tails[:kept], heads[:kept]
    inner.two_way = two_way[: kept if edges.mixed else 0]
    return inner


@cython.cfunc
def _size_of(core: Core, leader: Index) -> Index:
    """Return the size of the SCC with this root, by bisection."""
    inside, beyond = leader, core.n
    while beyond - inside > 1:
        middle = (inside + beyond) // 2
        if core.root[middle] == leader:
            inside = middle
        else:
            beyond = middle
    return beyond - leader


@cython.ccall
def partition(core: Core, root: Indices) -> Partition:
    """Number the components whose core vertices share a ``root``; other vertices are alone."""
    vertex = core.vertex
    part: Indices = filled(len(vertex), NONE)
    part_of_root: Indices = filled(core.n, NONE)
    count: Index = 0
    with cython.nogil:
        for i in range(core.n):
            part[vertex[i]] = root[i]
        for v in range(len(part)):
            leader = part[v]
            if leader != NONE and part_of_root[leader] != NONE:
                part[v] = part_of_root[leader]
                continue
            if leader != NONE:
                part_of_root[leader] = count
            part[v] = count
            count += 1
    parts: Partition = Partition.__new__(Partition)
    parts.count, parts.part = count, part
    return parts
