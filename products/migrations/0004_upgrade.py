import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("products", "0003_duplicates_and_underliers"),
    ]

    operations = [
        migrations.CreateModel(
            name="Upgrade",
            fields=[
                ("name", models.CharField(max_length=100, primary_key=True, serialize=False)),
                ("done_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
    ]
