"""SQLite keeps the pages that packing has freed, unless it is told to give them back."""

import sys
from typing import Any

from django.db import OperationalError, migrations


def vacuum(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite":
        try:
            editor.execute("VACUUM")
        except OperationalError as error:  # new records will fill them
            print(f"The database file was not made smaller: {error}.", file=sys.stderr)


class Migration(migrations.Migration):
    atomic = False
    dependencies = [("products", "0007_smaller_on_sqlite")]
    operations = [migrations.RunPython(vacuum, migrations.RunPython.noop)]
