"""All that the outputs say about one network. Each part is computed once, when first asked for."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from twinless._algorithms.connectivity.analysis import Analysis, analyze
from twinless._algorithms.connectivity.levels import LEVELS, Level
from twinless._algorithms.connectivity.two_connected import two_edge_component_numbers
from twinless._algorithms.contingency.impact import Impact, measured_of
from twinless._algorithms.contingency.outside import GuessedSpot, guessed_spots
from twinless._algorithms.contingency.question import REACHES, Question, Reach
from twinless._algorithms.contingency.recount import access
from twinless._algorithms.contingency.single_failures import Measured
from twinless._algorithms.contingency.sweep import undirected_critical
from twinless._algorithms.contingency.weak_spots import WeakSpot, find_weak_spots
from twinless._algorithms.routing.costs import Lengths, carried_over, resolve_times
from twinless._errors import InputError
from twinless._geography.roads import has_one_way_streets
from twinless._graph import Graph, kind_of, size_of
from twinless._graph.arrays import BoolArray, IntArray
from twinless._graph.tables import Results, results_of
from twinless._kernels import analysis as kernel
from twinless._memory import release
from twinless._outputs.answers import ListPresentation
from twinless._progress import task
from twinless._selection.among import among_of
from twinless._selection.selection import Selection
from twinless._threads import Kept, cached_property, interruptibly

if TYPE_CHECKING:
    from twinless._algorithms.planning.repairs import Repairs
    from twinless._outputs.answers.traps import TrapsPresentation

T = TypeVar("T")


BRIEF = 3  # entries in each list that follows the leading one of a street network


class Lists(NamedTuple):
    """What the ranked lists of a study hold."""

    top: int | None  # the length of each, or None to count without ranking
    further: Sequence[str] = ()  # some of "pairs", "detours" and "repairs"
    min_stranded: float | None = None  # All spots that strand this much are listed.
    among: Selection | None = None  # the only failures to rank


class Findings:
    """The answers to one question at some ``levels``, the first of which is its own.

    The methods are described where the outputs declare them, in `twinless._outputs.findings`.
    """

    def __init__(self, question: Question, levels: Sequence[Level], lists: Lists) -> None:
        self.graph, self.weights = question.graph, question.weights
        self.levels, self.lists, self.top = levels, lists, lists.top
        self.min_stranded = lists.min_stranded
        self._first = question
        self._known = Kept()
        # An `Overview` shares these results with the findings that it abridges.
        self._shared = Kept()
        self._shared.known["question", question.level] = question

    def __reduce__(self) -> tuple[Any, ...]:
        return Findings, (self._first, self.levels, self.lists)

    @classmethod
    def of(cls, damage: Impact, top: int) -> "Findings":
        findings = cls(measured_of(damage).question, [damage.level], Lists(top))
        findings._shared.known["impact", damage.level] = damage
        return findings

    @property
    def in_full(self) -> "Findings":
        return self

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        return self._known(key, compute)

    def question(self, level: Level | None = None) -> Question:
        chosen = level or self.levels[0]
        return self._shared(("question", chosen), lambda: replace(self._first, level=chosen))

    @property
    def analysis(self) -> Analysis:
        """Of the graph as it was read, whatever the question."""

        def compute() -> Analysis:
            release(size_of(self.graph))
            with task("Analyzing"):
                found = analyze(self.graph, threads=self._first.threads)
            self._as_read("strong").learn(part=found.scc)
            return found

        return self._shared("analysis", compute)

    def impact(self, level: Level) -> Impact:
        return self._shared(("impact", level), lambda: Impact(self._measure(level)))

    def _as_read(self, level: Level) -> Question:
        return self.question(level).without_hubs.without_outside

    def _measure(self, level: Level, chosen: BoolArray | None = None) -> Measured:
        splits_sccs = chosen is None or not self.lists_only_new_spots(level)
        with task("Measuring every failure"):
            return Measured(self.question(level), chosen, splits_sccs)

    def spots(self, level: Level) -> list[WeakSpot]:
        limit = None if self.min_stranded is not None else self.top or 0
        return self._shared(("spots", level), lambda: self._ranked(level, limit))

    def guessed_spots(self) -> list[GuessedSpot]:
        level, limit = self.levels[0], min(self.top or 0, BRIEF)
        if not limit or self.lists.among is not None:
            return []
        return self._shared(
            ("guessed", level),
            lambda: guessed_spots(measured_of(self.impact(level)), limit),
        )

    def _ranked(self, level: Level, limit: int | None) -> list[WeakSpot]:
        skipped = self._repeated(level)
        if self.lists.among is not None:
            others = among_of(self.graph, self.lists.among)[1].skipped
            skipped = others if skipped is None else skipped | others
        # At the twinless level each failure takes time, so those that cannot be listed are spared.
        is_measured = ("impact", level) in self._shared.known
        if level == "twinless" and skipped is not None and not is_measured:
            measured = self._measure(level, ~skipped)
        else:
            measured = measured_of(self.impact(level))
        return find_weak_spots(measured, limit, skipped, self.min_stranded or 0)

    def _repeated(self, level: Level) -> BoolArray | None:
        """Flag the failures that an earlier list accounts for."""
        if level == "twinless" and self.lists_only_new_spots(level):
            return measured_of(self.impact("strong")).critical
        return None

    def repairs(self, level: Level, limit: int | None = None) -> "Repairs":
        """Return the repairs of the first weak spots, by default of all that are listed."""
        from twinless._algorithms.planning.repairs import Repairs

        spots = self.spots(level)[:limit]
        return self.once(("repairs", level, limit), lambda: Repairs(self.question(level), spots))

    def traps(self) -> "TrapsPresentation":
        from twinless._algorithms.connectivity.traps import traps
        from twinless._outputs.answers.traps import TrapsPresentation

        return self._shared(
            "traps",
            lambda: TrapsPresentation(self.in_full, self.graph, traps(self.graph)),
        )

    def minutes(self) -> Lengths | None:
        if self._first.hubs is not None and "minutes" in self.graph.edge_data:
            with suppress(InputError):  # Nobody asked for times, so a bad speed stops nothing.
                return resolve_times(self.graph, "minutes")
        return None

    def edited_costs(self, lengths: Lengths, edited: Graph) -> Lengths | None:
        with suppress(InputError):
            return carried_over(lengths, self.graph, edited)
        return None

    def worst_spot_repairs(self) -> "Repairs":
        return self.repairs(self.levels[0], None if "repairs" in self.lists.further else 1)

    def further_lists(self) -> list[ListPresentation]:
        from twinless._study.methods import contingency, planning, routing, utilities

        top, among = self.top or 0, self.lists.among
        makers: dict[str, Callable[[], ListPresentation]] = {
            "pairs": lambda: contingency.pairs_presentation(self, self.graph, top, among=among),
            "detours": lambda: routing.detours_presentation(self.in_full),
            "repairs": lambda: planning.repairs_presentation(self, self.levels[0]),
        }
        others = self.once(
            "other sources", lambda: utilities.other_sources_presentation(self) if top else None
        )
        asked = [self.once(("list", key), makers[key]) for key in self.lists.further]
        return [others, *asked] if others else asked

    def lists_only_new_spots(self, level: Level) -> bool:
        return level == "twinless" and "strong" in self.levels

    def parts(self, level: Level) -> IntArray:
        if level == "undirected":
            return self._undirected_as_read()[0]
        return self.analysis.scc if level == "strong" else self.analysis.tscc

    def critical_as_read(self, level: Level) -> tuple[BoolArray, BoolArray]:
        if level == "undirected":
            return self._by_kind(self._undirected_as_read()[1])
        return _flags(self.analysis, level)

    def critical(self, level: Level) -> tuple[BoolArray, BoolArray]:
        question, graph = self.question(level), self.graph
        if question.is_plain:
            return self.critical_as_read(level)
        if level == "undirected" or self.top is not None:
            vertices, edges = self._by_kind(measured_of(self.impact(level)).critical)
        else:  # This takes linear time, which the impact of the twinless level may not.
            vertices, edges = _flags(self._analysis_of_network, level)
        served = question.served
        vertices = vertices[: graph.n_vertices] & served & (np.count_nonzero(served) > 1)
        return vertices, edges[: graph.n_edges] & served[graph.tails]

    def _by_kind(self, flags: BoolArray) -> tuple[BoolArray, BoolArray]:
        return flags[: self.graph.n_vertices], flags[self.graph.n_vertices :]

    def _undirected_as_read(self) -> tuple[IntArray, BoolArray]:
        """Return the components and the critical failures, which are all that the totals need."""

        def compute() -> tuple[IntArray, BoolArray]:
            plain = self._as_read("undirected")
            critical = undirected_critical(plain)
            return plain.part, critical

        return self._shared("undirected as read", compute)

    @cached_property
    def _analysis_of_network(self) -> Analysis:
        network, threads = self.question("strong").network, self._first.threads
        answers = interruptibly(size_of(self.graph), kernel.analyze, network, threads)
        return Analysis(self.graph, answers)

    def cut_off(self, level: Level) -> BoolArray:
        question = self.question(level)
        if question.hubs is not None:
            return ~question.served
        part = self.parts(level) if question.is_plain else question.part[: self.graph.n_vertices]
        if not part.any():
            return np.zeros(len(part), bool)
        flags: BoolArray = part != np.bincount(part, self.weights.values).argmax()
        return flags

    @property
    def apart(self) -> dict[str, BoolArray]:
        return self._shared("apart", self._find_apart)

    def _find_apart(self) -> dict[str, BoolArray]:
        question, n = self.question("strong").without_hubs, self.graph.n_vertices
        scc = self.analysis.scc if question.is_plain else question.part
        ways = np.ones((2, len(scc)), bool)
        if scc[:n].any():
            others = np.flatnonzero(scc != np.bincount(scc[:n], self.weights.values).argmax())
            ways[:, others] = access(question.network, others)
            question.forget_network()
        entered, left = ways[:, :n]
        return {
            "no_exit": entered & ~left,
            "no_entry": left & ~entered,
            "islands": ~entered & ~left,
        }

    @cached_property
    def better_reach(self) -> tuple[Reach, BoolArray] | None:
        """Far more is a tenth of all the weight."""
        question, values = self.question("strong"), self.weights.values
        if question.hubs is None or kind_of(self.graph) == "undirected":
            return None
        enough = values[question.served].sum() + values.sum() / 10
        if enough >= values.sum():
            return None
        others = [reach for reach in REACHES if reach not in (question.reach, "both")]
        served = {reach: replace(question, reach=reach).served for reach in others}
        best = max(served, key=lambda reach: values[served[reach]].sum())
        return (best, served[best]) if values[served[best]].sum() > enough else None

    def results(self, two_edge_components: bool = False) -> Results:
        """Return every column that an export holds beside the graph's own."""
        vertices, edges = results_of(self.analysis)
        if self.weights.given:
            vertices["weight_used"] = self.weights.shown(self.weights.values)
        levels = dict.fromkeys([*self.in_full.levels, *self.levels])
        for level in () if self.top is None else levels:
            damage = self.impact(level)
            more = results_of(damage)
            vertices, edges = vertices | more.vertices, edges | more.edges
            if self._first.border is not None and level == self.levels[0]:
                vertices[f"{level}_only_outside"] = damage.vertex_only_outside
                edges[f"{level}_only_outside"] = damage.edge_only_outside
        for level in [each for each in levels if two_edge_components and each in LEVELS]:
            vertices[f"{level}_two_edge_component"] = two_edge_component_numbers(self.graph, level)
        return Results(vertices, edges)


class Overview(Findings):
    """What the summary and the report show, where that is not simply every list in full.

    A street network leads with who is physically cut off. What only its one-way rules cut off
    comes second, and the twinless level third, both briefly. A list of all the spots above a
    threshold stands alone.
    """

    def __init__(self, whole: Findings, levels: Sequence[Level]) -> None:
        super().__init__(whole._first, levels, whole.lists)
        self._whole, self._shared = whole, whole._shared

    def __reduce__(self) -> tuple[Any, ...]:
        return Overview, (self._whole, self.levels)

    @property
    def in_full(self) -> Findings:
        return self._whole

    def spots(self, level: Level) -> list[WeakSpot]:
        if level == self.levels[0]:
            return super().spots(level)
        return self.once(("spots", level), lambda: self._brief(level))

    def _brief(self, level: Level) -> list[WeakSpot]:
        """Leave out the places that the leading list names, by whichever failure."""
        limit = min(self.top or 0, BRIEF)
        if level != "strong":
            return self._ranked(level, limit)
        lead = self.spots(self.levels[0])
        named = [set(spot.stranded_vertices) for spot in lead]

        def is_new(spot: WeakSpot) -> bool:
            own = set(spot.stranded_vertices)
            return all(2 * len(own & other) <= len(own) for other in named)

        spots = self._ranked(level, limit)
        if not all(map(is_new, spots)):
            spots = list(filter(is_new, self._ranked(level, limit + 2 * len(lead))))
        return spots[:limit]

    def lists_only_new_spots(self, level: Level) -> bool:
        return level != self.levels[0] or self._whole.lists_only_new_spots(level)

    def _repeated(self, level: Level) -> BoolArray | None:
        if level != "strong" or level == self.levels[0]:
            return super()._repeated(level)
        physical, lawful = (measured_of(self.impact(each)) for each in ("undirected", level))
        flags: BoolArray = physical.stranded >= lawful.stranded - physical.stranded
        return flags


def overview_of(findings: Findings, all_levels: bool) -> Findings:
    """Return what the summary shows. ``all_levels`` says that no one level was asked for."""
    levels = list(findings.levels)
    if all_levels and has_one_way_streets(findings.graph):
        levels.insert(0, "undirected")
    if findings.min_stranded is not None:
        del levels[1:]
    return findings if levels == list(findings.levels) else Overview(findings, levels)


def _flags(found: Analysis, level: Level) -> tuple[BoolArray, BoolArray]:
    if level == "strong":
        return found.strong_articulation, found.strong_bridge
    return found.twinless_articulation, found.twinless_bridge
