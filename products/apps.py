from django.apps import AppConfig


class ProductsConfig(AppConfig):
    name = "products"
    verbose_name = "Records"

    def ready(self) -> None:
        from codesets import dependants
        from products.services.upgrades import correct_records
        from products.services.upkeep import RecordsOnCodesets, link_newly_supported
        from upi_site import installation

        dependants.register(RecordsOnCodesets())
        installation.preparing.connect(link_newly_supported)
        installation.preparing.connect(correct_records)
