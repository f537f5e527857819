import os
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from products.files import jobs
from products.models import Job


class Command(BaseCommand):
    help = "Work through an uploaded file. The server runs this itself."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("job")

    def handle(self, *args: Any, **options: Any) -> None:
        if hasattr(os, "nice"):
            os.nice(5)  # requests come first
        jobs.run(Job.objects.get(pk=options["job"]))
