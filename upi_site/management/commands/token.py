from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser
from django.db import transaction

from upi_site.accounts import tokens
from upi_site.accounts.models import Role, User
from upi_site.commands import base


class Command(base.Command):
    help = "Print a new API token for a user, making the user if need be."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", metavar="USER")
        parser.add_argument("--role", choices=Role.values, help="default for a new user: analyst")
        parser.add_argument("--days", type=int, help="until it expires (default: never)")

    def run(self, **options: Any) -> None:
        name, role, days = options["user"], options["role"], options["days"]
        if days is not None and not 1 <= days <= 36500:
            self.wrong_usage("--days must be from 1 to 36500.")
        try:
            User._meta.get_field("username").clean(name, None)
        except ValidationError as error:
            self.wrong_usage(error.messages[0])
        with transaction.atomic():
            known = User.objects.filter(username=name).first()
            user = known or User.objects.create_user(name, role=role or Role.ANALYST)
            if not user.is_active:
                raise CommandError(f"{name} is inactive, so a token would not work.")
            if role and role != user.role and user.uses_sign_on:
                raise CommandError(f"{name} uses single sign-on, so groups give the role.")
            if role:
                user.role = role
                user.save(update_fields=["role"])
            secret = tokens.issue(user=user, name="Made on the command line", days=days)
        whom = name if known else f"the new user {name}"
        if (granted := tokens.lifetime(user, days)) != days:
            self.stderr.write(
                f"{name} uses single sign-on, so the token lasts {granted} days.", str
            )
        self.stderr.write(f"A token for {whom} ({user.role}), shown only now:", str)
        self.stdout.write(secret)
