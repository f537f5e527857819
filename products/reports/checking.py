"""Checking a file of reports: the same rows, each with a verdict on its UPI and what that means."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from products.identity import store
from products.official import report_counts
from products.official.mirror import Misses
from products.progress import Progress
from products.reports import readings, tables, verdicts, workbook
from products.reports.coverage import FieldCoverage
from products.reports.facts import FactKind, Facts, Report, ReportSource, text_in
from products.reports.iso20022.source import source_of
from products.reports.results import CHECK_COLUMNS, VERDICTS, Checked, Result, unreadable
from products.standards import upi as upi_code
from upi_site.tabular import writing
from upi_site.tabular.csv_writing import ExtendedRow
from upi_site.tabular.files import InputFile
from upi_site.tabular.xml_files import is_xml

__all__ = ["VERDICTS", "Checked", "check_file"]

_REMEMBERED = 5_000
_CHUNK = 100  # reports, whose cells still fit in the processor's cache


def check_file(
    file: InputFile,
    file_format: str,
    progress: Progress,
    *,
    count_as: str = "",
    on_checked: Callable[[Checked], object] | None = None,
    on_coverage: Callable[[FieldCoverage], object] | None = None,
    by_a_layout: Sequence[ReportSource] = (),
) -> Iterator[bytes]:
    """Write the checked file. `count_as` is who has the codes counted, if anyone does.

    Which columns were compared goes into the file's notices, unless `on_coverage` takes it.
    `by_a_layout` is the file as a layout has read it. Without that, its headings are read.
    """
    sources = by_a_layout or _sources(file)
    size = sum(source.size for source in sources)
    if by_a_layout:
        progress.rows_expected += size  # reading the book has counted its rows against the limit
    else:
        progress.expect(file, size, lambda: _reports_in(file))
    if not Misses():
        file.notice("no official records are imported, so no code can be confirmed.")
    coverage = FieldCoverage(name for source in sources for name in source.fields)
    listeners = [on_checked] if on_checked else []
    checker = _Checker(progress, listeners, coverage, is_by_a_layout=bool(by_a_layout))
    sheets = [checker.sheet(source) for source in sources]
    if file_format == "xlsx":
        yield from workbook.write(sheets, checker.listeners.append)
    else:
        yield from writing.write(sheets, file_format)
    if on_coverage:
        on_coverage(coverage)
    else:
        for sentence in coverage.sentences():
            file.notice(sentence)
    if count_as:
        _count(checker.codes, file, sources[0], count_as)


def _count(codes: Counter[str], file: InputFile, source: ReportSource, actor: str) -> None:
    digest = source.digest() if source.digest else file.digest()
    if not digest:
        file.notice("its codes are not counted, since a part of it could not be read.")
    elif report_counts.add(codes, digest=digest, name=file.name, actor=actor):
        file.notice("its codes are counted.")
    else:
        file.notice("it was counted before, so its codes are not counted again.")


def _sources(file: InputFile) -> list[ReportSource]:
    """Choose the reader for this kind of file."""
    return [source_of(file)] if is_xml(file) else tables.sources_in(file)


def _reports_in(file: InputFile) -> Iterator[Report]:
    for source in _sources(file):
        yield from source.reports


class _Judged(NamedTuple):
    result: Result
    cells: tuple[str, ...]
    code: str
    """The reported code, if it is one that can be counted."""

    @classmethod
    def of(cls, facts: Facts, result: Result) -> "_Judged":
        code = text_in(facts, FactKind.CODE)
        is_counted = result.record or not upi_code.problem(code)
        return cls(result, tuple(result.cells()), code if is_counted else "")


@dataclass
class _Checker:
    progress: Progress
    listeners: list[Callable[[Checked], object]]
    coverage: FieldCoverage
    is_by_a_layout: bool = False
    codes: Counter[str] = field(default_factory=Counter)
    known: dict[Facts, _Judged] = field(default_factory=dict)
    """Recent results and their cells, since a day's trades are mostly the same few products."""
    memory: dict[Facts, Result] = field(default_factory=dict)
    """The results that hold whatever the trade's date."""

    def sheet(self, source: ReportSource) -> writing.Sheet:
        rows = chain.from_iterable(map(self._rows, store.chunks(source.reports, _CHUNK)))
        return writing.Sheet(source.sheet or "Checked", [*source.columns, *CHECK_COLUMNS], rows)

    def _rows(self, reports: Sequence[Report]) -> Iterator[list[Any]]:
        trades = [report for report in reports if report.is_a_trade]
        judgements = self._judge(trades)
        for report in reports:
            if not report.is_a_trade:
                yield [*report.cells, *["" for _ in CHECK_COLUMNS]]
                continue
            judged = next(judgements)
            if report.problem:
                judged = _Judged.of(report.facts, unreadable(report.problem))
            self._announce(report, judged)
            yield ExtendedRow(report.cells, report.line, judged.cells)
        self.progress.rows_expected -= len(reports) - len(trades)
        self.progress.advance(len(trades))

    def _judge(self, reports: Sequence[Report]) -> Iterator[_Judged]:
        for cache in (self.known, self.memory):
            if len(cache) > _REMEMBERED:
                cache.clear()
        found = [self.known.get(report.facts) for report in reports]
        pairs = list(zip(reports, found, strict=True))
        new = list({report.facts for report, judged in pairs if not judged})
        for facts, result in zip(new, verdicts.check(new, self.memory), strict=True):
            if self.is_by_a_layout:
                result = readings.with_reading(result, facts)
            self.known[facts] = _Judged.of(facts, result)
            self.coverage.note(facts, result)
        return (judged or self.known[report.facts] for report, judged in pairs)

    def _announce(self, report: Report, judged: _Judged) -> None:
        result = judged.result
        if judged.code:
            self.codes[judged.code] += 1
        if result.verdict == "ok" and not result.compared:
            self.coverage.ok_on_nothing += 1
        self.progress.counts[result.verdict] += 1
        if result.verdict == "wrong":
            self.progress.on_refusal(report.place, judged.cells[1])
        for listener in self.listeners:
            listener(Checked(report.place, report.trade_id, report.facts, result))
