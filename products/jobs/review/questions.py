"""What a line of a review asks, and how the line reads once some of that is answered."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from products.books.layouts.lines import Line, lacks_only_its_swap
from products.drafts.choosing import taken_by, with_choice
from products.drafts.doubts import PRODUCT, Doubt
from products.drafts.sketch import Sketch
from products.engine.attributes import Choice, Json
from products.engine.reference import Reference
from products.engine.structures import scalars
from products.services.drafts import Draft, drafts_of
from products.words.understanding import no_product

Answers = Sequence[Sequence[str]]
"""The ID of each question that is answered, with its choice. The taken choice lets a doubt pass."""

_NO_DERIVATIVE = (no_product.FUTURE, no_product.SPOT, no_product.DEPOSIT)
_SWAP_WITHOUT_UPI = "Its swap has no UPI here yet, so the swaption cannot have one."


class Question(NamedTuple):
    doubt: Doubt
    taken: str = ""
    """The choice that the reading has made for now."""
    is_shared: bool = True
    """Whether an answer holds for every line that asks the same. The meaning of “SOFR” does. A
    call or put that one line fails to state does not."""

    @property
    def id(self) -> str:
        doubt = self.doubt
        about = doubt.everyday_name or f"{doubt.key} {doubt.message.removeprefix('Its swap: ')}"
        same = ascii([about.casefold(), sorted(doubt.choices), self.taken])
        return hashlib.sha256(same.encode()).hexdigest()[:16]


def asked_by(draft: Draft) -> list[Question]:
    if not draft.product:
        message = draft.sketch.message or no_product.NO_TRADE
        return [Question(Doubt(message), is_shared=message in _NO_DERIVATIVE)]
    asked = [
        Question(each, taken_by(draft.sketch, each) if each.choices else "", _is_specific(each))
        for each in draft.doubts_but_cautions
    ]
    asked += [Question(Doubt(each.message)) for each in draft.cautions]
    offered = {(x.doubt.key, x.doubt.is_of_the_swap) for x in asked if x.doubt.choices}
    asked += [
        Question(each, is_shared=False)
        for each in _missing_choices(draft)
        if (each.key, each.is_of_the_swap) not in offered
    ]
    return asked or [Question(Doubt(_SWAP_WITHOUT_UPI))] * lacks_only_its_swap(draft)


def _is_specific(doubt: Doubt) -> bool:
    """A doubt that offers nothing and quotes nothing may have another cause in each line."""
    return bool(doubt.choices) or "“" in doubt.message


def _missing_choices(draft: Draft) -> Iterator[Doubt]:
    for part in (draft, draft.swap):
        if part and part.product:
            choices = {x.key: x for x in scalars(part.product.attributes) if isinstance(x, Choice)}
            for each in part.to_give:
                if choice := choices.get(each.path.removeprefix("/Attributes/")):
                    is_of_the_swap = part is not draft
                    yield Doubt(
                        each.why, choice.record_key, choice.options, is_of_the_swap=is_of_the_swap
                    )


def is_complete(draft: Draft) -> bool:
    """Whether a decision can hold it. A swaption's swap needs no UPI for that."""
    return bool(draft.answer) or lacks_only_its_swap(draft)


@dataclass
class Reviewed:
    """A wording's line, with the answers that an analyst has given so far."""

    line: Line
    draft: Draft
    questions: list[Question]
    """Those that are still open."""
    has_chosen: bool = False

    @classmethod
    def of(cls, line: Line, answers: Answers, reference: Reference) -> "Reviewed":
        reviewed = cls(line, line.draft, asked_by(line.draft))
        for question_id, choice in answers:
            question = next((x for x in reviewed.questions if x.id == question_id), None)
            if question and choice not in ("", question.taken):
                (reviewed.draft,) = drafts_of([reviewed.sketch_with(question, choice)], reference)
                reviewed.has_chosen = True
                reviewed.questions = asked_by(reviewed.draft)
        passed = {question_id for question_id, _ in answers}
        reviewed.questions = [
            each
            for each in reviewed.questions
            if each.id not in passed and not (answers and each.doubt.message == _SWAP_WITHOUT_UPI)
        ]
        return reviewed

    def sketch_with(self, question: Question, choice: str) -> Sketch:
        """Only a first change may bring in another of the reader's sketches, which would undo any
        earlier change."""
        sketch = self.draft.sketch
        others = [] if self.has_chosen else self._other_readings
        chosen = with_choice(sketch, question.doubt, choice, [sketch, *others])
        if chosen.product == sketch.product and question.doubt.key != PRODUCT:
            # Another of the reader's sketches lacks a doubt that the book's columns have raised.
            chosen.doubts += [
                x for x in sketch.doubts if x.key == PRODUCT and x not in chosen.doubts
            ]
        return chosen

    @cached_property
    def _other_readings(self) -> list[Sketch]:
        return self.line.readings()[1:]

    @property
    def is_settled(self) -> bool:
        return not self.questions and is_complete(self.draft)

    @property
    def requests(self) -> tuple[Json, Json | None]:
        """The request and its swap's, as a decision takes them."""
        swap = self.draft.swap
        return self.draft.request, swap.request if swap else None

    @property
    def digest(self) -> str:
        """Of what a page shows, so that nobody confirms a reading that has changed since."""
        shown = ascii([self.requests, [each.id for each in self.questions]])
        return hashlib.sha256(shown.encode()).hexdigest()[:16]
