"""Cycloidal reducers."""

import math

import numpy as np
import pytest

import gearsolid as gs
from tests.support.files import read_step, read_stl, tooth_points
from tests.support.machining import lowest
from tests.support.motion import assert_turns, speeds

SIZES = {"ratio": 19, "roller_circle": 90, "roller_diameter": 8, "eccentricity": 1.5}


def beyond_rollers(points, ratio, roller_circle, roller_diameter, eccentricity):
    """How far each point of the disc stays from a roller, while the disc rolls through the whole ring."""

    def distance(turn):
        # The disc is carried round by the eccentric and turns backward. The roller stands still on +X.
        angle = ratio * (turn + np.angle(flat)[:, None])
        placed = flat[:, None] * np.exp(-1j * angle / ratio) - eccentricity * np.exp(1j * angle)
        return np.abs(placed - roller_circle / 2) - roller_diameter / 2

    flat = points[:, 0] + 1j * points[:, 1]
    return lowest(distance, np.full(len(flat), 2 * math.pi / ratio))


@pytest.mark.parametrize(
    ("sizes", "backlash"),
    [(SIZES, 0), (SIZES, 0.2), ({"ratio": 7, "roller_circle": 60, "roller_diameter": 9, "eccentricity": 2.6}, 0)],
)
def test_the_disc_is_what_its_rollers_would_cut(sizes, backlash, tmp_path):
    gs.export(gs.Cycloidal(**sizes, backlash=backlash, planets=1), tmp_path / "{part}.step")
    disc, inner = read_step(tmp_path / "planet.step"), sizes["roller_circle"] / 2 - sizes["roller_diameter"] / 2 - 3
    assert disc.isValid()
    points = tooth_points(disc, lambda radius: radius < inner)
    assert beyond_rollers(points, **sizes) == pytest.approx(backlash / 2, abs=1e-4)
    tip = (sizes["roller_circle"] - sizes["roller_diameter"] - backlash) / 2 + sizes["eccentricity"]
    assert disc.BoundingBox().xmax == pytest.approx(tip, abs=1e-3)


def test_a_chamfer_is_a_further_offset_of_the_outline(tmp_path):
    gs.export(gs.Cycloidal(**SIZES, chamfer=0.5, planets=1), [tmp_path / "{part}.stl", tmp_path / "{part}.step"])
    assert read_step(tmp_path / "planet.step").isValid()
    points = read_stl(tmp_path / "planet.stl").vertices
    points = points[np.hypot(*points[:, :2].T) > 38][::7]
    from_face = np.minimum(points[:, 2], points[:, 2].max() - points[:, 2])
    assert beyond_rollers(points, **SIZES) == pytest.approx(np.maximum(0.5 - from_face, 0), abs=2e-3)


@pytest.mark.sampled(9)
@pytest.mark.parametrize(
    "keywords",
    [
        {"ratio": 9, "planets": 1, "ring_type": "lobes", "eccentric_bearing": "none"},
        SIZES,
        {"ratio": 29, "process": "fdm", "steel_pins": True, "bore_allowance": 0},
    ],
)
def test_it_turns_backward_at_half_its_backlash(keywords):
    drive = gs.Cycloidal(**keywords, backlash=0.1)
    assert gs.report(drive).ratio == -keywords["ratio"]
    assert speeds(drive)[0]["output_disc"] == pytest.approx(-1 / keywords["ratio"])
    on_ring = [pair for pair in assert_turns(drive, 0.1, within=0.08).pairs if pair.meshing and "ring" in pair.parts]
    assert [pair.clearance for pair in on_ring] == pytest.approx([0.05] * len(on_ring), abs=0.004)
    assert on_ring


def test_the_forces_without_play_are_the_classical_ones():
    """Kudryavtsev: 4 T / (K R z) on a roller, and 4 T / (R n) on a pin, for the torque T on one disc."""
    report = gs.report(gs.Cycloidal(**SIZES, planets=1, torque=2, friction=0))
    rollers, pins = report.meshes
    disc, torque = report.parts["output_disc"], 2000 * 19
    assert rollers["shortening"] == pytest.approx(1.5 * 20 / 45)
    assert rollers["roller_force"] == pytest.approx(4 * torque / (2 / 3 * 45 * 19), rel=0.01)
    assert pins["pin_force"] == pytest.approx(4 * torque / (disc["pin_circle"] / 2 * disc["pins"]), rel=0.01)
    # The stress is greatest about where the flank is sharpest. No roller there carries more than the greatest force.
    curvature = 1 / 4 + 1 / report.parts["planet"]["min_curvature_radius"]
    bound = math.sqrt(rollers["roller_force"] / report.parts["planet"]["width"] * curvature * 206e3 / 1.82 / math.pi)
    assert 0.9 * bound < rollers["max_hertz_stress"] < 1.02 * bound


def test_play_leaves_fewer_rollers_to_carry_more():
    tight, loose = (gs.report(gs.Cycloidal(**SIZES, torque=2, backlash=play)).meshes[0] for play in (0, 0.1))
    assert tight["loaded_rollers"] == pytest.approx(10, abs=0.5)
    assert loose["loaded_rollers"] < 4
    assert loose["roller_force"] > 1.5 * tight["roller_force"]


def test_an_undercut_disc_is_refused_with_a_roller_and_an_eccentricity_that_work():
    sizes = SIZES | {"eccentricity": 2.1, "roller_diameter": 12}
    with pytest.raises(gs.DesignError, match="undercut") as refusal:
        gs.Cycloidal(**sizes)
    assert [list(each) for each in refusal.value.remedies] == [["roller_diameter"], ["eccentricity"]]
    for remedy in refusal.value.remedies:
        assert gs.report(gs.Cycloidal(**sizes | remedy)).ok
    turn = np.linspace(0, 2 * math.pi / 19, 2001)
    speed, bend = (45 * 1j**n * np.exp(1j * turn) + 2.1 * (20j) ** n * np.exp(20j * turn) for n in (1, 2))
    least_radius = 1 / ((speed.conj() * bend).imag / abs(speed) ** 3).max()
    assert 0.85 * least_radius < refusal.value.remedies[0]["roller_diameter"] / 2 < least_radius


@pytest.mark.parametrize("ratio", [3, 11, 87, 199])
def test_the_ratio_alone_is_enough(ratio):
    report = gs.report(gs.Cycloidal(ratio=ratio))
    assert (report.ratio, [each.code for each in report.findings if each.severity != "note"]) == (-ratio, [])


@pytest.mark.parametrize("bearings", [False, True])
def test_it_joins_a_train(bearings):
    stages = [gs.Pair(module=1, teeth=(20, 40), backlash=0.05), gs.Cycloidal(ratio=11, backlash=0.05)]
    report = gs.report(gs.Train(stages=stages, torque=0.3, speed=600, bearings=bearings))
    assert (report.ok, report.ratio) == (True, 22)


@pytest.mark.parametrize("is_checked", [False, pytest.param(True, marks=pytest.mark.thorough)])
def test_a_gearbox_houses_it(is_checked):
    box = gs.gearbox(layout="cycloidal", ratio=15, motor="nema17", process="fdm")
    report = gs.report(box)
    assert (abs(report.ratio), [each.code for each in report.findings if each.severity != "note"]) == (15, [])
    assert not is_checked or gs.check(box).ok


@pytest.mark.parametrize("number", ["6003", "6003-2Z", "6003 2RS", "6003ddu"])
def test_a_bearing_is_read_with_any_seals(number):
    parts = gs.report(gs.Cycloidal(ratio=19, eccentric_bearing=number)).parts
    assert any("6003" in str(each.get("designation")) for each in parts.values())
