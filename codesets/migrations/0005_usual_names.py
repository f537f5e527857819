"""An installation that has its lists gets the usual names too. A new one gets them with those."""

from typing import Any

from django.db import migrations

from codesets.starter import other_names, suggested_shares


def add(apps: Any, editor: Any) -> None:
    alias = editor.connection.alias
    codes = apps.get_model("codesets", "Code").objects.using(alias)
    for pk, codeset, value in list(codes.values_list("pk", "codeset", "value")):
        if usual := other_names.usual(codeset, value):
            codes.filter(pk=pk).update(other_names=usual)
    if codes.exists():
        security = apps.get_model("codesets", "Security")
        security.objects.using(alias).bulk_create(suggested_shares(security), ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = [("codesets", "0004_everyday_names")]

    operations = [migrations.RunPython(add, migrations.RunPython.noop)]
