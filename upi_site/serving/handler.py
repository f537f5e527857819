"""Django's WSGI handler, with the quick calls in turns and on one core."""

from contextlib import closing, nullcontext
from io import BytesIO
from typing import Any

from django.core.handlers.wsgi import WSGIHandler

from upi_site import database
from upi_site.config import limits
from upi_site.database import turns
from upi_site.http.middleware import declared_length
from upi_site.serving import cores


class Handler(WSGIHandler):
    def __call__(self, environ: Any, start_response: Any) -> Any:
        path, length = environ.get("PATH_INFO", ""), declared_length(environ)
        is_for_one_record = path.startswith("/api/records") and path != "/api/records/batch"
        if not is_for_one_record or length > limits.ECHOED_BYTES:
            cores.roam()
            return super().__call__(environ, start_response)
        cores.gather()
        if length:  # out of turn, since the client may be slow
            environ["wsgi.input"] = BytesIO(environ["wsgi.input"].read(length))
        # PostgreSQL works while another thread has the GIL, so there a turn would be idle.
        turn = nullcontext() if database.is_postgresql() else turns.taken()
        with turn, closing(super().__call__(environ, start_response)) as response:
            return list(response)  # which the server sends at once, not as a stream
