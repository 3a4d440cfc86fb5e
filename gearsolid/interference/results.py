"""What a check finds."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["clear", "interference", "no_contact"]


@dataclass(frozen=True)
class PairCheck:
    """Two parts at their worst position, in mm and degrees.

    `position` is the input angle and `point` the place, in the assembly's frame. `backlash` and
    `transmission_error` are measured on meshes that do not clash, and are None elsewhere.
    """

    parts: tuple[str, str]
    verdict: Verdict
    meshing: bool
    clearance: float
    overlap_volume: float
    overlap_depth: float
    position: float
    point: tuple[float, float, float]
    backlash: float | None = None
    transmission_error: float | None = None
