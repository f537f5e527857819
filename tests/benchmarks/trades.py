"""The measurements on real trades, in the rows of `measures`."""

import itertools
import zipfile

from tests.benchmarks.measures import command
from tests.support import shared


def _streaming_row(work, unit, target, results):
    (small, (small_rate, small_peak)), (large, (rate, peak)) = sorted(results.items())
    return (
        f"{work}, {large:,} {unit}",
        f"{rate:,.0f}/s, {peak:.0f} MB",
        f"{small:,} {unit}: {small_rate:,.0f}/s, {small_peak:.0f} MB",
        f"{target:,}/s, flat",
        rate >= target and peak <= 1.1 * small_peak,
    )


def reports(mirror, scratch, size):
    (path,) = shared.path("reference/reports").glob("*RATES*.zip")
    with zipfile.ZipFile(path) as archive:
        header, *rows = archive.read(archive.namelist()[0]).splitlines(keepends=True)
    results, report = {}, scratch / "report.csv"
    for count in (size // 4, size):
        report.write_bytes(header + b"".join(itertools.islice(itertools.cycle(rows), count)))
        results[count] = command(mirror, count, "check_reports", report, "--out", scratch / "o.csv")
    yield _streaming_row("Check a report", "rows", 10_000, results)
