"""Spiroid and pin-worm drives."""

import math

import numpy as np
import pytest

import gearsolid as gs
from gearsolid.design.design import solution_of
from tests.support.files import as_manifold, read_step, read_stl, tooth_points
from tests.support.motion import assert_turns, poses


def test_the_default_spiroid_wheel_is_what_its_worm_would_cut(tmp_path):
    """The written worm's own flanks are measured, and turned through the written wheel's by brute force."""
    import cadquery as cq

    drive = gs.Spiroid(teeth=41, starts=1, outer_diameter=110)
    report = gs.report(drive)
    assert [each.code for each in report.findings] == ["own_proportions"]
    module, radius = report.parts["worm"]["module"], report.parts["worm"]["reference_diameter"] / 2
    section = (
        as_manifold(gs.to_trimesh(drive, part="worm", tolerance=0.002)).rotate((90, 0, 0)).slice(0).to_polygons()[0]
    )
    steps = np.diff(section, axis=0)[
        (np.abs(section[:-1, 0] - radius) < 0.6 * module) & (np.abs(section[:-1, 1] + 14) < 6)
    ]
    leans = np.degrees(np.arctan(steps[:, 1] / steps[:, 0]))[np.abs(steps[:, 0]) > 0.02]
    assert (np.median(leans[leans > 0]), np.median(leans[leans < 0])) == pytest.approx((30, -10), abs=0.3)

    gs.to_cadquery(drive, part="wheel").exportStep(str(tmp_path / "wheel.step"))
    wheel = read_step(tmp_path / "wheel.step")
    assert wheel.isValid()
    flanks = sorted(
        (face for face in wheel.Faces() if face.geomType() == "BSPLINE"), key=lambda face: round(face.Area(), 2)
    )
    points = np.concatenate(
        [tooth_points(cq.Compound.makeCompound([face]))[8::9] for face in (flanks[-1], flanks[-42])]
    )
    placed, angles = poses(drive, 0), np.radians(np.linspace(-180, 180, 40_001))
    worm = np.linalg.inv(placed["worm"]) @ placed["wheel"]
    turned = (points[:, 0] + 1j * points[:, 1])[:, None] * np.exp(1j * angles)
    x, y, z = (
        worm[row, 0] * turned.real + worm[row, 1] * turned.imag + worm[row, 2] * points[:, 2:] + worm[row, 3]
        for row in range(3)
    )
    depth = np.hypot(x, y) - radius
    along = (z - module / 2 * (np.arctan2(y, x) - 41 * angles) + math.pi * module / 2) % (
        math.pi * module
    ) - math.pi * module / 2
    inside = (
        math.pi * module / 4
        - np.abs(along)
        - depth * np.where(along > 0, math.tan(math.pi / 6), math.tan(math.pi / 18))
    )
    reached = np.where((depth < 1.02 * module) & (z > 0) & (z < 31), inside, -1).max(axis=1)
    assert reached.max() < module / 10_000
    assert np.mean(reached > -module / 10_000) > 0.9  # All but the lowest, which only the hob's longer tip cuts.


@pytest.mark.parametrize(
    "keywords",
    [
        {"taper_angle": 5, "hand": "left", "hob_oversize": 1},
        pytest.param({"starts": 2, "teeth": 30}, marks=pytest.mark.thorough),
    ],
)
def test_a_spiroid_drive_turns(keywords):
    drive = gs.Spiroid(**{"teeth": 33, "module": 1, "backlash": 0.1} | keywords)
    assert_turns(drive, 0.1, within=0.06)
    if drive.hob_oversize:
        for field in solution_of(drive).diagrams.panels[0].args[0].wheel.fields:
            ease = np.where(field.touched, field.ease, np.inf).min(axis=0)
            assert -1e-4 < ease.min() < 0.002 < min(ease[0], ease[-1])


def test_a_spiroid_drive_that_locks_passes_no_power_back():
    [mesh] = gs.report(gs.Spiroid(teeth=41, starts=4, outer_diameter=110, friction=1)).meshes
    assert (mesh["self_locking"], mesh["reverse_efficiency"]) == (True, 0)


@pytest.mark.thorough
def test_swapped_spiroid_flanks_are_undercut():
    with pytest.raises(gs.DesignError, match="no smooth flank"):
        gs.Spiroid(teeth=41, outer_diameter=110, width=13.2, pressure_angle=10, inward_pressure_angle=30)
    along = gs.report(gs.Spiroid(teeth=41, outer_diameter=110)).to_dict()["along_face"]
    assert along["diameter"][::8] == pytest.approx([83.6, 110])
    assert min(along["top_land"]) > 1
    assert not any(along["inward_undercut"] + along["outward_undercut"])


# Pashkevich and Rogachevsky: a coil of 36 mm, module 6, wire 4, and 32 rollers of 11 on each disc.
PUBLISHED_GAPS = {-14.063: [0.414, 0.194, 0.225, 0.005, 0.419], -8.448: [0.127, 0.089, 0.216, -0.545, 0.341]}


def straight_line_gaps(angle, lean):
    k, lean = np.arange(6), math.radians(lean)
    x, y = 96 * np.sin(math.radians(angle) + k * math.pi / 32), 96 * np.cos(math.radians(angle) + k * math.pi / 32)
    distances = x * math.cos(lean) + (-1) ** k * (y - 96) * math.sin(lean) - k * 3 * math.pi * math.cos(lean)
    return distances[1:] - distances[0]


@pytest.mark.parametrize("angle", PUBLISHED_GAPS)
def test_the_published_gaps_by_straight_lines_and_from_the_true_coil(angle):
    assert straight_line_gaps(angle, 8.84) == pytest.approx(PUBLISHED_GAPS[angle], abs=0.021)
    passage = solution_of(gs.PinWorm(module=6, teeth=32, worm="coil", length=120)).diagrams.panels[0].args[0]
    true = np.array(
        [passage.gap(np.array([math.radians(angle) + k * math.pi / 32]), -((-1) ** k), -1)[0][0] for k in range(6)]
    )
    assert true[1:] - true[0] == pytest.approx(straight_line_gaps(angle, math.degrees(math.atan(1 / 6))), abs=0.01)
    assert true[1:] - true[0] == pytest.approx(PUBLISHED_GAPS[angle], abs=0.075)


def test_the_default_has_two_rollers_in_mesh_and_an_offset_evens_one_way():
    (usual,), (one_way,) = (
        gs.report(gs.PinWorm(module=6, teeth=32, worm_offset=offset)).meshes for offset in (0, -3 * math.pi)
    )
    assert usual["contact_ratio"] == pytest.approx(2, abs=0.15)
    assert usual["backlash"] > 2
    assert one_way["transmission_errors"][0] < usual["transmission_errors"][0] / 3


@pytest.mark.thorough
def test_a_coil_is_a_round_wire(tmp_path):
    drive = gs.PinWorm(module=3, teeth=16, worm="coil", length=20)
    files = gs.export(drive, [tmp_path / "{part}.step", tmp_path / "{part}.stl"])
    assert all(read_step(file).isValid() for file in files[:4])
    points = tooth_points(read_step(files[0]))
    turn = np.arctan2(points[:, 1], points[:, 0])
    turn = (turn + 2 * math.pi * np.round((points[:, 2] / 1.5 - turn) / (2 * math.pi)))[:, None] + np.linspace(
        -0.1, 0.1, 2001
    )
    centres = np.stack([9 * np.cos(turn), 9 * np.sin(turn), 1.5 * turn], axis=-1)
    assert np.linalg.norm(centres - points[:, None], axis=-1).min(axis=1) == pytest.approx(1, abs=3e-4)
    assert read_stl(files[4]).volume == pytest.approx(math.pi * 20 / 1.5 * math.hypot(9, 1.5), rel=0.01)


@pytest.mark.parametrize(
    "keywords",
    [
        {"worm": "screw", "discs": 1, "teeth": 24},
        pytest.param({"teeth": 24, "hand": "left"}, marks=pytest.mark.thorough),
    ],
)
def test_a_pin_worm_turns_as_its_report_says(keywords):
    drive = gs.PinWorm(module=1, **keywords)
    (mesh,) = gs.report(drive).meshes
    (pair,) = [each for each in assert_turns(drive, mesh["backlash"]).pairs if each.meshing]
    assert pair.transmission_error == pytest.approx(mesh["transmission_error"], abs=0.01)


def test_rollers_that_are_too_large_jam():
    drive = gs.PinWorm(module=1, teeth=20, worm="screw", discs=1, roller_diameter=2.4)
    assert solution_of(drive).faults[0].code == "jam"
    assert gs.check(drive).verdict == "interference"
