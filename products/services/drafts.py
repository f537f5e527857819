"""A sketch as a draft: its request, what is assumed, what is in doubt or missing, and any UPI."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.catalogue.underliers import UPI_KEY
from products.drafts.doubts import PRODUCT, PRODUCT_PATH, Confidence, Doubt, confidence_of
from products.drafts.placing import Placed, place
from products.drafts.sketch import Sketch
from products.engine.attributes import Json, Values
from products.engine.cautions import Caution
from products.engine.faults import Refused
from products.engine.product import Product
from products.engine.reference import Reference
from products.models import Record, Status
from products.sentences import sentence
from products.sentences.fields import name_at
from products.services.answers import Answer, answer_all
from products.services.draft_fields import Field, fields_of
from products.standards.glossary import display_name


class Assumption(NamedTuple):
    path: str
    value: Any
    why: str

    @property
    def title(self) -> str:
        return display_name(self.path.rpartition("/")[2])


class Missing(NamedTuple):
    path: str
    why: str

    @property
    def title(self) -> str:
        return display_name(self.path.rpartition("/")[2])


@dataclass
class Draft:
    sketch: Sketch
    request: Json = field(default_factory=dict)
    assumed: list[Assumption] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    stated: dict[str, Any] = field(default_factory=dict)
    """By display name."""
    swap: "Draft | None" = None
    answer: Answer | None = None
    """If it is complete."""
    readers_doubts: list[Doubt] = field(default_factory=list)
    """The sketch's doubts and guesses, each with its place in the request."""
    paths: dict[str, str] = field(default_factory=dict)
    """Where each of the sketch's values is in the request."""

    @property
    def product(self) -> Product | None:
        return CATALOGUE.get(self.sketch.product or "")

    @property
    def record(self) -> Record | None:
        return self.answer.record if self.answer and self.answer.record.upi else None

    @property
    def cautions(self) -> list[Caution]:
        found = [*self.sketch.cautions, *(self.answer.cautions if self.answer else ())]
        if (record := self.record) and record.status in (Status.DELETED, Status.DEPRECATED):
            found.append(
                Caution("withdrawn", f"{record} is {record.status}. {record.status_reason}")
            )
        return found + (self.swap.cautions if self.swap else [])

    @property
    def doubts_but_cautions(self) -> list[Doubt]:
        """For a page or a file that shows the cautions in a place of their own."""
        of_the_swap = [
            each._replace(message=f"Its swap: {each.message}", path="", is_of_the_swap=True)
            for each in (self.swap.doubts_but_cautions if self.swap else ())
        ]
        return self.readers_doubts + of_the_swap

    @property
    def doubts(self) -> list[Doubt]:
        return self.doubts_but_cautions + [Doubt(each.message) for each in self.cautions]

    @property
    def confidence(self) -> Confidence:
        return confidence_of(is_complete=self.answer is not None, doubts=self.doubts)

    @property
    def to_give(self) -> list[Missing]:
        """What a person is asked for. An underlier's source follows from the underlier."""
        return [each for each in self.missing if not each.path.endswith(("IDSource", "TermUnit"))]

    @cached_property
    def _fields(self) -> list[Field]:
        if not self.product:
            return []
        own = fields_of(self.product, self.sketch, self.paths, Reference(snapshot.last_seen()))
        of_the_swap = self.swap._fields if self.swap else []
        return [*own, *(each._replace(name=f"The swap's {each.name}") for each in of_the_swap)]

    @property
    def stated_fields(self) -> list[Field]:
        return [each for each in self._fields if not each.why]

    @property
    def assumed_fields(self) -> list[Field]:
        return [each for each in self._fields if each.why]

    @property
    def needed_fields(self) -> list[Field]:
        """As `to_give`, by the names that the form uses."""
        if not (product := self.product):
            return []
        return [Field(name_at(product, each.path), "", each.why) for each in self.to_give]

    def sentence(self, reference: Reference) -> str:
        """The product in plain words, as its record would have it if the draft is complete."""
        if not (product := self.product):
            return ""
        swap = self.swap
        on = (swap.product, swap._values(swap.product)) if swap and swap.product else None
        return sentence(product, self._values(product), reference, swap=on)

    def _values(self, product: Product) -> Values:
        if self.answer:
            return product.values_of(self.answer.record.attributes)
        # A decided swaption whose swap has no UPI has only its request, which is flat.
        return self.sketch.values or self.request.get("Attributes", {})


def drafts_of(
    sketches: Sequence[Sketch], reference: Reference, *, create: bool = False, actor: str = ""
) -> list[Draft]:
    """Only a complete draft is created, and a swap only for a swaption that lacks nothing else."""
    drafts = [_placed(sketch, reference) for sketch in sketches]
    on_swaps = [(each, each.sketch.swap) for each in drafts if each.sketch.swap]
    for creates in (True, False):
        wanted = [(x, swap) for x, swap in on_swaps if (create and len(x.missing) == 1) == creates]
        swaps = (
            drafts_of([x for _, x in wanted], reference, create=creates, actor=actor)
            if wanted
            else []
        )
        for (draft, _), swap in zip(wanted, swaps, strict=True):
            _put_on(draft, swap, reference)
    complete = [each for each in drafts if each.product and not each.missing]
    answers = (
        answer_all([x.request for x in complete], create=create, actor=actor) if complete else []
    )
    for draft, result in zip(complete, answers, strict=True):
        if isinstance(result, Refused):
            draft.missing = [Missing(fault.path, fault.message) for fault in result.faults]
        else:
            draft.answer = result
    return drafts


def _put_on(draft: Draft, swap: Draft, reference: Reference) -> None:
    if swap.record:
        draft.sketch.values[UPI_KEY] = swap.record.upi
    elif swap.missing:
        needed = ", ".join(each.title for each in swap.to_give)
        draft.sketch.ask(f"Its swap, a {swap.sketch.product}, still needs: {needed}.", UPI_KEY)
    else:
        draft.sketch.ask(
            swap.sketch.message or f"Its swap, a {swap.sketch.product}, has no UPI here yet.",
            UPI_KEY,
        )
    again = _placed(draft.sketch, reference)
    draft.request, draft.missing, draft.swap = again.request, again.missing, swap


def _placed(sketch: Sketch, reference: Reference) -> Draft:
    draft = Draft(sketch, readers_doubts=list(sketch.doubts))
    if not (product := draft.product):
        return draft
    placed = place(product.attributes, sketch.values, reference)
    draft.request = {"Header": dict(product.header), "Attributes": placed.given}
    draft.readers_doubts, draft.paths = _doubts_of(sketch, placed), placed.paths
    if why := sketch.assumed.get(PRODUCT):
        draft.assumed.append(Assumption(PRODUCT_PATH, product.use_case, why))
    for path, key in {path: key for key, path in reversed(placed.paths.items())}.items():
        if key in sketch.assumed:
            draft.assumed.insert(
                bool(why), Assumption(path, _at(placed, path), sketch.assumed[key])
            )
    draft.stated = {
        display_name(k): sketch.values[k] for k in placed.paths if k not in sketch.assumed
    }
    for gap in placed.gaps:
        why = sketch.asked.get(gap.key) or f"The trade does not give its {gap.title}. {gap.advice}"
        draft.missing.append(Missing(gap.path, why.strip()))
    return draft


def _doubts_of(sketch: Sketch, placed: Placed) -> list[Doubt]:
    paths = {gap.key: gap.path for gap in placed.gaps} | placed.paths | {PRODUCT: PRODUCT_PATH}
    doubts = [each._replace(path=paths.get(each.key, "")) for each in sketch.doubts]
    explained = {each.key for each in doubts}
    guesses: dict[str, Doubt] = {}  # one for each reason, since a term is two values
    for key, path in placed.paths.items():
        if key in sketch.guessed - explained:
            why, options = sketch.assumed[key], placed.options.get(key, ())
            name = path.rpartition("/")[2] if path.endswith("UnderlierID") else key
            message = f"{display_name(name)} is a guess. {why}"
            guesses.setdefault(why, Doubt(message, key, options, path=path))
    return [*doubts, *guesses.values()]


def _at(placed: Placed, path: str) -> Any:
    value: Any = placed.given
    for key in path.split("/")[2:]:
        value = value[key]
    return value
