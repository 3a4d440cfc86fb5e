"""Times gearsolid beside plain CadQuery, and prints medians.

scripts/run python scripts/benchmark.py
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import cadquery as cq

import gearsolid as gs


def median_seconds(work: Callable[[], object], runs: int = 7) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def helical() -> gs.Gear:
    return gs.Gear(module=2, teeth=40, width=20, helix_angle=20)


def show(label: str, seconds: float, reference: float | None = None) -> float:
    print(f"{label:58}{seconds:8.3f} s" + (f"{seconds / reference:8.3f} times" if reference else ""))
    return seconds


def building(folder: Path) -> None:
    outline = gs.to_wire(helical())
    twist = 360 * 20 / gs.report(helical()).parts["gear"]["lead"]

    def twist_extrude() -> object:
        return cq.Workplane().add(outline).toPending().twistExtrude(20, twist)

    print("Helical gear, module 2, 40 teeth, 20 degrees, 20 wide")
    reference = show("CadQuery twistExtrude of the finished outline", median_seconds(twist_extrude, 3))
    show("parameters to solid", median_seconds(lambda: gs.to_cadquery(helical())), reference)
    wheel = median_seconds(lambda: gs.to_cadquery(gs.WormDrive(module=2, starts=2, teeth=40), part="wheel"))
    show("parameters to the solid of a 40-tooth worm wheel", wheel, reference)
    show("parameters to Trimesh", median_seconds(lambda: gs.to_trimesh(helical())), reference)
    show("parameters to STL file", median_seconds(lambda: gs.export(helical(), folder / "a.stl")), reference)
    show("parameters to checked STEP file", median_seconds(lambda: gs.export(helical(), folder / "a.step")), reference)


def checking() -> None:
    def pair(**keywords: Any) -> gs.Pair:
        return gs.Pair(module=2, teeth=(20, 40), width=20, helix_angle=20, **keywords)

    def boolean_seconds(design: gs.Pair) -> float:
        pinion, wheel = (child.obj.moved(child.loc) for child in gs.to_cadquery(design, position=3).children)
        return median_seconds(lambda: pinion.intersect(wheel), 3)

    print("Helical pair, module 2, 20 and 40 teeth, 20 degrees, 20 wide")
    for label, keywords in {
        "no backlash": {},
        "backlash 0.1": {"backlash": 0.1},
        "0.15 too close": {"shift": 0, "center_distance": 63.7},
    }.items():
        reference = show(f"{label}: one OCCT boolean", boolean_seconds(pair(**keywords)))
        show(f"{label}: the whole check", median_seconds(partial(gs.check, pair(**keywords)), 3), reference)
    stage = gs.Planetary(module=2, ratio=6, width=20)
    show("the whole check of the 17/34/85 spur stage", median_seconds(lambda: gs.check(stage), 3), reference)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        building(Path(name))
    checking()
