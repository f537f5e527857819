"""The one way to change codesets, for the admin's pages and for loads alike.

A set of edits is applied whole or not at all. A preview applies it and rolls back, so it shows
exactly what would happen.
"""

from collections.abc import Mapping, Sequence

from django.db import transaction

from codesets import dependants, revision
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
        for name, edition in editions.items():
            Codeset(name, edition.source[:300], edition.as_of, is_starter=False).save()
        revision.advance()
        effects = dependants.records().follow_indices(draft.moved_indices, actor=actor)
        transaction.set_rollback(dry_run)
    return Outcome(draft.changes, effects, list(draft.warnings()))
