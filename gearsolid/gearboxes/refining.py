"""From a split of the ratio to a sound machine. The real ratings correct the estimates, in rounds."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from gearsolid.design.design import Design, solution_of
from gearsolid.design.figures.meshes import MeshFigures
from gearsolid.design.findings import Changes
from gearsolid.design.solution import Solution
from gearsolid.design.trials import shared
from gearsolid.errors import DesignError
from gearsolid.gearboxes.need import HARD_STEEL, Layout, Need
from gearsolid.gearboxes.sketches import AMBIENT, PRINTED_FRICTION, Sketch
from gearsolid.gearboxes.splitting import Allowances, Splitter
from gearsolid.kinds.bevel.pair import Bevel
from gearsolid.kinds.pair import Pair
from gearsolid.kinds.planetary.stage import Planetary
from gearsolid.kinds.worms.drive import WormDrive
from gearsolid.mass.moments import mass_properties
from gearsolid.standards.materials import MATERIALS
from gearsolid.strength.worms import worm_friction
from gearsolid.trains.housing.motors import MOTOR
from gearsolid.trains.housing.refusals import NoRoom
from gearsolid.trains.stages import changed
from gearsolid.trains.train import Train

MOST_SURPLUS = 1.25
"""The tightest safety over the one that it needs."""
_AIM, _STEEL_AIM = 1.08, 1.16
"""A stage's capacity over its torque. It leaves a little for the bending of the shafts, which stiff teeth feel more."""
_NEAR_ENOUGH = 0.935, 1.13
"""As shares of the aim."""
_STAGE_ROUNDS, _TRAIN_ROUNDS = 4, 8
_GROWTH = 1.12
_HELIX = 12
_SOFTER = "C45", "42CrMo4", "42CrMo4-nitrided", "42CrMo4-induction"
"""Steels that cost less than a case-hardened one, the cheapest first."""


@dataclass(frozen=True)
class Built:
    """A machine with no warning."""

    layout: Layout
    sketches: Sequence[Sketch]
    train: Train

    @property
    def stages(self) -> list[str]:
        """Each stage in a few words."""
        return list(map(str, self.sketches))

    @property
    def solution(self) -> Solution:
        return solution_of(self.train)

    @cached_property
    def mass(self) -> float:
        """Without the motor."""
        assembly = self.solution.assembly
        materials = self.solution.materials.of_parts(assembly).by_name
        masses = {name: mass_properties(body, materials[name].density).mass for name, body in assembly.parts.items()}
        return sum(
            masses[each.part] for each in assembly.instances if not each.part.startswith(MOTOR) or "_plate" in each.part
        )

    @property
    def sides(self) -> list[float]:
        """Of the housing, the longest first."""
        return sorted(self.solution.whole["housing_size"], reverse=True)

    @property
    def surplus(self) -> float:
        return surplus_of(self.solution.meshes)

    def ratio_error(self, wanted: float) -> float:
        return abs(self.solution.ratio or 0) / wanted - 1


def surplus_of(meshes: Sequence[MeshFigures]) -> float:
    """The least safety of any gear, over the safety that it needs."""
    ratings = [each["rating"] for each in meshes]
    pairs = [zip(each["contact_safety"], each["required_contact_safety"], strict=True) for each in ratings]
    pairs += [zip(each["bending_safety"], each["required_bending_safety"], strict=True) for each in ratings]
    return min(safety / needed for pair in pairs for safety, needed in pair if safety is not None)


@dataclass
class Refiner:
    """`tick` is called often. `trouble` says why the last try failed."""

    splitter: Splitter
    ratios: Sequence[float]
    tick: Callable[[], None]
    trouble: str = "No teeth give that ratio and carry that load."
    _burdens: dict[int, float] = field(default_factory=dict)
    _bulks: dict[int, float] = field(default_factory=dict)
    _spreads: dict[int, float] = field(default_factory=dict)

    @property
    def need(self) -> Need:
        return self.splitter.need

    def build(self) -> Built | None:
        """The stages are first rated alone, which is quick. The whole machine then shows what its shafts need."""
        sound, may_lighten = None, True
        for _ in range(_TRAIN_ROUNDS):
            if not (sketches := self._rated_sketches(may_lighten)):
                break
            may_lighten = False
            if (built := self._tried(sketches, [self.need.material.name] * len(sketches))) is None:
                if sound:
                    break
                continue
            if built.surplus <= MOST_SURPLUS or sound:
                return self._cheaper(built)
            sound, may_lighten = built, True
            if self._rated_sketches(True) == sketches:
                break
        return sound and self._cheaper(sound)

    def _proposed(self) -> Sequence[Sketch]:
        found = self.splitter.proposal(self.ratios, Allowances(self._burdens, self._bulks, self._spreads))
        return found.sketches if found else []

    def _rated_sketches(self, may_lighten: bool) -> Sequence[Sketch]:
        """Stages that carry their torques. Their burdens fall only in the first rounds, so that the rounds end."""
        aim = _STEEL_AIM if self.need.has_oil else _AIM
        for count in range(2 * _STAGE_ROUNDS):
            sketches, is_settled = self._proposed(), True
            for at, stage in enumerate(self._loaded(sketches, [self.need.material.name] * len(sketches))):
                margin = _margin(solution_of(stage), vars(stage)["torque"]) if stage else 0.0
                if stage is None or _other_troubles(solution_of(stage)):
                    self._bulks[at], is_settled = self._grown(at), False
                    self.trouble = _other_troubles(solution_of(stage)) if stage else self.trouble
                    self._spreads[at] = 1.03 * sketches[at].distance
                elif margin < _NEAR_ENOUGH[0] * aim or (
                    margin > _NEAR_ENOUGH[1] * aim and may_lighten and count < _STAGE_ROUNDS - 1
                ):
                    self._burdens[at] = self._burdens.get(at, 1.0) * min(max(aim / max(margin, 0.1), 0.6), 4)
                    is_settled &= margin > 1 and self._proposed() == sketches
            if is_settled:
                return sketches
        return []

    def _grown(self, at: int) -> float:
        return self._bulks.get(at, 1.0) * _GROWTH

    def _loaded(self, sketches: Sequence[Sketch], materials: Sequence[str]) -> Iterator[Design | None]:
        """Each stage alone, at the torque that reaches it. It is None if its teeth cannot be made."""
        need, layout = self.need, self.splitter.layout
        torque, speed = need.torque, need.speed
        for at, (sketch, material) in enumerate(zip(sketches, materials, strict=True)):
            self.tick()
            duty = {"torque": float(f"{torque:.4g}"), "speed": float(f"{speed:.4g}"), "life": need.life(layout)}
            try:
                yield changed(_stage(need, sketch, at, material), **duty, application_factor=need.application_factor)
            except DesignError as refusal:
                self.trouble = cause_of(refusal)
                yield None
            torque, speed = torque * sketch.ratio * sketch.efficiency, speed / sketch.ratio

    def _tried(self, sketches: Sequence[Sketch], materials: Sequence[str]) -> Built | None:
        """The whole machine. If it is not sound, the stages at fault get more room or more strength."""
        need, layout = self.need, self.splitter.layout
        self.tick()
        try:
            train = housed_train(
                need, layout, [_stage(need, each, at, materials[at]) for at, each in enumerate(sketches)]
            )
        except DesignError as refusal:
            self.trouble = cause_of(refusal).partition(" Gears with more")[0]
            self._make_room(sketches, refusal.shaft if isinstance(refusal, NoRoom) else "")
            return None
        solution = solution_of(train)
        faults = [each for each in solution.faults if each.severity != "note"]
        for fault in faults:
            self.trouble, at = fault.cause, _stage_in(fault.part or fault.cause, len(sketches))
            if fault.code in ("overloaded", "out_of_range") and at is not None:
                meshes = [each for each in solution.meshes if each["parts"][0].startswith(f"stage_{at + 1}_")]
                self._burdens[at] = self._burdens.get(at, 1.0) * 1.06 / min(surplus_of(meshes), 1) ** 2.5
            else:
                self._make_room(
                    sketches, _shaft_in(fault.cause, len(sketches)) or ("" if at is None else _shaft_of(at))
                )
        return None if faults else Built(layout, sketches, train)

    def _make_room(self, sketches: Sequence[Sketch], shaft: str) -> None:
        """A shaft gets a larger pinion, and more distance to the shaft before it. With no shaft, all of them do."""
        names = [*map(_shaft_of, range(len(sketches))), "output"]
        for at in [names.index(shaft)] if shaft in names else range(len(sketches)):
            if at < len(sketches):
                self._bulks[at] = self._grown(at)
            for near in {max(at - 1, 0), min(at, len(sketches) - 1)}:
                self._spreads[near] = max(self._spreads.get(near, 0), 1.07 * sketches[near].distance)

    def _cheaper(self, built: Built) -> Built:
        """Where even the smallest teeth are far too strong, they are made of the cheapest steel that will do."""
        if built.surplus <= MOST_SURPLUS or self.need.given_material or self.need.material.name != HARD_STEEL:
            return built
        materials, count = [HARD_STEEL] * len(built.sketches), len(built.sketches)
        for name in reversed(_SOFTER) if built.layout != "worm" else ():
            for at, stage in enumerate(self._loaded(built.sketches, [name] * count)):
                if (
                    stage
                    and _margin(solution_of(stage), vars(stage)["torque"]) >= _AIM
                    and not _other_troubles(solution_of(stage))
                ):
                    materials[at] = name
        return (set(materials) != {HARD_STEEL} and self._tried(built.sketches, materials)) or built


def housed_train(need: Need, layout: Layout, stages: Sequence[Design]) -> Train:
    return Train(
        stages=stages,
        torque=None if need.power else need.torque,
        power=need.power,
        speed=need.speed,
        life=need.life(layout),
        application_factor=need.application_factor,
        housing=True,
        housing_material=need.housing_material,
        motor=need.motor.name if need.motor else None,
    )


def cause_of(refusal: DesignError) -> str:
    """The message without its remedy, which names parameters that a gearbox does not have."""
    return str(refusal).partition(" Try ")[0]


def worm_friction_of(need: Need, worm: Sketch) -> float:
    """The stage is given its friction, so that its mesh and its rating have one efficiency."""
    sliding = math.pi * math.hypot(worm.diameter, worm.teeth[0] * worm.module) * need.speed / 60_000
    return round(worm_friction(sliding), 4) if need.has_oil else PRINTED_FRICTION


def _stage(need: Need, sketch: Sketch, at: int, material: str) -> Design:
    common: Changes = {"module": sketch.module, "width": sketch.width, "process": need.process}
    if sketch.kind == "worm-drive":
        common |= {
            "material": (material, "bronze") if need.has_oil else material,
            "friction": worm_friction_of(need, sketch),
        }
        return _made(WormDrive, starts=sketch.teeth[0], teeth=sketch.teeth[1], diameter=sketch.diameter, **common)
    common |= {"teeth": sketch.teeth, "material": material, "greased": MATERIALS[material].is_plastic or None}
    pinion, mate = sketch.teeth[:2]
    # The least shift that avoids undercut. A steel pinion gets more, which evens out the sliding and the strength.
    least = max(math.ceil(100 * (17.1 - pinion) / 17.1) / 100, 0.0) * (pinion < 17)
    shift = max(least, 0.3 if need.has_oil and mate >= max(2 * pinion, 30) else 0.0)
    if sketch.kind == "bevel":
        return _made(Bevel, shift=shift or None, **common)
    if sketch.kind == "planetary":
        return _made(Planetary, shift=(least, -least, "auto") if least else None, **common)
    # The hands alternate, so that the thrusts on a shaft oppose each other. A motor's bearings take no thrust.
    # A narrow face gains little from a helix, and its span cannot be measured.
    is_helical = need.has_oil and not (need.motor and at == 0) and sketch.width >= 0.085 * sketch.wheel + 1
    shifts = (shift, -shift if mate >= 30 else 0.0) if shift else None
    return _made(Pair, shift=shifts, helix_angle=_HELIX * (-1) ** at if is_helical else None, **common)


@shared
def _made(kind: type[Design], **keywords: object) -> Design:
    return kind(**keywords)  # type: ignore[arg-type]


def _margin(stage: Solution, torque: float) -> float:
    """A stage's capacity over its torque. The flanks of plastic teeth must not get too hot either."""
    margins = [stage.whole["rated_torque"] / torque]
    for rating in (each["rating"] for each in stage.meshes):
        for name, heat in zip(rating["materials"], rating.get("flank_temperature", [None] * 2), strict=True):
            hottest = min(MATERIALS[name].hottest or 0, 100)
            margins += [(hottest - AMBIENT) / (heat - AMBIENT)] if heat and heat > AMBIENT else []
    return min(margins)


def _other_troubles(stage: Solution) -> str:
    """The warnings that more width would not clear."""
    faults = (each for each in stage.faults if each.severity != "note" and each.code != "overloaded")
    return " ".join(each.cause for each in faults if "°C" not in each.cause)


def _shaft_of(at: int) -> str:
    """The shaft that drives a stage."""
    return f"stage_{at}_output" if at else "input"


def _shaft_in(cause: str, count: int) -> str | None:
    return next((each for each in (*map(_shaft_of, range(count)), "output") if f"shaft {each} " in cause), None)


def _stage_in(text: str, count: int) -> int | None:
    return next((at for at in range(count) if text.startswith(f"stage_{at + 1}")), None)
