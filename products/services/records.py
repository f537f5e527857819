"""One record: finding it by its code, and changing its status."""

from django.core.exceptions import ValidationError

from codesets import revision
from products.engine.faults import quoted
from products.identity import store
from products.identity.candidates import Candidate
from products.identity.updates import Update
from products.models import Record, Status, duplicate_target_in
from products.official.mirror import Misses
from products.standards import upi as upi_code


class NoSuchRecord(LookupError):
    pass


def get_record(upi: str) -> Record:
    """Raises NoSuchRecord, saying what is wrong with the code if anything is."""
    if not upi_code.is_well_formed(upi):
        raise NoSuchRecord(f"{quoted(upi)} is not a UPI. {upi_code.SHAPE}")
    if record := store.by_upi([upi]).get(upi):
        return record
    if problem := upi_code.problem(upi):
        raise NoSuchRecord(problem)
    age = f" {misses.overview()}" if (misses := Misses()) else ""
    raise NoSuchRecord(f"There is no record with the UPI {upi}.{age}")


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
    if duplicate_target_in(status, reason):
        raise ValidationError(
            "That reason would lead this product's requests to another product's UPI. The "
            "service marks duplicates itself; please word the reason differently."
        )


def change_status(upi: str, *, status: str, reason: str, actor: str) -> Record:
    """Raises ValidationError."""
    with revision.changing():
        candidate = Candidate.of(get_record(upi))
        check_status_change(candidate.record, status=status, reason=reason)
        store.set_status(candidate.record, status, reason.strip())
        Update(actor).apply([candidate])
    return candidate.record
