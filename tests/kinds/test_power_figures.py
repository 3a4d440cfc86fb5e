"""Speeds, torques and power, from the balance of each drive, and the places of a stage's planets."""

import cmath
import itertools
import math

import numpy as np
import pytest

import gearsolid as gs

# Each layout has its teeth, and for each central gear: its own teeth, negative on a ring, and those of its step.
LAYOUTS = {
    "simple": ((21, 24, 69), {"sun": (21, 24), "ring": (-69, 24)}),
    "stepped": ((21, 36, 21, 78), {"sun": (21, 36), "ring": (-78, 21)}),
    "external": ((30, 24, 21, 33), {"sun": (30, 24), "second_sun": (33, 21)}),
    "internal": ((75, 27, 21, 69), {"ring": (-75, 27), "second_ring": (-69, 21)}),
    "wolfrom": ((24, 27, 24, 78, 75), {"sun": (24, 27), "ring": (-78, 27), "output_ring": (-75, 24)}),
}


def balance(meshes, driver, driven, fixed, efficiency):
    """Speeds and torques for a unit of each at the driver, by two linear systems. `efficiency` is that of each mesh."""
    names = [*meshes, "carrier", "spin"]
    unit = dict(zip(names, np.eye(len(names)), strict=True))
    rolling = [own * (unit[name] - unit["carrier"]) + step * unit["spin"] for name, (own, step) in meshes.items()]
    speeds = np.linalg.solve([*rolling, unit[fixed], unit[driver]], unit["spin"])
    relative = (speeds - speeds[-2]) * (np.arange(len(names)) < len(meshes))
    idle = [unit[name] for name in names if name not in (driver, driven, fixed)]
    passed = np.ones(len(names))
    # The torques cancel, and so does the power that reaches the planets. A first round without losses shows its ways.
    for _ in range(2):
        torques = np.linalg.solve([np.ones(len(names)), relative * passed, *idle, unit[driver]], unit["spin"])
        passed = np.array([efficiency.get(name, 1) for name in names]) ** np.sign(torques * relative)
    return dict(zip(names, speeds, strict=True)), dict(zip(names, torques, strict=True))


def assert_balanced(report, meshes, roles, efficiency, carrier="carrier"):
    """For a driver at 900 rpm and 5 N m."""
    (speeds, torques), (_, driven, fixed) = balance(meshes, *roles, efficiency), roles
    for name in (*meshes, "carrier"):
        row = report["members"][carrier if name == "carrier" else name]
        figures = [row[key] for key in ("speed_factor", "speed", "torque_factor", "torque")]
        assert figures == pytest.approx([speeds[name], 900 * speeds[name], torques[name], 5 * torques[name]], abs=1e-9)
    planet, turning = report["members"]["planet"], speeds["spin"] + speeds["carrier"]
    figures = [planet[key] for key in ("spin_factor", "spin", "speed_factor", "speed")]
    assert figures == pytest.approx([speeds["spin"], 900 * speeds["spin"], turning, 900 * turning])
    assert report["ratio"] == pytest.approx(1 / speeds[driven])
    assert report["efficiency"] == pytest.approx(-torques[driven] * speeds[driven])
    speeds, torques = balance(meshes, driven, roles[0], fixed, efficiency)
    assert report["reverse_efficiency"] == pytest.approx(max(-torques[roles[0]] * speeds[roles[0]], 0))
    assert report["self_locking"] == (report["reverse_efficiency"] == 0)


@pytest.mark.parametrize(
    ("layout", "roles"),
    [
        *(("simple", roles) for roles in itertools.permutations(("sun", "carrier", "ring"))),
        ("stepped", ("sun", "carrier", "ring")),
        ("external", ("carrier", "sun", "second_sun")),
        ("internal", ("carrier", "ring", "second_ring")),
        ("wolfrom", ("sun", "output_ring", "ring")),
    ],
)
def test_every_member_of_a_stage_is_in_balance(layout, roles):
    teeth, meshes = LAYOUTS[layout]
    keywords = dict(zip(("driver", "driven", "fixed"), roles, strict=True), layout=layout, teeth=teeth, carrier=True)
    stage = gs.Planetary(module=2, planets=1, torque=5, speed=900, mesh_efficiency=0.99, **keywords)
    report = gs.report(stage).to_dict()
    assert_balanced(report, meshes, roles, dict.fromkeys(meshes, 0.99))
    for name in (*meshes, "carrier"):
        assert report["parts"][name].get("torque", 0) == pytest.approx(abs(report["members"][name]["torque"]))
    assert "torque" not in report["parts"]["planet"]
    for mesh, (name, (own, _)) in zip(report["meshes"], meshes.items(), strict=True):
        # With a module of 2, a gear's radius in mm is its number of teeth.
        assert mesh["tangential_force"] * abs(own) / 1000 == pytest.approx(abs(report["members"][name]["torque"]))


def test_a_khv_drive_is_in_balance():
    drive = gs.Khv(module=2, teeth=(48, 50), shift=(0, -0.7), torque=5, speed=900, mesh_efficiency=0.99)
    report = gs.report(drive).to_dict()
    # The pins turn the disc as a ring with the planet's own teeth would, and they lose nothing.
    meshes = {"ring": (-50, 48), "output_disc": (-48, 48)}
    assert_balanced(report, meshes, ("carrier", "output_disc", "ring"), {"ring": 0.99}, "eccentric")
    torques = [report["parts"][name]["torque"] for name in ("eccentric", "output_disc")]
    assert torques == pytest.approx([5, 5 * 24 * report["efficiency"]])


def test_the_plain_parts_of_a_khv_drive():
    parts = gs.report(gs.Khv(module=2, teeth=(48, 50), shift=(0, -0.7), eccentric_diameter=30, pin_clearance=1)).parts
    # With even numbers of teeth and pins the drive looks the same after half a turn, so one planet suits both places.
    assert set(parts) == {"planet", "ring", "eccentric", "output_disc"}
    # The pins are half-way from the bore of 31 mm to the root of 91 mm.
    assert (parts["planet"]["bore"], parts["planet"]["pin_circle"]) == (31, 61)


def test_the_kinematic_error_of_a_khv_drive():
    """The gears' errors make triangles of 30, 40, 50 and of 10, 24, 26 micrometres, and the pins add 4."""
    errors = {"pitch_tolerance": (0.022, 0.007), "profile_tolerance": (0.008, 0.003), "mounting_error": (0.04, 0.024)}
    report = gs.report(gs.Khv(module=2, teeth=(48, 50), shift=(0, -0.7), pin_error=0.004, **errors)).to_dict()
    assert report["kinematic_error"] == pytest.approx(0.08)
    assert report["kinematic_error_angle"] == pytest.approx(360 * 0.08 / (96 * math.pi))


@pytest.mark.parametrize(
    ("kind", "keywords", "torques"),
    [
        ("Crossed", {"teeth": (20, 50)}, {"pinion": 2, "wheel": 5}),
        ("Gear", {"teeth": 20}, {"gear": 2}),
        ("Worm", {"length": 30}, {"worm": 2}),
        ("Spiroid", {"teeth": 41, "starts": 2}, {"worm": 2, "wheel": 41}),
        ("PinWorm", {"teeth": 32, "discs": 1}, {"worm": 2, "disc": 64}),
        ("PinWorm", {"teeth": 32, "discs": 2}, {"worm": 2, "disc": 32}),
    ],
)
def test_drives_with_no_reported_loss_pass_on_all_the_work(kind, keywords, torques):
    parts = gs.report(getattr(gs, kind)(module=3, torque=2, **keywords)).parts
    assert {name: part["torque"] for name, part in parts.items() if "torque" in part} == pytest.approx(torques)


def test_a_train_carries_one_power_through_every_shaft():
    """At 3000/pi rpm a shaft turns 100 radians a second, so 4 N m is 0.4 kW."""
    stages = [
        gs.Pair(module=2, teeth=(20, 50), width=20),
        gs.Planetary(module=2, teeth=(24, 24, 72), width=20),
        gs.RackPinion(module=4, teeth=25, width=30),
    ]
    report = gs.report(gs.Train(stages=stages, speed=3000 / math.pi, torque=4)).to_dict()
    assert (report["power"], report["circulating_power"]) == pytest.approx((0.4, 0))
    turning = [row for row in report["shafts"].values() if row["role"] != "fixed"]
    assert [row["speed"] * math.pi / 30 for row in turning] == pytest.approx([100, -40, -10])
    assert [row["greatest_torque"] for row in turning] == pytest.approx([4, 10, 40])
    assert [row["torque"] for row in turning] == pytest.approx([4, 0, 40])
    torques = {"1_pinion": 4, "1_wheel": 10, "2_sun": 10, "2_ring": 30, "2_carrier": 40, "3_pinion": 40}
    assert {name: report["parts"][f"stage_{name}"]["torque"] for name in torques} == pytest.approx(torques)
    pair, sun, _, rack = report["meshes"]
    assert pair["tangential_force"] * pair["reference_speed"] == pytest.approx(400)
    assert sun["tangential_force"] == pytest.approx(10 / 0.024 / 3)
    assert (rack["tangential_force"], report["parts"]["stage_3_rack"]["travel_speed"]) == pytest.approx((800, 0.5))


@pytest.mark.parametrize(
    ("teeth", "keywords", "places"),
    [
        ((21, 24, 69), {"planets": 3}, [0, 30, 60]),
        ((21, 24, 69), {"planets": "auto", "helix_angle": 15}, [0, 18, 36, 54, 72]),
        ((22, 24, 70), {"planets": 3, "unequal_spacing": True}, [0, 31, 61]),
        ((27, 22, 71), {"planets": 5, "unequal_spacing": True}, [0, 20, 39, 59, 78]),
    ],
)
def test_the_places_of_the_planets(teeth, keywords, places):
    """A planet fits at as many places as the sun and the ring have teeth together. These are the most even ones."""
    report, (sun, planet, ring) = gs.report(gs.Planetary(module=2, teeth=teeth, **keywords)).to_dict(), teeth
    directions = [360 * place / (sun + ring) for place in places]
    assert [each["direction"] for each in report["planets"]] == pytest.approx(directions)
    for each, direction in zip(report["planets"], directions, strict=True):
        # The first planet has a gap toward the sun's first tooth. Each other one is as if rolled there around the sun.
        rolled = 180 + 180 / planet + direction * sun / planet
        assert math.remainder(each["phase"] - rolled, 360 / planet) == pytest.approx(0, abs=1e-9)

    module = report["parts"]["sun"]["transverse_module"]
    distance, tip = module * (sun + planet) / 2, module * planet + 4
    centres = [cmath.rect(distance, math.radians(each)) for each in directions]
    nearest = min(abs(first - second) for first, second in itertools.combinations(centres, 2))
    most = max(count for count in range(2, 20) if abs(cmath.rect(distance, 2 * math.pi / count) - distance) > tip)
    conditions, count = report["conditions"], len(places)
    assert conditions["neighbour"] == pytest.approx({"met": True, "margin": nearest - tip, "most_planets": most})
    left = (sun + ring) % count
    assembly = {"margin": min(left, count - left) / count, "quotient": (sun + ring) / count, "equal_spacing": not left}
    assert conditions["assembly"] == pytest.approx({"met": True} | assembly)
    assert conditions["coaxial"] == {"met": True, "margin": 0}
    # The ring's rim is 3.5 modules thick, beyond a root that is 1.25 deep.
    assert report["diameter"] == pytest.approx(module * ring + 4 * (1.25 + 3.5))


def test_the_coaxial_margin_is_the_difference_of_the_centre_distances():
    outer, inner = (
        gs.report(gs.Pair(module=2, **keywords)).meshes[0]["center_distance"]
        for keywords in (
            {"teeth": (24, 69), "shift": (0.1, -0.41), "internal": True},
            {"teeth": (21, 24), "shift": (0.2, 0.1)},
        )
    )
    stage = gs.Planetary(module=2, teeth=(21, 24, 69), shift=(0.2, 0.1, -0.41), center_distance=inner)
    assert gs.report(stage).to_dict()["conditions"]["coaxial"]["margin"] == pytest.approx(outer - inner)
