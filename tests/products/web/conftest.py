from contextlib import nullcontext

import pytest

from products.jobs import queue


@pytest.fixture
def _run_here(monkeypatch):
    """Each job runs in this process. The browser tests run jobs for real."""
    monkeypatch.setattr(queue, "_spawn", queue.run)
    monkeypatch.setattr(queue, "_heartbeat", lambda job, progress: nullcontext())
