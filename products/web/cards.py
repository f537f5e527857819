"""Drafts as pages show them: each with its form, and each doubt with a way to every choice."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.urls import reverse

from codesets import lists, snapshot
from products.catalogue import CATALOGUE
from products.drafts.choosing import taken_by, with_choice
from products.drafts.doubts import PRODUCT, Doubt
from products.engine.attributes import Choice, Code
from products.engine.structures import scalars
from products.forms.links import link_to, sketch_as_text
from products.identity.reference import reference_for
from products.official.mirror import Misses
from products.services.drafts import Draft, drafts_of
from products.services.suggestions import suggest
from products.web.answer_card import AnswerCard, for_draft


class ShownChoice(NamedTuple):
    title: str
    is_taken: bool
    """Whether the draft has this choice for now."""
    card: "Card"
    """The draft that this choice would give."""
    settle: str
    """Where an admin's POST makes this choice the house convention. Empty if it cannot be one."""


class ShownDoubt(NamedTuple):
    message: str
    choices: list[ShownChoice]
    everyday_name: str
    """If a house convention could settle the doubt."""


class Card(NamedTuple):
    draft: Draft
    is_pasted: bool
    doubts: Sequence[ShownDoubt] = ()
    miss: str = ""
    """How far to trust that the product has no official code, if none was found."""

    @property
    def link(self) -> str | None:
        return link_to(self.draft, is_pasted=self.is_pasted, with_remarks=True)

    @property
    def answer_card(self) -> AnswerCard:
        return for_draft(self.draft, reference_for(snapshot.last_seen()))

    @property
    def as_text(self) -> str:
        """For a button in a swaption's form."""
        return sketch_as_text(self.draft.sketch)


def cards_of(
    drafts: Sequence[Draft], words: str = "", *, most: int | None = None, is_pasted: bool = False
) -> list[Card]:
    """The drafts are readings of one trade. Any words are read again for each product on offer."""
    readings, drafts = [each.sketch for each in drafts], drafts[:most]
    doubts = (x for draft in drafts for x in draft.readers_doubts if words and x.key == PRODUCT)
    for product in {x for doubt in doubts for x in offered(doubt)} - {x.product for x in readings}:
        readings += [each.sketch for each in suggest(words, product).drafts[:1]]
    sketches = [
        with_choice(draft.sketch, doubt, choice, readings)
        for draft in drafts
        for doubt in draft.doubts_but_cautions
        for choice in offered(doubt)
    ]
    chosen = drafts_of(sketches, reference_for(snapshot.current())) if sketches else []
    results = (Card(each, is_pasted) for each in chosen)
    misses = Misses()
    return [
        Card(
            draft,
            is_pasted,
            [_shown(x, draft, results) for x in draft.doubts_but_cautions],
            _miss(draft, misses),
        )
        for draft in drafts
    ]


def _miss(draft: Draft, misses: Misses) -> str:
    if not draft.answer:
        of_the_swap = _miss(draft.swap, misses) if draft.swap else ""
        return of_the_swap and f"Its swap: {of_the_swap}"
    is_official = draft.record and not draft.record.is_local
    return "" if is_official else misses.sentence(draft.answer.record.product)


def offered(doubt: Doubt) -> list[str]:
    return [x for x in doubt.choices if doubt.key and (doubt.key != PRODUCT or x in CATALOGUE)]


def _shown(doubt: Doubt, draft: Draft, results: Iterator[Card]) -> ShownDoubt:
    codeset = doubt.codeset.partition(":")[0]
    name = doubt.everyday_name if codeset in lists.LISTS else ""
    taken, convention = taken_by(draft.sketch, doubt), {"codeset": codeset, "name": name}
    choices = [
        ShownChoice(
            title_of(choice, doubt, draft),
            choice == taken,
            next(results),
            name and reverse("admin:settle_convention", query=convention | {"value": choice}),
        )
        for choice in offered(doubt)
    ]
    return ShownDoubt(doubt.message, choices, name)


def title_of(choice: str, doubt: Doubt, draft: Draft) -> str:
    """Cash for CASH. A listed value or an ISIN stays beside its name, since names are alike."""
    key, draft = doubt.key, draft.swap if doubt.is_of_the_swap and draft.swap else draft
    if key == PRODUCT:
        return CATALOGUE[choice].full_title
    codesets, name = snapshot.last_seen(), ""
    for attribute in scalars(draft.product.attributes if draft.product else ()):
        if isinstance(attribute, Choice) and attribute.record_key == key:
            return attribute.title_of(choice)
        if isinstance(attribute, Code) and attribute.record_key == key:
            name = name or codesets[attribute.codeset].active.get(choice, "")
    if key.endswith(("ISIN", "LEI")):
        name = next(iter(codesets.names_of(choice)), "")
    return f"{name} ({choice})" if name else choice
