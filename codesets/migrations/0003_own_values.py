"""Marks the values that an admin or a table added, and the one that only a CRF names."""

from typing import Any

from django.db import migrations, models


def mark(apps: Any, schema_editor: Any) -> None:
    codes = apps.get_model("codesets", "Code").objects
    added = apps.get_model("codesets", "Change").objects.filter(
        action="added", codeset=models.OuterRef("codeset"), value=models.OuterRef("value")
    )
    codes.filter(models.Exists(added.exclude(source__regex=", value [0-9]+$"))).update(is_own=True)
    codes.filter(value="NATURAL GAS-CHICAGO CITY-GATES-INSIDE FERC").update(is_own=True)


class Migration(migrations.Migration):
    dependencies = [("codesets", "0002_former_names")]

    operations = [
        migrations.AddField(
            model_name="code",
            name="is_own",
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        migrations.RunPython(mark, migrations.RunPython.noop),
    ]
