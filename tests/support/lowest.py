"""Prints the service's dependencies, pinned to their lower bounds."""

import re
import tomllib
from pathlib import Path

if __name__ == "__main__":
    for each in tomllib.loads(Path("pyproject.toml").read_text())["project"]["dependencies"]:
        name, least = re.match(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", each).groups()
        print(f"{name}=={least}")
