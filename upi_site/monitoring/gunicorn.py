"""For gunicorn's `--logger-class`. Nothing else imports this, since gunicorn is optional."""

from typing import Any

from gunicorn import glogging

from upi_site.monitoring import json_log


class Logger(glogging.Logger):
    """Makes gunicorn's own lines follow UPI_LOG_FORMAT."""

    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        if json_log.is_on():
            for handler in (*self.error_log.handlers, *self.access_log.handlers):
                handler.setFormatter(json_log.Formatter())
