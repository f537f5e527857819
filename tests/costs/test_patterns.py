"""No regular expression in the source backtracks its way past linear time."""

import ast
import random
import re
from importlib import import_module
from pathlib import Path

import pytest

from codesets.names import company_key, name_key
from products.reports.headings import PATTERNS
from products.search.tokens import _OTHER_SYNTAX
from tests.support.work import outgrows
from upi_site.tabular.files import _MARKUP

SCANS = ("search", "sub", "split", "findall", "finditer")
ANCHORED = ("match", "fullmatch")
SIGNS = [*" \n.,-_/:(['\"<!+a1A"]


def uses_in(module):
    """Each pattern that is compiled or written in place, with the method that is called on it."""
    for call in ast.walk(ast.parse(Path(module.__file__).read_text())):
        match call:
            case ast.Call(ast.Attribute(ast.Name(name), method), [first, *_]):
                held = getattr(module, name, None)
                if held is re and isinstance(first, ast.Constant) and method in SCANS + ANCHORED:
                    held = re.compile(first.value)
                if isinstance(held, re.Pattern) and isinstance(held.pattern, str):
                    yield held, "finditer" if method in SCANS else method


def all_uses():
    for package in ("codesets", "products", "upi_site"):
        root = Path(import_module(package).__file__).parent
        for path in sorted(root.rglob("*.py")):
            if "\nimport re\n" in path.read_text():
                parts = path.relative_to(root.parent).with_suffix("").parts
                yield from uses_in(import_module(".".join(parts).removesuffix(".__init__")))
    yield from ((re.compile(each), "finditer") for each in _OTHER_SYNTAX)
    yield from ((re.compile(each), "match") for each, _ in _MARKUP)
    yield from ((re.compile(each), "fullmatch") for each in PATTERNS.values())


def slow_input(pattern, method):
    """A start, a part that is repeated, and an end, made of the pattern's own words and signs."""
    rng = random.Random(ascii(pattern.pattern))
    words = re.findall(r"[A-Za-z]{2,}", re.sub(r"\\.", " ", pattern.pattern)) or ["a"]

    def run(text):
        return list(pattern.finditer(text)) if method in SCANS else getattr(pattern, method)(text)

    shapes = [(start, sign, "x\n\0") for start in ("", "EUR", words[0]) for sign in SIGNS]
    for _ in range(40):
        part = rng.choice(SIGNS) + rng.choice(words + SIGNS) + rng.choice(["", *SIGNS[:3]])
        shapes.append((rng.choice(["", *words, *SIGNS]), part, rng.choice(["\0", " x", "\n\n"])))
    for start, part, end in shapes:
        if outgrows(run, lambda n, s=start, p=part, e=end: s + p * n + e):
            return start, part, end
    return None


def test_every_pattern_takes_linear_time():
    uses = list(dict.fromkeys(all_uses()))
    assert len(uses) > 80
    assert {x.pattern: slow for x, method in uses if (slow := slow_input(x, method))} == {}


@pytest.mark.parametrize("pattern", [r"(?:[\s,.]+(?:co|inc)\b\.?)+$", r"\s+vs\s", r"\(.*?\)"])
def test_a_pattern_that_backtracks_is_found(pattern):
    assert slow_input(re.compile(pattern), "finditer")


def test_a_company_has_the_key_that_earlier_releases_stored():
    earlier = re.compile(r"(?:[\s,.&]+(?:inc|co|company|ag|s\.?a|holdings?)\b\.?)+$", re.IGNORECASE)
    pieces = [*" ,.&\n-s", " Inc", " co", "mpany", ".a", "g", " S.A.", " Holdings", "Nestlé"]
    rng = random.Random(1)
    for _ in range(20_000):
        name = "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        assert company_key(name) == name_key(earlier.sub("", name)), name
