"""A record in a file: the DSB's JSON, plus an Issuer in our own exports."""

import re
from datetime import UTC, datetime
from functools import cache
from typing import Any

from products.catalogue import CATALOGUE
from products.engine.attributes import Choice, Json
from products.engine.catalogue import name_in
from products.engine.faults import listed, quoted
from products.engine.product import Product
from products.models import Issuer, Record, Status
from products.standards import upi as upi_code

_PRODUCT_NAME = re.compile(r"\w{1,40}\.\w{1,40}\.[\w \-]{1,100}", re.ASCII)
_STATUSES = {status.casefold(): status for status in Status.values}
_ISSUERS = {issuer.casefold(): issuer for issuer in Issuer.values}
_WHOLE = re.compile(r"(-?[0-9]{1,9})(?:[.,]0{1,2})?")
INTEGER_ENDINGS = ("TermValue", "Series", "Version", "AttachmentPoint", "DetachmentPoint")


class BadRecord(Exception):
    pass


def to_json(record: Record) -> Json:
    return {**record.as_json(), "Issuer": record.issuer}


def from_json(document: Json) -> Record:
    """An unsaved record, the DSB's unless it says otherwise. Raises BadRecord."""
    issuer = document.get("Issuer") or document.get("issuer") or Issuer.DSB
    if isinstance(document.get("record"), dict):  # a reply of the API
        document = document["record"]
    header, identifier, derived, attributes = (
        _section(document, name) for name in ("Header", "Identifier", "Derived", "Attributes")
    )
    upi = _text(identifier, "UPI").upper()
    if problem := upi_code.problem(upi):
        raise BadRecord(problem if upi_code.is_well_formed(upi) else f"{quoted(upi)}: {problem}")
    name = name_in({key: _text(header, key) for key in ("AssetClass", "InstrumentType", "UseCase")})
    if not _PRODUCT_NAME.fullmatch(name):
        raise BadRecord(f"{quoted(name)} is not the name of a product.")
    product = CATALOGUE.interpret(name)
    version = document.get("TemplateVersion", "1")
    reason = identifier.get("StatusReason") or ""
    if type(version) not in (int, str) or type(reason) is not str:
        raise BadRecord("TemplateVersion must be a number or text, and StatusReason text.")
    return Record(
        upi=upi,
        product=product.name if product else name,
        issuer=_one_of(_ISSUERS, issuer, "Issuer"),
        status=_one_of(_STATUSES, _text(identifier, "Status"), "Status"),
        status_reason=reason,
        template_version=version,
        attributes=_tidied(attributes, _choices(product)),
        derived=derived,
        updated_at=_time(_text(identifier, "LastUpdateDateTime")),
    )


def _section(document: Json, name: str) -> Json:
    section = document.get(name)
    if not isinstance(section, dict) or not section:
        raise BadRecord(f"The record has no {name} section.")
    return section


def _text(section: Json, key: str) -> str:
    value = section.get(key)
    if not isinstance(value, str):
        raise BadRecord(f"{key} is missing." if value is None else f"{key} must be text.")
    return value.strip()


def _one_of(spellings: dict[str, str], given: Any, name: str) -> str:
    if value := spellings.get(str(given).casefold()):
        return value
    raise BadRecord(f"{name} must be {listed(spellings.values())}, not {quoted(given)}.")


def _time(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        moment = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError) as error:
        raise BadRecord(
            f"LastUpdateDateTime must be written as 2024-01-27T21:51:10, not {quoted(text)}."
        ) from error
    return moment.replace(microsecond=0)


@cache
def _choices(product: Product | None) -> dict[str, dict[str, str]]:
    attributes = product.attributes if product else ()
    return {
        each.key: {option.casefold(): option for option in each.options}
        for each in attributes
        if isinstance(each, Choice)
    }


def _tidied(attributes: Json, choices: dict[str, dict[str, str]]) -> Json:
    """Undo what tables do to values. Left alone, 3.0 or "cash" would hide a record's product."""
    tidy = {}
    for key, value in attributes.items():
        if isinstance(value, dict):
            value = _tidied(value, {})
        elif key in choices and isinstance(value, str):
            value = choices[key].get(value.casefold(), value)
        elif key.endswith(INTEGER_ENDINGS) and (whole := _WHOLE.fullmatch(str(value))):
            value = int(whole[1])
        if value is not None and value != "":
            tidy[key] = value
    return tidy
