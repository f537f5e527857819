"""Files that unpack too far, stop short, or hold what an answer cannot."""

import gzip
import io
import json
import zipfile
from datetime import UTC, date, datetime

import openpyxl
import pytest

from products.books import answering
from products.models import Record
from products.progress import Progress
from tests.support import fpml, samples
from tests.support.tables import edited, table, workbook, zipped
from upi_site.config import limits
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile, UnreadableFile

PRODUCT = "Equity.Forward.Price_Return_Basic_Performance_Single_Name"
NO_TRADE = f"<a>{'<b>{}</b>'.format(' ' * 1000) * 600}</a>".encode()
TRADES = fpml.document(*[fpml.swap()] * 450)


def answer(path, *, create=False):
    file = InputFile(path, is_upload=True)
    return b"".join(answering.answer_file(file, "csv", Progress(), create=create, actor="test"))


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.xml.gz", lambda: gzip.compress(b"<a>" + NO_TRADE * 2 + b"</a>")),
        ("a.zip", lambda: zipped({"a.xml.gz": gzip.compress(b"<a>" + NO_TRADE * 2)})),
        ("a.zip", lambda: zipped({f"{n}.xml.gz": gzip.compress(NO_TRADE) for n in range(2)})),
        ("a.zip", lambda: zipped({f"{n}.xml": zipped({"a": NO_TRADE}) for n in range(2)})),
        ("a.csv.gz", lambda: gzip.compress(b"Product\n" + b"a" * 2 * limits.MB)),
    ],
)
def test_no_packing_gets_past_the_limit(db, write, monkeypatch, name, pack):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    with pytest.raises(UnreadableFile, match="may unpack to at most 1 MB"):
        answer(write(name, pack()))


def test_what_is_read_twice_counts_once(db, write, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", len(TRADES.encode()))
    assert answer(write("a.zip", zipped({"a.xml": TRADES})), create=True).count(b"QZ") == 450


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
@pytest.mark.parametrize("names", [["a.csv"], ["a.xml", "b.xml"], ["[Content_Types].xml"]])
def test_packing_that_cannot_be_bounded_is_refused(db, tmp_path, method, names):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", method) as archive:
        for name in names:
            archive.writestr(name, "a")
    with pytest.raises(UnreadableFile, match="bzip2 or LZMA"):
        answer(tmp_path / "a.zip")


def rows(count):
    given = {"Product": PRODUCT, "Return or Payout Trigger": "Spreadbets", "Delivery Type": "CASH"}
    return table([given | {"Underlier ID": samples.numbered_isin(n)} for n in range(count)])


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.xml", lambda: TRADES[:-200], "not well-formed"),
        ("a.xml.gz", lambda: gzip.compress(TRADES.encode())[:-20], "cut short"),
        ("a.csv", lambda: rows(1200) + '"Equity', "never closed"),
        ("a.csv.gz", lambda: gzip.compress(rows(1200).encode())[:-20], "cut short"),
        ("a.json", lambda: json.dumps([samples.rates_swap()] * 1200)[:-20], "Invalid JSON"),
    ],
)
def test_a_file_that_is_cut_short_issues_nothing(upi, write, tmp_path, name, make, cause):
    status, said = upi("request_upis", write(name, make()), "--out", tmp_path / "o.csv", "--create")
    assert (status, cause in said, Record.objects.count()) == (1, True, 0)


def test_the_same_rows_are_issued_when_the_file_is_whole(db, write):
    answer(write("a.csv", rows(3)), create=True)
    assert Record.objects.count() == 3


def test_a_zip_of_too_many_trades_issues_nothing(db, write, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_ROWS", 400)
    with pytest.raises(UnreadableFile, match="at most 400 rows"):
        answer(write("a.zip", zipped({"a.xml": TRADES})), create=True)
    assert not Record.objects.exists()


@pytest.mark.parametrize("own", [7, date(2026, 1, 1)])
@pytest.mark.parametrize("held", ["NaN", "1e999", "-1e999"])
def test_a_cell_that_is_no_number_passes_through(upi, write, tmp_path, own, held):
    content = workbook([["Product", "Delivery Type", "Mine"], [PRODUCT, "CASH", own]])
    content = edited(content, "<v>7</v>" if own == 7 else "<v>46023</v>", f"<v>{held}</v>")
    upi("request_upis", write("a.xlsx", content), "--out", tmp_path / "o.xlsx")
    assert openpyxl.load_workbook(tmp_path / "o.xlsx").active["C2"].value == held


def test_a_date_that_calamine_cannot_hold_is_refused(db, write):
    content = workbook([["Product", "Delivery Type", "Mine"], [PRODUCT, "CASH", date(2026, 1, 1)]])
    with pytest.raises(UnreadableFile, match="damaged"):
        answer(write("a.xlsx", edited(content, "<v>46023</v>", "<v>-1e300</v>")))


ODD = [
    (float("nan"), "nan"),
    (10**30, str(10**30)),
    ("<r><&</r>", "<r><&</r>"),
    ("caf\udce9", "caf\N{REPLACEMENT CHARACTER}"),
    (datetime(2026, 1, 1, tzinfo=UTC), "2026-01-01T00:00:00+00:00"),
    (date(1800, 1, 1), "1800-01-01"),
]


@pytest.mark.parametrize("file_format", ["xlsx", "csv", "jsonl"])
def test_what_a_format_cannot_hold_is_written_as_text(file_format):
    cells, texts = zip(*ODD, strict=True)
    content = b"".join(writing.write([writing.Sheet("a", list("abcdef"), [cells])], file_format))
    read = {
        "xlsx": lambda: list(openpyxl.load_workbook(io.BytesIO(content)).active.values)[1],
        "csv": lambda: content.decode().splitlines()[1].split(","),
        "jsonl": lambda: json.loads(content).values(),
    }
    assert tuple(read[file_format]()) == texts


def test_sheets_get_names_that_excel_takes():
    sheets = [writing.Sheet(name, ["a"], []) for name in ("Sheet2", "sheet2", "a\x01b")]
    book = openpyxl.load_workbook(io.BytesIO(b"".join(writing.write(sheets, "xlsx"))))
    assert book.sheetnames == ["Sheet2", "Sheet3", "a b"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (lambda: f'<a b="{"c" * 6 * limits.MB}"/>', "damaged"),
        (lambda: "".join(f"<a{n}/>" for n in range(21_000)), "damaged"),
        (lambda: '<mergeCell ref="A1:B2"/>' * 20, "damaged"),
        (lambda: f"<c><v>{'1' * 2 * limits.MB}</v></c>", "a cell may hold"),
    ],
)
def test_a_sheet_that_would_cost_too_much_is_refused(db, write, more, cause):
    content = workbook([["Product", "Delivery Type"], [PRODUCT, "CASH"]])
    with pytest.raises(UnreadableFile, match=cause):
        answer(write("a.xlsx", edited(content, "</sheetData>", f"</sheetData>{more()}")))
