"""Secrets that come from files."""

import pytest
from django.core.exceptions import ImproperlyConfigured

from upi_site.config import environment


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("UPI_X_FILE", str(tmp_path / "hunter2"))
    return tmp_path / "hunter2"


def test_a_secret_in_the_environment_is_taken_as_it_is(monkeypatch):
    assert environment.secret("UPI_X") == ""
    monkeypatch.setenv("UPI_X", " a b ")
    assert environment.secret("UPI_X") == " a b "


@pytest.mark.parametrize("content", [" pä ss ", " pä ss \n", " pä ss \r\n", "\ufeff pä ss \n"])
def test_a_file_loses_only_what_an_editor_adds(file, content):
    file.write_bytes(content.encode())
    assert environment.secret("UPI_X") == " pä ss "


@pytest.mark.parametrize(
    ("content", "value", "cause"),
    [
        (b"hunter2", "hunter2", "not both"),
        (None, "", "cannot be read: No such file"),
        (b" \n", "", "is empty"),
        (b"hunter2\xff", "", "not UTF-8"),
    ],
)
def test_an_error_names_the_cause_and_shows_no_secret(file, monkeypatch, content, value, cause):
    monkeypatch.setenv("UPI_X", value)
    if content:
        file.write_bytes(content)
    with pytest.raises(ImproperlyConfigured, match=f"UPI_X_FILE.*{cause}") as raised:
        environment.secret("UPI_X")
    assert "hunter2" not in str(raised.value)
