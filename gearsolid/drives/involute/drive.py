"""The parameters of cylindrical gears that mesh, and the choice of their teeth from a ratio."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, ClassVar

from gearsolid.drives.design import Figures
from gearsolid.drives.findings import Changes, Choose, Fault, Impossible, Lever, Slide, just, note
from gearsolid.drives.involute.chain import Chain, Setup, solve_chain
from gearsolid.drives.involute.options import Cylindrical
from gearsolid.drives.involute.tooth_search import Search
from gearsolid.drives.parameters import AUTO, Parameter
from gearsolid.drives.vocabulary import FEWEST_TEETH, MOST_TEETH, length_parameter
from gearsolid.errors import DesignError, KeywordError
from gearsolid.spelling import named, setting
from gearsolid.standards.modules import nearest_modules

Teeth = tuple[int, ...]
_MIN_TEETH = 17
_MIN_SHIFTED_TEETH = 10
_RATIO_TOLERANCE = 0.02
_MOST_TRIED = 12
_MOST_LISTED = 12


@dataclass(frozen=True, kw_only=True)
class CylindricalDrive(Cylindrical):
    """A kind declares `teeth` and `ratio` again, with their own help and limits."""

    usual: ClassVar[dict[str, Any]]
    """A `ratio` and `teeth` to offer when both are missing."""

    teeth: Sequence[int] | None = None
    ratio: float | None = None
    ratio_tolerance: Annotated[
        float | None,
        Parameter(
            help="How far the teeth may miss the ratio, as a fraction",
            low=0,
            high=0.5,
            default=f"{_RATIO_TOLERANCE:g}",
            example=0.01,
        ),
    ] = None
    min_teeth: Annotated[
        int | None,
        Parameter(
            help="Fewest teeth on any gear, when they are chosen from the ratio",
            kind=int,
            low=FEWEST_TEETH,
            high=600,
            default=f"{_MIN_TEETH}, or {_MIN_SHIFTED_TEETH} when shifts are solved for a centre distance",
            example=_MIN_TEETH,
        ),
    ] = None
    center_distance: Annotated[
        float | None,
        length_parameter(
            "Distance between the axes; solves any free shifts, or else is the mounting distance",
            "follows from the shifts",
            60,
        ),
    ] = None
    tip_shortening: Annotated[
        bool, Parameter(help="Cut tips back where they would come too near the mate's root or fillet", kind=bool)
    ] = True

    def _ratio_of(self, teeth: Teeth) -> float:
        """Without its sign."""
        raise NotImplementedError

    def _tooth_sets(self, search: Search) -> list[Teeth]:
        """The sets that keep to a search, best first."""
        raise NotImplementedError

    def _judge_running(self, chain: Chain) -> list[Fault]:
        raise NotImplementedError

    def _why_no_set(self, search: Search) -> tuple[str, tuple[Lever, ...]]:
        """A sentence on a search that found nothing, and what else of this kind's might help."""
        return "", ()

    def _setup(self) -> Setup:
        width = min(self._widths()) / (2 if self.herringbone else 1)
        setup = replace(super()._setup(), overlap_width=width)
        return replace(setup, center_distance=self.center_distance, tip_shortening=self.tip_shortening)

    def _chain(self, teeth: Sequence[int]) -> Chain:
        if self.shift not in (None, 0, AUTO) and not isinstance(self.shift, tuple):
            shifts = (self.shift, *[AUTO] * (len(self.members) - 1))
            raise DesignError(f"{named('shift')} takes one value for each of {', '.join(self.members)}.", shift=shifts)
        if self._has_ring() and teeth[-1] <= teeth[-2]:
            roomy = min(teeth[-2] + 30 if len(teeth) == 2 else teeth[0] + 2 * teeth[1], MOST_TEETH)
            raise DesignError(
                f"A ring of {teeth[-1]} teeth cannot hold a {self.members[-2]} of {teeth[-2]}; the ring comes last.",
                teeth=(*teeth[:-1], roomy),
            )
        return solve_chain(self._blanks(teeth), self._setup())

    def _default_shift(self) -> Any:
        return AUTO if self.center_distance is not None else 0.0

    def _change(self, name: str, value: float, part: str | None) -> Changes | None:
        changes = super()._change(name, value, part)
        if changes is None or self.center_distance is None:
            # A distance given where none was would turn the default shifts free.
            return None if name == "center_distance" else changes
        # Fixing the last free shift would quietly turn the centre distance into a loose mounting.
        return None if name == "shift" and any(self._free_shifts()) and AUTO not in changes[name] else changes

    def _teeth(self) -> tuple[Teeth, list[Fault]]:
        """The teeth as given or chosen, with a note if chosen."""
        if self.ratio is None:
            if self.teeth is None:
                raise KeywordError(
                    f"The teeth are missing. Give {setting('teeth', self.usual['teeth'])} or "
                    f"{setting('ratio', self.usual['ratio'])}, for example."
                )
            for name in "min_teeth", "ratio_tolerance":
                if getattr(self, name) is not None:
                    raise DesignError(
                        f"{named(name)} guides the choice of teeth from {named('ratio')}.", **{name: None}
                    )
            return tuple(self.teeth), []
        search = self._search()
        if self.teeth is None:
            teeth = self._choose_teeth(search)
            return teeth, [
                note("teeth_chosen", None, f"For a ratio of {search.ratio:g} the teeth are {self._described(teeth)}.")
            ]
        if not search.accepts(self._ratio_of(tuple(self.teeth))) or min(self.teeth) < (self.min_teeth or 0):
            raise DesignError(
                f"The teeth {self._described(tuple(self.teeth))}, do not suit {setting('ratio', self.ratio)}. "
                f"Give {named('teeth')} or {named('ratio')}, not both."
            )
        return tuple(self.teeth), []

    def _candidates(self) -> list[Figures]:
        if self.ratio is None:
            return super()._candidates()
        search = self._search()
        rows = []
        for teeth, chain, faults in itertools.islice(self._running_sets(search, 5 * _MOST_LISTED), _MOST_LISTED):
            rows.append(
                {
                    "teeth": teeth,
                    "ratio": math.copysign(self._ratio_of(teeth), self._solution.ratio or 1),
                    "ratio_error": search.error(self._ratio_of(teeth)),
                    "common_factor": max(math.gcd(*pair) for pair in itertools.pairwise(teeth)),
                    "center_distance": chain.meshes[0].center_distance,
                    "shift": [gear.blank.shift for gear in chain.gears],
                    "contact_ratio": min(mesh.contact_ratio for mesh in chain.meshes),
                    "warnings": sorted({fault.code for fault in faults if fault.severity == "warning"}),
                }
            )
        return rows

    def _search(self) -> Search:
        sums = [None if AUTO in pair else sum(pair) for pair in itertools.pairwise(self._spread("shift"))]
        shifted = self.center_distance is not None and None in sums
        return Search(
            abs(self.ratio or 1),
            _RATIO_TOLERANCE if self.ratio_tolerance is None else self.ratio_tolerance,
            self.min_teeth or (_MIN_SHIFTED_TEETH if shifted else _MIN_TEETH),
            self._system(),
            self.center_distance,
            sums,
        )

    def _running_sets(self, search: Search, most: int) -> Iterator[tuple[Teeth, Chain, list[Fault]]]:
        for teeth in self._tooth_sets(search)[:most]:
            try:
                chain = self._chain(teeth)
            except Impossible:
                continue
            faults = chain.faults + self._judge_running(chain)
            if all(fault.severity != "error" for fault in faults):
                yield teeth, chain, faults

    def _choose_teeth(self, search: Search) -> Teeth:
        for teeth, _, _ in self._running_sets(search, _MOST_TRIED):
            return teeth
        # Where no count of teeth would help, the best set's own findings say what is wrong.
        if self.center_distance is None and (sets := self._tooth_sets(search)):
            return sets[0]
        reason, levers = self._why_no_set(search)

        @cache
        def nearest() -> list[Teeth]:
            wider = self._running_sets(replace(search, tolerance=0.25), _MOST_TRIED)
            return [teeth for teeth, _, _ in itertools.islice(wider, 1)]

        where = f" at a centre distance of {self.center_distance:g} mm" if self.center_distance else ""
        cause = f"No teeth come within {100 * search.tolerance:g} % of a ratio of {search.ratio:g}{where}.{reason}"
        modules = nearest_modules(search.system.module, series=1) if self.module and self.center_distance else []
        raise Impossible(
            "ratio",
            None,
            cause,
            Choose(lambda: ({"ratio": float(f"{self._ratio_of(teeth):.10g}")} for teeth in nearest())),
            *levers,
            Choose(lambda: ({"module": module} for module in modules)),
            Slide("min_teeth", search.min_teeth, 6, whole=True),
            just(center_distance=None),
            detail=lambda: "".join(f"The nearest are {self._described(teeth)}." for teeth in nearest()),
        )

    def _described(self, teeth: Teeth) -> str:
        ratio = self._ratio_of(teeth)
        error = self._search().error(ratio)
        outcome = f"{ratio:.6g}, {100 * error:+.3g} % off" if error else "it exactly"
        return f"{'/'.join(map(str, teeth))}, which give {outcome}"
