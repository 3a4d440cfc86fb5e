"""Motion as the public functions show it."""

import math

import numpy as np

import gearsolid as gs


def poses(design, position):
    scene = gs.to_trimesh(design, position=position, tolerance=1)
    return {name: scene.graph[name][0] for name in scene.graph.nodes_geometry}


def speeds(design, step=1.0):
    """How fast each placed part turns about its own axis, for a unit speed of the input; and for one that is carried
    around the Z axis, how fast that goes."""
    before, after = poses(design, 0), poses(design, step)
    spins, orbits = {}, {}
    for name, pose in before.items():
        turn = np.linalg.inv(pose) @ after[name]
        spins[name] = math.degrees(math.atan2(turn[1, 0], turn[0, 0])) / step
        if np.hypot(*pose[:2, 3]) > 1e-9:
            orbits[name] = math.degrees(np.angle(complex(*after[name][:2, 3]) / complex(*pose[:2, 3]))) / step
    return spins, orbits


def assert_turns(design, backlash, within=0.03):
    """The 3D check is clear, and every mesh has the play that was asked for."""
    check = gs.check(design)
    assert check.ok, check
    meshing = [pair for pair in check.pairs if pair.meshing]
    assert meshing
    for pair in meshing:
        assert abs(pair.backlash - backlash) < within * backlash, pair
    return check
