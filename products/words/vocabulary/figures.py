"""Words with figures in them: terms, series, strikes, amounts and dates."""

import re
from collections.abc import Iterator
from typing import cast

from products.standards import terms
from products.words.mention import Figure, Mention, Shape

_SPELLED = {
    word: number
    for number, word in enumerate(
        "one two three four five six seven eight nine ten eleven twelve".split(),  # noqa: SIM905
        start=1,
    )
}
_SPELLED_NUMBER = re.compile(rf"(?:{'|'.join(_SPELLED)})(?=[ -])")
_DIGIT = re.compile(r"\d")
_FRA = re.compile(r"(\d{1,2})m? ?[xv\N{MULTIPLICATION SIGN}] ?(\d{1,2})m?")
_TENORS = re.compile(r"(1|3|6|12)s(?:[ /]?(1|3|6|12)s)?")
_EXPIRY_AND_TERM = re.compile(
    r"\d{1,2}(?:[my]r?(?: ?(?:x|into|\N{MULTIPLICATION SIGN}) ?)?\d{1,2}yr?|y?nc\d{1,2}y?)"
)
_NUMBERED = re.compile(r"(series|ser|s|version|ver|v)[ .:]{0,2}(\d{1,3})")
_STRUCK = re.compile(r"\d[\d.,]* ?([cp])")
_LAYER = re.compile(r"(\d{1,2})%? ?- ?(\d{1,3})")
MONTH = (
    "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_DATE_IN_LETTERS = re.compile(f"{MONTH}|cal")
# The shapes that one word has, or a number with its unit.
_SHAPES: dict[Shape, str] = {
    "amount": r"\d[\d.,]* ?(?:k|mm|mn|mio|mln|million|bn?|billion|dv01)|\d+[.,][\d.,]+m|\d{5,}m",
    "points": r"\d[\d.,]* ?bps?",
    "strike": r"\d[\d.,]* ?delta",
    "factor": r"\d[\d.,]* ?x",
    "time": r"\d[\d.,]* ?[ap]m|\d\dt\d\d|\d\dz",
    "day_count": r"30e|365f|1t",  # FpML's 1T is a leg that pays once
    "date": rf"\d[\d.,]* ?(?:st|nd|rd|th)|\d{{0,4}}{MONTH}\d{{0,4}}|(?:cal|q[1-4]|h[12])\d{{0,4}}"
    r"|(?:win|sum)\d{2,4}",
    "length": r"\d+[.,][\d.,]+y|\d{1,2}y\d{1,2}m",
    "start": r"\d+x\d+",
    "large": r"\d{1,3}(?:,\d{3})+(?:\.\d+)?",
    "number": r"\d+[.,][\d.,]+",
}
_DAY = r"(?:[12]\d|3[01]|0?[1-9])(?:st|nd|rd|th)?"
_YEAR = r"(?:19|20)?\d\d"
# The shapes that may be spread over several words, each of which means nothing alone.
_SPREAD_SHAPES: dict[Shape, str] = {
    "day_count": r"(?:act(?:ual)?|a|30[eu]?\+?|bus)/"
    r"(?:act(?:ual)?|36[046]|252|365(?:[ .]?fixed|[fl])?)",
    "date": r"(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?(?:t\d\d:\d\d:\d\dz?)?"
    r"|20\d\d(?:0[1-9]|1[0-2])[0-3]\d"
    rf"|{_DAY}/{_DAY}/{_YEAR}|0[1-9]/{_YEAR}|1[0-2]/20\d\d"
    rf"|{_DAY}-{_DAY}-{_YEAR}|{_DAY}\.{_DAY}\.{_YEAR}"
    rf"|{_DAY}(?:[ /-]| of )?{MONTH}(?:\.?,?[ /-]?{_YEAR})?"
    rf"|{MONTH}\.?(?: {_DAY},?)?[ -]?{_YEAR}|{MONTH}\.? {_DAY}|(?:cal|q[1-4]|h[12])[ -]{_YEAR}",
    "time": r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?|t\+\d",
    "start": r"t\+\d{1,3}[dwmy]",
}


def _any_of(shapes: dict[Shape, str]) -> str:
    return "|".join(f"(?P<{shape}>{pattern})" for shape, pattern in shapes.items())


_ONE_WORD = re.compile(_any_of(_SHAPES))
_SPREAD = re.compile(rf"(?<![^\W_])(?:{_any_of(_SPREAD_SHAPES)})(?![^\W_]|[.,]\d|%)", re.IGNORECASE)
FIRST_WORDS = frozenset([*_SPELLED, "series", "ser", "s", "version", "ver", "v"])
"""The words with no digit that can start a figure of several words, such as "three months"."""


def spread_in(text: str) -> Iterator[tuple[Figure, int, int]]:
    """Each date, time and day count, such as "15 March 2027", with where it starts and stops."""
    for match in _SPREAD.finditer(text):
        yield Figure(cast(Shape, match.lastgroup), match[0]), *match.span()


def read(text: str) -> Mention | None:
    typed = text.lower()
    if spelled := _SPELLED_NUMBER.match(typed):
        typed = f"{_SPELLED[spelled[0]]}{typed[spelled.end() :]}"
    elif not _DIGIT.search(typed):
        is_a_date = _DATE_IN_LETTERS.fullmatch(typed)
        return Mention("aside", text, figure=Figure("date", text)) if is_a_date else None
    if term := terms.parse(typed):
        return Mention("term", text, [term], figure=Figure("length", text))
    if (match := _FRA.fullmatch(typed)) and 0 < int(match[2]) - int(match[1]) <= 12:
        if "v" in typed and "m" in typed:
            return None  # "3m v 6m" is two tenors, which are read one by one
        tenor = (int(match[2]) - int(match[1]), "MNTH")
        return Mention("period", text, [tenor], figure=Figure("start", text))
    if match := _TENORS.fullmatch(typed):
        tenors = [(int(months), "MNTH") for months in match.groups() if months]
        senses = frozenset(["basis"] if len(tenors) > 1 else [])
        return Mention("term", text, tenors, senses, figure=Figure("length", text))
    if _EXPIRY_AND_TERM.fullmatch(typed):
        expiry = Mention("expiry", text, figure=Figure("start", text))
        if "nc" in typed:
            expiry.doubt = f"“{text}” means that the trade can be called."
            expiry.suggests = frozenset(["exotic"])
        return expiry
    if match := _NUMBERED.fullmatch(typed):
        name = "Series" if match[1][0] == "s" else "Version"
        return Mention("word", text, values={f"UnderlyingCreditIndex{name}": int(match[2])})
    if match := _STRUCK.fullmatch(typed):
        side = {"OptionType": "CALL" if match[1] == "c" else "PUTO"}
        return Mention("struck", text, values=side, figure=Figure("strike", text))
    if (match := _LAYER.fullmatch(typed)) and int(match[1]) < int(match[2]) <= 100:
        return Mention("layer", text, figure=Figure("percent", text))
    return _of_one_word(typed, text)


def _of_one_word(typed: str, text: str) -> Mention | None:
    if match := _ONE_WORD.fullmatch(typed):
        return Mention("aside", text, figure=Figure(cast(Shape, match.lastgroup), text))
    if typed.isdecimal():
        return Mention("number", text, figure=Figure("large" if len(text) > 4 else "number", text))
    return None
