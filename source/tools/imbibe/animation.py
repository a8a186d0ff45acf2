"""A run's frames in turn, as a GIF."""
from functools import partial
from pathlib import Path
from typing import Callable, Tuple

from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.figure import Figure

from . import drop, sheets, solutes
from .drawing import Axes
from .results import Run

Painter = Callable[[Axes, int], None]


def painter_of(run: Run) -> Tuple[Painter, int]:
    """What draws each frame, and their number. A solute keeps one view and one scale of colours."""
    if not run.is_sheet and (run.is_column or not solutes.has_solute(run)):
        moments = drop.moments(run)
        return lambda axes, index: drop.draw_moment(axes, run, moments, index), len(moments)
    times = list(run.frame_files())
    draw = sheets.draw_wetness
    if solutes.has_solute(run):
        most = max(solutes.frame_with_solute(run, time).solute.max() for time in times)
        draw = partial(solutes.draw_solute, most=most)
    last = Figure().add_subplot()
    draw(last, run, times[-1])

    def paint(axes: Axes, index: int) -> None:
        draw(axes, run, times[index])
        axes.axis(last.axis())
    return paint, len(times)


def save_animation(run: Run, path: Path) -> None:
    figure, (paint, count) = Figure(figsize=(6, 3.6), layout="constrained"), painter_of(run)

    def draw(index: int) -> None:
        figure.clear()
        paint(figure.add_subplot(), index)
    FuncAnimation(figure, draw, count).save(path, PillowWriter(fps=max(2, count // 4)), dpi=100)
