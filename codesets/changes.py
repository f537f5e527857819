"""The one way to change codesets, for the admin's pages and for loads alike.

A set of edits is applied whole or not at all. A preview applies it and rolls back, so it shows
exactly what would happen.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction

from codesets import dependants, lists, revision, validation
from codesets.models import Change, Code, Codeset
from codesets.snapshot import loosely

TRACKED = ("value", "name", "active", "asset_class", "provider", "isin")


@dataclass(frozen=True)
class Edit:
    """Add a value, or set some of its fields. A `value` among the fields renames it."""

    codeset: str
    value: str
    fields: Mapping[str, Any] = field(default_factory=dict)
    delete: bool = False
    origin: str = ""
    """The file and row, where it comes from a load."""
    is_verbatim: bool = False
    """Whether the DSB spelled it. Its lists do hold values that differ only in case."""


class Edition(NamedTuple):
    """Where a whole list came from."""

    source: str
    as_of: date


class Problem(NamedTuple):
    origin: str
    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.origin}: {self.message}" if self.origin else self.message


class Rejected(Exception):
    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


@dataclass
class Outcome:
    changes: list[Change]
    effects: list[str]
    """What happens to records, a line for each."""

    def summary(self) -> list[str]:
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for change in self.changes:
            counts[change.codeset_id][change.action] += 1
        return [
            f"{Codeset(name)}: " + ", ".join(f"{n:,} {action}" for action, n in actions.items())
            for name, actions in counts.items()
        ]


def apply(
    edits: Sequence[Edit],
    *,
    actor: str,
    editions: Mapping[str, Edition] | None = None,
    retire_missing: bool = False,
    dry_run: bool = False,
) -> Outcome:
    """Raises Rejected. `editions` names the lists that the edits give in full."""
    editions = editions or {}
    with revision.changing():
        draft = _Draft({edit.codeset for edit in edits}, actor)
        for edit in edits:
            draft.take(edit)
        for codeset, edition in editions.items() if retire_missing else ():
            draft.retire_missing(codeset, edition.source)
        if problems := [*draft.problems, *draft.shared_isins()]:
            raise Rejected(problems)
        draft.save()
        for name, edition in editions.items():
            Codeset(name, edition.source[:300], edition.as_of, is_starter=False).save()
        revision.advance()
        effects = dependants.records().follow_indices(draft.moved_indices, actor=actor)
        transaction.set_rollback(dry_run)
    return Outcome(draft.changes, effects)


def example_using(code: Code) -> str | None:
    """The UPI of a record that relies on a value, if there is one."""
    records = dependants.records()
    if code.codeset_id == lists.RTS_23:
        return records.example_using(code.value.split("/"))
    spellings = filter(None, [code.value, code.isin, *code.former_isins])
    return next(filter(None, (records.example_using([each]) for each in spellings)), None)


def _state(code: Code | None) -> dict[str, Any] | None:
    if code is None:
        return None
    return {name: getattr(code, name) for name in TRACKED if getattr(code, name) != ""}


class _Draft:
    """The lists as they will be."""

    def __init__(self, codesets: Collection[str], actor: str) -> None:
        self.actor = actor
        self.codes: dict[str, dict[str, Code]] = defaultdict(dict)
        self.spellings: dict[tuple[str, str], str] = {}
        for code in Code.objects.filter(codeset__in=codesets).order_by():
            self._hold(code)
        self.origins: dict[tuple[str, str], str] = {}
        self.edited: dict[int, Code] = {}
        self.deleted: list[int] = []
        self.changes: list[Change] = []
        self.problems: list[Problem] = []
        self.moved_indices: list[str] = []

    def _hold(self, code: Code) -> None:
        self.codes[code.codeset_id][code.value] = code
        self.spellings.setdefault((code.codeset_id, loosely(code.value)), code.value)

    def take(self, edit: Edit) -> None:
        siblings = self.codes[edit.codeset]
        value = edit.value
        if edit.origin and not edit.is_verbatim and value not in siblings:
            value = self.spellings.get((edit.codeset, loosely(value)), value)
        self.origins[edit.codeset, value] = edit.origin
        old = siblings.get(value)
        new = None if edit.delete else _edited(old, edit)
        if _state(old) == _state(new):
            return
        if found := list(self._problems(old, new, edit)):
            self.problems += [Problem(edit.origin, *problem) for problem in found]
        else:
            self._replace(old, new, edit.origin)

    def _problems(
        self, old: Code | None, new: Code | None, edit: Edit
    ) -> Iterator[tuple[str, str]]:
        siblings = self.codes[edit.codeset]
        is_new_value = new and (not old or old.value != new.value)
        if new:
            yield from validation.problems(new, siblings)
        # A table's row has been matched to the list's spelling already.
        if new and is_new_value and not edit.origin:
            others = (x for x in siblings if not old or x != old.value)
            if twin := validation.look_alike(new.value, others):
                yield "value", f"{twin} is listed already. Two spellings would give two UPIs."
        if not old:
            return
        if not new or is_new_value:
            if upi := example_using(old):
                reason = f"Records such as {upi} use {old}"
                yield "value", f"{reason}, so it can be retired but not deleted or renamed."
            elif edit.codeset == lists.RTS_23 and any(x.startswith(f"{old}/") for x in siblings):
                yield "value", f"{old} has products below it, so it cannot be deleted or renamed."
        elif old.isin and not new.isin and (upi := example_using(old)):
            yield (
                "isin",
                f"Records such as {upi} rely on {old} having the ISIN {old.isin}. Removing it "
                "would give their products a second UPI. It can be changed, but not removed.",
            )

    def _replace(self, old: Code | None, new: Code | None, source: str) -> None:
        code = new or old
        assert code
        if old:
            del self.codes[old.codeset_id][old.value]
        if new:
            self._hold(new)
            if new.pk:
                self.edited[new.pk] = new
            if new.isin and (not old or (old.isin, old.value) != (new.isin, new.value)):
                self._move_index(old, new)
        else:
            self.deleted.append(code.pk)
        self.changes.append(
            Change(
                codeset_id=code.codeset_id,
                value=code.value,
                action=_action(old, new),
                before=_state(old) or {},
                after=_state(new) or {},
                changed_by=self.actor,
                source=source[:300],
            )
        )

    def _move_index(self, old: Code | None, new: Code) -> None:
        """An ISIN that records relied on goes on leading to the index, whatever replaces it."""
        formers = [*old.former_isins, old.isin] if old and old.isin and example_using(old) else []
        new.former_isins = [isin for isin in formers if isin != new.isin]
        self.moved_indices += [new.value, *new.former_isins]

    def retire_missing(self, codeset: str, source: str) -> None:
        for value, old in list(self.codes[codeset].items()):
            if old.active and (codeset, value) not in self.origins:
                new = copy(old)
                new.active, new.retired_by_load = False, True
                self._replace(old, new, source)

    def shared_isins(self) -> Iterator[Problem]:
        owners: dict[str, str] = {}
        for index in self.codes[lists.EQUITY_INDEX].values():  # edited ones come last
            for isin in filter(None, [index.isin, *index.former_isins]):
                if (owner := owners.setdefault(isin, index.value)) != index.value:
                    origin = self.origins.get((lists.EQUITY_INDEX, index.value), "")
                    yield Problem(origin, "isin", f"{isin} belongs to {owner} already.")

    def save(self) -> None:
        Code.objects.filter(pk__in=self.deleted).delete()
        for code in self.edited.values():
            code.save()
        added = [code for codes in self.codes.values() for code in codes.values() if not code.pk]
        Code.objects.bulk_create(added, batch_size=1000)
        Change.objects.bulk_create(self.changes, batch_size=1000)


def _edited(old: Code | None, edit: Edit) -> Code:
    code = copy(old) if old else Code(codeset_id=edit.codeset, value=edit.value)
    # A load brings back what a load retired, and leaves alone what an admin did.
    if edit.origin and code.retired_by_load:
        code.active = True
    for name, value in edit.fields.items():
        setattr(code, name, value)
    code.retired_by_load &= not code.active
    return code


def _action(old: Code | None, new: Code | None) -> str:
    if not old or not new:
        return "deleted" if old else "added"
    if old.active != new.active:
        return "restored" if new.active else "retired"
    return "changed"
