"""A worm wheel: a throated blank, and the teeth that a hob leaves on it. Heights are from its middle plane."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.errors import ComputationError, DesignError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Band, Cylinder, Patch, Pattern, Wall
from gearsolid.geometry.hobbing import Hobbing
from gearsolid.geometry.splines import Net, fit_net, smooth_curve

# In modules.
_FIT = 1.5e-5
_NARROWEST_BAND = 0.05


@dataclass(frozen=True)
class Blank:
    """The rim is hollowed to `throat_radius` about the worm's axis, and cut off at the cylinder of `outer_radius`."""

    distance: float
    throat_radius: float
    outer_radius: float
    width: float

    def throat(self, height: Floats) -> Floats:
        return self.distance - np.sqrt(np.maximum(self.throat_radius**2 - height**2, 0))

    def tip_radius(self, height: Floats) -> Floats:
        return np.minimum(self.throat(height), self.outer_radius)

    @property
    def throat_edge(self) -> float:
        """The height at which the throat meets the cylinder, which may lie beyond the face."""
        return math.sqrt(max(self.throat_radius**2 - (self.distance - self.outer_radius) ** 2, 0))

    def tidied(self, module: float) -> "Blank":
        """With the cylinder moved a little where it would leave a sliver of itself or of the throat."""
        edge, half, narrowest = self.throat_edge, self.width / 2, _NARROWEST_BAND * module
        if narrowest <= edge <= half - narrowest:
            return self
        outer = float(self.throat(np.asarray(0.0 if edge < narrowest else half)))
        return Blank(self.distance, self.throat_radius, outer, self.width)


@dataclass(frozen=True, eq=False)
class Wheel:
    hobbing: Hobbing
    blank: Blank
    teeth: int
    module: float

    @property
    def pitch(self) -> float:
        return 2 * math.pi / self.teeth

    def thickness(self, radius: Floats, height: Floats) -> Floats:
        """Of a tooth, along the wheel's circles."""
        radius, height = np.broadcast_arrays(radius, height)
        edges = self.hobbing.cut(radius, np.stack([height, -height])).angle
        return np.asarray(radius * (self.pitch - edges.sum(axis=0)))

    def form_radius(self, height: Floats, rounds: int = 8) -> Floats:
        """Where the fillet gives way to the flank, on the gap's edge at the greater angles."""
        low, step = (
            self.hobbing.root_radius(height),
            self.blank.outer_radius + self.module - self.hobbing.root_radius(height),
        )
        for _ in range(rounds):
            step = step / 4
            tried = low + step * np.arange(1, 4).reshape(-1, *[1] * height.ndim)
            by_round = self.hobbing.cut(tried, height).hob_radius > self.hobbing.form_radius - 1e-9 * self.module
            low = low + step * np.cumprod(by_round, axis=0).sum(axis=0)
        return low + step / 2

    @cached_property
    def gap_angle(self) -> float:
        """Where the middle of a gap lies in the middle plane, so that a tooth's tip is centred on +X at z = 0."""
        heights = np.array([-0.5, 0.5]) * self.blank.width
        lower, upper = self.hobbing.cut(self.blank.tip_radius(heights), heights).angle
        return -float(lower + self.pitch - upper) / 2

    def wall(self) -> Wall:
        return Wall(tuple(self._band(row) for row in range(len(self._heights) - 1)), Pattern(self.teeth))

    @cached_property
    def _heights(self) -> list[float]:
        """Of the creases across the face."""
        edge, half = self.blank.throat_edge, self.blank.width / 2
        inner = [-edge, edge] if 1e-3 * self.module < edge < half - 1e-3 * self.module else []
        return [-half, *inner, half]

    def _height(self, row: int, v: Floats) -> Floats:
        return self._heights[row] + (self._heights[row + 1] - self._heights[row]) * v

    @cached_property
    def _form_curve(self) -> Callable[[Floats], Floats]:
        """The line on which fillet and flank part. Where they are tangent it is vague and matters little, but it
        must follow the crease of an undercut closely. Across a crease the moment of cutting jumps."""
        width, t = self.blank.width, (1 - np.cos(np.linspace(0, math.pi, 121))) / 4 + np.linspace(0, 0.5, 121)
        heights = (t - 0.5) * width
        form = self.form_radius(heights, rounds=9)
        below, above = self.hobbing.cut(form + 1e-3 * self.module * np.array([[-1], [1]]), heights).turn
        curve = smooth_curve(t, form, self.module / (500 + 6e4 * np.abs(above - below)))
        return lambda height: curve(height / width + 0.5)

    def _radius(self, column: int, u: Floats, height: Floats) -> Floats:
        """Up the fillet (column 0) or the flank (column 1). The fillet leaves the root level, as a parabola does."""
        form = self._form_curve(height)
        if column:
            return form + (self.blank.tip_radius(height) - form) * u
        root = self.hobbing.root_radius(height)
        return root + (form - root) * u**2

    @cached_property
    def _net(self) -> Net:
        if net := self._fit():
            return net
        cause = "Toward the wheel's faces the hob's cuts cross each other, and leave no smooth flank to model."
        for share in 0.85, 0.7, 0.5:
            width = float(f"{share * self.blank.width:.2g}")
            if replace(self, blank=replace(self.blank, width=width).tidied(self.module))._fit():
                raise DesignError(cause, width=width)
        raise DesignError(f"{cause} A larger worm or pressure angle avoids that.")

    def _fit(self) -> Net | None:
        """The edge's angle as splines, since each point of the envelope is costly and the back ends ask for many."""

        def along_circle(row: int, column: int) -> Patch:
            def points(u: Floats, v: Floats) -> Floats:
                height = self._height(row, v)
                return (
                    self.blank.outer_radius * self.hobbing.cut(self._radius(column, u, height), height).angle[..., None]
                )

            return Patch(points)

        rows = [[along_circle(row, column) for column in (0, 1)] for row in range(len(self._heights) - 1)]
        try:
            return fit_net(rows, lambda patch, axis: _FIT * self.module, measured=True)
        except ComputationError:
            return None

    def _edge(self, row: int, column: int, u: Floats, v: Floats, far_side: bool) -> tuple[Floats, Floats]:
        """Radius and angle on one side of the tooth that follows the gap. The far side is the near one upside down."""
        if far_side:
            radius, angle = self._edge(len(self._heights) - 2 - row, column, u, 1 - v, False)
            return radius, self.pitch - angle
        angle = self._net.at(row, column, u, v)[..., 0] / self.blank.outer_radius
        return self._radius(column, u, self._height(row, v)), angle

    def _band(self, row: int) -> Band:
        def placed(radius: Floats, angle: Floats, v: Floats) -> Floats:
            angle, z = angle + self.gap_angle, self._height(row, v) + self.blank.width / 2
            return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), axis=-1)

        def side(column: int, far_side: bool) -> Patch:
            return Patch(lambda u, v: placed(*self._edge(row, column, 1 - u if far_side else u, v, far_side), v))

        def land(column: int, exact: Cylinder | None) -> Patch:
            """The tip (column 1) from the near side to the far one, or the root from there to the next tooth."""

            def points(u: Floats, v: Floats) -> Floats:
                (radius, near), (_, far) = (
                    self._edge(row, column, np.full(1, column * 1.0), v, each) for each in (False, True)
                )
                start, stop = (near, far) if column else (far, near + self.pitch)
                return placed(radius, start + (stop - start) * u, v)

            return Patch(points, exact)

        middle = self._height(row, np.array(0.5))
        on_cylinder = self.blank.throat(middle) >= self.blank.outer_radius
        tip = land(1, Cylinder(self.blank.outer_radius) if on_cylinder else None)
        return Band((side(0, False), side(1, False), tip, side(1, True), side(0, True), land(0, None)))
