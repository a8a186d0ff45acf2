"""A fit's readings, its curve and its residuals."""
import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, List, Sequence

import numpy as np
from matplotlib.figure import Figure

from .errors import ResultError
from .units import Unit, fitting
from .vtu import Array

MOST_PANELS = 48
PANELS_IN_A_ROW = 4

# By the last word of a quantity's name. The others are lengths.
SI_UNITS = {"volume": "m³", "influx": "m³/s", "pressure": "Pa", "speed": "m/s", "time": "s", "angle": "",
            "rate": "m/s", "content": "", "outflow": "m³/s"}


@dataclass
class FittedColumn:
    label: str
    quantity: str
    is_si: bool
    values: Dict[str, Array]  # by the columns of residuals.csv

    def unit(self, si_unit: str, name: str) -> Unit:
        return fitting(si_unit, np.abs(self.values[name]).max()) if self.is_si and si_unit else Unit()


def read_rows(path: Path) -> List[Dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_columns(directory: Path, label: str) -> List[FittedColumn]:
    rows = read_rows(directory / "residuals.csv")
    is_si = "set Units = SI" in (directory / "fitted.prm").read_text(encoding="utf-8").splitlines()
    return [FittedColumn(label, quantity, is_si,
                         {name: np.array([float(row[name]) for row in rows if row["quantity"] == quantity])
                          for name in rows[0] if name != "quantity"})
            for quantity in dict.fromkeys(row["quantity"] for row in rows)]


def find_fits(directory: Path) -> List[FittedColumn]:
    """Those of the curve in a directory, or of its many curves. None if it holds no fit."""
    if (directory / "residuals.csv").exists():
        return read_columns(directory, directory.resolve().name)
    rows = read_rows(directory / "fit.csv") if (directory / "fit.csv").exists() else []
    folders = {row["folder"]: row["curve"] for row in rows if "folder" in row and row["value"] != "nan"}
    return [column for folder, name in folders.items() for column in read_columns(directory / folder, name)]


def draw_profile_fit(curve: Any, residuals: Any, column: FittedColumn, unit: Unit, small: Unit) -> None:
    """Against the depth for each time, or the reverse, whichever gives fewer curves."""
    values = column.values
    along, among = sorted(("time", "depth"), key=lambda name: -np.unique(values[name]).size)
    units = {"time": column.unit("s", "time"), "depth": column.unit("m", "depth")}
    for number, level in enumerate(np.unique(values[among])):
        own, colour = values[among] == level, f"C{number}"
        places = values[along][own] / units[along].size
        curve.plot(places, values["measured"][own] / unit.size, "o", color=colour, markersize=3)
        curve.plot(places, values["fitted"][own] / unit.size, color=colour, label=units[among].text(level))
        residuals.plot(places, values["residual"][own] / small.size, "o", color=colour, markersize=3)
    if values[along].max() > 100 * values[along].min() > 0:
        curve.set_xscale("log")
    residuals.set_xlabel(units[along].label(along))


def draw_fit(curve: Any, residuals: Any, column: FittedColumn) -> None:
    si_unit = SI_UNITS.get(column.quantity.rstrip("_0123456789").split("_")[-1], "m")
    clock, unit, small = column.unit("s", "time"), column.unit(si_unit, "measured"), column.unit(si_unit, "residual")
    values, times = column.values, column.values["time"] / clock.size
    residuals.set(xlabel=clock.label("time"), ylabel=small.label("residual"))
    if "depth" in values and np.isfinite(values["depth"]).all():
        draw_profile_fit(curve, residuals, column, unit, small)
    else:
        for axes, name, size in (curve, "measured", unit.size), (residuals, "residual", small.size):
            errors = None if np.isnan(values["uncertainty"]).all() else values["uncertainty"] / size
            axes.errorbar(times, values[name] / size, errors, fmt="o", markersize=3.5, label="measured")
        curve.plot(times, values["fitted"] / unit.size, "-" if len(times) > 1 else "x", color="C1", label="fitted")
    curve.set(title=column.label, ylabel=unit.label(column.quantity.replace("_", " ")))
    curve.tick_params(labelbottom=False)
    residuals.axhline(0, color="C1", linewidth=1)


def fit_figure(columns: Sequence[FittedColumn]) -> Any:
    if not columns:
        raise ResultError("there is no fit to draw: no directory has a residuals.csv")
    if len(columns) > MOST_PANELS:
        raise ResultError(f"{len(columns)} curves are too many for one picture; name up to {MOST_PANELS} of their "
                          "folders")
    across = min(len(columns), PANELS_IN_A_ROW)
    down = -(-len(columns) // across)
    figure = Figure(figsize=(4.6 * across, 4.2 * down), layout="constrained")
    grid = figure.add_gridspec(2 * down, across, height_ratios=[2.5, 1] * down)
    for index, column in enumerate(columns):
        row, place = divmod(index, across)
        curve = figure.add_subplot(grid[2 * row, place])
        draw_fit(curve, figure.add_subplot(grid[2 * row + 1, place], sharex=curve), column)
    figure.axes[0].legend(fontsize="small")
    return figure
