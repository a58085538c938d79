"""The worst distinct places: failures in order of damage, with their near-copies folded in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np

from twinless._algorithms.contingency.pockets import Surroundings, half
from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.records import Pending, StandIn, lazy
from twinless._algorithms.contingency.recount import Recounter, reached
from twinless._algorithms.contingency.single_failures import Measured
from twinless._algorithms.contingency.subnetwork import ListRecounter
from twinless._algorithms.contingency.units import NEARLY, Units
from twinless._errors import InputError
from twinless._graph import Label
from twinless._graph.arrays import BoolArray, Numbers, check_limit
from twinless._progress import task
from twinless._wording import option


@lazy("pieces", "only_outside", "only_outside_vertices")
@dataclass(frozen=True, repr=False)
class WeakSpot:
    """A failure, what it cuts off, and the lesser failures that cut off much the same.

    Attributes
    ----------
    kind, failure
        ``"vertex"`` and its label, or ``"edge"`` and its number.
    pieces, stranded
        The pieces left of its component, and the weight of all but the heaviest.
    stranded_vertices
        The labels in those pieces, in vertex order.
    cannot_enter, cannot_leave
        How many of them can no longer be reached from, or can no longer reach, the heaviest
        piece, or the hubs. Both are 0 where only the twinless level breaks.
    folded_vertices, folded_edges
        The labels and the edge numbers of the failures folded into this one, in their order.
    left_links
        The edges that are left to carry both directions: each is a stranded part's only way in
        and only way out. A digraph lists both arcs. There are none at the other levels.
    members
        If the failure is a roundabout, the labels of all its junctions, which fail together.
        ``failure`` is the first of them. Otherwise the list is empty.
    only_outside, only_outside_vertices
        The weight and the labels of what is safe only thanks to the way round beyond the border.
        They are no part of what is stranded, and are computed when first asked for.

    Examples
    --------
    >>> impact(demo_town()).weak_spots(1)[0].stranded
    8
    """

    kind: Literal["vertex", "edge"]
    failure: Any
    pieces: int
    stranded: float
    stranded_vertices: list[Label]
    cannot_enter: int
    cannot_leave: int
    folded_vertices: list[Label]
    folded_edges: list[int]
    left_links: list[int] = field(default_factory=list)
    members: list[Label] = field(default_factory=list, repr=False)
    only_outside: float = field(default=0, repr=False, compare=False)
    only_outside_vertices: list[Label] = field(default_factory=list, repr=False, compare=False)

    def __hash__(self) -> int:
        return hash((self.kind, self.failure))

    def __repr__(self) -> str:
        folded = len(self.folded_vertices) + len(self.folded_edges)
        return (
            f"<WeakSpot {self.kind} {self.failure!r}: pieces {self.pieces:,}, "
            f"stranded {self.stranded:,}, folded {folded:,}>"
        )


def check_min_stranded(min_stranded: float) -> None:
    if (
        isinstance(min_stranded, bool)
        or not isinstance(min_stranded, Real)
        or not min_stranded >= 0
    ):
        raise InputError(
            f"{option('min_stranded')} must be a number of at least 0, not {min_stranded!r}"
        )


def find_weak_spots(
    measured: Measured,
    limit: int | None,
    skipped: BoolArray | None = None,
    min_stranded: float = 0,
) -> list[WeakSpot]:
    """Rank and fold the failures. The ``skipped`` neither lead an entry nor fold into one."""
    if limit is not None:
        check_limit(limit)
    check_min_stranded(min_stranded)
    if limit == 0:
        return []
    return rank_units(measured.question, measured.by_units, limit, skipped, min_stranded)


def rank_units(
    question: Question,
    ranked: Measured,
    limit: int | None,
    skipped: BoolArray | None = None,
    min_stranded: float = 0,
) -> list[WeakSpot]:
    """Do the work of `find_weak_spots`, given only the measurement of the question's units."""
    units, waiting = question.units, ranked.stranded > 0
    if skipped is not None:
        waiting &= np.concatenate(units.selected(np.split(~skipped, [question.graph.n_vertices])))
    with task("Ranking weak spots", limit) as advance:
        entries = []
        for entry in islice(_Ranking(ranked, waiting, units, min_stranded), limit):
            entries.append(entry)
            advance(1)
    ranked.question.forget_network()
    if not entries:
        return []
    pieces = _pieces(ranked, np.array([entry.leader for entry in entries]))
    failed = [ranked.elements(entry.leader) for entry in entries]
    recounter = ListRecounter(question, [(units.expanded(v), e) for v, e in failed])
    return [_record(units, ranked, recounter, *each) for each in zip(entries, pieces, strict=True)]


def _pieces(ranked: Measured, leaders: Numbers) -> list[Any]:
    """With hubs the pieces take a second measurement, which waits until they are read."""
    if ranked.question.hubs is None:
        return list(ranked.pieces_of(leaders).tolist())
    count = cache(partial(ranked.pieces_of, leaders))
    return [_LatePieces(count, rank) for rank in range(len(leaders))]


class _LatePieces(StandIn):
    def __init__(self, count: Callable[[], Numbers], rank: int) -> None:
        self._count, self._rank = count, rank

    @property
    def pieces(self) -> int:
        return int(self._count()[self._rank])

    def __reduce__(self) -> tuple[Any, ...]:
        return int, (self.pieces,)


class _Entry(NamedTuple):
    """A weak spot by number. Failure v is a vertex, and failure n + e an edge."""

    leader: int
    folded: Numbers
    stranded: Numbers
    cannot_enter: int
    cannot_leave: int
    left_links: Numbers


def _record(
    units: Units, ranked: Measured, recounter: Recounter, entry: _Entry, pieces: Any
) -> WeakSpot:
    question, (leader, folded) = recounter.question, entry[:2]
    labels, n = question.graph.labels, question.graph.n_vertices
    failed, cut = ranked.elements(leader)
    stranded = units.expanded(entry.stranded)
    more = len(stranded) - len(entry.stranded)  # These can be neither entered nor left.
    return WeakSpot(
        kind="vertex" if leader < n else "edge",
        failure=labels[leader] if leader < n else leader - n,
        pieces=pieces,
        stranded=question.weights.shown(ranked.stranded.item(leader)),
        stranded_vertices=labels.at(stranded),
        cannot_enter=entry.cannot_enter + more,
        cannot_leave=entry.cannot_leave + more,
        folded_vertices=labels.at(units.expanded(folded[folded < n])),
        folded_edges=(folded[folded >= n] - n).tolist(),
        left_links=entry.left_links.tolist(),
        members=labels.at(units.members(failed)),
        **Pending(recounter, units.expanded(failed), cut, stranded).fields(),
    )


class _Ranking:
    """Yields the weak spots in order. ``waiting`` flags the failures that are in none yet."""

    def __init__(self, measured: Measured, waiting: BoolArray, units: Units, least: float) -> None:
        self.measured, self.graph = measured, measured.question.graph
        self.waiting, self.units, self.least = waiting, units, least
        self.minor, self.judged_down_to = np.zeros(self.graph.n_edges, bool), np.inf
        self.surroundings = Surroundings(measured)
        weights, hubs = measured.question.weights, measured.question.hubs
        self.half_of_all = half(weights.values.sum()) if hubs is None else None

    def __iter__(self) -> Iterator[_Entry]:
        n, gave_way = self.graph.n_vertices, dict[int, Numbers]()
        for leader in self.worst_first():
            entry = self.entry(leader)
            if leader >= n and self.minor[leader - n] and (road := self.road_of(entry)) is not None:
                stranded, others = self.measured.stranded, np.append(entry.folded, leader)
                ahead = others[(stranded[others] >= stranded[road]) & (others != road)]
                self.waiting[ahead], gave_way[road] = False, ahead
                continue
            self.waiting[leader] = self.waiting[entry.folded] = False
            for road in gave_way.keys() & {leader, *entry.folded.tolist()} if gave_way else ():
                entry = entry._replace(folded=np.union1d(entry.folded, gave_way.pop(road)))
            yield entry

    def worst_first(self) -> Iterator[int]:
        """Yield each failure that is still waiting when its turn comes."""
        while len(queue := _worst_first(self.measured, np.flatnonzero(self.waiting))):
            self.judge_roads(NEARLY * self.measured.stranded[queue[-1]])
            for failure in queue.tolist():
                if not self.is_enough(failure):
                    return
                if self.waiting[failure]:
                    yield failure

    def judge_roads(self, least: float) -> None:
        """Fill `minor` for the edges that strand this much. No other can take a leader's place."""
        n = self.graph.n_vertices
        stranded = self.measured.stranded[n:]
        is_new = self.waiting[n:] & (stranded >= least) & (stranded < self.judged_down_to)
        if is_new.any():
            self.minor |= self.units.minor_among(np.flatnonzero(is_new))
            self.judged_down_to = least

    def is_enough(self, failure: int) -> bool:
        weights = self.measured.question.weights
        return bool(weights.shown(self.measured.stranded.item(failure)) >= self.least)

    def entry(self, leader: int) -> _Entry:
        stranded = self.measured.stranded
        self.waiting[leader] = False
        district = self.surroundings.district(leader)
        bar = district.half if self.half_of_all is None else self.half_of_all
        if stranded[leader] >= bar:  # a supply line
            found = self.surroundings.everything.replay(*self.measured.elements(leader))
            main = np.flatnonzero(self.waiting & (stranded >= bar))
            main = main[district.holds[self.surroundings.place(main)]]
            folded = self.along_roads(np.append(main, leader), found.stranded)
            folded = folded[folded != leader]
        else:
            scene = self.surroundings.of(leader, self.waiting)
            found = scene.replay(*self.measured.elements(leader))
            others, shared = scene.overlaps(found.stranded, self.waiting, stranded)
            folded = others[shared >= half(stranded[others])]
        ways = found.cannot_enter, found.cannot_leave, found.left_links
        return _Entry(leader, folded, found.stranded, *ways)

    def road_of(self, entry: _Entry) -> int | None:
        """Return the road that a slip road or a stub serves, if that strands nearly as much."""
        stranded, n = self.measured.stranded, self.graph.n_vertices
        roads = entry.folded[entry.folded >= n]
        roads = roads[~self.minor[roads - n]]
        if not len(roads):
            return None
        road = int(roads[stranded[roads].argmax()])
        is_near = stranded[road] >= NEARLY * stranded[entry.leader]
        return road if is_near and self.is_enough(road) else None

    def along_roads(self, taken: Numbers, region: Numbers) -> Numbers:
        """Return the ``taken`` failures, and those on the roads from them into the ``region``.

        A step leads from an edge to one of its ends or back, and to no more damage but at least
        half as much. So a main line is followed to its end, and not into its branches.
        """
        stranded, graph, n = self.measured.stranded, self.graph, self.graph.n_vertices
        inside = np.zeros(n, bool)
        inside[region] = True
        near = self.waiting & np.append(inside, inside[graph.tails] | inside[graph.heads])
        near[taken] = True
        listed = np.flatnonzero(near)
        if len(listed) == len(taken):
            return listed
        number = np.full(len(near), -1, np.int32)  # the taken merge into 0
        number[listed], number[taken] = np.arange(1, len(listed) + 1), 0
        edges: Numbers = listed[listed >= n]
        ends: Numbers = np.append(graph.tails[edges - n], graph.heads[edges - n])
        edges, ends = np.tile(edges, 2)[near[ends]], ends[near[ends]]
        here, there = np.append(edges, ends), np.append(ends, edges)
        before, after = stranded[here], stranded[there]
        step = (after <= before) & (after >= half(before))
        flags = reached(len(listed) + 1, number[here[step]], number[there[step]])
        return listed.compress(flags[number[listed]])


def _worst_first(measured: Measured, failures: Numbers) -> Numbers:
    """Order the worst few thousand failures, or more if they tie."""
    stranded = measured.stranded[failures]
    sample = np.sort(stranded[::64])
    if len(sample) > 64:
        failures, stranded = failures[stranded >= sample[-64]], stranded[stranded >= sample[-64]]
    # Edges win ties: a street has a name, and shows which way the loss is.
    return failures[np.lexsort((failures < measured.question.graph.n_vertices, -stranded))]
