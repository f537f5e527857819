from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("codesets", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="code",
            name="former_names",
            field=models.JSONField(db_default=[], default=list, editable=False),
        ),
    ]
