"""Numbers the nodes that some ways name, and finds them in the file."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._errors import InputError
from twinless._graph.columns import offsets
from twinless._inputs.osm.elements import (
    NOWHERE,
    Elements,
    Judge,
    Kind,
    Longs,
    Places,
    table_of,
    unplaced,
)
from twinless._inputs.osm.osm_file import OsmFile
from twinless._inputs.osm.rules import Rules
from twinless._kernels.ways.index import find, numbered
from twinless._memory import release

_BARRIER = table_of(["barrier"])
_MAX_POINTS = 2**30 - 1  # Each has two darts, whose numbers take 31 bits.


class Refs(NamedTuple):
    """Mentions of nodes, with their places if the ways carry them."""

    ids: Longs
    places: Places | None


class Nodes(NamedTuple):
    """The nodes that some ways name. `find_nodes` numbers them in the order of their ids."""

    at: NDArray[np.int32]  # per point, which is one mention, the number of its node
    ids: Longs
    places: Places
    barriers: dict[int, str]  # the tag of each node that stops the profile


def refs_of(ways: Elements, points: Any) -> Refs:
    return Refs(ways.refs[points], None if ways.ref_places is None else ways.ref_places[points])


def find_nodes(
    file: OsmFile,
    refs: list[Refs],
    rules: Rules | None = None,
    see: Callable[[Elements], None] | None = None,
) -> Nodes:
    """Look up the nodes, and with ``rules`` their barriers. ``refs`` is emptied, to free it.

    ``see`` is shown the nodes that have tags on the way.
    """
    first = offsets([len(each.ids) for each in refs])
    if first[-1] > _MAX_POINTS:
        raise InputError(f"the ways have more than {_MAX_POINTS:,} nodes")
    carried = [each.places for each in refs]
    mentions = [each.ids for each in refs]
    refs.clear()
    at, ids = numbered(mentions)
    release(len(at))
    places = unplaced(len(ids) + 1)  # The last takes the places that nobody wants.
    for part, given in enumerate(carried):
        if given is not None:
            known = given[:, 0] != NOWHERE
            places[at[first[part] : first[part + 1]][known]] = given[known]
    del carried
    pairs = places.view(np.int64).ravel()  # One number per place is quicker to move.
    judge: Judge[Any] | None = None if rules is None else Judge(rules.node_keys, rules.barrier)

    def locate(nodes: Elements) -> dict[int, str]:
        assert nodes.places is not None
        numbers = find(ids, nodes.ids)
        numbers[nodes.deleted] = -1
        rows = np.where(nodes.places[:, 0] == NOWHERE, np.intp(-1), numbers)
        pairs[rows] = nodes.places.view(np.int64).ravel()
        if not len(nodes.keys):
            return {}
        tagged = np.flatnonzero(nodes.first_tag[1:] != nodes.first_tag[:-1])
        nodes, numbers = nodes.only(tagged), numbers[tagged]
        if see is not None:
            see(nodes)
        if judge is None or not nodes.strings.among(_BARRIER).any():
            return {}
        group, tags = judge.groups(nodes)
        marked = np.flatnonzero((numbers >= 0) & np.array(tags, bool)[group])
        return {numbers.item(i): tags[group[i]] for i in marked.tolist()}

    barriers = {node: tag for part in file.scan(Kind.NODE, locate) for node, tag in part.items()}
    return Nodes(at, ids, places[:-1], barriers)
