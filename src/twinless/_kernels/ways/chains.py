"""Cut ways at junctions, and join them where nothing happens. All is linear in the points.

A *point* is one mention of a node by a way, and *step* ``p`` leads from point ``p`` to the next.
Its *flow* is FORWARD, BACKWARD, their sum, or 0 if there is no such step, as at a way's end.
It is travelled as *dart* ``2p`` from its first point, or as dart ``2p + 1`` from its second.
Steps may skip the points that only give a way its shape.
A *stretch* is a run of steps of one way with no junction inside. A *link* is a chain of stretches.

    way 1:  A--.--B--.--c           stretches: A-B, B-c, c-D, B-E
    way 2:        |     c--.--D     links:     A-B, B-D, B-E
    way 3:        E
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
    ReadFlags,
    ReadIndices,
    ReadLongs,
    empty,
    filled,
    flags,
    room,
)

FORWARD = cython.declare(cython.int, 1)
BACKWARD = cython.declare(cython.int, 2)
# What the steps at a node add up to: a two-way one, one that leaves, and one that arrives.
# No other set of steps gives the sums of a node that is merely passed through.
TWO_WAY = cython.declare(cython.int, 16)
LEAVES = cython.declare(cython.int, 17)
ARRIVES = cython.declare(cython.int, 15)
JUNCTION = cython.declare(cython.int, 48)
MARKED = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Chains:
    """How steps continue one another. No link passes through a ``pinned`` node."""

    node: ReadIndices
    flow: ReadFlags
    load: Flags  # per node, the sum of its steps, up to JUNCTION
    leaving: Indices  # per node, the exclusive or of the darts that leave it

    def __init__(self, node: ReadIndices, flow: ReadFlags, pinned: ReadFlags) -> None:
        load: Flags = flags(len(pinned))
        leaving: Indices = filled(len(pinned), 0)
        p: Index
        with cython.nogil:
            for p in range(len(node) - 1):
                if flow[p]:
                    u, v = node[p], node[p + 1]
                    out: cython.int = (flow[p] == FORWARD) - (flow[p] == BACKWARD)
                    load[u] = min(load[u] + TWO_WAY + out, JUNCTION)
                    load[v] = min(load[v] + TWO_WAY - out, JUNCTION)
                    leaving[u] ^= 2 * p
                    leaving[v] ^= 2 * p + 1
            for w in range(len(pinned)):
                if pinned[w] and load[w]:
                    load[w] = JUNCTION
        self.node, self.flow, self.load, self.leaving = node, flow, load, leaving

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, dart: Index) -> Index:
        """Return the dart that continues this one, or NONE at the end of a link."""
        v = self.node[(dart >> 1) + 1 - (dart & 1)]
        return self.leaving[v] ^ dart ^ 1 if self.load[v] == 2 * TWO_WAY else NONE

    def blocked(self, barriers: ReadIndices) -> tuple[Any, Any]:
        """Return the steps of the links that these nodes stand on, and the barrier of each.

        Only a node with exactly two steps stands on a link.
        """
        node, flow, load = self.node, self.flow, self.load
        barrier_at: Indices = filled(len(load), NONE)
        done: Flags = flags(len(node))
        steps: Indices = room(len(node))
        causes: Indices = room(len(node))
        count: Index = 0
        p: Index
        dart: Index
        with cython.nogil:
            for i in range(len(barriers)):
                if 2 * ARRIVES <= load[barriers[i]] <= 2 * LEAVES:
                    barrier_at[barriers[i]] = i
            for p in range(len(node) - 1):
                for side in range(2 if flow[p] else 0):
                    cause = barrier_at[node[p + side]]
                    dart = NONE if cause == NONE else 2 * p + side
                    while dart != NONE and not done[dart >> 1]:
                        done[dart >> 1] = True
                        steps[count], causes[count] = dart >> 1, cause
                        count += 1
                        dart = self.after(dart)
        return np.array(steps[:count]), np.array(causes[:count])

    def links(self) -> tuple[Any, Any, Any]:
        """Return where each link's stretches start, and each stretch's first and last point.

        A link takes its sense, and its place among the links, from its first step in the file.
        A bare ring becomes a loop.
        """
        flow = self.flow
        done: Flags = flags(len(flow))
        start: Indices = empty(len(flow) + 1)
        entry: Indices = empty(len(flow))
        exit: Indices = empty(len(flow))
        n_links: Index = 0
        count: Index = 0
        p: Index
        seed: Index
        dart: Index
        with cython.nogil:
            for p in range(len(flow)):
                if not flow[p] or done[p]:
                    continue
                seed = 2 * p + (flow[p] == BACKWARD)
                dart, before = seed ^ 1, self.after(seed ^ 1)
                while before != NONE and before != seed ^ 1:
                    dart, before = before, self.after(before)
                dart = dart ^ 1 if before == NONE else seed
                start[n_links] = count
                n_links += 1
                at: Index = NONE
                while dart != NONE and not done[dart >> 1]:
                    done[dart >> 1] = True
                    if at != (dart >> 1) + (dart & 1):
                        entry[count] = (dart >> 1) + (dart & 1)
                        count += 1
                    at = (dart >> 1) + 1 - (dart & 1)
                    exit[count - 1] = at
                    dart = self.after(dart)
            start[n_links] = count
        return np.array(start[: n_links + 1]), np.array(entry[:count]), np.array(exit[:count])


def degrees(node: ReadIndices, flow: ReadFlags, n: Index) -> Any:
    """Return the number of steps at each node, up to 3."""
    degree: Flags = flags(n)
    with cython.nogil:
        for p in range(len(node) - 1):
            if flow[p]:
                degree[node[p]] += degree[node[p]] < 3
                degree[node[p + 1]] += degree[node[p + 1]] < 3
    return np.asarray(degree)


def without_shape_points(first: ReadLongs, node: ReadIndices, marked: ReadFlags) -> tuple[Any, Any]:
    """Return where each way starts in a list of the points that matter, and that list.

    Most points only give a way its shape. The others end a way, share their node, turn the way
    back on itself, or lie on or beside a ``marked`` node.
    """
    mentions: Flags = flags(len(marked))  # up to 2, and MARKED on top
    start: Longs = np.zeros(len(first), np.int64)
    kept: Indices = room(len(node) + 1)
    count: Index = 0
    matters: Flags = flags(len(node) + 2)  # for point p at p + 1
    with cython.nogil:
        for w in range(len(marked)):
            mentions[w] = MARKED * marked[w]
        for p in range(len(node)):
            mentions[node[p]] += mentions[node[p]] < 2
        for p in range(len(node)):
            matters[p + 1] |= mentions[node[p]] > 1
            if mentions[node[p]] == MARKED:
                matters[p] = matters[p + 2] = True
        for p in range(1, len(node) - 1):
            matters[p + 1] |= node[p - 1] == node[p + 1]
        for way in range(len(first)):
            matters[first[way]] = matters[first[way] + 1] = True
        for way in range(len(first) - 1):
            for q in range(first[way], first[way + 1]):
                kept[count] = q
                count += matters[q + 1]
            start[way + 1] = count
    return np.asarray(start), np.asarray(kept)[:count]
