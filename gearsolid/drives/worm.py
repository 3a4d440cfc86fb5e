"""A cylindrical worm whose flanks are straight in the axial section (ZA of DIN 3975)."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from gearsolid.drives.cores import judge_bore
from gearsolid.drives.design import Solution
from gearsolid.drives.findings import Fault, Impossible, Slide, warning
from gearsolid.drives.parameters import Parameter
from gearsolid.drives.tips import judge_tip
from gearsolid.drives.tools import rack_tip
from gearsolid.drives.vocabulary import Toothed, length_parameter, require_length
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.assembly import Assembly
from gearsolid.geometry.curves import Curve, Polar, tooth_outline, without_sliver
from gearsolid.geometry.prisms import prism, screwed_wall

_DEFAULT_DIAMETER = 10
_DEFAULT_LENGTH = 15
"""In modules, like the diameter: about five pitches, which a wheel of 40 teeth can use."""


@dataclass(frozen=True)
class Thread:
    """A ZA thread by its axial section, in mm and radians. `thickness` is axial, at the reference radius."""

    module: float
    starts: int
    radius: float
    axial_angle: float
    thickness: float
    tip_radius: float
    root_radius: float
    fillet_radius: float

    @property
    def lead(self) -> float:
        return math.pi * self.module * self.starts

    @property
    def form_radius(self) -> float:
        return self.root_radius + self.fillet_radius * (1 - math.sin(self.axial_angle))

    def half_thickness(self, radius: float) -> float:
        return self.thickness / 2 - (radius - self.radius) * math.tan(self.axial_angle)

    @property
    def tip_thickness(self) -> float:
        """Square to the thread."""
        return 2 * self.half_thickness(self.tip_radius) * math.cos(math.atan2(self.lead, 2 * math.pi * self.tip_radius))

    def side_curves(self) -> list[Curve]:
        """One side from tip to root in the transverse section, where a step along the axis is a turn."""
        turn = 2 * math.pi / self.lead
        tip, form = self.half_thickness(self.tip_radius), self.half_thickness(self.form_radius)
        centre = form + self.fillet_radius * math.cos(self.axial_angle)

        def flank(t: Floats) -> Polar:
            return self.tip_radius + (self.form_radius - self.tip_radius) * t, turn * (tip + (form - tip) * t)

        def fillet(t: Floats) -> Polar:
            angle = (math.pi / 2 - self.axial_angle) * (1 - t)
            radius = self.root_radius + self.fillet_radius * (1 - np.cos(angle))
            return radius, turn * (centre - self.fillet_radius * np.sin(angle))

        if not self.fillet_radius:
            return [Curve(flank)]
        return [Curve(flank), without_sliver(Curve(fillet), math.pi / self.starts, self.module)]


@dataclass(frozen=True, kw_only=True)
class Worm(Toothed):
    """A worm with straight axial flanks (ZA) and flat ends."""

    kind: ClassVar[str] = "worm"
    members: ClassVar[tuple[str, ...]] = ("worm",)

    starts: Annotated[int, Parameter(help="Number of threads", kind=int, low=1, high=8, example=1)] = 1
    diameter: Annotated[float | None, length_parameter("Reference diameter", "10 modules", 20)] = None
    length: Annotated[float | None, length_parameter("Length of the thread", "15 modules", 30)] = None
    hand: Annotated[
        Literal["right", "left"],
        Parameter(help="Hand of the thread", kind=str, words=("right", "left"), example="right"),
    ] = "right"

    def _solve(self) -> Solution:
        module = self._module()
        diameter, length = (
            self.diameter or _DEFAULT_DIAMETER * module,
            self.length or _DEFAULT_LENGTH * module,
        )
        lead_angle = math.atan(self.starts * module / diameter)
        thread = self._thread(module, diameter / 2, lead_angle)
        (bore,) = self._spread("bore")
        faults = self._judge_thread(thread) + judge_bore("worm", bore, 2 * thread.root_radius, module)
        require_length("length", "worm", length, length / thread.lead, module)
        twist = 2 * math.pi * length / thread.lead * (1 if self.hand == "right" else -1)
        outline = tooth_outline(thread.side_curves(), self.starts)
        wall = screwed_wall(outline, self.starts, [(0.0, 0.0), (length, twist)], thread=True)
        sizes = {"module": module, "length": length, "root_radius": thread.fillet_radius / module}
        figures = {
            "starts": self.starts,
            "hand": self.hand,
            "module": module,
            "normal_module": module * math.cos(lead_angle),
            "pressure_angle": self.pressure_angle,
            "axial_pressure_angle": math.degrees(thread.axial_angle),
            "axial_pitch": math.pi * module,
            "lead": thread.lead,
            "lead_angle": math.degrees(lead_angle),
            "diameter_factor": diameter / module,
            "reference_diameter": diameter,
            "tip_diameter": 2 * thread.tip_radius,
            "root_diameter": 2 * thread.root_radius,
            "form_diameter": 2 * thread.form_radius,
            "tooth_thickness": thread.thickness * math.cos(lead_angle),
            "axial_thickness": thread.thickness,
            "tip_thickness": thread.tip_thickness,
        }
        return Solution(
            resolved=sizes | {"diameter": diameter, "dedendum": self._proportions()[0].dedendum},
            assembly=Assembly.of_one("worm", prism(wall, length, bore, module)),
            parts={"worm": figures | sizes | {"bore": bore}},
            faults=faults,
        )

    def _thread(self, module: float, radius: float, lead_angle: float) -> Thread:
        (proportions,) = self._proportions()
        root_radius = radius - proportions.dedendum * module
        if root_radius < 0.1 * module:
            depth = f"the thread is {proportions.dedendum * module:g} mm deep"
            cause = f"A diameter of {2 * radius:g} mm leaves the worm no core: {depth}."
            raise Impossible("thin_core", "worm", cause, Slide("diameter", 2 * radius, 20 * module))
        pressure_angle = math.radians(self.pressure_angle)
        axial_angle = math.atan(math.tan(pressure_angle) / math.cos(lead_angle))
        fillet = rack_tip("worm", proportions, axial_angle, pressure_angle).radius
        return Thread(
            module=module,
            starts=self.starts,
            radius=radius,
            axial_angle=axial_angle,
            thickness=math.pi * module / 2 - self.backlash / 2 / math.cos(lead_angle),
            tip_radius=radius + proportions.addendum * module,
            root_radius=root_radius,
            fillet_radius=fillet * module if fillet > 1e-4 else 0.0,
        )

    def _judge_thread(self, thread: Thread) -> list[Fault]:
        module, height = thread.module, thread.tip_radius - thread.radius
        if thread.tip_radius - thread.form_radius < 0.01 * module:
            cause = "The worm has no flank: its root fillet reaches the tip."
            raise Impossible("no_flank", "worm", cause, Slide("root_radius", thread.fillet_radius / module, 0))
        cause = f"The worm's core is only {2 * thread.root_radius:.3g} mm across, under two modules."
        core = warning("thin_core", "worm", cause, Slide("diameter", 2 * thread.radius, 20 * module))
        return ([core] if thread.root_radius < module else []) + judge_tip(
            "worm",
            thread.tip_thickness,
            2 * thread.tip_radius,
            module,
            Slide("backlash", self.backlash, 0),
            Slide("addendum", height / module, 0.1),
            Slide("pressure_angle", self.pressure_angle, 5),
        )
