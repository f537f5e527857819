"""Underliers by their everyday names, and securities by their other codes."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace

from products.engine.attributes import (
    DEBT,
    ENTITIES,
    SECURITIES,
    Attribute,
    Code,
    Identifier,
    Json,
    Source,
)
from products.engine.faults import Fault, listed, quoted
from products.engine.reference import Reference

_MOST_LISTED = 6
_IN_THE_TABLE = (SECURITIES, DEBT, ENTITIES)


def meanings(attribute: Attribute, text: str, reference: Reference) -> Mapping[str, str]:
    """What text that is no value of the attribute may stand for: values, and how to show each."""
    codesets = reference.codesets
    match attribute:
        case Code(key=key) if key.endswith("UnderlierID"):
            return {value: value for value in codesets[attribute.codeset].meanings(text)}
        case Identifier(suggestions=kind) if kind and attribute.check(text, reference):
            found = (
                codesets.identifiers_named(text, kind)
                if kind in _IN_THE_TABLE
                else codesets.index_isins_named(text)
            )
            return _shown(found)
    return {}


def _shown(names: Mapping[str, str]) -> dict[str, str]:
    return {code: f"{code} ({name})" if name else code for code, name in names.items()}


def _some_of(candidates: Mapping[str, str]) -> str:
    shown = list(candidates.values())
    more = [f"{len(shown) - _MOST_LISTED:,} more"] if len(shown) > _MOST_LISTED else []
    return listed([*shown[:_MOST_LISTED], *more])


def several(text: str, candidates: Mapping[str, str]) -> str:
    return f"{quoted(text)} may mean {_some_of(candidates)}. Give the one you mean."


def advice(attribute: Attribute, text: str, reference: Reference) -> str:
    """For text with no meaning as this underlier, what the securities table has that is near."""
    if not isinstance(attribute, Identifier) or attribute.suggestions not in _IN_THE_TABLE:
        return ""
    kind, named = attribute.suggestions, reference.codesets.identifiers_named
    if kind == DEBT and (leis := named(text, ENTITIES)):
        return (
            f"{quoted(text)} names a company, and no bond. Give a bond's ISIN or, where the "
            f"product takes a legal entity, the LEI {_some_of(_shown(leis))}."
        )
    for each in (kind, ENTITIES) if kind == DEBT else (kind,):
        if near := named(text, each, suggested=True):
            return (
                f"For {quoted(text)}, the securities table only suggests {_some_of(_shown(near))}. "
                "Give the code if that is what you mean."
            )
    if kind != SECURITIES and (named(text, SECURITIES) or named(text, SECURITIES, suggested=True)):
        return (
            f"The securities table has no LEI for {quoted(text)}, and nothing of the Kind bond. "
            "Give a bond's ISIN or the issuer's LEI, or have an admin load them."
        )
    return ""


def with_isins(
    given: Json, faults: Sequence[Fault], reference: Reference, *, is_allowed: bool
) -> tuple[Json, list[str], list[Fault]]:
    """The Attributes with an ISIN for each CUSIP, SEDOL or FIGI, the notes, and what is left."""
    given, notes, left = deepcopy(given), [], []
    for fault in faults:
        holder = given
        *above, key = fault.path.split("/")[2:] or [""]
        for name in above if fault.code == Source.UNSUPPORTED else ():
            holder = holder[name]
        code = holder.get("UnderlierID")
        if fault.code != Source.UNSUPPORTED or type(code) is not str:
            left.append(fault)
            continue
        kind = holder[key]
        isins = reference.codesets.isins_named(code, kind.lower())
        if not is_allowed or "Index" in above:
            hint = f" The securities table has {listed(isins)}." if isins else ""
            left.append(
                replace(fault, message=fault.message + hint, headline=fault.headline + hint)
            )
        elif len(isins) == 1:
            holder[key], (holder["UnderlierID"],) = "ISIN", isins
            notes.append(f"the {kind} {code} is recorded as ISIN {holder['UnderlierID']}")
        else:
            message = (
                several(code, {isin: isin for isin in isins})
                if isins
                else (
                    f"The {kind} {quoted(code)} is not in the securities table. Give the "
                    "underlier's ISIN, or have an admin add it."
                )
            )
            left.append(replace(fault, message=message, headline=""))
    return given, notes, left
