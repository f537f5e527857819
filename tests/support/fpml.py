"""Small FpML documents."""

NAMESPACE = "http://www.fpml.org/FpML-5/recordkeeping"


def tag(name, *children, **attributes):
    """A name with slashes nests."""
    outer, _, inner = name.partition("/")
    if inner:
        return tag(outer, tag(inner, *children, **attributes))
    said = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{said}>{''.join(map(str, children))}</{name}>"


def document(*products, view="recordkeeping"):
    trades = (
        tag("trade", tag("tradeHeader/partyTradeIdentifier/tradeId", f"T{number}"), product)
        for number, product in enumerate(products, 1)
    )
    party = tag("party/partyName", "Société Secrète")
    namespace = f"http://www.fpml.org/FpML-5/{view}"
    return tag("dataDocument", *trades, party, xmlns=namespace, fpmlVersion="5-12")


def period(name, text):
    return tag(name, tag("periodMultiplier", text[:-1]), tag("period", text[-1]))


def stream(currency="EUR", rate="", tenor="", *, payer="a", steps=(), more=""):
    notional = tag(
        "notionalSchedule/notionalStepSchedule",
        tag("initialValue", 7654321),
        *(
            tag("step", tag("stepDate", f"203{n}-01-01"), tag("stepValue", x))
            for n, x in enumerate(steps)
        ),
        tag("currency", currency),
    )
    index = tag("floatingRateIndex", rate) + (tenor and period("indexTenor", tenor))
    price = tag("floatingRateCalculation", index) if rate else tag("fixedRateSchedule")
    return tag(
        "swapStream",
        tag("payerPartyReference", href=payer),
        tag("receiverPartyReference", href="b" if payer == "a" else "a"),
        period("paymentDates/paymentFrequency", "1Y"),
        more,
        tag("calculationPeriodAmount/calculation", notional, price),
    )


def swap(rate="EUR-EURIBOR", tenor="6M", currency="EUR", **options):
    floating = stream(currency, rate, tenor, payer="b", **options)
    return tag("swap", stream(currency, steps=options.get("steps", ())), floating)


def swaption(buyer="a", inner=None):
    terms = tag("buyerPartyReference", href=buyer), tag("europeanExercise"), tag("cashSettlement")
    return tag("swaption", *terms, inner or swap())


def fx_forward(first="EUR", second="USD", more=""):
    return tag(
        "fxSingleLeg",
        tag("exchangedCurrency1/paymentAmount/currency", first),
        tag("exchangedCurrency2/paymentAmount/currency", second),
        tag("exchangeRate/forwardPoints", "0.01"),
        more,
    )


def equity_option(code="AAPL.OQ", asset="equity"):
    return tag(
        "equityOption",
        tag("optionType", "Put"),
        tag(f"underlyer/singleUnderlyer/{asset}/instrumentId", code),
        tag("equityExercise", tag("equityAmericanExercise"), tag("settlementType", "Physical")),
    )


def typed(product, taxonomy):
    ids = (
        tag("productType", "SRCCSP")
        + tag("productId", "http://a:b:c:d:e")
        + tag("productId", taxonomy)
    )
    return product.replace(">", f">{ids}", 1)
