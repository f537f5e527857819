"""What a product is written on, in words: its rates, its securities, its index or its commodity."""

from products.engine.attributes import ENTITIES
from products.sentences.nouns import with_article
from products.sentences.unsaid import Unsaid
from products.standards.glossary import display_name

_UNITS = {"DAYS": "day", "WEEK": "week", "MNTH": "month", "YEAR": "year"}
_INDEX = "UnderlyingInstrumentIndex"
_NO_TERM = "0-day"


def term(values: Unsaid, key: str) -> str:
    """Such as 6-month. Half a term is left to be said by its name."""
    if not (values.peek(f"{key}TermValue") and values.peek(f"{key}TermUnit")):
        return ""
    unit = values.take(f"{key}TermUnit")
    return f"{values.take(f'{key}TermValue')}-{_UNITS.get(unit, unit)}"


def rate(values: Unsaid, key: str, currency: str) -> str:
    """Such as 3-month STIBOR, but 6-month EUR-EURIBOR, since several rates go by EURIBOR."""
    name, length = values.take(key), term(values, key)
    if not name:
        return length and f"a {length} rate"
    everyday = name.removeprefix(f"{currency}-")
    is_clear = everyday.isalpha() and not values.could_mean_another(key, everyday, name)
    return _spaced(length, everyday if is_clear else name)


def leg(values: Unsaid, prefix: str, currency: str) -> str:
    is_basket = values.take(f"{prefix}UnderlierCharacteristic") == "Basket"
    return "a basket" if is_basket else rate(values, f"{prefix}ReferenceRate", currency)


def commodity(values: Unsaid, prefix: str = "") -> str:
    """Such as OIL-BRENT-ICE (Energy, Oil, Brent)."""
    is_basket = values.take(f"{prefix}UnderlierCharacteristic") == "Basket"
    price = values.take(f"{prefix}ReferenceRate") or ("" if prefix else _index(values))
    name = _spaced("a basket" * is_basket, price)
    if path := ", ".join(map(display_name, values.take_path(f"{prefix}BaseProduct"))):
        return f"{name or 'commodities'} ({path})"
    return name


def named(values: Unsaid, kind: str) -> str:
    """A security, an issuer or an index. `kind` is what the product says its security is."""
    is_basket = values.take("UnderlierCharacteristic") == "Basket" or kind == "basket"
    found = ["a basket" * is_basket, _index(values)]
    for prefix in ("UnderlyingInstrument", "Instrument"):
        if isin := values.take(f"{prefix}ISIN"):
            found.append(f"the {kind or 'security'} {_identified(values, 'ISIN', isin)}")
        if lei := values.take(f"{prefix}LEI"):
            found.append(f"the issuer {_identified(values, 'LEI', lei)}")
    return " and ".join(filter(None, found)) or (kind and with_article(kind))


def _index(values: Unsaid) -> str:
    listed, own = values.take(_INDEX), values.take(f"{_INDEX}Prop")
    if not (listed or own):
        return ""
    length = term(values, _INDEX)
    issue = {x.lower(): values.take(f"UnderlyingCreditIndex{x}") for x in ("Series", "Version")}
    # A proprietary index has zeros in place of a term, a series and a version.
    return _spaced(
        "the",
        "" if own and length == _NO_TERM else length,
        listed and f"index {listed}",
        own and f"proprietary index {own}",
        *(f"{word} {x}" for word, x in issue.items() if x and not (own and x == "0")),
    )


def _identified(values: Unsaid, kind: str, code: str) -> str:
    """The code stays beside any name, since names are alike."""
    name = ""
    if codesets := values.reference and values.reference.codesets:
        is_isin = kind == "ISIN"
        names = (
            codesets.isins_named(code) if is_isin else codesets.identifiers_named(code, ENTITIES)
        )
        name = codesets.index_names.get(code) or names.get(code, "")
    return f"{name} ({code})" if name else f"with {kind} {code}"


def _spaced(*words: str) -> str:
    return " ".join(filter(None, words))
