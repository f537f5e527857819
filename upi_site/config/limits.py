"""The limits on what one request or upload may hold or take."""

MB = 1024 * 1024

REQUEST_BYTES = 1 * MB
ECHOED_BYTES = 16 * 1024  # of a request that is not let in, and still gets its requestContext
JSON_LEVELS = 32
JSON_VALUES = 500_000
BATCH_REQUESTS = 1000
BATCH_BYTES = 10 * MB
QUERY_CHARACTERS = 1000
WORDS_CHARACTERS = 20_000  # a whole confirmation
PAGE_SIZE = 1000
UPLOAD_BYTES = 50 * MB
UPLOAD_ROWS = 200_000
UNPACKED_BYTES = 500 * MB
UPLOAD_COLUMNS = 1000
UPLOAD_LINES = 5_000_000
UPLOAD_CELLS = 20_000_000
SHEET_CELLS = 50_000_000
CHARACTERS_A_CELL = 10  # on average, in a workbook of the most cells
UPLOAD_JSON_BYTES = 100 * MB  # of one text that is parsed whole
UPLOAD_JSON_OBJECTS = 2_000_000
UPLOAD_JSON_VALUES = 10_000_000
SEARCH_SECONDS = 5
JOB_SECONDS = 15 * 60
JOB_BYTES = 2000 * MB
NOTICES_SHOWN = 100
LISTING_BYTES = 50 * MB  # compressed, of the long lists on one job's page

# A worker's. Enough that a download or a wait for a lock holds up nobody; more contend for the GIL.
THREADS = 8

UPLOAD_TOO_LARGE = f"An upload may be at most {UPLOAD_BYTES // MB} MB."


def answer_bytes(upload_bytes: int) -> int:
    """An answer is kept in the database, so a small upload must not make a large one."""
    return min(20 * MB + 200 * upload_bytes, 200 * MB)
