"""Materials for gears, with the figures that the ratings and the masses need. Stresses are in MPa."""

from typing import Literal, NamedTuple

Family = Literal["iron", "other metal", "moulded", "printed"]
Treatment = Literal["St", "V", "Eh", "IF", "NT", "GG", "GGG", ""]
"""The classes of ISO 6336-5. In order: normalised, through hardened, case hardened, induction hardened, nitrided, grey
iron and nodular iron."""

_ISO = "ISO 6336-5, quality MQ, for a typical hardness of this grade"
_OURS = "Our estimate. ISO 6336 does not cover it"
_VDI = "VDI 2736 part 2, by the curve fits of GEARpie (C. Fernandes)"
_PRINTED = "Our estimate, from the tests of Martins (2024) and Dennig (2020)"


class Material(NamedTuple):
    """A material in one state. `density` is in kg/m³.

    The limits are sigma_Hlim and sigma_Flim. A moulded plastic has none, because they depend on its temperature. On a
    printed one, `bending_limit` is the permissible stress for a million cycles, and `short_life_limit` is for 100,000.
    `hardness` is in HB, and is zero on a hardened surface. A plastic must stay below `hottest`, in °C.
    """

    name: str
    description: str
    family: Family
    source: str
    aliases: tuple[str, ...] = ()
    treatment: Treatment = ""
    contact_limit: float | None = None
    bending_limit: float | None = None
    hardness: float = 0.0
    yield_strength: float = 0.0
    elastic_modulus: float = 206_000.0
    poisson_ratio: float = 0.3
    density: float = 7830.0
    short_life_limit: float | None = None
    hottest: float | None = None

    @property
    def is_plastic(self) -> bool:
        return self.family in ("moulded", "printed")

    @property
    def is_estimated(self) -> bool:
        """Whether its limits are our own, and no standard's."""
        return self.source not in (_ISO, _VDI)

    @property
    def is_surface_hardened(self) -> bool:
        return self.treatment in ("Eh", "IF", "NT")


def _iron(name: str, description: str, treatment: Treatment, limits: tuple[float, float], aliases: str) -> Material:
    return Material(name, description, "iron", _ISO, tuple(filter(None, aliases.split(", "))), treatment, *limits)


def _through(name: str, hardness: float, strength: float, limits: tuple[float, float], aliases: str) -> Material:
    steel = _iron(name, f"Steel, quenched and tempered to {hardness:g} HB", "V", limits, aliases)
    return steel._replace(hardness=hardness, yield_strength=strength)


def _case(name: str, aliases: str) -> Material:
    return _iron(name, "Steel, carburised and hardened", "Eh", (1500, 425), aliases)


def _other(name: str, description: str, family: Family, aliases: str, *elastic: float) -> Material:
    """`elastic` has Young's modulus, Poisson's ratio and the density."""
    source = {"moulded": _VDI, "printed": _PRINTED}.get(family, _OURS)
    plain = Material(name, description, family, source, tuple(filter(None, aliases.split(", "))))
    return plain._replace(elastic_modulus=elastic[0], poisson_ratio=elastic[1], density=elastic[2])


def _metal(name: str, description: str, aliases: str, limits: tuple[float, float], *elastic: float) -> Material:
    return _other(name, description, "other metal", aliases, *elastic)._replace(
        contact_limit=limits[0], bending_limit=limits[1]
    )


def _bronze(name: str, casting: str, aliases: str) -> Material:
    return _metal(name, f"Tin bronze, {casting}", aliases, (205, 40), 103_000, 0.34, 8800)


def _print(
    name: str, aliases: str, limits: tuple[float, float], modulus: float, density: float, hottest: float
) -> Material:
    plain = _other(name, "Printed flat, with solid teeth", "printed", aliases, modulus, 0.35, density)
    return plain._replace(short_life_limit=limits[0], bending_limit=limits[1], hottest=hottest)


_MILD = _iron("mild-steel", "Steel, normalised, 150 HB", "St", (340, 137), "S235, S275, St37, A36, 1018, 1020")
MATERIALS = {
    each.name: each
    for each in (
        _MILD._replace(hardness=150),
        _through("C45", 200, 490, (545, 211), "steel, 1045, C45E, Ck45, S45C, EN8, 1.0503"),
        _through("34CrNiMo6", 240, 1000, (700, 290), "4340, EN24, 1.6582"),
        _through("42CrMo4", 300, 750, (767, 314), "4140, SCM440, EN19, 1.7225"),
        _iron(
            "42CrMo4-induction",
            "Steel, flanks and roots induction hardened",
            "IF",
            (1180, 366),
            "4140 induction, 42CrMo4 induction hardened, 4140 induction hardened",
        ),
        _iron("42CrMo4-nitrided", "Steel, nitrided", "NT", (998, 363), "4140 nitrided"),
        _iron("31CrMoV9", "Nitriding steel, nitrided", "NT", (1250, 420), "31CrMoV9 nitrided, 1.8519"),
        _case("16MnCr5", "5115, 1.7131, 20MnCr5, case hardened"),
        _case("8620", "20NiCrMo2"),
        _case("18CrNiMo7-6", "17CrNiMo6, 1.6587"),
        _MILD._replace(
            name="stainless",
            description="Stainless steel 304",
            source="Our estimate: the limits of mild steel",
            aliases=("stainless steel", "304", "stainless 304", "304 stainless", "SS304", "1.4301"),
            hardness=150,
            elastic_modulus=193_000,
            poisson_ratio=0.29,
            density=7900,
        ),
        _iron("grey-iron", "Grey cast iron, 200 HB", "GG", (339, 59), "gray iron, cast iron, GG25, GJL-250")._replace(
            hardness=200, elastic_modulus=118_000, poisson_ratio=0.26, density=7200
        ),
        _iron(
            "nodular-iron", "Pearlitic nodular iron, 220 HB", "GGG", (526, 196), "ductile iron, GGG60, GJS-600"
        )._replace(hardness=220, yield_strength=500, elastic_modulus=173_000, density=7200),
        _bronze("bronze", "sand cast", "tin bronze, phosphor bronze, CuSn12"),
        _bronze("chill-cast-bronze", "chill cast", ""),
        _bronze("centrifugal-bronze", "cast centrifugally", ""),
        _metal("brass", "Free-cutting brass", "CuZn39Pb3, C360", (200, 40), 97_000, 0.34, 8500),
        _metal("aluminium", "Aluminium 6061-T6", "aluminum, 6061, 6061-T6", (170, 35), 69_000, 0.33, 2700),
        _other(
            "POM", "Acetal, moulded or machined", "moulded", "acetal, Delrin, POM-C, POM-H", 3200, 0.35, 1415
        )._replace(hottest=165),
        _other("PA66", "Polyamide 66, moulded or machined", "moulded", "nylon 66", 1850, 0.3, 1140)._replace(
            hottest=255
        ),
        _print("PLA", "", (9, 6), 3000, 1240, 45),
        _print("PETG", "", (6, 4), 1900, 1270, 60),
        _print("nylon", "printed nylon", (12, 8), 1200, 1100, 70),
        _print("resin", "", (6, 4), 2000, 1180, 45)._replace(
            description="Printed photopolymer", source="Our estimate: the lowest limits of the other printed materials"
        ),
    )
}
USUAL = MATERIALS["C45"]
# fmt: off
TENSILE_STRENGTHS = {
    "mild-steel": 400, "C45": 700, "34CrNiMo6": 800, "42CrMo4": 950, "42CrMo4-induction": 900, "42CrMo4-nitrided": 900,
    "31CrMoV9": 1000, "16MnCr5": 700, "8620": 700, "18CrNiMo7-6": 1000, "stainless": 520, "grey-iron": 250,
    "nodular-iron": 600, "bronze": 260, "chill-cast-bronze": 270, "centrifugal-bronze": 280, "brass": 400,
    "aluminium": 290, "POM": 65, "PA66": 55, "PLA": 50, "PETG": 45, "nylon": 45, "resin": 45,
}
"""Typical values for a shaft of about 40 mm. A steel with a hardened surface has the strength of its core."""
# fmt: on
HARDENED_STEEL = MATERIALS["16MnCr5"]
"""A rating uses this steel for a bought pin or roller. The real steel of those is stronger."""
BOUGHT_STEEL = Material("steel", "A part that is bought", "iron", "")
