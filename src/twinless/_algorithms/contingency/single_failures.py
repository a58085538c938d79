"""One question, answered for every single failure."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.sweep import Damage
from twinless._graph import size_of
from twinless._graph.arrays import BoolArray, IntArray, Numbers, frozen, narrowed
from twinless._graph.tables import Results
from twinless._memory import release
from twinless._selection.resolver import Elements
from twinless._threads import cached_property


class Measured:
    """What each failure strands. Failure v is a vertex, and failure n + e an edge.

    If some failures are ``chosen``, the answers hold for those alone, and may be quicker to find.
    `Damage` explains ``splits_sccs``. Whole numbers are kept in a narrow type, in which they can be
    doubled; `shown` and `pieces` are wide.
    """

    def __init__(
        self, question: Question, chosen: BoolArray | None = None, splits_sccs: bool = True
    ) -> None:
        self.question = question
        release(size_of(question.graph))
        # What is stranded is in sums of ``question.weights.values``.
        pieces, stranded, self.exposed = Damage(question, splits_sccs).survey(
            question.weights.values, chosen
        )
        question.forget_network()
        self.stranded = stranded if stranded.dtype.kind == "f" else narrowed(stranded, 2)
        self.critical = pieces > 1  # whether it strands a vertex, whatever that weighs
        if question.hubs is None:
            self._pieces = narrowed(pieces)
        else:  # What is not served strands nothing, and neither does a hub that serves only itself.
            served = question.served & (np.count_nonzero(question.served) > 1)
            self.critical &= np.append(served, served[question.graph.tails])

    def elements(self, failure: int) -> Elements:
        """Return one failure as its vertex or its edge."""
        if (e := failure - self.question.graph.n_vertices) < 0:
            return Elements(vertices=np.array([failure]))
        return Elements(edges=np.array([e]))

    def pieces_of(self, failures: Numbers) -> IntArray:
        """Return the pieces of a few failures. At the twinless level that is quicker than all."""
        if "_pieces" in vars(self) or self.question.level != "twinless":
            return self._pieces[failures]
        chosen = np.zeros(len(self.stranded), bool)
        chosen[failures] = True
        return Measured(self.question.without_hubs, chosen)._pieces[failures]

    @property
    def by_units(self) -> "Measured":
        """The same where each roundabout is one vertex, if the ranked lists take it so."""
        return self._by_units if self.question.units.is_contracted else self

    @cached_property
    def _by_units(self) -> "Measured":
        return Measured(self.question.units.question)

    @cached_property
    def _pieces(self) -> NDArray[Any]:
        """They do not depend on hubs, so with hubs they are a question of their own."""
        return Measured(self.question.without_hubs)._pieces

    @cached_property
    def pieces(self) -> IntArray:
        return frozen(self._pieces.astype(np.int32))

    @cached_property
    def shown(self) -> NDArray[Any]:
        """The stranded weights in the caller's units."""
        weights = self.question.weights
        shown = weights.shown(self.stranded.astype(weights.values.dtype, copy=False))
        return frozen(shown, shown.dtype)

    def results(self) -> Results:
        n, level = self.question.graph.n_vertices, self.question.level
        vertices, edges = (
            {f"{level}_pieces": self.pieces[at], f"{level}_stranded": self.shown[at]}
            for at in (slice(n), slice(n, None))
        )
        if self.question.hubs is not None:
            vertices[f"{level}_served"] = self.question.served
        return Results(vertices, edges)
