"""Where arrays get their memory, and what the C library does with the memory that is freed."""

import ctypes
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._pages import HUGE_PAGE, MAPPED, long_array

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_MOST_POOLED = 32 << 20  # the greatest threshold that glibc takes

_least_mapped = HUGE_PAGE


def new_array(size: int, dtype: np.dtype[Any], zeroed: bool) -> NDArray[Any]:
    """Return an array for a kernel, of zeros if ``zeroed``. A long one gets pages of its own."""
    if MAPPED and size * dtype.itemsize >= _least_mapped:
        return long_array(size, dtype, zeroed)
    return np.zeros(size, dtype) if zeroed else np.empty(size, dtype)


def pool() -> None:
    """Serve all threads from one heap that keeps what is freed, and the kernels' arrays too.

    The system then clears each page once, and not again for every array that uses it. This holds
    for the whole process, so it is for the command to ask, and not for the library.
    """
    global _least_mapped
    set_option = _c_function("mallopt")
    if set_option and set_option(_M_MMAP_THRESHOLD, _MOST_POOLED):
        set_option(_M_ARENA_MAX, 1)
        set_option(_M_TRIM_THRESHOLD, 1 << 30)
        _least_mapped = _MOST_POOLED


def release(size: int) -> None:
    """Return what the work on so many points or links has freed, if mapped arrays follow.

    glibc keeps small blocks in its heaps, where those arrays cannot use them.
    """
    if 2 * size >= _least_mapped and (trim := _c_function("malloc_trim")):
        trim(0)


def _c_function(name: str) -> Any:
    """Return a function of Linux's C library, or None if this system lacks it."""
    return getattr(ctypes.CDLL(None), name, None) if sys.platform == "linux" else None
