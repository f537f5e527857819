"""A firm's cells on their way through a CSV answer."""

import codecs
import csv
import io
import json
import random

import pytest

from tests.support import samples
from upi_site.tabular import csv_rows, own_separator, writing

CELLS = ["  Zürich, Genève", "-1 000 000,00", "-0,25%", 'a;"b"|\r\nc', "'=1", "'007"]
HEADINGS = ["Ort", "Nominal", "Satz", "Notiz", "Formel", "Währung"]
KNOWN = {
    "request_upis": {"Product": samples.BASKET_CFD, "Delivery Type": "Cash"},
    "check_reports": {"UPI": "QZ1"},
}


def as_text(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def rows_in(content, separator):
    assert content.startswith(codecs.BOM_UTF8)
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=separator))


@pytest.mark.parametrize("command", KNOWN)
@pytest.mark.parametrize(
    ("separator", "encoding", "first_line"),
    [
        (";", "cp1252", "sep=;\n"),
        ("\t", "utf-16", ""),
        ("|", "utf-8", "A, B\n"),
        (",", "utf-8", ""),
    ],
)
def test_an_answer_keeps_the_separator(upi, tmp_path, command, separator, encoding, first_line):
    rows = [[*HEADINGS, *KNOWN[command]], [*CELLS, *KNOWN[command].values()]]
    book, out = tmp_path / "book.csv", tmp_path / "out.csv"
    book.write_bytes((first_line + as_text(rows, separator)).encode(encoding))
    upi(command, book, "--out", out, "--keep-separator")
    assert [row[: len(rows[0])] for row in rows_in(out.read_bytes(), separator)] == rows
    upi(command, book, "--out", out)
    assert out.read_bytes().startswith(b"Ort,Nominal,")


def test_a_single_column_has_the_separator_that_its_file_names(upi, write, tmp_path):
    out = tmp_path / "out.csv"
    upi("check_reports", write("a.csv", "sep=;\nUPI\nQZ1,5\n"), "--out", out, "--keep-separator")
    assert rows_in(out.read_bytes(), ";")[1][:2] == ["QZ1,5", "wrong"]


@pytest.mark.parametrize("command", KNOWN)
def test_formats_that_have_no_separator(upi, write, tmp_path, command):
    book = write("book.jsonl", json.dumps(KNOWN[command]))
    for name, separator in [("out.csv", ","), ("out.tsv", "\t")]:
        result = upi(command, book, "--out", tmp_path / name, "--keep-separator")
        assert "no separator to keep" in str(result)
        assert rows_in((tmp_path / name).read_bytes(), separator)[0][0] in KNOWN[command]
    assert upi(command, book, "--out", tmp_path / "out.xlsx", "--keep-separator")[0] == 2


def test_an_answer_is_rewritten_wherever_its_blocks_are_cut():
    chance = random.Random(31)
    rows = [["".join(chance.choices('aé,;"\n ', k=size)) for size in (0, 2, 6)] for _ in range(300)]
    rows.append(["long" * 50_000, "a\rb", ""])
    written = b"".join(writing.write([writing.Sheet("", "abc", rows)], "csv"))
    blocks = (written[at : at + 7] for at in range(0, len(written), 7))
    rewritten = b"".join(own_separator.rewritten(blocks, "csv", ";"))
    assert rewritten.decode("utf-8-sig") == as_text(["abc", *rows], ";")


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        (" a;  b ;c; ", [" a", "  b ", "c", " "]),
        ("a; b; c;", ["a", "b", "c", ""]),
        ('a;b; "c"; d;  -5', ["a", "b", "c", " d", "-5"]),
        ('a;b; "c;d"', ["a", "b", "c;d"]),
        ('a;b; "c\nd"', ["a", "b", "c\nd"]),
        ('a;"b\nc"; d', ["a", "b\nc", " d"]),
    ],
)
def test_a_cell_keeps_the_spaces_that_are_its_own(text, cells):
    assert list(csv_rows.split(io.StringIO(text), ";")) == [(cells, text)]


def test_a_number_is_left_alone_and_a_formula_made_of_it_is_not():
    chance = random.Random(31)
    for _ in range(2_000):
        grouping = chance.choice(["", ",", ".", "'", "\u2019", " ", "\u00a0", "\u2009", "\u202f"])
        whole = f"{chance.randrange(10 ** chance.randint(1, 12)):,}".replace(",", grouping)
        digits = chance.choice([whole, f"{whole},25", f"{whole}.5", ".5"])
        number = chance.choice("+-") + digits + chance.choice(["", "%", "\u00a0%", "e-3", "E+10"])
        assert writing.defused(number) == writing.restored(number) == number
        tail = chance.choice(["+2", " -2", "*A1", "(1)", "|'cmd'!A0", "\n=1", ":2", " A1", "e"])
        for formula in (number + tail, chance.choice("=@-\t") + number):
            assert writing.defused(formula) == f"'{formula}"
            assert writing.restored(f"'{formula}") == formula


@pytest.mark.parametrize("text", ["-1+2", "=1", "-A1", "@x", "- 1 -2", "-e3", "-1 000,00", "-.5"])
def test_what_an_earlier_release_defused_is_restored(text):
    assert writing.restored(f"'{text}") == text
