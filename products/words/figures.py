"""Words with figures in them: terms, series, strikes, amounts and dates."""

import re
from collections.abc import Iterator

from products.standards import terms
from products.words.mention import Mention

_SPELLED = {"one": 1, "two": 2, "three": 3, "five": 5, "six": 6, "seven": 7, "nine": 9, "ten": 10}
_SPELLED_NUMBER = re.compile(rf"^({'|'.join(_SPELLED)})(?=[ -])")
_FRA = re.compile(r"(\d{1,2}) ?[xv\N{MULTIPLICATION SIGN}] ?(\d{1,2})")
_TENORS = re.compile(r"(1|3|6|12)s(?:[ /]?(1|3|6|12)s)?")
_EXPIRY_AND_TERM = re.compile(
    r"\d{1,2}(?:[my]r?(?: ?(?:x|into|\N{MULTIPLICATION SIGN}) ?)?\d{1,2}yr?|y?nc\d{1,2}y?)"
)
_NUMBERED = re.compile(r"(series|ser|s|version|ver|v)[ .:]{0,2}(\d{1,3})")
_STRUCK = re.compile(r"\d[\d.,]* ?([cp])")
_LAYER = re.compile(r"(\d{1,2})%? ?[-\N{EN DASH}] ?(\d{1,3})")
_MONTH = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_DETAIL = re.compile(
    r"\d[\d.,]* ?(?:k|mm|mn|mio|mln|million|bn?|billion|bps?|x|st|nd|rd|th|dv01|delta)"
    r"|\d+[.,][\d.,]+m?|\d+x\d+"
    rf"|\d{{0,2}}(?:{_MONTH})\d{{0,4}}|(?:cal|q[1-4]|h[12]|win|sum)\d{{0,4}}"
)


def readings(text: str, at: int) -> Iterator[Mention]:
    typed = _SPELLED_NUMBER.sub(lambda match: str(_SPELLED[match[1]]), text.lower())
    if term := terms.parse(typed):
        yield Mention("term", text, at, [term])
    elif (match := _FRA.fullmatch(typed)) and 0 < int(match[2]) - int(match[1]) <= 12:
        yield Mention("period", text, at, [(int(match[2]) - int(match[1]), "MNTH")])
    elif match := _TENORS.fullmatch(typed):
        tenors = [(int(each), "MNTH") for each in match.groups() if each]
        yield Mention("term", text, at, tenors, senses=frozenset(["basis"] * (len(tenors) - 1)))
    elif _EXPIRY_AND_TERM.fullmatch(typed):
        yield Mention("expiry", text, at)
    elif match := _NUMBERED.fullmatch(typed):
        name = "Series" if match[1][0] == "s" else "Version"
        yield Mention("word", text, at, values={f"UnderlyingCreditIndex{name}": int(match[2])})
    elif match := _STRUCK.fullmatch(typed):
        side = {"OptionType": "CALL" if match[1] == "c" else "PUTO"}
        yield Mention("struck", text, at, values=side)
    elif (match := _LAYER.fullmatch(typed)) and int(match[1]) < int(match[2]) <= 100:
        yield Mention("layer", text, at)
    elif _DETAIL.fullmatch(typed):
        yield Mention("detail", text, at)
