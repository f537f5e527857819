"""The one way to change codesets, for the admin's pages and for loads alike.

A set of edits is applied whole or not at all. A preview applies it and rolls back, so it shows
exactly what would happen.
"""

from collections.abc import Mapping, Sequence

from django.db import transaction

from codesets import dependants, revision, starter
from codesets.draft import Draft, example_using
from codesets.edits import TRACKED, Edit, Edition, Outcome, Problem, Rejected
from codesets.models import Codeset

__all__ = ["TRACKED", "Edit", "Edition", "Outcome", "Problem", "Rejected", "apply", "example_using"]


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
        draft = Draft(edits, actor)
        for edit in edits:
            draft.take(edit)
        for codeset, edition in editions.items() if retire_missing else ():
            draft.retire_missing(codeset, edition.source)
        if problems := [*draft.problems, *draft.shared_isins()]:
            raise Rejected(problems)
        draft.save()
        warnings = [*draft.warnings()]
        for name, edition in editions.items():
            warnings += _label(name, edition, draft, is_exact=retire_missing)
        revision.advance()
        effects = dependants.records().follow_indices(draft.moved_indices, actor=actor)
        transaction.set_rollback(dry_run)
    return Outcome(draft.changes, effects, warnings)


def _label(name: str, edition: Edition, draft: Draft, *, is_exact: bool) -> list[str]:
    """Name the edition as its list's source, if it now is. Returns any warning."""
    held = Codeset.objects.get(pk=name)
    is_older = edition.as_of < held.as_of and not starter.is_built_in(held)
    if is_exact or not (is_older or (edition.is_table and draft.share_given(name) < 0.5)):
        Codeset(name, edition.source[:300], edition.as_of, is_starter=False).save()
    if not is_older:
        return []
    return [
        f"{edition.source} is dated {edition.as_of}, so it is older than the {held.source} of "
        f"{held.as_of} that is loaded. It may bring back values that the DSB has dropped."
    ]
