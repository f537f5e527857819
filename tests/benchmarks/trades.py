"""The measurements on real trades, in the rows of `measures`."""

import itertools
import random
import re
import statistics
import time
import zipfile
from urllib.parse import urlencode
from xml.etree import ElementTree

from tests.benchmarks import client
from tests.benchmarks.measures import command
from tests.support import blotters, shared
from tests.support.iso20022 import document, with_code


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


def xml_reports(mirror, scratch, size):
    """The sample reports in one document, each copy with its own UTI and one of 30 trade dates."""
    samples, rng = [], random.Random(0)
    for case in shared.json_lines("reference/iso20022/facts.jsonl"):
        text = shared.path(f"reference/iso20022/{case['file']}").read_text()
        code = (case["from_fpml"] or {}).get("dsb_upi")
        samples += re.findall(r"(?s)<Rpt>.*</Rpt>", with_code(text, code) if code else text)

    def copy(number):
        day = f"<ExctnTmStmp>2026-06-{rng.randint(1, 30):02}"
        text = re.sub("<ExctnTmStmp>.{10}", day, rng.choice(samples))
        return text.replace("</UnqTxIdr>", f"{number}</UnqTxIdr>")

    start, end = document("@reports@").split("@reports@")
    results, path = {}, scratch / "reports.xml"
    for count in (size // 4, size):
        with path.open("w") as out:
            out.writelines(itertools.chain([start], map(copy, range(count)), [end]))
        results[count] = command(mirror, count, "check_reports", path, "--out", scratch / "o.csv")
    (rate, peak), (_, small_peak) = results[size], results[size // 4]
    bare = size / _seconds_to_parse(path)
    yield (
        f"Check ISO 20022 XML, {size:,} reports in {path.stat().st_size / 2**20:.0f} MB",
        f"{rate:,.0f}/s, {rate / bare:.2f} times, {peak:.0f} MB",
        f"bare `iterparse`: {bare:,.0f}/s; {size // 4:,} reports: {small_peak:.0f} MB",
        "0.5, flat",
        rate >= bare / 2 and peak <= 1.1 * small_peak,
    )


def _seconds_to_parse(path):
    started = time.perf_counter()
    for _, element in ElementTree.iterparse(path):
        if element.tag.endswith("}Rpt"):
            element.clear()
    return time.perf_counter() - started


def suggestions(mirror):
    """Each phrase as it is typed, a letter at a time."""
    server, auth = mirror.serve(workers=1), {"Authorization": f"Bearer {mirror.token()}"}
    phrases = [case["words"] for case in shared.json_lines("cases/phrases.jsonl")]
    typed = [words[:end] for words in phrases for end in range(1, len(words) + 1)]
    calls = [client.message(f"/api/suggestions?{urlencode({'words': x})}", **auth) for x in typed]
    client.latencies(server, calls[:50], b"drafts")
    times = client.latencies(server, calls, b"drafts")
    slow = statistics.quantiles(times, n=100)[-1]
    result = f"{statistics.median(times):.0f} ms, and {slow:.0f} ms at the 99th percentile"
    yield "Suggestions", result, "", "50 ms", slow <= 50


def fpml(mirror, scratch, size):
    """The labelled example trades, over and over in one document."""
    names = [case["file"] for case in shared.json_lines("cases/trades.jsonl")]
    texts = (shared.path(f"reference/trades/{name}").read_text(errors="replace") for name in names)
    found = (re.search(r"(?s)<trade[ >].*</trade>", text) for text in texts)
    trades = [re.sub(r' \w+:\w+="[^"]*"', "", each[0]) for each in found if each]
    results, path = {}, scratch / "trades.xml"
    for count in (size // 4, size):
        with path.open("w") as out:
            out.write('<dataDocument xmlns="http://www.fpml.org/FpML-5/confirmation">')
            out.writelines(itertools.islice(itertools.cycle(trades), count))
            out.write("</dataDocument>")
        results[count] = command(mirror, count, "request_upis", path, "--out", scratch / "o.csv")
    yield _streaming_row("Look up FpML", "trades", 500, results)


def own_books(mirror, scratch, size):
    """Descriptions of 500 products, each with its own amount, price and dates."""
    rng, results, path = random.Random(0), {}, scratch / "blotter.csv"
    products = blotters.products(500)
    for count in (size // 4, size):
        with path.open("w") as out:
            out.write("Trade ID,Description\n")
            out.writelines(
                f'T{n},"{blotters.trade(rng.choice(products), rng)}"\n' for n in range(count)
            )
        options = ["--columns", "Description", "--out", scratch / "o.csv"]
        results[count] = command(mirror, count, "request_upis", path, *options)
    yield _streaming_row("Look up a firm's own book", "descriptions", 3000, results)
