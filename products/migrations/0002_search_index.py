from typing import Any

from django.db import migrations

STATEMENTS = {
    "sqlite": [
        "CREATE VIRTUAL TABLE products_search USING fts5(words, tokenize=\"ascii tokenchars '_'\", columnsize=0)",
    ],
    "postgresql": [
        "CREATE TABLE products_search (rowid bigint PRIMARY KEY, words tsvector NOT NULL)",
        # Every search reads the whole pending list, so it is kept shorter than the default.
        "CREATE INDEX products_search_words ON products_search USING gin (words) WITH (gin_pending_list_limit = 1024)",
    ],
}


def create(apps: Any, schema_editor: Any) -> None:
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


def drop(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute("DROP TABLE products_search")


class Migration(migrations.Migration):
    dependencies = [("products", "0001_initial")]

    operations = [migrations.RunPython(create, drop)]
