"""A sheet seen from above."""
from typing import Any, Optional, Sequence, Tuple

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection

from .drawing import Axes, add_saturation_bar, label_section, shade, title_frame
from .errors import ResultError
from .results import Run
from .units import Unit
from .vtu import Array, GridFrame

PAPER = "#efe7d4"
ISOCHRONES = 8


def sheet_frame(run: Run, time: Optional[float]) -> GridFrame:
    if not run.is_sheet:
        raise ResultError(f"'{run.directory}' is no sheet; see Sample/Shape")
    frame = run.frame(time)
    assert isinstance(frame, GridFrame)
    return frame


def lay_out(axes: Axes, run: Run, frame: GridFrame, window: Optional[Sequence[float]]) -> Tuple[Any, Unit]:
    """Draws the dry sheet and the probes. Returns its triangles, which keep to the outline, and their unit."""
    unit = run.unit("m", float(np.abs(frame.nodes).max() if window is None else np.abs(window).max()) / 10)
    nodes = frame.nodes / unit.size
    axes.add_collection(PolyCollection(nodes[frame.cells], color=PAPER, linewidth=0.5, zorder=0))
    axes.autoscale()
    for number, probe in enumerate(run.probes, 1):
        place = np.array(probe) / unit.size
        axes.plot(*place, "x", color="black", zorder=5)
        axes.annotate(str(number), place, (4, 3), textcoords="offset points", fontsize="small", zorder=5)
    label_section(axes, run, window, unit)
    axes.set(xlabel=unit.label("x"), ylabel=unit.label("y"))
    title_frame(axes, run, frame.time)
    return frame.halved_cells(unit.size), unit


def draw_wetness(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    frame = sheet_frame(run, time)
    add_saturation_bar(axes, shade(axes, lay_out(axes, run, frame, window)[0], frame.saturation))


def draw_cells(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    frame = sheet_frame(run, time)
    unit = lay_out(axes, run, frame, window)[1]
    axes.add_collection(PolyCollection(frame.nodes[frame.cells] / unit.size, facecolor="none", edgecolor="#23435f",
                                       linewidth=0.25))
    axes.set_title(f"{run.label}: {len(frame.cells)} cells", fontsize="medium")


def draw_arrival(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    """When the front first passed each place."""
    frame = sheet_frame(run, time)
    mesh, clock = lay_out(axes, run, frame, window)[0], run.unit("s", frame.time)
    times: Array = frame.arrival_time / clock.size
    mesh.set_mask(np.isnan(times[mesh.triangles]).any(axis=1))
    if mesh.mask.all():
        return
    evenly_in_root = (np.arange(ISOCHRONES + 1) / ISOCHRONES)**2 * 1.05 * np.nanmax(times)
    levels = [float(f"{level:.2g}") for level in evenly_in_root]
    shading = axes.tricontourf(mesh, np.nan_to_num(times), levels,
                               colors=colormaps["YlGnBu"](np.linspace(0.75, 0.1, ISOCHRONES)))
    axes.tricontour(mesh, np.nan_to_num(times), levels[1:], colors="black", linewidths=0.4)
    axes.figure.colorbar(shading, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label=clock.label("arrival time"),
                         ticks=levels[::2], format="%g")
