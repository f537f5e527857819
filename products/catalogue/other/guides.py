"""When to use each multi-asset product, and the senses of the words that lead to it."""

from products.engine.guide import Guide

_ANY = "rates fx equity credit commodity exotic basket single index pair floating overnight"
_CRF = "Other.Other.Non_Standard"

GUIDES = {
    **{
        f"Other.{kind}.Non_Standard": Guide(
            f"{what} with underliers in more than one asset class.",
            f"multi_asset {kind.lower()} | {_ANY}",
            (_CRF,),
        )
        for kind, what in (("Swap", "A swap"), ("Option", "An option"), ("Forward", "A forward"))
    },
    _CRF: Guide(
        "A trade in one or more asset classes that is no plain swap, option or forward.",
        f"multi_asset | {_ANY}",
        ("Other.Other.Undefined",),
    ),
    "Other.Other.Undefined": Guide(
        "A last resort, for a trade of which only the letters of its CFI code are known.",
        "undefined",
    ),
}
