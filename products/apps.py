from django.apps import AppConfig
from django.db.backends.signals import connection_created


class ProductsConfig(AppConfig):
    name = "products"
    verbose_name = "Records"

    def ready(self) -> None:
        from codesets import dependants
        from products import fields
        from products.files.jobs import CodesetLoads
        from products.search import entries
        from products.services.upgrades import correct_records
        from products.services.upkeep import RecordsOnCodesets, link_newly_supported
        from upi_site import installation

        dependants.register(RecordsOnCodesets())
        dependants.register_queue(CodesetLoads())
        installation.preparing.connect(correct_records)
        installation.preparing.connect(link_newly_supported)
        connection_created.connect(entries.set_up)
        connection_created.connect(fields.set_up)
