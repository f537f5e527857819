from typing import Any

import django.utils.timezone
from django.db import migrations, models


def note_classes_without_a_snapshot(apps: Any, schema_editor: Any) -> None:
    for mirror in apps.get_model("products", "Mirror").objects.all():
        files = apps.get_model("products", "ImportedFile").objects.filter(asset_class=mirror.pk)
        if not files.filter(is_snapshot=True, rows__gt=0, refused=0).exists():
            daily = files.filter(is_snapshot=False)
            mirror.daily_since = daily.aggregate(first=models.Min("day"))["first"]
            mirror.save()


class Migration(migrations.Migration):
    dependencies = [
        ("products", "0012_review_steps"),
    ]

    operations = [
        migrations.CreateModel(
            name="FailedImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="file")),
                ("subject", models.CharField(db_index=True, max_length=64)),
                ("reason", models.TextField()),
                ("refused", models.PositiveBigIntegerField(default=0)),
                ("failed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("tried_by", models.CharField(max_length=200)),
                ("last_tried_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("settled_at", models.DateTimeField(null=True)),
                ("dismissed_by", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "ordering": ["-last_tried_at", "-id"],
            },
        ),
        migrations.AddField(
            model_name="mirror",
            name="daily_since",
            field=models.DateField(null=True),
        ),
        migrations.RunPython(note_classes_without_a_snapshot, migrations.RunPython.noop),
    ]
