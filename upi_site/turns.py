"""Quick calls take turns, since threads that run at once mostly fight over the GIL."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE_SECONDS = 0.02  # so a call that is slow, or stuck, is soon overtaken
_turn = threading.Lock()
_mine = threading.local()


@contextmanager
def taken() -> Iterator[None]:
    _mine.is_held = _turn.acquire(timeout=_PATIENCE_SECONDS)
    try:
        yield
    finally:
        give_up()


def give_up() -> None:
    """For a call that is about to wait for a lock or the disk."""
    if getattr(_mine, "is_held", False):
        _mine.is_held = False
        _turn.release()
