"""The names that systems give to products, which are read exactly and not word by word.

There are three kinds. The DSB's names, such as "Rates Swap Fixed_Float", and its short names, such
as "NA/Swap Fxd Flt", are read off the catalogue. ISDA's taxonomy is in a table here.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from fnmatch import filter as matching
from itertools import product as combinations
from itertools import takewhile

from products.catalogue import CATALOGUE
from products.engine.attributes import Choice, Values
from products.engine.faults import folded
from products.engine.product import Product
from products.engine.steps import Derivation, Translation

Named = dict[str, Values]
"""The products that a name may mean, each with the values that the name gives it."""

# The DSB's full names of OTC ISINs leave some use cases out, or spell them otherwise.
_FULL_NAMES = {
    "Foreign_Exchange Forward": "Foreign_Exchange.Forward.Forward",
    "Foreign_Exchange Swap": "Foreign_Exchange.Swap.FX_Swap",
    "Foreign_Exchange Swap NDS": "Foreign_Exchange.Swap.Non_Deliverable_FX_Swap",
}
_PRICE_RETURN = "Price_Return_Basic_Performance_*[etx]"  # and not ..._CFD
# The rest of a taxonomy, such as SingleName or CDXHY, is read as words.
_TAXONOMY = {
    "InterestRate:IRSwap:FixedFloat": "Rates.Swap.Fixed_Float",
    "InterestRate:IRSwap:OIS": "Rates.Swap.*_OIS",
    "InterestRate:IRSwap:Basis": "Rates.Swap.Basis*",
    "InterestRate:IRSwap:FixedFixed": "Rates.Swap.Fixed_Fixed",
    "InterestRate:IRSwap:Inflation": "Rates.Swap.Inflation_*",
    "InterestRate:CrossCurrency:Basis": "Rates.Swap.Cross_Currency_Basis",
    "InterestRate:CrossCurrency:FixedFloat": "Rates.Swap.Cross_Currency_Fixed_Float",
    "InterestRate:CrossCurrency:FixedFixed": "Rates.Swap.Cross_Currency_Fixed_Fixed",
    "InterestRate:FRA": "Rates.Forward.FRA_Index",
    "InterestRate:CapFloor": "Rates.Option.*CapFloor",
    "InterestRate:Option:Swaption": "Rates.Option.Swaption",
    "InterestRate:Option:DebtOption": "Rates.Option.Debt_Option",
    "InterestRate:Forward:Debt": "Rates.Forward.Debt",
    "InterestRate:Exotic": "Rates.*.Non_Standard",
    "ForeignExchange:Forward": "Foreign_Exchange.Forward.Forward",
    "ForeignExchange:NDF": "Foreign_Exchange.Forward.NDF",
    "ForeignExchange:VanillaOption": "Foreign_Exchange.Option.Vanilla_Option",
    "ForeignExchange:NDO": "Foreign_Exchange.Option.NDO",
    "ForeignExchange:SimpleExotic:Barrier": "Foreign_Exchange.Option.Barrier_Option",
    "ForeignExchange:SimpleExotic:Digital": "Foreign_Exchange.Option.Digital_Option",
    "ForeignExchange:ComplexExotic": "Foreign_Exchange.*.Non_Standard",
    "Credit:SingleName:Corporate": "Credit.Swap.Corporate",
    "Credit:SingleName:Sovereign": "Credit.Swap.Sovereign",
    "Credit:SingleName:Muni": "Credit.Swap.Municipal",
    "Credit:SingleName:ABS": "Credit.Swap.ABS",
    "Credit:SingleName:Loans": "Credit.Swap.Loan",
    "Credit:Index": "Credit.Swap.Index",
    "Credit:IndexTranche": "Credit.Swap.Index_Tranche",
    "Credit:Swaptions": "Credit.Option.*_Swaption",
    "Credit:TotalReturnSwap": "Credit.Swap.Total_Return_Swap",
    "Credit:Exotic": "Credit.*.Non_Standard",
    "Equity:Swap:PriceReturnBasicPerformance": f"Equity.Swap.{_PRICE_RETURN} Equity.Swap.Total_*",
    "Equity:Swap:ParameterReturnDividend": "Equity.Swap.Parameter_Return_Dividend_*",
    "Equity:Swap:ParameterReturnVariance": "Equity.Swap.Parameter_Return_Variance_*",
    "Equity:Swap:ParameterReturnVolatility": "Equity.Swap.Parameter_Return_Volatility_*",
    "Equity:PortfolioSwap:PriceReturnBasicPerformance": "Equity.Swap.Portfolio_Swap*",
    "Equity:ContractForDifference:PriceReturnBasicPerformance": "Equity.*_CFD",
    "Equity:Option:PriceReturnBasicPerformance": "Equity.Option.[SB]*",
    "Equity:Option:ParameterReturnDividend": "Equity.Option.Non_Standard",
    "Equity:Option:ParameterReturnVariance": "Equity.Option.Non_Standard",
    "Equity:Option:ParameterReturnVolatility": "Equity.Option.Non_Standard",
    "Equity:Forward:PriceReturnBasicPerformance": f"Equity.Forward.{_PRICE_RETURN}",
    "Equity:Other": "Equity.*.Non_Standard",
}
TAXONOMY = re.compile(
    r"(?i)(?<![a-z])(?:Interest ?Rate|Foreign ?Exchange|Credit|Equity|Commodity)"
    r"(?::[a-z]\w*+| : [a-z]\w*+)++"
)
"""Its colons end no labels."""


def _spellings(product: Product, part: Derivation) -> list[tuple[str, Values]]:
    """Each way in which a part of a short name can come out, and the value that it then shows."""
    if not isinstance(part, Translation):
        return [(str(part), {})]
    if isinstance(fixed := product.derived.get(part.key), str):
        return [(part.table[fixed], {})]
    choices = [x for x in product.attributes if isinstance(x, Choice) and x.record_key == part.key]
    options = [x for x in part.table if not choices or x in choices[0].options]
    absent: list[tuple[str, Values]] = [] if choices and choices[0].required else [("", {})]
    is_optional = part.key != "UnderlyingAssetType"
    return [(part.table[x], {part.key: x}) for x in options] + (absent if is_optional else [])


def _short_names() -> Iterator[tuple[str, str, Values]]:
    """As far as the currencies or the commodity's codes, which are read as words."""
    for product in CATALOGUE.values():
        parts = takewhile(lambda part: isinstance(part, str | Translation), product.short_name)
        for spelled in combinations(*(_spellings(product, part) for part in parts)):
            values = {key: value for _, each in spelled for key, value in each.items()}
            if words := "".join(word for word, _ in spelled):
                yield f"NA/{words}", product.name, values


def _entries() -> Iterator[tuple[str, str, str, Values]]:
    """The mark that the text must have, the name, the product and its values."""
    for name, product in CATALOGUE.items():
        yield "", name, name, {}
        if "_" in product.use_case:
            yield "_", product.use_case, name, {}
    yield from (("_", text, name, {}) for text, name in _FULL_NAMES.items())
    yield from (("/", *each) for each in _short_names())
    for text, patterns in _TAXONOMY.items():
        for pattern in patterns.split():
            yield from ((":", text, name, {}) for name in matching(CATALOGUE, pattern))


def _by_key() -> dict[str, dict[str, Named]]:
    names: dict[str, dict[str, Named]] = defaultdict(dict)
    for mark, text, product, values in _entries():
        names[folded(text)].setdefault(mark, {})[product] = values
    return dict(names)


NAMES = _by_key()
"""By key, and then by the mark that tells the name from ordinary words with the same letters."""


def named(key: str, text: str) -> Named:
    return next((x for mark, x in NAMES.get(key, {}).items() if mark in text), {})


def cut_short(text: str) -> Named:
    """Some systems cut a name off, as in "Equity Swap Price_Return_Basic_Perfo"."""
    start = text.replace(" ", ".")
    return {name: {} for name in CATALOGUE if "_" in text and name.startswith(start)}
