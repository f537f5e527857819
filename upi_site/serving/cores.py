"""Threads that serve quick calls stay on one core, where their memory is cached.

Only one can hold the GIL, and handing it to another core takes half as long as a call. The system
still chooses the core: for a moment in every second, the threads may run on any.
"""

import ctypes
import os
import threading
import time
from contextlib import suppress

_FREE_SECONDS = 0.02
_can_choose = hasattr(os, "sched_setaffinity")  # as on Linux
_current_core = ctypes.PyDLL(None).sched_getcpu if _can_choose else None
_chosen: int | None = None


class _Mine(threading.local):
    core: int | None = None
    allowed: set[int]


_mine = _Mine()


def gather() -> None:
    global _chosen
    if _chosen is None or time.monotonic() % 1 < _FREE_SECONDS:
        roam()
        _chosen = _current_core() if _current_core else None
    elif _mine.core != _chosen:
        roam()
        _mine.allowed = os.sched_getaffinity(0)
        if _chosen in _mine.allowed:
            _keep_to({_chosen})
        _mine.core = _chosen


def roam() -> None:
    """For work that may run long outside the GIL, or start a thread or a process."""
    if _mine.core is not None:
        _keep_to(_mine.allowed)
        _mine.core = None


def _keep_to(cores: set[int]) -> None:
    with suppress(OSError):  # a sandbox may forbid it
        os.sched_setaffinity(0, cores)
