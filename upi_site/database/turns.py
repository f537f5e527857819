"""Quick calls take turns, since threads that run at once mostly fight over the GIL."""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE_SECONDS = 0.02  # so a call that is slow, or stuck, is soon overtaken
_line: deque[threading.Lock] = deque()  # the first has the turn, and each other waits on its lock
_guard = threading.Lock()


class _Mine(threading.local):
    place: "threading.Lock | None" = None


_mine = _Mine()


@contextmanager
def taken() -> Iterator[None]:
    _take()
    try:
        yield
    finally:
        _give_up()


def _take() -> None:
    place = _mine.place = threading.Lock()
    with _guard:
        if _line:
            place.acquire()
        _line.append(place)
    if not place.acquire(timeout=_PATIENCE_SECONDS):
        with _guard:
            while place in _line and _line[0] is not place:
                _line.popleft()


@contextmanager
def set_aside() -> Iterator[None]:
    """While a call waits for a lock or the disk. It then joins the line again."""
    had_one = _mine.place is not None
    _give_up()
    try:
        yield
    finally:
        if had_one:
            _take()


def _give_up() -> None:
    place, _mine.place = _mine.place, None
    if place:
        with _guard:
            if _line and _line[0] is place:
                _line.popleft()
                if _line:
                    _line[0].release()
