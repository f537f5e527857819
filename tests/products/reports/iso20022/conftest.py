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
def code(imported):
    return imported(samples.rates_swap(**samples.leg("EUR-EURIBOR", 3)))
