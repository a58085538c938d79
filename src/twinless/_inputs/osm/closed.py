"""The links that the profile may not use, read from the file when someone asks for them."""

import numpy as np

from twinless._graph import Graph, context_of, described
from twinless._graph.labels import object_array
from twinless._inputs.osm.gathering import gather
from twinless._inputs.osm.links import link
from twinless._inputs.osm.osm_file import OsmFile
from twinless._inputs.osm.rules import Rules
from twinless._inputs.osm.steps import (
    drop_missing,
    flows,
    merge_doubles,
    open_steps,
    step_keys,
    straight_steps,
)
from twinless._kernels.ways.chains import degrees
from twinless._progress import task
from twinless._threads import WORTH_INTERRUPTING, interruptibly

_REASONS = ("access", "service road")  # The reason for any other state is "road class".
CLOSED = (*_REASONS, "track")  # the states of the ways in `Graph.closed`
OTHER_CLASSES = ("other", "unknown", "area", "ferry", "small ferry")


class ClosedLinks:
    """A function that remembers its result, and can be pickled."""

    def __init__(self, file: OsmFile, rules: Rules, states: tuple[str, ...]) -> None:
        self._file, self._rules, self._states = file, rules, states
        self._result: list[Graph | None] = []

    def __call__(self) -> Graph | None:
        if not self._result:
            with task("Finding the closed roads"):
                arguments = self._file, self._rules, self._states
                self._result.append(interruptibly(WORTH_INTERRUPTING, _closed, *arguments))
        return self._result[0]


def _closed(file: OsmFile, rules: Rules, states: tuple[str, ...]) -> Graph | None:
    roads = gather(file, rules, ("open", *states))
    node, n = roads.nodes.at, len(roads.nodes.ids)
    opened = open_steps(roads, rules.options)
    flow = flows(roads, [use.flow * (use.state in states) for use in roads.uses])
    drop_missing(roads, flow)
    if rules.options.follows("doubled"):
        steps, unblocked = straight_steps(roads, flow), opened.flow.copy()
        unblocked[opened.blocked] = opened.blocked_flow
        taken = step_keys(node, straight_steps(roads, unblocked))
        taken.sort()  # On millions of keys, `np.isin` takes seconds and ignores Ctrl-C.
        keys = step_keys(node, steps)
        flow[steps[taken.searchsorted(keys) < taken.searchsorted(keys, "right")]] = 0
        merge_doubles(roads, flow)
    flow[opened.blocked] = opened.blocked_flow
    if not len(steps := np.flatnonzero(flow)):
        return None

    causes: dict[tuple[str, str | None], int] = {}
    why = [(use.state if use.state in _REASONS else "road class", use.tag) for use in roads.uses]
    by_use = [causes.setdefault(each, len(causes)) for each in why]
    cause = roads.per_way(by_use, np.int32).repeat(np.diff(roads.first))
    tags = map(roads.nodes.barriers.__getitem__, opened.blocked_by.tolist())
    cause[opened.blocked] = [causes.setdefault(("barrier", tag), len(causes)) for tag in tags]

    # A link ends where it touches the open network, and where its cause changes.
    pinned = degrees(node, opened.flow, n) > 0
    ends, theirs = node[np.concatenate([steps, steps + 1])], np.tile(cause[steps], 2)
    some_cause = np.zeros(n, np.int32)
    some_cause[ends] = theirs
    pinned[ends[some_cause[ends] != theirs]] = True
    linked = link(roads, flow, pinned, rules.speeds)
    graph, first_steps = linked.graph, linked.steps
    reason, tag = (object_array(each)[cause[first_steps]] for each in zip(*causes, strict=True))
    return described(graph, edge_data=context_of(graph).edge_data | {"closed": reason, "tag": tag})
