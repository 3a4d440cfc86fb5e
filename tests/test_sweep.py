"""A slice of scripts/sweep.py: a sound solid or a DesignError, never a third outcome."""

import pytest

import gearsolid as gs
from scripts.sweep import outcome, random_design


@pytest.mark.parametrize("kind", range(5))
def test_random_designs_give_sound_files_that_turn(kind):
    """Of each kind, until one is built that runs."""
    assert "sound" in map(outcome, range(kind + 5, 30, 5))


@pytest.mark.parametrize("first", [1000, 1050])
def test_random_designs_give_watertight_meshes_and_are_seldom_refused(first):
    refused = 0
    for seed in range(first, first + 50):
        kind, keywords = random_design(seed)
        try:
            design = kind(**keywords)
        except gs.DesignError as refusal:
            assert refusal.remedies, refusal
            refused += 1
            continue
        for part in design.members:
            mesh = gs.to_trimesh(design, part=part, tolerance=keywords["module"] / 50)
            assert mesh.is_watertight and mesh.volume > 0, (seed, part)
    assert refused < 15
