"""Bring in what Django's admin logged about users and securities, and the tokens' dates."""

from typing import Any

from django.db import migrations

_ACTIONS = {1: "made", 2: "changed", 3: "deleted"}
_EARLIER = "From before the audit trail."


def bring_in(apps: Any, schema_editor: Any) -> None:
    from django.contrib.admin.models import LogEntry  # only to put its message in words

    alias, event = schema_editor.connection.alias, apps.get_model("audit", "Event")
    logged = apps.get_model("admin", "LogEntry").objects.using(alias)
    logged = logged.filter(content_type__model__in=["user", "security"]).order_by("pk")
    found = []
    for each in logged.select_related("user", "content_type"):
        message = LogEntry(change_message=each.change_message).get_change_message()
        found.append(
            event(
                at=each.action_time,
                kind=each.content_type.model,
                action=_ACTIONS[each.action_flag],
                actor=each.user.username,
                subject=each.object_repr,
                note=f"{message} {_EARLIER}".strip(),
            )
        )
    tokens = apps.get_model("accounts", "Token").objects.using(alias).order_by("pk")
    for pk, name, owner, *times in tokens.values_list(
        "pk", "name", "user__username", "created_at", "revoked_at"
    ):
        found += (
            event(
                at=at,
                kind="token",
                action=action,
                subject=f"{owner}: {name} (#{pk})",
                note=_EARLIER,
            )
            for action, at in zip(("made", "revoked"), times, strict=True)
            if at
        )
    event.objects.using(alias).bulk_create(found, batch_size=500)


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0001_initial"),
        ("accounts", "0001_initial"),
        ("admin", "0003_logentry_add_action_flag_choices"),
        ("contenttypes", "0002_remove_content_type_name"),
    ]

    operations = [migrations.RunPython(bring_in, migrations.RunPython.noop)]
