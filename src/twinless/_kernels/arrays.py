"""The kernels' arrays. Python objects own all memory: nothing leaks, and failure is a MemoryError.

A NumPy array costs more to create than a small graph costs to search. Short arrays are
therefore slices of a shared slab, which is freed with the last of them. The GIL guards the slab.

Long arrays get pages of their own; see ``_pages`` and ``_memory``.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.twinless._kernels.arrays import Flags, Index, Indices
from numpy.typing import NDArray

from twinless._memory import new_array
from twinless._pages import HUGE_PAGE, MAPPED, long_array
from twinless._threads import checkpoint

SHORT = cython.declare(cython.Py_ssize_t, 4096)
SLAB = cython.declare(cython.Py_ssize_t, 4 * SHORT)
FREED: Any = None  # assigned to an array of a structure, lets its memory go

_INDEX, _FLAG = np.dtype(np.intc), np.dtype(np.uint8)
_index_slab = cython.declare(Indices, np.empty(SLAB, _INDEX))
_flag_slab = cython.declare(Flags, np.zeros(SLAB, _FLAG))
_indices_used = cython.declare(cython.Py_ssize_t, 0)
_flags_used = cython.declare(cython.Py_ssize_t, 0)


def empty(size: cython.Py_ssize_t) -> Indices:
    """Return ``size`` integers of any value."""
    global _index_slab, _indices_used
    if size > SHORT:
        return _allocate(size, _INDEX, zeroed=False)
    if _indices_used + size > SLAB:
        _index_slab, _indices_used = np.empty(SLAB, _INDEX), 0
    _indices_used += size
    return _index_slab[_indices_used - size : _indices_used]


def room(size: cython.Py_ssize_t) -> Indices:
    """Like `empty`, for an array of which only the start may be used. The rest takes no memory."""
    if MAPPED and size * _INDEX.itemsize >= HUGE_PAGE:
        checkpoint()
        return long_array(size, _INDEX, False)
    return empty(size)


def filled(size: cython.Py_ssize_t, value: Index) -> Indices:
    """Return ``size`` copies of ``value``."""
    array: Indices = empty(size)
    if size > SHORT:
        with cython.nogil:
            _fill(array, value, 0)
    else:
        _fill(array, value, 0)
    return array


def identity(size: cython.Py_ssize_t) -> Indices:
    """Return 0, 1, ..., ``size`` - 1."""
    array: Indices = empty(size)
    if size > SHORT:
        with cython.nogil:
            _fill(array, 0, 1)
    else:
        _fill(array, 0, 1)
    return array


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _fill(array: Indices, value: Index, step: Index) -> cython.void:
    for i in range(len(array)):
        array[i] = value
        value += step


def flags(size: cython.Py_ssize_t) -> Flags:
    """Return ``size`` flags, all off."""
    global _flag_slab, _flags_used
    if size > SHORT:
        return _allocate(size, _FLAG, zeroed=True)
    if _flags_used + size > SLAB:
        _flag_slab, _flags_used = np.zeros(SLAB, _FLAG), 0
    _flags_used += size
    return _flag_slab[_flags_used - size : _flags_used]


@cython.cfunc
def _allocate(size: cython.Py_ssize_t, dtype: Any, zeroed: cython.bint) -> NDArray[Any]:
    checkpoint()
    return new_array(size, dtype, zeroed)
