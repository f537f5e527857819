"""One record: finding it by its code, and changing its status."""

from django.core.exceptions import ValidationError

from codesets import revision
from products.engine.faults import quoted
from products.models import Record, Status
from products.services import store
from products.standards import upi as upi_code


class NoSuchRecord(LookupError):
    pass


def get_record(upi: str) -> Record:
    """Raises NoSuchRecord, saying what is wrong with the code if anything is."""
    if not upi_code.is_well_formed(upi):
        raise NoSuchRecord(f"{quoted(upi)} is not a UPI. {upi_code.SHAPE}")
    if record := store.by_upi([upi]).get(upi):
        return record
    raise NoSuchRecord(upi_code.problem(upi) or f"There is no record with the UPI {upi}.")


def check_status_change(record: Record, *, status: str, reason: str) -> None:
    """Raises ValidationError."""
    if status not in Status.values:
        raise ValidationError(f"The status must be one of {', '.join(Status.values)}.")
    if not reason.strip():
        raise ValidationError("A change of status needs a reason.")
    if record.duplicate_of:
        raise ValidationError(
            f"{record} is a duplicate of {record.duplicate_of}. Changing its status would give "
            "one product two UPIs."
        )
    if Record(status=status, status_reason=reason).duplicate_of:
        raise ValidationError(
            "That reason would lead this product's requests to another product's UPI. The "
            "service marks duplicates itself; please word the reason differently."
        )


def change_status(upi: str, *, status: str, reason: str, actor: str) -> Record:
    """Raises ValidationError."""
    with revision.changing():
        record = get_record(upi)
        check_status_change(record, status=status, reason=reason)
        before = record.as_json()
        store.set_status(record, status, reason.strip())
        store.update(record, before=before, actor=actor)
    return record
