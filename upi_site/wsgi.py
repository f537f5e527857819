import gc
import logging
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "upi_site.settings")
application = get_wsgi_application()

# Load everything now, and spare the collector from scanning it during requests.
import_module(settings.ROOT_URLCONF)
gc.freeze()

# A request's line names no source file, thread or process, and finding them takes time.
logging._srcfile = None
logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False

from products.files import job_runners  # noqa: E402 (only once Django is set up)

job_runners.start()
