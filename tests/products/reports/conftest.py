import csv

import pytest

from tests.support import samples
from tests.support.tables import table


@pytest.fixture
def check(upi, write, tmp_path):
    def run(report, *options):
        path = write("report.csv", table(report)) if isinstance(report, list) else report
        run.status, run.output = upi("check_reports", path, "--out", tmp_path / "out.csv", *options)
        return list(csv.DictReader((tmp_path / "out.csv").open()))

    return run


@pytest.fixture
def imported(api, upi, write):
    def run(request, **identifier):
        record = samples.official(api, request, **identifier)
        assert upi("import_records", write("a.records", [record]))[0] == 0
        return record["Identifier"]["UPI"]

    return run
