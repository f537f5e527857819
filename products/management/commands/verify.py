import sys
from typing import Any

from django.core.management.base import CommandParser

from products.identity.verification import Verification
from products.models import Record
from upi_site.commands import base


class Command(base.Command):
    help = "Check that each product has one UPI, and that every link and index entry holds."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--repair", action="store_true", help="mend the faults, with history")

    def run(self, **options: Any) -> None:
        faults = self._pass(repair_as=self.actor if options["repair"] else "")
        if faults and options["repair"]:
            self.stdout.write("These are repaired. Checking again.")
            faults = self._pass()
        if faults:
            advice = "" if options["repair"] else " `upi verify --repair` mends them."
            self.warn([f"Faults found: {faults:,}.{advice}"])
            sys.exit(1)
        self.stdout.write(f"No faults. Records checked: {Record.objects.count():,}.")

    def _pass(self, repair_as: str = "") -> int:
        count = 0
        with self.progress_bar(Record.objects.count()) as bar:
            for line in Verification(repair_as, bar.update).faults():
                self.say([line])
                count += 1
        return count
