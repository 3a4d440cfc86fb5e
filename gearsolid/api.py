"""The functions that take a design."""

import math
import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearsolid.drives.design import Design, candidates_of, findings_of, solution_of
from gearsolid.drives.pair import Pair
from gearsolid.drives.parameters import Parameter
from gearsolid.drives.sizing import Sizing
from gearsolid.errors import DesignError, WillNotRunError
from gearsolid.formats.glb import write_items
from gearsolid.formats.model import Shapes
from gearsolid.formats.outputs import format_of, model_jobs, names_parts, suffix_of
from gearsolid.formats.staging import Job, PathLike, write_together
from gearsolid.geometry.accuracy import Accuracy
from gearsolid.geometry.assembly import Assembly
from gearsolid.reporting.check import Check
from gearsolid.reporting.diagrams import plot_job
from gearsolid.reporting.progress import progress_line
from gearsolid.reporting.report import Report, make_report, plain
from gearsolid.spelling import did_you_mean, named, setting

if TYPE_CHECKING:
    import cadquery
    import trimesh

POSITION = Parameter(help="Angle of the input member", unit="degrees", low=-1e7, high=1e7, default="0", example=5)
TOLERANCE = Parameter(
    help="Greatest distance from a triangle to the true surface",
    unit="mm",
    low=1e-7,
    high=1000,
    default="module/400",
    example=0.01,
)


def report(design: Design) -> Report:
    """The dimensions and findings of a design."""
    return make_report(design)


def candidates(design: Design) -> list[dict[str, Any]]:
    """For a design given by its ratio: up to twelve sets of teeth that run, best first."""
    rows: list[dict[str, Any]] = plain(candidates_of(design))
    return rows


def size(*, torque: float, ratio: float, allowed_stress: float, **options: Any) -> Pair:
    """A first estimate of a steel pair, with a standard module. It is not an ISO 6336 rating.

    `torque` is on the pinion, in N m, and `allowed_stress` is the contact stress, in MPa. The options are
    `helical`, `herringbone`, `module_series`, `backlash` and `bore`.
    """
    return Sizing(torque=torque, ratio=ratio, allowed_stress=allowed_stress, **options).pair


def plot(design: Design, path: PathLike) -> Path:
    """Draw a design's diagrams on one sheet, as .svg, .png or .pdf."""
    return write_together([plot_job(design, path)])[0]


def to_wire(design: Design, *, part: str | None = None) -> "cadquery.Wire":
    """The closed transverse outline of the teeth at z = 0, or on a worm above its run-out. A drive needs `part`."""
    assembly = _assembly(design, part)
    if not assembly.is_one_part:
        names = list(assembly.parts)
        raise DesignError(f"A {design.kind} has an outline for each of {', '.join(names)}. Try part={names[0]!r}.")
    from gearsolid.brep.cadquery_objects import as_wire

    return as_wire(*assembly.parts.values())


def to_cadquery(
    design: Design, *, position: float = 0, part: str | None = None
) -> "cadquery.Solid | cadquery.Assembly":
    """A Solid, or for a drive an Assembly with its input at `position` degrees.

    `part` gives that one part of a drive, as a Solid in its own frame.
    """
    assembly, angle = _assembly(design, part), _angle(position)
    from gearsolid.brep.cadquery_objects import as_cadquery

    return as_cadquery(assembly, angle)


def to_trimesh(
    design: Design, *, position: float = 0, tolerance: float | None = None, part: str | None = None
) -> "trimesh.Trimesh | trimesh.Scene":
    """A watertight Trimesh, or for a drive a Scene. `position` and `part` are as in `to_cadquery`.

    No triangle is further than `tolerance` mm from the true surface; the default is module/400.
    """
    assembly, angle = _assembly(design, part), _angle(position)
    meshes = Shapes(assembly, _tolerance(tolerance)).meshes()
    from gearsolid.triangles.trimesh_objects import as_trimesh

    return as_trimesh(assembly, angle, meshes)


def check(*subjects: Any, against: Any = (), tolerance: float | None = None) -> Check:
    """Check for interference in 3D: one design through its whole motion, or placed parts at rest.

    Placed parts are STEP or STL files, CadQuery objects or trimeshes, singly, in a list, or in a mapping
    from names. `against` adds such parts, fixed, to a design. `tolerance` is how far their triangles may be
    from their true surfaces, in mm.
    """
    from gearsolid.formats.foreign import load_parts
    from gearsolid.interference.examine import examine
    from gearsolid.interference.shapes import FOREIGN_TOLERANCE

    within, assembly = _tolerance(tolerance), None
    if len(subjects) == 1 and isinstance(subjects[0], Design):
        assembly = _assembly(subjects[0])
        finest = FOREIGN_TOLERANCE * min(body.module for body in assembly.parts.values())
        fixed = load_parts([against], Accuracy(within, finest), taken=(each.name for each in assembly.instances))
        if within and not fixed:
            warnings.warn(f"{named('tolerance')} has no effect here: it applies to parts from elsewhere.", stacklevel=2)
    else:
        fixed = load_parts([*subjects, against], Accuracy(within))
        if len(fixed) < 2:
            found = f"only one solid ({fixed[0].name})" if fixed else "no solid"
            raise DesignError(f"There is {found} to check. Give an assembly of separate parts, or more files.")
    with progress_line("checking pair") as progress:
        return Check(*examine(assembly, fixed, progress))


def export(
    design: Design | Check,
    path: PathLike | Iterable[PathLike],
    *,
    position: float = 0,
    tolerance: float | None = None,
    force: bool = False,
) -> list[Path]:
    """Write a design to one file or several, in the formats that their suffixes name.

    A name with `{part}` in it gives a file for each distinct part, in its own frame. A design with an
    error finding is refused without `force`. If anything fails, no file is changed. Returns the files.

    The result of `check` can be written as .glb: the parts at the worst position, any overlap in red.
    """
    names = [path] if isinstance(path, str | os.PathLike) else list(path)
    if isinstance(design, Check):
        _point_out_unused([], position, tolerance)
        return write_together(check_jobs(design, names))
    jobs = design_jobs(design, names, position, tolerance)
    if not force and any(fault.severity == "error" for fault in solution_of(design).faults):
        causes = " ".join(each.message for each in findings_of(design) if each.severity == "error")
        raise WillNotRunError(f"{causes} Nothing was written; {setting('force', True)} writes it as it is.")
    return write_together(jobs)


def design_jobs(design: Design, names: Sequence[PathLike], position: float, tolerance: float | None) -> list[Job]:
    jobs = list(model_jobs(names, Shapes(_assembly(design), _tolerance(tolerance)), _angle(position)))
    _point_out_unused(names, position, tolerance)
    return jobs


def check_jobs(result: Check, names: Sequence[PathLike]) -> list[Job]:
    for name in names:
        suffix_of(name, [".glb"])
    return [Job(name, lambda path: write_items(path, result._picture())) for name in names]


def _point_out_unused(names: Sequence[PathLike], position: float, tolerance: float | None) -> None:
    if tolerance is not None and not any(format_of(name).uses_triangles for name in names):
        warnings.warn(f"{named('tolerance')} has no effect here: it applies to a design's triangles.", stacklevel=4)
    if _angle(position) and all(map(names_parts, names)):
        warnings.warn(f"{named('position')} has no effect here: it applies to a design's placed files.", stacklevel=4)


def _assembly(design: Design, part: str | None = None) -> Assembly:
    assembly = solution_of(design).assembly
    if part is None:
        return assembly
    if part not in assembly.parts:
        raise DesignError(f"A {design.kind} has no part {part!r}. {did_you_mean(str(part), assembly.parts)}")
    return Assembly.of_one(part, assembly.parts[part])


def _angle(position: float) -> float:
    return math.radians(POSITION.read("position", position))


def _tolerance(tolerance: float | None) -> float | None:
    return None if tolerance is None else float(TOLERANCE.read("tolerance", tolerance))
