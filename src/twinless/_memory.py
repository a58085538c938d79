"""What the C library does with the memory that is freed."""

import ctypes
import sys

from twinless._pages import HUGE_PAGE

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_MOST_POOLED = 32 << 20  # the greatest threshold that glibc takes

_least_mapped = HUGE_PAGE


def is_mapped(n_bytes: int) -> bool:
    """Tell whether a kernel's array of this size should get pages of its own."""
    return n_bytes >= _least_mapped


def pool() -> None:
    """Serve all threads from one heap that keeps what is freed, and the kernels' arrays too.

    The system then clears each page once, and not again for every array that uses it. This holds
    for the whole process, so it is for the command to ask, and not for the library.
    """
    global _least_mapped
    set_option = getattr(ctypes.CDLL(None), "mallopt", None) if sys.platform == "linux" else None
    if set_option and set_option(_M_MMAP_THRESHOLD, _MOST_POOLED):
        set_option(_M_ARENA_MAX, 1)
        set_option(_M_TRIM_THRESHOLD, 1 << 30)
        _least_mapped = _MOST_POOLED


def release(size: int) -> None:
    """Return what the work on so many points or links has freed, if mapped arrays follow.

    glibc keeps small blocks in its heaps, where those arrays cannot use them.
    """
    is_wanted = is_mapped(2 * size) and sys.platform == "linux"
    if is_wanted and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
