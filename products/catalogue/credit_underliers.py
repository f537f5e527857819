"""Bonds, legal entities and credit indices as underliers."""

from dataclasses import replace

from products.catalogue.common import term
from products.catalogue.underliers import (
    INDEX_KEY,
    ISIN_KEY,
    PROPRIETARY_KEY,
    by_isin,
    proprietary_index,
    source,
    underlier_type,
)
from products.engine.attributes import Choice, Code, Identifier, Integer
from products.engine.structures import Branch
from products.standards import lei

LEI_KEY = "UnderlyingInstrumentLEI"
ID_KEYS = (ISIN_KEY, LEI_KEY, INDEX_KEY, PROPRIETARY_KEY)

_LEI = Identifier(
    "UnderlierID", "LEI", lei.PATTERN, lei.SHAPE, lei.check_problem, recorded_as=LEI_KEY
)
_SENIORITY = Choice("DebtSeniority", ("SNDB", "MZZD", "SBOD", "JUND"))
_SERIES = [
    *term(INDEX_KEY),
    Integer("UnderlyingCreditIndexSeries", 1, 999),
    Integer("UnderlyingCreditIndexVersion", 1, 999),
]
_INDEX = [source("MRKT", "CRIDX"), Code("UnderlierID", "CreditIndex", recorded_as=INDEX_KEY)]

_NO_SENIORITY = {_SENIORITY.key: "Debt Seniority applies only to an ISIN or an LEI."}
_NO_SERIES = {each.key: f"{each.title} applies only to a credit index." for each in _SERIES}
_NO_PROPRIETARY_SERIES = {
    each.key: f"A proprietary index takes no {each.title}: the CRF forbids one, although the "
    "live DSB asks for it."
    for each in _SERIES
}

UNDERLIER_TYPE = underlier_type(
    "UnderlierType",
    Branch([*by_isin(), _SENIORITY], title="Fixed Income Security", refuses=_NO_SERIES),
    Branch([source("LEI"), _LEI, _SENIORITY], title="Legal Entity", refuses=_NO_SERIES),
    replace(proprietary_index("Credit"), refuses=_NO_SENIORITY | _NO_PROPRIETARY_SERIES),
    Branch([*_INDEX, *_SERIES], title="Credit Index", refuses=_NO_SENIORITY),
)
