from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "upi_site.audit"
    verbose_name = "Audit"
