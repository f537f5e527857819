"""The DSB's records: which have come, how often each is reported, and what was asked for."""

from django.db import models
from django.utils import timezone

from products.fields import OrderedJSONField


class Mirror(models.Model):
    """An asset class that has official records or dated files, summed up for every miss to read."""

    asset_class = models.CharField(max_length=40, primary_key=True)
    as_of = models.DateField(null=True)
    """The day that it is complete to."""
    has_records = models.BooleanField(default=False)
    daily_since = models.DateField(null=True)
    """The day of its first daily file, for as long as no snapshot covers the time before."""

    def __str__(self) -> str:
        return self.asset_class


class ImportedFile(models.Model):
    """A line of the ledger."""

    name = models.CharField("file", max_length=500)
    key = models.CharField(max_length=64, unique=True)
    """The digest of its content and its day, since every empty day's file has one content."""
    stamp = models.CharField(max_length=64, db_index=True)
    """The digest of its path, size and time, which spares reading it every night."""
    asset_class = models.CharField(max_length=40, blank=True)
    day = models.DateField(null=True)
    is_snapshot = models.BooleanField("snapshot", default=False)
    rows = models.PositiveBigIntegerField()
    refused = models.PositiveBigIntegerField()
    imported_at = models.DateTimeField("imported", default=timezone.now)
    imported_by = models.CharField("by", max_length=200)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["imported_at", "id"], name="imports_by_time")]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> dict[str, int | str]:
        """What the audit trail says of the import."""
        day = {"asset class": self.asset_class, "day": str(self.day)} if self.day else {}
        return {"rows": self.rows, "refused": self.refused, **day}


class FailedImport(models.Model):
    """A file that an import could not read, or in which it refused records.

    The same failure on later nights only moves `last_tried_at`. No row is ever removed.
    """

    name = models.CharField("file", max_length=500)
    subject = models.CharField(max_length=64, db_index=True)
    """The digest of what the file stands for: its asset class and day, or else its name."""
    reason = models.TextField()
    refused = models.PositiveBigIntegerField(default=0)
    """If this is not 0, the file was read to its end, and so is also an `ImportedFile`."""
    failed_at = models.DateTimeField(default=timezone.now)
    tried_by = models.CharField(max_length=200)
    last_tried_at = models.DateTimeField(default=timezone.now)
    settled_at = models.DateTimeField(null=True)
    """When the file imported well, failed in another way, or was dismissed by an admin."""
    dismissed_by = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-last_tried_at", "-id"]

    def __str__(self) -> str:
        return self.name


class ReportCount(models.Model):
    """By code, and not by record: a code may be reported before its record is imported."""

    upi = models.CharField(max_length=12, primary_key=True)
    count = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"{self.upi}: {self.count}"


class CountedFile(models.Model):
    digest = models.CharField(max_length=64, primary_key=True)
    name = models.CharField(max_length=500)
    counted_at = models.DateTimeField(default=timezone.now)
    counted_by = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.name


class DsbCall(models.Model):
    """Written before the call is made, so that one whose reply is lost still counts."""

    sent_at = models.DateTimeField("when", db_index=True)
    asked_by = models.CharField("who", max_length=200)
    is_create = models.BooleanField("create")
    product = models.CharField(max_length=200)
    identity = models.CharField(max_length=64, db_index=True)
    request = OrderedJSONField()
    status = models.PositiveSmallIntegerField(null=True)
    """That of the reply, if one came."""
    result = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "call to the DSB"
        verbose_name_plural = "calls to the DSB"

    def __str__(self) -> str:
        return f"{self.product} at {self.sent_at:%Y-%m-%d %H:%M:%S}"
