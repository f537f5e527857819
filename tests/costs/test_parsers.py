"""The work of each parser grows no faster than its input."""

import copy
import io
import random
from contextlib import suppress
from xml.etree import ElementTree

import pytest

from codesets import names, snapshot
from products import fpml
from products.books import answering
from products.progress import Progress
from products.search import query
from products.search.nodes import words_in
from products.services.suggestions import suggest
from tests.support import fpml as documents
from tests.support.fpml import tag
from tests.support.tables import table
from tests.support.work import lines_run, outgrows
from upi_site.tabular.files import InputFile

PIECES = [
    *" .,-/(*\"'#",
    *[" co.", " Inc", "EUR", " usd ", "5y ", " swap ", " vs ", "SOFR ", " OR ", "1", "é", "u* "],
    "\u0301\u0316",  # accents that are out of order
]


def parts(count):
    rng = random.Random(20)
    return [*PIECES, *("".join(rng.choices(PIECES, k=3)) for _ in range(count))]


def assert_linear(work, make, size):
    """Four times the input may take six times the lines. The square would take sixteen."""
    work(make(size))  # which fills the caches
    small, large = (lines_run(lambda n=n: work(make(n))) for n in (size, 4 * size))
    assert large <= 6 * small, make(2)


def test_words(db):
    for part in parts(10):
        assert_linear(suggest, lambda n, part=part: f"a{part * n} x", 20)
    assert not outgrows(suggest, lambda n: "a" + "\u0301\u0316" * n, 40_000)


@pytest.mark.parametrize("read", [names.company_key, names.name_key, snapshot.outline, words_in])
def test_names(read):
    for part in parts(20):
        assert_linear(read, lambda n, part=part: f"a{part * n} x", 8)
        assert not outgrows(read, lambda n, part=part: f"a{part * n}")


def test_a_name_of_many_legal_forms_is_answered(analyst):
    name = "a" + " co." * 40 + " x"
    assert analyst.get("/suggestions/Securities", {"query": name}).status_code == 200
    assert names.company_key(name.removesuffix(" x")) == "a"


def test_queries():
    def read(text):
        with suppress(query.QueryError):
            query.parse(text)

    for part in parts(100):
        assert_linear(read, lambda n, part=part: f"a {part * n} x", 12)


@pytest.mark.parametrize("column", ["Product", "Underlier ID", "Reference Rate Term Value"])
def test_cells(db, write, column):
    def answer(cell):
        row = {"Product": "Rates.Swap.Fixed_Float", "Notional Currency": "EUR", column: cell}
        file = InputFile(write("in.csv", table([row])))
        return list(answering.answer_file(file, "csv", Progress(), create=False, actor=""))

    for part in parts(0)[::3]:
        assert_linear(answer, lambda n, part=part: f"a{part * n} x", 100)
    for part in (" ", "-", "(", "\u0301\u0316"):
        assert not outgrows(answer, lambda n, part=part: f"EUR{part * n}?", 40_000)


@pytest.mark.parametrize(
    "product",
    [
        documents.swaption(inner=documents.swap(steps=[5])),
        documents.fx_forward(),
        documents.equity_option(),
        tag("creditDefaultSwap/generalTerms/indexReferenceInformation/indexName", "CDX.NA.IG.21"),
        tag("commoditySwap/floatingLeg/commodity/instrumentId", "GOLD"),
        tag("genericProduct", tag("productType", "Equity:Swap"), tag("underlyer/index/id", "a")),
    ],
    ids=range(6),
)
def test_xml_with_any_element_repeated(db, product):
    codesets = snapshot.current()

    def read(content):
        return list(fpml.read(io.BytesIO(content), codesets))

    root = ElementTree.fromstring(documents.document(product))
    for parent in list(root.iter()):
        children = list(parent)
        for child in children:
            contents = {}
            for count in (2, 15, 60):
                parent[:] = [*children, *(copy.deepcopy(child) for _ in range(count))]
                contents[count] = ElementTree.tostring(root)
            parent[:] = children
            assert_linear(read, contents.get, 15)
