"""The weights that go into one measurement, and the answers that come out.

A failure is *light* if it takes out less than half of its component's weight, its own included.
A vertex is *exposed* if a light failure may strand it. The flag errs only towards True, so all
other vertices of a component stay in the heaviest piece of every light failure.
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
    ReadLongs,
    filled,
    flags,
)
from cython.cimports.twinless._kernels.components import Core
from cython.cimports.twinless._kernels.edge_list import EdgeList

from twinless._memory import new_array


@cython.final
@cython.cclass
class Ledger:
    """The answers take most of its memory, so they come into being only with `open_answers`."""

    edges: EdgeList
    core: Core
    weight: Longs  # per core number
    whole: Longs  # per root, the weight of its component
    ballast: cython.longlong  # of that, what only serves to make the hubs' piece the heaviest
    exposed: Flags  # per core number
    pieces: Indices  # per failure
    stranded: Longs

    def __init__(self, edges: EdgeList, core: Core, weights: ReadLongs, ballast: int) -> None:
        self.edges, self.core, self.ballast = edges, core, ballast
        self.weight, self.whole = sums(core.n), sums(core.n)
        self.exposed = flags(core.n)
        with cython.nogil:
            for w in range(core.n):
                self.weight[w] = weights[core.vertex[w]]
                self.whole[core.root[w]] += self.weight[w]

    def open_answers(self) -> None:
        """Start with the answers of failures that do no harm."""
        self.pieces = filled(self.edges.n + self.edges.m, 1)
        self.stranded = sums(len(self.pieces))
        with cython.nogil:
            for v in range(self.edges.n):
                self.pieces[v] = self.core.number[v] != NONE

    def answers(self) -> tuple[Any, Any, Any]:
        """Return the pieces and stranded weight per failure, and the exposed vertices' flags."""
        exposed: Flags = flags(self.edges.n)
        with cython.nogil:
            for w in range(self.core.n):
                exposed[self.core.vertex[w]] = self.exposed[w]
        return self.pieces, self.stranded, exposed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def place(ledger: Ledger, failure: Index) -> Index:
    """Return the core number of a failing vertex, or of a failing edge's tail."""
    n = ledger.edges.n
    w: Index = ledger.core.number[failure if failure < n else ledger.edges.tails[failure - n]]
    return w


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def half(ledger: Ledger, root: Index) -> cython.longlong:
    """Return the least weight whose loss is not light."""
    least: cython.longlong = (ledger.whole[root] - ledger.ballast + 1) // 2
    return least


@cython.cfunc
def sums(size: cython.Py_ssize_t) -> Longs:
    """Return 64-bit zeros."""
    return new_array(size, np.dtype(np.int64), True)
