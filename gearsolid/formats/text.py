"""Text as other programs save it."""

import codecs


def decoded(data: bytes) -> str:
    """UTF-8, or UTF-16 by its byte-order mark. Bytes of some unmarked code page show as unknown, not as a guess."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
