"""The words of term sheets: the senses that guides name, and the values that they give.

Case, spacing and punctuation do not count, so "non-deliverable" is also "Non Deliverable".
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from products.catalogue import CATALOGUE
from products.engine.attributes import Choice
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
    "fx": "fx; forex; foreign exchange; currency; currency pair",
    "equity": "equity; equities; eq",
    "credit": "credit",
    "commodity": "commodity; commodities; cmdty",
    "multi_asset": "multi asset; cross asset; hybrid; multi asset class",
    "undefined": "undefined",
    "swap": "swap",
    "option": "option; opt; warrant; straddle; strangle; collar; risk reversal; butterfly; seagull",
    "forward": "forward; fwd",
    "forward fx": "outright",
    "fx swap": "tom next; spot next; b/s; s/b; near leg; far leg; near date; far date",
    "rates swap": "irs; asset swap",
    "rates exotic": "cms; constant maturity; steepener; inverse floater; snowball",
    "rates swap overnight ois": "ois; overnight index swap; overnight indexed swap",
    "rates overnight": "overnight; rfr; overnight index; overnight indexed",
    "fixed": "fixed; fix; fxd; fixed rate; fixed price",
    "floating": "floating; float; flt; floating rate; floating price; variable rate",
    "fixed floating": "fixed float; fixed floating; fixed for floating; fixed vs floating; "
    "fixed to floating",
    "fixed_fixed": "fixed fixed; fix fix; fixed for fixed; fixed vs fixed; fixed to fixed",
    "basis": "basis; float float; floating floating; float vs float; floating for floating; "
    "tenor basis",
    "commodity basis": "crack spread; spark spread; crack",
    "rates cross_currency": "cross currency; xccy; xcy; cross ccy; x currency",
    "rates swap cross_currency": "ccs; ccirs; cirs; xcs; currency swap",
    "rates swap cross_currency basis": "ccbs; xcbs",
    "rates inflation": "inflation; cpi; inflation linked; breakeven; lpi",
    "rates swap inflation zero_coupon": "zcis; zciis",
    "zero_coupon": "zero coupon; zc",
    "year_on_year": "year on year; yoy; year over year",
    "rates forward fra": "fra; forward rate agreement",
    "option swaption": "swaption; swap option; option on swap",
    "rates option cap": "cap floor; cap and floor; interest rate collar; rate collar",
    "bond": "bond; debt; treasury; treasuries; gilt; bund; ust; jgb; btp; note",
    "bond forward": "treasury lock; t lock",
    "deliverable": "deliverable; onshore",
    "fx forward non_deliverable": "ndf",
    "fx option non_deliverable": "ndo",
    "swap non_deliverable nds": "nds",
    "fx target": "target redemption; target; target accrual",
    "fx forward target": "tarf; tarn; tprf",
    "fx forward_volatility": "fva; forward volatility agreement; forward vol agreement; "
    "forward vol",
    "fx rolling_spot": "rolling spot",
    "equity single": "stock; share; single stock; adr",
    "single": "single name",
    "index": "index; indices; single index",
    "equity index": "nasdaq; nasdaq 100; ndx; russell; rty; hang seng; hsi; hscei; topix; tpx; "
    "msci; stoxx; stoxx 600; sxxp; sx7e; euro stoxx banks; ftse mib; asx; asx 200; s&p asx; tsx; "
    "s&p tsx; nifty; sensex; csi 300; csi 500; csi 1000; bovespa; ibovespa; taiex; omx; mdax; vix",
    "equity fund": "fund; etf; spy; qqq; iwm",
    "future": "future",
    "portfolio": "portfolio",
    "exotic": "non standard; exotic; bespoke; structured; autocall; autocallable; phoenix; "
    "cliquet; quanto; range accrual; worst of; best of",
    "exotic forward": "accumulator; decumulator",
    "exotic correlation": "correlation; dispersion",
    "credit swap": "cds; credit default swap; credit default; default swap; protection",
    "credit index": "cdx; itraxx; itrx; iboxx; cmbx; lcdx; mcdx; abx; sovx",
    "credit tranche": "tranche; tranched; equity tranche; mezzanine tranche; senior tranche; "
    "mezz tranche; super senior",
    "credit asset_backed": "abs; asset backed; mbs; rmbs; cmbs; mortgage; mortgage backed; abcds",
    "credit loan": "loan; leveraged loan",
    "credit swap loan": "lcds",
    "credit exotic basket": "first to default; nth to default; ftd; ntd",
    "commodity index": "bcom; gsci; s&p gsci; bloomberg commodity index; bloomberg commodity; crb",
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
        "EURO": {"": "european; euro style"},
    },
    "ValuationMethodorTrigger": {
        "Vanilla": {"vanilla": "vanilla; plain vanilla; plain"},
        "Asian": {
            "option asian": "asian; average price; average rate; average strike; averaging; apo; "
            "tapo"
        },
        "Barrier": {
            "option barrier": "barrier; knock out; knock in; up and out; up and in; "
            "down and out; down and in; rko; dko; ko; ki; rki; eki; eko; dki; kiko; kick in; "
            "kick out"
        },
        "Digital (Binary)": {"option digital": "digital; binary"},
        "Digital Barrier": {
            "option digital barrier": "digital barrier; one touch; no touch; double no touch; "
            "dnt; touch; double one touch; ot; nt"
        },
        "Lookback": {"option lookback": "lookback"},
    },
    "DeliveryType": {
        "CASH": {
            "": "cash; cash settled; cash settlement; financial settlement; financially settled",
            "non_deliverable": "non deliverable; nd",
            "rates swap non_deliverable": "ndirs; ndois",
        },
        "PHYS": {
            "": "physical; physically settled; physical delivery; phys; physically; "
            "physical settlement"
        },
        "OPTL": {"": "cash or physical; physical or cash; elect at settlement"},
    },
    "NotionalSchedule": {
        "Constant": {"": "constant; bullet"},
        "Amortizing": {
            "": "amortizing; amortising; amortized; amortised; amort; amortization; "
            "amortisation; amortizer; amortiser; declining notional; reducing notional; "
            "step down notional"
        },
        "Accreting": {"": "accreting; accretive; accreter; increasing notional; step up notional"},
        "Custom": {"": "roller coaster; custom notional; custom schedule"},
    },
    "ReturnorPayoutTrigger": {
        "Price": {
            "price_return": "price return; price only; price swap; ex dividend; "
            "excluding dividend; without dividend; no dividend",
            "swap price_return": "prs",
        },
        "Total Return": {
            "total_return": "total return; tr; with dividend; including dividend; plus dividend; "
            "dividends reinvested; dividend pass through",
            "swap total_return": "trs; trors",
        },
        "Dividend": {"equity dividend": "dividend; div", "equity dividend swap": "divswap"},
        "Variance": {"variance": "variance; var", "variance swap": "varswap"},
        "Volatility": {"volatility": "volatility; vol", "volatility swap": "volswap"},
        CFD: {"cfd": "cfd; contract for difference; contracts for difference"},
        "Spreadbets": {"spread_bet": "spread bet; spread betting"},
    },
    "UnderlierCharacteristic": {
        "Basket": {"basket": "basket; custom basket; outperformance; rainbow"}
    },
    "DebtSeniority": {
        "SNDB": {
            "": "senior; senior unsecured; snr; sr; snrfor; senior preferred; senior non preferred"
        },
        "SBOD": {"": "subordinated; sub; sublt2; tier 2; lt2"},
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
    "NRGY/OILP/FOIL": "fuel oil; hsfo; vlsfo; bunker fuel",
    "NRGY/OILP/NAPH": "naphtha",
    "NRGY/OILP/KERO": "kerosene; kero",
    "NRGY/OILP/ETHA": "ethanol",
    "NRGY/OILP/NGLO": "ngl; propane; butane; ethane",
    "NRGY/OILP/URAL": "urals",
    "NRGY/NGAS": "gas; natural gas; nat gas; aeco; waha",
    "NRGY/NGAS/TTFG": "ttf",
    "NRGY/NGAS/NBPG": "nbp",
    "NRGY/NGAS/LNGG": "lng",
    "NRGY/ELEC": "power; electricity; pjm; ercot",
    "NRGY/ELEC/BSLD": "baseload",
    "NRGY/ELEC/PKLD": "peakload; peak power; on peak",
    "NRGY/ELEC/OFFP": "off peak",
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
    "METL/NPRM/STEL": "steel; hrc",
    "METL/NPRM/CBLT": "cobalt",
    "AGRI": "agricultural; agriculture; agri; wheat; coffee; sugar; cotton; grain; palm oil; "
    "orange juice; rubber; oats; barley",
    "AGRI/GROS/RPSD": "rapeseed; canola",
    "AGRI/GROS/RICE": "rice",
    "AGRI/GROS/FWHT": "feed wheat",
    "AGRI/GRIN/MWHT": "milling wheat",
    "AGRI/SOFT/ROBU": "robusta",
    "AGRI/SOFT/BRWN": "raw sugar",
    "AGRI/SOFT/WHSG": "white sugar",
    "AGRI/DIRY": "dairy; milk",
    "AGRI/FRST": "lumber",
    "AGRI/GROS/CORN": "corn; maize",
    "AGRI/GROS/SOYB": "soybean; soy; soybean oil; soy oil; soybean meal; soymeal",
    "AGRI/SOFT/CCOA": "cocoa",
    "AGRI/LSTK": "cattle; hogs; livestock",
    "ENVR/EMIS": "emission; carbon; carbon credit; uka",
    "ENVR/EMIS/EUAE": "eua",
    "ENVR/WTHR": "weather; hdd; cdd",
    "FRGT": "freight; ffa; forward freight agreement",
    "FRGT/DRYF/DBCR": "capesize; panamax; supramax; dry bulk",
    "FRGT/WETF/TNKR": "tanker; vlcc",
    "FRTL": "fertilizer; fertiliser",
    "FRTL/UREA": "urea",
    "PAPR/PULP": "pulp",
}
_INITIALS = {"StandardNorthAmericanCorporate": "snac", "StandardEuropeanCorporate": "stec"}
LEVELS = ("BaseProduct", "SubProduct", "AdditionalSubProduct")


def _contract_specifications() -> Iterator[tuple[str, Meaning]]:
    """Only the standard ones, since "Japan sovereign" more likely says whose debt it is."""
    for use_case in ("Corporate", "Sovereign", "Municipal"):
        senses = frozenset(["credit", use_case.lower()])
        for attribute in CATALOGUE[f"Credit.Swap.{use_case}"].attributes:
            for name in attribute.options if isinstance(attribute, Choice) else ():
                if name.startswith("Standard"):
                    phrases = f"{name}; {_INITIALS.get(name, name)}"
                    yield phrases, Meaning(senses, {attribute.key: name})


def _entries() -> Iterator[tuple[str, Meaning]]:
    for senses, phrases in _SENSES.items():
        yield phrases, Meaning(frozenset(senses.split()))
    for key, options in _VALUES.items():
        for value, by_senses in options.items():
            for senses, phrases in by_senses.items():
                yield phrases, Meaning(frozenset(senses.split()), {key: value})
    yield from _contract_specifications()
    for path, phrases in _COMMODITIES.items():
        yield (
            phrases,
            Meaning(frozenset(["commodity"]), dict(zip(LEVELS, path.split("/"), strict=False))),
        )


MEANINGS = {
    folded(phrase): meaning for phrases, meaning in _entries() for phrase in phrases.split(";")
}
