"""Protocol buffer messages, many at a time. Bytes that are no message raise ValueError."""

from typing import Any, NamedTuple

import numpy as np

from twinless._inputs.osm.elements import Longs
from twinless._kernels.pbf import wire


class Messages(NamedTuple):
    """Message ``i`` is ``data[start[i]:stop[i]]``."""

    data: Any  # bytes, which the kernels take as an array
    start: Longs
    stop: Longs

    @classmethod
    def one(cls, data: bytes) -> "Messages":
        return cls(data, np.zeros(1, np.int64), np.array([len(data)], np.int64))

    @property
    def size(self) -> int:
        return len(self.start)

    def singles(self) -> "list[Messages]":
        spans = zip(self.start[:, None], self.stop[:, None], strict=True)
        return [Messages(self.data, start, stop) for start, stop in spans]

    def parts(self, field: int) -> "Messages":
        """Return all the messages that these hold in a field."""
        return self.owned_parts(field)[1]

    def owned_parts(self, field: int) -> "tuple[Longs, Messages]":
        """Return where the parts of each message start, and the parts."""
        first, start, stop = wire.parts(self.data, self.start, self.stop, field)
        return first, Messages(self.data, start, stop)

    def strings(self, field: int) -> list[bytes]:
        _, start, stop = self.parts(field)
        return [self.data[low:high] for low, high in zip(start, stop, strict=True)]

    def lists(self, field: int, zigzag: bool = False, delta: bool = False) -> tuple[Longs, Longs]:
        """Return where the numbers of each message start, and the numbers."""
        return wire.numbers(self.data, self.start, self.stop, field, zigzag or delta, delta)

    def each(self, field: int, default: int | None = None, zigzag: bool = False) -> Longs:
        """Return one number per message. With no ``default`` the field is required."""
        first, values = self.lists(field, zigzag)
        has = first[1:] > first[:-1]
        if len(values) == self.size and has.all():
            return values
        if default is None and not has.all():
            raise ValueError("a required field is missing")
        found = np.full(self.size, default or 0, np.int64)
        found[has] = values[first[1:][has] - 1]  # Of several, the last counts.
        return found

    def number(self, field: int, default: int | None = None, zigzag: bool = False) -> int:
        """Return a number of the last message."""
        values = self.lists(field, zigzag)[1]
        if len(values):
            return int(values[-1])
        if default is None:
            raise ValueError("a required field is missing")
        return default
