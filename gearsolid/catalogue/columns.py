"""A table's columns: the parameter that each holds, and its unit, from the header or from a row of units."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from gearsolid.design.declaring import declared
from gearsolid.design.parameters import Parameter
from gearsolid.design.units import UNITS, factor_of, unit_key
from gearsolid.errors import FileError
from gearsolid.formats.text import UNKNOWN
from gearsolid.registry import DESIGNS, all_parameters
from gearsolid.spelling import as_key, did_you_mean
from gearsolid.work.options import Options
from gearsolid.work.orders import CHECK

COLUMNS: dict[str, Parameter] = {
    "kind": Parameter(help="", kind=str),
    "check": CHECK,
    **all_parameters(),
    **{name: each for name, (each, _) in declared(Options).items()},
}
LISTS = {name for kind in DESIGNS.values() for name, (each, _) in declared(kind).items() if each.takes_list}
"""The columns in which some kind takes several values."""
_REMARKS = "comment", "comments", "note", "notes", "remark", "remarks"
_NO_UNIT = "", "1", "/", "\u2014", "none", "n/a", "pcs", "pc", "qty", "count", "stk", "шт"
"""What people write for the unit of a plain number."""


class Column(NamedTuple):
    """A column of a table. `name` is its parameter, or None if it has none. A column of remarks is skipped."""

    name: str | None
    unit: str = ""
    is_remark: bool = False


def score(row: Sequence[str]) -> int:
    """How many of a row's cells name a column."""
    return len({_heading(cell[:100]).name for cell in row[:300]} & COLUMNS.keys())


def is_header(row: Sequence[str]) -> bool:
    """Whether a row below the first header is a header again, as where two lists were pasted together."""
    filled = [cell for cell in row if cell.strip()]
    return not any(map(_is_value, filled)) and score(filled) >= max(len(filled) / 2, 2)


def columns_of(header: Sequence[str], path: Path, number: int, encoding_advice: str) -> list[Column]:
    columns: list[Column] = []
    for at, text in enumerate(header):
        column, where = _heading(text), f"{path}, cell {cell_name(at, number)}"
        if text.strip().startswith("#") or column.name in _REMARKS:
            column = Column(None, is_remark=True)
        elif UNKNOWN in text:
            raise FileError(f"{where}: its letters are in an unknown encoding. {encoding_advice}")
        elif column.name and column.name not in COLUMNS:
            advice = did_you_mean(column.name, COLUMNS, otherwise="Begin its heading with # to keep it as a remark.")
            raise FileError(f"{where}: there is no column {text.strip()!r:.80}. {advice}")
        elif column.name and any(column.name == each.name for each in columns):
            raise FileError(f"{where}: the column {column.name} is there twice.")
        elif column.name:
            _require_unit(column, where)
        columns.append(column)
    return columns


def is_unit_row(row: Sequence[str], columns: Sequence[Column]) -> bool:
    """A row of units has no number under the numeric columns, and at least one unit or a word in brackets there."""
    cells = [cell.strip() for cell, column in zip(row, columns, strict=False) if _is_numeric(column) and cell.strip()]
    return not any(_is_value(cell) for cell in cells if _bare(cell)) and any(
        cell[0] in "([" or any(factor_of(cell, unit) for unit in UNITS) for cell in cells
    )


def with_units(columns: Sequence[Column], row: Sequence[str], path: Path, number: int) -> list[Column]:
    """The columns of a header, with the units that a row under it gives."""
    result = list(columns)
    for at, (column, cell) in enumerate(zip(columns, row, strict=False)):
        where, unit = f"{path}, cell {cell_name(at, number)}", _bare(cell)
        # A heading cell that is merged with the cell below it also appears in the row of units.
        if column.name and _is_numeric(column) and unit and _heading(cell).name != column.name:
            result[at] = column._replace(unit=unit)
            _require_unit(result[at], where)
            if column.unit and len({factor_of(each, COLUMNS[column.name].unit) for each in (column.unit, unit)}) > 1:
                raise FileError(
                    f"{where}: {column.name} has the unit {unit!r} here, but its heading says {column.unit}."
                )
    return result


def cell_name(index: int, number: int | None = None) -> str:
    """A column, or a cell in the row of this number, as a spreadsheet names it."""
    return (cell_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26) + str(number or "")


def _heading(text: str) -> Column:
    """The column that a heading names, with any unit that follows the name, as in "Width (mm)" or "width, in"."""
    found = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]]|,(.*))?[\s:*]*", text.strip(), re.DOTALL)
    return Column(as_key(found[1]) or None, _bare(found[2] or found[3] or "")) if found else Column(None)


def _bare(cell: str) -> str:
    """A unit without its brackets, or nothing for a placeholder such as a dash."""
    unit = cell.strip().strip("()[]").strip()
    # A bare 1 is a value, and only [1] stands for no unit.
    return "" if unit_key(unit) in _NO_UNIT and cell.strip() != "1" else unit


def _is_numeric(column: Column) -> bool:
    return column.name is not None and COLUMNS[column.name].kind in (int, float)


def _is_value(cell: str) -> bool:
    return bool(re.match(r"[\s(\[]*[-+.,]*\d", cell)) and not any(factor_of(_bare(cell), unit) for unit in UNITS)


def _require_unit(column: Column, where: str) -> None:
    own = COLUMNS[str(column.name)].unit
    if factor_of(column.unit, own) is None:
        raise FileError(f"{where}: {column.name} cannot be in {column.unit!r:.40}; its unit is {own or 'none'}.")
