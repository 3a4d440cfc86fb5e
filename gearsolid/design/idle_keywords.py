"""Idle keywords: a kind does not use them, but earlier releases accepted them at their default values.

The default value is still accepted, and the design has it as an attribute. Any other value is refused.
A new kind needs no entry here.
"""

from collections.abc import Mapping

_WEBS = dict.fromkeys(
    ("web_thickness", "web_side", "web_holes", "web_hole_diameter", "spokes", "spoke_width", "rim_thickness")
)
_RINGS = dict.fromkeys(("outer_diameter", "cutter_teeth"))
_BORES = dict.fromkeys(("bore_shape", "bore_flat", "bore_allowance", "fit", "key_width", "key_depth"))
_HUBS = dict.fromkeys(("hub_diameter", "hub_length", "hub_side", "set_screws", "set_screw_diameter"))

IDLE_KEYWORDS: Mapping[str, Mapping[str, object]] = {
    "worm": {**_WEBS, **dict.fromkeys(("bolts", "bolt_diameter", "bolt_circle", "chamfer"))},
    "rack": {
        **_WEBS,
        **_RINGS,
        **_BORES,
        **_HUBS,
        **dict.fromkeys(("bolt_circle", "torque", "shift", "tip_relief_length")),
        **dict.fromkeys(("bore", "tip_relief", "crowning"), 0.0),
        **dict.fromkeys(("span_teeth", "ball_diameter"), "auto"),
        "keyway": False,
    },
    "rack-pinion": {**_RINGS, "bolt_circle": None},
    "bevel": {"hub_side": None},
    "crossed": {**_RINGS, "herringbone": False, "transverse_module": None},
    "spiroid": {"hub_side": None},
    "pin-worm": {**dict.fromkeys(("hub_side", "chamfer", "dedendum", "root_radius")), "addendum": 1.0},
}


def without_idle(kind: str, keywords: Mapping[str, object]) -> dict[str, object]:
    """The keywords without those that are idle."""
    idle = IDLE_KEYWORDS.get(kind, {})

    def is_idle(name: str, value: object) -> bool:
        return name in idle and (value is None or (isinstance(value, int | float | str) and value == idle[name]))

    return {name: value for name, value in keywords.items() if not is_idle(name, value)}
