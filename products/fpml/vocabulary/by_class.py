"""Elements that are no part of a product, and that mostly belong to one asset class."""

GROUPS = (
    # Rates: how a rate is reset, compounded and rounded.
    """
    adjustedFixingDate averagingMethod calculationBase calculationMethod calculationParameters
    compoundingMethod discounting discountingType discountRate discountRateDayCountFraction
    fallbackRate finalFixingDate finalRateRounding fixedRate fixingDateOffset floatingRate
    fraDiscounting futureValueNotional initialFixingDate initialRate lockout lookback
    negativeInterestRateTreatment observationOffset observationParameters observationShift
    rateCutOffDaysOffset rateTreatment resetDate resetDates resetDatesAdjustments
    resetDatesReference resetFrequency resetRelativeTo spreadAdjustment spreadCalculationMethod
    spreadSchedule
    """,
    # Rates: stubs, and cash flows that are written out.
    """
    calculatedRate cashflowsMatchParameters finalStub fixedPaymentAmount floatingRateDefinition
    forecastAmount forecastRate initialStub observationWeight observedRate paymentCalculationPeriod
    rateObservation rateReference stubAmount stubCalculationPeriod stubCalculationPeriodAmount
    stubEndDate stubPeriodType stubRate stubStartDate treatedForecastRate treatedRate
    """,
    # Rates: exchanges of principal, and the details of a notional that changes.
    """
    adjustedFxSpotFixingDate adjustedPrincipalExchangeDate constantNotionalScheduleReference
    finalExchange finalPrincipalExchangeCalculation firstNotionalStepDate fxFixingDate
    fxFixingSchedule fxLinkedNotionalAmount initialExchange intermediateExchange
    lastNotionalStepDate notionalStepAmount notionalStepRate observedFxSpotRate principalExchange
    principalExchangeAmount principalExchangeDate principalExchanges referenceCurrency stepFrequency
    stepRelativeTo swapStreamReference unadjustedPrincipalExchangeDate varyingNotionalCurrency
    varyingNotionalFixingDates varyingNotionalInterimExchangePaymentDates
    """,
    # Rates: how an inflation index is observed, and the bond that a swap refers to.
    """
    bondReference conditionPrecedentBond discrepancyClause earlyCallDate fallbackBondApplicable
    indexSource inflationLag initialIndexLevel interpolationMethod interpolationPeriod
    mainPublication makeWholeAmount referenceSwapCurve swapUnwindValue
    """,
    # Rates: a break at market value, which gives neither side an option worth anything.
    """
    adjustedEarlyTerminationDate earlyTerminationEvent earlyTerminationProvision
    mandatoryEarlyTermination mandatoryEarlyTerminationAdjustedDates mandatoryEarlyTerminationDate
    mandatoryEarlyTerminationDateTenor optionalEarlyTermination
    optionalEarlyTerminationAdjustedDates optionalEarlyTerminationParameters singlePartyOption
    """,
    # Rates: how a settlement is valued.
    """
    adjustedCashSettlementPaymentDate adjustedCashSettlementValuationDate agreedDiscountRate
    applicableCsa cashCollateralCurrency cashCollateralInterestRate cashPriceAlternateMethod
    cashPriceMethod cashSettlementCurrency cashSettlementPaymentDate cashSettlementReferenceBanks
    cashSettlementValuationDate cashSettlementValuationTime clearedPhysicalSettlement
    collateralizedCashPriceMethod crossCurrencyMethod firmQuotations indicativeQuotations
    midMarketValuation parYieldCurveAdjustedMethod parYieldCurveUnadjustedMethod
    prescribedDocumentationAdjustment quotationRateType referenceBank referenceBankId
    referenceBankName replacementValue valuationMethod zeroCouponYieldAdjustedMethod
    """,
    # Currencies: amounts, rates and value dates. The readers compare the currencies themselves.
    """
    annualizationFactor baseCurrency callCurrency callCurrencyAmount counterCurrency crossRate
    currency1 currency1ValueDate currency2 currency2ValueDate dealtCurrency earliestExecutionTime
    exchangedCurrency1 exchangedCurrency2 exchangeRate executionPeriodDates fixingAdjustment
    forwardPoints forwardRate forwardVolatilityStrikePrice latestExecutionTime meanAdjustment
    minimumExecutionAmount numberOfReturns pointValue putCurrency putCurrencyAmount soldAs spotRate
    straddleType strikeQuoteBasis vegaNotional
    """,
    # Currencies: the details of a barrier, a trigger or an average.
    """
    averageRateWeightingFactor direction observationPoint payoutStyle rateObservationQuoteBasis
    triggerCondition triggerRate
    """,
    # Currencies: disruption.
    """
    applicableTerms disruption dualExchangeRate events exchangeRestrictions fallbacks
    noFaultTermination nonDeliverableSubstitute priceMateriality provisions settlementPostponement
    """,
    # Credit: who and what is referred to, and the weights in a basket.
    """
    additionalTerm allGuarantees basketAmount basketId basketName basketPercentage borrower
    borrowerReference constituentWeight creditAgreementDate creditEntityReference currentFactor
    entityId entityName entityType excludedReferenceEntity facilityType guarantor guarantorReference
    incurredRecoveryApplicable indexAnnexDate indexAnnexSource indexAnnexVersion indexFactor indexId
    indexName indexSeries initialFactor insurer insurerReference lien matrixSource
    modifiedEquityDelivery noReferenceObligation originalPrincipalAmount pool primaryObligor
    primaryObligorReference protectionTermsReference publicationDate referenceEntity
    referenceObligation referencePair referencePolicy referencePool referencePoolItem referencePrice
    sector securedList settledEntityMatrix settlementTermsReference standardReferenceObligation
    substitution unknownReferenceObligation
    """,
    # Credit: fees.
    """
    adjustedPaymentDates calculationAmount feeLeg fixedAmount fixedAmountCalculation initialPayment
    initialPoints marketFixedRate paymentDelay periodicPayment quotationStyle singlePayment
    """,
    # Credit: the events that are protected against, and notice of them.
    """
    additionalFixedPayments applicable bankruptcy compounding creditEventNotice creditEvents
    creditEventsReference defaultRequirement distressedRatingsDowngrade failureToPay
    failureToPayInterest failureToPayPrincipal floatingAmountCalculation floatingAmountEvents
    floatingAmountProvisions governmentalIntervention gracePeriod gracePeriodExtension
    impliedWritedown interestShortfall interestShortfallCap interestShortfallReimbursement
    maturityExtension multipleCreditEventNotices multipleHolderObligation obligationAcceleration
    obligationDefault paymentRequirement principalShortfallReimbursement protectionTerms
    publiclyAvailableInformation publicSource repudiationMoratorium restructuring restructuringType
    specifiedNumber standardPublicSources stepUpProvision WACCapInterestProvision writedown
    writedownReimbursement
    """,
    # Credit: which obligations count, and how they are valued or delivered.
    """
    acceleratedOrMatured accruedInterest assignableLoan businessDaysNotSpecified
    businessDaysThereafter cashSettlementBusinessDays cashSettlementOnly category
    consentRequiredLoan continuity dealer deliverableObligations deliveryOfCommitments
    designatedPriority directLoanParticipation escrow excluded fullFaithAndCreditObLiability
    generalFundObligationLiability indirectLoanParticipation listed maximumBusinessDays
    maximumMaturity minimumQuotationAmount multipleValuationDates notBearer notContingent
    notDomesticCurrency notDomesticIssuance notDomesticLaw notSovereignLender notSubordinated
    numberValuationDates obligations othReferenceEntityObligations partialCashSettlement
    physicalSettlementPeriod qualifyingParticipationSeller quotationAmount quotationMethod
    revenueObligationLiability singleValuationDate sixtyBusinessDaySettlementCap specifiedCurrency
    transferable
    """,
    # Equity: prices, valuations and the notional.
    """
    accruedInterestPrice averageDailyTradingVolume basketCurrency basketDivisor basketVersion
    cleanNetPrice contractReference couponPayment deltaCrossed depositoryReceipt equityEffectiveDate
    equityNotionalReset equityPaymentDates equityPremium equityValuation exchangeLookAlike
    exchangeTradedContractNearest forwardPrice fPVFinalPriceElectionFallback futuresPriceValuation
    grossPrice initialPrice netPrice notionalAdjustments notionalReset numberOfValuationDates
    optionsPriceValuation paymentDateFinal paymentDatesInterim priceExpression principalAmount
    principalExchangeDescriptions principalExchangeFeatures rateOfReturn referenceAmount
    relativeDeterminationMethod relativeNotionalAmount specifiedPrice strikeDate swapPremium
    underlyerFinancing underlyerLoanRate underlyerNotional underlyerPrice underlyerReference
    underlyerSpread valuation valuationPriceFinal valuationPriceInterim valuationRules
    """,
    # Equity: exercise, and the details of a barrier or an average.
    """
    averagingDateTimes averagingInOut averagingObservation averagingObservations
    averagingPeriodFrequency equityExpirationTime equityExpirationTimeType equityMultipleExercise
    expirationDateTwo expirationTimeDetermination observationNumber settlementMethodElectionDate
    settlementPriceDefaultElection settlementPriceSource strikeFactor triggerDates triggerTimeType
    triggerType upperStrike upperStrikeNumberOfOptions
    """,
    # Equity: the currency of payment, which no equity product has as an attribute.
    """
    composite crossCurrency fxConversion fxFeature fxRate quanto
    """,
    # Equity: the leg that finances the return.
    """
    compoundingRate compoundingSpread fixedPayment interestAmount interestCalculation
    interestLegCalculationPeriodDates interestLegPaymentDates interestLegRate interestLegResetDates
    specificRate
    """,
    # Equity: dividends.
    """
    additionalDividends allDividends declaredCashDividendPercentage
    declaredCashEquivalentDividendPercentage dividend dividendAdjustment dividendAmount
    dividendComposition dividendConditions dividendDateReference dividendEntitlement
    dividendFxTriggerDate dividendPayment dividendPaymentDate dividendPayout
    dividendPayoutConditions dividendPayoutRatio dividendPayoutRatioCash dividendPayoutRatioNonCash
    dividendPeriod dividendPeriodEffectiveDate dividendPeriodEndDate dividendReinvestment
    dividendValuationDates excessDividendAmount extraOrdinaryDividends fixedStrike
    interestAccrualsMethod materialDividend nonCashDividendTreatment numberOfIndexUnits
    optionsExchangeDividends specialDividends
    """,
    # Equity: how variance, volatility and correlation are measured.
    """
    closingLevel correlation correlationStrikePrice expectedN expiringLevel initialLevel
    initialLevelSource numberOfDataSeries totalVolatilityCap unadjustedVarianceCap variance
    varianceAmount varianceCap varianceStrikePrice vegaNotionalAmount volatility volatilityCap
    volatilityCapFactor volatilityStrikePrice
    """,
    # Equity: extraordinary events, early termination and representations.
    """
    additionalAcknowledgements additionalDisruptionEvents agreementsRegardingHedging
    breakFeeElection breakFeeRate breakFundingRecovery changeInLaw
    componentSecurityIndexAnnexFallback compositionOfCombinedConsideration delisting
    earlyTermination extraordinaryEvents failureToDeliver foreignOwnershipEvent hedgingDisruption
    increasedCostOfHedging increasedCostOfStockBorrow indexAdjustmentEvents indexCancellation
    indexDisclaimer indexDisruption indexModification initialStockLoanRate insolvencyFiling
    localJurisdiction lossOfStockBorrow maximumStockLoanRate mergerEvents methodOfAdjustment
    multipleExchangeIndexAnnexFallback mutualEarlyTermination nationalisationOrInsolvency
    nonReliance relevantJurisdiction representations shareForCombined shareForOther shareForShare
    tenderOffer tenderOfferEvents
    """,
    # Commodities: what describes a price, and when it is taken.
    """
    additionalMarketDisruptionEvent applicableDay balanceOfFirstPeriod
    calculationPeriodsDatesReference calculationPeriodsReference calculationPeriodsSchedule
    calculationPeriodsScheduleReference calendarSource code commodityBase commodityClassification
    commodityDetails commonPricing conversionFactor dayCount dayDistribution dayNumber dayOfWeek
    deliveryDate deliveryDateExpirationConvention deliveryDateRollConvention deliveryDates
    deliveryDateYearMonth deliveryNearby deliveryNearbyMultiplier deliveryNearbyType
    disruptionFallback disruptionFallbacks duration excludeHolidays fallback
    firstObservationDateOffset fx fxType includeHolidays lag lagDuration lagReference
    marketDisruptionEvent marketDisruptionEvents minimumFuturesContracts priceMaterialityPercentage
    pricingDates pricingStartDate publication sequence settlementDisruption settlementPeriods
    settlementPeriodsReference
    """,
    # Commodities: quantities, prices and payments.
    """
    averagePriceLeg commodityFixedInterestCalculation commodityInterestLeg
    commodityReturnCalculation deliveryQuantity fixedPrice fixedPriceSchedule fixedPriceStep
    levelPrice levelQuantity levelUnit masterAgreementPaymentDates nAdjustment notionalQuantity
    notionalQuantityBasket notionalQuantitySchedule notionalStep payRelativeToEvent physicalQuantity
    physicalQuantitySchedule premiumPerUnit priceCurrency priceUnit quantityFrequency
    quantityReference quantityStep quantityUnit reinvestmentFeature relativePaymentDates
    settlementPeriodsNotionalQuantity settlementPeriodsPrice settlementPeriodsPriceSchedule
    settlementPeriodsPriceStep spreadConversionFactor spreadStep spreadUnit
    strikePriceBasketReference strikePricePerUnit strikePricePerUnitSchedule strikePricePerUnitStep
    totalNotionalQuantity totalPhysicalQuantity totalPrice varianceCalculation
    """,
    # Commodities: what is delivered, where and how.
    """
    abandonmentOfScheme applicableLaw brand btuQualityAdjustment bullionType calorificValue coal
    compliancePeriod deliverableByBarge deliveryAtSource deliveryConditions deliveryLocation
    deliveryPeriods deliveryPeriodsReference deliveryPeriodsScheduleReference deliveryPoint
    deliveryType deliveryZone eEPApplicable eEPParameters electricity endYear entryPoint
    environmental equivalentApplicable failureToDeliverApplicable firm forceMajeure gas grade
    interconnectionPoint loadType material metal nonFirm numberOfAllowances oil penaltyApplicable
    periodQuantityTolerance periods periodsSchedule pipeline pipelineName quality
    quantityVariationAdjustment risk riskPeriod shape so2QualityAdjustment source startYear
    supplyEndTime supplyStartTime title totalQuantityTolerance trackingSystem
    transportationEquipment vintage voltage withdrawalPoint
    """,
)
