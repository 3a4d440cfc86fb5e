"""Which of the old code pages some bytes could be in, judged by whether they give words of one language."""

import itertools
import re
import unicodedata

_WESTERN = "äöüß", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòóù", "åäöæøé", "áðéíóúýþæö", "àçéèíïòóúü"
_CENTRAL = "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"
_ALPHABETS = {"cp1252": _WESTERN, "cp1250": _CENTRAL, "cp1254": ("çğıöşüâîû",), "cp1251": ()}
"""The letters beyond a to z of each language that a code page serves. The more common pages come first."""
_EAST_ASIAN = "shift_jis", "gbk", "big5", "euc_kr"
_SIGNS = set("\xa0°º±µ²³¼½¾Øø\xd7·§«»€№™®©…\u2013\u2014\u2018\u2019“”„")
"""What may stand beside a number, or between words."""
_SIGN_IN_WORD = re.compile("[A-Za-z][³¼-¾±øØ]|[³¼-¾±øØ][A-Za-z]{3}")


def likely_readings(data: bytes) -> dict[str, str]:
    """The distinct texts that the bytes make in the European code pages, by encoding. The likeliest comes first."""
    readings: dict[str, str] = {}
    for encoding, alphabets in _ALPHABETS.items():
        text = data.decode(encoding, errors="replace")
        if text not in readings.values() and all(_is_word(word, alphabets) for word in foreign_words(text)):
            readings[encoding] = text
    return readings


def east_asian_readings(data: bytes) -> dict[str, str]:
    """The texts in the East Asian code pages. They are only suggested, because nearly any bytes decode in them."""
    texts = {encoding: data.decode(encoding, errors="replace") for encoding in _EAST_ASIAN}
    return {encoding: text for encoding, text in texts.items() if "\N{REPLACEMENT CHARACTER}" not in text}


def foreign_words(text: str) -> list[str]:
    """The distinct runs of letters and signs that have something other than ASCII in them."""
    runs = dict.fromkeys(re.findall(r"[A-Za-z\x80-\U0010ffff]+", text))
    return [run for run in runs if _SIGN_IN_WORD.search(run) or not _SIGNS.issuperset(re.sub("[A-Za-z]", "", run))]


def _is_word(run: str, alphabets: tuple[str, ...]) -> bool:
    """Whether a run of letters could be a word in one of the alphabets, or in Cyrillic if none is given."""
    words = re.split("[\xa0«»…\u2013\u2014\u2018\u2019“”„№°·\xd7]", run)
    for word in (each for each in words if not each.isascii()):
        foreign = re.sub("[A-Za-z]", "", word)
        if not word.isalpha() or re.search("[^A-Za-z]", _capitals_after_small(word)):
            return False
        if alphabets:
            is_sound = any(set(foreign.replace("İ", "").lower()) <= set(each) for each in alphabets)
            is_sound &= len(word) < 3 or foreign != word
        else:
            is_sound = all("CYRILLIC" in unicodedata.name(each) for each in foreign)
            is_sound &= foreign == word or bool(re.search("[^A-Za-z]{3}", word))
        if not is_sound:
            return False
    return True


def _capitals_after_small(word: str) -> str:
    """The capitals that follow a small letter. They are a sign of the wrong code page."""
    return "".join(letter for before, letter in itertools.pairwise(word) if before.islower() and letter.isupper())
