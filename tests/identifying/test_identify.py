"""From caliper readings to a gear."""

import json
import math
import shlex

import pytest

import gearsolid as gs
from scripts.identify_rate import READINGS, outcomes

CHANGE_GEAR = {"teeth": 28, "tip_diameter": 47.5, "span": (17.02, 21.71), "span_teeth": (4, 5)}


def best(**readings):
    return gs.report(gs.identify(**readings)).to_dict()["candidates"][0]


def span(module, angle, teeth, count, shift=0):
    """The handbook's formula."""
    angle = math.radians(angle)
    return module * (
        math.cos(angle) * (math.pi * (count - 0.5) + teeth * (math.tan(angle) - angle)) + 2 * shift * math.sin(angle)
    )


def test_the_command_ranks_candidates_and_prints_one_that_makes_the_best(capsys):
    from gearsolid.cli import main

    typed = shlex.split("identify --teeth 28 --tip-diameter 47.5 --span 17.02 21.71 --span-teeth 4 5 --bore 5/8in")
    assert main([*typed, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    first = found["candidates"][0]
    assert (first["name"], first["module"], first["pressure_angle"], first["shift"]) == ("16 DP, 20°", 1.5875, 20, 0)
    assert first["misfit"] == pytest.approx(
        {"tip_diameter": -0.125, "span_4": 17.02 - span(1.5875, 20, 28, 4), "span_5": 21.71 - span(1.5875, 20, 28, 5)}
    )
    assert main(typed) == 0
    assert capsys.readouterr().out.splitlines()[-1].strip() == found["command"]
    assert main([*shlex.split(found["command"])[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["parts"] == found["parts"]


@pytest.mark.parametrize(
    ("name", "module", "angle", "shift", "addendum"),
    [
        ("module 2, 20°", 2, 20, 0.4, 1),
        ("12 DP, 14.5°", 25.4 / 12, 14.5, 0, 1),
        ("10/12 DP, 20° stub", 2.54, 20, 0, 10 / 12),
        ("module 3, 20° stub", 3, 20, 0, 0.8),
        ("3/8 in CP, 14.5°", 9.525 / math.pi, 14.5, 0, 1),
    ],
)
def test_it_knows_each_system_of_teeth(name, module, angle, shift, addendum):
    spans = [span(module, angle, 40, count, shift) - 0.06 for count in (4, 6)]
    found = best(teeth=40, tip_diameter=module * (40 + 2 * addendum + 2 * shift) - 0.02, span=spans, span_teeth=(4, 6))
    assert (found["name"], found["shift"]) == (name, pytest.approx(shift, abs=0.03))


def test_published_sizes_over_pins_and_on_a_helix():
    """The tables of Machinery's Handbook have 1.728 in pins on 1 DP: 32.4102 in for 30 teeth of 20°."""
    assert best(teeth=30, over_pins="3.241in", ball_diameter="0.1728in", tip_diameter="3.2in")["module"] == 2.54
    found = best(teeth=30, tip_diameter=2 * (30 / math.cos(math.radians(20)) + 2), tip_helix_angle=-21)
    assert (found["name"], found["helix_angle"]) == ("module 2, 20°", pytest.approx(-20, abs=0.3))


@pytest.mark.parametrize(("reading", "meant"), [(25.5 * math.cos(math.pi / 30) - 0.04, "caliper"), (25.5, "true one.")])
def test_across_an_odd_number_of_teeth(reading, meant):
    spans = [span(1.5, 20, 15, count) - 0.03 for count in (2, 3)]
    report = gs.report(gs.identify(teeth=15, tip_diameter=reading, span=spans, span_teeth=(2, 3)))
    assert (report.design["module"], report.design["shift"]) == (1.5, 0)
    assert any(meant in each.message for each in report.findings)


def test_the_centre_distance_gives_the_shift():
    """KHK's example: module 3, 12 and 24 teeth with shifts of 0.6 and 0.36 stand 56.5 apart."""
    found = best(
        teeth=12, root_diameter=32.1, span=span(3, 20, 12, 3, 0.6), span_teeth=3, mate_teeth=24, center_distance=56.5
    )
    assert (found["name"], found["shift"]) == ("module 3, 20°", pytest.approx(0.6, abs=0.05))


def test_the_measurement_that_it_asks_for_decides():
    [doubt] = [
        each for each in gs.report(gs.identify(teeth=48, tip_diameter=105.8)).findings if each.code == "undecided"
    ]
    assert "12 DP, 20° from 12 DP, 14.5°" in doubt.message
    counts = [int(each.split()[0]) for each in doubt.message.split("span over ")[1:]]
    for angle in 14.5, 20:
        spans = [span(25.4 / 12, angle, 48, count) - 0.05 for count in counts]
        report = gs.report(gs.identify(teeth=48, tip_diameter=105.8, span=spans, span_teeth=counts))
        assert (report.design["pressure_angle"], report.findings[0].severity) == (angle, "note")


@pytest.mark.parametrize(
    ("wrong", "blamed"),
    [
        ({"tip_diameter": 57.5}, "tip_diameter, 57.5"),
        ({"span": (17.02, 22.71)}, "span over 5 teeth"),
        ({"span_teeth": (3, 4)}, "span_teeth"),
        ({"teeth": 26}, "with 28 teeth"),
    ],
)
def test_readings_that_fit_no_gear_name_the_wrong_one(wrong, blamed):
    readings = CHANGE_GEAR | {"root_diameter": 40.45} | wrong
    try:
        [finding] = [each for each in gs.report(gs.identify(**readings)).findings if each.code == "doubtful_reading"]
        message, remedy = finding.message, finding.remedies[0]
    except gs.DesignError as refusal:
        message, remedy = str(refusal), refusal.remedies[0]
    assert blamed in message
    assert best(**readings | remedy)["module"] == 1.5875


@pytest.mark.parametrize(
    "readings", [{}, {"span": 17}, {"span": (17, 21), "span_teeth": 4}, {"mate_teeth": 30}, {"tip_diameter": 1e5}]
)
def test_readings_that_are_not_whole_are_refused(readings):
    with pytest.raises(gs.DesignError):
        gs.identify(teeth=28, **readings)


@pytest.mark.parametrize(
    ("readings", "module"),
    [
        ({"teeth": 31, "tip_diameter": 69.87, "span": (21.65, 27.55), "span_teeth": (4, 5)}, 2),
        ({"teeth": 40, "tip_diameter": 3.498}, 25.4 / 12),
    ],
)
def test_a_helix_or_a_unit_that_was_left_out_is_asked_for(readings, module):
    try:
        remedy, *_ = [one for each in gs.report(gs.identify(**readings)).findings for one in each.remedies]
    except gs.DesignError as refusal:
        remedy, *_ = refusal.remedies
    assert best(**readings | remedy)["module"] == pytest.approx(module)


def test_a_centre_distance_that_needs_a_shifted_mate_is_pointed_out():
    report = gs.report(
        gs.identify(
            teeth=30, tip_diameter=63.95, span=(21.42, 27.33), span_teeth=(4, 5), center_distance=49, mate_teeth=18
        )
    )
    assert any(each.severity == "warning" and "mate has a shift" in each.message for each in report.findings)


def test_seeded_worn_gears_are_found_or_the_doubt_is_told():
    found = outcomes(15, READINGS["the tip diameter and two spans"])
    assert found["right"] >= 13
    assert found["wrong"] + found["refused"] == 0


def test_a_tip_at_the_low_end_of_its_tolerance_is_no_shift():
    """Module 1.25 with 52 teeth has a tip of 67.5 mm, and h11 allows 67.31."""
    gear = gs.identify(teeth=52, tip_diameter=67.32, span=(21.0, 24.7), span_teeth=(6, 7))
    best = gs.report(gear).to_dict()["candidates"][0]
    assert (best["module"], best["pressure_angle"], best["shift"]) == (1.25, 20, 0)
