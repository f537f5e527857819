"""What is to be said of one reported code."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.faults import quoted
from products.engine.product import MISFIT
from products.identity import store
from products.identity.reference import reference_for
from products.models import Record, Status, leaves
from products.reports.fields import Contradiction, Field, contradictions
from products.services.answers import cautions_on
from products.standards import upi as upi_code
from products.standards.glossary import display_name

VERDICTS = ("ok", "warning", "wrong", "unknown", "empty")
CHECK_COLUMNS = [
    "UPI Verdict",
    "UPI Findings",
    "Use Instead",
    *(
        f"UPI {name}"
        for name in ("Product", "Issuer", "Status", "CFI Code", "Short Name", "Attributes")
    ),
]
_NO_RECORD = [""] * 6


class Judge:
    """For the rows of one chunk."""

    def __init__(self, codes: Collection[str], fields: Sequence[Field]) -> None:
        self.fields = fields
        self.records = store.by_upi([code for code in codes if upi_code.is_well_formed(code)])
        self.reference = reference_for(
            snapshot.current(), (x.attributes for x in self.records.values())
        )

    def unreadable(self, problem: str) -> list[str]:
        return ["wrong", problem, "", *_NO_RECORD]

    def verdict(self, code: str, texts: Sequence[str]) -> list[str]:
        """The cells under CHECK_COLUMNS. `texts` are the row's, under the fields."""
        if not code:
            return ["empty", "The row has no code.", "", *_NO_RECORD]
        said = [(field, text) for field, text in zip(self.fields, texts, strict=True) if text]
        record = self.records.get(code)
        if record is None and (problem := upi_code.problem(code)):
            finding = (
                problem
                if upi_code.is_well_formed(code)
                else f"{quoted(code)} is not a UPI. {problem}"
            )
            return ["wrong", finding, self._meant(code, said), *_NO_RECORD]
        if record is None:
            return ["unknown", "It is not among the imported records.", "", *_NO_RECORD]
        against = contradictions(record, said, self.reference)
        if faults := [*_faults(record), *(each.text for each in against if each.is_sure)]:
            instead = self._fitting(record, against)
            return ["wrong", " ".join(faults), self._usable([instead], said), *_meaning(record)]
        warnings = [*self._warnings(record), *(each.text for each in against)]
        return ["warning" if warnings else "ok", " ".join(warnings), "", *_meaning(record)]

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


def _meaning(record: Record) -> list[str]:
    attributes = (f"{display_name(path[-1])}: {value}" for path, value in leaves(record.attributes))
    names = (str(record.derived.get(key, "")) for key in ("ClassificationType", "ShortName"))
    return [record.product, record.issuer, record.status, *names, "; ".join(attributes)]
