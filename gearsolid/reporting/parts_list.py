"""The parts list: what to make, and what to buy."""

from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gearsolid.design.solution import Solution
from gearsolid.formats.spreadsheets import write_csv
from gearsolid.geometry.annuli import box_of
from gearsolid.reporting.cells import ReportData
from gearsolid.reporting.report import make_report
from gearsolid.rounding import significant

_BEARING_RINGS = "_inner", "_outer"


class Entry(NamedTuple):
    """One line of the list. The size and the mass are those of one piece that is made.

    `item` is the number that the drawing of the assembly gives it.
    """

    part: str
    source: str
    count: int  # type: ignore[assignment]
    material: str = ""
    designation: str = ""
    size_mm: str = ""
    mass_kg: float | None = None
    item: int = 0


def write_parts_list(path: Path, solution: Solution, parts: Collection[str]) -> None:
    write_csv(path, [Entry._fields, *parts_list(solution, make_report(solution).to_dict(), parts)])


def parts_list(solution: Solution, report: ReportData, parts: Collection[str]) -> list[Entry]:
    """The lines of the list, with the made parts first. Bought parts with the same designation share a line."""
    assembly, made, bought = solution.assembly, [], dict[str, list[str]]()
    counts = Counter(each.part for each in assembly.instances)
    for name, figures in ((name, report["parts"][name]) for name in parts):
        if name not in assembly.bought:
            size = " x ".join(f"{each:.1f}" for each in np.ptp(box_of(assembly.parts[name], np.eye(4)), axis=0))
            material = figures["material"] + " (assumed)" * figures["material_assumed"]
            mass = significant(figures["mass"])
            teeth = "; ".join(filter(None, map(_teeth, one_piece(report, name))))
            made.append(Entry(assembly.part_label(name), "make", counts[name], material, teeth, size, mass))
        elif not name.endswith(_BEARING_RINGS):
            bought.setdefault(figures.get("designation", ""), []).append(name)
        elif name.endswith(_BEARING_RINGS[1]):
            bought.setdefault(f"Bearing {figures['designation']}", []).append(name)
    # A bought part without a designation comes with another, as a motor's shaft does.
    bought.pop("", None)
    entries = made + [
        Entry(" ".join(map(_as_bought, names)), "buy", sum(counts[each] for each in names), designation=designation)
        for designation, names in sorted(bought.items())
    ]
    return [each._replace(item=number) for number, each in enumerate(entries, 1)]


def one_piece(report: ReportData, name: str) -> list[ReportData]:
    """The figures of a part, and then of each gear that is made in one piece with it."""
    return [report["parts"][name], *(each for each in report["parts"].values() if each.get("part_of") == name)]


def parts_on(entry: Entry) -> list[str]:
    """The names that the parts of a line may have in the assembly."""
    return [name + ring for name in entry.part.split() for ring in ("", *_BEARING_RINGS)]


def _as_bought(name: str) -> str:
    return name.removesuffix(_BEARING_RINGS[1])


def _teeth(figures: ReportData) -> str:
    count = next((f"{figures[key]} {key}" for key in ("teeth", "starts") if key in figures), None)
    helix = figures.get("helix_angle")
    hand = f", helix {abs(helix):g} degrees {'right' if helix > 0 else 'left'}" if helix else ""
    return f"module {figures['module']:g}, {count}{hand}" if count and "module" in figures else ""
