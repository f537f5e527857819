from typing import Any

import django.utils.timezone
from django.db import migrations, models

import products.fields


def note_classes(apps: Any, schema_editor: Any) -> None:
    official = apps.get_model("products", "Record").objects.filter(issuer="DSB")
    classes = {
        name.partition(".")[0] for name in official.values_list("product", flat=True).distinct()
    }
    mirror = apps.get_model("products", "Mirror")
    mirror.objects.bulk_create(mirror(asset_class=each, has_records=True) for each in classes)


class Migration(migrations.Migration):
    dependencies = [
        ("products", "0005_job_queue"),
    ]

    operations = [
        migrations.CreateModel(
            name="CountedFile",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=500)),
                ("counted_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("counted_by", models.CharField(max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="DsbCall",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sent_at", models.DateTimeField(db_index=True, verbose_name="when")),
                ("asked_by", models.CharField(max_length=200, verbose_name="who")),
                ("is_create", models.BooleanField(verbose_name="create")),
                ("product", models.CharField(max_length=200)),
                ("identity", models.CharField(db_index=True, max_length=64)),
                ("request", products.fields.OrderedJSONField()),
                ("status", models.PositiveSmallIntegerField(null=True)),
                ("result", models.TextField(blank=True)),
            ],
            options={
                "verbose_name": "call to the DSB",
                "verbose_name_plural": "calls to the DSB",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ImportedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="file")),
                ("key", models.CharField(max_length=64, unique=True)),
                ("stamp", models.CharField(db_index=True, max_length=64)),
                ("asset_class", models.CharField(blank=True, max_length=40)),
                ("day", models.DateField(null=True)),
                ("is_snapshot", models.BooleanField(default=False, verbose_name="snapshot")),
                ("rows", models.PositiveBigIntegerField()),
                ("refused", models.PositiveBigIntegerField()),
                (
                    "imported_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="imported"
                    ),
                ),
                ("imported_by", models.CharField(max_length=200, verbose_name="by")),
            ],
            options={
                "verbose_name_plural": "mirror and imported files",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Mirror",
            fields=[
                ("asset_class", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("as_of", models.DateField(null=True)),
                ("has_records", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="ReportCount",
            fields=[
                ("upi", models.CharField(max_length=12, primary_key=True, serialize=False)),
                ("count", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.AlterField(
            model_name="job",
            name="kind",
            field=models.CharField(
                choices=[
                    ("look_up", "Look up"),
                    ("create", "Look up and create"),
                    ("import", "Import records"),
                    ("check", "Check a report"),
                    ("count", "Check and count a report"),
                    ("preview", "Preview codesets"),
                    ("load", "Load codesets"),
                ],
                max_length=10,
            ),
        ),
        migrations.RunPython(note_classes, migrations.RunPython.noop),
    ]
