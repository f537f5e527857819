"""A line of a review: the rows of a book that say the same about their product."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass

from codesets import snapshot
from products import services
from products.books.layouts import rows
from products.books.layouts.rows import Cells, ReadRow
from products.books.layouts.wording import Wording
from products.books.trades import INCOMPLETE
from products.drafts.doubts import Confidence
from products.drafts.sketch import Sketch
from products.engine.attributes import Json
from products.engine.catalogue import name_in
from products.engine.faults import Refused
from products.engine.reference import Reference
from products.identity.reference import reference_for
from products.models import Decision, Layout
from products.services.drafts import Draft, Missing, drafts_of

REVIEW, NOT_NEEDED = "review", "not_needed"
UNDERLIER = "UnderlierID"


@dataclass
class Line:
    layout: Layout
    cells: dict[str, str]
    """The firm's describing cells, by heading, from one of the line's rows."""
    wording: Wording
    draft: Draft
    """How those cells are read, whatever has been decided."""
    decision: Decision | None = None
    decided: Draft | None = None
    """The decision's request with today's answer, unless the line needs no UPI."""

    @property
    def key(self) -> str:
        """The same for all rows of the line. A decision may cover only some of its line's rows,
        which then become a line of their own."""
        return self.decision.key if self.decision else self.wording.key

    @property
    def answered(self) -> Draft:
        return self.decided or self.draft

    @property
    def outcome(self) -> str:
        draft = self.answered
        if self.decision and not self.decided:
            return NOT_NEEDED
        if draft.answer and (self.decision or draft.confidence == Confidence.SURE):
            return draft.answer.outcome.value
        if self.decision and draft.swap and draft.swap.answer and not draft.swap.record:
            return services.Outcome.NOT_FOUND.value
        return INCOMPLETE if draft.product and not draft.answer else REVIEW

    @property
    def needs_review(self) -> bool:
        return self.outcome in (REVIEW, INCOMPLETE)

    def readings(self) -> list[Sketch]:
        """Every sketch that the cells may mean, as `drafts.choosing.with_choice` takes them."""
        return rows.readings(self.layout, tuple(self.cells.values()), _reference())


def line_of(layout: Layout, cells: Mapping[str, str]) -> Line:
    """The line of a row with these cells, by heading, as things stand now. Creates nothing."""
    return lines_of(layout, [cells])[0]


def lines_of(
    layout: Layout, cells: Sequence[Mapping[str, str]], *, tells_ois_apart: bool = True
) -> list[Line]:
    """As `line_of`, for many rows in a few queries."""
    reference = _reference()
    texts = [tuple(each.get(heading, "") for heading in layout.columns) for each in cells]
    read = [(x, rows.read(layout, x, reference, tells_ois_apart=tells_ois_apart)) for x in texts]
    return answered(layout, read, reference)


def answered(
    layout: Layout, read: Sequence[tuple[Cells, ReadRow]], reference: Reference
) -> list[Line]:
    """Each row's line, with any decision, and looked up."""
    sketches = [deepcopy(x.sketch) if x.sketch.swap else x.sketch for _, x in read]
    lines = [
        Line(layout, dict(zip(layout.columns, cells, strict=True)), row.wording, draft)
        for (cells, row), draft in zip(read, drafts_of(sketches, reference), strict=True)
    ]
    _find_decisions(layout, lines)
    _answer_decisions(lines, create=False, actor="")
    return lines


def create_missing(lines: Sequence[Line], actor: str) -> None:
    """Issue a code to each line that lacks one, and is sure or decided."""
    _answer_decisions([x for x in lines if not x.answered.record], create=True, actor=actor)
    undecided = [each for each in lines if not each.decision and not each.draft.doubts]
    waiting = [each for each in undecided if lacks_only_its_swap(each.draft)]
    swaps = [each.draft.swap.request for each in waiting if each.draft.swap]
    services.answer_all(swaps, create=True, actor=actor)
    again = drafts_of([each.draft.sketch for each in waiting], _reference())
    for line, draft in zip(waiting, again, strict=True):
        line.draft = draft
    missing = [x.draft for x in undecided if x.outcome == services.Outcome.NOT_FOUND]
    _answer(missing, create=True, actor=actor)


def lacks_only_its_swap(draft: Draft) -> bool:
    return (
        bool(draft.swap and draft.swap.answer and not draft.swap.record) and len(draft.missing) == 1
    )


def _reference() -> Reference:
    return reference_for(snapshot.current())


def _find_decisions(layout: Layout, lines: Sequence[Line]) -> None:
    if not (layout.pk and lines):
        return
    in_force = Decision.objects.in_force().filter(layout=layout)
    by_key = {x.key: x for x in in_force.filter(key__in={x.wording.key for x in lines})}
    strict = in_force.filter(strict_key__in={x.wording.strict_key for x in lines})
    by_strict_key = {each.strict_key: each for each in strict}
    for line in lines:
        line.decision = by_strict_key.get(line.wording.strict_key) or by_key.get(line.wording.key)


def _answer_decisions(lines: Sequence[Line], *, create: bool, actor: str) -> None:
    """A swaption's swap is looked up first, so that the swaption follows the swap's record."""
    drafts = []
    for line in lines:
        if line.decision and line.decision.request:
            line.decided = _draft_of(line.decision.request)
            line.decided.swap = _draft_of(x) if (x := line.decision.swap_request) else None
            drafts.append(line.decided)
    _answer([each.swap for each in drafts if each.swap], create=create, actor=actor)
    for each in drafts:
        if each.swap and each.swap.record:
            each.request["Attributes"][UNDERLIER] = each.swap.record.upi
        elif each.swap:
            why = f"Its swap, a {each.swap.sketch.product}, has no UPI here yet."
            each.missing = each.swap.missing or [Missing(f"/Attributes/{UNDERLIER}", why)]
    _answer([each for each in drafts if not each.missing], create=create, actor=actor)


def _draft_of(request: Json) -> Draft:
    return Draft(Sketch(name_in(request["Header"])), deepcopy(request))


def _answer(drafts: Sequence[Draft], *, create: bool, actor: str) -> None:
    requests = [each.request for each in drafts]
    results = services.answer_all(requests, create=create, actor=actor) if drafts else []
    for draft, result in zip(drafts, results, strict=True):
        if isinstance(result, Refused):
            draft.answer = None
            draft.missing = [Missing(fault.path, fault.message) for fault in result.faults]
        else:
            draft.answer = result
