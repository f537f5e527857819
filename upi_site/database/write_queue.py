"""Keeping some of a worker's threads free while its writes wait for a lock."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

from upi_site.config.limits import THREADS

_PLACES = THREADS - 2
_STUCK_SECONDS = 1.5


class _Queue:
    def __init__(self) -> None:
        self.changed = threading.Condition()
        self.inside = 0
        self.moved_at = 0.0

    def enter(self) -> None:
        with self.changed:
            while self.inside >= _PLACES:
                patience = self.moved_at + _STUCK_SECONDS - time.monotonic()
                if patience <= 0:
                    raise OperationalError("too many writes are waiting for a lock")
                self.changed.wait(patience)
            if not self.inside:
                self.moved_at = time.monotonic()
            self.inside += 1

    def leave(self, *, has_moved: bool) -> None:
        with self.changed:
            self.inside -= 1
            if has_moved:
                self.moved_at = time.monotonic()
            self.changed.notify()


_queue = _Queue()


@contextmanager
def place() -> Iterator[None]:
    """Wait for a place among the threads that may write, and keep it until the block ends.

    Raises OperationalError at once if the queue is full and has stopped moving.
    """
    if connection.in_atomic_block:  # which may hold the very lock that the others wait for
        yield
        return
    _queue.enter()
    has_moved = True
    try:
        yield
    except OperationalError:
        has_moved = False
        raise
    finally:
        _queue.leave(has_moved=has_moved)
