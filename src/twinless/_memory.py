"""Giving memory back to the system."""

import ctypes
import sys

_WORTH_IT = 1_000_000
_M_ARENA_MAX = -8  # from malloc.h of glibc


def release(size: int) -> None:
    """Return what the work on so many points or links has freed.

    glibc keeps small blocks for the thread that made them, where the analysis cannot use them.
    """
    is_wanted = size >= _WORTH_IT and sys.platform == "linux"
    if is_wanted and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def share_one_heap() -> None:
    """Let each thread reuse what another has freed. Only a program may ask this, not a library."""
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(_M_ARENA_MAX, 1)
