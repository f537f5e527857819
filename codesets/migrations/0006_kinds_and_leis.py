"""A security gets a kind and an LEI, and its name's key leaves out more legal forms."""

from typing import Any

from django.db import migrations, models

from codesets.names import company_key
from codesets.starter.shares import shares


def fill_in(apps: Any, editor: Any) -> None:
    rows = apps.get_model("codesets", "Security").objects.using(editor.connection.alias)
    rows.filter(isin__in={share["isin"] for share in shares()}).update(kind="share")
    names, last = rows.order_by("pk").values_list("pk", "name", "name_key"), 0
    while chunk := list(names.filter(pk__gt=last)[:10_000]):
        last = chunk[-1][0]
        for pk, name, stored in chunk:
            if (key := company_key(name)) != stored:
                rows.filter(pk=pk).update(name_key=key)


class Migration(migrations.Migration):
    dependencies = [
        ("codesets", "0005_usual_names"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="security",
            name="one_security_a_row",
        ),
        migrations.AddField(
            model_name="security",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("share", "Share"),
                    ("fund", "Fund"),
                    ("bond", "Bond"),
                    ("index", "Index"),
                ],
                db_default="",
                default="",
                max_length=5,
            ),
        ),
        migrations.AddField(
            model_name="security",
            name="lei",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Of the company or issuer.",
                max_length=20,
                verbose_name="LEI",
            ),
        ),
        migrations.AlterField(
            model_name="security",
            name="isin",
            field=models.CharField(blank=True, max_length=12, verbose_name="ISIN"),
        ),
        migrations.AddIndex(
            model_name="security",
            index=models.Index(
                condition=models.Q(("lei", ""), _negated=True),
                fields=["lei"],
                name="security_by_lei",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.UniqueConstraint(
                fields=("isin", "name", "ticker", "ric", "cusip", "sedol", "figi", "lei"),
                name="one_security_a_row",
            ),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
