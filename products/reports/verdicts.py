"""What is to be said of one reported code."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.faults import quoted
from products.engine.product import MISFIT
from products.identity import store
from products.identity.reference import reference_for
from products.models import Record, Status
from products.reports.facts import Facts, Kind, text_in
from products.reports.fields import Contradiction, Field, contradictions, fields_in
from products.reports.results import Finding, Result
from products.services.answers import cautions_on
from products.standards import upi as upi_code


def check(batch: Sequence[Facts]) -> list[Result]:
    """The result for each report's facts, in order. A batch shares its look-ups."""
    judge = _Judge({text_in(facts, Kind.CODE) for facts in batch})
    return [judge.result(facts) for facts in batch]


class _Judge:
    def __init__(self, codes: Collection[str]) -> None:
        self.records = store.by_upi([code for code in codes if upi_code.is_well_formed(code)])
        self.reference = reference_for(
            snapshot.current(), (x.attributes for x in self.records.values())
        )

    def result(self, facts: Facts) -> Result:
        code = text_in(facts, Kind.CODE)
        if not code:
            return Result("empty", (Finding("no_code", "The row has no code."),))
        fields = fields_in([fact.name for fact in facts])
        said = [(field, facts[at].text) for at, field in fields.items()]
        record = self.records.get(code)
        if record is None and (problem := upi_code.problem(code)):
            if not upi_code.is_well_formed(code):
                problem = f"{quoted(code)} is not a UPI. {problem}"
            finding = Finding("malformed", problem, is_sure=True)
            return Result("wrong", (finding,), use_instead=self._meant(code, said))
        if record is None:
            return Result("unknown", (Finding("unknown", "It is not among the imported records."),))
        against = contradictions(record, said, self.reference)
        findings = [Finding("status", text, is_sure=True) for text in _faults(record)]
        findings += [Finding("fact", each.text, each.is_sure) for each in against]
        if any(each.is_sure for each in findings):
            instead = self._usable([self._fitting(record, against)], said)
            return Result("wrong", tuple(findings), use_instead=instead, record=record)
        findings += [Finding("caution", text) for text in self._warnings(record)]
        return Result("warning" if findings else "ok", tuple(findings), record=record)

    def _warnings(self, record: Record) -> Iterator[str]:
        if record.status == Status.DEPRECATED:
            yield f"The code is Deprecated. {record.status_reason}".strip()
        with suppress(*MISFIT):
            evaluation = CATALOGUE[record.product].reevaluate(record.attributes, self.reference)
            yield from (each.message for each in cautions_on(record, evaluation))

    def _fitting(self, record: Record, against: Sequence[Contradiction]) -> Record | None:
        """The record that has the row's values where this one does not."""
        corrections = {key: value for each in against for key, value in each.corrections.items()}
        if not corrections:
            return record
        with suppress(*MISFIT):
            product = CATALOGUE[record.product]
            attributes = product.attributes_of(product.values_of(record.attributes) | corrections)
            identity = product.reevaluate(attributes, self.reference).identity()
            fitting = store.standing([identity]).get(identity)
            # The DSB has codes for nonsense too, such as a dollar swap on EURIBOR.
            return None if not fitting or any(self._warnings(fitting)) else fitting
        return None

    def _meant(self, code: str, said: Sequence[tuple[Field, str]]) -> str:
        return self._usable(list(store.by_upi(upi_code.one_slip_from(code)).values()), said)

    def _usable(self, records: Sequence[Record | None], said: Sequence[tuple[Field, str]]) -> str:
        """The one official, live code among these that the whole row agrees with."""
        codes = set()
        for record in map(store.survivor, filter(None, records)):
            if record.is_local or contradictions(record, said, self.reference):
                continue
            if record.duplicate_of:  # whose target is not imported, so only the DSB's word is known
                codes.add(record.duplicate_of)
            elif not any(_faults(record)):
                codes.add(record.upi)
        return codes.pop() if len(codes) == 1 else ""


def _faults(record: Record) -> Iterator[str]:
    if record.is_local:
        yield "It is a local code, which no regulator accepts."
    if record.status == Status.DELETED:
        yield f"It is Deleted: {record.status_reason.removesuffix('.') or 'with no reason'}."
