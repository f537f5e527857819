from django.apps import AppConfig
from django.db.backends.signals import connection_created

from upi_site.database import connections
from upi_site.monitoring import json_log


class SiteConfig(AppConfig):
    name = "upi_site"

    def ready(self) -> None:
        connection_created.connect(connections.set_up)
        if json_log.is_on():
            json_log.log_uncaught_errors()
