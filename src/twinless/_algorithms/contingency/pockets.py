"""The part of a network that a weak spot can share with other failures.

`impact` flags the exposed vertices: those that some light failure may strand. The others stay
together whichever one fails, so they may as well be hubs. That parts the exposed vertices into
pockets which have no bearing on one another, and a failure is studied on its own pockets alone.
"""

from typing import Any, NamedTuple

import numpy as np

from twinless._algorithms.contingency.recount import Recounter
from twinless._algorithms.contingency.single_failures import Measured
from twinless._algorithms.contingency.subnetwork import Scene
from twinless._graph.arrays import BoolArray, IntArray, Numbers
from twinless._kernels.impact.flooding import Flooding
from twinless._threads import cached_property

MANY = 20  # For more weak spots than this, it pays to find the smallest scene for each.


def half(weight: Any) -> Any:
    """The least that counts as half. Floats get some slack, lest rounding decide exact halves."""
    return (weight + 1) // 2 if weight.dtype.kind == "i" else weight * (0.5 - 1e-9)


class District(NamedTuple):
    """A component; with hubs, a connected part of what they serve."""

    holds: BoolArray  # per vertex of the graph
    half: Any  # of its weight
    bulky: Numbers  # the vertices that strand less than that, but not with their own weight


class Surroundings:
    """Finds the districts and the scenes of failures."""

    def __init__(self, measured: Measured) -> None:
        self.measured, self.question = measured, measured.question
        self._districts: list[District] = []
        self._scenes, self._recounter = 0, Recounter(self.question)

    def place(self, failures: Numbers) -> Numbers:
        """Return each failing vertex, and the tail of each failing edge."""
        graph, places = self.question.graph, failures.copy()
        is_edge = failures >= graph.n_vertices
        places[is_edge] = graph.tails[failures[is_edge] - graph.n_vertices]
        return places

    def district(self, failure: int) -> District:
        question, n = self.question, self.question.graph.n_vertices
        [v] = self.place(np.array([failure]))
        for known in self._districts:
            if known.holds[v]:
                return known
        if question.hubs is None or len(question.hubs) == 1:
            holds = self._home[:n] == self._home[v]
        else:
            passable = np.arange(len(self._home)) < len(self._home) - 2
            found = self._flooding.around(np.array([v], np.int32), passable.view(np.uint8))[0]
            holds = np.zeros(n, bool)
            holds[found[found < n]] = True
        values, stranded = question.weights.values, self.measured.stranded[:n]
        least = half(values.sum(where=holds))
        bulky = np.flatnonzero(holds & (stranded + values >= least) & (stranded < least))
        self._districts = [District(holds, least, bulky), *self._districts[:3]]
        return self._districts[0]

    def of(self, leader: int, waiting: BoolArray) -> Scene:
        """Return a scene with all that the worst failure strands, and the others that share it."""
        graph, exposed = self.question.graph, self.measured.exposed
        district = self.district(leader)
        is_light = self.measured.stranded[leader] < district.half and leader not in district.bulky
        if (e := leader - graph.n_vertices) >= 0:
            seeds = np.array([graph.tails[e], graph.heads[e]])
        else:
            seeds = np.append(np.int32(leader), self._flooding.neighbours(leader))
        if is_light and not waiting[district.bulky].any() and not self._is_blurred(district):
            self._scenes += 1
            if self._scenes > MANY and self._are_regions_nested:
                return self._behind(leader)
            vertices, edges = self._flooding.around(seeds, exposed.view(np.uint8))
            if self._is_anchored(vertices):
                return Scene.within(self.question, vertices, edges, rim=~exposed[vertices])
        if self.question.hubs is not None or 2 * np.count_nonzero(district.holds) > len(exposed):
            return self.everything
        component = self._flooding.around(seeds, np.ones(len(exposed), np.uint8))
        return Scene.within(self.question, *component, rim=None)

    def _behind(self, leader: int) -> Scene:
        """Return a scene that is hardly larger than what a failure strands in an undirected graph.

        Regions are nested there. A failure that is no worse, and shares some of the region, lies
        inside it or is parted from it only by vertices that weigh nothing.
        """
        failed, passable = self.measured.elements(leader), self._weightless
        region = self._recounter.stranded(*failed).astype(np.int32)
        before, passable[region] = passable[region], True
        vertices, edges = self._flooding.around(region, passable.view(np.uint8))
        rim, passable[region] = ~passable[vertices], before
        return Scene.within(self.question, vertices, edges, rim)

    @cached_property
    def _are_regions_nested(self) -> bool:
        """Rounded floats are left out, since a failure may then tie with a slightly worse one."""
        question = self.question
        is_exact = question.weights.values.dtype.kind == "i"
        return is_exact and question.is_undirected and question.level != "twinless"

    @cached_property
    def _weightless(self) -> BoolArray:
        flags, n = self.measured.exposed.copy(), self.question.graph.n_vertices
        flags[:n] &= self.question.weights.values == 0
        return flags

    @cached_property
    def everything(self) -> Scene:
        graph = self.question.graph
        vertices, edges = (np.arange(k, dtype=np.int32) for k in (graph.n_vertices, graph.n_edges))
        return Scene(self.question, self.question, vertices, edges)

    def _is_blurred(self, district: District) -> bool:
        """Floats are rounded to a share of their total, which is coarse in a slight component."""
        values = self.question.weights.values
        is_rounded = values.dtype.kind == "f" and self.question.hubs is None
        return is_rounded and bool(district.half < values.sum() / 1000)

    def _is_anchored(self, vertices: Numbers) -> bool:
        """Tell whether the heaviest piece keeps an unexposed vertex, even if one of those fails."""
        exposed = self.measured.exposed
        rim = np.count_nonzero(~exposed[vertices])
        if rim == 1:
            rim = np.count_nonzero(~exposed & (self._home == self._home[vertices[0]]))
        return bool(rim > 1)

    @cached_property
    def _home(self) -> IntArray:
        """Per vertex of the network, its component; with hubs, only whether it is theirs."""
        question = self.question
        if question.hubs is None:
            return question.part
        outside = [] if question.border is None else [question.served[question.border].any()] * 2
        return np.append(question.served, [*outside, True, True]).astype(np.int32)

    @cached_property
    def _flooding(self) -> Flooding:
        return Flooding(self.question.network, self._home)
