"""What the reader notes on its way through a file, beside the streets.

That is the names of places, and the clues to the border: administrative outlines, border posts,
marked dead ends, and the ends of the paths and tracks that are left out.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph import Lines
from twinless._graph.clues import Outline
from twinless._graph.columns import offsets, runs
from twinless._inputs.osm.elements import NOWHERE, PER_DEGREE, Elements, Longs, Places, table_of
from twinless._inputs.osm.landmarks import NamedPlace, named_places
from twinless._inputs.osm.nodes import Nodes, Refs, refs_of
from twinless._kernels.ways.index import find

_BOUNDARY = table_of(["boundary"]), table_of(["administrative"])
_POST = table_of(["barrier"]), table_of(["border_control"])
_DEAD_END = table_of(["noexit", "highway"]), table_of(["yes", "turning_circle", "turning_loop"])
_COMPLETE = 0.8  # the share of its ways that the file must hold of an outline
_PER_LEVEL = 2  # how many outlines of each admin_level are tried, the most detailed first


class Sights(NamedTuple):
    """The result of a `Survey`. Nodes go by their numbers."""

    places: list[NamedPlace]
    posts: NDArray[np.int32]
    dead_ends: NDArray[np.int32]
    path_ends: NDArray[np.int32]  # of each way that is left out: its first node, then its last
    path_places: Places  # of those ends
    path_junctions: Places  # for each end but one at which several of those ways meet
    outlines: list[Outline]

    def renumbered(self, number: NDArray[np.int32]) -> "Sights":
        """Give the nodes new numbers. Those that get -1 are dropped, unless a path ends there."""
        posts, dead_ends = (new[new >= 0] for new in (number[self.posts], number[self.dead_ends]))
        return self._replace(posts=posts, dead_ends=dead_ends, path_ends=number[self.path_ends])


class _Area(NamedTuple):
    id: int
    level: int
    name: str
    ways: list[int]


class Survey:
    """It is shown every block: relations, then ways, then nodes. Threads share it."""

    def __init__(self, wants_clues: bool) -> None:
        self._wants_clues = wants_clues
        self._places: list[NamedPlace] = []
        self._areas: list[_Area] = []
        self._members = np.zeros(0, np.int64)
        self._rims: dict[int, Refs] = {}  # by way id
        self._path_ends: list[Refs] = []
        self._posts: list[Longs] = []
        self._dead_ends: list[Longs] = []
        self._chosen: list[tuple[str, list[int]]] = []  # each outline's name and its ways' sizes
        self._n_path_ends = 0

    def see_relations(self, relations: Elements) -> None:
        self._places += named_places(relations)
        for i in relations.having(*_BOUNDARY).tolist() if self._wants_clues else ():
            tags, members = relations.tags(i), relations.members(i)
            ways = {way for way, role in members if role in ("outer", "inner", "")}
            level = tags.get("admin_level", "")
            number = int(level) if level.isdecimal() and len(level) < 3 else 99
            self._areas.append(_Area(relations.ids.item(i), number, tags.get("name", ""), [*ways]))

    def end_relations(self) -> None:
        ways = {way for area in self._areas for way in area.ways}
        self._members = np.array(sorted(ways), np.int64)

    def see_ways(self, ways: Elements, is_path: NDArray[np.bool_]) -> None:
        self._places += named_places(ways)
        if not self._wants_clues:
            return
        first, stop = ways.first_ref[:-1], ways.first_ref[1:]
        paths = np.flatnonzero(is_path & (stop > first))
        ends = np.array([first[paths], stop[paths] - 1])
        self._path_ends.append(refs_of(ways, ends[:, np.not_equal(*ways.refs[ends])].T.ravel()))
        if self._areas:
            for i in np.flatnonzero((find(self._members, ways.ids) >= 0) & ~ways.deleted).tolist():
                self._rims[ways.ids.item(i)] = refs_of(ways, np.arange(first[i], stop[i]))

    def end_ways(self) -> list[Refs]:
        """Return the nodes to look up: the ends of the paths, and then the outlines."""
        refs, self._path_ends = self._path_ends, []
        self._n_path_ends = sum(len(each.ids) for each in refs)
        by_level: dict[int, list[tuple[int, int, str, list[Refs]]]] = defaultdict(list)
        for area in self._areas:
            rims = [self._rims[way] for way in sorted(area.ways) if way in self._rims]
            if rims and len(rims) >= _COMPLETE * len(area.ways):
                size = sum(len(rim.ids) for rim in rims)
                by_level[area.level].append((-size, area.id, area.name, rims))
        for _, areas in sorted(by_level.items()):
            for _, _, name, rims in sorted(areas, key=lambda area: area[:2])[:_PER_LEVEL]:
                self._chosen.append((name, [len(rim.ids) for rim in rims]))
                refs += rims
        self._areas, self._rims = [], {}
        return refs

    def see_nodes(self, nodes: Elements) -> None:
        self._places += named_places(nodes)
        if self._wants_clues:
            self._posts.append(nodes.ids[nodes.having(*_POST)])
            self._dead_ends.append(nodes.ids[nodes.having(*_DEAD_END)])

    def sights(self, nodes: Nodes, at: NDArray[np.int32]) -> Sights:
        """Finish, given the number of each node that `end_ways` asked for."""
        outlines, done = [], self._n_path_ends
        for name, sizes in self._chosen:
            places = nodes.places[at[done : (done := done + sum(sizes))]]
            outlines.append(Outline(name, _present(offsets(sizes), places)))
        posts, dead_ends = (_numbers(nodes.ids, ids) for ids in (self._posts, self._dead_ends))
        posts = posts[~np.isin(posts, list(nodes.barriers))]  # A post that is shut is no way out.
        places_in_order = sorted(self._places, key=lambda place: (*place[:2], place.xy or ()))
        ends = at[: self._n_path_ends]
        in_order = np.sort(ends)
        junctions = nodes.places.take(in_order[1:][in_order[1:] == in_order[:-1]], axis=0)
        paths = ends, nodes.places.take(ends, axis=0), junctions[junctions[:, 0] != NOWHERE]
        return Sights(places_in_order, posts, dead_ends, *paths, outlines)


def _numbers(known: Longs, parts: list[Longs]) -> NDArray[np.int32]:
    """Return the numbers of those nodes that are known."""
    found: NDArray[np.int32] = find(known, np.concatenate([known[:0], *parts]))
    return found[found >= 0]


def _present(first: NDArray[Any], places: Places) -> Lines:
    """Return the runs of some ways whose nodes the file holds."""
    is_known = places[:, 0] != NOWHERE
    breaks = np.union1d(first, np.flatnonzero(np.diff(is_known)) + 1)
    start, points = runs(breaks, is_known[breaks[:-1]] & (np.diff(breaks) > 1))
    return Lines(start, places[points] / PER_DEGREE)
