"""The trades in an XML document, one at a time, with no DTD, entity or network access."""

import codecs
import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from products.engine.faults import quoted

MOST_LEVELS = 100
TRADE_BYTES = 5 * 2**20
TRADE_ELEMENTS = 100_000
_BLOCK = 1 << 16
_STARTS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
]
_EBCDIC = "<?xm".encode("cp037")
_DECLARED = re.compile(r"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""", re.ASCII)
_NOT_OF_TEXT = re.compile("escape|idna|punycode|undefined")
_FPML = re.compile(r"fpml\.org/(?:\d{4}/)?FpML-(\d)", re.IGNORECASE)
# What a novation or an amendment calls its trades. They count only in a message with no other.
_STAND_INS = ("newTrade", "resultingTrade", "originalTrade", "oldTrade", "feeTrade")


class NotReadable(Exception):
    """The message says why, and quotes none of the document's content."""


def encoding_of(start: bytes) -> str:
    for mark, encoding in _STARTS:
        if start.startswith(mark):
            return encoding
    declared = _DECLARED.match(start.decode("cp037" if start.startswith(_EBCDIC) else "latin-1"))
    name = declared[1] if declared else "utf-8"
    try:
        "".encode(name)
        if _NOT_OF_TEXT.search(name := codecs.lookup(name).name):
            raise LookupError
        b"<".decode(name, "ignore")  # which a codec that is not for text refuses
    except (LookupError, UnicodeError):
        raise NotReadable(
            f"The XML declares the encoding {quoted(name)}, which is unknown."
        ) from None
    # Read as single bytes, its declaration cannot be in either. An editor has saved it anew.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name


class _Handler:
    """Builds each trade under local names, and keeps nothing else."""

    def __init__(self) -> None:
        self.trades: list[Element] = []
        self.stand_ins: dict[str, Element] = {}
        self.builder: TreeBuilder | None = None
        self.level = self.trade_level = self.elements = self.bytes = 0
        self.root = self.version = ""
        self.message_level, self.message_has_trade = 0, False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.level += 1
        if self.level > MOST_LEVELS:
            raise NotReadable(f"The XML is nested more than {MOST_LEVELS} levels deep.")
        namespace, _, tag = name.rpartition(" ")
        if self.builder is None:
            self._outside_a_trade(namespace, tag, attributes)
        if self.builder is not None:
            self.builder.start(tag, attributes)
            self.elements += 1
            if self.elements > TRADE_ELEMENTS:
                raise NotReadable(f"A trade may have at most {TRADE_ELEMENTS:,} elements.")

    def _outside_a_trade(self, namespace: str, tag: str, attributes: dict[str, str]) -> None:
        self.root, self.bytes = self.root or tag, 0
        stated = attributes.get("fpmlVersion") or attributes.get("version", "") * (tag == "FpML")
        match = _FPML.search(namespace)
        self.version = (match[1] if match else stated[:1]) or self.version
        if self.version not in ("", "5"):
            raise NotReadable(f"This is FpML {self.version}, and only FpML 5 is read.")
        if stated or (match and not self.message_level):
            self._end_event()
            self.message_level, self.message_has_trade = self.level, False
        is_fpml = self.version and (match or not namespace)
        if is_fpml and (tag == "trade" or tag in _STAND_INS):
            self.builder, self.trade_level, self.elements = TreeBuilder(), self.level, 0

    def end(self, name: str) -> None:
        if self.builder is not None:
            element = self.builder.end(name.rpartition(" ")[2])
            if self.level == self.trade_level:
                self.builder, self.bytes = None, 0
                self._keep(element)
        if self.level == self.message_level:
            self._end_event()
            self.message_level, self.message_has_trade = 0, False
        self.level -= 1

    def _keep(self, element: Element) -> None:
        if element.tag == "trade":
            self.trades.append(element)
            self.message_has_trade = True
        else:
            if element.tag in self.stand_ins:  # so it belongs to another event
                self._end_event()
            self.stand_ins[element.tag] = element
        if not self.message_level:
            self._end_event()

    def _end_event(self) -> None:
        if self.stand_ins and not self.message_has_trade:
            self.trades.append(next(self.stand_ins[x] for x in _STAND_INS if x in self.stand_ins))
        self.stand_ins.clear()

    def text(self, data: str) -> None:
        if self.builder is not None:
            self.builder.data(data)


def _refuse_dtd(*declaration: object) -> None:
    raise NotReadable("The XML has a DOCTYPE. FpML needs none, and no DTD or entity is read.")


def _texts(stream: IO[bytes]) -> Iterator[tuple[str, int]]:
    block = stream.read(_BLOCK)
    encoding = encoding_of(block[:1000])
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        # Text that is pasted often starts with an empty line, which XML forbids.
        yield decoder.decode(block).lstrip(), len(block)
        while block := stream.read(_BLOCK):
            yield decoder.decode(block), len(block)
        yield decoder.decode(b"", final=True), 0
    except UnicodeError:
        raise NotReadable(f"The XML has bytes that are not {encoding}, its encoding.") from None


def trades_in(stream: IO[bytes]) -> Iterator[Element]:
    """Raises NotReadable, perhaps after some trades."""
    handler, has_trades = _Handler(), False
    parser = expat.ParserCreate("utf-8", " ", intern=None)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = handler.text, _refuse_dtd
    try:
        for text, size in _texts(stream):
            handler.bytes += size
            if handler.bytes > TRADE_BYTES:
                raise NotReadable(
                    f"A trade, or any one element, may be at most {TRADE_BYTES // 2**20} MB."
                )
            parser.Parse(text.encode(errors="surrogatepass"), not size)
            has_trades |= bool(handler.trades)
            yield from handler.trades
            handler.trades.clear()
    except expat.ExpatError as error:
        raise NotReadable(f"This is not well-formed XML: {error}.") from None
    if not handler.version:
        raise NotReadable(
            f"This is an XML document, but not FpML. Its root is {quoted(handler.root)}."
        )
    if not has_trades:
        raise NotReadable("This FpML document holds no trade.")
