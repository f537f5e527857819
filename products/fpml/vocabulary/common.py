"""Elements that are no part of a product, and that a trade of any asset class may have."""

GROUPS = (
    # What the product is called. The taxonomy is compared with the draft in hints.py.
    """
    assetClass description identifier legId legIdentifier name primaryAssetClass productId
    productType tradeIdentifierReference version versionedTradeId
    """,
    # Parties, their roles and their accounts.
    """
    accountReference brokerPartyReference buyer buyerAccountReference buyerPartyReference
    calculationAgent calculationAgentBusinessCenter calculationAgentDetermination
    calculationAgentParty calculationAgentPartyReference clearanceSystem clearingInstructions
    determiningParty determiningPartyReference electingParty electingPartyReference
    exerciseNoticePartyReference hedgingParty issuer mutuallyAgreedClearinghouse notifyingParty
    partyDetermination partyId partyName partyReference partyTradeIdentifierReference
    payerAccountReference payerPartyReference predeterminedClearingOrganizationPartyReference
    protectedParty receiverAccountReference receiverPartyReference requestedClearingAction
    requestedClearingOrganizationPartyReference seller sellerAccountReference sellerPartyReference
    settlementMethodElectingPartyReference tradeId
    """,
    # Dates, periods and times.
    """
    adjustableDate adjustableDates adjustedDate adjustedEffectiveDate adjustedEndDate
    adjustedStartDate adjustedTerminationDate calculationDate calculationDates calculationEndDate
    calculationPeriod calculationPeriodDates calculationPeriodDatesAdjustments
    calculationPeriodDatesReference calculationPeriodFrequency calculationPeriodNumberOfDays
    calculationPeriods calculationStartDate date dateOffset dateReference dateRelativeTo
    dateRelativeToCalculationPeriodDates dateRelativeToPaymentDates dateTime effectiveDate endDate
    endTime expirySchedule finalExpiryDate finalSettlementDate firstCompoundingPeriodEndDate
    firstPeriodStartDate firstRegularPeriodStartDate hourMinuteTime lastRegularPeriodEndDate
    location maturity observationDate observationDates observationEndDate observationEndTime
    observationFrequency observationPeriod observationPeriodDates observationSchedule
    observationStartDate observationStartTime observationTime period periodicDates periodMultiplier
    periodSkip relativeDate relativeDateAdjustments relativeDates relativeDateSequence
    relativeEffectiveDate relativeTerminationDate schedule scheduleBounds scheduledTerminationDate
    settlementDate settlementDateOffset settlementSchedule startDate startingDate startTime
    tenorName tenorPeriod terminationDate time timing unadjustedDate unadjustedEndDate
    unadjustedFirstDate unadjustedLastDate unadjustedStartDate valuationDate valuationDateOffset
    valuationDates valuationDatesReference valuationTime valuationTimeType valueDate
    """,
    # Business days and day counts.
    """
    additionalBusinessDays applicableBusinessDays businessCalendar businessCenter businessCenters
    businessCentersReference businessDateRange businessDayConvention businessDays dateAdjustments
    dateAdjustmentsReference dayCountFraction dayCountYearFraction dayType offsetDays rollConvention
    weeklyRollConvention
    """,
    # Amounts and prices.
    """
    amount amountRelativeTo cashflowType currency currencyReference currencyType determinationMethod
    entitlementCurrency initialValue level levelPercentage measureType multiplier notional
    notionalAmount notionalAmountReference notionalReference notionalScheduleReference
    numberOfOptions openUnits optionEntitlement percentage precision price quantity
    quotationCharacteristics quote quoteBasis quoteUnits rate rounding roundingDirection side
    spotPrice spread step stepDate stepValue strike strikeDeterminationDate strikePercentage
    strikePrice strikeRate strikeReference type unit value weight
    """,
    # Payments, premiums and fees.
    """
    additionalPayment additionalPaymentAmount additionalPaymentDate adjustablePaymentDate
    adjustedPaymentDate brokerageFee brokerNotes commission commissionAmount commissionDenomination
    commissionPerTrade discountFactor featurePayment featurePaymentAmount featurePaymentDate
    feeAmount feeAmountSchedule feePaymentDate feeRate feeRateSchedule firstPaymentDate
    forecastPaymentAmount lastRegularPaymentDate payment paymentAmount paymentCurrency paymentDate
    paymentDateOffset paymentDates paymentDatesAdjustments paymentDatesReference paymentDaysOffset
    paymentDetail paymentDetails paymentFrequency paymentPercent paymentReference paymentRule
    paymentType payRelativeTo percentageOfNotional premium premiumProductReference premiumType
    presentValueAmount pricePerOption unadjustedPaymentDate
    """,
    # Where payments are sent.
    """
    accountId accountName beneficiary beneficiaryBank beneficiaryPartyReference city
    correspondentInformation correspondentPartyReference country depositoryPartyReference
    intermediaryInformation intermediaryPartyReference intermediarySequenceNumber postalCode
    routingAccountNumber routingAddress routingExplicitDetails routingId routingIds
    routingIdsAndExplicitDetails routingName routingReferenceText settlementAmount
    settlementCurrency settlementInformation settlementInstruction settlementMethod splitSettlement
    splitSettlementAmount standardSettlementStyle state streetAddress streetLine
    """,
    # Where a rate is published, and what happens if it is not.
    """
    fallbackReferencePrice fallbackSettlementRateOption fallbackSurveyValuationPostponenment fixing
    fixingDate fixingDates fixingInformationSource fixingSchedule fixingTime fxSpotRateSource
    informationSource marketDisruption maximumDaysOfPostponement maximumNumberOfDays
    nonstandardSettlementRate priceSourceDisruption primaryRateSource rateSource rateSourceFixing
    rateSourcePage rateSourcePageHeading referenceBanks secondaryRateSource settlementRateOption
    settlementRateSource valuationPostponement
    """,
    # How and when an option is exercised. Its style is a feature.
    """
    adjustedExerciseDate adjustedExerciseFeePaymentDate adjustedRelevantSwapEffectiveDate
    automaticExercise bermudaExerciseDates commencementDate cutName earliestExerciseDateTenor
    earliestExerciseTime exerciseDate exerciseEvent exerciseFee exerciseFeeSchedule
    exerciseFrequency exerciseNotice exercisePeriod exerciseProcedure exerciseTime expirationDate
    expirationDateOffset expirationDates expirationTime expiryDate expiryTime fallbackExercise
    followUpConfirmation integralMultipleAmount integralMultipleExercise latestExerciseTime
    latestExerciseTimeDetermination latestExerciseTimeType latestValueDate limitedRightToConfirm
    manualExercise maximumNotionalAmount maximumNumberOfOptions minimumNotionalAmount
    minimumNumberOfOptions multipleExercise partialExercise relevantUnderlyingDate splitTicket
    swaptionAdjustedDates thresholdRate writtenConfirmation
    """,
    # What describes a security. The security itself is a feature.
    """
    constituentExchangeId contractYearMonth couponRate couponType creditRating definition exchangeId
    faceAmount fundManager futureContractReference futureId instrumentId issueDate issuerName
    issuerPartyReference openEndedFund optionsExchangeId parValue redemptionDate relatedExchangeId
    seniority specifiedExchangeId underlyingEquity
    """,
    # Holders, which say nothing until a feature is in them.
    """
    additionalTerms basketConstituent calculation calculationPeriodAmount equityExercise feature
    features fixedLeg floatingLeg generalTerms notionalSchedule return settlementProvision
    singleUnderlyer strategyFeature underlyer underlying
    """,
)
