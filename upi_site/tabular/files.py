"""A file from outside: what it holds, how it is packed, and how its text is encoded."""

import codecs
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, Any, Literal, NamedTuple

from upi_site.config import limits
from upi_site.tabular.encoding_names import title_of

WORKBOOK_SUFFIXES = (".xlsx", ".xls", ".xlsb", ".ods")
_BLOCK = 1 << 20
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OPENS_JSON = re.compile(r"\s*(\{|\[\s*[{\]])|.*\n\s*\{\s*\"")
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
# What systems send under the name .xls.
_MARKUP = [
    (r"(?s)\s*<.*urn:schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML workbook"),
    (r"(?is)\s*(<|mime-version:).*?(?<=<)(!doctype html|html|table|meta|style)\b", "an HTML table"),
    (r"\s*<\?xml", "an XML document"),
]
BLANKS = "\ufeff\x1a \t\r\n"  # with a byte-order mark, and the Ctrl-Z that ends old DOS files
UNDECODABLE = "\N{REPLACEMENT CHARACTER}"


class UnreadableFile(Exception):
    """A file that cannot be used at all. The message names the file and the cause."""


class NoTable(UnreadableFile):
    """A file that is sound, and holds nothing of what is wanted."""


class PastLimit(UnreadableFile):
    """An upload that is too large as a whole, so that none of its other files is worth reading."""


@dataclass
class Unpacked:
    """How much the files of one upload have unpacked to."""

    size: int = 0


class _Metered(io.RawIOBase):
    """Tells how far it has been read, before the reader gets the bytes."""

    def __init__(self, stream: IO[bytes], on_read: Callable[[int], None]) -> None:
        self.stream, self.on_read, self.size = stream, on_read, 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self.size

    def readinto(self, buffer: Any) -> int:
        block = self.stream.read(min(len(buffer), _BLOCK))
        self.size += len(block)
        self.on_read(self.size)
        buffer[: len(block)] = block
        return len(block)


class _TextSurvey(NamedTuple):
    encoding: str
    lines: int
    is_damaged: bool


@dataclass
class InputFile:
    path: Path
    name: str = ""
    encoding: str = ""
    """If this is empty, the encoding is detected."""
    is_upload: bool = False
    is_kept: bool = True
    """Whether its text will be stored. If so, a doubtful encoding is refused, not guessed."""
    notices: list[str] = field(default_factory=list)
    """These say what the reader assumed or left out, for the user to see."""
    unpacked: Unpacked = field(default_factory=Unpacked, kw_only=True, compare=False)
    """The files of one zip share it."""
    sheet_surveys: dict[str, Any] | None = field(
        default=None, init=False, compare=False, repr=False
    )
    """A workbook's survey is the slow half of reading it, so it is kept for the next pass."""
    _furthest: int = field(default=0, init=False, compare=False)

    def __post_init__(self) -> None:
        self.name = self.name or self.path.name

    def unreadable(self, cause: str) -> UnreadableFile:
        return UnreadableFile(f"{self.name}: {cause}")

    def without_table(self, cause: str) -> NoTable:
        return NoTable(f"{self.name}: {cause}")

    def notice(self, text: str) -> None:
        if (line := f"{self.name}: {text}") not in self.notices:
            self.notices.append(line)

    def check_unpacked_size(self, size: int) -> None:
        if self.is_upload and size > limits.UNPACKED_BYTES:
            most = limits.UNPACKED_BYTES // limits.MB
            raise PastLimit(f"{self.name}: an upload may unpack to at most {most} MB.")

    def _count_unpacked(self, size: int) -> None:
        """What is read twice counts once."""
        self.unpacked.size += max(size - self._furthest, 0)
        self._furthest = max(size, self._furthest)
        self.check_unpacked_size(self.unpacked.size)

    def check_members(self, members: Collection[zipfile.ZipInfo]) -> None:
        """Call this before any of these files of its zip is unpacked."""
        # Python unpacks these two without a bound, whatever size the zip declares.
        unbounded = (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
        if self.is_upload and any(member.compress_type in unbounded for member in members):
            raise self.unreadable("an uploaded zip may not use bzip2 or LZMA. Use Deflate.")
        self._count_unpacked(sum(member.file_size for member in members))

    def check_row_count(self, count: int) -> None:
        if self.is_upload and count > limits.UPLOAD_ROWS:
            raise PastLimit(f"{self.name}: an upload may have at most {limits.UPLOAD_ROWS:,} rows.")

    @cached_property
    def _zipped(self) -> zipfile.ZipInfo | None:
        """Find the one file inside, if this is a zip and no workbook."""
        if not is_archive(self.path):
            return None
        with zipfile.ZipFile(self.path) as archive:
            files = [
                member
                for member in archive.infolist()
                if not member.is_dir() and not is_junk(member.filename)
            ]
        if len(files) != 1:
            raise self.unreadable(f"a zip must hold one file, and this holds {len(files):,}.")
        if files[0].flag_bits & 1:
            raise self.unreadable("the zip is protected by a password.")
        self.check_members(files)
        return files[0]

    @contextmanager
    def binary(self) -> Iterator[IO[bytes]]:
        """Open the content, out of any zip or gzip. An upload is read only up to its limit."""
        try:
            with ExitStack() as stack:
                raw: Any = stack.enter_context(self.path.open("rb"))
                if raw.peek(2).startswith(b"PK") and self._zipped:
                    raw = stack.enter_context(zipfile.ZipFile(raw)).open(self._zipped)
                if raw.peek(2)[:2] == b"\x1f\x8b":
                    raw = gzip.GzipFile(fileobj=raw)
                if self.is_upload:
                    raw = io.BufferedReader(_Metered(raw, self._count_unpacked))
                yield raw
        except (
            EOFError,
            zlib.error,
            gzip.BadGzipFile,
            zipfile.BadZipFile,
            NotImplementedError,
        ) as error:
            packing = "zip" if self._zipped else "gzip"
            raise self.unreadable(f"the {packing} file is damaged or cut short.") from error
        except OSError as error:
            raise self.unreadable(f"{error.strerror}.") from error

    @contextmanager
    def text(self) -> Iterator[IO[str]]:
        encoding = self._survey.encoding
        with self.binary() as stream:
            yield io.TextIOWrapper(stream, encoding, errors="replace", newline="")

    @cached_property
    def kind(self) -> Literal["workbook", "json", "text"]:
        with self.binary() as stream:
            if stream.read(4) in _WORKBOOK_MARKS:
                while self.is_upload and stream.read(_BLOCK):
                    pass  # so that one past the limit is refused before it is held in memory
                return "workbook"
        with self.text() as text:
            start = text.read(4096).lstrip("\ufeff")
        if not start.strip(BLANKS):
            raise self.without_table("the file is empty.")
        if start.count("\0") > 3 or start.startswith("%PDF"):
            raise self.unreadable("this is not a text file or a workbook.")
        for pattern, markup in _MARKUP:
            if re.match(pattern, start):
                raise self.unreadable(
                    f"this is {markup}, whatever its name says. Open it in a spreadsheet program "
                    "and save it as XLSX or CSV."
                )
        name = self._zipped.filename if self._zipped else self.name
        is_named_json = re.search(r"\.(jsonl?|ndjson|records)(\.gz)?$", name, re.IGNORECASE)
        return "json" if _OPENS_JSON.match(start) or is_named_json else "text"

    @property
    def is_empty(self) -> bool:
        with self.binary() as stream:
            start = stream.read(100)
        return len(start) < 100 and not start.decode(errors="replace").strip(BLANKS)

    def digest(self) -> str:
        """Give a digest of the content, however that is packed."""
        digest = hashlib.sha256()
        with self.binary() as stream:
            while block := stream.read(_BLOCK):
                digest.update(block)
        return digest.hexdigest()

    @property
    def line_count(self) -> int:
        return self._survey.lines

    @property
    def is_damaged(self) -> bool:
        return self._survey.is_damaged

    def damage_in(self, text: str) -> str:
        """Describe the problem of a row that holds bytes that are not in the file's encoding."""
        if self.is_damaged and UNDECODABLE in text:
            encoding = title_of(self._survey.encoding)
            return f"The row is not valid {encoding}, as the rest of the file is."
        return ""

    @cached_property
    def _survey(self) -> _TextSurvey:
        """Make one quick pass, so that a file that is cut short fails before any row counts."""
        lines = 0
        has_bad_bytes = has_good_accents = False
        sample = b""
        with self.binary() as stream:
            block = stream.read(_BLOCK)
            declared = self.encoding or _marked_encoding(block)
            decoder = codecs.getincrementaldecoder(declared or "utf-8")("replace")
            while block:
                text = decoder.decode(block)
                lines += text.count("\n") or text.count("\r")
                if self.is_upload and lines > limits.UPLOAD_LINES:
                    self.check_row_count(lines)
                if not text.isascii():
                    bad = text.count(UNDECODABLE) - block.count(UNDECODABLE.encode())
                    accents = len(text) - len(text.encode("ascii", "ignore")) - bad
                    has_bad_bytes |= bad > 0
                    has_good_accents |= accents > bad
                    sample = sample or _accented_lines(block)
                block = stream.read(_BLOCK)
            if decoder.decode(b"", final=True):
                has_bad_bytes = True
        if declared or has_good_accents or not has_bad_bytes or not sample:
            return _TextSurvey(declared or "utf-8", lines, has_bad_bytes)
        guess, *rivals = _code_pages(sample)
        if rivals and self.is_kept:
            otherwise = "" if self.is_upload else ", or name its encoding with --encoding"
            raise self.unreadable(
                f"it is not UTF-8, and could be {title_of(guess)} or {title_of(rivals[0])}. "
                f"Save it as UTF-8{otherwise}."
            )
        self.notice(
            f"read as {title_of(guess)}, since it is not UTF-8. Check any accented letters."
        )
        return _TextSurvey(guess, lines, is_damaged=False)


def is_archive(path: Path) -> bool:
    """Whether it is a zip of files, and not a workbook."""
    with suppress(OSError, ValueError, zipfile.BadZipFile), path.open("rb") as raw:
        if raw.read(2) == b"PK":
            return not _WORKBOOK_PARTS & set(zipfile.ZipFile(raw).namelist())
    return False


def is_junk(path: str) -> bool:
    """Say whether this is one of the files that macOS and Office leave in folders and zips."""
    return any(part.startswith((".", "~$", "__MACOSX")) for part in PurePosixPath(path).parts)


def _marked_encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = start[:200:2], start[1:200:2]
    if odd.count(0) > len(odd) / 2 and not even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and not odd.count(0):
        return "utf-16-be"
    return ""


def _accented_lines(block: bytes) -> bytes:
    return b"\n".join([line for line in block.splitlines() if not line.isascii()][:200])


def _code_pages(sample: bytes) -> list[str]:
    """List the encodings that fit, best first."""
    # Western text has its accented letters one or two at a time, and other scripts do not.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return ["cp1252"]
    import charset_normalizer  # slow to import, and most files are in UTF-8

    candidates = ["cp1252", "cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5", "mac_roman"]
    matches = charset_normalizer.from_bytes(sample, cp_isolation=candidates)
    return [match.encoding for match in matches] or candidates
