"""Ways to identify an underlier, and the choice between one underlier and a basket."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from products.engine.attributes import (
    DEBT,
    SECURITIES,
    Attribute,
    Code,
    Identifier,
    Json,
    Reading,
    Source,
    Values,
)
from products.engine.steps import Derivation, Normalization
from products.engine.structures import Branch, Group, OneOf
from products.standards import isin

ISIN_KEY = "UnderlyingInstrumentISIN"
INDEX_KEY = "UnderlyingInstrumentIndex"
PROPRIETARY_KEY = "UnderlyingInstrumentIndexProp"
UPI_KEY = "UnderlyingInstrumentUPI"
CHARACTERISTIC = "UnderlierCharacteristic"

DSB_SOURCES = {"ESMA": "EQIDX", "MRKT": "CRIDX", "ISDA": "COMM", "INDX": "COIDX"}
"""Today's names for the CRFs' sources."""

_OTHER_CLASSES = ("Rates", "Credit", "Foreign_Exchange", "Commodities")


def underlier_in(attributes: Json) -> str:
    """The UPI, index name or ISIN that a record is on: of several asset classes, Equity's."""
    for holder in _objects(attributes):
        for key in (UPI_KEY, INDEX_KEY, ISIN_KEY):
            if type(value := holder.get(key)) is str:
                return value[:350]
    return ""


def _objects(holder: Json) -> Iterator[Json]:
    yield holder
    for key, value in holder.items():
        if type(value) is dict and key not in _OTHER_CLASSES:
            yield from _objects(value)


def no_match(out_of: int, path: str = "/Attributes/Underlying") -> str:
    return f"Error: {path}: instance failed to match exactly one schema (matched 0 out of {out_of})"


def source(name: str, later_name: str = "", prefix: str = "") -> Source:
    return Source(f"{prefix}UnderlierIDSource", name, later_name=later_name)


ISIN = Identifier(
    "UnderlierID",
    "ISIN",
    isin.PATTERN,
    isin.SHAPE,
    isin.check_problem,
    recorded_as=ISIN_KEY,
    suggestions=SECURITIES,
)
DEBT_ISIN = replace(ISIN, suggestions=DEBT)
ISIN_OR_OTHER = replace(ISIN, pattern=isin.PATTERN_OR_OTHER)


def by_isin(identifier: Identifier = ISIN) -> list[Attribute]:
    return [source("ISIN"), identifier]


def top_level_isin(identifier: Identifier = ISIN) -> list[Attribute]:
    """An ISIN directly under Attributes, where the CRFs word a wrong pattern differently."""
    text = (
        'Error: /Attributes/UnderlierID/0: ECMA 262 regex "{pattern}" does not match input string '
        '"{given}"'
    )
    return by_isin(replace(identifier, mismatch_text=text))


def proprietary_index(asset_class: str) -> Branch:
    index = Code(
        "UnderlierID",
        f"ProprietaryIndex:{asset_class}",
        recorded_as=PROPRIETARY_KEY,
        unlisted_text=(
            "Error: Given Index/ices must be an existing and valid "
            f"{asset_class} or Multi-Asset Index"
        ),
        is_public=False,
    )
    return Branch([source("PROP"), index], title="Proprietary Index")


def underlier_type(key: str, *branches: Branch, mismatch_text: str = "") -> OneOf:
    return OneOf(key, branches, label="Underlier Type", mismatch_text=mismatch_text)


def single_or_basket(
    single: Sequence[Attribute],
    *,
    basket: Sequence[Attribute] = (Group("Basket"),),
    prefix: str = "",
    mismatch_text: str = "",
) -> OneOf:
    characteristic = prefix + CHARACTERISTIC
    return OneOf(
        f"{prefix}Underlying",
        [
            Branch(single, title="Single Underlier", sets={characteristic: "Single"}),
            Branch(basket, title="Basket", sets={characteristic: "Basket"}),
        ],
        label=Attribute(f"{prefix}UnderlyingStructure").title,
        required=not prefix,
        mismatch_text=mismatch_text,
    )


def characterize(*id_keys: str) -> Normalization:
    """Supply the Underlier Characteristic, which the DSB's record schemas leave optional."""

    def fill_in(values: Values, reading: Reading) -> None:
        if CHARACTERISTIC not in values:
            values[CHARACTERISTIC] = "Single" if values.keys() & id_keys else "Basket"

    return fill_in


def first_of(values: Values, keys: Sequence[str]) -> str:
    """The underlier's ID, under whichever of these keys it has, or "Basket"."""
    for key in keys:
        if key in values:
            return str(values[key])
    return "Basket"


def named_by(*keys: str) -> Derivation:
    return lambda values, reference: first_of(values, keys)
