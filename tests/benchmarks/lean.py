"""A lean DRF server, as a process of its own: no middleware, one thread, one lasting connection.

It is sent the same POST as the service. It parses the body, and reads or inserts one row.

python -m tests.benchmarks.lean PORT
"""

import os
import sys

import dj_database_url
import django
from django.conf import settings

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": os.path.join(os.environ["UPI_DATA_DIR"], "lean.sqlite3"),
    "OPTIONS": {"init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"},
}
_URL = os.environ.get("DATABASE_URL")
settings.configure(
    ALLOWED_HOSTS=["*"],
    DATABASES={
        "default": (dj_database_url.parse(_URL) if _URL else _SQLITE) | {"CONN_MAX_AGE": None}
    },
    ROOT_URLCONF=__name__,
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "DEFAULT_PERMISSION_CLASSES": [],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
        "UNAUTHENTICATED_USER": None,
    },
)
django.setup()

from django.core.wsgi import get_wsgi_application  # noqa: E402
from django.db import connection, models  # noqa: E402
from django.urls import path  # noqa: E402
from granian import Granian  # noqa: E402
from rest_framework.response import Response  # noqa: E402
from rest_framework.views import APIView  # noqa: E402


class Row(models.Model):
    name = models.CharField(max_length=100)

    class Meta:
        app_label = "lean"

    def __str__(self):
        return self.name


class Find(APIView):
    def post(self, request):
        return Response({"asked": product_in(request), "existing": Row.objects.get(pk=1).name})


class Create(APIView):
    def post(self, request):
        return Response({"created": Row.objects.create(name=product_in(request)).pk})


def product_in(request):
    return request.data["record"]["Header"]["UseCase"]


urlpatterns = [path("find", Find.as_view()), path("create", Create.as_view())]

if __name__ == "__main__":
    with connection.schema_editor() as editor:
        editor.create_model(Row)
    Row.objects.create(name="A row")
    connection.close()
    Granian(
        "lean", port=int(sys.argv[1]), interface="wsgi", blocking_threads=1, log_enabled=False
    ).serve(target_loader=lambda target: get_wsgi_application())
