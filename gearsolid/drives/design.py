"""What every kind of design has in common: reading its parameters, solving, and explaining faults."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

from gearsolid.drives.findings import Changes, Fault, Finding, Impossible, find_remedies, with_remedies
from gearsolid.drives.parameters import declared
from gearsolid.errors import DesignError, KeywordError
from gearsolid.geometry.assembly import Assembly
from gearsolid.spelling import did_you_mean, named, setting

Figures = dict[str, Any]
_SEVERITIES = ("error", "warning", "note")


@dataclass(frozen=True, kw_only=True)
class Solution:
    """Everything that follows from a design. Figures are in the interface's units, under its names.

    `resolved` holds the inputs that were defaulted or solved, `sections` any further parts of the report.
    """

    resolved: Figures
    assembly: Assembly
    parts: dict[str, Figures]
    faults: list[Fault]
    meshes: list[Figures] = field(default_factory=list)
    ratio: float | None = None
    sections: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Design:
    """The base of every kind. A design is immutable, and is validated when it is made."""

    kind: ClassVar[str]
    members: ClassVar[tuple[str, ...]]

    def __new__(cls, *positional: Any, **keywords: Any) -> Self:
        parameters = declared(cls)
        if positional:
            raise KeywordError(f"{cls.__name__} takes keywords only, such as module=2.")
        for name in keywords:
            if name not in parameters:
                raise KeywordError(f"{cls.__name__} has no parameter {name!r}. {did_you_mean(name, parameters)}")
        for name, (parameter, default) in parameters.items():
            if default is MISSING and keywords.get(name) is None:
                raise KeywordError(f"{named(name)} is missing. Give {setting(name, parameter.example)}, for example.")
        return super().__new__(cls)

    def __post_init__(self) -> None:
        self._assign(self._inputs())
        try:
            _ = self._solution
        except Impossible as impossible:
            finding = self._explain(impossible.fault, known_errors=set())
            raise DesignError(finding.message, finding.remedies) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self._inputs())

    def _solve(self) -> Solution:
        raise NotImplementedError

    @cached_property
    def _solution(self) -> Solution:
        return self._solve()

    def _inputs(self) -> Changes:
        return {each.name: getattr(self, each.name) for each in dataclasses.fields(self)}

    def _assign(self, values: Mapping[str, Any]) -> None:
        for name, (parameter, default) in declared(type(self)).items():
            value = values[name]
            plain = default if value is None else parameter.read(name, value, self.members)
            object.__setattr__(self, name, plain)

    def _spread(self, name: str) -> tuple[Any, ...]:
        """A per-member parameter as one value for each member."""
        value = getattr(self, name)
        return value if isinstance(value, tuple) else (value,) * len(self.members)

    def _change(self, name: str, value: float, part: str | None) -> Changes | None:
        """The change that sets a parameter, for one member or for all."""
        if part is None or not declared(type(self))[name][0].per_member:
            return {name: value}
        values = [
            value if member == part else old for member, old in zip(self.members, self._spread(name), strict=True)
        ]
        return {name: value if None in values or len(values) == 1 else tuple(values)}

    def _faults_with(self, changes: Changes) -> Sequence[Fault] | Fault | None:
        """The faults after some changes: all of them, or the one that makes it impossible, or None if invalid."""
        variant = object.__new__(type(self))
        try:
            variant._assign(self._inputs() | changes)
            return variant._solve().faults
        except Impossible as impossible:
            return impossible.fault
        except DesignError:
            return None

    def _explain(self, fault: Fault, known_errors: set[tuple[str, str | None]]) -> Finding:
        """The finding for a fault, with the best remedies there are: those that leave no other error,
        else those that bring no new one, else (for an impossible shape) any that remove this cause."""
        target = (fault.code, fault.part)
        outcomes: dict[str, Sequence[Fault] | Fault | None] = {}

        def works(changes: Changes, rigour: int) -> bool:
            if repr(changes) not in outcomes:
                outcomes[repr(changes)] = self._faults_with(changes)
            outcome = outcomes[repr(changes)]
            if outcome is None:
                return False
            if isinstance(outcome, Fault):
                return rigour == 0 and (outcome.code, outcome.part) != target
            errors = {(each.code, each.part) for each in outcome if each.severity == "error"}
            allowed = {3: set(), 2: known_errors}.get(rigour, errors)
            return errors <= allowed and all((each.code, each.part) != target for each in outcome)

        impossible = "_solution" not in vars(self)
        remedies: tuple[Changes, ...] = ()
        for rigour in (3, 1, 0) if impossible else (3, 2):
            remedies = remedies or find_remedies(fault.levers, lambda c, r=rigour: works(c, r), self._change)  # type: ignore[misc]
        return Finding(fault.severity, fault.code, fault.part, with_remedies(fault.cause, remedies), remedies)


def solution_of(design: Design) -> Solution:
    if not isinstance(design, Design):
        raise TypeError(f"Expected a design such as gearsolid.Gear(...), not {type(design).__name__}.")
    return design._solution


def findings_of(design: Design) -> list[Finding]:
    """The findings, worst first. Seeking their remedies takes some milliseconds each."""
    faults = sorted(solution_of(design).faults, key=lambda fault: _SEVERITIES.index(fault.severity))
    errors = {(fault.code, fault.part) for fault in faults if fault.severity == "error"}
    return [design._explain(fault, errors) for fault in faults]


def resolved_inputs(design: Design) -> Figures:
    """The inputs with defaults and solved values filled in. They make the same parts again."""
    return design._inputs() | solution_of(design).resolved


def _rebuild(kind: type[Design], inputs: Changes) -> Design:
    return kind(**inputs)
