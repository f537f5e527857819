"""Keeping a spreadsheet from running a cell's text as a formula, and getting the text back."""

import re

# Quotation marks already in front count too, so that removing one always restores the text.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NUMBER = re.compile(
    r"""
    [+-]
    (?: [0-9]+ (?: [.,][0-9]+ | [ \u00a0\u2009\u202f'\u2019][0-9]{3} )* [.,]? | [.,][0-9]+ )
    (?: [eE][+-]?[0-9]+ )?
    (?: [ \u00a0\u2009\u202f]?% )?
    """,
    re.VERBOSE,
)
# Files from releases up to 1.2.0 have the mark before every other number.
_NEVER_DEFUSED = re.compile(r"[+-][0-9]+(?:[.,][0-9]+)*")


def defused(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def restored(text: str) -> str:
    if text.startswith("'") and _FORMULA.match(text, 1) and not _NEVER_DEFUSED.fullmatch(text, 1):
        return text[1:]
    return text
