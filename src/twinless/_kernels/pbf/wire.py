"""One field of many protocol buffer messages at once.

A message is a span of ``data``. Both functions return ``first`` before their results: those of
message ``i`` are ``first[i]:first[i + 1]``. They take time and memory linear in the spans, read
nothing outside them, and raise ValueError for bytes that are no message.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import Longs, ReadFlags, ReadLongs

# The wire types.
VARINT = cython.declare(cython.int, 0)
FIXED_64 = cython.declare(cython.int, 1)
SIZED = cython.declare(cython.int, 2)
FIXED_32 = cython.declare(cython.int, 5)

# Below so many messages and bytes, the work takes less time than handing over the GIL.
MANY = cython.declare(cython.Py_ssize_t, 64)
LONG = cython.declare(cython.Py_ssize_t, 1 << 15)


@cython.final
@cython.cclass
class Cursor:
    """Steps through messages. ``at`` and ``stop`` lie within the present one, in that order."""

    data: ReadFlags
    starts: ReadLongs
    stops: ReadLongs
    size: cython.Py_ssize_t  # of all the messages
    at: cython.Py_ssize_t
    stop: cython.Py_ssize_t
    payload: cython.Py_ssize_t  # where the value of the last field starts; it ends at ``at``
    wire_type: cython.int
    damaged: cython.bint

    def __init__(self, data: ReadFlags, starts: ReadLongs, stops: ReadLongs) -> None:
        if len(starts) != len(stops):
            raise ValueError("a message has no end")
        self.data, self.starts, self.stops = data, starts, stops
        end: cython.longlong = 0
        for i in range(len(starts)):
            if not end <= starts[i] <= stops[i] <= len(data):
                raise ValueError("a message lies outside its block")
            end = stops[i]
            self.size += end - starts[i]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def varint(self) -> cython.ulonglong:
        value: cython.ulonglong = 0
        shift: cython.int = 0
        while self.at < self.stop and shift < 64:
            byte: cython.ulonglong = self.data[self.at]
            self.at += 1
            value |= (byte & 127) << shift
            if byte < 128:
                return value
            shift += 7
        self.damaged = True
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, field: cython.ulonglong) -> cython.bint:
        """Move past the next occurrence of a field, if there is one."""
        size: cython.ulonglong
        while self.at < self.stop and not self.damaged:
            key: cython.ulonglong = self.varint()
            self.wire_type = key & 7
            if self.wire_type == VARINT:
                self.payload = self.at
                self.varint()
            else:
                if self.wire_type == SIZED:
                    size = self.varint()
                elif self.wire_type == FIXED_64 or self.wire_type == FIXED_32:
                    size = 8 if self.wire_type == FIXED_64 else 4
                else:
                    break
                if size > cython.cast(cython.ulonglong, self.stop - self.at):
                    break
                self.payload = self.at
                self.at += size
            if key >> 3 == 0:
                break
            if key >> 3 == field:
                return not self.damaged
        else:
            return False
        self.damaged = True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_parts(
        self, field: cython.int, first: Longs, opens: Longs, closes: Longs
    ) -> cython.Py_ssize_t:
        count: cython.Py_ssize_t = 0
        for i in range(len(self.starts)):
            self.at, self.stop = self.starts[i], self.stops[i]
            while self.find(field):
                if self.wire_type != SIZED:
                    self.damaged = True
                    break
                opens[count], closes[count] = self.payload, self.at
                count += 1
            first[i + 1] = count
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_numbers(
        self,
        field: cython.int,
        zigzag: cython.bint,
        delta: cython.bint,
        data: ReadFlags,
        first: Longs,
        values: Longs,
    ) -> cython.Py_ssize_t:
        count: cython.Py_ssize_t = 0
        last: cython.ulonglong
        value: cython.ulonglong
        shift: cython.int
        for i in range(len(self.starts)):
            self.at, self.stop, last = self.starts[i], self.stops[i], 0
            while self.find(field):
                value, shift = 0, 0
                for at in range(self.payload, self.at):
                    byte: cython.ulonglong = data[at]
                    value |= (byte & 127) << shift
                    if byte >= 128:
                        shift += 7
                        if shift >= 64:
                            break
                        continue
                    if zigzag:
                        value = (value >> 1) ^ (0 - (value & 1))
                    last = last + value if delta else value
                    values[count] = last
                    count += 1
                    value, shift = 0, 0
                if shift or (self.wire_type != VARINT and self.wire_type != SIZED):
                    self.damaged = True
            first[i + 1] = count
        return count


def parts(
    data: ReadFlags, start: ReadLongs, stop: ReadLongs, field: cython.int
) -> tuple[Any, Any, Any]:
    """Return the starts and stops of a field that holds messages or strings."""
    cursor: Cursor = Cursor(data, start, stop)
    first = np.zeros(len(start) + 1, np.int64)
    spans = np.empty((2, cursor.size // 2), np.int64)  # Each has a key and a size.
    owners: Longs = first
    opens: Longs = spans[0]
    closes: Longs = spans[1]
    if len(start) < MANY:
        count = cursor.list_parts(field, owners, opens, closes)
    else:
        with cython.nogil:
            count = cursor.list_parts(field, owners, opens, closes)
    if cursor.damaged:
        raise ValueError("a message is malformed")
    return first, spans[0, :count].copy(), spans[1, :count].copy()


def numbers(
    data: ReadFlags,
    start: ReadLongs,
    stop: ReadLongs,
    field: cython.int,
    zigzag: cython.bint,
    delta: cython.bint,
) -> tuple[Any, Any]:
    """Return the values of an integer field, be it single, repeated or packed.

    With ``delta`` each value is added to the one before it in its message, modulo 2^64.
    """
    cursor: Cursor = Cursor(data, start, stop)
    first, values = np.zeros(len(start) + 1, np.int64), np.empty(cursor.size, np.int64)
    owners: Longs = first
    room: Longs = values
    if len(start) < MANY and cursor.size < LONG:
        count = cursor.list_numbers(field, zigzag, delta, data, owners, room)
    else:
        with cython.nogil:
            count = cursor.list_numbers(field, zigzag, delta, data, owners, room)
    if cursor.damaged:
        raise ValueError("a message is malformed")
    return first, values[:count].copy()
