"""A table's rows as records, and what becomes of each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from gearsolid.catalogue.grids import HEADER_WITHIN, MOST_ROWS, Grid, Unreadable, read_grid
from gearsolid.drives import DESIGNS
from gearsolid.drives.parameters import Parameter, declared
from gearsolid.drives.quantities import factor_of
from gearsolid.errors import FileError
from gearsolid.formats.text import UNKNOWN
from gearsolid.saving.records import Record
from gearsolid.spelling import as_key, did_you_mean
from gearsolid.work.making import CHECK
from gearsolid.work.options import Options

COLUMNS: dict[str, Parameter] = {
    "kind": Parameter(help="", kind=str),
    "check": CHECK,
    **{
        name: each
        for kind in (*DESIGNS.values(), Options)
        for name, (each, _) in declared(kind).items()
        if name != "stages"
    },
}
_REMARKS = "comment", "comments", "note", "notes", "remark", "remarks"
_IN_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
_DECIMAL = re.compile(r"\d([.,])\d")


@dataclass(frozen=True)
class Built:
    """What became of one row of a table.

    `status` is `built`, `skipped` (by `resume`), `withheld` (it will not run), `invalid` or `failed`. `cell` is the
    one at fault, such as D5, and `column` its heading. `figures` holds the main dimensions.
    """

    row: int
    name: str
    status: Literal["built", "skipped", "withheld", "invalid", "failed"]
    message: str = ""
    column: str | None = None
    cell: str | None = None
    files: tuple[Path, ...] = ()
    figures: dict[str, Any] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return self.status in ("built", "skipped") and self.figures.get("runs", True)


class Row(NamedTuple):
    """`places` has the index of each column. `trouble` is a column that cannot be read, and why."""

    number: int
    record: Record
    places: dict[str, int]
    trouble: tuple[str | None, str] | None = None

    @property
    def name(self) -> str:
        return str(self.record.get("name") or f"row_{self.number}")

    def invalid(self, column: str | None, message: str) -> Built:
        cell = f"{_letters(self.places[column])}{self.number}" if column in self.places else None
        return Built(self.number, self.name, "invalid", message, column if cell else None, cell)


class _Column(NamedTuple):
    name: str | None
    unit: str = ""


def read_rows(path: Path) -> list[Row]:
    grid, commas_are_decimal = read_grid(path, _score)
    scores = [_score(row) for row in grid[:HEADER_WITHIN]]
    top = next((at for at, score in enumerate(scores) if score >= min(max(scores), 2) and score), None)
    if top is None:
        raise FileError(f"{path} has no header: a row that names its columns, such as name, kind, module and teeth.")
    columns = _columns(path, grid, top)
    places = {column.name: at for at, column in enumerate(columns) if column.name}
    body = [(number, row) for number, row in enumerate(grid[top + 1 :], top + 2) if _is_design(row, grid[top])]
    if len(body) > MOST_ROWS:
        raise FileError(f"Cannot read {path}: it has over {MOST_ROWS:,} rows. Split it.")
    if not body:
        raise FileError(f"{path} has no design under its header, in row {top + 1}.")
    numeric = [at for name, at in places.items() if COLUMNS[name].kind is float]
    marks = {
        mark
        for _, row in body
        for at in numeric
        if at < len(row)
        for mark in _DECIMAL.findall(_IN_THOUSANDS.sub("", row[at]))
    }
    return [_row(number, row, columns, places, marks, commas_are_decimal) for number, row in body]


def _heading(text: str) -> _Column:
    """With any unit that follows it, as in "Width (mm)" or "width, in"."""
    found = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]]|,(.*))?[\s:*]*", text.strip(), re.DOTALL)
    return _Column(as_key(found[1]), (found[2] or found[3] or "").strip()) if found else _Column(None)


def _score(row: Sequence[str]) -> int:
    return len({_heading(cell[:100]).name for cell in row[:300]} & COLUMNS.keys())


def _columns(path: Path, grid: Grid, top: int) -> list[_Column]:
    columns: list[_Column] = []
    for at, text in enumerate(grid[top]):
        (name, unit), where = _heading(text), f"{path}, cell {_letters(at)}{top + 1}"
        if text.strip().startswith("#") or name in _REMARKS:
            name, unit = None, "remark"
        elif name and name not in COLUMNS:
            advice = did_you_mean(name, COLUMNS, otherwise="Begin its heading with # to keep it as a remark.")
            raise FileError(f"{where}: there is no column {text.strip()!r:.80}. {advice}")
        elif name and any(name == each.name for each in columns):
            raise FileError(f"{where}: the column {name} is there twice.")
        elif name and factor_of(unit, COLUMNS[name].unit) is None:
            raise FileError(f"{where}: {name} cannot be in {unit!r:.40}; its unit is {COLUMNS[name].unit or 'none'}.")
        columns.append(_Column(name or None, unit))
    return columns


def _is_design(row: Sequence[str], header: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell.strip()]
    is_remark = len(filled) == 1 and filled[0].lstrip().startswith("#")
    return bool(filled) and not is_remark and filled != [cell for cell in header if cell.strip()]


def _row(
    number: int,
    cells: Sequence[str],
    columns: Sequence[_Column],
    places: dict[str, int],
    marks: set[str],
    commas_are_decimal: bool,
) -> Row:
    """`marks` are the decimal marks that the table is seen to use."""
    record: Record = {}
    troubles: list[tuple[str | None, str]] = []
    for at, cell in enumerate(cells):
        (name, unit), text = columns[at] if at < len(columns) else _Column(None), cell.strip()
        if not text or (name is None and unit):
            continue
        if name is None:
            cause = f"The cell {_letters(at)}{number} is under no heading. A value with a comma in it needs quotes."
            troubles.append((None, cause))
        elif isinstance(cell, Unreadable):
            troubles.append((name, f"The cell cannot be read: {cell}."))
        elif UNKNOWN in text:
            troubles.append((name, "Its letters are of a code page that cannot be told. Save the file as UTF-8."))
        elif COLUMNS[name].kind is not float:
            record[name] = text
        elif (doubt := _IN_THOUSANDS.search(text)) and marks - {doubt[1]} and doubt[1] not in marks:
            troubles.append(
                (name, f"{doubt[0]} could be in thousands, since the table's other numbers have another decimal mark.")
            )
        else:
            decimal = commas_are_decimal or (marks == {","} and _IN_THOUSANDS.search(text))
            text = re.sub(r"(?<=\d),(?=\d)", ".", text) if decimal else text
            record[name] = f"{text} {unit}" if unit and text[-1].isdigit() else text
    return Row(number, record, places, troubles[0] if troubles else None)


def _letters(index: int) -> str:
    """A column as a spreadsheet names it."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
