"""Whole figures of one or several runs."""
import io
from itertools import product
from typing import Any, Callable, Dict, List, Optional, Sequence, Tuple

import numpy as np
from matplotlib.figure import Figure

from . import corners, drawing, drop, sheets, solutes, specimens
from .errors import ResultError
from .results import Run

Drawers = Dict[str, Callable[..., None]]
SECTIONS: Drawers = {"mesh": drawing.draw_mesh, "flow": drawing.draw_flow, "saturation": drawing.draw_saturation,
                     "solute": solutes.draw_solute, "stain": solutes.draw_stain, "arrival": sheets.draw_arrival}
OF_SHEETS: Drawers = {**SECTIONS, "mesh": sheets.draw_cells, "saturation": sheets.draw_wetness}
NOT_OF_SHEETS = ("fronts", "footprints", "flow", "drop", "corners")


def panels(count: int, columns: int = 3, size: Tuple[float, float] = (4.6, 4)) -> Tuple[Any, List[Any]]:
    columns = min(count, columns)
    rows = -(-count // columns)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def make_figure(kind: str, runs: Sequence[Run], time: Optional[float] = None,
                window: Optional[Sequence[float]] = None, as_band: bool = False) -> Any:
    if kind in NOT_OF_SHEETS and any(run.is_sheet for run in runs):
        raise ResultError(f"a sheet has no figure '{kind}'; try arrival or saturation")
    if kind == "fronts":
        figure, (axes,) = panels(1, size=(6, 5))
        drawing.draw_fronts(axes, runs, window)
        axes.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1.02, 1))
    elif kind == "drop":
        figure = drop.strip_figure(list(runs))
    elif kind == "footprints":
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            drawing.draw_footprints(axes, run)
    elif kind == "mark":
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            unit = drawing.length_unit([run])
            drawing.draw_mark(axes, run, unit)
            axes.set(title=run.label, aspect="equal", xlabel=unit.label("x"), ylabel=unit.label("y"))
    elif kind == "histories":
        columns = drawing.history_columns(runs)
        figure, grid = panels(len(columns), size=(4, 3))
        for axes, column in zip(grid, columns):
            drawing.draw_history(axes, runs, column, as_band)
        grid[0].legend(fontsize="small")
    elif kind == "uptake":
        figure, (axes,) = panels(1, size=(6, 4))
        specimens.draw_uptake(axes, runs)
    elif kind == "profiles":
        last = runs[0].profile()
        columns = [name for name in (last.dtype.names or ())[2:] if np.isfinite(last[name]).all()]
        figure, grid = panels(len(columns), size=(4, 5))
        for axes, column in zip(grid, columns):
            specimens.draw_profiles(axes, runs, column)
        grid[0].legend(fontsize="small")
    elif kind == "corners":
        figure, grid = panels(2 * len(runs), columns=2)
        for axes, (run, fit_corner) in zip(grid, product(runs, (corners.fit_drawing_edge, corners.fit_contact_line))):
            fit = fit_corner(run, time)
            drawing.draw_corner(axes, fit, run)
            print(fit)
        grid[0].legend()
    elif kind in SECTIONS:
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            (OF_SHEETS if run.is_sheet else SECTIONS)[kind](axes, run, time, window)
    else:
        raise ResultError(f"there is no figure '{kind}'; imbibe-plot --help lists them")
    return figure


def showable(figure: Any) -> Any:
    """A notebook then shows it, also without pyplot."""
    def picture() -> bytes:
        buffer = io.BytesIO()
        figure.savefig(buffer, format="png", bbox_inches="tight")
        return buffer.getvalue()
    figure._repr_png_ = picture
    return figure
