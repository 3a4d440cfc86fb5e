"""A gearbox: several stages on named shafts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, ClassVar

import numpy as np

from gearsolid.drives.design import Design, Figures, Solution, resolved_inputs, solution_of
from gearsolid.drives.findings import Fault, warning
from gearsolid.drives.fittings.bores import make_bore
from gearsolid.drives.parameters import Parameter
from gearsolid.drives.trains.boring import equipped, fittings_of
from gearsolid.drives.trains.fitting_shafts import fit_shafts
from gearsolid.drives.trains.placing import Line, Placed, place, ties_of
from gearsolid.drives.trains.stages import FRAME, Stage, Wired, read_shafts, read_stages, wire
from gearsolid.drives.trains.system import Running, solve_train
from gearsolid.drives.vocabulary import SPEED, TORQUE, Numbers, length_parameter
from gearsolid.errors import DesignError
from gearsolid.geometry.annuli import bore_of
from gearsolid.geometry.assembly import Assembly
from gearsolid.spelling import did_you_mean, named

_KW = 2 * math.pi / 60_000
"""For a N m at one rpm."""


def _shafts(help: str, default: str) -> Parameter:
    return Parameter(help=help, kind=str, reader=read_shafts, per_member=True, default=default, example="input")


@dataclass(frozen=True, kw_only=True)
class Train(Design):
    """Several stages on named shafts, placed in one assembly with their shafts."""

    kind: ClassVar[str] = "train"
    members: ClassVar[tuple[str, ...]] = ("the first driver", "any others")

    stages: Annotated[
        Sequence[Stage | Design],
        Parameter(help="The drives, each with its shafts", reader=read_stages, example="[...]"),
    ]
    driver: Annotated[
        str | Sequence[str] | None, _shafts("The input shaft, or two for a differential", "the first stage's")
    ] = None
    driven: Annotated[str | Sequence[str] | None, _shafts("The output shaft", "the last stage's")] = None
    fixed: Annotated[str | Sequence[str] | None, _shafts("Shafts that are held", "frame")] = None
    speed: Annotated[Numbers | None, replace(SPEED, help="Speed of each driver", low=-1e7, per_member=True)] = None
    torque: Annotated[float | None, replace(TORQUE, help="Torque on the first driver")] = None
    stage_gap: Annotated[float | None, length_parameter("Axial gap between stages", "2 modules", 4)] = None
    shaft_length: Annotated[float | None, length_parameter("How far shafts stand out", "1.5 diameters", 20)] = None

    @property
    def _names(self) -> tuple[str, ...]:
        return tuple(self.driver or ["the driver"])

    def _solve(self) -> Solution:
        stages = wire([each for each in self.stages if isinstance(each, Stage)])
        shafts = list(dict.fromkeys(shaft for stage in stages for shaft in stage.shafts.values()))
        drivers, driven, fixed = self._roles(stages, shafts)
        stages, notes = equipped(stages, [shaft for shaft in shafts if shaft not in fixed])
        placed, lines = place(stages, fixed, self.stage_gap)
        speeds = [float(each or 0) for each in self._spread("speed")] if self.speed is not None else [1.0]
        given = dict(zip(drivers, (speed / speeds[0] for speed in speeds), strict=True)) | dict.fromkeys(fixed, 0.0)
        running = solve_train(ties_of(placed, lines), given, drivers, driven)
        shafting = fit_shafts(placed, lines, running.speeds, [*drivers, driven], self.shaft_length)
        assembly = _assembly(placed, running)
        if taken := assembly.parts.keys() & shafting.parts.keys():
            raise DesignError(f"A shaft and a stage's part would both be named {min(taken)}. Rename one.")
        along = float(lines[drivers[0]].frame[:3, 2] @ lines[driven].frame[:3, 2])
        ratio = 1 / running.speeds[driven]
        circulating = running.circulating()
        cause = f"Power circulates inside the train: {100 * circulating:.3g} % of the input, on top of it."
        return Solution(
            resolved={
                "driver": drivers,
                "driven": driven,
                "fixed": fixed,
                "stages": [_stage_inputs(each) for each in stages],
            },
            assembly=replace(
                assembly,
                parts={**assembly.parts, **shafting.parts},
                instances=(*assembly.instances, *shafting.instances),
            ),
            parts=dict(self._part_figures(placed, running)) | shafting.figures,
            meshes=[
                mesh | {"parts": [f"{stage.name}_{part}" for part in mesh["parts"]]}
                for stage in stages
                for mesh in solution_of(stage.design).meshes
            ],
            faults=[
                *notes,
                *(fault for stage in stages for fault in _stage_faults(stage)),
                *shafting.faults,
                *([warning("circulating_power", None, cause)] if circulating else []),
            ],
            ratio=ratio * round(along) if abs(along) > 1 - 1e-9 else abs(ratio),
            sections={
                "shafts": self._shaft_figures(running, lines, drivers, driven),
                **self._power(running, circulating),
            },
        )

    def _roles(self, stages: Sequence[Wired], shafts: Sequence[str]) -> tuple[list[str], str, list[str]]:
        drivers = list(self.driver or [stages[0].shafts[stages[0].ports.driver]])
        driven, *more = self.driven or [stages[-1].shafts[stages[-1].ports.driven]]
        fixed = list(dict.fromkeys([*(self.fixed or ()), *[FRAME] * (FRAME in shafts)]))
        for shaft in (shaft for shaft in (*drivers, driven, *fixed) if shaft not in shafts):
            raise DesignError(f"No member is on a shaft {shaft!r}. {did_you_mean(shaft, shafts)}")
        if more:
            raise DesignError(f"{named('driven')} takes one shaft.", driven=driven)
        if held := {*drivers, driven} & set(fixed):
            raise DesignError(
                f"The train is over-constrained: the shaft {min(held)} is fixed, so it cannot drive or be driven."
            )
        if len(drivers) > 1 and not isinstance(self.speed, tuple):
            raise DesignError(
                f"With several drivers, {named('speed')} needs a value for each.",
                speed=(1000, *[500] * (len(drivers) - 1)),
            )
        if self.speed is not None and not self._spread("speed")[0]:
            raise DesignError("The first driver must turn. Name another first, and hold this one as fixed.")
        return drivers, driven, fixed

    def _scales(self) -> tuple[float, float]:
        """The first driver's speed, and its torque with the same sign; zero where not given."""
        speed = self._spread("speed")[0] or 0.0
        return speed, math.copysign(self.torque or 0.0, speed)

    def _shaft_figures(
        self, running: Running, lines: dict[str, Line], drivers: Sequence[str], driven: str
    ) -> dict[str, Figures]:
        (speed, torque), rows = self._scales(), {}
        for shaft, factor in running.speeds.items():
            role = (
                "driver" if shaft in drivers else "driven" if shaft == driven else "free" if shaft in lines else "fixed"
            )
            inside = max(abs(each) for tie, each in running.passed.items() if tie.shaft == shaft)
            row: Figures = {"role": role, "speed_factor": factor, "torque_factor": running.outside.get(shaft, 0.0)}
            row |= {"speed": speed * factor} if speed else {}
            row |= {"torque": torque * row["torque_factor"], "greatest_torque": abs(torque) * inside} if torque else {}
            rows[shaft] = row | ({"axis": np.round(lines[shaft].frame[:3, 2], 9).tolist()} if shaft in lines else {})
        return rows

    def _power(self, running: Running, circulating: float) -> Figures:
        speed, torque = self._scales()
        entering = (
            speed * torque * _KW * sum(max(each * running.speeds[shaft], 0) for shaft, each in running.outside.items())
        )
        powers = {"power": entering, "circulating_power": entering * circulating} if entering else {}
        return {"circulating_share": circulating, **powers}

    def _part_figures(self, placed: Sequence[Placed], running: Running) -> Iterator[tuple[str, Figures]]:
        """A stage's own, with the load that the train puts on each member."""
        for each in placed:
            stage = each.stage
            parts = {part: dict(figures) for part, figures in solution_of(stage.design).parts.items()}
            for tie, share in running.passed.items():
                if tie.stage != stage.name:
                    continue
                part = stage.ports.members[tie.member].part
                parts[part]["shaft"] = tie.shaft
                if self.torque:
                    parts[part]["torque"] = torque = self.torque * abs(share) / len(each.carrying(tie.member))
                    if (fittings := fittings_of(stage, tie.member)) and fittings.bore:
                        bore = bore_of(each.assembly.parts[part])
                        parts[part] |= make_bore(fittings, each.module).key_figures(torque, bore.top - bore.bottom)
            yield from ((f"{stage.name}_{part}", figures) for part, figures in parts.items())


def _assembly(placed: Sequence[Placed], running: Running) -> Assembly:
    def own(each: Placed, name: str) -> str:
        return f"{each.stage.name}_{name}"

    strokes = [
        sorted(end / running.paces[each.stage.name] for end in each.assembly.stroke)
        for each in placed
        if each.assembly.stroke
    ]
    return Assembly(
        "train",
        {own(each, part): body for each in placed for part, body in each.assembly.parts.items()},
        tuple(
            instance
            for each in placed
            for instance in each.instances(running.paces[each.stage.name], running.whole.get(each.stage.name, 0.0))
        ),
        tuple(
            replace(mesh, driver=own(each, mesh.driver), driven=own(each, mesh.driven))
            for each in placed
            for mesh in each.assembly.meshes
        ),
        stroke=(max(low for low, _ in strokes), min(high for _, high in strokes)) if strokes else None,
    )


def _stage_inputs(stage: Wired) -> dict[str, Any]:
    return (
        {"kind": stage.design._kind()}
        | resolved_inputs(stage.design)
        | {"name": stage.name, "shafts": stage.shafts, "angle": stage.angle}
    )


def _stage_faults(stage: Wired) -> Iterator[Fault]:
    """Whether it locks or loses much depends on the train, not on the roles that it has alone."""
    faults = solution_of(stage.design).faults
    has_own_roles = stage.ports.fixed is None or stage.shafts[stage.ports.fixed] == FRAME

    def told(fault: Fault) -> str:
        return stage.design._explain(fault, faults).message

    for fault in faults:
        if has_own_roles or fault.code not in ("locks", "low_efficiency"):
            yield Fault(
                fault.severity,
                fault.code,
                fault.part and f"{stage.name}_{fault.part}",
                f"{stage.name}:",
                detail=partial(told, fault),
            )
