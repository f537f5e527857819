"""The limits on what one request or upload may hold or take."""

MB = 1024 * 1024

REQUEST_BYTES = 1 * MB
JSON_LEVELS = 32
BATCH_REQUESTS = 1000
BATCH_BYTES = 10 * MB
QUERY_CHARACTERS = 1000
PAGE_SIZE = 1000
UPLOAD_BYTES = 50 * MB
UPLOAD_ROWS = 200_000
UNPACKED_BYTES = 500 * MB
SHEET_CELLS = 50_000_000
SEARCH_SECONDS = 5

# A worker's. Enough that a download or a wait for a lock holds up nobody; more contend for the GIL.
THREADS = 8

UPLOAD_TOO_LARGE = f"An upload may be at most {UPLOAD_BYTES // MB} MB."
