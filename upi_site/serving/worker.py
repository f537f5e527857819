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

import django
from django.utils.module_loading import import_string

_M_ARENA_MAX = -8


def load(factory: str) -> Any:
    """Set Django up, and return the WSGI application that the function at this path makes."""
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    _share_one_heap()
    django.setup(set_prefix=False)
    return import_string(factory)()


def _share_one_heap() -> None:
    """glibc gives each thread a heap of its own, which stays as large as it has ever been."""
    with suppress(OSError, AttributeError, TypeError):  # other C libraries have no such setting
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _end_with_the_server() -> None:
    """A server that is killed cannot stop its workers, which would keep its port."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
