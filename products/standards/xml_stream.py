"""Reading XML of any size a block at a time, with no DTD, entity or network access.

The time grows no faster than the document, and the memory does not grow with it at all.
"""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from typing import IO, Protocol
from xml.parsers import expat

MOST_LEVELS = 100
MOST_NAMES = 20_000
NAME_CHARACTERS = 1000
MARKUP_BYTES = 2**20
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

Attributes = dict[str, str]


class NotReadable(Exception):
    """The message says why, and quotes none of the document's content."""


class Handler(Protocol):
    """Takes a document's parts in order. The root is at level 1."""

    def start(self, namespace: str, tag: str, attributes: Attributes, level: int) -> None:
        """The tag has no prefix. The attributes keep theirs, and include no `xmlns`."""

    def end(self, tag: str, level: int) -> None: ...

    def text(self, data: str) -> None: ...


def read(stream: IO[bytes], handler: Handler) -> Iterator[int]:
    """Yields the size of each block once the handler has had it. Raises NotReadable."""
    scopes = _Namespaces(handler)
    names: dict[str, str] = {}
    parser = expat.ParserCreate("utf-8", intern=names)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = scopes.start, scopes.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = handler.text, _refuse_dtd
    position = waiting = checked = 0
    for block, size in _texts(stream):
        try:
            parser.Parse(block.encode(errors="surrogatepass"), not size)
        except expat.ExpatError as error:
            raise NotReadable(f"This is not well-formed XML: {error}.") from None
        # Expat holds an unfinished tag whole, and reads it again with each block.
        if parser.CurrentByteIndex in (position, -1):
            waiting += size
        else:
            position, waiting = parser.CurrentByteIndex, 0
        if waiting > MARKUP_BYTES:
            raise NotReadable(f"An XML tag or comment may be at most {MARKUP_BYTES // 2**20} MB.")
        _check_names(names, checked)
        checked = len(names)
        yield size


def _check_names(names: dict[str, str], checked: int) -> None:
    """Expat keeps every name that it has met."""
    if len(names) > MOST_NAMES:
        raise NotReadable(
            f"XML may have at most {MOST_NAMES:,} different names of elements and attributes."
        )
    for name in islice(reversed(names), len(names) - checked):
        if len(name) > NAME_CHARACTERS:
            raise NotReadable(f"An XML name may have at most {NAME_CHARACTERS:,} characters.")


class _Namespaces:
    """Expat can resolve them too, but it copies the whole URI into every name."""

    def __init__(self, handler: Handler) -> None:
        self.on_start, self.on_end = handler.start, handler.end
        self.level = 0
        self.uris: dict[str, str | None] = {"": "", "xml": "http://www.w3.org/XML/1998/namespace"}
        self.hidden: dict[int, dict[str, str | None]] = {}
        """For each open level that declares prefixes, what they meant before."""

    def start(self, name: str, attributes: Attributes) -> None:
        level = self.level = self.level + 1
        if level > MOST_LEVELS:
            raise NotReadable(f"The XML is nested more than {MOST_LEVELS} levels deep.")
        if attributes:
            for key in [key for key in attributes if key == "xmlns" or key.startswith("xmlns:")]:
                self._declare(key[6:], attributes.pop(key))
        prefix, _, tag = name.rpartition(":")
        namespace = self.uris.get(prefix)
        if namespace is None:
            raise NotReadable("This is not well-formed XML: an element's prefix is not declared.")
        self.on_start(namespace, tag, attributes, level)

    def _declare(self, prefix: str, uri: str) -> None:
        if len(uri) > NAME_CHARACTERS:
            raise NotReadable(f"An XML namespace may have at most {NAME_CHARACTERS:,} characters.")
        hidden = self.hidden.setdefault(self.level, {})
        hidden.setdefault(prefix, self.uris.get(prefix))
        self.uris[prefix] = uri

    def end(self, name: str) -> None:
        level = self.level
        self.on_end(name.rpartition(":")[2], level)
        if level in self.hidden:
            self.uris.update(self.hidden.pop(level))
        self.level = level - 1


def _refuse_dtd(*declaration: object) -> None:
    raise NotReadable("The XML has a DOCTYPE. It needs none, and no DTD or entity is read.")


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
        raise NotReadable(f'The XML declares the encoding "{name}", which is unknown.') from None
    # Read as single bytes, its declaration cannot be in either. An editor has saved it anew.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name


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
