"""Elements that can change a product. Each raises a doubt unless a reader has taken it."""

_RATE = "floatingRateIndex indexTenor"
_DEBT = "bond convertibleBond loan mortgage"
_EXERCISE = "americanExercise bermudaExercise europeanExercise"
_BARRIER = "trigger knockIn knockOut barrierCap barrierFloor barrierType"
_AVERAGE = "averagingPeriodIn averagingPeriodOut"
_TRANCHE = "attachmentPoint exhaustionPoint"

_GROUPS = (
    # Products inside a product, and legs.
    """
    swap creditDefaultSwap commoditySwap commodityForward varianceSwapTransactionSupplement
    dividendSwapTransactionSupplement swapStream capFloorStream nearLeg farLeg returnLeg varianceLeg
    volatilityLeg dividendLeg correlationLeg commodityReturnLeg commodityVarianceLeg weatherLeg
    bullionPhysicalLeg coalPhysicalLeg electricityPhysicalLeg environmentalPhysicalLeg
    gasPhysicalLeg metalPhysicalLeg oilPhysicalLeg interestLeg secondaryAssetClass
    """,
    # Underliers.
    f"""
    {_RATE} {_DEBT} floatingRateCalculation inflationRateCalculation equity index future basket
    exchangeTradedFund mutualFund cash deposit commodity commodityBasket quotedCurrencyPair
    referenceInformation indexReferenceInformation basketReferenceInformation tranche {_TRANCHE}
    floatingStrikePricePerUnit floatingStrikePricePerUnitSchedule weatherIndexData
    """,
    # What a leg pays, and on what notional.
    """
    fixedRateSchedule knownAmountSchedule notionalStepSchedule notionalStepParameters cashflows
    fxLinkedNotionalSchedule calculationStyle returnType formula floatingRateMultiplierSchedule
    floatingRateMultiplier recoveryFactor fixedSettlement cashSettlementAmount nthToDefault
    mthToDefault boundedVariance boundedCorrelation passThrough prePayment
    """,
    # Options, and options inside other products.
    f"""
    {_EXERCISE} equityAmericanExercise equityBermudaExercise equityEuropeanExercise exerciseStyle
    optionType swaptionStraddle straddle embeddedOptionType cancelableProvision extendibleProvision
    capRateSchedule floorRateSchedule capRate floorRate floored asian {_AVERAGE} barrier knock
    {_BARRIER} digital touch touchCondition payout payoutFormula strikeSpread calendarSpread
    observationCapRate observationFloorRate
    """,
    # Delivery.
    """
    settlementType cashSettlement physicalSettlement nonDeliverableSettlement nonDeliverableForward
    cashSettlementTerms physicalSettlementTerms exercise physicalExercise
    """,
)
FEATURES = frozenset(" ".join(_GROUPS).split())

HARMLESS_INSIDE = {
    holder: frozenset(features.split())
    for holders, features in {
        # A stub's or a fallback's rate is not the swap's.
        "stubCalculationPeriodAmount stubCalculationPeriod fallbackRate": _RATE,
        "swapUnwindValue makeWholeAmount": _RATE,
        # The rate that finances a return is no underlier.
        "interestLeg interestAccrualsMethod feeLeg": f"{_RATE} floatingRateCalculation",
        # These say how a break is exercised and paid for, and not how the product is.
        "earlyTerminationProvision": f"{_EXERCISE} cashSettlement",
        "bondReference": "bond",
        "convertibleBond": "equity",
        # A basket is one underlier, whatever debt or other basket is in it.
        "referencePool": _DEBT,
        "basketConstituent": "basket",
        # Here a tranche is the name of a class of notes.
        "loan mortgage": "tranche",
        # A rate that converts a payment may be of any pair.
        "fixing rateSourceFixing fxFeature fxConversion commission": "quotedCurrencyPair",
        "additionalPaymentAmount": "formula",
        # These are the details of a feature, which is judged as a whole.
        "knock barrier digital": f"knock {_BARRIER}",
        "touch": "touchCondition",
        "asian": _AVERAGE,
        "tranche": _TRANCHE,
    }.items()
    for holder in holders.split()
}
"""For an element, the features that change nothing when they are anywhere inside it."""

_BOOLEAN = frozenset(("true", "false", "1", "0"))
ENUMERATIONS = {
    "period": frozenset("dwmyt"),
    "calculationStyle": frozenset(("zerocoupon", "yearonyear")),
    "returnType": frozenset(("price", "total", "dividend")),
    **dict.fromkeys(
        ("swaptionStraddle", "cashSettlement", "cashflowsMatchParameters", "securedList"), _BOOLEAN
    ),
}
"""The values, in lower case, that the readers can tell apart. Any other raises a doubt."""
