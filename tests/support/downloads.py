"""The paths of the DSB's downloads, for days that are counted back from today."""

from datetime import timedelta

from django.utils import timezone


def day(days_ago):
    return timezone.localdate() - timedelta(days_ago)


def daily(days_ago, asset_class="Rates", folder="Delta"):
    stamp = f"{day(days_ago):%Y%m%d}"
    return f"dsb/{folder}/UPI/{stamp[:4]}/{stamp}/{asset_class}/{asset_class}-{stamp}.records"


def snapshot(days_ago, asset_class="Rates"):
    return daily(days_ago, asset_class, "Snapshots")
