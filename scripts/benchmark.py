"""Times gearsolid beside plain CadQuery, and prints medians.

scripts/run python scripts/benchmark.py
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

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
    print(f"{label:58}{seconds:8.3f} s" + (f"{seconds / reference:8.3f} of the first" if reference else ""))
    return seconds


def building(folder: Path) -> None:
    outline = gs.to_wire(helical())
    twist = 360 * 20 / gs.report(helical()).parts["gear"]["lead"]

    def twist_extrude() -> object:
        return cq.Workplane().add(outline).toPending().twistExtrude(20, twist)

    print("Helical gear, module 2, 40 teeth, 20 degrees, 20 wide")
    reference = show("CadQuery twistExtrude of the finished outline", median_seconds(twist_extrude, 3))
    show("parameters to solid", median_seconds(lambda: gs.to_cadquery(helical())), reference)
    show("parameters to Trimesh", median_seconds(lambda: gs.to_trimesh(helical())), reference)
    show("parameters to STL file", median_seconds(lambda: gs.export(helical(), folder / "a.stl")), reference)
    show("parameters to checked STEP file", median_seconds(lambda: gs.export(helical(), folder / "a.step")), reference)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        building(Path(name))
