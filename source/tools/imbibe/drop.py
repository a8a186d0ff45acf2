"""A drop above the liquid that has soaked in, frame by frame."""
from typing import Any, List, Tuple

import numpy as np
from matplotlib.figure import Figure

from .drawing import length_unit
from .errors import ResultError
from .results import Run
from .settings import drop_caps
from .vtu import Array

MOST_IN_STRIP = 6
DROP, WET, DRY = "#5aa5d6", "#2f6fb5", "#f3ead6"


def shows_drop(run: Run) -> bool:
    return bool(drop_caps(run.directory, run.scales["reservoir_volume"]))


def cap_outline(radius: float, height: float) -> Array:
    """From the edge to the top."""
    if height <= 0:
        return np.zeros((1, 2))
    sphere = (radius**2 + height**2) / (2 * height)
    angles = np.linspace(2 * np.arctan2(height, radius), 0, 60)
    return np.asarray(np.c_[sphere * np.sin(angles), height - sphere * (1 - np.cos(angles))])


def moments(run: Run) -> List[Tuple[float, Array, Array]]:
    """The time, the drop's outline and the front, at time 0 and at each output time."""
    caps = np.array(drop_caps(run.directory, run.scales["reservoir_volume"]))
    if caps.size == 0:
        raise ResultError(f"'{run.directory}' has no single drop in SI units to draw")
    fronts = [(front["time"][0], np.c_[front["r"], front["z"]]) for front in run.fronts()]
    if fronts[0][0] > 0:
        fronts.insert(0, (0, np.zeros((1, 2))))
    return [(time, cap_outline(*caps[np.argmin(np.abs(caps[:, 0] - time)), 1:]), front) for time, front in fronts]


def draw_moment(axes: Any, run: Run, all_moments: List[Tuple[float, Array, Array]], index: int) -> None:
    unit, (time, cap, front) = length_unit([run]), all_moments[index]
    points = np.concatenate([outline for moment in all_moments for outline in moment[1:]]) / unit.size
    width, top = 1.08 * points[:, 0].max(), 1.1 * points[:, 1].max()
    bottom = -(run.thickness() or 0) / unit.size or 1.15 * points[:, 1].min()
    axes.axhspan(bottom, 0, color=DRY, linewidth=0)
    for outline, colour in (cap, DROP), (front, WET):
        axes.fill(*np.r_[outline, outline[::-1] * [-1, 1]].T / unit.size, color=colour, linewidth=0)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(xlim=(-width, width), ylim=(bottom, top), aspect="equal", xlabel=unit.label("r"), ylabel=unit.label("z"))
    axes.set_title(run.time_text(time), fontsize="medium")


def strip_figure(runs: List[Run]) -> Any:
    """Up to six moments of each run."""
    figure = Figure(figsize=(12, 5 * len(runs)), layout="constrained")
    grid = figure.add_gridspec(2 * len(runs), MOST_IN_STRIP // 2)
    for row, run in enumerate(runs):
        found = moments(run)
        for place, index in enumerate(np.unique(np.linspace(0, len(found) - 1, MOST_IN_STRIP).round().astype(int))):
            draw_moment(figure.add_subplot(grid[MOST_IN_STRIP * row + place]), run, found, index)
    return figure
