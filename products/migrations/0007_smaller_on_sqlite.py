"""SQLite's index keeps its tokens packed, and so does a record its array of CFI codes."""

from typing import Any

from django.db import migrations

import products.fields
from products.search.index import entries
from upi_site.database.migrating import pages_of

_STATEMENTS = [
    "ALTER TABLE products_search RENAME TO products_former",
    "CREATE TABLE products_entry (rowid INTEGER PRIMARY KEY, tokens BLOB NOT NULL)",
    "CREATE VIEW products_words AS SELECT rowid, unpacked(tokens) AS words FROM products_entry",
    "CREATE VIRTUAL TABLE products_search USING fts5(words, tokenize=\"ascii tokenchars '_'\","
    " columnsize=0, content='products_words')",
]


def shrink(apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "sqlite":
        return
    for statement in _STATEMENTS:
        editor.execute(statement)
    with editor.connection.cursor() as cursor:
        for page in pages_of(cursor, "products_record", "derived", "the search index"):
            between = "SELECT rowid, words FROM products_former WHERE rowid BETWEEN %s AND %s"
            cursor.execute(between, [page[0][0], page[-1][0]])
            held = cursor.fetchall()
            cursor.executemany("INSERT INTO products_search (rowid, words) VALUES (%s, %s)", held)
            packed = [(pk, entries.packed(words)) for pk, words in held]
            cursor.executemany("INSERT INTO products_entry VALUES (%s, %s)", packed)
            smaller = [(products.fields.packed(text), pk) for pk, text in page]
            cursor.executemany(
                "UPDATE products_record SET derived = %s WHERE id = %s",
                [each for each in smaller if isinstance(each[0], bytes)],
            )
    editor.execute("DROP TABLE products_former")


class Migration(migrations.Migration):
    dependencies = [("products", "0006_official_records")]

    operations = [
        migrations.SeparateDatabaseAndState(
            [migrations.RunPython(shrink)],
            [migrations.AlterField("record", "derived", products.fields.PackedJSONField())],
        )
    ]
