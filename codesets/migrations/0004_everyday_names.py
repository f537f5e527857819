from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("codesets", "0003_own_values"),
    ]

    operations = [
        migrations.AddField(
            model_name="code",
            name="other_names",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="What people call it, separated by semicolons. No UPI depends on these.",
                max_length=1000,
            ),
        ),
        migrations.CreateModel(
            name="Security",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("isin", models.CharField(max_length=12, verbose_name="ISIN")),
                ("name", models.CharField(blank=True, max_length=350)),
                ("ticker", models.CharField(blank=True, max_length=50)),
                ("ric", models.CharField(blank=True, max_length=50, verbose_name="RIC")),
                ("cusip", models.CharField(blank=True, max_length=9, verbose_name="CUSIP")),
                ("sedol", models.CharField(blank=True, max_length=7, verbose_name="SEDOL")),
                ("figi", models.CharField(blank=True, max_length=12, verbose_name="FIGI")),
                ("name_key", models.CharField(editable=False, max_length=350)),
                ("active", models.BooleanField(default=True)),
                (
                    "is_suggestion",
                    models.BooleanField(
                        default=False,
                        help_text="Forms offer it, and files do not use it.",
                        verbose_name="only a suggestion",
                    ),
                ),
                ("retired_by_load", models.BooleanField(default=False, editable=False)),
                ("source", models.CharField(editable=False, max_length=300)),
                ("load", models.CharField(editable=False, max_length=16)),
            ],
            options={
                "verbose_name_plural": "securities",
                "ordering": ["isin"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("name_key", ""), _negated=True),
                        fields=["name_key"],
                        name="security_by_name_key",
                    ),
                    models.Index(
                        condition=models.Q(("ticker", ""), _negated=True),
                        fields=["ticker"],
                        name="security_by_ticker",
                    ),
                    models.Index(
                        condition=models.Q(("ric", ""), _negated=True),
                        fields=["ric"],
                        name="security_by_ric",
                    ),
                    models.Index(
                        condition=models.Q(("cusip", ""), _negated=True),
                        fields=["cusip"],
                        name="security_by_cusip",
                    ),
                    models.Index(
                        condition=models.Q(("sedol", ""), _negated=True),
                        fields=["sedol"],
                        name="security_by_sedol",
                    ),
                    models.Index(
                        condition=models.Q(("figi", ""), _negated=True),
                        fields=["figi"],
                        name="security_by_figi",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("isin", "name", "ticker", "ric", "cusip", "sedol", "figi"),
                        name="one_security_a_row",
                    )
                ],
            },
        ),
    ]
