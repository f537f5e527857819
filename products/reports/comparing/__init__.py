"""Comparing the facts of a report with its code's record.

Start with `compare`, below. Each kind of fact has one comparison, which grades what it finds as
sure or as a doubt. `case.py` has what the comparisons share.
"""

from collections.abc import Iterator

from products.engine.reference import Reference
from products.models import Record
from products.reports.comparing import attributes, classes, currencies, rates, underliers
from products.reports.comparing.case import Case, Comparison, Outcome
from products.reports.facts import Fact, Facts, Kind

_COMPARISONS: dict[Kind, Comparison] = {
    Kind.ASSET_CLASS: classes.asset_class,
    Kind.CONTRACT_TYPE: classes.contract_type,
    Kind.PRODUCT: classes.product,
    Kind.TRANCHE: classes.tranche,
    Kind.CFI: classes.classification,
    Kind.SHORT_NAME: classes.short_name,
    Kind.NOTIONAL_CURRENCY: currencies.notional,
    Kind.CURRENCY_PAIR: currencies.notional,
    Kind.EXCHANGE_RATE_BASIS: currencies.exchange_rate_basis,
    Kind.SETTLEMENT_CURRENCY: currencies.settlement,
    Kind.CALL_CURRENCY: currencies.call_or_put,
    Kind.PUT_CURRENCY: currencies.call_or_put,
    Kind.PLACE_OF_SETTLEMENT: currencies.place_of_settlement,
    Kind.RATE_CODE: rates.code,
    Kind.RATE_NAME: rates.name,
    Kind.INDEX_NAME: rates.index_name,
    Kind.REFERENCE_PERIOD: rates.reference_period,
    Kind.PERIOD_UNIT: rates.unit,
    Kind.TERM: rates.term,
    Kind.TERM_UNIT: rates.unit,
    Kind.UNDERLIER: underliers.identifier_or_name,
    Kind.UNDERLIER_ISIN: underliers.identifier,
    Kind.UNDERLIER_UPI: underliers.identifier,
    Kind.REFERENCE_ENTITY: underliers.reference_entity,
    Kind.OTHER_UNDERLIER: underliers.listed_security,
    Kind.UNDERLIER_NAME: underliers.own_words,
    Kind.OFFICIAL_UNDERLIER_NAME: underliers.official_name,
    Kind.DELIVERY: attributes.delivery,
    Kind.OPTION_TYPE: attributes.option_type,
    Kind.OPTION_STYLE: attributes.option_style,
    Kind.SENIORITY: attributes.seniority,
    Kind.SERIES: attributes.series,
    Kind.VERSION: attributes.version,
    Kind.SCHEDULE: attributes.schedule,
    **dict.fromkeys(attributes.COMMODITY_LEVELS, attributes.commodity),
    **dict.fromkeys(attributes.CHOICES, attributes.choice),
}


def compare(facts: Facts, record: Record, reference: Reference) -> Iterator[tuple[Fact, Outcome]]:
    """Each fact that can be compared with the record, and how that came out."""
    cases: dict[str, Case] = {}
    for fact in facts:
        comparison = _COMPARISONS.get(fact.kind)
        # In any other product's row, "FX Delivery Type" and the like are the firm's own.
        if not comparison or (fact.section and not record.product.startswith("Other.")):
            continue
        if fact.section not in cases:
            own = tuple(each for each in facts if each.section == fact.section)
            cases[fact.section] = Case(record, reference, own, fact.section)
        if outcome := comparison(cases[fact.section], fact):
            yield fact, outcome
