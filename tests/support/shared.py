"""The DSB's published material, which is no part of the project."""

import json
import os
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DIRECTORY = Path(os.environ.get("UPI_SHARED_DIR") or ROOT.parent / "shared")


def path(name):
    if not (DIRECTORY / name).exists():
        pytest.skip(
            f"needs {name if DIRECTORY.is_dir() else 'the shared files'} under UPI_SHARED_DIR"
        )
    return DIRECTORY / name


def json_lines(name):
    return [json.loads(line) for line in path(name).read_text().splitlines()]


def real_records():
    names = ("rates-sample", "transcribed")
    return [each for name in names for each in json_lines(f"reference/records/{name}.records")]


@cache
def codeset(name):
    schema = json.loads(path(f"reference/dsb/codesets/{name}").read_text())
    return {"type": "string", "enum": schema["enum"]}


def _inlined(schema):
    if isinstance(schema, list):
        return [_inlined(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    if "codesets/" in schema.get("$ref", ""):
        return codeset(Path(schema["$ref"]).name)
    return {key: _inlined(value) for key, value in schema.items()}


@cache
def dsb_schema(name):
    """The schema of this name, with its codesets inlined."""
    asset_class = name.removeprefix("Request.").split(".")[0]
    return _inlined(json.loads(path(f"reference/dsb/UPI/{asset_class}/{name}.json").read_text()))
