"""What a worker process does before it serves.

A worker that is spawned, and not forked, imports this module before Django is set up. So it must
import no model, and nothing that does.
"""

import ctypes
import multiprocessing
import os
import threading
from contextlib import suppress
from typing import Any

from django.utils.module_loading import import_string

_M_ARENA_MAX = -8


def load(application: str) -> Any:
    """The WSGI application at this dotted path."""
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    _share_one_heap()
    return import_string(application)


def _share_one_heap() -> None:
    """glibc gives each thread a heap of its own, which stays as large as it has ever been."""
    with suppress(OSError, AttributeError, TypeError):  # other C libraries have no such setting
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _end_with_the_server() -> None:
    """A server that is killed cannot stop its workers, which would keep its port."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
