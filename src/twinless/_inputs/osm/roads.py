"""OpenStreetMap: the streets that a profile may use, as a mixed graph of junctions."""

from functools import partial

import numpy as np

from twinless._graph import Graph, described, size_of
from twinless._graph.clues import BorderClues
from twinless._inputs.options import Options
from twinless._inputs.osm import notes
from twinless._inputs.osm.closed import CLOSED, OTHER_CLASSES, ClosedLinks
from twinless._inputs.osm.elements import NOWHERE, PER_DEGREE, Kind
from twinless._inputs.osm.gathering import gather
from twinless._inputs.osm.landmarks import MapLandmarks
from twinless._inputs.osm.links import Linked, link
from twinless._inputs.osm.osm_file import OsmFile
from twinless._inputs.osm.rules import Rules
from twinless._inputs.osm.steps import open_steps
from twinless._inputs.osm.survey import Sights
from twinless._inputs.source import Source
from twinless._memory import release
from twinless._progress import task
from twinless._threads import interruptibly


def read(source: Source, options: Options) -> Graph:
    with task(f"Finding the streets of {source.file_name}"):
        graph = interruptibly(source.stored_size, _read, source, Rules(options))
    release(size_of(graph))
    return graph


def _read(source: Source, rules: Rules) -> Graph:
    file = OsmFile(source)
    roads = file.settled(partial(gather, file, rules, ("open",), rules.options.follows("border")))
    if not any(use.state for use in roads.tally):
        raise source.error("there are no roads: no way has the tag 'highway'")
    source.notes += notes.on_ways(roads, file.outdated[Kind.WAY], rules.profile)
    steps = open_steps(roads, rules.options)
    source.notes += notes.on_steps(steps, rules.profile)
    if not steps.flow.any():
        if len(roads.nodes.at) and not steps.barriers:
            raise source.error("no road has two consecutive nodes that are in the file")
        raise source.error(
            " ".join([f"there are no roads open to {rules.profile.users}.", *source.notes])
        )
    linked = link(roads, steps.flow, steps.leaves, rules.speeds)
    border = steps.leaves[linked.nodes]
    return described(
        linked.graph,
        border=border if border.any() else None,
        clues=_clues(roads.sights, linked),
        box=file.box,
        closed=ClosedLinks(file, rules, CLOSED),
        left_out=ClosedLinks(file, rules, CLOSED + OTHER_CLASSES),
        landmarks=MapLandmarks(file, roads.sights.places),
    )


def _clues(sights: Sights, linked: Linked) -> BorderClues:
    vertex = np.append(linked.vertex, np.int32(-1))  # The last stands for other nodes.
    is_dead_end = np.zeros(linked.graph.n_vertices + 1, bool)
    is_dead_end[vertex[sights.dead_ends]] = True
    ends, places = vertex[sights.path_ends], sights.path_places
    starts = np.flatnonzero(ends >= 0)
    starts = starts[places[starts ^ 1, 0] != NOWHERE]
    return BorderClues(
        is_dead_end[:-1],
        ends[starts],
        places.take(starts ^ 1, axis=0) / PER_DEGREE,
        sights.path_junctions / PER_DEGREE,
        linked.post_links,
        sights.outlines,
    )
