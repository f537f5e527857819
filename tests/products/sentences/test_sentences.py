"""A product in a plain sentence: readable, and never the same for two products."""

import random
import re

import pytest

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.identity.reference import reference_for
from products.sentences import sentence
from products.services.suggestions import suggest
from tests.support import generated, shared

CODES = re.compile(r"\b(PHYS|OPTL|PUTO|CALL|MNTH|DAYS|BERM|SNDB|NRGY|None)\b|[{}]|, ,|\(\)")


@pytest.fixture
def reference(db):
    return reference_for(snapshot.current())


def assert_distinct(products_and_values, reference):
    seen = {}
    for product, values in products_and_values:
        text = sentence(product, values, reference)
        assert seen.setdefault(text, (product.name, values)) == (product.name, values), text
        assert not CODES.search(text), text
    return list(seen)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            "SEK 10y fixed vs 3M SEK-STIBOR swap",
            "An SEK swap, fixed against 3-month STIBOR, constant notional, physically settled",
        ),
        (
            "USD fixed vs USD-SOFR-OIS Compound OIS, amortizing",
            "A USD overnight index swap, fixed against 1-day USD-SOFR-OIS Compound, amortizing "
            "notional, physically settled",
        ),
        ("USD/INR NDF settled in USD", "An INR/USD non-deliverable forward, settled in USD"),
        (
            "EUR 1y10y European payer swaption on 6M EUR-EURIBOR, physical",
            "A EUR swaption, European payer (call), vanilla, physically settled, on a EUR swap "
            "(fixed against 6-month EUR-EURIBOR, constant notional, physically settled)",
        ),
    ],
)
def test_a_draft_reads_plainly(reference, words, expected):
    assert suggest(words).drafts[0].sentence(reference) == expected


@pytest.mark.parametrize("rate", ["USD-SOFR", "EUR-EURIBOR", "AUD-BBSW"])
def test_a_rate_keeps_its_exact_name_where_several_share_an_everyday_name(reference, rate):
    values = {"NotionalCurrency": rate[:3], "ReferenceRate": rate}
    text = sentence(CATALOGUE["Rates.Swap.Fixed_Float"], values, reference)
    assert text.endswith(f"swap, fixed against {rate}")


def test_every_product_reads_differently_whatever_is_missing(reference, api):
    swap = api.issue(generated.valid_request(CATALOGUE["Rates.Swap.Basis"], random.Random(1)))
    rng, made = random.Random(2), []
    for product in CATALOGUE.values():
        for _ in range(12):
            request = generated.valid_request(product, rng, swap)
            attributes = CATALOGUE.evaluate(request, reference).attributes()
            made.append((product, product.values_of(attributes)))
    reference = reference_for(snapshot.current())
    assert len(assert_distinct(made, reference)) > 1000
    for product, values in made[::3]:
        whole = sentence(product, values, reference)
        for key in values:
            less = sentence(product, {k: x for k, x in values.items() if k != key}, reference)
            is_implied = (
                values[key] in ("Single", 0) or values.get("UnderlyingCreditIndexSeries") == 0
            )
            assert less != whole or is_implied, (key, whole)
        assert sentence(product, {}).startswith(("A ", "An "))


def test_the_same_values_read_differently_in_each_product(reference):
    values = {"NotionalCurrency": "EUR", "UnderlyingInstrumentISIN": "US0378331005"}
    values |= {"ReferenceRate": "EUR-EURIBOR"}
    assert_distinct([(each, values) for each in CATALOGUE.values()], reference)


def test_real_records_read_differently(dsb_codesets):
    records = [x for x in shared.real_records() if name_in(x["Header"]) in CATALOGUE]
    products = [CATALOGUE[name_in(x["Header"])] for x in records]
    made = [(p, p.values_of(x["Attributes"])) for p, x in zip(products, records, strict=True)]
    texts = assert_distinct(made, reference_for(snapshot.current()))
    assert len(texts) == len({x["Identifier"]["UPI"] for x in records})
