"""Which steps of the ways carry traffic. `_kernels.ways.chains` defines steps and their flows."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._inputs.options import Options
from twinless._inputs.osm.elements import NOWHERE
from twinless._inputs.osm.gathering import Roads
from twinless._inputs.osm.rules import BACKWARD, BOTH, FORWARD
from twinless._kernels.ways.chains import Chains, degrees

Flows = NDArray[np.uint8]
_TURNED = np.array([0, BACKWARD, FORWARD, BOTH], np.uint8)


class Steps(NamedTuple):
    """The open network, and what was taken out of it."""

    flow: Flows
    leaves: NDArray[np.bool_]  # per node, whether an open way goes on from it out of the file
    cut: int  # ways with a missing node
    missing: int  # nodes
    stepless: int  # ways with no step in the file
    doubled: int  # steps merged into others
    blocked: NDArray[np.int32]  # the steps that barriers close
    blocked_flow: Flows
    blocked_by: NDArray[np.int32]  # the node of each one's barrier
    barriers: int  # those that close a link
    idle_barriers: int  # those on junctions


def open_steps(roads: Roads, options: Options) -> Steps:
    node, n = roads.nodes.at, len(roads.nodes.ids)
    flow = flows(roads, [use.flow * (use.state == "open") for use in roads.uses])
    missing = roads.nodes.places[:, 0] == NOWHERE
    leaves, cut, n_missing = np.zeros(n, bool), 0, 0
    stepless = np.diff(roads.first) < 2
    if missing.any() and (absent := missing[node]).any():
        n_missing = len(np.unique(node[absent]))
        crossing = np.flatnonzero((flow[:-1] > 0) & (absent[:-1] != absent[1:]))
        leaves[node[crossing + absent[crossing]]] = options.follows("border")
        way = roads.way_of_points()
        cut = len(np.unique(way[absent]))
        drop_missing(roads, flow)
        stepless = np.bincount(way[flow > 0], minlength=len(roads.ids)) == 0
    doubled = merge_doubles(roads, flow) if options.follows("doubled") else 0
    barriers = np.array(list(roads.nodes.barriers), np.int32)
    blocked = causes = degree = np.zeros(0, np.int32)
    if len(barriers):
        degree = degrees(node, flow, n)[barriers]
        # A barrier where the file ends shuts the way out, and one at a dead end shuts nothing.
        leaves[barriers[degree < 2]] = False
        degree += leaves[barriers]
        blocked, causes = Chains(node, flow, leaves.view(np.uint8)).blocked(barriers)
    blocked_flow = flow[blocked]
    flow[blocked] = 0
    return Steps(
        flow,
        leaves,
        cut,
        n_missing,
        int(stepless.sum()),
        doubled,
        blocked,
        blocked_flow,
        barriers[causes],
        int((degree == 2).sum()),
        int((degree > 2).sum()),
    )


def flows(roads: Roads, by_use: list[int]) -> Flows:
    """Return the flow of every step, given that of each of the roads' uses."""
    sizes = np.diff(roads.first)
    flow: Flows = roads.per_way(by_use, np.uint8).repeat(sizes)
    flow[roads.first[1:][sizes > 0] - 1] = 0
    return flow


def drop_missing(roads: Roads, flow: Flows) -> None:
    """A way is cut at a node that the file lacks, never joined across the gap."""
    absent = (roads.nodes.places[:, 0] == NOWHERE)[roads.nodes.at]
    flow[absent] = 0
    flow[:-1][absent[1:]] = 0


def straight_steps(roads: Roads, flow: Flows) -> NDArray[np.intp]:
    """Return the steps that skip no shape point. No other step can repeat one."""
    return np.flatnonzero((flow[:-1] > 0) & (np.diff(roads.drawing.point) == 1))


def step_keys(node: NDArray[np.int32], steps: NDArray[Any]) -> NDArray[np.int64]:
    """Return a number for each step's two nodes, in either order."""
    tails, heads = node[steps], node[1:][steps]
    keys: NDArray[np.int64] = np.minimum(tails, heads).astype(np.int64) << 32
    keys |= np.maximum(tails, heads)
    return keys


def merge_doubles(roads: Roads, flow: Flows) -> int:
    """Keep the first step between two nodes, open wherever any is. Count the others."""
    node, n, steps = roads.nodes.at, len(roads.nodes.ids), straight_steps(roads, flow)
    keys = np.sort(step_keys(node, steps))
    repeated = keys[1:][keys[1:] == keys[:-1]]
    if not len(repeated):
        return 0
    is_suspect = np.zeros(n, bool)
    is_suspect[repeated >> 32] = is_suspect[repeated & 0xFFFFFFFF] = True
    steps = steps[is_suspect[node[steps]] & is_suspect[node[steps + 1]]]
    _, first, pair = np.unique(step_keys(node, steps), return_index=True, return_inverse=True)
    leaders = steps[first][pair]
    theirs = np.where(node[steps] == node[leaders], flow[steps], _TURNED[flow[steps]])
    flow[steps] = 0
    np.bitwise_or.at(flow, leaders, theirs)
    return len(repeated)
