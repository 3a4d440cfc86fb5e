"""Each kind of trouble is named, graded, and comes with a remedy that works."""

import pytest

import gearsolid as gs

G, P, S, W, D = gs.Gear, gs.Pair, gs.Planetary, gs.Worm, gs.WormDrive


def codes(design):
    return {(finding.severity, finding.code) for finding in gs.report(design).findings}


@pytest.mark.parametrize(
    ("kind", "keywords", "severity", "code"),
    [
        (G, {"teeth": 12}, "warning", "undercut"),
        (G, {"teeth": 12, "shift": 0.7}, "warning", "thin_tip"),
        (G, {"teeth": 20, "bore": 33}, "warning", "thin_wall"),
        (G, {"teeth": 40, "internal": True, "outer_diameter": 86}, "warning", "thin_wall"),
        (W, {"wire_diameter": 2.9}, "warning", "wire_not_proud"),
        (W, {"wire_diameter": 7}, "warning", "wire_off_flank"),
        (D, {"teeth": 14}, "warning", "undercut"),
        (D, {"teeth": 40, "length": 6}, "error", "low_contact_ratio"),
        (D, {"teeth": 40, "dedendum": 0.9}, "error", "tip_clearance"),
        (D, {"teeth": 40, "dedendum": 1.1, "root_radius": 0.45}, "error", "fillet_interference"),
        (W, {"diameter": 7}, "warning", "thin_core"),
        (G, {"teeth": 60, "internal": True, "cutter_teeth": 55}, "warning", "cutter_trims"),
        (G, {"teeth": 30, "span_teeth": 8}, "warning", "span_off_involute"),
        (G, {"teeth": 30, "span_teeth": 1}, "warning", "span_off_involute"),
        (G, {"teeth": 60, "helix_angle": 35, "width": 8}, "warning", "span_too_wide"),
        (G, {"teeth": 30, "ball_diameter": 8}, "warning", "ball_off_involute"),
        (G, {"teeth": 30, "ball_diameter": 1}, "warning", "ball_off_involute"),
        (G, {"teeth": 30, "ball_diameter": 3}, "warning", "ball_not_proud"),
        (G, {"teeth": 60, "internal": True, "ball_diameter": 2.8}, "warning", "ball_not_proud"),
        (P, {"teeth": (17, 60), "internal": True}, "warning", "high_sliding"),
        (P, {"teeth": (20, 40), "torque": 200, "allowed_stress": 600}, "warning", "overloaded"),
        (P, {"teeth": (10, 10)}, "error", "low_contact_ratio"),
        (S, {"teeth": (9, 9, 27)}, "error", "low_contact_ratio"),
        (S, {"teeth": (12, 18, 48), "planets": 4}, "warning", "undercut"),
        (W, {"backlash": 3}, "warning", "thin_tip"),
        (P, {"teeth": (20, 40), "center_distance": 59.5, "shift": 0}, "error", "jam"),
        (P, {"teeth": (20, 40), "center_distance": 61.3, "shift": 0}, "warning", "low_contact_ratio"),
        (P, {"teeth": (20, 40), "center_distance": 62, "shift": 0}, "error", "low_contact_ratio"),
        (P, {"teeth": (20, 40), "center_distance": 70, "shift": 0, "helix_angle": 20}, "error", "low_contact_ratio"),
        (P, {"teeth": (20, 40), "addendum": 0.55}, "error", "low_contact_ratio"),
        (P, {"teeth": (30, 40), "dedendum": 0.9}, "error", "tip_clearance"),
        (P, {"teeth": (20, 20), "shift": (0.7, 0.7), "tip_shortening": False}, "warning", "tip_clearance"),
        (P, {"teeth": (30, 200), "addendum": 1.14, "root_radius": 0.47}, "error", "fillet_interference"),
        (P, {"teeth": (34, 85), "internal": True, "tip_shortening": False}, "error", "fillet_interference"),
        (P, {"teeth": (18, 48), "internal": True, "tip_shortening": False}, "error", "involute_interference"),
        (P, {"teeth": (55, 60), "internal": True}, "error", "tip_interference"),
        (P, {"teeth": (59, 60), "internal": True}, "error", "tip_interference"),
        (P, {"teeth": (49, 60), "internal": True}, "warning", "trimming"),
        (S, {"teeth": (17, 34, 85), "planets": 4}, "error", "assembly"),
        (S, {"teeth": (17, 34, 85), "planets": 6}, "error", "neighbour"),
        (S, {"teeth": (17, 34, 88)}, "error", "coaxial"),
        (S, {"teeth": (17, 34, 40)}, "error", "coaxial"),
    ],
)
def test_a_fault_is_found_and_its_remedies_remove_it(kind, keywords, severity, code):
    findings = gs.report(kind(module=2, **keywords)).findings
    finding = next(each for each in findings if (each.severity, each.code) == (severity, code))
    assert finding.remedies
    for remedy in finding.remedies:
        assert all(f"{name}=" in finding.message for name in remedy)
        after = gs.report(kind(**{"module": 2} | keywords | remedy))
        assert (severity, code, finding.part) not in {(each.severity, each.code, each.part) for each in after.findings}


@pytest.mark.parametrize(
    ("kind", "keywords", "words"),
    [
        (G, {"teeth": 10, "shift": 1}, "pointed"),
        (G, {"teeth": 20, "backlash": 4}, "pointed"),
        (G, {"teeth": 20, "bore": 35}, "cuts through the root"),
        (G, {"teeth": 4, "shift": -0.6}, "cut the teeth off"),
        (G, {"teeth": 3, "shift": -1}, "to its axis"),
        (G, {"teeth": 20, "pressure_angle": 33}, "comes to a point"),
        (G, {"teeth": 20, "pressure_angle": 25, "root_radius": 0.38}, "takes 0.3179"),
        (G, {"teeth": 40, "internal": True, "pressure_angle": 32}, "come to a point"),
        (G, {"teeth": 40, "internal": True, "outer_diameter": 80}, "cuts through the root"),
        (G, {"teeth": 40, "internal": True, "cutter_teeth": 40}, "does not fit"),
        (G, {"teeth": 40, "internal": True, "bore": 5}, "bore suits no part"),
        (G, {"teeth": 40, "outer_diameter": 100}, "applies to a ring gear"),
        (G, {"teeth": 40, "herringbone": True}, "needs a helix angle"),
        (G, {"teeth": 40, "width": 0.01}, "under the limit"),
        (P, {"teeth": (20, 40), "center_distance": 30}, "No shift brings"),
        (P, {"teeth": (20, 40), "center_distance": 80}, "centre distance of 80"),
        (P, {"teeth": (20, 40), "shift": (-1, -1)}, "No centre distance"),
        (P, {"teeth": (20, 40), "shift": 0.3}, "one value for each"),
        (P, {"teeth": (40, 20), "internal": True}, "cannot hold"),
        (S, {"ratio": 20}, "neighbour condition"),
        (S, {"teeth": (17, 34, 85), "min_teeth": 12}, "without min_teeth"),
        pytest.param(S, {"ratio": 5, "center_distance": 24}, "No teeth that run come", marks=pytest.mark.thorough),
        (P, {"ratio": 2.1, "center_distance": 60, "shift": 0}, "The nearest are 19/41"),
        (P, {"ratio": 3.14159, "ratio_tolerance": 0}, "The nearest are 21/66"),
        (P, {"ratio": 3, "center_distance": 20}, "Try module=1"),
        (P, {"ratio": 0.5, "internal": True}, "more than 1"),
        (P, {"teeth": (20, 40), "shift": 0, "shift_rule": "sliding"}, "no shift left"),
        (P, {"teeth": (20, 40), "elastic_modulus": 3000}, "needs a torque"),
        (G, {"teeth": 20, "basic_rack": "iso53-d", "dedendum": 1.25}, "has dedendum=1.4"),
        (G, {"teeth": 20, "tip_relief": 1}, "pointed"),
        (G, {"teeth": 20, "crowning": 0.8}, "pointed"),
        (G, {"teeth": 20, "tip_relief": 0.02, "tip_relief_length": 20}, "next to no involute"),
        (G, {"teeth": 20, "tip_relief_length": 1}, "needs a depth"),
        (G, {"teeth": 20, "span_teeth": 20}, "only 20 teeth"),
        (G, {"teeth": 60, "internal": True, "helix_angle": 10, "span_teeth": 7}, "has no span"),
        (D, {"teeth": 40, "width": 24}, "too wide for its worm: beyond about 1"),
        (D, {"teeth": 20, "shift": 0.9, "outer_diameter": 52}, "pointed"),
        (D, {"teeth": 6, "shift": -0.7}, "cut the teeth off"),
        (D, {"teeth": 7, "shift": -1}, "whole of the wheel's flank"),
        (D, {"teeth": 40, "center_distance": 55}, "No shift brings"),
        (D, {"teeth": 40, "outer_diameter": 80}, "from its throat"),
        (D, {"teeth": 40, "hob_oversize": 15}, "half the worm"),
        (W, {"shaft_diameter": 15}, "thinner than"),
        (W, {"shaft_diameter": 8, "bore": 9}, "thicker than"),
        (W, {"run_out": 25}, "no full thread"),
        (W, {"tool_diameter": 50}, "ZK flank only"),
        (W, {"diameter": 5}, "no core"),
        (W, {"length": 1300}, "limit is 200"),
        (W, {"bore": 15}, "cuts through the root"),
    ],
)
def test_an_impossible_shape_is_refused_with_values_that_work(kind, keywords, words):
    with pytest.raises(gs.DesignError, match=words) as refusal:
        kind(module=2, **keywords)
    assert refusal.value.remedies
    for remedy in refusal.value.remedies:
        assert gs.report(kind(**{"module": 2} | keywords | remedy)).ok


@pytest.mark.parametrize(
    ("kind", "keywords", "changed"),
    [
        (P, {"teeth": (16, 25), "addendum": 0.12, "dedendum": 0.49}, {"addendum", "dedendum"}),
        (
            P,
            {"teeth": (17, 17), "addendum": 3, "dedendum": 0.15, "shift": (0.66, -0.56), "backlash": 0.1},
            {"addendum", "dedendum"},
        ),
        (P, {"teeth": (11, 12), "addendum": 0.46, "dedendum": 1.44}, {"addendum", "shift"}),
        (G, {"module": 0.1, "teeth": 13, "bore": 0.3, "bore_shape": "spline"}, {"bore_shape"}),
    ],
)
def test_values_that_are_wrong_together_get_one_remedy_that_keeps_the_others(kind, keywords, changed):
    keywords = {"module": 2} | keywords
    try:
        first = gs.report(kind(**keywords)).findings[0].remedies[0]
    except gs.DesignError as refusal:
        first = refusal.remedies[0]
    assert first.keys() == changed
    assert gs.report(kind(**keywords | first)).ok


def test_sound_designs_raise_nothing():
    assert codes(G(module=2, teeth=17)) == set()
    assert codes(P(module=2, teeth=(20, 40), backlash=0.1)) == set()
    assert codes(W(module=2)) == set()
    assert all(codes(D(module=2, teeth=40, starts=starts)) <= {("note", "width_reduced")} for starts in range(1, 9))


def test_a_remedy_moves_no_further_than_needed():
    (finding,) = gs.report(G(module=2, teeth=12)).findings
    assert finding.remedies == ({"shift": 0.3}, {"shift": "auto"})


@pytest.mark.parametrize(("teeth", "addendum"), [((34, 85), 0.909), ((18, 48), 0.836)])
def test_a_ring_is_cut_back_just_enough_and_says_so(teeth, addendum):
    report = gs.report(P(module=2, teeth=teeth, internal=True))
    assert (2 * teeth[1] - report.parts["wheel"]["tip_diameter"]) / 4 == pytest.approx(addendum, abs=5e-4)
    assert [(each.severity, each.code) for each in report.findings] == [("note", "tip_shortened")]


def test_undercut_shortens_the_contact():
    # Tip to tip, 8 teeth against 60 would give 1.53.
    mesh = gs.report(P(module=1, teeth=(8, 60))).meshes[0]
    assert mesh["contact_ratio"] < 1
    assert mesh["active_root_diameters"][0] == pytest.approx(
        gs.report(G(module=1, teeth=8)).parts["gear"]["form_diameter"]
    )


@pytest.mark.parametrize(("angle", "radius"), [(20, 0.38), (25, 0.318), (14.5, 0.3335)])
def test_the_default_tool_suits_the_pressure_angle(angle, radius):
    gear = gs.report(G(module=1, teeth=40, pressure_angle=angle)).parts["gear"]
    assert gear["root_radius"] == pytest.approx(radius, abs=2e-4)


def test_a_ratio_chooses_the_smallest_exact_set():
    assert gs.report(S(module=2, ratio=6)).design["teeth"] == [17, 34, 85]
    assert gs.report(S(module=2, ratio=6, planets=4)).design["teeth"] == [18, 36, 90]
    assert gs.report(S(module=2, ratio=6, min_teeth=20)).design["teeth"] == [20, 40, 100]
    inexact = gs.report(S(module=2, ratio=4.321))
    assert inexact.ok
    assert inexact.ratio == pytest.approx(4.321, rel=0.002)
    assert "% off" in inexact.findings[0].message


def test_conditions_are_reported_with_margins():
    conditions = gs.report(S(module=2, teeth=(17, 34, 85), planets=4)).to_dict()["conditions"]
    assert conditions["coaxial"] == {"met": True, "margin": 0}
    assert conditions["assembly"] == {"met": False, "margin": 0.5, "quotient": 25.5, "equal_spacing": False}
    assert conditions["neighbour"]["margin"] == pytest.approx(102 * 0.5**0.5 - 72)


@pytest.mark.thorough
def test_tips_that_would_drive_are_an_error_even_where_backlash_lets_them_pass():
    tight = {"module": 1, "teeth": (28, 31), "internal": True, "backlash": 0.142, "width": 2}
    rubbing = gs.Pair(**tight, shift=(0, -0.3))
    assert ("error", "tip_interference") in [(each.severity, each.code) for each in gs.report(rubbing).findings]
    assert gs.check(rubbing).verdict == "no_contact"
    assert gs.report(gs.Pair(**tight, shift="auto")).ok
