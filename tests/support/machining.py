"""Brute-force machining: how far points lie from the surface that a tool leaves.

A tool is its signed distance function. It is moved through every position, and the deepest it ever
reaches past a point is how far that point is outside the part. No envelope theory is used.
Every function gives mm, positive outside the material.
"""

import numpy as np


def lowest(function, reach):
    """The least of function(angles) for each row over -reach..reach, zooming in on several valleys."""
    grid = reach[:, None] * np.linspace(-1, 1, 241)
    values = function(grid)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    valleys = np.where((values <= padded[:, :-2]) & (values <= padded[:, 2:]), values, np.inf)
    rows, best = np.arange(len(grid)), values.min(axis=1)
    for start in np.argsort(valleys, axis=1)[:, :3].T:
        centre, step = grid[rows, start], reach / 120
        for _ in range(7):
            trial = centre[:, None] + step[:, None] * np.linspace(-1, 1, 9)
            found = function(trial)
            centre, step = trial[rows, found.argmin(axis=1)], step / 4
            best = np.minimum(best, found.min(axis=1))
    return best


def wrapped(value, period):
    return np.abs((value + period / 2) % period - period / 2)


def rounded_trapezoid(across, height, half_tip, angle, radius):
    """Distance to a tool tooth whose tip is at height 0 and which widens upward."""
    corner = half_tip - radius * (1 - np.sin(angle)) / np.cos(angle)
    x, y = across - corner, height - radius
    to_flank = x * np.cos(angle) - y * np.sin(angle)
    round_is_nearest = (x > 0) & (x * np.sin(angle) + y * np.cos(angle) < 0)
    return np.where(round_is_nearest, np.hypot(x, y), np.maximum(to_flank, -y)) - radius


def _polar(points, width, herringbone):
    x, y, z = points.T
    return np.hypot(x, y), np.arctan2(y, x), np.minimum(z, width - z) if herringbone else z


def hobbed(points, *, module, teeth, width, tip_diameter, root_radius, shift=0, helix_angle=0, herringbone=False,
           pressure_angle=20, dedendum=1.25, backlash=0, **_):  # fmt: skip
    """An external gear, cut by a rack that rolls on its reference cylinder."""
    alpha, beta = np.radians([pressure_angle, helix_angle])
    radius, angle, z = _polar(points, width, herringbone)
    pitch_radius = module * teeth / 2 / np.cos(beta)
    tool_tip = pitch_radius + (shift - dedendum) * module
    half_tip = np.pi * module / 4 + backlash / 4 - dedendum * module * np.tan(alpha)

    def to_rack(seen_at):
        travel = pitch_radius * (seen_at - angle[:, None])
        along = (radius[:, None] * np.sin(seen_at) - travel - z[:, None] * np.tan(beta)) * np.cos(beta)
        across = wrapped(along - np.pi * module / 2, np.pi * module)
        return rounded_trapezoid(
            across, radius[:, None] * np.cos(seen_at) - tool_tip, half_tip, alpha, root_radius * module
        )

    reach = np.arccos(np.clip((tool_tip - 0.05 * module) / radius, -1, 1)) + 0.01
    return np.maximum(-lowest(to_rack, reach), radius - tip_diameter / 2)


def shaped(points, *, module, teeth, width, tip_diameter, root_radius, cutter_teeth, shift=0, helix_angle=0,
           herringbone=False, pressure_angle=20, dedendum=1.25, backlash=0, **_):  # fmt: skip
    """A ring gear, cut by a pinion with rounded tips that turns with it."""
    from scipy.optimize import brentq

    def inv(a):
        return np.tan(a) - a

    alpha, beta = np.radians([pressure_angle, helix_angle])
    alpha_t, m_t = np.arctan(np.tan(alpha) / np.cos(beta)), module / np.cos(beta)
    cutter_shift = min(-shift, 0)
    target = inv(alpha_t) - 2 * np.tan(alpha) * (shift + cutter_shift) / (teeth - cutter_teeth)
    distance = m_t * (teeth - cutter_teeth) / 2 * np.cos(alpha_t) / np.cos(brentq(lambda a: inv(a) - target, 0, 1.5))
    base, rounding = m_t * cutter_teeth / 2 * np.cos(alpha_t), root_radius * module
    # The cutter is a sharp tooth, smaller all round by the rounding, and then grown by it.
    tip = m_t * teeth / 2 + (dedendum - shift) * module - distance - rounding
    thickness = module * (np.pi / 2 + 2 * cutter_shift * np.tan(alpha)) + backlash / 2
    half_base = thickness / (module * cutter_teeth) + inv(alpha_t) - rounding / base
    corner = tip * np.exp(1j * (half_base - inv(np.arccos(base / tip))))

    radius, angle, z = _polar(points, width, herringbone)
    angle = angle - z * np.tan(beta) / (m_t * teeth / 2)

    def to_cutter(seen_at):
        ring_turn = seen_at - angle[:, None] + np.pi / teeth
        seen = (radius[:, None] * np.exp(1j * seen_at) - distance) * np.exp(-1j * ring_turn * teeth / cutter_teeth)
        r, theta = np.abs(seen), wrapped(np.angle(seen), 2 * np.pi / cutter_teeth)
        pressure = np.arccos(np.minimum(base / r, 1))
        to_flank = base * (theta + inv(pressure) - half_base)
        at_corner = (theta > np.angle(corner)) & (base * np.tan(pressure) - to_flank > np.sqrt(tip**2 - base**2))
        sharp = np.where(at_corner, np.abs(r * np.exp(1j * theta) - corner), np.maximum(to_flank, r - tip))
        return np.where(r > base, sharp - rounding, np.inf)

    in_plane = -lowest(to_cutter, np.full(len(radius), 1.2))
    # Square to a helical flank the distance is less, by between this and 1.
    return np.maximum(in_plane * np.cos(beta), tip_diameter / 2 - radius)


def turned(points, *, module, starts, diameter, root_radius, hand="right", pressure_angle=20, addendum=1,
           dedendum=1.25, backlash=0, **_):  # fmt: skip
    """A ZA worm, cut on a lathe by a tool that lies in the axial plane."""
    radius, angle, z = _polar(points, 0, False)
    gamma = np.arctan(starts * module / diameter)
    alpha = np.arctan(np.tan(np.radians(pressure_angle)) / np.cos(gamma))
    advance = module * starts / 2 * (1 if hand == "right" else -1)
    half_tip = np.pi * module / 4 + backlash / 4 / np.cos(gamma) - dedendum * module * np.tan(alpha)

    def to_tool(axial):
        across = wrapped(axial - np.pi * module / 2, np.pi * module)
        return rounded_trapezoid(
            across, radius - diameter / 2 + dedendum * module, half_tip, alpha, root_radius * module
        )

    axial, step = z - advance * angle, 1e-6 * module
    slope = (to_tool(axial + step) - to_tool(axial - step)) / (2 * step)
    return np.maximum(
        -to_tool(axial) / np.hypot(1, slope * advance / radius), radius - diameter / 2 - addendum * module
    )


def hobbed_wheel(points, *, module, starts, diameter, teeth, width, root_radius, outer_diameter, phase, shift=0,
                 hand="right", pressure_angle=20, backlash=0, **_):  # fmt: skip
    """A worm wheel, cut by a ZA hob that turns with it. At `phase`, a thread of the hob points at the wheel's axis."""
    radius, angle, z = _polar(points, 0, False)
    gamma, sense = np.arctan(starts * module / diameter), 1 if hand == "right" else -1
    alpha = np.arctan(np.tan(np.radians(pressure_angle)) / np.cos(gamma))
    distance, height = diameter / 2 + module * (teeth / 2 + shift), z - width / 2
    half_tip = np.pi * module / 4 + backlash / 4 / np.cos(gamma) - 1.25 * module * np.tan(alpha)

    def to_hob(seen_at):
        inward, along = distance - radius[:, None] * np.cos(seen_at), radius[:, None] * np.sin(seen_at)
        hob_turn = -sense * (seen_at - angle[:, None] - phase) * teeth / starts
        around = np.arctan2(height[:, None], inward) - hob_turn
        across = wrapped(along - sense * module * starts / 2 * around, np.pi * module)
        depth = diameter / 2 + 1.25 * module - np.hypot(inward, height[:, None])
        return rounded_trapezoid(across, depth, half_tip, alpha, root_radius * module)

    reach = np.arccos((distance - diameter / 2 - 1.3 * module) / radius) + 0.01
    blank = np.maximum(radius - outer_diameter / 2, diameter / 2 - module - np.hypot(distance - radius, height))
    # Square to the thread the distance is less, by between this and 1.
    return np.maximum(-lowest(to_hob, reach) * np.cos(gamma), blank)
