"""Depth-first search trees of the core."""

import cython
from cython.cimports.twinless._kernels.adjacency import Adjacency
from cython.cimports.twinless._kernels.arrays import (
    NONE,
    Index,
    Indices,
    empty,
    filled,
    identity,
    prefetch,
    room,
)
from cython.cimports.twinless._kernels.components import Core
from cython.cimports.twinless._kernels.nearby import prefetch_around


@cython.final
@cython.cclass
class SearchTree:
    """A depth-first forest, numbered in preorder."""

    n: Index
    vertex: Indices  # per preorder number, the vertex
    number: Indices  # per vertex, its preorder number
    parent: Indices  # per preorder number, that of its parent; NONE at a root


def forward_tree(core: Core, numbered: bool = True) -> SearchTree:
    """Return the search that found the core, whose numbers are that search's preorder.

    So ``vertex`` and ``number`` say nothing new, and are left empty unless ``numbered``.
    """
    tree: SearchTree = SearchTree.__new__(SearchTree)
    tree.n, tree.parent = core.n, core.parent
    tree.vertex = tree.number = identity(core.n if numbered else 0)
    return tree


def search(lists: Adjacency) -> SearchTree:
    """Search from each unvisited vertex in turn, O(n + m). In the core these are the roots."""
    first, stop, head = lists.first, lists.stop, lists.head
    number: Indices = filled(lists.n, NONE)
    vertex: Indices = empty(lists.n)
    parent: Indices = empty(lists.n)
    # The vertices of the path that have arcs left: each one's number, next arc and last bound.
    waiting: Indices = room(3 * cython.cast(cython.Py_ssize_t, lists.n))
    top: cython.Py_ssize_t = 0
    count: Index = 0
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
                    prefetch(first[w])
                    if number[w] == NONE:
                        waiting[top], waiting[top + 1], waiting[top + 2] = v, arc, end
                        top += 3 * (arc < end)
                        number[w], vertex[count], parent[count] = count, w, v
                        v, arc, end = count, first[w], stop[w]
                        prefetch_around(head[max(arc - 1, 0)])
                        count += 1
                if top == 0:
                    break
                top -= 3
                v, arc, end = waiting[top], waiting[top + 1], waiting[top + 2]
    tree: SearchTree = SearchTree.__new__(SearchTree)
    tree.n, tree.vertex, tree.number, tree.parent = lists.n, vertex, number, parent
    return tree
