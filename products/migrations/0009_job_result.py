"""A new name for a field. Its column keeps the old name, so the database does not change."""

from django.db import migrations

import products.fields


class Migration(migrations.Migration):
    dependencies = [("products", "0008_give_back_the_room")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameField("job", "report", "result"),
                migrations.AlterField(
                    "job",
                    "result",
                    products.fields.OrderedJSONField(db_column="report", default=dict),
                ),
            ]
        )
    ]
