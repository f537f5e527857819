import csv
from pathlib import Path

import pytest

from tests.support import samples


@pytest.fixture
def check_xml(upi, write, tmp_path):
    def run(content, *options, name="report.xml"):
        out = tmp_path / "checked.csv"
        out.unlink(missing_ok=True)
        path = content if isinstance(content, Path) else write(name, content)
        run.status, run.output = upi("check_reports", path, "--out", out, *options)
        run.text = out.read_text() if out.exists() else ""
        return list(csv.DictReader(run.text.splitlines())) if out.exists() else None

    return run


@pytest.fixture
def code_of(api, upi, write):
    """Imports an official record for a request, and gives its code."""

    def run(request):
        record = samples.official(api, request)
        assert upi("import_records", write("official.records", [record]))[0] == 0
        return record["Identifier"]["UPI"]

    return run


@pytest.fixture
def code(code_of):
    return code_of(samples.rates_swap(**samples.leg("EUR-EURIBOR", 3)))
