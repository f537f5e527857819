"""What a worker process does before it serves.

A worker that is spawned, and not forked, imports this module before Django is set up. So it must
import no model, and nothing that does.
"""

import multiprocessing
import os
import threading
from typing import Any

import django
from django.utils.module_loading import import_string

from upi_site.monitoring import json_log


def load(factory: str) -> Any:
    """Set Django up, and return the WSGI application that the function at this path makes."""
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    json_log.convert_output()
    django.setup(set_prefix=False)
    return import_string(factory)()


def _end_with_the_server() -> None:
    """Exit when the server's process ends. If it is killed, its workers would keep its port."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
