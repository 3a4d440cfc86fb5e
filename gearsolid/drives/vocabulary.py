"""The parameters that several kinds of drive share, and the limits on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from gearsolid.drives.design import Design
from gearsolid.drives.findings import Impossible, Slide
from gearsolid.drives.parameters import LONGEST, Auto, Parameter
from gearsolid.errors import DesignError, KeywordError
from gearsolid.spelling import named, setting
from gearsolid.standards.racks import ISO_53_A

MOST_TEETH = 2000
FEWEST_TEETH = 3
MOST_TURNS = 200
_INCH = 25.4
_SHORTEST = 0.05
"""The least length of a part, in modules."""

Numbers = float | Sequence[float]
Shifts = float | Auto | Sequence[float | Auto]


def teeth_parameter(help: str, example: int | tuple[int, ...]) -> Parameter:
    return Parameter(help=help, kind=int, low=FEWEST_TEETH, high=MOST_TEETH, per_member=True, example=example)


def length_parameter(help: str, default: str, example: float, per_member: bool = False) -> Parameter:
    return Parameter(
        help=help, unit="mm", low=0.001, high=LONGEST, per_member=per_member, default=default, example=example
    )


def _proportion(help: str, low: float, high: float, default: str, example: float) -> Parameter:
    return Parameter(help=help, unit="modules", low=low, high=high, per_member=True, default=default, example=example)


@dataclass(frozen=True, kw_only=True)
class Toothed(Design):
    """The size and proportions of the teeth, and the bore, which every kind has."""

    module: Annotated[
        float | None,
        Parameter(help="Tooth size: normal on a gear, axial on a worm", unit="mm", low=0.01, high=100, example=2),
    ] = None
    diametral_pitch: Annotated[
        float | None,
        Parameter(help="Tooth size, in place of the module", unit="1/inch", low=0.254, high=2540, example=12),
    ] = None
    pressure_angle: Annotated[
        float,
        Parameter(help="Pressure angle in the normal plane", unit="degrees", low=5, high=45, example=20),
    ] = ISO_53_A.pressure_angle
    addendum: Annotated[Numbers, _proportion("Tooth height above the datum line", 0.1, 3, "", 1)] = ISO_53_A.addendum
    dedendum: Annotated[Numbers, _proportion("Tooth depth below the datum line", 0.1, 3, "", 1.25)] = ISO_53_A.dedendum
    root_radius: Annotated[
        Numbers | None,
        _proportion("Tip radius of the cutting tool", 0, 1, "the largest up to 0.38 that suits the tool", 0.25),
    ] = None
    backlash: Annotated[
        float,
        Parameter(
            help="Play in a mesh, in the normal plane; each part loses half of it",
            unit="mm",
            low=0,
            high=1000,
            example=0.1,
        ),
    ] = 0.0
    bore: Annotated[
        Numbers,
        Parameter(
            help="Diameter of the bore; 0 for none",
            unit="mm",
            low=0,
            high=LONGEST,
            per_member=True,
            example=5,
            last_by_default=0.0,
        ),
    ] = 0.0

    def _module(self) -> float:
        if self.diametral_pitch is None:
            if self.module is None:
                raise KeywordError(
                    f"The tooth size is missing. Give {setting('module', 2)} or {setting('diametral_pitch', 12)}, "
                    "for example."
                )
            return self.module
        module = _INCH / self.diametral_pitch
        if self.module is not None and abs(self.module - module) > 1e-9 * module:
            raise DesignError(
                f"{setting('diametral_pitch', self.diametral_pitch)} is a module of {module:.6g} mm, which "
                f"contradicts {setting('module', self.module)}. Give {named('module')} or "
                f"{named('diametral_pitch')}, not both."
            )
        return module


def require_length(name: str, part: str, length: float, turns: float, module: float) -> None:
    """Refuse a part too thin to be a solid, or one whose teeth wind around it too often."""
    if length < _SHORTEST * module:
        raise Impossible(
            "length",
            part,
            f"The {part}'s {name} of {length:g} mm is under the limit of {_SHORTEST:g} modules.",
            Slide(name, length, module, part),
        )
    if turns > MOST_TURNS * (1 + 1e-9):
        raise Impossible(
            "turns",
            part,
            f"Over a {name} of {length:g} mm the {part}'s teeth make {turns:.5g} turns; the limit is {MOST_TURNS}.",
            Slide(name, length * MOST_TURNS / turns, length / turns, part),
        )
