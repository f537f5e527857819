"""Millions of records, stored as an import would store them, but without reading a file.

python -m tests.benchmarks.fill COUNT
"""

import os
import sys
from itertools import islice

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "upi_site.settings"
django.setup()

from django.db import connection, transaction  # noqa: E402

from codesets import revision, snapshot  # noqa: E402
from products.engine.reference import Reference  # noqa: E402
from products.exchange.record_json import from_json  # noqa: E402
from products.identity import inserts  # noqa: E402
from products.identity.candidates import Candidate  # noqa: E402
from products.official import mirror  # noqa: E402
from tests.benchmarks import workloads  # noqa: E402


def records(count):
    reference = Reference(snapshot.current())
    for document in workloads.real_mix(count):
        record = from_json(document)
        record.stands, record.created_by = True, "benchmark"
        record.created_at = record.imported_version = record.updated_at
        Candidate(record).evaluate(reference)
        yield record


if connection.vendor == "sqlite":
    connection.cursor().execute("PRAGMA cache_size = -1000000")
made, token = records(int(sys.argv[1])), revision.current()
while chunk := list(islice(made, 1000)):
    with transaction.atomic():
        mirror.note_records(chunk)
        inserts.insert(chunk, token)
        for _ in range(199):
            inserts.insert(list(islice(made, 1000)), token)
