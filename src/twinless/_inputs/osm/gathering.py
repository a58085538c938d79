"""Takes from a file the ways that are wanted, and then their nodes alone."""

from collections import Counter, defaultdict
from collections.abc import Collection
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph.columns import offsets, runs
from twinless._graph.labels import object_array
from twinless._inputs.osm.drawing import Drawing
from twinless._inputs.osm.elements import (
    NOWHERE,
    Elements,
    Judge,
    Kind,
    Longs,
    Tags,
    table_of,
)
from twinless._inputs.osm.nodes import Nodes, Refs, find_nodes, refs_of
from twinless._inputs.osm.osm_file import OsmFile
from twinless._inputs.osm.rules import BACKWARD, DETAILS, ROUTE, Rules, Use
from twinless._inputs.osm.survey import Sights, Survey
from twinless._kernels.ways.chains import without_shape_points
from twinless._kernels.ways.index import find, first_seen, points_of

_NAME, _REF = table_of(["name"]), table_of(["ref"])
_PATHS = ("other", "track", "service road", "access", "unknown")  # the states of ways left out


class Roads(NamedTuple):
    """Ways in the file's order. Way ``w`` has the points ``first[w]:first[w + 1]``.

    The points that only give a way its shape are in the ``drawing`` alone, and so are their nodes.
    """

    ids: Longs
    use: NDArray[np.int32]  # per way, its place in ``uses``
    detail: NDArray[np.int32]  # its place in ``details``
    name: NDArray[np.int32]  # its place in ``names``
    uses: list[Use]
    details: list[Tags]
    names: NDArray[np.object_]  # The first is None.
    first: Longs
    nodes: Nodes
    drawing: Drawing
    tally: Counter[Use]  # of all the file's ways
    repeats: int  # nodes that followed themselves, and were skipped
    restrictions: int  # on turns
    sights: Sights

    def per_way(self, values: list[Any], dtype: Any) -> NDArray[Any]:
        """Spread one value for each of ``uses`` over the ways."""
        return np.fromiter(values, dtype, len(values))[self.use]

    def way_of_points(self) -> NDArray[np.int32]:
        return np.arange(len(self.ids), dtype=np.int32).repeat(np.diff(self.first))


class _Part(NamedTuple):
    ids: Longs
    use: NDArray[np.int32]
    detail: NDArray[np.int32]
    name: NDArray[np.int32]
    sizes: Longs


def gather(
    file: OsmFile, rules: Rules, states: Collection[str], wants_clues: bool = False
) -> Roads:
    """Return the ways whose `Use` has one of these states."""
    survey = Survey(wants_clues)
    routes, restrictions = _relations(file, rules, survey)
    survey.end_relations()
    chooser = _Chooser(rules, states, routes, survey)
    found = file.scan(Kind.WAY, chooser.choose)
    empty = [np.zeros(0, dtype) for dtype in (np.int64, np.int32, np.int32, np.int32, np.int64)]
    ways = _Part(*map(np.concatenate, zip(empty, *(part for part, _ in found), strict=True)))
    refs = [each for _, each in found] + survey.end_ways()
    del found
    by_barriers = rules if rules.options.follows("barriers") else None
    nodes, first = find_nodes(file, refs, by_barriers, survey.see_nodes), offsets(ways.sizes)
    sights = survey.sights(nodes, nodes.at[first[-1] :])
    uses = list(chooser.numbers)
    # A bare ring starts at the tail of its first step, which in a reversed way is its second point.
    is_reversed = np.array([use.flow == BACKWARD for use in uses], bool)[ways.use]
    marked = [sights.posts, nodes.at[runs(first, np.flatnonzero(is_reversed))[1]]]
    first, nodes, drawing, number = _thinned(first, nodes, np.concatenate(marked))
    sights = sights.renumbered(number)
    tally = Counter({uses[number]: count for number, count in chooser.tally.items()})
    names = object_array([name or None for name in chooser.names])
    tables = uses, list(map(dict, chooser.details)), names
    counts = tally, chooser.repeats, restrictions
    return Roads(*ways[:4], *tables, first, nodes, drawing, *counts, sights)


def _thinned(
    first: Longs, nodes: Nodes, wanted: NDArray[Any]
) -> tuple[Longs, Nodes, Drawing, NDArray[np.int32]]:
    """Leave the shape points to a drawing. The last result is each node's new number, or -1."""
    node, marked = nodes.at[: first[-1]], nodes.places[:, 0] == NOWHERE
    marked[wanted] = marked[list(nodes.barriers)] = True
    first, points = without_shape_points(first, node, marked.view(np.uint8))
    kept, at, number = first_seen(node, points, len(marked))
    barriers = {number.item(old): tag for old, tag in nodes.barriers.items()}
    barriers.pop(-1, None)
    thin = Nodes(at, nodes.ids.take(kept), nodes.places.take(kept, axis=0), barriers)
    return first, thin, Drawing(points, node, nodes.places), number


def _relations(file: OsmFile, rules: Rules, survey: Survey) -> tuple[dict[int, list[Tags]], int]:
    """Return the tags of the ferry routes that each way is on, and count the turn restrictions."""
    by_relation = rules.options.follows("ferry-tags")
    ferry = Judge(["route"], lambda tags: by_relation and tags.get("route") == "ferry")
    restriction = Judge(["type"], lambda tags: tags.get("type", "").startswith("restriction"))

    def choose(relations: Elements) -> tuple[list[Any], int]:
        survey.see_relations(relations)
        chosen = np.flatnonzero(ferry.flags(relations)).tolist()
        ferries = [
            (relations.tags(i) | {ROUTE: f"r{relations.ids[i]}"}, relations.members(i))
            for i in chosen
        ]
        return ferries, int(restriction.flags(relations).sum())

    parts = file.scan(Kind.RELATION, choose)
    routes: dict[int, list[Tags]] = defaultdict(list)
    for tags, members in (each for ferries, _ in parts for each in ferries):
        for way, role in members:
            if not role.startswith(("platform", "stop")):
                routes[way].append(tags)
    return routes, sum(count for _, count in parts)


class _Chooser:
    """Threads share it. The numbers that it gives depend on their timing, and no result does."""

    def __init__(
        self, rules: Rules, states: Collection[str], routes: dict[int, list[Tags]], survey: Survey
    ) -> None:
        self._survey = survey
        self._rules, self._states, self._routes = rules, states, routes
        self._on_routes = np.array(sorted(routes), np.int64)
        self._use_judge = Judge(rules.way_keys, lambda tags: self._number(rules.use(tags)))
        self._detail_judge = Judge(DETAILS, self._detail)
        self._wanted, self._is_path = bytearray(), bytearray()  # per use
        self._lock = Lock()
        self.numbers: dict[Use, int] = {}
        self.details: dict[tuple[tuple[str, str], ...], int] = {}
        self.names: dict[str, int] = {"": 0}
        self.tally: Counter[int] = Counter()
        self.repeats = 0

    def choose(self, ways: Elements) -> tuple[_Part, Refs]:
        use, detail = self._use_judge.numbers(ways), self._detail_judge.numbers(ways)
        route_names = {}
        for i in np.flatnonzero(find(self._on_routes, ways.ids) >= 0).tolist():
            tags, routes = ways.tags(i), self._routes[ways.ids.item(i)]
            use[i] = self._number(self._rules.use_on_routes(tags, routes))
            if "highway" not in tags:
                route_names[i] = routes[0].get("name", "")
                timed = next((route for route in routes if "duration" in route), None)
                if timed is not None and "duration" not in tags:
                    detail[i] = self._detail({key: timed[key] for key in ("duration", ROUTE)})
        use[ways.deleted] = self._number(Use("deleted"))
        chosen = np.flatnonzero(np.frombuffer(bytes(self._wanted), bool).take(use))
        self._survey.see_ways(ways, np.frombuffer(bytes(self._is_path), bool).take(use))
        name = self._names(ways, chosen)
        first, points, repeats = points_of(ways.first_ref, ways.refs, chosen)
        counts = np.bincount(use)
        used = np.flatnonzero(counts)
        with self._lock:
            for i, text in route_names.items():
                name[i] = name[i] or self.names.setdefault(text, len(self.names))
            self.tally.update(dict(zip(used.tolist(), counts[used].tolist(), strict=True)))
            self.repeats += repeats
        part = _Part(ways.ids[chosen], use[chosen], detail[chosen], name[chosen], np.diff(first))
        return part, refs_of(ways, points)

    def _number(self, use: Use) -> int:
        with self._lock:
            if use not in self.numbers:
                self.numbers[use] = len(self.numbers)
                self._wanted.append(use.state in self._states)
                self._is_path.append(use.state in _PATHS)
            return self.numbers[use]

    def _detail(self, tags: Tags) -> int:
        with self._lock:
            return self.details.setdefault(tuple(tags.items()), len(self.details))

    def _names(self, ways: Elements, chosen: Longs) -> NDArray[np.int32]:
        """Number the names of the chosen ways. A road with no name goes by its reference."""
        name = ways.value_numbers(_NAME)
        name = np.where(name < 0, ways.value_numbers(_REF), name)
        is_used = np.zeros(len(ways.strings) + 1, bool)
        is_used[name[chosen]] = True
        used = np.flatnonzero(is_used[:-1])
        numbers = np.zeros(len(is_used), np.int32)
        with self._lock:
            numbers[used] = ways.strings.numbered(used, self.names)
        return numbers.take(name)
