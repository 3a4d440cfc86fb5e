"""The size and the proportions of the teeth, which every kind of gear has."""

from __future__ import annotations

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from gearsolid.design.declaring import Each, EachOrNone, Input, Value, declare, for_each, group_of, parameters
from gearsolid.design.design import Design, Group, member_names
from gearsolid.design.findings import Fault, note
from gearsolid.design.materials import Materials
from gearsolid.design.parameters import LONGEST, Parameter
from gearsolid.design.quantities import pitch_terms
from gearsolid.errors import DesignError, KeywordError
from gearsolid.features.groups import Allowance, Chamfer, Manufacture
from gearsolid.features.mounts import Fitting, Mounts
from gearsolid.features.processes import PROCESSES, Process
from gearsolid.features.request import Fittings
from gearsolid.features.sharing import fittings_of
from gearsolid.gearing.limits import FEWEST_TEETH, MOST_TEETH
from gearsolid.gearing.tools import Proportions
from gearsolid.geometry.tolerances import ROUNDING
from gearsolid.inches import INCH
from gearsolid.spelling import named, setting
from gearsolid.standards.materials import MATERIALS, USUAL
from gearsolid.standards.pitches import STANDARD_PITCHES
from gearsolid.standards.racks import ISO_53_A, BasicRack

_MODULES = 0.01, 100
"""The least and the greatest module, in mm."""
_SAME_PITCH = 1e-4

PITCHES = "module", "diametral_pitch", "circular_pitch", "transverse_module"
"""The parameters that each give the size of the teeth."""

ALLOWED_STRESS = Parameter(
    help="Allowed contact stress of the softer gear, for a first estimate", unit="MPa", low=10, high=3000, example=600
)
SPEED = Parameter(help="Speed of the input", unit="rpm", low=1e-6, high=1e7, example=1500)
TORQUE = Parameter(
    help="Torque on the input, for forces, keys and the rating", unit="N m", low=1e-9, high=1e9, example=10
)


PRESSURE_ANGLE = Parameter(help="Pressure angle in the normal plane", unit="degrees", low=5, high=45, example=20)


def teeth_parameter(help: str, example: int | tuple[int, ...]) -> Parameter:
    return Parameter(help=help, kind=int, low=FEWEST_TEETH, high=MOST_TEETH, per_member=True, example=example)


def length_parameter(
    help: str, default: str, example: float, per_member: bool = False, gives_way: bool = True
) -> Parameter:
    return Parameter(
        help=help,
        unit="mm",
        low=0.001,
        high=LONGEST,
        per_member=per_member,
        gives_way=gives_way,
        default=default,
        example=example,
    )


def _proportion(help: str, low: float, high: float, default: str, example: float) -> Parameter:
    return Parameter(help=help, unit="modules", low=low, high=high, per_member=True, default=default, example=example)


@parameters
class ToothSize(Group):
    """The size of the teeth, and the play between them."""

    module: Value[float | None] = declare(
        Parameter(
            help="Tooth size: normal on a gear, axial on a worm",
            unit="mm",
            low=_MODULES[0],
            high=_MODULES[1],
            example=2,
        ),
        default=None,
    )
    diametral_pitch: Input[float | str | None, float | str | None] = declare(
        Parameter(
            help="Tooth size, in place of the module; 10/12 is a stub tooth with the heights of pitch 12",
            unit="1/inch",
            notation="stub",
            low=0.254,
            high=2540,
            example=12,
        ),
        default=None,
    )
    circular_pitch: Value[float | None] = declare(
        Parameter(
            help="Tooth size as the distance from tooth to tooth, in place of the module",
            unit="mm",
            low=0.03,
            high=315,
            example=5,
        ),
        default=None,
    )
    backlash: Value[float | None] = declare(
        Parameter(
            help="Play in a mesh, in the normal plane; each part loses half of it",
            unit="mm",
            low=0,
            high=1000,
            default="0, or the process's",
            example=0.1,
        ),
        default=None,
    )


@parameters
class PressureAngle(Group):
    """The pressure angle of the standard basic rack."""

    pressure_angle: Value[float] = declare(PRESSURE_ANGLE, default=ISO_53_A.pressure_angle)


@parameters
class ToothHeights(Group):
    """The heights of the teeth, and the radius at their root."""

    addendum: Each[float] = declare(
        _proportion("Tooth height above the datum line", 0.1, 3, "", 1), default=ISO_53_A.addendum
    )
    dedendum: EachOrNone[float] = declare(
        _proportion("Tooth depth below the datum line", 0.1, 3, f"{ISO_53_A.dedendum:g}", 1.25), default=None
    )
    root_radius: EachOrNone[float] = declare(
        _proportion("Tip radius of the cutting tool", 0, 1, "the largest up to 0.38 that suits the tool", 0.25),
        default=None,
    )


@parameters
class Load(Group):
    """The torque on the input."""

    torque: Value[float | None] = declare(TORQUE, default=None)


class Basis(NamedTuple):
    """What every kind of gear starts from. Lengths are in mm, and `notes` tell what was assumed.

    `height_scale` is the factor on the addendum and the dedendum of stub teeth. It is 1 for all other teeth.
    """

    module: float
    backlash: float
    height_scale: float
    fittings: dict[str, Fittings]
    notes: list[Fault]
    materials: Materials


def has_pitch(design: ToothSize) -> bool:
    return any(vars(design).get(name) for name in PITCHES)


def given_module(design: ToothSize, stand_ins: Mapping[str, float] = MappingProxyType({})) -> float:
    """The module in mm. All the parameters that give it must agree.

    `stand_ins` maps the kind's own such parameters, like a transverse module, to the module that each gives.
    """
    pitch = stub[0] if (stub := _stub_pitches(design)) else design.diametral_pitch
    sizes = {} if design.module is None else {"module": design.module}
    sizes |= {} if pitch is None else {"diametral_pitch": INCH / float(pitch)}
    sizes |= {} if design.circular_pitch is None else {"circular_pitch": design.circular_pitch / math.pi}
    sizes |= stand_ins
    if not sizes:
        example = f"{setting('module', 2)} or {setting('diametral_pitch', 12)}"
        raise KeywordError(f"The tooth size is missing. Give {example}, for example.", "module")
    (first, module), *others = sizes.items()
    for name, other in others:
        if abs(other - module) > ROUNDING * module:
            raise DesignError(
                f"{setting(name, getattr(design, name))} is a module of {other:.6g} mm, which contradicts "
                f"{setting(first, getattr(design, first))}. Give {named(first)} or {named(name)}, not both."
            )
    if not _MODULES[0] * (1 - ROUNDING) <= module <= _MODULES[1] * (1 + ROUNDING):
        limits = "the limits are {:g} and {:g}".format(*_MODULES)
        cause = f"{setting(first, getattr(design, first))} is a module of {module:.4g} mm; {limits}."
        raise DesignError(cause, **{first: 2})
    return module


def basis_of(
    design: Design,
    module: float,
    mounts: Mounts,
    *,
    has_own_bores: bool = False,
    has_own_heights: bool = False,
    has_own_play: bool = False,
    metals: tuple[str, ...] = (),
) -> Basis:
    """The backlash, the fittings and the materials of a design, with notes on the defaults that it takes.

    The flags say what the kind decides itself: some of the bores, the heights of the teeth, or a default backlash.
    `metals` has the usual material of each member, if the kind does not run well in plain steel.
    """
    size, process = group_of(design, ToothSize), PROCESSES.get(group_of(design, Manufacture).process or "")
    fittings, stub = fittings_of(design, mounts, has_own_bores), _stub_pitches(size)
    notes = [_stub_note(*stub, has_own_heights)] if stub else []
    if (vars(design).get("tip_diameter") or vars(design).get("lead_angle")) and not has_pitch(size):
        notes.append(_size_note(module))
    given: float | None = vars(design).get("backlash")
    backlash = process.backlash_for(module) if given is None and process else given or 0.0
    if process:
        is_bored = has_own_bores or any(each.bore for each in fittings.values())
        has_ends = any(Fitting.CHAMFER in mount.usual for mount in mounts.values())
        defaults = {
            "backlash": given is None and not has_own_play and backlash,
            "bore_allowance": group_of(design, Allowance).bore_allowance is None
            and is_bored
            and process.bore_allowance,
            "chamfer": group_of(design, Chamfer).chamfer is None and has_ends and process.chamfer_for(module),
        }
        notes += [
            note("process_default", None, f"{setting('process', process.name)} sets {setting(name, value)}.")
            for name, value in defaults.items()
            if value
        ]
    return Basis(module, backlash, height_scale(size), fittings, notes, _materials(design, process, metals))


def _materials(design: Design, process: Process | None, metals: tuple[str, ...]) -> Materials:
    given, members = group_of(design, Manufacture).material, member_names(design)
    if isinstance(given, tuple) and len(given) != len(members):
        wanted = f"one name, or one for each of {', '.join(members)}" if len(members) > 1 else "one name"
        raise DesignError(f"{named('material')} takes {wanted}, but got {len(given)}.", material=given[0])
    names = for_each(given or (process and process.material) or metals or USUAL.name, len(members))
    chosen = {member: MATERIALS[name] for member, name in zip(members, names, strict=True)}
    return Materials(chosen, frozenset(() if given else members))


def proportions_of(design: ToothHeights, basis: Basis, members: int, rack: BasicRack = ISO_53_A) -> list[Proportions]:
    """The tooth heights and the tool's tip radius of each member, in modules."""
    addenda, dedenda, radii = (
        for_each(each, members) for each in (design.addendum, design.dedendum, design.root_radius)
    )
    scale = basis.height_scale
    return [
        Proportions(scale * (addendum or rack.addendum), scale * (dedendum or rack.dedendum), radius, rack.root_radius)
        for addendum, dedendum, radius in zip(addenda, dedenda, radii, strict=True)
    ]


def height_scale(design: ToothSize) -> float:
    return stub[0] / stub[1] if (stub := _stub_pitches(design)) else 1.0


def _stub_pitches(design: ToothSize) -> tuple[float, float] | None:
    """The two diametral pitches of a stub tooth: the first sets its size, and the second its heights."""
    return pitch_terms(design.diametral_pitch) if isinstance(design.diametral_pitch, str) else None


def _stub_note(size: float, heights: float, has_own_heights: bool) -> Fault:
    written = f"{size:.12g}/{heights:.12g}"
    if has_own_heights:
        cause = f"These teeth have their own heights, so they cannot be stub teeth of {written}."
        raise DesignError(cause, diametral_pitch=size)
    cause = (
        f"A diametral pitch of {written} is read as a stub or spline tooth: the size of pitch {size:g} with the "
        f"heights of pitch {heights:g}. For the plain fraction, write {size / heights:.6g}."
    )
    return note("stub_tooth", None, cause)


def _size_note(module: float) -> Fault:
    nearest = min(STANDARD_PITCHES, key=lambda each: abs(math.log(each.module / module)))
    cause = f"No pitch is given, so the other sizes give a module of {module:.5g} mm."
    if abs(nearest.module / module - 1) > _SAME_PITCH:
        cause += f" That is no standard size; the nearest is {nearest.name}."
    return note("size_from_tip", None, cause)
