"""What the market does where a trade is silent. Each is shown as assumed, with its reason.

A convention has evidence: reported trades, the DSB's FAQ or its schema's default. What has none is
a guess, and keeps a draft from being sure.
"""

from products.drafts.sketch import INDEX, Sketch, term
from products.standards import benchmarks
from products.standards.cfi import FORWARD_PRICE

_RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate", INDEX)
_ISSUERS = {"SOVX": "Sovereign", "MCDX": "Local"}


def apply(sketch: Sketch) -> None:
    """Values that the product does not have are left out when it is laid out."""
    asset_class, kind, use_case = (sketch.product or "..").split(".")
    if kind == "Option":
        sketch.assume(
            "No barrier, average or other feature is given.", ValuationMethodorTrigger="Vanilla"
        )
    if kind == "Forward":
        sketch.assume("It is a forward, and no bet or CFD.", ReturnorPayoutTrigger=FORWARD_PRICE)
    if asset_class == "Rates":
        _rates(sketch, use_case)
    elif asset_class == "Credit":
        _credit(sketch, kind, use_case)


def _rates(sketch: Sketch, use_case: str) -> None:
    for key in _RATE_KEYS:
        if benchmarks.is_overnight(sketch.values.get(key, "")):
            why = "The term is the rate's tenor, and an overnight rate's is one day."
            sketch.assume(why, **term(key, 1, "DAYS"))
    sketch.assume("No change of notional is given.", NotionalSchedule="Constant")
    if use_case.endswith("CapFloor"):
        sketch.assume("Most official records of caps and floors say cash.", DeliveryType="CASH")
    else:
        why = (
            "Rates trades are reported as physical unless they are non-deliverable or cash-settled."
        )
        sketch.assume(why, DeliveryType="PHYS")


def _credit(sketch: Sketch, kind: str, use_case: str) -> None:
    if kind != "Swap":
        return
    index = sketch.values.get(INDEX, "")
    if "CDX.EM" in index:
        why = f"The names in {index} are states, but its trades are mostly reported as Corporate."
        sketch.guess(why, UnderlyingIssuerType="Corporate")
    for name, issuer in _ISSUERS.items():
        if name in index:
            sketch.assume(f"The names in {index} are of this type.", UnderlyingIssuerType=issuer)
    if use_case == "Non_Standard":  # the DSB's advice is for an index, whose issuers are mixed
        sketch.guess("The kind of its issuers is not given.", UnderlyingIssuerType="Corporate")
    sketch.assume(
        "The DSB advises Corporate where issuers are mixed or not given.",
        UnderlyingIssuerType="Corporate",
    )
    if use_case == "Total_Return_Swap":
        sketch.guess("A total return swap mostly pays in cash.", DeliveryType="CASH")
    sketch.assume(
        "The DSB's default for a credit swap that gives no settlement.", DeliveryType="OPTL"
    )
