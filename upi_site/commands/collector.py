"""Python's garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_USUAL = gc.get_threshold()


@contextmanager
def seldom() -> Iterator[None]:
    """A chunk of rows is many objects and few cycles, which it would scan again and again."""
    gc.set_threshold(50_000, *_USUAL[1:])
    try:
        yield
    finally:
        gc.set_threshold(*_USUAL)
