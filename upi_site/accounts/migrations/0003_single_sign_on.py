from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_token_last_use"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="is_in_no_group",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="user",
            name="oidc_issuer",
            field=models.CharField(
                default="", editable=False, max_length=255, verbose_name="issuer"
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="oidc_subject",
            field=models.CharField(
                default="", editable=False, max_length=255, verbose_name="subject"
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                condition=models.Q(("oidc_subject", ""), _negated=True),
                fields=("oidc_issuer", "oidc_subject"),
                name="one_user_for_a_subject",
            ),
        ),
    ]
