"""XML that is small, and built to take much time or memory."""

import io

import pytest

from products.fpml import documents
from products.standards import xml_stream
from tests.support import fpml
from tests.support.work import peak_bytes
from upi_site.config.limits import MB


def attributes(count, prefix=""):
    return " ".join(f'{prefix}a{number}=""' for number in range(count))


COSTLY = {
    "namespace may have": lambda: f'<a xmlns="{"u" * 50_000}">{"<b/>" * 12_000}</a>',
    "An XML namespace": lambda: f'<a xmlns:p="{"u" * 90_000}" {attributes(9000, "p:")}/>',
    "not FpML": lambda: f'<a xmlns:p="{"u" * 1000}" {attributes(19_000, "p:")}/>',
    "tag or comment": lambda: f"<a {attributes(200_000)}/>",
    "at most 1 MB": lambda: f"<a><!--{' ' * 2 * MB}--></a>",
    "different names": lambda: f"<a>{''.join(f'<a{n}/>' for n in range(30_000))}</a>",
    "name may have": lambda: f"<{'a' * 1001}/>",
    "as many attributes": lambda: fpml.document(f"<a {attributes(1000)}/>" * 101),
    "prefix is not declared": lambda: '<a><b xmlns:p="u"/><p:c/></a>',
}


@pytest.mark.parametrize("cause", COSTLY)
def test_it_is_refused_by_name_in_little_memory(api, cause):
    content = COSTLY[cause]().encode()

    def read():
        with pytest.raises(xml_stream.NotReadable, match=cause):
            list(documents.trades_in(io.BytesIO(content)))

    assert peak_bytes(read) < 20 * MB
    reply = api.client.post("/api/trades", content, "application/xml")
    assert (reply.status_code, cause in reply.json()["message"]) == (400, True)


def test_the_search_for_a_trade_ends(monkeypatch):
    monkeypatch.setattr(documents, "OTHER_ELEMENTS", 10)
    content = fpml.document(*["<a/>" * 20] * 20)
    assert len(list(documents.trades_in(io.BytesIO(content.encode())))) == 20
    with pytest.raises(xml_stream.NotReadable, match="in a row and no trade"):
        list(documents.trades_in(io.BytesIO(b"<a>" + b"<b/>" * 10 + b"</a>")))


def test_a_product_of_too_many_legs_is_not_read(api):
    content = fpml.document(*(fpml.tag("swap", "<swapStream/>" * n) for n in (100, 101)))
    read, refused = api.client.post("/api/trades", content, "application/xml").json()["drafts"]
    assert (read["product"], refused["product"]) == ("Rates.Swap.Non_Standard", None)
    assert "at most 100 legs" in refused["message"]


class Recorder:
    def __init__(self):
        self.seen = []

    def start(self, namespace, tag, attributes, level):
        self.seen.append((namespace, tag, attributes, level))

    def end(self, tag, level):
        del self.seen[:-10]

    def text(self, data):
        pass


def test_a_namespace_holds_only_inside_its_element():
    content = b'<a xmlns="u" xmlns:p="v"><p:b xmlns:p="w" p:x="1"/><p:c xmlns=""><d/></p:c><e/></a>'
    list(xml_stream.read(io.BytesIO(content), recorder := Recorder()))
    assert recorder.seen == [
        ("u", "a", {}, 1),
        ("w", "b", {"p:x": "1"}, 2),
        ("v", "c", {}, 2),
        ("", "d", {}, 3),
        ("u", "e", {}, 2),
    ]


def test_memory_does_not_grow_with_the_document():
    each = f'<b xmlns:p="u">{"text " * 200}</b>'
    stream = io.BytesIO(f"<a>{each * 5000}<![CDATA[{'x' * 3 * MB}]]></a>".encode())
    assert peak_bytes(lambda: sum(xml_stream.read(stream, Recorder()))) < MB
