"""The words of term sheets: the senses that the products' guides name, and the values they give.

For example, "knock-out" has the senses option and barrier, and gives the valuation Barrier.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from products.catalogue import CATALOGUE
from products.engine.attributes import Choice
from products.standards.cfi import CFD
from products.words.vocabulary import commodities, keys_of

CLASSES = {
    "rates": "Rates",
    "fx": "Foreign_Exchange",
    "equity": "Equity",
    "credit": "Credit",
    "commodity": "Commodities",
}
INSTRUMENTS = frozenset(["swap", "option", "forward"])
KINDS = INSTRUMENTS | CLASSES.keys()


class Meaning(NamedTuple):
    senses: frozenset[str]
    values: Mapping[str, Any] = {}
    doubt: str = ""
    is_unlisted: bool = False


_SENSES = {
    "rates": "rate; interest rate; interest; ir; ird",
    "fx": "fx; forex; foreign exchange; currency; currency pair; foreign currency",
    "equity": "equity; equities; eq; eqd",
    "credit": "credit; credit derivative",
    "commodity": "commodity; commodities; cmdty; comdty; comm",
    "multi_asset": "multi asset; cross asset; hybrid; multi asset class; mixed asset",
    "undefined": "undefined",
    "swap": "swap; swp",
    "equity swap": "return swap",
    "option": "option; opt",
    "forward": "forward; fwd; spot fwd",
    "forward fx": "outright; fx single; forward exchange; forward currency; "
    "forward foreign currency; forward ccy; fwd ccy; fwd currency",
    "fx swap": "tom next; spot next; b/s; s/b; near leg; far leg; near date; far date",
    "rates swap": "irs; ir swap; ird swap",
    "rates swap overnight ois": "ois; overnight index swap; overnight indexed swap; ois swap",
    "rates overnight": "overnight; rfr; overnight index; overnight indexed; vs on; o/n rate",
    "fixed": "fixed; fix; fxd; fixed rate; fixed price; r f; p f",
    "floating": "floating; float; flt; floating rate; floating price; variable rate; r v; p v",
    "fixed floating": "fixed float; fixed floating; fixed for floating; fixed vs floating; "
    "fixed to floating; fixed vs float; fix float; fxd flt; float fixed; floating to fixed",
    "fixed_fixed": "fixed fixed; fix fix; fixed for fixed; fixed vs fixed; fixed to fixed; "
    "fixed v fixed; fxd fxd",
    "basis": "basis; float float; floating floating; float vs float; floating for floating; "
    "tenor basis; float v float; flt flt; floating vs floating; floating to floating",
    "commodity basis": "crack spread; spark spread; crack; dark spread; heat rate",
    "rates cross_currency": "cross currency; xccy; xcy; cross ccy; x currency",
    "rates swap cross_currency": "ccs; ccirs; cirs; xcs; currency swap; cc swap",
    "rates swap cross_currency basis": "ccbs; xcbs",
    "rates inflation": "inflation; infl; cpi; inflation linked; breakeven; lpi",
    "rates swap inflation zero_coupon": "zcis; zciis",
    "rates swap inflation year_on_year": "yyiis; yyis",
    "zero_coupon": "zero coupon; zc; zero cpn",
    "year_on_year": "year on year; yoy; year over year; yy",
    "rates forward fra": "fra; forward rate agreement",
    "option swaption": "swaption; swap option; option on swap; swptn",
    "rates option cap": "cap floor; cap and floor; caps and floors",
    "bond": "bond; debt; treasury; treasuries; gilt; bund; ust; jgb; btp; note; convertible; cb; "
    "credit linked note; cln",
    "bond forward": "treasury lock; t lock; treasury rate lock; bond lock",
    "fx forward non_deliverable": "ndf",
    "fx option non_deliverable": "ndo",
    "fx target": "target redemption; target; target accrual",
    "fx forward target": "tarf; tarn; tprf",
    "fx forward_volatility": "fva; forward volatility agreement; forward vol agreement; "
    "forward vol",
    "fx rolling_spot": "rolling spot",
    "equity single": "stock; share; single stock; adr; common stock; single equity",
    "single": "single name; single underlyer; single underlier",
    "index": "index; indices; single index; subindex; idx",
    "equity single fund": "fund; etf",
    "portfolio": "portfolio",
    "exotic": "non standard; exotic; bespoke; structured",
    "credit swap": "cds; credit default swap; credit default; default swap; protection",
    "credit tranche": "tranche; tranched; equity tranche; mezzanine tranche; senior tranche; "
    "mezz tranche; super senior; cdo; synthetic cdo",
    "credit asset_backed": "abs; asset backed; mbs; rmbs; cmbs; mortgage; mortgage backed; abcds",
    "credit loan": "loan; leveraged loan",
    "credit swap loan": "lcds; elcds",
    # These have no UPI, unless a derivative is written on them.
    "future": "future; fut; futs; futr; e mini; emini",
    "spot": "spot",
    "deposit": "deposit; depo; term deposit; time deposit; repo; reverse repo; money market; "
    "repurchase agreement; treasury bill; t bill; commercial paper; cash collateral",
}

# By attribute and value: the senses, and the phrases.
_VALUES = {
    "OptionType": {
        "CALL": {"option": "call", "rates option cap": "cap; caplet", "": "payer"},
        "PUTO": {"option": "put; puto", "rates option cap": "floor; floorlet", "": "receiver"},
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
            "tapo; avg price; avg rate"
        },
        "Barrier": {
            "option barrier": "barrier; knock out; knock in; up and out; up and in; "
            "down and out; down and in; rko; dko; ko; ki; rki; eki; eko; dki; kiko; kick in; "
            "kick out; double barrier; dbl barrier"
        },
        "Digital (Binary)": {"option digital": "digital; binary"},
        "Digital Barrier": {
            "option digital barrier": "digital barrier; one touch; no touch; double no touch; "
            "dnt; touch; double one touch; double touch; ot; nt"
        },
        "Lookback": {"option lookback": "lookback"},
    },
    "DeliveryType": {
        "CASH": {
            "": "cash; cash settled; cash settlement; financial settlement; financially settled",
            "non_deliverable": "non deliverable; nd",
            "rates swap non_deliverable": "ndirs",
            "rates swap overnight ois non_deliverable": "ndois",
            "swap non_deliverable nds": "nds",
        },
        "PHYS": {
            "": "physical; physically settled; physical delivery; phys; physically; "
            "physical settlement; physical settled",
            "deliverable": "deliverable; onshore",
        },
        "OPTL": {"": "cash or physical; physical or cash; elect at settlement"},
    },
    "NotionalSchedule": {
        "Constant": {"": "constant; bullet; constant notional"},
        "Amortizing": {
            "": "amortizing; amortising; amortizing notional; amortized; amortised; amort; "
            "amortization; "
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
        "Basket": {
            "basket": "basket; bskt; multiple isins; custom basket; outperformance; rainbow",
            "commodity basket": "multi commodity",
        }
    },
    "DebtSeniority": {
        "SNDB": {
            "": "senior; senior unsecured; snr; sr; snrfor; sndb; senior preferred; "
            "senior non preferred"
        },
        "SBOD": {"": "subordinated; subordinate; sub; sbod; sublt2; tier 2; lt2"},
        "MZZD": {"": "mezzanine; mezz"},
        "JUND": {"": "junior"},
    },
    "UnderlyingIssuerType": {
        "Corporate": {"corporate": "corporate; corp"},
        "Sovereign": {"credit sovereign": "sovereign; sov"},
        "Local": {"credit municipal": "municipal; muni"},
    },
}

# Phrases that give senses, and a doubt as well. The phrase stands in the braces.
_DOUBTED = {
    "{} is a feature that no attribute records. Such a trade may be non-standard.": {
        "": "callable; cancellable; cancelable; cancel; cancellation; extendible; extendable; "
        "extend; puttable; putable; capped; floored; collared; optional early termination; "
        "break clause; step up; step down; range; composite; compo; conditional; corridor",
    },
    "{} means that the notional changes, but does not say how.": {
        "": "variable notional; fx linked notional; fx notional; fx reset; mtm; "
        "mark to market; resettable; resetting; notional reset",
        "rates swap": "vns",
    },
    "{} is made of several trades, and each of those has its own UPI.": {
        "option": "straddle; strangle; collar; risk reversal; butterfly; seagull; call spread; "
        "put spread",
        "forward": "forward forward; fwd fwd",
        "rates option cap": "interest rate collar; rate collar; cap spread; floor spread",
        "rates swap": "asset swap; swap spread",
    },
    "{} is taken to make the trade non-standard.": {
        "rates exotic": "cms; constant maturity; steepener; inverse floater; snowball",
        "exotic": "autocall; autocallable; phoenix; cliquet; quanto; range accrual; worst of; "
        "best of",
        "exotic option": "call on call; call on put; put on call; put on put; option on option",
        "exotic forward": "accumulator; decumulator",
        "exotic correlation": "correlation; dispersion",
        "credit exotic basket": "first to default; nth to default; ftd; ntd",
    },
    "{} is usually a security, which needs no UPI.": {"option": "warrant"},
}

# Underliers, and families of them, that are known by name even where the lists lack them.
_UNLISTED = {
    "equity index": "nasdaq; nasdaq 100; ndx; russell; rty; hang seng; hsi; hscei; topix; tpx; "
    "msci; stoxx; stoxx 600; sxxp; sx7e; euro stoxx banks; ftse mib; asx; asx 200; s&p asx; tsx; "
    "s&p tsx; nifty; sensex; csi 300; csi 500; csi 1000; bovespa; ibovespa; taiex; omx; mdax; vix",
    "equity single fund": "spy; qqq; iwm",
    "credit index": "cdx; itraxx; itrx; iboxx; cmbx; lcdx; mcdx; abx; sovx; mbx; ios; primex",
    "commodity index": "bcom; gsci; s&p gsci; bloomberg commodity index; bloomberg commodity; crb",
    "rates floating": "libor; ibor; bma; sifma; cdor; prime rate",
    "rates floating overnight": "eonia",
}
_INITIALS = {"StandardNorthAmericanCorporate": "snac", "StandardEuropeanCorporate": "stec"}


def _contract_specifications() -> Iterator[tuple[str, Meaning]]:
    for use_case, short in (("Corporate", "Corp"), ("Sovereign", "Sov"), ("Municipal", "Muni")):
        senses = frozenset(["credit", "single", use_case.lower()])
        for attribute in CATALOGUE[f"Credit.Swap.{use_case}"].attributes:
            if attribute.key == "ContractSpecification" and isinstance(attribute, Choice):
                for name in attribute.options:
                    names = [name, name.replace(use_case, short), _INITIALS.get(name, "")]
                    yield ";".join(names), Meaning(senses, {attribute.key: name})


def _entries() -> Iterator[tuple[str, Meaning]]:
    for senses, phrases in _SENSES.items():
        yield phrases, Meaning(frozenset(senses.split()))
    for key, options in _VALUES.items():
        for value, by_senses in options.items():
            for senses, phrases in by_senses.items():
                yield phrases, Meaning(frozenset(senses.split()), {key: value})
    for doubt, by_senses in _DOUBTED.items():
        for senses, phrases in by_senses.items():
            yield phrases, Meaning(frozenset(senses.split()), doubt=doubt)
    for senses, phrases in _UNLISTED.items():
        yield phrases, Meaning(frozenset(senses.split()), is_unlisted=True)
    yield from _contract_specifications()
    yield commodities.UNCLASSIFIED, Meaning(frozenset(["commodity"]))
    for path, phrases in commodities.BY_CLASS.items():
        levels = dict(zip(commodities.LEVELS, path.split("/"), strict=False))
        yield phrases, Meaning(frozenset(["commodity"]), levels)


MEANINGS = {key: meaning for phrases, meaning in _entries() for key in sorted(keys_of(phrases))}


def meaning_of(key: str) -> Meaning | None:
    """Also of a plural, such as swaps."""
    return MEANINGS.get(key) or (MEANINGS.get(key[:-1]) if key[3:].endswith("s") else None)
