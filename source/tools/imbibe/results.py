"""An output directory as arrays."""
import csv
import re
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Dict, Iterator, List, Optional, Tuple

import numpy as np

from .settings import setting, sheet_thickness
from .units import Unit, fitting
from .vtu import Array, Frame, GridFrame, read_grid, read_triangles


class ResultError(Exception):
    """What was asked for is not in the results."""


def read_table(path: Path) -> Array:
    if not path.is_file():
        raise ResultError(f"'{path}' is missing")
    lines = path.read_text(encoding="utf-8").split("\n")[:-1]  # a live run may be in the middle of a line
    if len(lines) < 2:
        raise ResultError(f"'{path}' has no rows yet")
    return np.atleast_1d(np.genfromtxt(lines, delimiter=",", names=True))


def read_scales(directory: Path) -> Dict[str, float]:
    if (directory / "scales.csv").exists():
        (row,) = read_table(directory / "scales.csv")
        return dict(zip(row.dtype.names, row.tolist()))
    log = (directory / "log.txt").read_text(encoding="utf-8", errors="replace")  # before version 1.2 only it had them
    found = re.findall(r"(?:^|, |Scales: )([A-Za-z ]+) (-?\d+\.?\d*(?:e[-+]?\d+)?)(?![.\d])", log, re.MULTILINE)
    logged = {name.lower().replace(" ", "_").replace("drop", "reservoir"): float(value)
              for name, value in reversed(found)}
    return {"is_si": "Scales:" in log, "length": 1, "time": 1, "liquid_volume": 1, "gravity_number": 0,
            "forchheimer_number": 0, "reservoir_volume": np.inf, **logged}


class Run:
    def __init__(self, directory: Path, label: str = "") -> None:
        self.directory = directory
        self.label = label or directory.resolve().name
        self.statistics = read_table(directory / "statistics.csv")
        self.scales = read_scales(directory)
        self.is_si = bool(self.scales["is_si"])
        self.is_octree = self.has("front_width")

    def setting(self, name: str, section: str = "") -> str:
        return setting(self.directory, name, section)

    def has(self, column: str) -> bool:
        return column in (self.statistics.dtype.names or ())

    def unit(self, si_unit: str, value: float) -> Unit:
        """The one in which to show values up to this."""
        return fitting(si_unit, value) if self.is_si else Unit()

    def time_text(self, time: float) -> str:
        return "t = " + self.unit("s", time).text(time)

    def falling_speed(self) -> float:
        """The flux that gravity alone drives, in the run's units."""
        scales = self.scales
        return scales["gravity_number"] * scales["liquid_volume"] / scales["length"]**2 / scales["time"]

    def left_of_drop(self) -> Optional[Array]:
        """Its volume at each row. None for a reservoir that never runs dry."""
        volume = self.scales["reservoir_volume"]
        if np.isinf(volume) or not self.has("absorbed_volume"):
            return None
        return np.asarray(np.maximum(volume - self.statistics["absorbed_volume"], 0))

    def thickness(self) -> Optional[float]:
        return sheet_thickness(self.directory)

    def extent(self) -> Tuple[float, float]:
        """The greatest radius and depth that the liquid ever has."""
        radius, depth = (max(np.nanmax(self.statistics[name]) for name in names if self.has(name))
                         for names in (("front_radius", "widest_radius"), ("front_depth", "greatest_depth")))
        return radius, depth

    def drops(self) -> Array:
        return read_table(self.directory / "drops.csv")

    def outline(self) -> Array:
        return read_table(self.directory / "outline.csv")

    def fronts(self) -> List[Array]:
        rows = read_table(self.directory / "front.csv")
        return [rows[rows["time"] == time] for time in np.unique(rows["time"])]

    def front(self, time: Optional[float] = None) -> Array:
        """The one nearest to the time, or the last."""
        fronts = self.fronts()
        if time is None:
            return fronts[-1]
        return fronts[int(np.argmin([abs(front["time"][0] - time) for front in fronts]))]

    def frame_files(self) -> Dict[float, Path]:
        return {float(item.attrib["timestep"]): self.directory / item.attrib["file"]
                for item in xml.parse(self.directory / "solution.pvd").iter("DataSet")}

    def frame_file(self, time: Optional[float] = None) -> Tuple[Path, float]:
        """The one nearest to the time, or the last; and its own time."""
        files = self.frame_files()
        if not files:
            raise ResultError(f"'{self.directory}' has no frames yet")
        found = max(files) if time is None else min(files, key=lambda stored: abs(stored - (time or 0)))
        return files[found], found

    def is_tracked(self, time: Optional[float] = None) -> bool:
        """A run may begin with a tracked front and end on the grid."""
        return self.frame_file(time)[0].suffix == ".vtu"

    def may_be_partly_filled(self) -> bool:
        """Only the grid's time steps can leave it so."""
        return not self.is_tracked() and self.has("step_size")

    def frame(self, time: Optional[float] = None) -> Frame:
        """The section nearest to the time, or the last."""
        if self.is_octree:
            raise ResultError(f"'{self.directory}' is not axisymmetric: imbibe-paraview shows its grid and its flow")
        return read_triangles(*self.frame_file(time)) if self.is_tracked(time) else read_grid(*self.frame_file(time), 2)

    def octree(self, time: Optional[float] = None) -> GridFrame:
        return read_grid(*self.frame_file(time), 3)

    def octrees(self) -> Iterator[GridFrame]:
        if not self.is_octree:
            raise ResultError(f"'{self.directory}' is axisymmetric, so its footprint is a circle")
        return (read_grid(path, time, 3) for time, path in self.frame_files().items())


def swept_values(summary: Path) -> List[List[Tuple[str, str]]]:
    """For each case, the name and the value of each swept parameter."""
    with open(summary, encoding="utf-8", newline="") as file:
        rows = [row for row in csv.reader(file) if row]
    if not rows or "exit_status" not in rows[0]:
        raise ResultError(f"'{summary}' is not the summary of a sweep: it has no column exit_status")
    names = [path.split("/", 1)[-1] for path in rows[0][:rows[0].index("exit_status")]]
    return [[(name, value.lstrip("'")) for name, value in zip(names, row)] for row in rows[1:]]


def find_runs(directory: Path) -> List[Run]:
    """The run in a directory, or the runs of a sweep in their order."""
    if (directory / "statistics.csv").exists():
        return [Run(directory)]
    if not (directory / "summary.csv").exists():
        raise ResultError(f"'{directory}' is not an output directory of imbibe: it has no statistics.csv")
    runs = []
    for case in swept_values(directory / "summary.csv"):
        folder = directory / ",".join(re.sub("[ /,]", "_", f"{name}={value}") for name, value in case)
        if (folder / "solution.pvd").exists():
            runs.append(Run(folder, ", ".join(f"{name} {value}" for name, value in case)))
    return runs
