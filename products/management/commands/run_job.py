from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from products.jobs import process_limits, queue
from products.models import Job


class Command(BaseCommand):
    help = "Work through an uploaded file. The server runs this itself."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("job")
        parser.add_argument("--attempt", type=int, help="which the server has claimed")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["attempt"] is None:
            queue.run(Job.objects.get(pk=options["job"]))
            return
        process_limits.apply()
        for job in Job(pk=options["job"], attempt=options["attempt"]).this_attempt():
            queue.attempt(job)
