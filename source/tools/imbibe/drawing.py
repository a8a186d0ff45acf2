"""Each function draws on axes that the caller owns."""
from dataclasses import replace
from itertools import product
from typing import Any, List, Optional, Sequence, Tuple

import matplotlib.tri as triangles
import numpy as np
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from .corners import CornerFit
from .errors import ResultError
from .results import Run, envelope
from .settings import drop_discs
from .units import Unit, to_si
from .vtu import TRACE, Array, Frame, GridFrame

Axes = Any

HISTORIES = {"absorbed_volume": "m³", "influx": "m³/s", "greatest_depth": "m", "front_depth": "m", "widest_radius": "m",
             "front_radius": "m", "wetted_volume": "m³", "front_angle": "", "volume_left_in_the_drop": "m³",
             "drawing_radius": "m", "drawing_pressure": "Pa", "evaporated_volume": "m³", "drained_volume": "m³",
             "runoff_volume": "m³", "outflow": "m³/s", "solute_depth": "m", "wetted_area": "m²",
             "front_length": "m"}
SOLUTE_AMOUNTS = ("solute_held", "solute_drained")  # in the user's own unit
MOST_TIMES_NAMED = 10
CONSTANT = 1e-5  # a history that changes by less shows only its round-off
FURTHEST = {"front_depth": "greatest_depth", "front_radius": "widest_radius"}
WETNESS = LinearSegmentedColormap.from_list("wetness", ["white", "#f3d9a4", "#9fd0c7", "#5aa5d6", "#2f6fb5"])


def length_unit(runs: Sequence[Run], window: Optional[Sequence[float]] = None) -> Unit:
    extents = window or [extent for run in runs for extent in run.extent()]
    return runs[0].unit("m", max(abs(extent) for extent in extents))


def title_frame(axes: Axes, run: Run, time: float, place: str = "") -> None:
    axes.set_title(f"{run.label}, {run.time_text(time)}{place}", fontsize="medium")


def label_section(axes: Axes, run: Run, window: Optional[Sequence[float]] = None, unit: Optional[Unit] = None) -> None:
    """The window is in the run's units, and what was drawn in the given one."""
    unit = unit or run.unit("m", 1)
    axes.set(xlabel=unit.label("x" if run.geometry == "plane" else "r"), ylabel=unit.label("z"), aspect="equal")
    axes.ticklabel_format(scilimits=(-2, 4))
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5]))
    if window:
        axes.axis([edge / unit.size for edge in window])


def draw_fittings(axes: Axes, run: Run, unit: Unit) -> None:
    """A ring's wall, the probes and a sheet's bottom. A column or a sheet is stretched, or nothing could be seen."""
    view = axes.axis()
    wall = to_si(run.setting("Insertion depth", "Reservoir"), "m")
    if wall and not run.is_octree:
        axes.plot([run.scales["length"] / unit.size] * 2, [0, -wall / unit.size], color="black", linewidth=2,
                  scalex=False, scaley=False)
    for number, probe in enumerate([] if run.is_octree else run.probes, 1):
        place = np.array(probe) / unit.size
        axes.plot(*place, "x", color="C3", clip_on=not (place[0] <= view[1] and view[2] <= place[1]),
                  scalex=False, scaley=False)
        axes.annotate(f"probe {number}", place, (5, 3), textcoords="offset points", color="C3", fontsize="small")
    if (stretch := int((view[3] - view[2]) / (view[1] - view[0]) / 2)) > 1:
        axes.set(aspect=1 / stretch, xlabel=f"{axes.get_xlabel().split(', ')[0]}, stretched {stretch}×")
    thickness = run.thickness()
    if thickness is None:
        return
    axes.axhline(-thickness / unit.size, color="black", linewidth=2, gid="bottom")
    if axes.get_autoscaley_on():
        axes.set_ylim(min(-1.04 * thickness / unit.size, axes.dataLim.y0), 0)
    stretch = int(np.ptp(axes.get_xlim()) / np.ptp(axes.get_ylim()) / 3)
    if stretch > 1:
        axes.set(aspect=stretch, ylabel=f"{unit.label('z')}, stretched {stretch}×")


def draw_fronts(axes: Axes, runs: Sequence[Run], window: Optional[Sequence[float]] = None) -> None:
    """Every stored front, the later the darker."""
    unit = length_unit(runs, window)
    for number, run in enumerate(runs):
        fronts = run.fronts()
        names_each = len(runs) == 1 and len(fronts) <= MOST_TIMES_NAMED
        for index, front in enumerate(fronts, 1):
            time = run.time_text(front["time"][0])
            axes.plot(front["r"] / unit.size, front["z"] / unit.size, f"C{number}", linewidth=1.1,
                      alpha=0.3 + 0.7 * index / len(fronts),
                      label=time if names_each else f"{run.label}, to {time}" if index == len(fronts) else None)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set_xlim(left=0)
    label_section(axes, runs[0], window, unit)
    for run in sorted(runs, key=lambda run: -(run.thickness() or 0)):
        draw_fittings(axes, run, unit)


def mirrors(symmetry: str) -> List[Array]:
    """The factors of x and y that give the whole from the part that was solved."""
    x, y = ([1, -1] if plane in symmetry.lower().split() else [1] for plane in "xy")
    return [np.array(signs) for signs in product(x, y)]


def unfolded(nodes: Array, values: Array, symmetry: str) -> Tuple[Array, Array]:
    images = mirrors(symmetry)
    whole, kept = np.unique(np.concatenate([nodes * mirror for mirror in images]), axis=0, return_index=True)
    return whole, np.tile(values, len(images))[kept]


def surface(frame: GridFrame) -> Tuple[Array, Array]:
    """The x and y of an octree's distinct nodes on the surface, and their numbers."""
    (on_surface,) = np.nonzero(frame.nodes[:, 2] == 0)
    nodes, kept = np.unique(frame.nodes[on_surface, :2], axis=0, return_index=True)
    return nodes, on_surface[kept]


def footprint(frame: GridFrame, symmetry: str) -> List[Array]:
    """The edges of the wet surface, to within a cell, as lines of x and y."""
    nodes, numbers = surface(frame)
    values, level = frame.front_level(numbers)
    if not values.min() < level < values.max():
        return []
    lines = Figure().add_subplot().tricontour(*nodes.T, values, [level]).allsegs[0]
    return [line * mirror for mirror in mirrors(symmetry) for line in lines]


def shade(axes: Axes, mesh: Any, saturation: Array) -> Any:
    return axes.tricontourf(mesh, np.clip(saturation, 0, 1), np.linspace(TRACE, 1 + 1e-6, 15), cmap=WETNESS,
                            vmin=-0.1, vmax=1)


def add_saturation_bar(axes: Axes, shading: Any, label: str = "saturation") -> None:
    axes.figure.colorbar(shading, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label=label, ticks=[0.1, 0.5, 1])


def shade_surface(axes: Axes, run: Run, unit: Unit) -> None:
    frame = run.octree()
    nodes, numbers = surface(frame)
    nodes, saturation = unfolded(nodes / unit.size, frame.saturation[numbers], run.setting("Symmetry"))
    axes.update_datalim(nodes[saturation > TRACE])
    axes.autoscale()
    view = axes.axis()  # the grid reaches far beyond the liquid
    shading = shade(axes, triangles.Triangulation(*nodes.T), saturation)
    axes.axis(view)
    add_saturation_bar(axes, shading, "saturation of the surface")


def draw_mark(axes: Axes, run: Run, unit: Unit) -> None:
    """The last outline of a pattern, and its drops."""
    outline = run.outline()
    loops = [np.c_[rows["x"], rows["y"]] / unit.size for rows in
             np.split(outline, np.flatnonzero(np.diff(outline["loop"])) + 1)]
    shape = Outline.make_compound_path(*(Outline(loop, closed=True) for loop in loops))
    axes.add_patch(PathPatch(shape, facecolor="#9fc5e8", edgecolor="#23435f"))
    discs = [Circle((x, y), radius) for x, y, radius in np.array(drop_discs(run.directory)) / unit.size]
    axes.add_collection(PatchCollection(discs, facecolor="none", edgecolor="black", linewidth=0.4))
    axes.autoscale()


def draw_footprints(axes: Axes, run: Run) -> None:
    """Seen from above, at every output time; the later the darker."""
    times, unit = list(run.frame_files()), length_unit([run])
    for index, frame in enumerate(run.octrees(), 1):
        lines = [line / unit.size for line in footprint(frame, run.setting("Symmetry"))]
        axes.add_collection(LineCollection(lines, color="#23435f", linewidth=1.1, alpha=0.3 + 0.7 * index / len(times)))
    for x, y, radius in np.array(drop_discs(run.directory)) / unit.size:
        axes.add_patch(Circle((x, y), radius, fill=False, linestyle="--", linewidth=0.7, zorder=3))
    axes.autoscale()
    if run.may_be_partly_filled():
        shade_surface(axes, run, unit)
    axes.set_title(f"{run.label}, to {run.time_text(times[-1])}", fontsize="medium")
    label_section(axes, run)
    axes.set(xlabel=unit.label("x"), ylabel=unit.label("y"))


def central_cut(run: Run, time: Optional[float]) -> Tuple[GridFrame, float]:
    """An octree's section, and its y: 0, or that of the drop nearest to the pattern's middle."""
    across = np.array([y for _, y, _ in drop_discs(run.directory)] or [0])
    y = float(across[np.argmin(np.abs(across - across.mean()))])
    return run.octree(time).cut(abs(y) if "y" in run.setting("Symmetry").split() else y), y


def fit_view(axes: Axes, wet: Array, run: Run, unit: Unit) -> None:
    margin = 0.03 * np.ptp(wet[:, 0])
    depth = max(-wet[:, 1].min(), (run.thickness() or 0) / unit.size, margin)
    axes.axis([wet[:, 0].min() - margin if run.is_octree else 0, wet[:, 0].max() + margin, -1.04 * depth, 0])


def draw_saturation(axes: Axes, run: Run, time: Optional[float] = None,
                    window: Optional[Sequence[float]] = None) -> None:
    """In a vertical section."""
    unit = length_unit([run], window)
    frame, y = central_cut(run, time) if run.is_octree else (run.frame(time), 0)
    nodes, kept, number = np.unique(frame.nodes / unit.size, axis=0, return_index=True, return_inverse=True)
    saturation = frame.saturation[kept]
    if run.is_octree and "x" in run.setting("Symmetry").split():
        nodes, saturation = unfolded(nodes, saturation, "x")
    mesh = triangles.Triangulation(*nodes.T) if isinstance(frame, GridFrame) else frame.triangles(nodes, number.ravel())
    if isinstance(frame, GridFrame) and run.has("infiltration") and "water_content" in frame.others:
        nodes, contents = unfolded(frame.nodes[kept] / unit.size, frame.others["water_content"][kept],
                                   "x" if run.is_octree and "x" in run.setting("Symmetry").split() else "")
        saturation = np.ones(len(nodes))  # All of such a sample is shown, since it may dry too.
        shading = axes.tricontourf(*nodes.T, contents, 14, cmap=WETNESS)
        axes.figure.colorbar(shading, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label="water content")
    else:
        add_saturation_bar(axes, shade(axes, mesh, saturation))
    fit_view(axes, nodes[saturation > TRACE] if np.any(saturation > TRACE) else nodes, run, unit)
    title_frame(axes, run, frame.time, f", y = {unit.text(y)}" * run.is_octree)
    label_section(axes, run, window, unit)
    axes.set_xlabel(unit.label("x" if run.geometry in ("3D", "plane") else "r"))
    draw_fittings(axes, run, unit)


def is_telling(run: Run, column: str) -> bool:
    if column == "volume_left_in_the_drop":
        return run.left_of_drop() is not None and "falling" not in run.setting("Type", "Reservoir")
    if column in (("front_length",), (*FURTHEST, "wetted_volume"))[run.is_sheet]:
        return False
    if column in FURTHEST and run.has(FURTHEST[column]) or column == "widest_radius" and run.has("infiltration"):
        return False
    if column in ("drawing_radius", "drawing_pressure"):
        return run.has(column) and bool(np.ptp(run.statistics[column]) > 0)
    return run.has(column) and bool(np.nan_to_num(run.statistics[column]).any())


def history_columns(runs: Sequence[Run]) -> List[str]:
    names = runs[0].statistics.dtype.names or ()
    probes = [name for name in names if name.startswith(("water_content_", "concentration_"))]
    return [column for column in [*HISTORIES, *SOLUTE_AMOUNTS, *probes] if any(is_telling(run, column) for run in runs)]


def history(run: Run, column: str) -> Tuple[Array, Array]:
    """The times and the values; both empty if the run has none."""
    left = run.left_of_drop()
    if column == "volume_left_in_the_drop" and left is not None:
        return run.statistics["time"], left
    if not run.has(column):
        return np.empty(0), np.empty(0)
    has_begun = run.statistics["time" if run.has("infiltration") else "wetted_volume"] != 0
    rows = run.statistics[has_begun & np.isfinite(run.statistics[column])]
    return rows["time"], rows[column]


def history_unit(run: Run, column: str, values: Array) -> Unit:
    if column == "front_angle":
        return Unit("degrees")
    if column not in HISTORIES:
        return Unit()
    # The influx of a dry start begins far above all that follows.
    typical = np.median(values[values != 0]) if column == "influx" and values.any() else np.abs(values).max(initial=0)
    return run.unit(HISTORIES[column], float(typical))


def use_log_scale(axes: Axes) -> None:
    """Over a short range the powers of ten alone may give a single tick."""
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 300 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())


def draw_history(axes: Axes, runs: Sequence[Run], column: str, as_band: bool = False) -> None:
    """A band spans all the runs, and only the first has a line."""
    runs = [run for run in runs if not (as_band and run.has_failed)] or runs
    curves = [history(run, column) for run in runs]
    clock = runs[0].unit("s", max(run.statistics["time"][-1] for run in runs))
    unit = history_unit(runs[0], column, np.concatenate([values for _, values in curves]))
    if as_band:
        times, low, high = envelope(curves)
        axes.fill_between(times / clock.size, low / unit.size, high / unit.size, alpha=0.3, linewidth=0,
                          label=f"range of {len(runs)} cases")
    for number, (run, (times, values)) in enumerate(zip(runs[:1] if as_band else runs, curves)):
        if values.size == 0:
            continue
        axes.plot(times / clock.size, values / unit.size, f"C{number}" + ("o-" if len(times) < 20 else "-"),
                  label="the first" if as_band else run.label)
    if column == "influx" and any(values.size and 0 < 10 * values.min() < values.max() for _, values in curves):
        use_log_scale(axes)
    low, high = axes.dataLim.intervaly
    if 0 < high - low < CONSTANT * abs(high):
        axes.set_ylim(sorted([0.9 * float(low), 1.1 * float(high)]))
    axes.set(xlabel=clock.label("time"), ylabel=unit.label(column.replace("_", " ")))
    if column.startswith(("water_content_", "concentration_")) and runs[0].probes:
        r, z = runs[0].probes[int(column.rpartition("_")[2]) - 1]
        length = runs[0].unit("m", max(abs(r), abs(z)))
        axes.set_title(f"x = {length.text(r)}, y = {length.text(z)}" if runs[0].is_sheet else
                       f"r = {length.text(r)}, " * (not runs[0].is_column) + f"{length.text(abs(z))} deep",
                       fontsize="medium")
    axes.ticklabel_format(axis="x", scilimits=(-2, 4))


def draw_mesh(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    unit = length_unit([run], window)
    outlines = run.frame(time).outlines() / unit.size
    axes.add_collection(PolyCollection(outlines, facecolor="#e6eff8", edgecolor="#23435f", linewidth=0.35))
    axes.autoscale()
    axes.set_title(f"{run.label}: {len(outlines)} cells", fontsize="medium")
    label_section(axes, run, window, unit)
    draw_fittings(axes, run, unit)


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


def draw_pressure(axes: Axes, run: Run, mesh: Any, pressure: Array, saturation: Array, window: Sequence[float]) -> None:
    """The colours span the wet part of what the window shows. A dry soil's suction would swamp them."""
    is_wet = saturation >= 0.6 * saturation.max()
    visible = pressure[is_wet & (mesh.x >= window[0]) & (mesh.x <= window[1]) & (mesh.y >= window[2])
                       & (mesh.y <= window[3])]
    shown = visible if visible.size > 1 else pressure
    unit = run.unit("Pa", np.abs(shown).max())
    low, high = shown.min() / unit.size, shown.max() / unit.size
    levels = np.linspace(low - 1e-6 * (high - low), high + 1e-6 * (high - low) + 1e-12 * (1 + abs(high)), 21)
    filled = axes.tricontourf(mesh, np.clip(pressure / unit.size, low, high), levels, cmap="viridis")
    axes.figure.colorbar(filled, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label=unit.label("pressure"),
                         ticks=MaxNLocator(4))


def veil_partly_filled(axes: Axes, mesh: Any, saturation: Array) -> None:
    """The pressure is uniform there, and would pass for that of a full region."""
    levels = np.linspace(0, 0.9, 10)
    axes.tricontourf(mesh, saturation, levels, colors=[(1, 1, 1, 0.9 - 0.8 * level) for level in levels[:-1]])


def draw_flow(axes: Axes, run: Run, time: Optional[float] = None, window: Optional[Sequence[float]] = None) -> None:
    """Pressure contours and streamlines, paler where the pores are partly filled."""
    frame, unit = run.frame(time), length_unit([run], window)
    front, wet = run.front(frame.time).copy(), frame.outlines().reshape(-1, 2)
    if wet.size == 0:
        raise ResultError(f"'{run.directory}' is dry at {run.time_text(frame.time)}; choose another --time")
    window = window or [0, 1.02 * wet[:, 0].max(), 1.02 * min(wet[:, 1].min(), -(run.thickness() or 0)), 0]

    frame, view = replace(frame, nodes=frame.nodes / unit.size), [edge / unit.size for edge in window]
    front["r"] /= unit.size
    front["z"] /= unit.size
    nodes, kept, number = np.unique(frame.nodes, axis=0, return_index=True, return_inverse=True)  # some are repeated
    mesh = frame.triangles(nodes, number.ravel())

    draw_pressure(axes, run, mesh, frame.pressure[kept], frame.saturation[kept], view)
    if isinstance(frame, GridFrame) and frame.has_saturation:
        veil_partly_filled(axes, mesh, frame.saturation[kept])
    draw_streamlines(axes, frame, mesh, kept, front, view)
    axes.plot(front["r"], front["z"], "black", linewidth=1)
    title_frame(axes, run, frame.time)
    label_section(axes, run, window, unit)
    draw_fittings(axes, run, unit)


def draw_corner(axes: Axes, fit: CornerFit, run: Optional[Run] = None) -> None:
    """The run, if given, lends its units."""
    length = run.unit("m", fit.distance.max()) if run else Unit()
    speed = run.unit("m/s", np.abs(fit.amplitude).max()) if run else Unit()
    axes.semilogx(fit.distance / length.size, fit.amplitude / speed.size, ".", markersize=3,
                  label="nodes, at all angles")
    distance = np.geomspace(fit.distance.min(), fit.distance.max())
    axes.semilogx(distance / length.size, fit.leading_term(distance) / speed.size, "black", linewidth=1,
                  label="leading term")
    axes.set(xlabel=length.label(f"distance from the {fit.name}"),
             ylabel=speed.label("$u_r$" if np.isnan(fit.exponent) else "first mode"))
