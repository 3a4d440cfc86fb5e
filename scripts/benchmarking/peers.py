"""One case as py-gearworks and bd-warehouse make it. It runs in their environment, and prints JSON."""

import json
import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import build123d
import py_gearworks as works
from bd_warehouse import gear as warehouse

from scripts.benchmarking.kernel_side import measure
from scripts.benchmarking.timing import HELIX_ANGLE, MODULE, WIDTH

SIZE = {"module": MODULE, "height": WIDTH}
# With a root fillet, as gearsolid's teeth have.
ROOT = {"root_fillet": 0.3}


def works_stage() -> Any:
    sun, ring = works.SpurGear(17, **SIZE, **ROOT), works.SpurRingGear(85, **SIZE)
    planet = works.SpurGear(34, **SIZE, **ROOT).build_part()
    planets = [planet.moved(build123d.Rot(Z=120 * index) * build123d.Pos(51)) for index in range(3)]
    return build123d.Compound(children=[sun.build_part(), *planets, ring.build_part()])


def works_helical(herringbone: bool) -> Any:
    return works.HelicalGear(40, math.radians(HELIX_ANGLE), herringbone, **SIZE, **ROOT).build_part()


def warehouse_spur(teeth: int) -> Any:
    return warehouse.SpurGear(
        module=MODULE, tooth_count=teeth, pressure_angle=20, thickness=WIDTH, root_fillet=0.3 * MODULE
    )


PEERS: dict[str, dict[str, Callable[[], Any]]] = {
    "py-gearworks": {
        "spur 20": lambda: works.SpurGear(20, **SIZE, **ROOT).build_part(),
        "spur 120": lambda: works.SpurGear(120, **SIZE, **ROOT).build_part(),
        "helical 40": lambda: works_helical(False),
        "herringbone 40": lambda: works_helical(True),
        "ring 85": lambda: works.SpurRingGear(85, **SIZE).build_part(),
        "bevel 20": lambda: works.BevelGear(20, 2 * math.atan(0.5), module=MODULE, height=12, **ROOT).build_part(),
        "stage 17/34/85": works_stage,
    },
    "bd-warehouse": {
        "spur 20": lambda: warehouse_spur(20),
        "spur 120": lambda: warehouse_spur(120),
        "helical 40": lambda: warehouse.HelicalGear(
            module=MODULE,
            tooth_count=40,
            pressure_angle=20,
            helix_angle=HELIX_ANGLE,
            thickness=WIDTH,  # Its root fillet fails on this gear.
        ),
        "worm": lambda: warehouse.Worm(module=MODULE, starts=2, diametral_quotient=10, length=40, flank_form="ZA"),
    },
}


def main(case: str) -> None:
    results: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for peer in (peer for peer, cases in PEERS.items() if case in cases):
            try:
                results[peer] = measure(PEERS[peer][case], build123d.export_step, Path(folder))
            except Exception as failure:
                print(f"{peer} cannot make {case}: {failure!r}", file=sys.stderr)
    print(json.dumps(results))


if __name__ == "__main__":
    main(sys.argv[1])
