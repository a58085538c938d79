"""The points and lines of whatever has certain tags, as far as a file holds them.

A city has a million buildings, so ways are handled as arrays. Only relations, and the ways that
lack some of their nodes, are put together one by one.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph import Lines
from twinless._graph.arrays import BoolArray, Numbers
from twinless._graph.columns import offsets, runs
from twinless._graph.labels import object_array
from twinless._inputs.osm.elements import (
    NOWHERE,
    PER_DEGREE,
    Elements,
    Judge,
    Kind,
    Longs,
    Places,
    Tags,
    unplaced,
)
from twinless._inputs.osm.nodes import Refs, find_nodes, refs_of
from twinless._inputs.osm.osm_file import OsmFile
from twinless._kernels.ways.index import find

Path = NDArray[np.int32]  # node numbers


class Outlines(NamedTuple):
    """Things in the file's order: nodes, ways, then relations. A node is a line of one point."""

    tags: list[Tags]  # the distinct sets of those tags that were asked for
    tagged: Numbers  # per thing, its place in ``tags``
    lines: Lines  # in degrees, sorted by thing
    thing: Numbers  # per line
    is_hole: BoolArray  # per line

    def per_thing(self, rule: Callable[[Tags], object]) -> NDArray[np.object_]:
        return object_array(list(map(rule, self.tags)))[self.tagged]

    @property
    def is_ring(self) -> BoolArray:
        start, xy = self.lines
        flags: BoolArray = (np.diff(start) > 3) & (xy[start[:-1]] == xy[start[1:] - 1]).all(axis=1)
        return flags

    def middles(self) -> tuple[Numbers, NDArray[np.float64]]:
        """Return the things that have a place, and the middle of each one's first line."""
        things, first = np.unique(self.thing, return_index=True)
        start, xy = self.lines.take(first)
        if not len(things):
            return things, xy
        low, high = (extreme.reduceat(xy, start[:-1]) for extreme in (np.minimum, np.maximum))
        crosses_antimeridian = high[:, :1] - low[:, :1] > 180
        return things, np.where(crosses_antimeridian, xy[start[:-1]], (low + high) / 2)


class _Found(NamedTuple):
    """The things of one block."""

    tags: list[Tags]
    tagged: Numbers
    centres: Places  # the places of nodes, and those that Overpass gives to ways and relations


def find_outlines(
    file: OsmFile,
    keys: Collection[str],
    matches: Callable[[Tags], object],
    kinds: Collection[Kind] = tuple(Kind),
    more_keys: Collection[str] = (),
) -> Outlines:
    """Return the things that match by their tags with ``keys``, and keep ``more_keys`` too."""
    chosen = Judge(keys, lambda tags: bool(matches(tags))).flags
    described = Judge[Tags]({*keys, *more_keys}, dict).groups

    def found(block: Elements, flags: BoolArray) -> _Found:
        if not flags.any():
            return _Found([], np.zeros(0, np.intp), unplaced(0))
        own = block.only(np.flatnonzero(flags))
        group, tags = described(own)
        return _Found(tags, group, unplaced(len(group)) if own.places is None else own.places)

    def of_relations(block: Elements) -> tuple[_Found, list[list[tuple[int, str]]]]:
        flags = chosen(block)
        return found(block, flags), [block.members(i) for i in np.flatnonzero(flags).tolist()]

    relations = file.scan(Kind.RELATION, of_relations)
    members = [each for _, part in relations for each in part]
    in_relations = np.array(sorted({way for each in members for way, _ in each}), np.int64)

    def of_ways(block: Elements) -> tuple[_Found, Refs, Longs]:
        flags, is_member = chosen(block), (find(in_relations, block.ids) >= 0) & ~block.deleted
        needed = flags | is_member
        first, points = runs(block.first_ref, needed)
        rows = np.array([block.ids[needed], np.diff(first), flags[needed], is_member[needed]])
        return found(block, flags), refs_of(block, points), rows

    ways = file.scan(Kind.WAY, of_ways)
    ids, sizes, is_thing, is_member = np.hstack([np.zeros((4, 0), int), *(way[2] for way in ways)])
    first, at, places = offsets(sizes), np.zeros(0, np.int32), unplaced(0)
    if first[-1]:
        at, _, places = find_nodes(file, [way[1] for way in ways])[:3]
    paths = {
        ids.item(w): at[first[w] : first[w + 1]] for w in np.flatnonzero(is_member & (sizes > 0))
    }
    parts = [*(way[0] for way in ways), *(part for part, _ in relations)]
    if Kind.NODE in kinds:
        parts[:0] = file.scan(Kind.NODE, lambda block: found(block, chosen(block)))

    centres = np.concatenate([unplaced(0), *(part.centres for part in parts)])
    first_relation = len(centres) - len(members)
    start, points = runs(first, is_thing > 0)
    drawing = _Drawing()
    drawing.add_ways(first_relation - (len(start) - 1), start, places[at[points]])
    for thing, own in enumerate(members, first_relation):
        for is_hole in (False, True):
            rim = [paths[w] for w, role in own if w in paths and (role == "inner") == is_hole]
            for path in _joined(rim):
                drawing.add(thing, places[path], is_hole)
    drawing.add_centres(centres)
    before = offsets([len(part.tags) for part in parts])
    tagged = [before[:0], *(part.tagged + before[i] for i, part in enumerate(parts))]
    tags = [each for part in parts for each in part.tags]
    return Outlines(tags, np.concatenate(tagged), *drawing.finished())


class _Drawing:
    """Lines in any order, each with its thing and whether it is a hole."""

    def __init__(self) -> None:
        self._places = [unplaced(0)]
        self._rows = [np.zeros((3, 0), np.intp)]  # per line: its size, its thing, and its flag

    def add(self, thing: int, places: Places, is_hole: bool = False) -> None:
        """Add the runs of a line that the file holds."""
        for piece in np.split(places, np.flatnonzero(np.diff(places[:, 0] == NOWHERE)) + 1):
            if piece[0, 0] != NOWHERE:
                self._places.append(piece)
                self._rows.append(np.array([[len(piece)], [thing], [is_hole]]))

    def add_ways(self, first_thing: int, start: Longs, places: Places) -> None:
        sizes, missing = np.diff(start), np.diff(offsets(places[:, 0] == NOWHERE)[start])
        whole = np.flatnonzero((missing == 0) & (sizes > 0))
        self._places.append(places[runs(start, whole)[1]])
        self._rows.append(np.array([sizes[whole], first_thing + whole, np.zeros_like(whole)]))
        for way in np.flatnonzero((missing > 0) & (missing < sizes)).tolist():
            self.add(first_thing + way, places[start[way] : start[way + 1]])

    def add_centres(self, centres: Places) -> None:
        """Draw as a point whatever has a place and no outline."""
        _, thing, is_hole = np.hstack(self._rows)
        is_bare = centres[:, 0] != NOWHERE
        is_bare[thing[is_hole == 0]] = False
        bare = np.flatnonzero(is_bare)
        self._places.append(centres[bare])
        self._rows.append(np.array([np.ones_like(bare), bare, np.zeros_like(bare)]))

    def finished(self) -> tuple[Lines, Numbers, BoolArray]:
        sizes, thing, is_hole = np.hstack(self._rows)
        order = np.lexsort((is_hole, thing))
        lines = Lines(offsets(sizes), np.concatenate(self._places) / PER_DEGREE)
        return lines.take(order), thing[order], is_hole[order] > 0


def _joined(paths: list[Path]) -> Iterator[Path]:
    """Join paths that meet end to end, into rings where they close."""
    ending: dict[int, list[int]] = defaultdict(list)
    for i, path in enumerate(paths):
        if path[0] != path[-1]:
            ending[path[0]].append(i)
            ending[path[-1]].append(i)
    used = [False] * len(paths)
    for i, path in enumerate(paths):
        if used[i]:
            continue
        used[i], pieces = True, [path]
        for _ in range(2):  # Grow one end, turn round, and grow the other.
            while (end := pieces[-1][-1]) != pieces[0][0] and ending[end]:
                if not used[other := ending[end].pop()]:
                    used[other] = True
                    pieces.append(
                        paths[other][1:] if paths[other][0] == end else paths[other][-2::-1]
                    )
            pieces = [np.concatenate(pieces)[::-1]]
        yield pieces[0]
