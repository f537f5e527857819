from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("codesets", "0008_audit_indexes"),
    ]

    operations = [
        migrations.AlterField(
            model_name="code",
            name="active",
            field=models.BooleanField(
                default=True,
                help_text="Untick to retire the value. Its UPIs are still found, but it gets no new UPI.",
            ),
        ),
        migrations.AlterField(
            model_name="code",
            name="other_names",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="What people call this value, separated by semicolons. No UPI depends on them.",
                max_length=1000,
            ),
        ),
        migrations.AlterField(
            model_name="houseconvention",
            name="value",
            field=models.CharField(
                help_text="The value that the name means at your firm, spelled as it is in the list.",
                max_length=350,
                verbose_name="means",
            ),
        ),
        migrations.AlterField(
            model_name="security",
            name="is_suggestion",
            field=models.BooleanField(
                default=False,
                help_text="A suggestion is offered in forms, but is not used to answer files.",
                verbose_name="only a suggestion",
            ),
        ),
        migrations.AlterField(
            model_name="security",
            name="lei",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="The LEI of the company, or of the security's issuer.",
                max_length=20,
                verbose_name="LEI",
            ),
        ),
    ]
