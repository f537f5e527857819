"""Change records only through `products.services`, which keeps identities and history true."""

import re
import uuid
from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from products.catalogue import CATALOGUE
from products.catalogue.underliers import UPI_KEY
from products.engine.attributes import Json
from products.engine.product import header_of
from products.fields import OrderedJSONField

DUPLICATE_REASON = "Duplicate - Use {}"
_DUPLICATE = re.compile(r"\s*duplicate\W+use\W+(QZ[0-9A-Z]{10})\b", re.IGNORECASE)
_ON_SWAPS = {name for name, product in CATALOGUE.items() if UPI_KEY in product.record_layout}


class Issuer(models.TextChoices):
    LOCAL = "local", "local"
    DSB = "DSB", "DSB"


class Status(models.TextChoices):
    NEW = "New"
    UPDATED = "Updated"
    DELETED = "Deleted"
    DEPRECATED = "Deprecated"


def duplicate_target_in(status: str, reason: str) -> str:
    """The UPI that a status names as the one to use, in the DSB's words. Empty if none."""
    match = _DUPLICATE.match(reason) if status == Status.DELETED else None
    return match[1].upper() if match else ""


class RecordQuerySet(models.QuerySet["Record"]):
    def delete(self) -> NoReturn:
        raise TypeError("Records are never removed.")


class Record(models.Model):
    upi = models.CharField("UPI", max_length=12)
    product = models.CharField(max_length=200)
    identity = models.CharField(max_length=64, blank=True)
    """The digest of the normalized attributes. Empty while the product is unsupported."""
    stands = models.BooleanField()
    """Whether requests lead here. Of the records that share an identity, exactly one does."""
    duplicate_target = models.CharField(max_length=12, blank=True, default="", db_default="")
    """The UPI to use instead. It may be one that is not imported yet."""
    underlier = models.CharField(max_length=350, blank=True, default="", db_default="")
    """The UPI, ISIN or index name in its attributes, whose meaning reference data can change."""
    issuer = models.CharField(max_length=5, choices=Issuer)
    status = models.CharField(max_length=10, choices=Status)
    status_reason = models.TextField(blank=True)
    template_version = OrderedJSONField()
    attributes = OrderedJSONField()
    derived = OrderedJSONField()
    updated_at = models.DateTimeField("last update")
    imported_version = models.DateTimeField(null=True, blank=True)
    """The update time in the latest file, which a change made here does not move."""
    created_at = models.DateTimeField("added")
    created_by = models.CharField("added by", max_length=200)

    objects = RecordQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["upi"], name="one_record_a_upi"),
            models.UniqueConstraint(
                fields=["identity"], condition=models.Q(stands=True), name="one_upi_a_product"
            ),
        ]
        indexes = [
            models.Index(fields=["identity"], condition=models.Q(stands=False), name="runners_up"),
            models.Index(fields=["product"], condition=models.Q(identity=""), name="unsupported"),
            models.Index(fields=["updated_at"], name="by_last_update"),
            models.Index(
                fields=["duplicate_target"],
                condition=~models.Q(duplicate_target=""),
                name="by_duplicate_target",
            ),
            models.Index(
                fields=["underlier"], condition=~models.Q(underlier=""), name="by_underlier"
            ),
        ]

    def __str__(self) -> str:
        return self.upi

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.upi])

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Records are never removed.")

    @property
    def is_local(self) -> bool:
        return self.issuer == Issuer.LOCAL

    @property
    def duplicate_of(self) -> str | None:
        return self.duplicate_target or None

    @property
    def is_on_a_swap(self) -> bool:
        """Whether its product takes another's UPI as the underlier, as a swaption does."""
        return self.product in _ON_SWAPS

    def as_json(self, *, dsb_layout: bool = False) -> Json:
        derived = self.derived
        product = CATALOGUE.get(self.product)
        if dsb_layout and product and product.crf_only:
            derived = _without(derived, product.crf_only)
        no_reason = None if self.is_local and not dsb_layout else ""
        return {
            "TemplateVersion": self.template_version,
            "Header": product.header if product else header_of(self.product),
            "Identifier": {
                "UPI": self.upi,
                "Status": self.status,
                "StatusReason": self.status_reason or no_reason,
                "LastUpdateDateTime": self.updated_at.isoformat()[:19],
            },
            "Derived": derived,
            "Attributes": self.attributes,
        }


def _without(section: Json, keys: Any) -> Json:
    return {
        key: _without(value, keys) if isinstance(value, dict) else value
        for key, value in section.items()
        if key not in keys
    }


def leaves(section: Json, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value in a section of a record, with the keys that lead to it."""
    for key, value in section.items():
        if isinstance(value, dict) and value:
            yield from leaves(value, (*path, key))
        else:
            yield (*path, key), value


class RecordChange(models.Model):
    record = models.ForeignKey(Record, models.PROTECT, related_name="changes")
    changed_at = models.DateTimeField(default=timezone.now)
    changed_by = models.CharField(max_length=200)
    before = OrderedJSONField()
    after = OrderedJSONField()
    note = models.TextField(blank=True, default="", db_default="")
    """What before and after cannot show, such as the fault that a repair mended."""

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.record} on {self.changed_at:%Y-%m-%d}"


class Upgrade(models.Model):
    """A correction of stored records that has been made. See `products.services.upgrades`."""

    name = models.CharField(max_length=100, primary_key=True)
    done_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    """An uploaded file and the work on it. It is all in the database, for any node to show."""

    class Kind(models.TextChoices):
        LOOK_UP = "look_up", "Look up"
        CREATE = "create", "Look up and create"
        IMPORT = "import", "Import records"
        PREVIEW = "preview", "Preview codesets"
        LOAD = "load", "Load codesets"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    UNFINISHED = (State.QUEUED, State.RUNNING)
    SILENCE = timedelta(seconds=45)
    KEPT_FOR = timedelta(days=7)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=10, choices=Kind)
    file_name = models.CharField(max_length=200)
    product = models.CharField(max_length=200, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    attempt = models.PositiveIntegerField(default=0, db_default=0)
    load = models.ForeignKey("codesets.PendingLoad", models.CASCADE, null=True, related_name="+")
    rows_done = models.PositiveIntegerField(default=0)
    rows_expected = models.PositiveIntegerField(default=0)
    report = OrderedJSONField(default=dict)
    answer_name = models.CharField(max_length=220, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    heard_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_interrupted(self) -> bool:
        return self.state == self.State.RUNNING and timezone.now() - self.heard_at > self.SILENCE

    @property
    def is_running(self) -> bool:
        """Or waiting to."""
        return self.state in self.UNFINISHED and not self.is_interrupted

    @classmethod
    def silent(cls) -> models.Q:
        return models.Q(state=cls.State.RUNNING, heard_at__lt=timezone.now() - cls.SILENCE)

    def claim(self) -> bool:
        """Start an attempt. One conditional update decides, so no two can have the job."""
        waiting = models.Q(state=self.State.QUEUED) | models.Q(state=self.State.RUNNING, attempt=0)
        unchanged = Job.objects.filter(waiting, pk=self.pk, attempt=self.attempt)
        self.state, self.attempt, self.report = self.State.RUNNING, self.attempt + 1, {}
        return bool(
            unchanged.update(state=self.state, attempt=self.attempt, heard_at=timezone.now())
        )

    def this_attempt(self) -> models.QuerySet["Job"]:
        """The job's row, for as long as this attempt has it."""
        return Job.objects.filter(pk=self.pk, attempt=self.attempt, state=self.State.RUNNING)

    def fail(self, reason: str) -> None:
        self.this_attempt().update(state=self.State.FAILED, report={"failure": reason})


class JobBlock(models.Model):
    """A piece of a job's upload or answer, so that no worker holds a whole file in memory."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="blocks")
    is_answer = models.BooleanField()
    content = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Block {self.pk}"
