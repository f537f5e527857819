from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "upi_site.accounts"
    verbose_name = "Users and access"
