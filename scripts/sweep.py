"""Seeded random designs: each must give sound files that turn, or a DesignError whose remedies work.

scripts/run python scripts/sweep.py --count 500
"""

import argparse
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

import gearsolid as gs

Keywords = dict[str, Any]


def random_design(seed: int) -> tuple[type[gs.Design], Keywords]:
    """Mostly plausible values, with each parameter now and then taken to an extreme."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return float(f"{random.uniform(low, high):.4g}")

    def whole(low: int, high: int) -> int:
        return round(float(np.exp(random.uniform(np.log(low), np.log(high)))))

    def maybe(chance: float, **keywords: Any) -> Keywords:
        return keywords if random.random() < chance else {}

    module = float(f"{10 ** random.uniform(-2, 2):.3g}")
    common = {
        "module": module,
        **maybe(0.4, pressure_angle=between(14, 28)),
        **maybe(0.08, pressure_angle=between(5, 45)),
        **maybe(0.4, backlash=module * between(0, 0.2)),
        **maybe(0.2, addendum=between(0.5, 1.2), dedendum=between(1.1, 1.5)),
        **maybe(0.04, addendum=between(0.1, 3), dedendum=between(0.1, 3)),
        **maybe(0.25, root_radius=max(between(-0.1, 0.4), 0)),
    }
    bore = maybe(0.4, bore=module * between(0.1, 8))
    if seed % 5 >= 3:
        worm = common | bore | {"starts": whole(1, 8), "flank": str(random.choice(["za", "zn", "zi", "zk"]))}
        worm |= maybe(0.5, hand="left") | maybe(0.2, run_out=0) | maybe(0.2, shaft_diameter=module * between(2, 7))
        if seed % 5 == 3:
            return gs.Worm, worm | {"diameter": module * between(3, 25), "length": module * between(0.1, 25)}
        wheel = maybe(0.6, shift=between(-0.8, 0.9)) | maybe(0.3, hob_oversize=module * between(0.1, 2))
        wheel |= maybe(0.3, width=module * between(1, 10)) | {"teeth": whole(12, 80)}
        return gs.WormDrive, worm | wheel | {"diameter": module * between(7, 18)}
    helix = maybe(0.5, helix_angle=between(-45, 45)) | maybe(0.08, helix_angle=between(-80, 80))
    common |= helix | (maybe(0.3, herringbone=True) if helix else {}) | {"width": module * between(0.1, 15)}
    common |= maybe(0.15, tip_relief=module * between(0, 0.05)) | maybe(0.15, crowning=module * between(0, 0.03))
    ring = maybe(0.35, internal=True)
    if seed % 5 == 0:
        shift = maybe(0.6, shift=between(-1, 1.3)) | maybe(0.1, shift="auto")
        return gs.Gear, common | shift | (ring or bore) | {"teeth": whole(12 if ring else 3, 150)}
    if seed % 5 == 1:
        first = whole(6, 50)
        teeth = first, first + whole(1, 80) if ring else whole(8, 90)
        distance = (
            module * (teeth[1] + (-first if ring else first)) / 2 / np.cos(np.radians(common.get("helix_angle", 0)))
        )
        shifts = maybe(0.5, shift=(between(-0.5, 0.9), between(-0.9, 0.7))) or maybe(
            0.5, center_distance=float(distance + module * between(-0.5, 1.2))
        )
        return gs.Pair, common | ring | bore | (shifts or maybe(0.3, shift="auto")) | {"teeth": teeth}
    sun, planet = whole(9, 30), whole(9, 30)
    teeth = {"teeth": (sun, planet, sun + 2 * planet)} | maybe(0.3, shift=(between(0, 0.6), "auto", "auto"))
    return gs.Planetary, common | bore | (maybe(0.5, ratio=whole(12, 32) / 4) or teeth) | {"planets": whole(2, 5)}


def outcome(seed: int) -> str:
    """What became of one design. Raises AssertionError on anything but a sound result or a clear refusal."""
    kind, keywords = random_design(seed)
    try:
        design = kind(**keywords)
    except gs.DesignError as refusal:
        assert refusal.remedies, f"no remedy for: {refusal}"
        for remedy in refusal.remedies:
            try:
                kind(**keywords | dict(remedy))
            except gs.DesignError as again:
                assert str(again) != str(refusal), f"{remedy} does not help"
        return "refused"
    report = gs.report(design)
    for finding in report.findings:
        for remedy in finding.remedies:
            after = gs.report(kind(**keywords | remedy)).findings
            subject = finding.severity, finding.code, finding.part
            assert subject not in {(each.severity, each.code, each.part) for each in after}, finding
    with tempfile.TemporaryDirectory() as folder:
        try:
            gs.export(design, [Path(folder, "{part}.step"), Path(folder, "{part}.stl")], force=True)
        except gs.DesignError as refusal:
            assert refusal.remedies, f"no remedy for: {refusal}"
            return "refused"
        for part, figures in report.parts.items():
            _require_sound(Path(folder, part), figures["module"])
    if not report.ok:
        return "sound, but will not run"
    check = gs.check(design)
    assert check.ok, f"the calculator finds no error, but:\n{check}"
    for mesh, measured in ((report.meshes[0], each) for each in check.pairs if each.meshing):
        module = report.design["module"]
        assert abs(measured.backlash - mesh["backlash"]) < 0.05 * mesh["backlash"] + module / 400, check
    return "sound"


def _require_sound(stem: Path, module: float) -> None:
    import cadquery as cq
    import trimesh

    (solid,) = cq.importers.importStep(f"{stem}.step").solids().vals()
    assert solid.isValid(), f"{stem.name}: invalid after reading"
    raw = trimesh.load_mesh(f"{stem}.stl", process=False)
    vertices, index = np.unique(raw.vertices + 0.0, axis=0, return_inverse=True)
    mesh = trimesh.Trimesh(vertices, index.ravel()[raw.faces], process=False)
    assert mesh.is_watertight and mesh.is_winding_consistent, f"{stem.name}: not watertight"
    assert abs(mesh.volume - solid.Volume(1e-6)) < mesh.area * module / 400, f"{stem.name}: the volumes differ"


def _outcome_or_failure(seed: int) -> str:
    try:
        return outcome(seed)
    except Exception as failure:
        kind, keywords = random_design(seed)
        place = traceback.extract_tb(failure.__traceback__)[-1]
        print(f"seed {seed}: {kind.__name__}(**{keywords})\n  {failure!r} in {place.name}", flush=True)
        return "FAILED"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        seeds = range(options.first_seed, options.first_seed + options.count)
        counts = Counter(pool.map(_outcome_or_failure, seeds))
    print(", ".join(f"{count} {name}" for name, count in counts.most_common()))
    return 1 if counts["FAILED"] else 0


if __name__ == "__main__":
    raise SystemExit(main())
