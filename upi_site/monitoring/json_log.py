"""The log with UPI_LOG_FORMAT=json, in which every line is one JSON object.

    {"time": "2026-12-18T09:30:00.123Z", "level": "INFO", "logger": "stdout", "message": "Serving…"}

This module is used before Django is set up, so it reads no settings.
"""

import io
import json
import logging
import sys
import threading
from datetime import UTC, datetime
from typing import Any, TextIO

from upi_site.config import environment


def is_on() -> bool:
    return environment.choice("UPI_LOG_FORMAT", ("text", "json")) == "json"


class Formatter(logging.Formatter):
    """A message with named fields, as in `logger.info("id=%(id)s", fields)`, has them as keys."""

    def format(self, record: logging.LogRecord) -> str:
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        line: dict[str, Any] = {
            "time": moment.replace("+00:00", "Z"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
        }
        if isinstance(record.args, dict) and record.name.startswith("upi."):
            line |= record.args
        # Django passes the request with a 500's traceback.
        if meta := getattr(getattr(record, "request", None), "META", None):
            line["id"] = meta.get("upi.request_id")
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


def log_uncaught_errors() -> None:
    """Log what Python would print by itself, so that a whole traceback is one line."""

    def log(kind: Any, error: Any, traceback: Any) -> None:
        if kind is not SystemExit:
            logging.getLogger("upi").error("Uncaught: %r", error, exc_info=(kind, error, traceback))

    def log_from(hook: Any) -> None:
        log(hook.exc_type, hook.exc_value, hook.exc_traceback)

    sys.excepthook = log
    threading.excepthook = sys.unraisablehook = log_from
    logging.captureWarnings(True)
    logging.getLogger("py.warnings").setLevel(logging.WARNING)


def convert_output() -> None:
    """In a server's processes, whose output is all log, make JSON of whatever is printed."""
    if is_on() and not isinstance(sys.stdout, _Lines):
        sys.stdout = _Lines(sys.stdout, "stdout", "INFO")
        sys.stderr = _Lines(sys.stderr, "stderr", "WARNING")


class _Lines(io.TextIOBase):
    def __init__(self, stream: TextIO, name: str, level: str) -> None:
        self._stream, self._name, self._level = stream, name, level
        self._unfinished = ""

    def write(self, text: str) -> int:
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in filter(str.strip, lines):
            is_error = line.partition(":")[0].endswith("Error")  # as in "CommandError: …"
            level = "ERROR" if is_error else self._level
            record = logging.makeLogRecord({"name": self._name, "levelname": level, "msg": line})
            self._stream.write(f"{Formatter().format(record)}\n")
            self._stream.flush()
        return len(text)

    def fileno(self) -> int:
        return self._stream.fileno()
