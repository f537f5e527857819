"""Short texts that are much alike, deflated against a sample of their kind.

A sample is a stored format: what was packed with it can be unpacked only with it.
"""

import zlib
from functools import cache

_WINDOW = -12  # 4 KB, with no header. A larger one takes longer to set up than to use.


@cache
def _primed(sample: bytes) -> "zlib._Compress":
    return zlib.compressobj(1, zlib.DEFLATED, _WINDOW, 5, zlib.Z_FIXED, sample)


def pack(text: bytes, sample: bytes) -> bytes:
    packer = _primed(sample).copy()
    return packer.compress(text) + packer.flush()


def unpack(packed: bytes, sample: bytes) -> bytes:
    return zlib.decompressobj(_WINDOW, zdict=sample).decompress(packed)
