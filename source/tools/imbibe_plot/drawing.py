"""Each function draws on axes that the caller owns."""
from typing import Any, List, Optional, Sequence

import matplotlib.tri as triangles
import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .corners import CornerFit
from .results import Run
from .vtu import Array, Frame, GridFrame

Axes = Any

HISTORIES = {"front_radius": "m", "front_depth": "m", "wetted_volume": "m³", "influx": "m³/s", "front_angle": ""}


def label_section(axes: Axes, run: Run, window: Optional[Sequence[float]] = None) -> None:
    axes.set(xlabel="r" + run.unit("m"), ylabel="z" + run.unit("m"), aspect="equal")
    axes.ticklabel_format(scilimits=(-2, 4))
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5]))
    if window:
        axes.axis(window)


def draw_fronts(axes: Axes, runs: Sequence[Run], window: Optional[Sequence[float]] = None) -> None:
    """Every stored front, the later the darker."""
    for number, run in enumerate(runs):
        fronts = run.fronts()
        for index, front in enumerate(fronts, 1):
            axes.plot(front["r"], front["z"], f"C{number}", linewidth=1.1, alpha=0.3 + 0.7 * index / len(fronts),
                      label=f"{run.label}, to t = {front['time'][0]:.3g}" if index == len(fronts) else None)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set_xlim(left=0)
    label_section(axes, runs[0], window)


def footprint(frame: GridFrame, symmetry: str) -> List[Array]:
    """The edges of the wet surface, to within a cell, as lines of x and y."""
    on_surface = frame.nodes[:, 2] == 0
    nodes, kept = np.unique(frame.nodes[on_surface, :2], axis=0, return_index=True)
    distance = frame.front_distance[on_surface][kept]
    level = np.median(distance[distance > 0]) / 20  # the level 0 itself would follow the cells' steps
    lines = list(Figure().add_subplot().tricontour(*nodes.T, distance, [level]).allsegs[0])
    for plane, mirror in ("x", [-1, 1]), ("y", [1, -1]):
        if plane in symmetry.lower().split():
            lines += [line * mirror for line in lines]
    return lines


def draw_footprints(axes: Axes, run: Run) -> None:
    """Seen from above, at every output time; the later the darker."""
    times = list(run.frame_files())
    for index, frame in enumerate(run.octrees(), 1):
        axes.add_collection(LineCollection(footprint(frame, run.setting("Symmetry")), linewidth=1.1,
                                           alpha=0.3 + 0.7 * index / len(times)))
    axes.autoscale()
    axes.set_title(f"{run.label}, to t = {times[-1]:.3g}", fontsize="medium")
    label_section(axes, run)
    axes.set(xlabel="x" + run.unit("m"), ylabel="y" + run.unit("m"))


def draw_history(axes: Axes, runs: Sequence[Run], column: str) -> None:
    for number, run in enumerate(runs):
        rows = run.statistics[run.statistics["wetted_volume"] > 0]
        if column in (rows.dtype.names or ()):
            axes.plot(rows["time"], rows[column], f"C{number}" + ("o-" if len(rows) < 20 else "-"), label=run.label)
            if column == "influx" and rows[column].min() > 0 and rows[column].max() > 10 * rows[column].min():
                axes.set_yscale("log")
    unit = " (degrees)" if column == "front_angle" else runs[0].unit(HISTORIES[column])
    axes.set(xlabel="time" + runs[0].unit("s"), ylabel=column.replace("_", " ") + unit)
    axes.ticklabel_format(axis="x", scilimits=(-2, 4))


def draw_mesh(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    outlines = run.frame(time).outlines()
    axes.add_collection(PolyCollection(outlines, facecolor="#e6eff8", edgecolor="#23435f", linewidth=0.35))
    axes.autoscale()
    axes.set_title(f"{run.label}: {len(outlines)} cells", fontsize="medium")
    label_section(axes, run, window)


def draw_streamlines(axes: Axes, frame: Frame, mesh: Any, kept: Array, front: Array, window: Sequence[float]) -> None:
    """Traced from points spread evenly along the visible part of the front."""
    r, z = np.linspace(window[0], window[1], 400), np.linspace(window[2], window[3], 400)
    grid = np.meshgrid(r, z)
    u, v = (triangles.LinearTriInterpolator(mesh, component)(*grid) for component in frame.velocity[kept].T)
    seen = front[(front["r"] <= r[-1]) & (front["r"] >= r[0]) & (front["z"] >= z[0])]
    options = {"color": "white", "linewidth": 0.8, "arrowsize": 0.7}
    if len(seen) < 2:
        axes.streamplot(r, z, u, v, density=0.8, **options)
        return
    along = np.r_[0, np.cumsum(np.hypot(np.diff(seen["r"]), np.diff(seen["z"])))]
    at = (np.arange(12) + 0.5) / 12 * along[-1]
    seeds = np.c_[np.interp(at, along, seen["r"]), np.interp(at, along, seen["z"])]
    tangent = np.gradient(seeds, axis=0)
    seeds += 3 * max(r[1] - r[0], z[1] - z[0]) * np.c_[tangent[:, 1], -tangent[:, 0]] / np.hypot(*tangent.T)[:, None]
    axes.streamplot(r, z, u, v, start_points=np.clip(seeds, [r[1], z[1]], [r[-2], z[-2]]), density=8,
                    broken_streamlines=False, maxlength=3, **options)


def draw_flow(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    """Pressure contours and streamlines."""
    frame, front = run.frame(time), run.front(time)
    window = window or [0, 1.02 * front["r"].max(), 1.02 * front["z"].min(), 0]
    nodes, kept, number = np.unique(frame.nodes, axis=0, return_index=True, return_inverse=True)  # some are repeated
    mesh = frame.triangles(nodes, number.ravel())

    pressure = frame.pressure[kept]
    visible = pressure[np.all((nodes >= [window[0], window[2]]) & (nodes <= [window[1], window[3]]), axis=1)]
    low, high = (visible.min(), visible.max()) if visible.size > 1 else (pressure.min(), pressure.max())
    levels = np.linspace(low - 1e-6 * (high - low), high + 1e-6 * (high - low) + 1e-12 * (1 + abs(high)), 21)
    filled = axes.tricontourf(mesh, np.clip(pressure, low, high), levels, cmap="viridis")
    axes.figure.colorbar(filled, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label="pressure" + run.unit("Pa"),
                         ticks=MaxNLocator(4))
    draw_streamlines(axes, frame, mesh, kept, front, window)
    axes.plot(front["r"], front["z"], "black", linewidth=1)
    axes.set_title(f"{run.label}, t = {frame.time:.3g}", fontsize="medium")
    label_section(axes, run, window)


def draw_corner(axes: Axes, fit: CornerFit) -> None:
    axes.semilogx(fit.distance, fit.amplitude, ".", markersize=3, label="nodes, at all angles")
    distance = np.geomspace(fit.distance.min(), fit.distance.max())
    axes.semilogx(distance, fit.leading_term(distance), "black", linewidth=1, label="leading term")
    axes.set(xlabel=f"distance from the {fit.name}", ylabel="$u_r$" if np.isnan(fit.exponent) else "first mode")
