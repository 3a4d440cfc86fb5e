"""Face gears."""

import math

import numpy as np
import pytest

import gearsolid as gs
from tests.support.files import read_step, tooth_points
from tests.support.machining import lowest, wrapped
from tests.support.motion import assert_turns, poses

CASES = [
    {"teeth": (18, 54)},
    {"teeth": (20, 80), "offset": -18, "cutter_teeth": 22, "shift": 0.2, "backlash": 0.1},
    {"teeth": (12, 61), "offset": 12, "shift": 0.25, "pressure_angle": 25, "dedendum": 1.15},
]


def shaper_distance(design, figures):
    """The distance of a point from the shaper, in the shaper's own plane. A tooth is centred on the angle 0."""
    teeth, angle, rounding = figures["cutter_teeth"], math.radians(design.pressure_angle), 2 * figures["root_radius"]
    base, tip = teeth * math.cos(angle), teeth + 2 * ((design.dedendum or 1.25) + design.shift)
    thickness = math.pi + 4 * design.shift * math.tan(angle) + (design.backlash or 0) / 2
    base_half = thickness / (2 * teeth) + math.tan(angle) - angle

    def from_flank(radius, around):
        roll = np.sqrt(np.maximum((radius / base) ** 2 - 1, 0))
        return base * (around + roll - np.arctan(roll) - base_half)

    centre = (tip - rounding) * np.exp(-1j * (from_flank(tip - rounding, 0) + rounding) / base)
    normal = np.exp(1j * (np.angle(centre) + math.asin(base / abs(centre))))

    def distance(radius, around):
        around = wrapped(around, 2 * math.pi / teeth)
        offset = radius * np.exp(1j * around) - centre
        is_round = ((offset / centre).imag > 0) & ((offset / normal).imag < 0)
        return np.where(is_round, abs(offset) - rounding, np.maximum(from_flank(radius, around), radius - tip))

    return distance


def beyond_shaper(design, points):
    """How far points of the wheel stay from the shaper, while both turn."""
    report = gs.report(design)
    figures, placed = report.parts["wheel"], poses(design, 0)
    axis = report.meshes[0]["mounting_distance"] + figures["cutter_teeth"] - design.teeth[0]
    flat = (points[:, 0] + 1j * points[:, 1]) * (placed["wheel"][:2, 0] @ [1, 1j])
    distance = shaper_distance(design, figures)

    def at(turn):
        turn = turn + (np.arccos(design.offset / abs(flat)) - np.angle(flat))[:, None]
        aside, below = (flat[:, None] * np.exp(1j * turn)).real - design.offset, axis - points[:, 2:]
        return distance(
            np.hypot(aside, below), np.arctan2(-aside, below) - turn * design.teeth[1] / figures["cutter_teeth"]
        )

    return lowest(at, np.full(len(flat), 22 / figures["inner_diameter"] * 2))


@pytest.mark.sampled(3)
@pytest.mark.parametrize("keywords", CASES)
def test_the_wheel_is_what_its_shaper_would_cut(keywords, tmp_path):
    import cadquery as cq

    design = gs.FaceGear(module=2, **keywords)
    gs.export(design, tmp_path / "{part}.step")
    wheel = read_step(tmp_path / "wheel.step")
    assert wheel.isValid()
    height = gs.report(design).parts["wheel"]["height"]
    faces = [face for face in wheel.Faces() if face.geomType() == "BSPLINE" and face.Area() < 100]
    one_of_each = {round(face.Area(), 4): face for face in faces}.values()
    cut = [face for face in one_of_each if face.normalAt().z < 0.9 or face.Center().z < height - 3]
    assert len(cut) >= 5
    points = np.concatenate([tooth_points(cq.Compound.makeCompound([face]))[::3] for face in cut])
    assert np.abs(beyond_shaper(design, points)).max() < 2 / 10_000


def cut_gap(design, radius, heights):
    """The brute-force edge of the tooth that is centred on +X, as an angle, by bisection."""
    inside, outside = np.zeros(len(heights)), np.full(len(heights), math.pi / design.teeth[1])
    for _ in range(22):
        angle = (inside + outside) / 2
        is_left = beyond_shaper(design, np.column_stack([radius * np.cos(angle), radius * np.sin(angle), heights])) > 0
        inside, outside = np.where(is_left, angle, inside), np.where(is_left, outside, angle)
    return inside


@pytest.mark.thorough
def test_the_limits_are_where_a_brute_force_cut_points_and_undercuts_the_teeth():
    design = gs.FaceGear(module=2, teeth=(18, 54))
    wheel = gs.report(design).parts["wheel"]
    assert (wheel["inner_diameter"], wheel["outer_diameter"]) == pytest.approx(
        (wheel["undercut_diameter"], wheel["pointing_diameter"]), abs=0.4
    )
    lands = [
        2 * radius * cut_gap(design, radius, np.array([wheel["height"]]))[0]
        for radius in (wheel["outer_diameter"] / 2, wheel["pointing_diameter"] / 2 - 0.002)
    ]
    assert lands == pytest.approx([0.04, 0], abs=0.002)

    def sharpest_corner(diameter):
        """Where the fillet cuts into the flank, the two meet in a corner."""
        heights = np.linspace(wheel["height"] - 3, wheel["height"] - 0.7, 47)
        slopes = np.diff(cut_gap(design, diameter / 2, heights)) * diameter / 2 / 0.05
        return np.diff(slopes).min()

    assert sharpest_corner(wheel["undercut_diameter"] - 1.5) < 2 * sharpest_corner(wheel["undercut_diameter"] + 0.1)


@pytest.mark.sampled(2)
@pytest.mark.parametrize("keywords", CASES)
def test_it_turns_at_the_gap_of_its_backlash(keywords):
    design = gs.FaceGear(module=2, **keywords | {"backlash": 0.1})
    [pair] = assert_turns(design, 0.1).pairs
    assert pair.clearance == pytest.approx(0.05 * math.cos(math.radians(design.pressure_angle)), abs=0.004)


def test_localised_contact_has_the_contact_ratio_of_a_rack():
    mesh = gs.report(gs.FaceGear(module=2, teeth=(25, 100), cutter_teeth=27)).meshes[0]
    angle = math.radians(20)
    path = math.sqrt(13.5**2 - (12.5 * math.cos(angle)) ** 2) - 12.5 * math.sin(angle) + 1 / math.sin(angle)
    assert mesh["contact_ratio"] == pytest.approx(path / (math.pi * math.cos(angle)), abs=0.01)
    assert mesh["mounting_distance"] == 25 + 2.5 + 6


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"inner_diameter": 100}, "undercuts"),
        ({"outer_diameter": 130}, "pointed"),
        ({"width": 20}, "pointed"),
        ({"cutter_teeth": 25}, "18 to 21"),
        ({"teeth": (18, 18)}, "more teeth"),
    ],
)
def test_teeth_beyond_the_limits_are_refused_with_a_remedy(keywords, cause):
    keywords = {"module": 2, "teeth": (18, 54)} | keywords
    with pytest.raises(gs.DesignError, match=cause) as refusal:
        gs.FaceGear(**keywords)
    assert gs.report(gs.FaceGear(**keywords | refusal.value.remedies[0])).ok


def test_a_width_that_reaches_the_axis_is_refused():
    """An outer radius of 60 mm less a width of 60 mm leaves an inner diameter of 0."""
    with pytest.raises(gs.DesignError, match="undercuts the wheel at inner_diameter=0"):
        gs.FaceGear(module=2, teeth=(18, 54), outer_diameter=120, width=(10, 60))


@pytest.mark.thorough
def test_it_joins_a_train_on_bearings():
    stages = [gs.FaceGear(module=1.5, teeth=(20, 70), backlash=0.1), gs.Pair(module=2, teeth=(20, 40), backlash=0.1)]
    report = gs.report(gs.Train(stages=stages, torque=2, speed=600, bearings=True))
    assert (report.ok, abs(report.ratio)) == (True, 7)


@pytest.mark.thorough
def test_a_large_offset_leaves_teeth_too_short_to_run():
    keywords = {"module": 2, "teeth": (18, 54), "offset": 60}
    [error] = [each for each in gs.report(gs.FaceGear(**keywords)).findings if each.severity == "error"]
    assert "contact ratio" in error.message
    assert gs.report(gs.FaceGear(**keywords | error.remedies[0])).ok
