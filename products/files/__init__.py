"""Files of requests and of records: answering, importing, exporting, and doing so as jobs."""
