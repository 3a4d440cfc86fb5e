"""Designs as Python objects."""

import dataclasses
import json
import pickle

import numpy as np
import pytest

import gearsolid as gs
from gearsolid.drives import KINDS

BASES = {
    "gear": {"module": 2, "teeth": 40, "helix_angle": 10},
    "pair": {"module": 2, "teeth": (20, 60), "helix_angle": 10, "shift": (0.4, 0.1)},
    "planetary": {"module": 2, "ratio": 5, "helix_angle": 10},
    "worm": {"module": 2, "length": 12},
    "worm-drive": {"module": 2, "teeth": 30, "length": 30},
}
CHANGES = {
    "module": 2.5,
    "diametral_pitch": 10,
    "pressure_angle": 22,
    "addendum": 0.9,
    "dedendum": 1.3,
    "root_radius": 0.2,
    "backlash": 0.1,
    "bore": 5,
    "width": 7,
    "helix_angle": -10,
    "herringbone": True,
    "internal": True,
    "outer_diameter": {"gear": 300, "pair": 300, "planetary": 300, "worm-drive": 65},
    "cutter_teeth": 19,
    "tip_shortening": False,
    "planets": 4,
    "min_teeth": 25,
    "starts": 2,
    "diameter": 24,
    "length": 11,
    "hand": "left",
    "transverse_module": 2.5,
    "basic_rack": "iso53-b",
    "tip_relief": 0.02,
    "tip_relief_length": 1,
    "crowning": 0.02,
    "span_teeth": 2,
    "ball_diameter": 3.33,
    "shift_rule": "sliding",
    "torque": 20,
    "elastic_modulus": 3000,
    "speed": 100,
    "allowed_stress": 500,
    "flank": "zi",
    "tool_diameter": 30,
    "run_out": 0,
    "shaft_diameter": 8,
    "shaft_length": 3,
    "wire_diameter": 3.8,
    "hob_oversize": 1,
    "friction": 0.1,
    "ratio_tolerance": 0.001,
    "ratio": {"pair": 4, "planetary": 4},
    "teeth": {"worm-drive": 31, "gear": 41, "pair": (21, 60), "planetary": (21, 21, 63)},
    "shift": {"worm-drive": 0.2, "gear": 0.2, "pair": (0.3, 0.1), "planetary": (0.2, "auto", "auto")},
    "center_distance": {"worm-drive": 40.5, "pair": 82.5, "planetary": 46.2},
}
# What must be there, or not, for a parameter to apply.
NEEDS = {
    "outer_diameter": {"internal": True},
    "cutter_teeth": {"internal": True},
    "tip_relief_length": {"tip_relief": 0.02},
    "elastic_modulus": {"torque": 20},
    "allowed_stress": {"torque": 20},
    "tool_diameter": {"flank": "zk"},
    "shaft_length": {"shaft_diameter": 8},
    "shift_rule": {"shift": "auto"},
    "min_teeth": {"teeth": None, "ratio": 5},
    "ratio_tolerance": {"teeth": None, "ratio": 4.321, "min_teeth": 30},
}
REPLACES = {"diametral_pitch": "module", "transverse_module": "module", "teeth": "ratio", "ratio": "teeth"}


def fingerprint(design):
    report = gs.report(design).to_dict()
    del report["design"]
    meshes = [gs.to_trimesh(design, part=part, tolerance=0.1) for part in report["parts"]]
    return report, [float(np.abs(mesh.vertices @ [1, 2, 3]).sum()) for mesh in meshes]


@pytest.mark.parametrize("kind", KINDS)
def test_no_parameter_is_ignored(kind):
    names = [field.name for field in dataclasses.fields(KINDS[kind])]
    for name in names:
        value = CHANGES[name][kind] if isinstance(CHANGES[name], dict) else CHANGES[name]
        base = BASES[kind] | {key: each for key, each in NEEDS.get(name, {}).items() if key in names}
        changed = {key: each for key, each in base.items() if key != REPLACES.get(name)} | {name: value}
        if name == "ratio_tolerance":  # The most exact set is taken anyway, so this shows in the list.
            assert len(gs.candidates(KINDS[kind](**changed))) < len(gs.candidates(KINDS[kind](**base)))
            continue
        assert fingerprint(KINDS[kind](**changed)) != fingerprint(KINDS[kind](**base)), name


@pytest.mark.parametrize("kind", KINDS)
def test_designs_are_frozen_hashable_and_picklable(kind):
    design = KINDS[kind](**BASES[kind])
    copy = pickle.loads(pickle.dumps(design))
    assert copy == design
    assert hash(copy) == hash(design)
    assert gs.report(copy) == gs.report(design)
    assert dataclasses.replace(design, module=3).module == 3
    with pytest.raises(dataclasses.FrozenInstanceError):
        design.module = 3


@pytest.mark.parametrize("kind", KINDS)
def test_the_resolved_inputs_make_the_same_parts(kind):
    design = KINDS[kind](**BASES[kind])
    resolved = json.loads(json.dumps(gs.report(design).to_dict()))["design"]
    again = KINDS[kind](**resolved)
    assert fingerprint(again)[1] == pytest.approx(fingerprint(design)[1], rel=1e-7)
    assert gs.report(again).ok


def test_keywords():
    with pytest.raises(TypeError, match="Did you mean helix_angle"):
        gs.Gear(module=2, teeth=20, helix=15)
    with pytest.raises(gs.DesignError, match="teeth is missing"):
        gs.Gear(module=2)
    with pytest.raises(gs.DesignError, match="tooth size is missing"):
        gs.Gear(teeth=20)
    with pytest.raises(TypeError, match="keywords only"):
        gs.Gear(2, 20)
    with pytest.raises(gs.DesignError, match="not both"):
        gs.Gear(module=2, diametral_pitch=12, teeth=20)
    with pytest.raises(gs.DesignError, match="not both"):
        gs.Planetary(module=2, ratio=5, teeth=(17, 34, 85))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("module", value) for value in (0, -1, 0.009, 101, float("nan"), float("inf"), "two", True, 1j, [], 10**400)),
        *(("teeth", value) for value in (0, -20, 20.5, 2001, (20, 30), {})),
        ("width", 0),
        ("backlash", -0.1),
        ("bore", -1),
        ("helix_angle", 90),
        ("internal", 2),
        ("shift", "automatic"),
    ],
)
def test_a_bad_value_is_named_with_one_that_works(name, value):
    with pytest.raises(gs.DesignError, match=rf"^{name} (must|takes)") as refusal:
        gs.Gear(**{"module": 2, "teeth": 20} | {name: value})
    assert name == "internal" or f"Try {name}=" in str(refusal.value)


def test_numbers_of_any_type_make_the_same_design():
    plain = gs.Pair(module=2.0, teeth=(20, 40), width=10)
    assert gs.Pair(module=np.float32(2), teeth=np.array([20, 40]), width=[10]) == plain
    assert gs.Pair(module="2", teeth=[20.0, "40"], width=np.int64(10)) == plain


def test_one_bore_serves_the_members_it_suits():
    parts = gs.report(gs.Planetary(module=2, ratio=6, bore=8)).parts
    assert [part.get("bore") for part in parts.values()] == [8, 8, None]
    parts = gs.report(gs.Planetary(module=2, ratio=6, bore=(8, 10))).parts
    assert [part.get("bore") for part in parts.values()] == [8, 10, None]
