"""Requests on credit and debt that are valid, and seldom what was traded."""

from collections.abc import Iterator

from products.catalogue.underliers import INDEX_KEY, ISIN_KEY
from products.engine.attributes import Values
from products.engine.cautions import Caution
from products.engine.reference import Reference
from products.standards import credit_indices


def share_as_debt(values: Values, reference: Reference) -> Iterator[Caution]:
    isin = values.get(ISIN_KEY) or values.get("InstrumentISIN")
    if not isin:
        return
    if index := reference.codesets.index_names.get(isin):
        what = f"the equity index {index}"
    elif name := reference.codesets.share_name(isin):
        what = "a share" if name == isin else f"a share of {name}"
    else:
        return
    yield Caution(
        "share_as_debt",
        f"{isin} is {what}, but this underlier is debt. Give a bond's ISIN, or the issuer's LEI "
        "where the product takes an LEI.",
    )


def issuer_type(values: Values, reference: Reference) -> Iterator[Caution]:
    index, given = values.get(INDEX_KEY), values.get("UnderlyingIssuerType")
    if index and given and (own := credit_indices.issuer_type(index)) not in ("", given):
        yield Caution(
            "issuer_type",
            f"The issuers in {index} are {own}, but the Underlying Issuer Type is {given}.",
        )


OF_CREDIT = (share_as_debt, issuer_type)
