"""Tags as numbers in a table of strings. Those of element ``i`` are ``first[i]:first[i + 1]``."""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import Indices, Longs, ReadFlags, ReadLongs


def split_dense(
    node_first: ReadLongs, item_first: ReadLongs, items: ReadLongs
) -> tuple[Any, Any, Any]:
    """Return ``first``, keys and values from runs of key, value, key, value, ..., 0.

    Each message has a run for each of its nodes, or no items at all.
    """
    first: Longs = np.zeros(node_first[len(node_first) - 1] + 1, np.int64)
    keys: Longs = np.empty(len(items) // 2, np.int64)
    values: Longs = np.empty(len(items) // 2, np.int64)
    count: cython.Py_ssize_t = 0
    with cython.nogil:
        for message in range(len(node_first) - 1):
            at, stop = item_first[message], item_first[message + 1]
            for node in range(node_first[message], node_first[message + 1]):
                while at + 1 < stop and items[at] != 0:
                    keys[count], values[count] = items[at], items[at + 1]
                    count += 1
                    at += 2
                if at < stop:
                    if items[at] != 0:
                        raise ValueError("a key has no value")
                    at += 1
                first[node + 1] = count
            if at < stop:
                raise ValueError("there are tags for more nodes than a block holds")
    return np.asarray(first), np.array(keys[:count]), np.array(values[:count])


def renumber(numbers: Longs, first: ReadLongs, first_string: ReadLongs) -> bool:
    """Turn places in the table of each block into places in all the tables, if all are in range."""
    is_within: cython.bint = True
    for block in range(len(first) - 1):
        base, size = first_string[block], first_string[block + 1] - first_string[block]
        for i in range(first[block], first[block + 1]):
            is_within &= (numbers[i] >= 0) & (numbers[i] < size)
            numbers[i] = base + min(numbers[i], size)
    return bool(is_within)


def alike(
    first: ReadLongs, keys: ReadLongs, values: ReadLongs, matters: ReadFlags
) -> tuple[Any, Any]:
    """Number the elements, alike where they list the same tags with keys that matter.

    Also return the first element of each number. Keys and values lie within ``matters``.
    """
    number: Indices = np.empty(len(first) - 1, np.intc)
    # Lists of tags form a tree. ``child`` leads from a list and a tag to the longer list.
    size: cython.Py_ssize_t = 2
    for t in range(len(keys)):
        size += 2 * matters[keys[t]]
    child: Indices = np.zeros(size, np.intc)  # an open hash table, never more than half full
    parent: Indices = np.empty(size // 2, np.intc)
    last_tag: Indices = np.empty(size // 2, np.intc)
    number_of: Indices = np.full(size // 2, -1, np.intc)
    examples: Indices = np.empty(len(first) - 1, np.intc)
    n_lists: cython.int = 1
    n_numbers: cython.int = 0
    here: cython.int
    mixed: cython.ulonglong
    slot: cython.Py_ssize_t
    with cython.nogil:
        for i in range(len(first) - 1):
            here = 0
            for tag in range(first[i], first[i + 1]):
                if not matters[keys[tag]]:
                    continue
                mixed = _mix(_mix(_mix(here) + keys[tag]) + values[tag])
                slot = ((mixed >> 32) * size) >> 32
                while child[slot] and not (
                    parent[child[slot]] == here
                    and keys[last_tag[child[slot]]] == keys[tag]
                    and values[last_tag[child[slot]]] == values[tag]
                ):
                    slot = slot + 1 if slot + 1 < size else 0
                if not child[slot]:
                    child[slot], parent[n_lists], last_tag[n_lists] = n_lists, here, tag
                    n_lists += 1
                here = child[slot]
            if number_of[here] < 0:
                number_of[here], examples[n_numbers] = n_numbers, i
                n_numbers += 1
            number[i] = number_of[here]
    return np.asarray(number), np.asarray(examples)[:n_numbers]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _mix(value: cython.ulonglong) -> cython.ulonglong:
    return (value ^ (value >> 29)) * _GOLDEN


_GOLDEN = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)
