"""The `upi` command, which is also manage.py."""

import os
import sys
from importlib.metadata import version

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class

OWN_APPS = ("upi_site", "products", "codesets")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "upi_site.settings")
    command = sys.argv[1] if len(sys.argv) > 1 else "--help"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
    if command in ("-h", "--help"):
        print(_overview())
    elif command == "--version":
        print(version("upi-service"))
    elif command != "help" and command not in get_commands():
        print(f"Error: there is no command {command!r}. `upi --help` lists them.", file=sys.stderr)
        sys.exit(2)
    else:
        execute_from_command_line(["upi", *sys.argv[1:]])


def _overview() -> str:
    lines = ["usage: upi COMMAND [--help]", ""]
    for name, app in sorted(get_commands().items()):
        if app in OWN_APPS:
            lines.append(f"  {name:16}{load_command_class(app, name).help}")
    return "\n".join([*lines, "", "`upi help` lists Django's own commands too."])
