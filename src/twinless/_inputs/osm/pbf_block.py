"""The elements of some PBF blocks, by the field numbers of ``osmformat.proto``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._graph.columns import offsets
from twinless._inputs.osm.elements import NOWHERE, Elements, Kind, Longs, Places
from twinless._inputs.osm.protobuf import Messages
from twinless._kernels.pbf.strings import Strings
from twinless._kernels.pbf.tags import renumber, split_dense
from twinless._threads import cached_property

_NOTHING = np.zeros(0, np.int64)
_MOST_AT_ONCE = 32 << 20  # bytes; the format allows as many in one block


class _SeparateBlocksError(Exception):
    """The blocks are too long, or too unlike, to be decoded together."""


class PbfBlock:
    """Decompressed blocks, as one. Lists that disagree, or point outside, raise ValueError."""

    def __init__(self, blocks: Messages) -> None:
        self._blocks = blocks
        first_group, groups = blocks.owned_parts(2)
        firsts, messages = zip(*map(groups.owned_parts, (1, 2, 3, 4)), strict=True)
        self._nodes, self._dense, self._ways, self._relations = messages
        self._firsts = [first[first_group] for first in firsts]  # each block's first message
        sizes = self._nodes.size + self._dense.size, self._ways.size, self._relations.size
        self.kinds = {kind for kind in Kind if sizes[kind]}

    def elements(self, kind: Kind) -> list[Elements]:
        try:
            return self._elements(kind)
        except _SeparateBlocksError:
            blocks = map(PbfBlock, self._blocks.singles())
            return [each for block in blocks for each in block.elements(kind)]

    def _elements(self, kind: Kind) -> list[Elements]:
        of_nodes, of_dense, of_ways, of_relations = self._firsts
        if kind not in self.kinds:
            return []
        self._keep_together_if(len(self._blocks.data) <= _MOST_AT_ONCE)
        if kind == Kind.WAY:
            return [self._with_shared_strings(self._way_elements(), of_ways)]
        if kind == Kind.RELATION:
            return [self._with_shared_strings(self._relation_elements(), of_relations)]
        self._keep_together_if(not (self._nodes.size and self._dense.size))  # Else order is lost.
        found = []
        if self._nodes.size:
            found.append(self._with_shared_strings(self._plain_nodes(), of_nodes))
        if self._dense.size:
            first, ids = self._dense.lists(1, delta=True)
            found.append(self._with_shared_strings(self._dense_nodes(first, ids), first[of_dense]))
        return found

    def _keep_together_if(self, condition: Any) -> None:
        if self._blocks.size > 1 and not condition:
            raise _SeparateBlocksError

    def _with_shared_strings(self, found: Elements, first: Longs) -> Elements:
        """Renumber the strings of each block as part of one table, given its first element."""
        lists = [(found.keys, found.first_tag), (found.values, found.first_tag)]
        if found.roles is not None:
            lists.append((found.roles, found.first_ref))
        for numbers, starts in lists:
            if not renumber(numbers, starts[first], self._table[0]):
                raise ValueError("a tag or role is not in its block's table of strings")
        return found

    def _dense_nodes(self, first: Longs, ids: Longs) -> Elements:
        dense = self._dense
        north, east = (_matching(first, *dense.lists(field, delta=True)) for field in (8, 9))
        info = dense.parts(5)
        versions, visible = (info.lists(field)[1] for field in (1, 6))
        self._keep_together_if({len(versions), len(visible)} <= {0, len(ids)})
        if len(visible) not in (0, len(ids)):
            raise ValueError("the lists of a block differ in length")
        deleted = visible == 0 if len(visible) else np.zeros(len(ids), bool)
        return Elements(
            self._strings,
            ids,
            versions if len(versions) == len(ids) else np.zeros(len(ids), np.int64),
            deleted,
            self._places(east, north, deleted),
            *split_dense(first, *dense.lists(10)),
            np.zeros(len(ids) + 1, np.int64),
            _NOTHING,
        )

    def _plain_nodes(self) -> Elements:
        nodes = self._common(self._nodes, zigzag=True)
        north, east = (self._nodes.each(field, zigzag=True) for field in (8, 9))
        return nodes._replace(places=self._places(east, north, nodes.deleted))

    def _way_elements(self) -> Elements:
        first, refs = self._ways.lists(8, delta=True)
        ways = self._common(self._ways)._replace(first_ref=first, refs=refs)
        first_place, north = self._ways.lists(9, delta=True)
        if not len(north):
            return ways
        east = _matching(first_place, *self._ways.lists(10, delta=True))
        sizes = np.diff(first)
        is_placed = np.diff(first_place) > 0
        _matching(offsets(sizes * is_placed), first_place, north)
        places = np.full((len(refs), 2), NOWHERE, np.int32)
        places[is_placed.repeat(sizes)] = self._places(east, north)
        return ways._replace(ref_places=places)

    def _relation_elements(self) -> Elements:
        first, refs = self._relations.lists(9, delta=True)
        roles, kinds = (_matching(first, *self._relations.lists(field)) for field in (8, 10))
        is_way = kinds == Kind.WAY
        return self._common(self._relations)._replace(
            first_ref=offsets(is_way)[first], refs=refs[is_way], roles=roles[is_way]
        )

    def _common(self, messages: Messages, zigzag: bool = False) -> Elements:
        """Decode the fields that nodes, ways and relations share."""
        ids = messages.each(1, zigzag=zigzag)
        first, keys = messages.lists(2)
        values = _matching(first, *messages.lists(3))
        first_info, info = messages.owned_parts(4)
        versions, deleted = np.zeros(len(ids), np.int64), np.zeros(len(ids), bool)
        if info.size:
            owner = np.arange(len(ids)).repeat(np.diff(first_info))
            versions[owner], deleted[owner] = info.each(1, 0), info.each(6, 1) == 0
        no_refs = np.zeros(len(ids) + 1, np.int64), _NOTHING
        return Elements(self._strings, ids, versions, deleted, None, first, keys, values, *no_refs)

    @cached_property
    def _table(self) -> tuple[Longs, Strings]:
        """The number of each block's first string, and the strings of all."""
        first_table, tables = self._blocks.owned_parts(1)
        first, strings = tables.owned_parts(1)
        return first[first_table], Strings(*strings)

    @property
    def _strings(self) -> Strings:
        return self._table[1]

    def _setting(self, field: int, default: int) -> int:
        first, *others = self._blocks.each(field, default).tolist()
        self._keep_together_if(set(others) <= {first})
        return int(first)

    def _places(
        self, east: Longs, north: Longs, deleted: NDArray[np.bool_] | None = None
    ) -> Places:
        places = np.empty((len(east), 2), np.int32)
        step = self._setting(17, 100)  # in nanodegrees, as are the origins
        if step <= 0:
            raise ValueError("a block's granularity is not positive")
        for axis, (values, field, limit) in enumerate(((east, 20, 180e7), (north, 19, 90e7))):
            units: NDArray[Any] = values
            if (origin := self._setting(field, 0)) or step != 100:
                units = np.rint((values * float(step) + float(origin)) / 100)
            if len(values) and not -limit <= units.min() <= units.max() <= limit:
                beyond = (units < -limit) | (units > limit)
                excused = (units == NOWHERE) | (False if deleted is None else deleted)
                if (beyond & ~excused).any():
                    raise ValueError("a longitude or latitude is not a number in range")
                units = np.where(beyond, NOWHERE, units)
            places[:, axis] = units
        if len(places) and places.max() == NOWHERE:
            places[(places == NOWHERE).any(axis=1)] = NOWHERE
        return places


def _matching(expected: Longs, first: Longs, values: Longs) -> Longs:
    """Return lists that must be as long as those that start at ``expected``."""
    if not np.array_equal(expected, first):
        raise ValueError("the lists of a block differ in length")
    return values
