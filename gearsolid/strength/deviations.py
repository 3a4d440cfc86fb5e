"""The tolerances of a grade by ISO 1328-1, and what running in takes off them. All are in µm."""

import bisect
import math
from typing import NamedTuple

from gearsolid.standards.materials import Material

_MODULES = 0.5, 2, 3.5, 6, 10, 16, 25, 40, 70
_DIAMETERS = 5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10_000
_WIDTHS = 4, 10, 20, 40, 80, 160, 250, 400, 650, 1000
RANGES = {"module": _MODULES, "diameter": _DIAMETERS, "face width": _WIDTHS}


class Deviations(NamedTuple):
    """The single pitch deviation f_pt, the profile form deviation f_falpha and the helix slope deviation f_Hbeta."""

    pitch: float
    profile: float
    helix: float


def deviations_of(grade: int, module: float, diameter: float, width: float, year: int) -> Deviations:
    """The tolerances by the edition of 1995 or of 2013."""
    if year == 1995:
        m, d, b = _middle(module, _MODULES), _middle(diameter, _DIAMETERS), _middle(width, _WIDTHS)
        at_five = 0.3 * (m + 0.4 * d**0.5) + 4, 2.5 * m**0.5 + 0.17 * d**0.5 + 0.5, 0.07 * d**0.5 + 0.45 * b**0.5 + 3
    else:
        m, d, b = module, diameter, width
        at_five = 0.001 * d + 0.4 * m + 5, 0.55 * m + 5, 0.05 * d**0.5 + 0.35 * b**0.5 + 4
    return Deviations(*(_rounded(each * 2 ** ((grade - 5) / 2)) for each in at_five))


def profile_run_in(material: Material, deviation: float, velocity: float) -> float:
    """The running-in allowance y_alpha of a pitch or profile deviation, at a speed in m/s."""
    band = (velocity > 5) + (velocity > 10)
    if material.is_surface_hardened:
        return min(0.075 * deviation, 3)
    if material.treatment in ("GG", ""):
        return min(0.275 * deviation, (math.inf, 22, 11)[band])
    return min(min(160 * deviation, (math.inf, 12_800, 6400)[band]) / (material.contact_limit or 1), deviation)


def helix_run_in(material: Material, deviation: float, velocity: float) -> float:
    """The running-in allowance y_beta of a misalignment, at a speed in m/s."""
    band = (velocity > 5) + (velocity > 10)
    if material.is_surface_hardened:
        return min(0.15 * deviation, 6)
    if material.treatment in ("GG", ""):
        return min(0.55 * deviation, (math.inf, 45, 22)[band])
    return min(min(320 * deviation, (math.inf, 25_600, 12_800)[band]) / (material.contact_limit or 1), deviation)


def _middle(size: float, limits: tuple[float, ...]) -> float:
    """The geometric mean of the ends of the range that a size is in, or is nearest to."""
    upper = min(max(bisect.bisect_left(limits, size), 1), len(limits) - 1)
    return math.sqrt(limits[upper - 1] * limits[upper])


def _rounded(tolerance: float) -> float:
    steps = 1 if tolerance > 10 else 2 if tolerance > 5 else 10
    return math.floor(tolerance * steps + 0.5) / steps
