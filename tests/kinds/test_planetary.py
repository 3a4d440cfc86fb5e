"""Planetary stages of every layout, and the K-H-V drive."""

import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest

import gearsolid as gs
from gearsolid.design.design import solution_of
from tests.support.files import read_step_parts, read_stl, read_stl_shells
from tests.support.motion import assert_turns, speeds
from tests.support.published import CASES, cases, inputs

# Each layout's meshes as (central gear, step of the planet, +1 external or -1 internal), by place in `teeth`.
MESHES = {
    "simple": [(0, 1, 1), (2, 1, -1)],
    "stepped": [(0, 1, 1), (3, 2, -1)],
    "external": [(0, 1, 1), (3, 2, 1)],
    "internal": [(0, 1, -1), (3, 2, -1)],
    "wolfrom": [(0, 1, 1), (3, 1, -1), (4, 2, -1)],
}
TEETH = {
    "simple": (18, 18, 54),
    "stepped": (18, 27, 18, 63),
    "external": (30, 18, 21, 27),
    "internal": (63, 21, 24, 66),
    "wolfrom": (18, 21, 20, 60, 59),
}


def textbook_ratio(layout, z):
    if layout == "simple":
        return 1 + Fraction(z[2], z[0])
    if layout == "wolfrom":
        slip = 1 - Fraction(z[3] * z[2], z[1] * z[4])
        return slip and (1 + Fraction(z[3], z[0])) / slip
    inner = Fraction(z[1] * z[3], z[0] * z[2])
    return 1 + inner if layout == "stepped" else inner != 1 and 1 / (1 - inner)


def has_a_phase(layout, z, planets):
    """Whether some turn of the second planet puts a tooth in a gap in every mesh, by trying each tooth."""
    direction = Fraction(1, planets)
    (first, step, side), *_ = MESHES[layout]
    turns = ((side * z[first] * direction + tooth) / z[step] for tooth in range(z[step]))
    return any(
        all((z[step] * turn - side * z[at] * direction) % 1 == 0 for at, step, side in MESHES[layout]) for turn in turns
    )


def codes(design):
    return {fault.code for fault in solution_of(design).faults if fault.severity == "error"}


@pytest.mark.parametrize(
    ("layout", "ratio", "planets", "bounds"),
    [
        ("simple", 4.3, 4, (17, 90)),
        ("stepped", 6, 3, (17, 70)),
        ("external", -5, 3, (17, 36)),
        ("internal", 12, 2, (17, 52)),
        ("wolfrom", 30, 3, (17, 68)),
    ],
)
def test_the_search_equals_a_brute_force_enumeration(layout, ratio, planets, bounds):
    counts, meshes, expected = range(bounds[0], bounds[1] + 1), MESHES[layout], []
    for first, *steps in itertools.product(counts, repeat=2 if layout == "simple" else 3):
        total = first + meshes[0][2] * steps[0]
        z = (first, *steps, *(total - side * steps[step - 1] for _, step, side in meshes[1:]))
        if (
            total > 0
            and all(each in counts for each in z)
            and total * math.sin(math.pi / planets) > max(steps) + 2 + 1e-9
            and abs(textbook_ratio(layout, z) / ratio - 1) <= 0.05
            and has_a_phase(layout, z, planets)
        ):
            expected.append(z)
    stage = gs.Planetary(
        module=1,
        layout=layout,
        ratio=ratio,
        planets=planets,
        min_teeth=bounds[0],
        max_teeth=bounds[1],
        ratio_tolerance=0.05,
    )
    assert len(expected) > 3
    choice = solution_of(stage).candidates.func.__self__
    assert sorted(choice.tooth_sets(choice.search)) == sorted(expected)
    errors = [abs(row["ratio_error"]) for row in gs.candidates(stage)]
    assert errors == pytest.approx(sorted(float(abs(textbook_ratio(layout, z) / ratio - 1)) for z in expected)[:12])


@pytest.mark.parametrize("layout", MESHES)
def test_the_assembly_condition_agrees_with_a_search_for_a_phase(layout):
    random, outcomes = np.random.default_rng(1), set()
    for _ in range(30):
        total, planets, *steps = (int(each) for each in random.integers([45, 2, 17, 17], [70, 6, 26, 26]))
        steps = steps[:1] if layout == "simple" else [steps[0], steps[1] + (steps[0] == steps[1])]
        first, *others = (total - side * steps[step - 1] for _, step, side in MESHES[layout])
        z = (first, *steps, *others)
        assembles = "assembly" not in codes(gs.Planetary(module=1, layout=layout, teeth=z, planets=planets))
        assert assembles == has_a_phase(layout, z, planets), z
        outcomes.add(assembles)
    assert outcomes == {True, False}


def test_stepped_planets_that_fail_the_assembly_condition_really_collide(tmp_path):
    stage = gs.Planetary(module=1, layout="stepped", teeth=(18, 26, 18, 62), planets=3, width=2, backlash=0.05)
    assert codes(stage) == {"assembly"}
    _, *planets, ring = read_stl_shells(*gs.export(stage, tmp_path / "stage.stl", force=True))
    assert [(planet ^ ring).is_empty() for planet in planets] == [True, False, False]
    assert gs.check(stage).verdict == "interference"


@pytest.mark.parametrize("name", cases("wolfrom"))
def test_published_wolfrom_stages(name):
    z = tuple(inputs(name)[key] for key in ("z_sun", "z_step_a", "z_step_b", "z_ring_fixed", "z_ring_output"))
    stages = {count: gs.Planetary(module=1, layout="wolfrom", teeth=z, planets=count) for count in range(2, 9)}
    expected = CASES[name]["expected"]
    assert [count for count, stage in stages.items() if not codes(stage)] == expected["planet_counts"][0]
    assert solution_of(stages[2]).ratio == pytest.approx(expected["ratio"][0], abs=expected["ratio"][1])
    most = gs.Planetary(module=1, layout="wolfrom", teeth=z, planets="auto")
    assert gs.report(most).design["planets"] == expected["planet_counts"][0][-1]


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "keywords",
    [
        {"layout": "stepped", "helix_angle": 20, "width": (3, 2, 2.5, 2), "carrier": True},
        {"layout": "internal", "driver": "ring", "fixed": "carrier"},
        pytest.param({"layout": "external", "herringbone": True, "helix_angle": -25}, marks=pytest.mark.thorough),
        pytest.param({"layout": "wolfrom", "carrier": True, "bolts": 4}, marks=pytest.mark.thorough),
        {"layout": "wolfrom", "teeth": (18, 21, 21, 60, 63), "shift": "auto"},
        {"layout": "simple", "teeth": (17, 17, 51), "unequal_spacing": True, "carrier": True, "fixed": "sun"},
    ],
    ids=lambda keywords: keywords["layout"],
)
def test_every_layout_turns(keywords):
    assert_turns(
        gs.Planetary(**{"module": 1, "teeth": TEETH[keywords["layout"]], "width": 2, "backlash": 0.1} | keywords), 0.1
    )


@pytest.mark.parametrize("layout", MESHES)
def test_each_choice_of_members_turns_at_its_reported_ratio(layout):
    stage = gs.Planetary(module=1, layout=layout, teeth=TEETH[layout])
    assert gs.report(stage).ratio == pytest.approx(float(textbook_ratio(layout, TEETH[layout])))
    shafts = [name for name in gs.report(stage).to_dict()["members"] if name != "planet"]
    for driver, driven, fixed in list(itertools.permutations(shafts, 3))[:: len(shafts) ** 2 // 4]:
        stage = gs.Planetary(module=1, layout=layout, teeth=TEETH[layout], driver=driver, driven=driven, fixed=fixed)
        spins, orbits = speeds(stage, step=0.1)
        spins["carrier"], members = orbits["planet_1"], solution_of(stage).whole["members"]
        assert (spins[driver], spins[fixed], spins[driven]) == pytest.approx(
            (1, 0, 1 / solution_of(stage).ratio), abs=1e-9
        )
        assert spins["planet_2"] == pytest.approx(members["planet"]["speed_factor"])


def test_efficiency_follows_the_classical_formulas():
    def report(**keywords):
        return gs.report(gs.Planetary(module=1, mesh_efficiency=0.97, torque=10, speed=1200, **keywords)).to_dict()

    both = 0.97**2
    simple = report(teeth=(17, 34, 85))
    assert simple["efficiency"] == pytest.approx((1 + 5 * both) / 6)
    assert simple["reverse_efficiency"] == pytest.approx(6 / (1 + 5 / both))
    torques = {name: row["torque"] for name, row in simple["members"].items() if name != "planet"}
    assert torques == pytest.approx({"sun": 10, "ring": 50 * both, "carrier": -10 - 50 * both})
    assert simple["members"]["carrier"]["speed"] == pytest.approx(200)
    assert report(teeth=(17, 34, 85), fixed="carrier")["efficiency"] == pytest.approx(both)

    david = report(layout="external", teeth=(100, 33, 32, 101), planets=1)
    inner = 33 * 101 / (100 * 32)
    assert david["ratio"] == pytest.approx(1 / (1 - inner))
    assert david["efficiency"] == pytest.approx((inner - 1) / (inner / both - 1))
    assert david["self_locking"]
    assert not simple["self_locking"]
    assert "locks" in codes(
        gs.Planetary(
            module=1, layout="external", teeth=(100, 33, 32, 101), planets=1, driver="sun", mesh_efficiency=0.97
        )
    )


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"ratio": 16, "max_teeth": 400}, "neighbour condition"),
        (
            {"ratio": 6, "max_teeth": 86, "planets": 4, "ratio_tolerance": 0},
            "17/34/85, cannot take 4 .* assembly condition",
        ),
        ({"ratio": 6, "max_diameter": 90, "max_teeth": 200}, "17/34/85, is 94.5 mm across"),
        ({"ratio": 40, "layout": "stepped", "max_teeth": 100}, r"layout gives 1\.987 to 23\.837"),
    ],
)
def test_a_search_that_finds_nothing_says_why(keywords, reason):
    with pytest.raises(gs.DesignError, match=reason) as refusal:
        gs.Planetary(module=1, **keywords)
    assert refusal.value.remedies
    for remedy in refusal.value.remedies:
        assert not codes(gs.Planetary(module=1, **keywords | remedy))


def test_a_stepped_planet_is_one_part_with_a_mark_over_its_aligned_teeth(tmp_path):
    stage = gs.Planetary(module=2, layout="stepped", teeth=TEETH["stepped"], width=6, axial_clearance=1.5, bore=(0, 8))
    (path,) = [file for file in gs.export(stage, tmp_path / "{part}.stl") if file.stem == "planet"]
    planet = read_stl(path)
    assert planet.is_watertight
    assert planet.body_count == 1
    x, _, z = planet.vertices.T
    assert np.unique(z.round(4)).tolist() == [0, 6, 7.5, 12.5, 13.5]
    assert (x[z < 6.1].max(), x[z > 7.4].max()) == pytest.approx((29, 20), abs=0.01)
    floor = planet.vertices[np.isclose(z, 12.5)]
    assert 4 < floor[:, 0].min() < floor[:, 0].max() < 15.5
    assert floor[:, 1].min() == pytest.approx(-floor[:, 1].max(), abs=0.01)


def test_the_carrier_runs_clear_and_its_pins_suit_the_planets(tmp_path):
    stage = gs.Planetary(
        module=1, teeth=(18, 18, 54), width=4, carrier=True, pin_clearance=0.2, axial_clearance=0.3, bolts=5
    )
    parts = read_step_parts(*gs.export(stage, tmp_path / "stage.step", position=100))
    assert list(parts) == ["sun", "planet_1", "planet_2", "planet_3", "ring", "carrier", "cover"]
    assert all(solid.isValid() for solid in parts.values())
    *_, planet, ring, carrier, cover = read_stl_shells(
        *gs.export(stage, tmp_path / "stage.stl", position=100, tolerance=0.001)
    )
    assert planet.min_gap(carrier, 1) == pytest.approx(0.1, abs=0.002)
    assert planet.min_gap(cover, 1) == pytest.approx(0.3, abs=0.002)
    assert (carrier ^ cover).is_empty()
    assert carrier.bounding_box()[5] == pytest.approx(cover.bounding_box()[5])
    assert ring.genus() == 6


def test_a_hub_that_runs_into_the_carrier_is_an_error():
    stage = gs.Planetary(module=1, teeth=(18, 18, 54), width=3, carrier=True, hub_length=(4, 0), hub_side="bottom")
    assert codes(stage) == {"hub_clash"}
    assert gs.check(stage).pairs[0].parts == ("sun", "carrier")


@pytest.mark.parametrize("difference", [1, 2, 3, 4])
def test_khv_shifts_part_the_tips_with_no_more_than_the_published_ones(difference):
    report = gs.report(gs.Khv(module=1, teeth=(50 - difference, 50)))
    assert report.ok
    assert report.ratio == pytest.approx(-(50 - difference) / difference)
    assert report.meshes[0]["tip_gap"] > 0.04
    assert report.meshes[0]["contact_ratio"] > 1.1
    assert not gs.report(gs.Khv(module=1, teeth=(50 - difference, 50), shift=0)).ok
    if difference != 3:
        name = f"internal_small_difference_{50 - difference}_50"
        assert report.parts["ring"]["shift"] >= inputs(name)["x2_iso"] - 0.03
        published = gs.report(gs.Khv(module=1, teeth=(50 - difference, 50), shift=(0, inputs(name)["x2_iso"])))
        assert published.ok
        assert published.parts["eccentric"]["eccentricity"] == pytest.approx(CASES[name]["expected"]["a"][0], abs=5e-4)


@pytest.mark.parametrize(
    ("keywords", "planets"),
    [
        ({"teeth": (30, 33)}, ["planet", "second_planet"]),
        pytest.param({"teeth": (39, 40), "pins": 8}, ["planet"], marks=pytest.mark.thorough),
    ],
)
def test_a_khv_drive_turns_its_disc(keywords, planets):
    drive = gs.Khv(module=1, width=2, backlash=0.1, **keywords)
    report = gs.report(drive)
    assert [name for name in report.parts if "planet" in name] == planets
    assert len([pair for pair in assert_turns(drive, 0.1).pairs if pair.meshing]) == 4
    spins, _ = speeds(drive)
    assert spins["output_disc"] == pytest.approx(1 / report.ratio) == spins["planet_2"]


def test_khv_kinematic_error(command):
    line = "khv --module 0.5 --ratio 49 --pitch-tolerance 16um --profile-tolerance 0.005 --mounting-error 0.01 0.02"
    report = json.loads(command(f"{line} --pin-error 0.004 --json").out)
    expected = math.hypot(0.021, 0.01) + math.hypot(0.021, 0.02) + 0.004
    assert report["design"]["teeth"] == [49, 50]
    assert report["kinematic_error"] == pytest.approx(expected)
    assert report["kinematic_error_angle"] * 60 == pytest.approx(6.875 * 1000 * expected / 24.5, rel=1e-3)


def test_the_planets_share_the_load():
    stage = gs.Planetary(module=2, teeth=(18, 18, 54), width=10, torque=27, mesh_efficiency=1)
    sun, ring = gs.report(stage).meshes
    assert [sun["tangential_force"], ring["tangential_force"]] == pytest.approx([27_000 / 18 / 3] * 2)
    (alone,) = gs.report(gs.Pair(module=2, teeth=(18, 18), width=10, torque=9)).meshes
    assert ring["hertz_stress"] < sun["hertz_stress"] == pytest.approx(alone["hertz_stress"])


def test_too_few_shifts_are_filled_up_with_auto():
    with pytest.raises(gs.DesignError, match=r"Try shift=\(0.48, 'auto', 'auto'\)"):
        gs.Planetary(module=2, teeth=(17, 34, 85), shift=(0.48, "auto"))


def test_a_herringbone_stage_cannot_be_slid_into_its_ring():
    def codes(**keywords):
        return [each.code for each in gs.report(gs.Planetary(module=1, helix_angle=25, **keywords)).findings]

    assert "closed_ring" in codes(ratio=4, herringbone=True)
    assert "closed_ring" not in codes(ratio=4) + codes(layout="external", ratio=20, herringbone=True)


@pytest.mark.parametrize(("given", "ratio"), [({}, -40), ({"teeth": (48, 50)}, -48 / (50 - 48))])
def test_a_khv_drive_refuses_a_ratio_of_zero_as_such(given, ratio):
    asked = {"module": 1, "ratio": 0, **given}
    with pytest.raises(gs.DesignError, match="ratio cannot be zero") as refusal:
        gs.Khv(**asked)
    assert gs.report(gs.Khv(**asked | refusal.value.remedies[0])).ratio == pytest.approx(ratio)
