"""What one report states about its product, in the same form for every kind of report.

A table's cell `EUR` under `2.56 Notional currency 1` and the same currency in ISO 20022 XML are
both `Fact(FactKind.NOTIONAL_CURRENCY, "EUR", name, leg=1)`. A reader gives each text as the report
has it. The comparisons decide what the text means, and what is to be ignored, such as OTHR.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any, NamedTuple


class FactKind(StrEnum):
    # These say which code is checked, and whether the report needs a code.
    CODE = auto()  # the trade's own UPI
    PRODUCT_ISIN = auto()  # stands in for the UPI, and is no underlier
    ACTION = auto()  # NEWT, MODI, TERM and so on
    NO_CONTRACT_DATA = auto()  # any text: a message that leaves out the product's whole block
    UNREADABLE = auto()  # why the value that the fact names could not be read
    TRADE_DATE = auto()  # 2026-07-15, with no time

    # The regulators' fields.
    ASSET_CLASS = auto()  # INTR, or IR
    CONTRACT_TYPE = auto()  # SWAP
    CFI = auto()
    NOTIONAL_CURRENCY = auto()
    SETTLEMENT_CURRENCY = auto()
    PLACE_OF_SETTLEMENT = auto()  # HK, or Hong Kong
    EXCHANGE_RATE_BASIS = auto()  # EUR/USD
    DELIVERY = auto()
    OPTION_TYPE = auto()
    CALL_CURRENCY = auto()
    PUT_CURRENCY = auto()
    OPTION_STYLE = auto()  # may repeat
    RATE_CODE = auto()  # EURI
    RATE_ISIN = auto()
    RATE_NAME = auto()
    REFERENCE_PERIOD = auto()  # "3 MNTH", or "3" beside a PERIOD_UNIT of the same leg
    PERIOD_UNIT = auto()
    SCHEDULE = auto()  # any text: the leg's notional has a schedule
    UNDERLIER_ISIN = auto()
    UNDERLIER_TYPE = auto()  # I for an ISIN, B for a basket, or X for an index
    INDEX_NAME = auto()
    UNDERLIER_UPI = auto()
    OTHER_UNDERLIER = auto()  # a ticker, RIC or CUSIP, which the securities table may know
    SENIORITY = auto()
    REFERENCE_ENTITY = auto()
    SERIES = auto()
    VERSION = auto()
    TRANCHE = auto()  # true or false
    BASE_PRODUCT = auto()
    SUB_PRODUCT = auto()
    FURTHER_SUB_PRODUCT = auto()

    # DTCC looks these up by the code.
    SHORT_NAME = auto()
    OFFICIAL_UNDERLIER_NAME = auto()

    # A firm's own columns, and those of a book or an export.
    PRODUCT = auto()
    CURRENCY_PAIR = auto()
    UNDERLIER = auto()  # any identifier or listed name
    UNDERLIER_NAME = auto()  # the firm's own words
    TERM = auto()  # the product's own attribute: "3M", or "3" beside a TERM_UNIT
    TERM_UNIT = auto()
    NOTIONAL_SCHEDULE = auto()
    RETURN_TRIGGER = auto()
    VALUATION_METHOD = auto()
    CONTRACT_SPECIFICATION = auto()
    UNDERLYING_ASSET_TYPE = auto()
    ISSUER_TYPE = auto()
    OPTION_STYLE_AND_TYPE = auto()

    # What a layout makes of a row as a whole.
    IDENTITY = auto()  # of the product that a sure or decided row describes
    LEADS_TO = auto()  # that product's official code, if the code may be reported
    NEEDS_NO_UPI = auto()  # the sentence that says who or what has settled that
    READERS_DOUBT = auto()  # a sentence on what keeps the row from confirming any code


FROM_THE_CODE = (FactKind.SHORT_NAME, FactKind.OFFICIAL_UNDERLIER_NAME)
"""These can show that a code was altered, but are no evidence that it fits the trade."""
NOT_OF_THE_PRODUCT = (
    FactKind.CODE,
    FactKind.PRODUCT_ISIN,
    FactKind.ACTION,
    FactKind.NO_CONTRACT_DATA,
    FactKind.TRADE_DATE,
    FactKind.UNREADABLE,
    FactKind.IDENTITY,
    FactKind.LEADS_TO,
    FactKind.NEEDS_NO_UPI,
    FactKind.READERS_DOUBT,
)
OF_THE_SWAP = "swap"
"""The section of the facts about the swap that a swaption is written on."""


class Fact(NamedTuple):
    kind: FactKind
    text: str
    """Never empty, and never a party's name or an amount."""
    name: str
    """What the report calls the fact: a column's heading, or the name of an XML field."""
    leg: int = 0
    """1 or 2, or 0 if the report names no leg."""
    section: str = ""
    """The asset class that the heading starts with, as in a multi-asset product's row."""
    is_assumed: bool = False
    """Whether a layout has assumed the value, so that a difference is only a warning."""
    choices: tuple[str, ...] = ()
    """For a value in doubt, all that the value could be."""


Facts = tuple[Fact, ...]
"""All that one report states. Reports with equal facts are checked once."""


def text_in(facts: Facts, kind: FactKind) -> str:
    """The text of the first fact of this kind, or an empty text."""
    return next((fact.text for fact in facts if fact.kind is kind), "")


class Report(NamedTuple):
    """One reported trade."""

    place: str
    """Where the file has the report, such as "row 12"."""
    trade_id: str
    """The UTI or another ID of the trade, or an empty text."""
    cells: Sequence[Any]
    """The cells under the source's columns, which the checked file repeats."""
    facts: Facts
    problem: str = ""
    """Why the report cannot be read, which makes it `wrong`."""
    line: str = ""
    """The text of `cells` in a CSV file, which the checked file may copy."""
    is_a_trade: bool = True
    """A book's titles, totals and notes are copied, and get no verdict."""


@dataclass
class ReportSource:
    """Reports that share their columns, and become one sheet of the checked file."""

    sheet: str
    columns: Sequence[str]
    reports: Iterator[Report]
    size: int
    """About how many reports there are, for a progress bar."""
    fields: Sequence[str] = ()
    """Names for the summary to list if they are never compared, beside those of the facts."""
    digest: Callable[[], str] | None = None
    """Replaces the file's own digest. It is empty if a part of the source could not be read."""
