"""Long files on two cores beside one, in the rows of `measures`."""

import csv

from tests.benchmarks import workloads
from tests.benchmarks.measures import command, in_turns, ratio_row

_HEADER = {"AssetClass": "Asset Class", "InstrumentType": "Instrument Type", "UseCase": "Product"}


def gains(new_installation, scratch, laps):
    records = list(workloads.real_copies(laps))
    path, size = workloads.write_lines(scratch / "long.records", records), len(records)

    def imported(cores):
        with new_installation() as empty:
            return command(empty, size, "import_records", path, "--cores", cores)[0]

    two, one = in_turns(lambda: imported("2"), lambda: imported("1"), rounds=3)
    yield ratio_row(f"Import {size:,} records on two cores", two, one, "one core", 1.4)

    book = scratch / "long.csv"
    rows = _write_book(book, records)
    with new_installation() as mirror:
        mirror.run("import_records", path)
        look_up = mirror, rows, "request_upis", book, "--out", scratch / "o.csv", "--cores"
        two, one = in_turns(
            lambda: command(*look_up, "2")[0], lambda: command(*look_up, "1")[0], rounds=3
        )
    yield ratio_row(f"Look up {rows:,} rows on two cores", two, one, "one core", 1.4)


def _write_book(path, records):
    """A row for each standard Rates record. Returns how many there are."""
    rows = [
        {heading: each["Header"][key] for key, heading in _HEADER.items()} | each["Attributes"]
        for each in records
        if each["Header"]["AssetClass"] == "Rates" and each["Header"]["UseCase"] != "Non_Standard"
    ]
    with path.open("w", newline="") as out:
        writer = csv.DictWriter(out, list({heading: None for row in rows for heading in row}))
        writer.writeheader()
        writer.writerows(rows)
    return len(rows)
