"""Text as other programs save it."""

import codecs
import re
import warnings
from pathlib import Path
from typing import NamedTuple

from gearsolid.errors import FileError
from gearsolid.formats.code_pages import east_asian_readings, foreign_words, likely_readings
from gearsolid.spelling import setting

LARGEST_FILE = 50_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
UNKNOWN = "\N{REPLACEMENT CHARACTER}"


class Decoded(NamedTuple):
    """A file's text. Letters that could not be decoded are UNKNOWN, and `advice` says what to do about them.

    `guessed` names the code page, if it had to be guessed.
    """

    text: str
    advice: str = "Save the file as UTF-8."
    guessed: str | None = None

    def point_out_guess(self, path: Path, used: str) -> None:
        """Warns if the guess affects `used`, which is the part of the text that matters, without its comments."""
        if self.guessed and (words := foreign_words(used)):
            warnings.warn(
                f"{path} is not in UTF-8. Its encoding is taken to be {self.guessed}, in which it has the word "
                f"{words[0]!r:.60}. If that is wrong: {self.advice}",
                stacklevel=2,
            )


def decoded(data: bytes, encoding: str | None = None) -> Decoded:
    """Unicode in any form, the given `encoding`, or else the European code page in which the words make sense."""
    for mark, marked in _MARKS.items():
        if data.startswith(mark):
            if encoding and not _known(encoding).startswith(marked[:5]):
                warnings.warn(f"The file marks itself as {marked}, so it is not read as {encoding}.", stacklevel=2)
            return Decoded(data.decode(marked, errors="replace"))
    if encoding:
        return Decoded(data.decode(_known(encoding), errors="replace"), f"The file is not in {encoding}.")
    if data[:200].count(0) > len(data[:200]) / 4:
        order = "be" if data[:200:2].count(0) > data[1:200:2].count(0) else "le"
        return Decoded(data.decode(f"utf-16-{order}", errors="replace"))
    text = data.decode(errors="replace")
    if UNKNOWN not in text:
        return Decoded(text)
    # The lines that are not ASCII tell the code page, and some thousands of them are enough.
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:5000])
    likely, others = likely_readings(sample), east_asian_readings(sample)
    # UTF-8 with a stray byte has mostly valid letters. But an East Asian code page can look like that by chance.
    if not likely and not others and text.count(UNKNOWN) * 2 <= len(re.findall(r"[^\x00-\x7f]", text)):
        return Decoded(text, _advice({}))
    if not likely or ("cp1251" in likely and len(likely) > 1):
        return Decoded(re.sub(r"[^\x00-\x7f]", UNKNOWN, data.decode("latin-1")), _advice(likely | others))
    taken = next(iter(likely))
    del likely[taken]
    return Decoded(data.decode(taken, errors="replace"), _advice(likely), taken)


def _advice(readings: dict[str, str]) -> str:
    options = [
        f"{setting('encoding', encoding)} gives {next(iter(foreign_words(text)), '')!r:.40}"
        for encoding, text in readings.items()
    ]
    examples = f": {', '.join(options)}" if options else f", such as {setting('encoding', 'cp1250')}"
    return f"Save the file as UTF-8, or give its encoding{examples}."


def _known(encoding: str) -> str:
    try:
        b"a".decode(encoding, errors="replace")
        name = codecs.lookup(encoding).name
    except (LookupError, TypeError, ValueError):
        raise FileError(
            f"There is no encoding {encoding!r:.40}. Try {setting('encoding', 'cp1250')} or shift_jis, for example."
        ) from None
    # What Windows calls Shift JIS is the larger code page 932.
    return "cp932" if name == "shift_jis" else name


def read_bytes(path: Path) -> bytes:
    """The bytes of a design file or a table."""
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
