"""The review of one job: which lines are still open, and what each of an analyst's steps does."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import Count, Max

from codesets import snapshot
from products.books.layouts import decisions
from products.books.layouts.lines import Line, lines_of
from products.engine.attributes import Json
from products.identity import store
from products.identity.reference import reference_for
from products.jobs.listings import Listing
from products.jobs.review.gathering import ALL, TO_REVIEW, StoredLine, Wording
from products.jobs.review.questions import Answers, Reviewed, is_complete
from products.models import Decision, Job, Layout, ReviewStep
from upi_site.accounts.models import User

AT_ONCE = 1_000  # lines. Any others come up when the file is answered again.


class Outdated(Exception):
    """The step was taken on a page that no longer holds. Its text is for the user."""

    def __init__(self) -> None:
        super().__init__("That line has changed since the page was shown. Look at it again.")


def basis_of(layout: Layout) -> dict[str, Any]:
    """What an answered file rests on. When this changes, the file is out of date."""
    counts = {}
    if layout.pk:
        counts = layout.decisions.aggregate(
            made=Count("pk"), withdrawn=Count("withdrawn_at"), last=Max("pk")
        )
    return {"columns": layout.columns, "ties": layout.ties, "decisions": counts}


def listing(job: Job, name: str) -> Listing:
    return Listing(job, name, job.result.get("lines", {}).get("lengths", {}).get(name, 0))


def line_numbered(job: Job, number: int) -> StoredLine | None:
    lines = listing(job, ALL)
    return StoredLine(**lines[number - 1]) if 1 <= number <= len(lines) else None


class Review:
    """Of a job that is done, and that a saved layout has read."""

    def __init__(self, job: Job, layout: Layout) -> None:
        self.job, self.layout = job, layout
        self.reference = reference_for(snapshot.current())
        self._basis, self._now = job.result["basis"], basis_of(layout)

    @property
    def is_file_outdated(self) -> bool:
        return bool(self._basis != self._now)

    @property
    def has_layout_changed(self) -> bool:
        return any(self._basis[each] != self._now[each] for each in ("columns", "ties"))

    @cached_property
    def lines(self) -> list[StoredLine]:
        """Those that needed review when the file was answered."""
        return [StoredLine(**each) for each in listing(self.job, TO_REVIEW)[:AT_ONCE]]

    def open_lines(self) -> list[StoredLine]:
        """Those with no decision since the file was answered. An earlier one no longer fits."""
        in_force = self.layout.decisions.in_force()
        decided: dict[str, int] = {}
        for chunk in store.chunks(x for line in self.lines for x in line.wordings):
            for name in ("key", "strict_key"):
                wanted = {f"{name}__in": [getattr(each, name) for each in chunk]}
                decided |= in_force.filter(**wanted).values_list(name, "pk")
        before = self._basis["decisions"]["last"] or 0
        return [
            line
            for line in self.lines
            if any(
                max(decided.get(x.key, 0), decided.get(x.strict_key, 0)) <= before
                for x in line.wordings
            )
        ]

    def read(self, lines: Sequence[StoredLine]) -> list[Reviewed]:
        """Each line as it reads now, by its first wording."""
        found = self._read_again([each.wordings[0] for each in lines])
        return [self._reviewed(each) for each in found]

    def sharing(
        self, line: StoredLine, ids: Iterable[str], among: Sequence[StoredLine]
    ) -> list[StoredLine]:
        """The other lines that still ask one of these questions."""
        wanted = set(ids)
        return [
            each
            for each in among
            if each.number != line.number
            and wanted.intersection(each.questions).difference(
                question_id for question_id, _ in self._answers[each.wordings[0].key]
            )
        ]

    def confirm(self, line: StoredLine, seen: str, analyst: User, *, is_shared: bool) -> None:
        """Take the line as it reads. Raises Outdated."""
        shown = self._shown(line, seen)
        if not is_complete(shown.draft):
            raise Outdated
        answers = [(each.id, each.taken) for each in shown.questions]
        self._answer(line, shown, answers, analyst, "Confirmed", is_shared=is_shared)

    def choose(
        self, line: StoredLine, seen: str, answer: Sequence[str], analyst: User, *, is_shared: bool
    ) -> None:
        """`answer` is a question's ID and one of its choices. Raises Outdated."""
        shown = self._shown(line, seen)
        if not any(x.id == answer[0] and answer[1] in x.doubt.choices for x in shown.questions):
            raise Outdated
        self._answer(line, shown, [answer], analyst, f"Chose {answer[1]}", is_shared=is_shared)

    def needs_no_upi(self, line: StoredLine, seen: str, analyst: User, *, is_shared: bool) -> None:
        """Other lines follow only if they too are, say, spot trades. Raises Outdated."""
        shown = self._shown(line, seen)
        ids = [x.id for x in shown.questions if is_shared and x.is_shared]
        others = [] if shown.draft.product else self.sharing(line, ids, self.open_lines())
        self.decide([line, *others], None, None, analyst)

    @transaction.atomic
    def decide(
        self,
        lines: Sequence[StoredLine],
        request: Json | None,
        swap_request: Json | None,
        analyst: User,
    ) -> None:
        """One request for each wording of these lines, or None for no UPI. Raises Refused."""
        made = [
            decisions.decide(each, request, analyst, swap_request=swap_request)
            for line in lines
            for each in self._read_again(line.wordings)
        ]
        self._note("Completed in the form" if request else "Needs no UPI", lines, {}, made)

    @transaction.atomic
    def undo(self, step: ReviewStep, analyst: User) -> None:
        for decision in self.layout.decisions.in_force().filter(pk__in=step.decision_ids):
            decisions.withdraw(decision, analyst)
        step.delete()

    @cached_property
    def _answers(self) -> dict[str, list[Sequence[str]]]:
        """By wording, since a line may have to wait for the answer to a second question."""
        answers: dict[str, list[Sequence[str]]] = defaultdict(list)
        for step in self.job.review_steps.all():
            for key, given in step.answers.items():
                answers[key] += given
        return answers

    def _reviewed(self, line: Line) -> Reviewed:
        return Reviewed.of(line, self._answers[line.wording.key], self.reference)

    def _read_again(self, wordings: Sequence[Wording]) -> list[Line]:
        cells, of_the_book = [each.cells for each in wordings], self.job.result["lines"]
        return lines_of(self.layout, cells, tells_ois_apart=of_the_book["tells_ois_apart"])

    def _shown(self, line: StoredLine, seen: str) -> Reviewed:
        is_open = any(each.number == line.number for each in self.open_lines())
        if not is_open or (shown := self.read([line])[0]).digest != seen:
            raise Outdated
        return shown

    @transaction.atomic
    def _answer(
        self,
        line: StoredLine,
        shown: Reviewed,
        answers: Answers,
        analyst: User,
        summary: str,
        *,
        is_shared: bool,
    ) -> None:
        shared = {each.id for each in shown.questions if each.is_shared and is_shared}
        for_others = [each for each in answers if each[0] in shared]
        others = self.sharing(line, (each[0] for each in for_others), self.open_lines())
        made, kept = [], {}
        for each, given in [(line, answers), *((x, for_others) for x in others)]:
            for wording in self._read_again(each.wordings):
                asked = {x.id for x in self._reviewed(wording).questions}
                key, own = wording.wording.key, [list(x) for x in given if x[0] in asked]
                after = Reviewed.of(wording, [*self._answers[key], *own], self.reference)
                if after.is_settled:
                    request, swap = after.requests
                    made.append(decisions.decide(wording, request, analyst, swap_request=swap))
                else:
                    kept[key] = own
        self._note(summary, [line, *others], kept, made)

    def _note(
        self,
        summary: str,
        lines: Sequence[StoredLine],
        answers: dict[str, list[list[str]]],
        made: Sequence[Decision],
    ) -> None:
        self.job.review_steps.create(
            attempt=self.job.attempt,
            summary=summary[:200],
            line_count=len(lines),
            trade_count=sum(each.size for each in lines),
            decision_ids=[each.pk for each in made],
            answers=answers,
        )
        self.__dict__.pop("_answers", None)
