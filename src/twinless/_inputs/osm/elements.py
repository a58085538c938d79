"""Nodes, ways and relations as arrays: the one form that PBF, XML and JSON are read into."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from twinless._graph.columns import offsets, runs
from twinless._kernels.pbf.strings import Strings
from twinless._kernels.pbf.tags import alike

T = TypeVar("T")
Indices = NDArray[np.int32]
Longs = NDArray[np.int64]
Places = NDArray[np.int32]  # rows of longitude and latitude, in units of 1 / PER_DEGREE
Tags = dict[str, str]
Box = tuple[float, float, float, float]

PER_DEGREE = 1e7
NOWHERE = 2**31 - 1  # both coordinates of an unknown place


class Kind(IntEnum):
    """In the order of a sorted file."""

    NODE = 0
    WAY = 1
    RELATION = 2


class Elements(NamedTuple):
    """Elements of one kind. Keys, values and roles are numbers of ``strings``."""

    strings: Strings
    ids: Longs
    versions: Longs
    deleted: NDArray[np.bool_]
    places: Places | None  # of nodes, or the centres that Overpass gives to ways and relations
    first_tag: Longs  # Element i has the tags first_tag[i]:first_tag[i + 1].
    keys: Longs
    values: Longs
    first_ref: Longs
    refs: Longs  # the nodes of a way, or the members of a relation that are ways
    ref_places: Places | None = None  # where ways carry the places of their nodes
    roles: Longs | None = None

    def only(self, chosen: NDArray[Any]) -> "Elements":
        first_tag, tags = runs(self.first_tag, chosen)
        first_ref, refs = runs(self.first_ref, chosen)
        return Elements(
            self.strings,
            self.ids[chosen],
            self.versions[chosen],
            self.deleted[chosen],
            None if self.places is None else self.places[chosen],
            first_tag,
            self.keys[tags],
            self.values[tags],
            first_ref,
            self.refs[refs],
            None if self.ref_places is None else self.ref_places[refs],
            None if self.roles is None else self.roles[refs],
        )

    def tags(self, i: int) -> Tags:
        span = slice(*self.first_tag[i : i + 2])
        pairs = zip(self.keys[span].tolist(), self.values[span].tolist(), strict=True)
        return {self.strings.text(key): self.strings.text(value) for key, value in pairs}

    def members(self, i: int) -> list[tuple[int, str]]:
        """Return the id and the role of each way in a relation."""
        assert self.roles is not None
        span = slice(*self.first_ref[i : i + 2])
        roles = map(self.strings.text, self.roles[span].tolist())
        return list(zip(self.refs[span].tolist(), roles, strict=True))

    def having(self, keys: Strings, values: Strings) -> Longs:
        """Return the elements that have one of these keys with one of these values."""
        if not (is_value := self.strings.among(values)).any():
            return np.zeros(0, np.int64)
        tags = np.flatnonzero(is_value.take(self.values))
        tags = tags[self.strings.among(keys).take(self.keys[tags])]
        found: Longs = self.first_tag.searchsorted(tags, "right") - 1
        return found[~self.deleted[found]]

    def value_numbers(self, key: Strings) -> Longs:
        """Return each element's value for a key, or -1."""
        found = np.full(len(self.ids), -1)
        tags = np.flatnonzero(self.strings.among(key).take(self.keys))
        found[np.arange(len(found)).repeat(np.diff(self.first_tag))[tags]] = self.values[tags]
        return found


class Judge(Generic[T]):
    """A rule in plain Python, asked once for each combination of the tags with some keys."""

    def __init__(self, keys: Iterable[str], rule: Callable[[Tags], T]) -> None:
        self._keys, self._rule = table_of(keys), rule
        self._verdicts: dict[tuple[str, ...], T] = {}

    def groups(self, elements: Elements) -> tuple[NDArray[np.int32], list[T]]:
        """Return each element's group, and the verdict on each group."""
        matters = elements.strings.among(self._keys).view(np.uint8)
        group, examples = alike(elements.first_tag, elements.keys, elements.values, matters)
        first, tags = runs(elements.first_tag, examples)
        keys, values, verdicts = elements.keys[tags], elements.values[tags], self._verdicts
        lists = elements.strings.tag_lists(first, keys, values, matters)
        for items in lists:
            if items not in verdicts:
                verdicts[items] = self._rule(dict(zip(items[::2], items[1::2], strict=True)))
        return group, list(map(verdicts.__getitem__, lists))

    def numbers(self, elements: Elements) -> NDArray[np.int32]:
        """Return the verdict on each element, where verdicts are numbers."""
        group, verdicts = self.groups(elements)
        return np.array(verdicts, np.int32).take(group)

    def flags(self, elements: Elements) -> NDArray[np.bool_]:
        """Flag the elements that pass the rule and are not deleted."""
        group, verdicts = self.groups(elements)
        return np.where(elements.deleted, False, np.array(verdicts, bool)[group])


def table_of(texts: Iterable[str]) -> Strings:
    encoded = [text.encode(errors="replace") for text in texts]
    first = offsets(list(map(len, encoded)))
    return Strings(b"".join(encoded), first[:-1], first[1:])


def unplaced(count: int) -> Places:
    return np.full((count, 2), NOWHERE, np.int32)


def checked_box(west: float, south: float, east: float, north: float) -> Box | None:
    """Return a declared box, unless it is empty or impossible."""
    is_box = -180 <= west < east <= 180 and -90 <= south < north <= 90
    return (west, south, east, north) if is_box else None
