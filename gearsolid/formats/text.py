"""Text as other programs save it."""

import codecs
import re
from pathlib import Path

from gearsolid.errors import FileError

LARGEST_FILE = 50_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
UNKNOWN = "\N{REPLACEMENT CHARACTER}"


def decoded(data: bytes) -> str:
    """Unicode in any form, or Windows' Cyrillic or Western code page. Letters that could be either show as UNKNOWN."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data[:200].count(0) > len(data[:200]) / 4:
        return data.decode(
            "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le", errors="replace"
        )
    text = data.decode(errors="replace")
    if text.count(UNKNOWN) * 2 <= len(re.findall(r"[^\x00-\x7f]", text)):  # UTF-8, but perhaps for a stray byte.
        return text
    if re.search(
        rb"[\xc0-\xff]{2}[^\x00-\x7f\xc0-\xff\xa0\xa8\xab\xb0\xb2-\xb4\xb8-\xbb\xbf\x85\x91-\x94\x96\x97]", data
    ):
        return re.sub(r"[^\x00-\x7f]", UNKNOWN, data.decode("latin-1"))  # Some other code page.
    # Cyrillic words are high bytes throughout, while Western ones have theirs among plain letters.
    cyrillic = len(re.findall(rb"[\xc0-\xff](?=[\xc0-\xff])", data))
    western = len(re.findall(rb"[A-Za-z](?=[\xc0-\xff])|[\xc0-\xff](?=[A-Za-z])", data))
    if cyrillic == western:
        return re.sub("[\xc0-\xff]", UNKNOWN, data.decode("cp1252", errors="replace"))
    return data.decode("cp1251" if cyrillic > western else "cp1252", errors="replace")


def read_bytes(path: Path) -> bytes:
    """A design file or a table."""
    try:
        if not path.is_file():
            raise OSError(0, "it is a folder" if path.is_dir() else "there is no such file")
        if (size := path.stat().st_size) > LARGEST_FILE:
            raise OSError(0, f"it has {size / 1e6:.0f} MB, and the limit is {LARGEST_FILE / 1e6:.0f}; split it")
        return path.read_bytes()
    except OSError as failure:
        reason = failure.strerror or str(failure)
        raise FileError(f"Cannot read {path}: {reason[:1].lower()}{reason[1:]}.") from None
    except ValueError:
        raise FileError(f"Cannot read {str(path)!r}: that is no file name.") from None
