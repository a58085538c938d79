"""What a study tells the outputs about a network. They ask for results, and compute none."""

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Protocol, TypeVar

from twinless._algorithms.connectivity.levels import Level
from twinless._algorithms.contingency.impact import Impact
from twinless._algorithms.contingency.outside import GuessedSpot
from twinless._algorithms.contingency.question import Question, Reach
from twinless._algorithms.contingency.weak_spots import WeakSpot
from twinless._algorithms.contingency.weights import Weights
from twinless._algorithms.routing.costs import Lengths
from twinless._graph import Graph
from twinless._graph.arrays import BoolArray, IntArray

if TYPE_CHECKING:
    from twinless._algorithms.planning.repairs import Repairs
    from twinless._outputs.answers import ListPresentation

T = TypeVar("T")


class Findings(Protocol):
    graph: Graph
    weights: Weights
    levels: Sequence[Level]  # The first leads the outputs.
    top: int | None  # the length of each list, or None to count without ranking
    min_stranded: float | None  # If it is given, all spots that strand this much are listed.

    @property
    def in_full(self) -> "Findings":
        """The strong and twinless lists as programs get them, where these findings abridge them."""

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return what ``compute`` gave when ``key`` was first asked for."""

    def question(self, level: Level | None = None) -> Question:
        """Return the question at a level, by default at the first."""

    def impact(self, level: Level) -> Impact: ...

    def spots(self, level: Level) -> list[WeakSpot]: ...

    def guessed_spots(self) -> list[GuessedSpot]:
        """Return the worst spots of the first level that a guessed way out may hide."""

    def lists_only_new_spots(self, level: Level) -> bool:
        """Tell whether a level's list leaves out the failures of the level before it."""

    def parts(self, level: Level) -> IntArray:
        """Return each vertex's component in the graph as it was read."""

    def critical_as_read(self, level: Level) -> tuple[BoolArray, BoolArray]:
        """Flag the articulation points, and the bridges."""

    def critical(self, level: Level) -> tuple[BoolArray, BoolArray]:
        """Flag the vertices, and the edges, whose failure strands a vertex, whatever it weighs."""

    def cut_off(self, level: Level) -> BoolArray:
        """Flag what is unserved, or outside the heaviest component, before anything fails."""

    def further_lists(self) -> "list[ListPresentation]":
        """Return the lists that were asked for beside the weak spots."""

    def traps(self) -> "ListPresentation":
        """Return the parts that cannot be entered or left before anything fails."""

    def minutes(self) -> Lengths | None:
        """Return the network's own travel times, if it has them all and there are hubs to reach."""

    def edited_costs(self, lengths: Lengths, edited: Graph) -> Lengths | None:
        """Return the costs of a scenario's graph, or None if a new link has none."""

    def worst_spot_repairs(self) -> "Repairs":
        """Return repairs whose first spot is the worst weak spot."""

    @property
    def apart(self) -> dict[str, BoolArray]:
        """The vertices outside the heaviest SCC before anything fails, by how they relate to it."""

    @property
    def better_reach(self) -> tuple[Reach, BoolArray] | None:
        """Another reach and what it serves, if that is far more."""
