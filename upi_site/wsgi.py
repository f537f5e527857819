import gc
import logging
import os
from importlib import import_module

import django
from django.conf import settings
from django.core import cache, signals
from django.db import reset_queries

from upi_site.serving.handler import Handler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "upi_site.settings")
django.setup(set_prefix=False)
application = Handler()

# Load everything now, and spare the collector from scanning it during requests.
import_module(settings.ROOT_URLCONF)
gc.freeze()

# A request's line names no source file, thread or process, and finding them takes time.
logging._srcfile = None
logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False

# There is no cache to close, and no log of queries to empty.
signals.request_finished.disconnect(cache.close_caches)
if not settings.DEBUG:
    signals.request_started.disconnect(reset_queries)

from products.jobs import runners  # noqa: E402 (only once Django is set up)

runners.start()
