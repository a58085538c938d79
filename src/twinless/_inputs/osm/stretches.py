"""The stretches of ways that links follow. Attributes are built from them when asked for."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._graph.arrays import narrowed
from twinless._graph.stretches import Stretches
from twinless._inputs.osm.elements import Indices, Tags
from twinless._inputs.osm.gathering import Roads
from twinless._inputs.osm.rules import Use
from twinless._kernels.ways import shapes

Texts = NDArray[np.object_]


class WayStretches(NamedTuple):
    """Link ``e`` follows the stretches ``start[e]:start[e + 1]``, each a part of one way."""

    start: Indices
    metres: NDArray[np.float64]
    segments: NDArray[Any]  # negative where the link runs against the way
    ids: NDArray[np.int64]  # of the ways
    use: NDArray[Any]  # the place in ``uses``
    detail: NDArray[Any]  # the place in ``details``
    name: NDArray[Any]  # the place in ``names``
    uses: list[Use]
    details: list[Tags]
    names: Texts  # The first is None.

    @classmethod
    def of(
        cls,
        roads: Roads,
        start: Indices,
        way: Indices,
        segments: Indices,
        metres: NDArray[Any],
    ) -> "WayStretches":
        use, detail, name = (narrowed(each)[way] for each in (roads.use, roads.detail, roads.name))
        arrays = metres, narrowed(segments), roads.ids.take(way), use, detail, name
        return cls(start, *arrays, roads.uses, roads.details, roads.names)

    def kinds(self) -> Stretches:
        kinds = np.array([use.kind for use in self.uses], np.uint8)
        return Stretches(self.start, np.abs(self.segments), kinds[self.use])

    def lengths(self) -> NDArray[np.float64]:
        metres: NDArray[np.float64] = shapes.totals(self.metres, self.start).round(3)
        return metres

    def link_names(self) -> Texts:
        """Name each link after its longest stretch that has a name."""
        named = self._longest(np.where(self.name > 0, self.metres, -1))
        return self.names.take(self.name.take(named))

    def main_way(self) -> NDArray[np.int64]:
        """Return the way of each link's longest stretch."""
        return self.ids.take(self._longest(self.metres))

    def all_ways(self) -> Texts:
        texts = list(map(str, self.ids.tolist()))
        lists = [
            texts[low] if high - low == 1 else ";".join(dict.fromkeys(texts[low:high]))
            for low, high in pairwise(self.start.tolist())
        ]
        return np.array(lists, object)

    def main_use(self) -> NDArray[Any]:
        """Return the use of each link's longest stretch."""
        return self.use.take(self._longest(self.metres))

    def first_use(self, flags: NDArray[np.bool_]) -> NDArray[Any]:
        """Return the first flagged use along each link, or else its first use."""
        uses, flagged = self.use.take(self.start[:-1]), np.flatnonzero(flags.take(self.use))
        links, first = np.unique(self.start.searchsorted(flagged, "right") - 1, return_index=True)
        uses[links] = self.use[flagged[first]]
        return uses

    def _longest(self, metres: NDArray[np.float64]) -> Indices:
        stretches: Indices = shapes.greatest(metres, self.start)
        return stretches
