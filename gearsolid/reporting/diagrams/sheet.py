"""Which diagrams a design gets, and their layout."""

from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearsolid.drives.involute.chain import Chain
from gearsolid.drives.worms.contact import WormMesh
from gearsolid.reporting.diagrams.action import draw_action
from gearsolid.reporting.diagrams.engagement import draw_engagement
from gearsolid.reporting.diagrams.rolling import draw_rolling
from gearsolid.reporting.diagrams.shift_region import draw_shift_region
from gearsolid.reporting.diagrams.worm_contact import draw_contact_lines


def draw_sheet(source: Chain | WormMesh) -> Figure:
    """A Figure on its own, without pyplot, so that it needs no display and leaves no state behind."""
    panels: list[Callable[[Axes], None]]
    panels = _involute_panels(source) if isinstance(source, Chain) else [partial(draw_contact_lines, source)]
    columns = min(len(panels), 2)
    rows = len(panels) // columns
    figure = Figure(figsize=(max(7 * columns, 9), 6 * rows), layout="constrained")
    for index, draw in enumerate(panels, 1):
        draw(figure.add_subplot(rows, columns, index))
    return figure


def _involute_panels(chain: Chain) -> list[Callable[[Axes], None]]:
    panels: list[Callable[[Axes], None]] = [
        partial(draw, mesh) for mesh in chain.meshes for draw in (draw_engagement, draw_action)
    ]
    if len(chain.gears) <= 2:
        panels.append(partial(draw_rolling, chain.gears[0]))
    if len(chain.gears) == 2:
        panels.append(partial(draw_shift_region, chain.meshes[0], chain.tip_shortening))
    return panels
