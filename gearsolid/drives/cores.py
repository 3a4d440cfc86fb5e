"""The plain core under the teeth: a bore, or a ring's rim."""

from gearsolid.drives.findings import Fault, Impossible, Slide, just, warning

_THINNEST_WALL = 0.01
_SOUND_WALL = 1.0
_SMALLEST_BORE = 0.02
DEFAULT_RIM = 3.5
"""In modules, like the others: the thickness from which ISO 6336-3 takes a ring's rim as fully rigid."""


def judge_bore(part: str, bore: float, root_diameter: float, module: float) -> list[Fault]:
    if not bore:
        return []
    if bore < _SMALLEST_BORE * module:
        cause = f"The {part}'s bore of {bore:g} mm is under the limit of {_SMALLEST_BORE:g} modules."
        raise Impossible("bore", part, cause, Slide("bore", bore, module, part), just(bore=0))
    lever = Slide("bore", min(bore, root_diameter), 0, part)
    return _judge_wall(part, f"bore of {bore:g} mm", (root_diameter - bore) / 2, root_diameter, module, lever)


def judge_rim(part: str, outer_diameter: float, root_diameter: float, module: float) -> list[Fault]:
    lever = Slide("outer_diameter", max(outer_diameter, root_diameter), root_diameter + 2 * DEFAULT_RIM * module)
    wall = (outer_diameter - root_diameter) / 2
    return _judge_wall(part, f"outer diameter of {outer_diameter:g} mm", wall, root_diameter, module, lever)


def _judge_wall(part: str, size: str, wall: float, root_diameter: float, module: float, lever: Slide) -> list[Fault]:
    if wall < _THINNEST_WALL * module:
        cause = f"The {part}'s {size} cuts through the root of its teeth, at a diameter of {root_diameter:.6g} mm."
        raise Impossible("thin_wall", part, cause, lever)
    if wall < _SOUND_WALL * module * (1 - 1e-9):
        cause = f"The {part}'s {size} leaves {wall:.3g} mm under the teeth, less than one module."
        return [warning("thin_wall", part, cause, lever)]
    return []
