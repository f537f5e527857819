"""Each kind of swaption with its swap, as requests and as the DSB's Attributes.

A swap is given by a term: 1 YEAR and 12 MNTH spell one product, and 2 YEAR is another.
"""

from tests.support import samples
from tests.support.samples import by, request

OPTION = {
    "OptionType": "PUTO",
    "OptionExerciseStyle": "EURO",
    "ValuationMethodorTrigger": "Vanilla",
    "DeliveryType": "PHYS",
}
UPI_KEY = "UnderlyingInstrumentUPI"


class Rates:
    def swap(self, term):
        return samples.rates_swap(**samples.leg("EUR-EURIBOR", *term))

    def swap_attributes(self, term):
        given = dict(self.swap(term)["Attributes"])
        del given["UnderlierIDSource"]
        return {"ReferenceRate": given.pop("UnderlierID"), **given}

    def swaption(self, upi):
        return samples.swaption(upi)

    def swaption_attributes(self, upi):
        return {"NotionalCurrency": "EUR", UPI_KEY: upi, **OPTION}


class Credit:
    def swap(self, term):
        return samples.index_cds(*term)

    def swap_attributes(self, term):
        given = self.swap(term)["Attributes"]
        index = given["Underlying"]
        del index["UnderlierIDSource"]
        index["UnderlyingInstrumentIndex"] = index.pop("UnderlierID")
        return given

    def swaption(self, upi):
        return request("Credit.Option.Index_Swaption", **by("UPI", upi), **OPTION)

    def swaption_attributes(self, upi):
        return {UPI_KEY: upi, **OPTION}


class NonStandardCredit(Credit):
    def swaption(self, upi):
        underlying = {"UnderlyingAssetType": {"CDSIndex": by("UPI", upi)}}
        return request("Credit.Option.Non_Standard", Underlying=underlying, **OPTION)

    def swaption_attributes(self, upi):
        underlying = {"UnderlierCharacteristic": "Single", UPI_KEY: upi}
        return {"UnderlyingAssetType": "CDS on Index", "Underlying": underlying, **OPTION}


class Commodities(Credit):
    """Commodities have no term, so it picks two prices and their order."""

    PRICES = {
        (1, "YEAR"): ("CORN-CBOT", "WHEAT-CBOT"),
        (12, "MNTH"): ("WHEAT-CBOT", "CORN-CBOT"),
        (2, "YEAR"): ("CORN-CBOT", "SOYBEANS-CBOT"),
    }
    TERMS = {"ReturnorPayoutTrigger": "Total Return", "DeliveryType": "CASH"}

    def swap(self, term):
        first, second = self.PRICES[term]
        legs = by("COMM", first, OtherUnderlierIDSource="COMM", OtherUnderlierID=second)
        classes = {"BaseProduct": {"OTHR": {}}, "OtherBaseProduct": {"OTHR": {}}}
        return request("Commodities.Swap.Basis_Swap", **legs, **classes, **self.TERMS)

    def swap_attributes(self, term):
        prices = dict(zip(("ReferenceRate", "OtherReferenceRate"), self.PRICES[term], strict=True))
        return {**prices, "BaseProduct": "OTHR", "OtherBaseProduct": "OTHR", **self.TERMS}

    def swaption(self, upi):
        return request("Commodities.Option.Swaption", **by("UPI", upi), **OPTION)
