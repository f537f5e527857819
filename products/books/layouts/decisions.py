"""Making, withdrawing and exporting the decisions of a layout."""

from collections.abc import Iterable, Iterator
from copy import deepcopy

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from products import services
from products.books.layouts.lines import UNDERLIER, Line
from products.catalogue import CATALOGUE
from products.engine.attributes import Json
from products.engine.catalogue import name_in
from products.engine.faults import Refused
from products.engine.reverse import request_for
from products.identity import store
from products.models import Decision, Layout, leaves
from products.standards import terms
from upi_site.accounts.models import Role, User
from upi_site.tabular import writing

COLUMNS = [
    "Layout",
    "Words",
    "Product",
    "Request",
    "Swap Request",
    "Decided By",
    "Decided At",
    "Withdrawn By",
    "Withdrawn At",
]


def decide(
    line: Line, request: Json | None, analyst: User, *, swap_request: Json | None = None
) -> Decision:
    """Keep a request for the line's trades, or with None, that they need no UPI.

    For a draft, pass `draft.request`, and for a swaption also `draft.swap.request`: the swap then
    needs no UPI yet. An earlier decision on the line is withdrawn. Nothing is created.
    Raises PermissionDenied, and Refused if a request is not valid.
    """
    _check_role(analyst)
    own, swap = _checked(request, swap_request) if request is not None else ({}, {})
    strict_key = line.wording.strict_key
    key = line.wording.key if _holds_for_any_length(line, own, swap) else strict_key
    with transaction.atomic():
        Layout.objects.select_for_update().get(pk=line.layout.pk)  # analysts take turns
        earlier = Decision.objects.filter(Q(key=key) | Q(strict_key=strict_key), layout=line.layout)
        earlier.in_force().update(withdrawn_by=analyst.username, withdrawn_at=timezone.now())
        return Decision.objects.create(
            layout=line.layout,
            key=key,
            strict_key=strict_key,
            words=line.wording.words,
            request=own,
            swap_request=swap,
            decided_by=analyst.username,
        )


def withdraw(decision: Decision, analyst: User) -> None:
    """Its rows are reviewed again, and it stays in the history. Raises PermissionDenied."""
    _check_role(analyst)
    in_force = Decision.objects.in_force().filter(pk=decision.pk)
    in_force.update(withdrawn_by=analyst.username, withdrawn_at=timezone.now())
    decision.refresh_from_db()


def exported(decisions: Iterable[Decision], file_format: str) -> Iterator[bytes]:
    rows = (
        [
            each.layout.name,
            each.words,
            name_in(each.request["Header"]) if each.request else "Needs no UPI",
            each.request or None,
            each.swap_request or None,
            each.decided_by,
            each.decided_at.isoformat(timespec="seconds"),
            each.withdrawn_by or None,
            each.withdrawn_at and each.withdrawn_at.isoformat(timespec="seconds"),
        ]
        for each in decisions
    )
    return writing.write([writing.Sheet("Decisions", COLUMNS, rows)], file_format)


def _check_role(user: User) -> None:
    if not user.has_role(Role.ANALYST):
        raise PermissionDenied("Only an analyst may make or withdraw a decision.")


def _checked(request: Json, swap_request: Json | None) -> tuple[Json, Json]:
    """The request and its swap's, with no code in either."""
    request = deepcopy(request)
    try:
        record = services.answer(request).record
    except Refused as refusal:
        is_only_the_swap = all(x.path.endswith(f"/{UNDERLIER}") for x in refusal.faults)
        if not (swap_request and is_only_the_swap) or UNDERLIER in request["Attributes"]:
            raise
        services.answer(swap_request)
        return request, swap_request
    if not record.is_on_a_swap or UNDERLIER not in request["Attributes"]:
        return request, {}
    code = request["Attributes"][UNDERLIER]
    if not (swap := store.by_upi([code]).get(code)):
        return request, {}
    swap = store.survivor(swap)
    swap_request = request_for(CATALOGUE[swap.product], swap.attributes)
    (found,) = services.answer_all([swap_request])
    if isinstance(found, Refused) or found.record.upi != swap.upi:
        return request, {}  # an imported record may fit no request, and then only its code names it
    del request["Attributes"][UNDERLIER]
    return request, swap_request


def _holds_for_any_length(line: Line, request: Json, swap_request: Json) -> bool:
    """Whether the decision can do without the words that only the line's `key` leaves out.

    It cannot if it makes a swap a swaption, for which "pay" matters, or if it gives a term that the
    reader had not found, and that the trade's "length" may have been.
    """
    if not request:
        return True
    read = line.draft
    if name_in(request["Header"]).split(".")[:2] != str(read.sketch.product).split(".")[:2]:
        return False
    known = _terms_in(read.request, read.swap.request if read.swap else {})
    lengths = {terms.fold(*each) for each in line.wording.lengths}
    added = _terms_in(request, swap_request) - known
    return not any(each in lengths or (each[1] == "YEAR" and each[0] > 1) for each in added)


def _terms_in(*requests: Json) -> set[tuple[int, str]]:
    found = set()
    for request in requests:
        values = {"/".join(path): x for path, x in leaves(request.get("Attributes", {}))}
        for key, value in values.items():
            if key.endswith("TermValue") and (unit := values.get(f"{key[:-5]}Unit")):
                found.add(terms.fold(int(value), unit))
    return found
