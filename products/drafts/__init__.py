"""What every reader of trades shares, whether it reads words or FpML.

A reader writes what it finds in a sketch, which is a product's name and flat values. Start with
`sketch.py`. `conventions.py` adds what the market assumes, and `placing.py` builds the request.
"""
