"""Products that the DSB has and this service does not yet, so that a refusal can say so."""

_USE_CASES = {
    "Credit.Swap": "ABS Corporate Index Index_Tranche Loan Municipal Non_Standard Sovereign "
    "Total_Return_Swap",
    "Credit.Option": "Index_Swaption Non_Standard Single_Name_Swaption",
    "Credit.Forward": "Non_Standard",
    "Commodities.Swap": "Basis_Swap Multi_Exotic_Swap Non_Standard Single_Index Swap",
    "Commodities.Option": "Multi_Exotic_Option Non_Standard Option Single_Index Swaption",
    "Commodities.Forward": "Forward Multi_Exotic_Forward Non_Standard Single_Index",
    "Other.Swap": "Non_Standard",
    "Other.Option": "Non_Standard",
    "Other.Forward": "Non_Standard",
    "Other.Other": "Undefined",
}

NOT_YET_SUPPORTED = [
    f"{family}.{use_case}" for family, names in _USE_CASES.items() for use_case in names.split()
]
