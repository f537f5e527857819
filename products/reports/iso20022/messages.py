"""Finding the reports in a stream of XML, whatever wraps their messages."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from products.engine.faults import quoted
from products.standards.iso20022 import OTHER_MESSAGES, PURPOSES, TRADE_REPORTS
from products.standards.xml_branches import Lineage, branches, local_name, namespace_of
from products.standards.xml_stream import NAME_CHARACTERS, NotReadable

_WANTED = "Only auth.030 and auth.107 are checked"
_MESSAGE = re.compile(r":([a-z]{4}\.[0-9]{3})\.[0-9]{3}\.[0-9]{2}")
_FPML = (
    'This is FpML, not a trade report. To find its UPIs, use "Upload" under Files. '
    "A program can use POST /api/trades."
)


def reports_in(stream: IO[bytes]) -> Iterator[Element]:
    """Each `Rpt` or `Stat`, and anything else that stands where they do.

    NotReadable is raised only after the reports that could be read. That is also how a message of
    another kind is named, when one envelope holds both.
    """
    survey = _Survey()
    for lineage in branches(stream, survey.is_report):
        if local_name(lineage[-1].tag) != "DataSetActn":  # which says that there are none
            yield lineage[-1]
    if refusal := survey.refusal():
        raise NotReadable(refusal)


class _Survey:
    """Picks out the reports, and notes what else the XML holds."""

    def __init__(self) -> None:
        self.root = self.other_message = ""
        self.has_trade_report = self.has_trade_data = self.has_fpml = self.has_strays = False

    def is_report(self, lineage: Lineage) -> bool:
        name = local_name(lineage[-1].tag)
        parent = local_name(lineage[-2].tag) if len(lineage) > 1 else ""
        if parent == "TradData" and len(lineage) > 2 and _is_trade_report(lineage[-3]):
            return True
        self.root = self.root or name
        if name in TRADE_REPORTS:
            self.has_trade_report = True
        elif name == "TradData" and parent in TRADE_REPORTS:
            self.has_trade_data = True
        elif name == "CmonTradData":
            self.has_strays |= any(map(_is_trade_report, lineage))
        elif name in OTHER_MESSAGES or parent == "Document":
            self._note_other_message(lineage)
        if name in ("FpML", "trade") or lineage[-1].get("fpmlVersion"):
            self.has_fpml |= name != "trade" or "fpml.org" in namespace_of(lineage).lower()
        return False

    def _note_other_message(self, lineage: Lineage) -> None:
        named = _MESSAGE.search(namespace_of(lineage)[:NAME_CHARACTERS])
        message = OTHER_MESSAGES.get(local_name(lineage[-1].tag)) or (named[1] if named else "")
        if not message.startswith("head.") and message not in TRADE_REPORTS.values():
            self.other_message = self.other_message or message

    def refusal(self) -> str:
        if message := self.other_message:
            purpose = f", {PURPOSES[message]}," if message in PURPOSES else ","
            opening = "This XML also holds" if self.has_trade_report else "This is"
            return f"{opening} {message}{purpose} which is no report of a trade. {_WANTED}."
        if self.has_strays:
            return "A report stands outside its message's TradData, and was not read."
        if self.has_trade_report:
            return "" if self.has_trade_data else "The message has no TradData."
        if self.has_fpml:
            return _FPML
        return (
            f"This is XML, but no ISO 20022 trade report. Its root is {quoted(self.root)}. "
            f"{_WANTED}."
        )


def _is_trade_report(element: Element) -> bool:
    return local_name(element.tag) in TRADE_REPORTS
