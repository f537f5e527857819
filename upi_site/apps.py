from django.apps import AppConfig
from django.db.backends.signals import connection_created

from upi_site.database import connections


class SiteConfig(AppConfig):
    name = "upi_site"

    def ready(self) -> None:
        connection_created.connect(connections.set_up)
