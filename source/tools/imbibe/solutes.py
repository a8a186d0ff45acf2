"""Maps of a solute."""
from typing import Any, Optional, Sequence, Tuple

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation
from matplotlib.tri import Triangulation

from .drawing import (Axes, central_cut, draw_fittings, fit_view, label_section, length_unit, surface, title_frame,
                      unfolded)
from .errors import ResultError
from .results import Run
from .sheets import PAPER, lay_out
from .vtu import TRACE, Array, GridFrame

INK = ["#f6c5d6", "#d9578c", "#8e1b5b", "#3d0a33"]
LEAST_SHOWN = 0.01  # of the most solute
COLOUR_BAR = (0.18, -0.75, 0.13, 1.5)  # in inches, from the middle of the right side


def has_solute(run: Run) -> bool:
    return run.has("solute_held")


def frame_with_solute(run: Run, time: Optional[float]) -> GridFrame:
    if not has_solute(run):
        raise ResultError(f"'{run.directory}' has no solute; see Solute/Concentration")
    frame = central_cut(run, time)[0] if run.is_octree else run.frame(time)
    assert isinstance(frame, GridFrame)
    return frame


def shade_solute(axes: Axes, mesh: Any, solute: Array, saturation: Array, most: float = 0,
                 is_on_paper: bool = False) -> Array:
    """With the wetting front as a line. Returns the nodes that have anything to show."""
    most = most or solute.max() or 1
    shading = axes.tricontourf(mesh, solute, np.linspace(is_on_paper * LEAST_SHOWN * most, (1 + 1e-6) * most, 21),
                               cmap=LinearSegmentedColormap.from_list("ink", [PAPER if is_on_paper else "white", *INK]))
    inches = axes.figure.dpi_scale_trans + ScaledTranslation(1, 0.5, axes.transAxes)  # A map may be very flat.
    axes.figure.colorbar(shading, cax=axes.inset_axes(COLOUR_BAR, transform=inches), label="solute per volume",
                         ticks=MaxNLocator(4))
    if saturation.min() < saturation.max() / 2:
        axes.tricontour(mesh, saturation, [saturation.max() / 2], colors="#2f6fb5", linewidths=0.9)
    nodes, is_shown = np.c_[mesh.x, mesh.y], (solute > LEAST_SHOWN * most) | (saturation > TRACE * saturation.max())
    return np.asarray(nodes[is_shown] if is_shown.any() else nodes)


def whole(nodes: Array, frame: GridFrame, numbers: Array, symmetry: str) -> Tuple[Any, Array, Array]:
    """Triangles on the distinct nodes and their mirror images, the solute and the saturation."""
    places, solute = unfolded(nodes, frame.solute[numbers], symmetry)
    return Triangulation(*places.T), solute, unfolded(nodes, frame.saturation[numbers], symmetry)[1]


def draw_solute(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None,
                most: float = 0) -> None:
    """In a vertical section or over a sheet, whether it is dissolved, sorbed or dry."""
    frame, unit = frame_with_solute(run, time), length_unit([run], window)
    if run.is_sheet:
        mesh = lay_out(axes, run, frame, window)[0]
        shade_solute(axes, mesh, frame.solute, frame.saturation, most, is_on_paper=True)
        return
    if run.is_octree:
        symmetry = "x" if "x" in run.setting("Symmetry").split() else ""
        shown = shade_solute(axes, *whole(frame.nodes / unit.size, frame, np.arange(len(frame.nodes)), symmetry), most)
    else:
        shown = shade_solute(axes, frame.halved_cells(unit.size), frame.solute, frame.saturation, most)
    fit_view(axes, shown, run, unit)
    title_frame(axes, run, frame.time)
    label_section(axes, run, window, unit)
    axes.set_xlabel(unit.label("x" if run.geometry in ("3D", "plane") else "r"))
    draw_fittings(axes, run, unit)


def draw_stain(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    """The same in the surface of a run in 3D."""
    if run.is_sheet:
        return draw_solute(axes, run, time, window)
    if not (run.is_octree and has_solute(run)):
        raise ResultError(f"'{run.directory}' has no solute in three dimensions")
    frame, unit = run.octree(time), length_unit([run], window)
    nodes, numbers = surface(frame)
    shown = shade_solute(axes, *whole(nodes / unit.size, frame, numbers, run.setting("Symmetry")))
    margin = 0.05 * np.ptp(shown, axis=0).max()
    axes.axis(np.c_[shown.min(axis=0) - margin, shown.max(axis=0) + margin].ravel())
    title_frame(axes, run, frame.time)
    label_section(axes, run, window, unit)
    axes.set(xlabel=unit.label("x"), ylabel=unit.label("y"))
