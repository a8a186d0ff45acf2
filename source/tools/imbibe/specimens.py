"""A sample's results as laboratories draw them."""
from typing import Any, Sequence

import numpy as np

from .drawing import MOST_TIMES_NAMED, Axes
from .errors import ResultError
from .results import Run
from .units import Unit

DRIEST_SHOWN = 1e4  # of the median suction; a soil at its residual content has no finite one


def has_uptake(run: Run) -> bool:
    """Rain has no first stage."""
    return run.has("infiltration") and run.has("drawing_pressure")


def draw_uptake(axes: Axes, runs: Sequence[Run]) -> None:
    """Against the root of the time, with the first stage's slope."""
    for number, run in enumerate(runs):
        if not run.has("infiltration"):
            raise ResultError(f"'{run.directory}' is not fed all over its top, so it has no uptake per area")
        roots, values = np.sqrt(run.statistics["time"]), run.statistics["uptake" if run.is_si else "infiltration"]
        axes.plot(roots, values, f"C{number}", label=run.label)
        if (slope := run.absorption_coefficient if run.is_si else run.scales["sorptivity"]) > 0 < values.max():
            end = min(roots[-1], 1.1 * values.max() / slope)
            axes.plot([0, end], [0, slope * end], f"C{number}--", linewidth=0.8,
                      label=f"A = {slope:.4g} kg/(m² √s)" if run.is_si else f"sorptivity {slope:.4g}")
    axes.set(xlabel="root of time" + " (√s)" * runs[0].is_si, ylabel="uptake" + " (kg/m²)" * runs[0].is_si, xlim=0)
    axes.legend(fontsize="small")


def head_unit(axes: Axes, run: Run, heads: Any) -> Unit:
    """Suctions that span decades get a scale that is logarithmic beyond the wettest."""
    sizes = np.abs(heads[heads != 0]) if np.any(heads) else np.ones(1)
    usual = float(np.quantile(sizes, 0.25))
    unit = run.unit("m", usual)
    if sizes.max() > 30 * usual:
        axes.set_xscale("symlog", linthresh=10**np.ceil(np.log10(usual / unit.size)))
        axes.set_xlim(max(heads.min(), -DRIEST_SHOWN * usual) / unit.size, max(heads.max(), 0) / unit.size)
    else:
        axes.locator_params(axis="x", nbins=4)
    return unit


def draw_profiles(axes: Axes, runs: Sequence[Run], column: str) -> None:
    """Of a column of profiles.csv, at every output time; the later the darker."""
    every = np.concatenate([rows for run in runs for rows in run.profiles()])
    length = runs[0].unit("m", every["depth"].max())
    unit = head_unit(axes, runs[0], every[column]) if column == "head" else Unit()
    for number, run in enumerate(runs):
        profiles = run.profiles()
        for index, rows in enumerate(profiles, 1):
            time = run.time_text(rows["time"][0])
            names_each = len(runs) == 1 and len(profiles) <= MOST_TIMES_NAMED
            axes.plot(rows[column] / unit.size, rows["depth"] / length.size, f"C{number}", linewidth=1.2,
                      alpha=0.25 + 0.75 * index / len(profiles),
                      label=time if names_each else f"{run.label}, to {time}" if index == len(profiles) else None)
    axes.set(xlabel=unit.label(column.replace("_", " ")),
             ylabel=length.label("from the left end" if runs[0].is_sheet else "depth"),
             ylim=((runs[0].thickness() or every["depth"].max()) / length.size, 0))
