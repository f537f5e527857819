"""Measures of work that do not depend on how busy the machine is."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from types import FrameType
from typing import Any


def lines_run(work: Callable[[], object]) -> int:
    count = 0

    def trace(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


def peak_bytes(work: Callable[[], object]) -> int:
    """Expat's own memory counts too."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _processor_seconds(work: Callable[[str], object], text: str) -> float:
    started = time.thread_time()
    work(text)
    return time.thread_time() - started


def outgrows(work: Callable[[str], object], make: Callable[[int], str], most: int = 8000) -> bool:
    """Whether twenty times the input takes over a hundred times as much of the processor.

    It is for work inside C, where nothing can be counted. The square would take 400 times as much.
    """
    for size in (most // 8000, most // 400, most // 20):
        small, large = make(size), make(20 * size)
        # Only a result that holds three times counts, and the usual one is clear at once.
        if all(
            (taken := _processor_seconds(work, large)) > 0.02
            and taken > 100 * _processor_seconds(work, small)
            for _ in range(3)
        ):
            return True
    return False
