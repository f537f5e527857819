"""Any history of a few products, played on the service and on the model side by side.

It uses only what 1.0.0 has, so that it can be run against that release too.
"""

from datetime import datetime, timedelta

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule
from products.files.record_json import from_json

from codesets import changes, lists
from products import services
from products.engine.faults import Refused
from products.models import Record
from products.services import imports
from products.standards import upi as upi_code
from tests.support import families, samples
from tests.support.model import INDEX_SWAP, LIVE, SWAP, SWAPTION, Entry, Model

TERMS = [(1, "YEAR"), (12, "MNTH"), (2, "YEAR")]
INDICES = {
    samples.NIKKEI: [samples.NIKKEI_ISIN, samples.numbered_isin(225)],
    "MSCI EM USD": [samples.numbered_isin(1)],
}
ON_INDICES = [*INDICES, *(isin for isins in INDICES.values() for isin in isins)]


def _codes(letter, order):
    bodies = [f"QZ{number}{letter}0000000" for number in order]
    return [body + upi_code.check_character(body) for body in bodies]


# The DSB's codes. A record may name one that has yet to be imported.
CODES = {SWAP: _codes("S", "2013"), INDEX_SWAP: _codes("X", "102"), SWAPTION: _codes("W", "2013")}

kinds = st.sampled_from([SWAP, SWAPTION, INDEX_SWAP])
picks = st.integers(0, 11)
statuses = st.sampled_from(["Updated", "Deleted", "Deprecated"])


def _pick(options, number):
    return options[number % len(options)]


class Histories(RuleBasedStateMachine):
    family = families.Rates()

    def __init__(self):
        super().__init__()
        self.model = Model()
        self.time = datetime.fromisoformat("2024-01-01")
        self.transaction = transaction.atomic()
        self.transaction.__enter__()

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)

    def request(self, kind, on):
        if kind == INDEX_SWAP:
            return samples.index_swap("ESMA" if on in INDICES else "ISIN", on)
        return self.family.swap(on) if kind == SWAP else self.family.swaption(on)

    def attributes(self, kind, on):
        if kind == INDEX_SWAP:
            key = "UnderlyingInstrumentIndex" if on in INDICES else "UnderlyingInstrumentISIN"
            return self.request(kind, on)["Attributes"] | {"Underlying": {key: on}}
        family = self.family
        return family.swap_attributes(on) if kind == SWAP else family.swaption_attributes(on)

    def spellings(self, kind):
        if kind == SWAPTION:
            here = [each.upi for each in self.model.entries.values() if each.kind == SWAP]
            return here + [code for code in CODES[SWAP] if code not in here][:1]
        return TERMS if kind == SWAP else ON_INDICES

    def officials(self):
        return [each for each in self.model.entries.values() if not each.is_local]

    def publish(self, *entries):
        """Import a file with a new version of each."""
        documents = []
        for entry in entries:
            self.time += timedelta(days=1)
            self.model.entries[entry.upi] = entry
            documents.append(
                {
                    "Header": self.request(entry.kind, entry.on)["Header"],
                    "Identifier": {
                        "UPI": entry.upi,
                        "Status": entry.status,
                        "StatusReason": f"Duplicate - Use {entry.use}" if entry.use else "",
                        "LastUpdateDateTime": self.time.isoformat(),
                    },
                    "Derived": {"ShortName": entry.kind, "UnderlyingAssetType": "Index"},
                    "Attributes": self.attributes(entry.kind, entry.on),
                }
            )
        records = {str(at): from_json(document) for at, document in enumerate(documents)}
        assert not imports.take_in(records, actor="test").refusals

    @rule(kind=kinds, pick=picks)
    def issue(self, kind, pick):
        on = _pick(self.spellings(kind), pick)
        if self.model.answer(kind, on) == "":
            answer = services.answer(self.request(kind, on), create=True, actor="test")
            assert answer.outcome == "created"
            upi = answer.record.upi
            self.model.entries[upi] = Entry(upi, kind, self.model.normal(kind, on), is_local=True)

    @rule(file=st.lists(st.tuples(kinds, picks, picks), min_size=1, max_size=3))
    def import_a_file(self, file):
        """A code that is here already gets other attributes."""
        self.publish(
            *(
                Entry(_pick(CODES[kind], code), kind, _pick(self.spellings(kind), pick), False)
                for kind, code, pick in file
            )
        )

    def without_twin(self):
        """The local records that stand, while the DSB has a code left for their kind."""
        local = [each for each in self.model.entries.values() if each.is_local]
        return [each for each in local if not each.is_beaten and self.free_codes(each.kind)]

    def free_codes(self, kind):
        return [code for code in CODES[kind] if code not in self.model.entries]

    @precondition(without_twin)
    @rule(pick=picks)
    def import_a_twin(self, pick):
        local = _pick(self.without_twin(), pick)
        on = self.model.normal(local.kind, local.on)
        self.publish(Entry(self.free_codes(local.kind)[0], local.kind, on, False))

    @precondition(officials)
    @rule(pick=picks, other=picks)
    def dsb_corrects(self, pick, other):
        old = _pick(self.officials(), pick)
        self.publish(Entry(old.upi, old.kind, _pick(self.spellings(old.kind), other), False))

    @precondition(officials)
    @rule(pick=picks, status=statuses)
    def dsb_deletes_withdraws_or_restores(self, pick, status):
        old = _pick(self.officials(), pick)
        self.publish(Entry(old.upi, old.kind, old.on, False, status))

    @precondition(officials)
    @rule(pick=picks, other=picks)
    def dsb_finds_a_duplicate(self, pick, other):
        old = _pick(self.officials(), pick)
        use = _pick([code for code in CODES[old.kind] if code != old.upi], other)
        self.publish(Entry(old.upi, old.kind, old.on, False, "Deleted", use))

    @precondition(lambda self: self.model.entries)
    @rule(pick=picks, status=statuses)
    def admin_changes_a_status(self, pick, status):
        entry = _pick(list(self.model.entries.values()), pick)
        if not entry.use and not entry.is_beaten:
            services.change_status(entry.upi, status=status, reason="Asked for", actor="admin")
            entry.status = status

    @rule(name=st.sampled_from(list(INDICES)), pick=picks)
    def admin_sets_an_isin(self, name, pick):
        isin = _pick([*INDICES[name], ""], pick)
        try:
            changes.apply([changes.Edit(lists.EQUITY_INDEX, name, {"isin": isin})], actor="admin")
        except changes.Rejected:
            assert not self.model.set_isin(name, isin)
        else:
            assert self.model.set_isin(name, isin)

    @invariant()
    def answers_are_the_models(self):
        self.model.note_the_beaten()
        asked = [(kind, on) for kind in CODES for on in self.spellings(kind)]
        answers = services.answer_all([self.request(*each) for each in asked])
        for (kind, on), answer in zip(asked, answers, strict=True):
            upi = None if isinstance(answer, Refused) else answer.record.upi
            assert upi == self.model.answer(kind, on), f"the answer for the {kind} on {on}"

    @invariant()
    def statuses_are_the_models(self):
        self.model.note_the_beaten()
        for record in Record.objects.all():
            entry = self.model.entries[record.upi]
            assert bool(record.duplicate_of) == bool(entry.use or entry.is_beaten), entry
            assert record.duplicate_of or record.status in (
                LIVE if entry.status in LIVE else [entry.status]
            ), entry
