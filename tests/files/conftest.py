import csv
import io
from pathlib import Path

import pytest


@pytest.fixture
def answer(upi, write, tmp_path):
    def run(content, *options, name="book.csv"):
        out = tmp_path / "out.csv"
        if content != out:
            out.unlink(missing_ok=True)
        path = content if isinstance(content, Path) else write(name, content)
        run.status, run.output = upi("request_upis", path, "--out", out, *options)
        return (
            list(csv.DictReader(io.StringIO(out.read_bytes().decode()))) if out.exists() else None
        )

    return run
