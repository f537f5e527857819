"""Splitting a confirmation, or a row of a book, into labels with their values, and other text."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from products.engine.faults import folded
from products.standards.terms import unit_named
from products.words.spotting.tokens import tidied
from products.words.vocabulary import keys_of, labels, plain_words, product_names, trade_words
from products.words.vocabulary.labels import LabelRole

_COLON = re.compile(r"(?<!\d):|:(?!\d)")
_WORD = re.compile(r"[^\W_]+")
_AT_LINE_START = re.compile(r" ?(?:\(?\w{1,3}[.)] |[-*•] )?([A-Za-z][A-Za-z0-9 ()/&'_-]{0,70})")
_ANSWER = re.compile(r"(?i) ?(?:not applicable|inapplicable|applicable|none|n/a|yes|no)(?![\w-])")
# A label has no figures and no comma. A word in another alphabet would be lost in a listed label.
_IN_NO_LABEL = re.compile(r"[\d,;.]|[^\W\x00-\x7f]")
_INLINE_END = re.compile(r"[,;] |\. | / |$")
_SENTENCE_END = re.compile(r"(?<=[a-z)][a-z)\"”]\.) (?=[A-Z])")
_BARE = re.compile(r"(?i)[-+]?\d[\d.,]*+ ?(?:%|[dwmy]|days?|weeks?|mo|mnth|months?|yrs?|years?)?")
"""A number or a term, which means nothing without its heading."""
_LONGEST_LABEL = 6  # words
_FEWEST_LABELS = 3  # of a confirmation, whose legal paragraphs are then not read as trade words
_PROSE_WORDS = keys_of("""
    the; of; this; that; and; or; to; in; as; by; is; be; are; shall; will; any; such; with; which
    between; you; us; our; its; not; has; have; each; if; for
""")


class Passage(NamedTuple):
    text: str
    label: str = ""
    role: LabelRole = LabelRole.ANY
    is_closed: bool = False
    """Whether the value's end is certain, as a line's or a cell's is."""
    is_heading: bool = False
    """Whether someone chose this label's column, so that the label itself is in no doubt."""
    is_prose: bool = False
    column: int = 0
    heading: str = ""
    """Of the column whose cell was read as free text."""


def of_cells(cells: Iterable[tuple[str, str]]) -> list[Passage]:
    """From a row's headings and cells. A cell may be a description with labels of its own."""
    found: list[Passage] = []
    for column, (heading, cell) in enumerate(cells):
        role, text = labels.role_of(heading), tidied(cell).strip()
        if role in (LabelRole.UNKNOWN, *labels.PARTIES) and not _BARE.fullmatch(text):
            role = LabelRole.ANY  # someone has said that this column describes the product
        elif role in labels.PARTIES:
            role = LabelRole.UNKNOWN
        last = found[-1] if found else Passage("")
        is_a_value = last.role is LabelRole.RATE_TERM and last.text.removesuffix(".0").isdecimal()
        if role is LabelRole.RATE_TERM and is_a_value and unit_named(text):
            text = f"{found.pop().text.removesuffix('.0')} {text}"  # a term's value, then its unit
        is_a_ticker = text == "NA" and labels.names_an_underlier(heading)
        is_yes_or_no = folded(text) in labels.YES | labels.NO and not is_a_ticker
        needs_its_heading = is_yes_or_no or _BARE.fullmatch(text)
        if role is LabelRole.ANY and not needs_its_heading:
            found += [passage._replace(column=column, heading=heading) for passage in of_text(text)]
        elif text:
            found.append(
                Passage(text, heading, role, is_closed=True, is_heading=True, column=column)
            )
    return found


def of_text(text: str) -> list[Passage]:
    lines = [line for line in tidied(text).split("\n") if line.strip()]
    is_form = sum(bool(_line_label(line)) for line in lines) > 1
    found: list[Passage] = []
    for line in lines:
        first, *rest = _of_line(line, is_form=is_form)
        if found and found[-1].label and not found[-1].text and not first.label:
            first = found.pop()._replace(text=first.text)  # a value on the line below its label
        found += [first, *rest]
    found = [passage for passage in found if passage.label or passage.text]
    is_confirmation = sum(bool(passage.label) for passage in found) >= _FEWEST_LABELS
    return list(_with_prose_marked(found)) if is_confirmation else found


def _colons(line: str) -> list[int]:
    """Those that may end a label. A time of day and ISDA's taxonomy have colons too."""
    masked = product_names.TAXONOMY.sub(lambda match: "x" * len(match[0]), line)
    return [match.start() for match in _COLON.finditer(masked)]


def _line_label(line: str) -> re.Match[str] | None:
    colons = _colons(line)
    match = _AT_LINE_START.fullmatch(line, 0, colons[0]) if colons else None
    return match if match and len(match[1].split()) <= _LONGEST_LABEL + 2 else None


def _inline_label(line: str, floor: int, colon: int) -> int | None:
    """Where the label before a colon starts, in a line that has other text before it."""
    words = list(_WORD.finditer(line, max(floor, colon - 80), colon))[-_LONGEST_LABEL:]
    starts = [word.start() for word in words if not _IN_NO_LABEL.search(line, word.start(), colon)]
    for start in starts:
        if labels.listed_role(line[start:colon]):
            return start
    if not (starts and _ANSWER.match(line, colon + 1)):
        return None
    for start in starts:
        key = folded(line[start:colon])
        if key in trade_words.MEANINGS or key in plain_words.ASIDES:
            return start
    return starts[-1]


def _of_line(line: str, *, is_form: bool) -> list[Passage]:
    spans: list[tuple[int, int]] = []  # of each label, up to its colon
    opening = _line_label(line) if is_form else None
    for colon in _colons(line):
        floor = spans[-1][1] + 1 if spans else 0
        start = opening.start(1) if opening and not spans else _inline_label(line, floor, colon)
        if start is not None:
            spans.append((start, colon))
    if not spans:
        return [Passage(line.strip())]
    found = [] if opening else [Passage(line[: spans[0][0]].strip())]
    for (start, colon), (stop, _) in zip(spans, [*spans[1:], (len(line), 0)], strict=True):
        label, value = line[start:colon].strip(), line[colon + 1 : stop]
        role, is_closed = labels.role_of(label), bool(opening) and stop == len(line)
        answer = _ANSWER.match(value)
        if is_closed or not (answer or role is not LabelRole.ANY):
            cut = len(value)
        else:
            cut = answer.end() if answer else next(_INLINE_END.finditer(value)).start()
        found += [
            Passage(value[:cut].strip(), label, role, is_closed),
            Passage(value[cut:].strip()),
        ]
    return [passage for passage in found if passage.label or passage.text] or [Passage("")]


def _with_prose_marked(passages: Iterable[Passage]) -> Iterator[Passage]:
    goes_on = False  # whether the line above was prose that stopped in mid-sentence
    for passage in passages:
        sentences = _SENTENCE_END.split(passage.text)
        if passage.label:
            yield passage._replace(text=sentences.pop(0))
            goes_on = False
        for sentence in sentences:
            words = sentence.lower().split()
            is_prose = goes_on or (
                len(words) > 7 and sum(word in _PROSE_WORDS for word in words) > 2
            )
            goes_on = is_prose and not sentence.endswith((".", ":"))
            yield Passage(sentence, is_prose=is_prose)
