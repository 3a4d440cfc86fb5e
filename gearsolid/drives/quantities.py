"""Numbers as people type them: "12 mm", "0.5 in", "1/4 in", "20°"."""

import math
import numbers
import re
from typing import Any

_INCH = 25.4
_LENGTHS = {"mm": 1, "мм": 1, "cm": 10, "m": 1000, "um": 1e-3, "µm": 1e-3, "μm": 1e-3}
_INCHES = dict.fromkeys(["in", "inch", "inches", '"', "″"], _INCH)
UNITS: dict[str, dict[str, float]] = {
    "mm": _LENGTHS | _INCHES,
    "degrees": dict.fromkeys(["°", "º", "deg", "degree", "degrees"], 1.0) | {"rad": 180 / math.pi},
    "N m": {"nm": 1, "nmm": 1e-3, "ncm": 0.01, "knm": 1000, "lbfin": 0.112984829, "lbfft": 1.355817948},
    "MPa": {"mpa": 1, "n/mm2": 1, "n/mm²": 1, "gpa": 1000, "psi": 0.006894757293, "ksi": 6.894757293},
    "rpm": {"rpm": 1, "1/min": 1, "rad/s": 30 / math.pi},
    "fraction": {"%": 0.01},
}
"""For each unit of the interface, the others that convert to it."""
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:/(\d+))?\s*(.*)", re.DOTALL)


def factor_of(spelled: str, unit: str) -> float | None:
    """What converts a value in a unit as typed to a parameter's `unit`; None if nothing does."""
    bare = re.sub(r"[\s·*.-]", "", spelled.lower())
    return 1.0 if not bare or bare == unit.replace(" ", "").lower() else UNITS.get(unit, {}).get(bare)


def split_values(text: str, unit: str, whole: bool) -> list[str]:
    """The values in "10 20 mm", "[0.48, auto]" or, where they are `whole` numbers, "17/34/85". Each keeps its unit."""
    text = (
        re.sub(r"(\d+) (\d+)/(\d+)", lambda m: f"{int(m[1]) * int(m[3]) + int(m[2])}/{m[3]}", text)
        if not whole
        else text
    )
    parting = r"[\s;]+|,(?!\d)" + (r"|[/:]|,(?!0\b)" if whole else "")
    values: list[str] = []
    for word in filter(None, re.split(parting, text.strip().removeprefix("[").removeprefix("(").rstrip("])"))):
        if values and (factor_of(word, unit) or (unit == "N m" and word.isalpha())):
            values[-1] += f" {word}"
        else:
            values.append(word)
    # A unit at the end alone serves them all.
    units = [found[3] if (found := _QUANTITY.fullmatch(each.replace(",", "."))) else None for each in values]
    if len(values) > 1 and units[-1] and not any(units[:-1]):
        return [f"{each} {units[-1]}" if own == "" else each for each, own in zip(values, units, strict=True)]
    return values


def comma_readings(text: str, several: bool) -> list[Any]:
    """Both meanings of a number such as 1,250 or 8,10, if it has two."""
    found = re.fullmatch(r"\s*([-+]?[1-9]\d*),(\d+)(\D*)", text)
    if not found:
        return []
    decimal = float(f"{found[1]}.{found[2]}")
    if len(found[2]) == 3 and len(found[1]) <= 3:
        return [decimal, int(found[1] + found[2])]
    return [decimal, (int(found[1]), int(found[2]))] if several and found[2][0] != "0" else []


def as_number(value: Any, unit: str) -> float | None:
    if isinstance(value, bool) or not isinstance(value, numbers.Number | str):
        return None
    try:
        if isinstance(value, str):
            return _from_text(value.strip().lower().replace("\N{MINUS SIGN}", "-"), unit)
        return float(value) + 0.0  # type: ignore[arg-type]  # Adding zero turns -0.0 into 0.0.
    except OverflowError:
        return math.inf
    except (TypeError, ValueError, ZeroDivisionError):
        return None


def _from_text(text: str, unit: str) -> float | None:
    if re.match(r"[-+]?\d*,\d", text) and not comma_readings(text, several=False):
        text = text.replace(",", ".", 1)
    found = _QUANTITY.fullmatch(text)
    if not found or found[3].startswith((".", "-")) or (factor := factor_of(found[3], unit)) is None:
        return None
    number = float(found[1]) / int(found[2] or 1)
    return (number if factor == 1 else float(f"{number * factor:.14g}")) + 0.0
