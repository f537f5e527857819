"""The words of term sheets: the senses that guides name, and the values that they give.

Case, spacing and punctuation do not count, so "non-deliverable" is also "Non Deliverable".
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from products.engine.faults import folded
from products.standards.cfi import CFD

CLASSES = {
    "rates": "Rates",
    "fx": "Foreign_Exchange",
    "equity": "Equity",
    "credit": "Credit",
    "commodity": "Commodities",
}
INSTRUMENTS = ("swap", "option", "forward")


class Meaning(NamedTuple):
    senses: frozenset[str]
    values: Mapping[str, Any] = {}


_SENSES = {
    "rates": "rate; interest rate; interest; ir",
    "fx": "fx; forex; foreign exchange; currency",
    "equity": "equity; equities; eq",
    "credit": "credit; protection",
    "commodity": "commodity; commodities; cmdty",
    "multi_asset": "multi asset; cross asset; hybrid",
    "undefined": "undefined",
    "swap": "swap",
    "option": "option; opt; warrant; straddle; strangle; collar",
    "forward": "forward; fwd",
    "forward fx": "outright",
    "rates swap": "irs",
    "rates swap overnight ois": "ois; overnight index swap; overnight indexed swap",
    "rates overnight": "overnight; rfr; overnight index; overnight indexed",
    "fixed": "fixed; fix; fxd",
    "floating": "floating; float; flt",
    "fixed floating": "fixed float; fixed floating; fixed for floating; fixed vs floating",
    "fixed_fixed": "fixed fixed; fix fix; fixed for fixed; fixed vs fixed; fixed to fixed",
    "basis": "basis; float float; floating floating; float vs float; floating for floating; "
    "tenor basis",
    "commodity basis": "crack spread; spark spread; crack",
    "rates cross_currency": "cross currency; xccy; cross ccy; x currency",
    "rates swap cross_currency": "ccs; ccirs; cirs; xcs; currency swap",
    "rates swap cross_currency basis": "ccbs",
    "rates inflation": "inflation; cpi; inflation linked; breakeven",
    "rates swap inflation zero_coupon": "zcis; zciis",
    "zero_coupon": "zero coupon; zc",
    "year_on_year": "year on year; yoy; year over year",
    "rates forward fra": "fra; forward rate agreement",
    "option swaption": "swaption; swap option; option on swap",
    "rates option cap": "cap floor; cap and floor",
    "bond": "bond; debt; treasury; treasuries; gilt; bund; ust; jgb; btp; note",
    "bond forward": "treasury lock; t lock",
    "deliverable": "deliverable",
    "fx forward non_deliverable": "ndf",
    "fx option non_deliverable": "ndo",
    "swap non_deliverable nds": "nds",
    "fx target": "target redemption; target; target accrual",
    "fx forward target": "tarf; tarn",
    "fx forward_volatility": "fva; forward volatility agreement; forward vol agreement; "
    "forward vol",
    "fx rolling_spot": "rolling spot",
    "equity single": "stock; share; single stock; adr",
    "single": "single name",
    "index": "index; indices; single index",
    "equity fund": "fund; etf",
    "future": "future",
    "portfolio": "portfolio",
    "exotic": "non standard; exotic; bespoke; structured; autocall; autocallable; accumulator; "
    "cliquet; quanto; range accrual; worst of; best of",
    "exotic correlation": "correlation; dispersion",
    "credit swap": "cds; credit default swap; credit default; default swap",
    "credit index": "cdx; itraxx; iboxx; cmbx",
    "credit tranche": "tranche; tranched; equity tranche; mezzanine tranche; senior tranche; "
    "mezz tranche; super senior",
    "credit asset_backed": "abs; asset backed; mbs; rmbs; cmbs; mortgage; mortgage backed; abcds",
    "credit loan": "loan; leveraged loan",
    "credit swap loan": "lcds",
    "credit exotic basket": "first to default; nth to default; ftd; ntd",
    "commodity index": "bcom; gsci; s&p gsci; bloomberg commodity index",
}

# By attribute and value: the senses, and the phrases.
_VALUES = {
    "OptionType": {
        "CALL": {"option": "call", "rates option cap": "cap; caplet", "": "payer"},
        "PUTO": {"option": "put", "rates option cap": "floor; floorlet", "": "receiver"},
        "OPTL": {"option": "chooser"},
    },
    "OptionExerciseStyle": {
        "AMER": {"": "american; amer"},
        "BERM": {"": "bermudan; bermuda; berm"},
        "EURO": {"": "european"},
    },
    "ValuationMethodorTrigger": {
        "Vanilla": {"vanilla": "vanilla; plain vanilla; plain"},
        "Asian": {"option asian": "asian; average price; average rate; apo"},
        "Barrier": {
            "option barrier": "barrier; knock out; knock in; up and out; up and in; "
            "down and out; down and in; rko; dko; ko"
        },
        "Digital (Binary)": {"option digital": "digital; binary"},
        "Digital Barrier": {
            "option digital barrier": "digital barrier; one touch; no touch; double no touch; "
            "dnt; touch"
        },
        "Lookback": {"option lookback": "lookback"},
    },
    "DeliveryType": {
        "CASH": {
            "": "cash; cash settled; cash settlement; financial settlement",
            "non_deliverable": "non deliverable; nd",
            "rates swap non_deliverable": "ndirs; ndois",
        },
        "PHYS": {"": "physical; physically settled; physical delivery; phys; physically"},
    },
    "NotionalSchedule": {
        "Constant": {"": "constant; bullet"},
        "Amortizing": {"": "amortizing; amortising; amortized; amortised; amort"},
        "Accreting": {"": "accreting; accretive"},
        "Custom": {"": "roller coaster; custom notional; custom schedule"},
    },
    "ReturnorPayoutTrigger": {
        "Price": {"price_return": "price return; price"},
        "Total Return": {"total_return": "total return; tr", "swap total_return": "trs; trors"},
        "Dividend": {"equity dividend": "dividend; div"},
        "Variance": {"variance": "variance; var"},
        "Volatility": {"volatility": "volatility; vol"},
        CFD: {"cfd": "cfd; contract for difference; contracts for difference"},
        "Spreadbets": {"spread_bet": "spread bet; spread betting"},
    },
    "UnderlierCharacteristic": {"Basket": {"basket": "basket; custom basket"}},
    "DebtSeniority": {
        "SNDB": {"": "senior; senior unsecured; snr"},
        "SBOD": {"": "subordinated; sub"},
        "MZZD": {"": "mezzanine; mezz"},
        "JUND": {"": "junior"},
    },
    "UnderlyingIssuerType": {
        "Corporate": {"corporate": "corporate"},
        "Sovereign": {"credit sovereign": "sovereign; sov"},
        "Local": {"credit municipal": "municipal; muni"},
    },
}

# By their paths in RTS 23.
_COMMODITIES = {
    "NRGY": "energy",
    "NRGY/OILP": "oil; crude; crude oil",
    "NRGY/OILP/BRNT": "brent",
    "NRGY/OILP/WTIO": "wti",
    "NRGY/OILP/DUBA": "dubai",
    "NRGY/OILP/GOIL": "gasoil",
    "NRGY/OILP/GSLN": "gasoline; rbob",
    "NRGY/OILP/HEAT": "heating oil",
    "NRGY/OILP/JTFL": "jet fuel; jet",
    "NRGY/OILP/DSEL": "diesel; ulsd",
    "NRGY/OILP/FOIL": "fuel oil",
    "NRGY/NGAS": "gas; natural gas; nat gas",
    "NRGY/NGAS/TTFG": "ttf",
    "NRGY/NGAS/NBPG": "nbp",
    "NRGY/NGAS/LNGG": "lng",
    "NRGY/ELEC": "power; electricity",
    "NRGY/ELEC/BSLD": "baseload",
    "NRGY/COAL": "coal",
    "METL": "metal",
    "METL/PRME": "precious metal; bullion",
    "METL/PRME/GOLD": "gold",
    "METL/PRME/SLVR": "silver",
    "METL/PRME/PTNM": "platinum",
    "METL/PRME/PLDM": "palladium",
    "METL/NPRM": "base metal; lme",
    "METL/NPRM/ALUM": "aluminium; aluminum",
    "METL/NPRM/COPR": "copper",
    "METL/NPRM/NICK": "nickel",
    "METL/NPRM/ZINC": "zinc",
    "METL/NPRM/LEAD": "lead",
    "METL/NPRM/TINN": "tin",
    "METL/NPRM/IRON": "iron ore",
    "METL/NPRM/STEL": "steel",
    "AGRI": "agricultural; agriculture; agri; wheat; coffee; sugar; cotton; grain",
    "AGRI/GROS/CORN": "corn; maize",
    "AGRI/GROS/SOYB": "soybean; soy",
    "AGRI/SOFT/CCOA": "cocoa",
    "AGRI/LSTK": "cattle; hogs; livestock",
    "ENVR/EMIS": "emission; carbon",
    "ENVR/EMIS/EUAE": "eua",
    "ENVR/WTHR": "weather",
    "FRGT": "freight; ffa",
}
LEVELS = ("BaseProduct", "SubProduct", "AdditionalSubProduct")

CURRENCY_NAMES = {
    "dollar": "USD",
    "euro": "EUR",
    "sterling": "GBP",
    "yen": "JPY",
    "yuan": "CNY",
    "rmb": "CNY",
    "renminbi": "CNY",
    "won": "KRW",
    "rupee": "INR",
    "cable": "GBP USD",
}
ALSO_WORDS = {"ALL", "TOP", "CUP", "MAD", "PEN", "SOS", "BOB", "GEL", "TRY", "RUB", "MOP", "BAM"}
"""Currencies only when they are in capitals, or in a pair."""
FILLERS = {
    *("a", "an", "and", "the", "on", "of", "for", "in", "with", "to", "at", "by"),
    *("vs", "v", "versus", "against", "style", "settled", "trade", "leg", "otc"),
    *("buy", "sell", "long", "short", "pay", "receive", "paying", "receiving"),
}


def _entries() -> Iterator[tuple[str, Meaning]]:
    for senses, phrases in _SENSES.items():
        yield phrases, Meaning(frozenset(senses.split()))
    for key, options in _VALUES.items():
        for value, by_senses in options.items():
            for senses, phrases in by_senses.items():
                yield phrases, Meaning(frozenset(senses.split()), {key: value})
    for path, phrases in _COMMODITIES.items():
        yield (
            phrases,
            Meaning(frozenset(["commodity"]), dict(zip(LEVELS, path.split("/"), strict=False))),
        )


MEANINGS = {
    folded(phrase): meaning for phrases, meaning in _entries() for phrase in phrases.split(";")
}
