"""When to use each Credit product, and the senses of the words that lead to it."""

from products.engine.guide import family

GUIDES = {
    **family(
        "Credit.Swap",
        "credit swap",
        Corporate=(
            "A credit default swap on one company.",
            "corporate | single bond",
            "Sovereign Municipal Loan",
        ),
        Sovereign=("A credit default swap on one state.", "sovereign | single bond", "Municipal"),
        Municipal=(
            "A credit default swap on one US state, city or agency.",
            "municipal | single bond",
            "",
        ),
        Index=(
            "A credit default swap on a whole index, such as CDX or iTraxx.",
            "index",
            "Index_Tranche Total_Return_Swap",
        ),
        Index_Tranche=(
            "A credit default swap on one layer of an index's losses.",
            "tranche | index",
            "",
        ),
        ABS=(
            "A credit default swap on an asset-backed or mortgage-backed security.",
            "asset_backed | single bond",
            "Loan",
        ),
        Loan=("A credit default swap on a company's syndicated loans.", "loan | single", ""),
        Total_Return_Swap=(
            "The price and the coupons of a bond, a loan or a bond index against a rate.",
            "total_return | single bond index loan corporate sovereign",
            "",
        ),
        Non_Standard=(
            "A credit swap that fits no other product, such as a first-to-default basket.",
            "exotic | basket single index tranche",
            "Index",
        ),
    ),
    **family(
        "Credit.Option",
        "credit option | swap",
        Single_Name_Swaption=(
            "An option to enter a credit default swap on one name.",
            "single | swaption corporate sovereign municipal",
            "Index_Swaption",
        ),
        Index_Swaption=(
            "An option to enter a credit default swap on an index.",
            "index | swaption tranche",
            "",
        ),
        Non_Standard=(
            "A credit option that fits no other product, such as one on a basket.",
            "exotic | basket single index tranche swaption",
            "Index_Swaption",
        ),
    ),
    **family(
        "Credit.Forward",
        "credit forward",
        Non_Standard=(
            "A forward on a bond or a basket, where the trade is booked as credit.",
            "| exotic basket single bond corporate",
            "",
        ),
    ),
}
