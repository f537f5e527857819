"""The service's settings, kept away from any real installation."""

import atexit
import gc
import os
import shutil
import tempfile

gc.set_threshold(50_000, 20, 100)  # or a test run's large heap is scanned again and again

_data = tempfile.mkdtemp(prefix="upi-tests-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith(("UPI_", "DATABASE_URL_"))]:
    if _name not in ("UPI_SHARED_DIR", "UPI_BROWSER"):
        del os.environ[_name]
os.environ["UPI_DATA_DIR"] = _data

from upi_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # no scan of the static files for each test client
