"""Reading a trade's words, such as "5y USD SOFR OIS swap", as sketches.

Start with `reading.py`, which calls the four steps in order:

1. `spotting` finds what the text mentions: rates, currencies, terms, trade words, unknown words.
2. `understanding` works out from its neighbours what each mention says about the trade.
3. `choosing.py` picks the product, by a list of rules. `sketching.py` gives it its values.
4. `accounting.py` raises a doubt for each mention that is neither used nor known to be harmless.
   `telltales.py` adds those that suggest another product, such as a swap's premium.

`vocabulary` has the phrases. `upi explain_words "USD/KRW NDF"` prints the work of each step.
"""
