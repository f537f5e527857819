from typing import Any

from django.apps import AppConfig


class CodesetsConfig(AppConfig):
    name = "codesets"
    verbose_name = "Codesets"

    def ready(self) -> None:
        from codesets import histories
        from upi_site.audit import sources
        from upi_site.commands import installation

        sources.register(*histories.SOURCES)
        installation.preparing.connect(_seed)


def _seed(**signal: Any) -> None:
    from codesets.starter import seed

    seed()
