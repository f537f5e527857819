"""From what is known of a trade, in words or in FpML, to a request as far as it goes."""
