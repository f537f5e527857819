"""Columns for a duplicate's target and a record's underlier, read as 1.0.0 wrote them."""

import re
from collections.abc import Iterator
from typing import Any

import orjson
from django.db import migrations, models

from upi_site.database.migrating import pages_of

DUPLICATE = re.compile(r"\s*duplicate\W+use\W+(QZ[0-9A-Z]{10})\b", re.IGNORECASE)
KEYS = ("UnderlyingInstrumentUPI", "UnderlyingInstrumentIndex", "UnderlyingInstrumentISIN")
NOT_EQUITY = ("Rates", "Credit", "Foreign_Exchange", "Commodities")


def underliers(holder: dict[str, Any]) -> Iterator[str]:
    yield from (holder[key][:350] for key in KEYS if type(holder.get(key)) is str)
    for key, value in holder.items():
        if type(value) is dict and key not in NOT_EQUITY:
            yield from underliers(value)


def fill(apps: Any, schema_editor: Any) -> None:
    with schema_editor.connection.cursor() as cursor:
        columns = "status, status_reason, attributes"
        for page in pages_of(cursor, "products_record", columns, "the links between records"):
            rows = []
            for pk, status, reason, attributes in page:
                match = DUPLICATE.match(reason) if status == "Deleted" else None
                underlier = next(underliers(orjson.loads(attributes)), "")
                if match or underlier:
                    rows.append((match[1].upper() if match else "", underlier, pk))
            cursor.executemany(
                "UPDATE products_record SET duplicate_target = %s, underlier = %s WHERE id = %s",
                rows,
            )


class Migration(migrations.Migration):
    dependencies = [("products", "0002_search_index")]

    operations = [
        migrations.AddField(
            model_name="record",
            name="duplicate_target",
            field=models.CharField(blank=True, db_default="", default="", max_length=12),
        ),
        migrations.AddField(
            model_name="record",
            name="underlier",
            field=models.CharField(blank=True, db_default="", default="", max_length=350),
        ),
        migrations.AddField(
            model_name="recordchange",
            name="note",
            field=models.TextField(blank=True, db_default="", default=""),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("duplicate_target", ""), _negated=True),
                fields=["duplicate_target"],
                name="by_duplicate_target",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("underlier", ""), _negated=True),
                fields=["underlier"],
                name="by_underlier",
            ),
        ),
    ]
