"""When to use each Foreign Exchange product, and the senses of the words that lead to it."""

from products.engine.guide import family

GUIDES = {
    **family(
        "Foreign_Exchange.Swap",
        "fx swap | pair",
        FX_Swap=(
            "Two currencies exchanged on one date and back again on a later one.",
            "| deliverable",
            "Non_Deliverable_FX_Swap Foreign_Exchange.Forward.Forward",
        ),
        Non_Deliverable_FX_Swap=(
            "An FX swap whose two legs are settled net in one currency, or offshore.",
            "non_deliverable | nds offshore",
            "",
        ),
    ),
    **family(
        "Foreign_Exchange.Option",
        "fx option | pair",
        Vanilla_Option=(
            "A plain call on one currency, which is a put on the other.",
            "| deliverable vanilla",
            "NDO Barrier_Option",
        ),
        NDO=(
            "An option on a currency that cannot be delivered, settled net in another.",
            "non_deliverable",
            "Foreign_Exchange.Forward.NDF",
        ),
        Barrier_Option=(
            "A currency option that knocks in or out at a level.",
            "barrier | non_deliverable",
            "Digital_Option",
        ),
        Digital_Option=(
            "A currency option that pays a fixed amount or nothing, such as a one-touch.",
            "digital | barrier non_deliverable",
            "",
        ),
        Target_Option=(
            "A strip of currency options that ends once a target gain is reached.",
            "target",
            "Foreign_Exchange.Forward.TARF",
        ),
        Forward_Vol_Agreement=(
            "An agreement to enter a currency option later at a volatility fixed now.",
            "forward_volatility | volatility forward",
            "Foreign_Exchange.Forward.Vol_Var",
        ),
        Non_Standard=(
            "A currency option that fits no other product, or one on offshore yuan (CNH).",
            "exotic | offshore non_deliverable basket future asian lookback",
            "Vanilla_Option",
        ),
    ),
    **family(
        "Foreign_Exchange.Forward",
        "fx forward | pair",
        Forward=(
            "Two currencies exchanged on a later date at a rate fixed now.",
            "| deliverable vanilla",
            "NDF Non_Standard",
        ),
        NDF=(
            "A currency forward that is settled net in one currency, usually dollars.",
            "non_deliverable",
            "",
        ),
        Rolling_Spot=(
            "A spot position that is rolled every day and never delivered.",
            "rolling_spot",
            "Contract_For_Difference",
        ),
        Contract_For_Difference=(
            "A contract that pays the change in an exchange rate between opening and closing.",
            "cfd",
            "Spreadbet",
        ),
        Spreadbet=(
            "A bet of a stake for each point that an exchange rate moves.",
            "spread_bet",
            "",
        ),
        Vol_Var=(
            "A variance or volatility swap on an exchange rate.",
            "volatility/variance | swap",
            "",
        ),
        TARF=(
            "A strip of currency forwards that ends once a target gain is reached.",
            "target",
            "",
        ),
        Non_Standard=(
            "A currency forward that fits no other product, or one on offshore yuan (CNH).",
            "exotic | offshore non_deliverable deliverable future",
            "",
        ),
    ),
}
