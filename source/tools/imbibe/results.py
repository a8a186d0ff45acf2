"""An output directory as arrays."""
import re
import xml.etree.ElementTree as xml
from itertools import chain
from pathlib import Path
from typing import Callable, Dict, Iterator, List, Optional, Sequence, Tuple, TypeVar

import numpy as np

from .errors import ResultError
from .settings import geometry, read_manifest, setting, sheet_thickness
from .tables import read_cells, read_table
from .units import Unit, fitting
from .vtu import Array, Frame, GridFrame, read_grid, read_triangles

LONGEST_NAME = 255  # of a folder


class FolderOf:
    """Gives a file's folder, also after a later run has moved the results to previous/N."""

    def __init__(self, file: Path) -> None:
        self.file, self.identity = file, file.stat().st_ino

    def __call__(self) -> Path:
        for path in chain([self.file], self.file.parent.glob(f"previous/*/{self.file.name}")):
            if path.exists() and path.stat().st_ino == self.identity:
                return path.parent
        return self.file.parent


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


def nearest(tables: Sequence[Array], time: Optional[float]) -> Array:
    return tables[-1] if time is None else min(tables, key=lambda rows: abs(float(rows["time"][0]) - (time or 0)))


class Run:
    def __init__(self, directory: Path, label: str = "") -> None:
        self.label = label or directory.resolve().name
        self.statistics = read_table(directory / "statistics.csv")
        self._place = FolderOf(directory / "statistics.csv")
        self.scales = read_scales(directory)
        self.is_si = bool(self.scales["is_si"])
        self.geometry = geometry(directory, self.has("front_width"))
        self.is_octree = self.geometry == "3D"
        self.is_column = self.geometry == "column"
        self.is_sheet = self.geometry == "sheet"
        self.probes: List[List[float]] = read_manifest(directory).get("probes", [])  # r and z, or on a sheet x and y
        self.has_failed = False  # as one of many cases

    @property
    def directory(self) -> Path:
        return self._place()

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
        if (self.directory / "drops.csv").exists():  # A row at a drop's landing is from just before it.
            drops = np.sort(self.drops(), order="time")
            landed = np.searchsorted(drops["time"], self.statistics["time"] * (1 - 1e-10) + 1e-300)
            volume = np.r_[0, np.cumsum(drops["volume"])][landed]
        return np.asarray(np.maximum(volume - self.statistics["absorbed_volume"], 0))

    def thickness(self) -> Optional[float]:
        return sheet_thickness(self.directory)

    def extent(self) -> Tuple[float, float]:
        """The greatest radius and depth that the liquid ever has."""
        radius, depth = (max(np.nanmax(self.statistics[name]) for name in names if self.has(name))
                         for names in (("front_radius", "widest_radius"), ("front_depth", "greatest_depth")))
        return radius, depth

    @property
    def absorption_coefficient(self) -> float:
        """The first slope of the uptake against the root of the time, in kg/(m² s^0.5)."""
        return self.scales.get("absorption_coefficient", np.nan)

    def profiles(self) -> List[Array]:
        """The water content, the head and any solute's concentration along the axis, at each output time."""
        if not (self.directory / "profiles.csv").exists():
            raise ResultError(f"'{self.directory}' has no profiles.csv")
        rows = read_table(self.directory / "profiles.csv")
        return [rows[rows["time"] == time] for time in np.unique(rows["time"])]

    def profile(self, time: Optional[float] = None) -> Array:
        """The one nearest to the time, or the last."""
        return nearest(self.profiles(), time)

    def drops(self) -> Array:
        return read_table(self.directory / "drops.csv")

    def outline(self) -> Array:
        return read_table(self.directory / "outline.csv")

    def fronts(self) -> List[Array]:
        rows = read_table(self.directory / "front.csv")
        return [rows[rows["time"] == time] for time in np.unique(rows["time"])]

    def front(self, time: Optional[float] = None) -> Array:
        """The one nearest to the time, or the last."""
        return nearest(self.fronts(), time)

    def has_fields(self) -> bool:
        return (self.directory / "solution.pvd").exists()

    def frame_files(self) -> Dict[float, Path]:
        if not self.has_fields():
            raise ResultError(f"'{self.directory}' has no fields; see Output/Fields")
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


AnyRun = TypeVar("AnyRun", bound=Run)


def swept_cases(summary: Path) -> List[Tuple[List[Tuple[str, str]], bool]]:
    """For each case, the name and the value of each swept parameter; and whether it finished."""
    header, *rows = read_cells(summary)
    if "exit_status" not in header:
        raise ResultError(f"'{summary}' is not the summary of a sweep: it has no column exit_status")
    names = [path.split("/", 1)[-1] for path in header[:header.index("exit_status")]]
    return [([(name, value.lstrip("'")) for name, value in zip(names, row)], row[len(names)] == "0") for row in rows]


def former_folders(cases: Sequence[Sequence[Tuple[str, str]]]) -> List[str]:
    """Before version 1.3 no manifest listed them."""
    folders: Dict[str, None] = {}
    for number, case in enumerate(cases, 1):
        name = ",".join(re.sub("[ /,]", "_", f"{path}={value}") for path, value in case)
        folders[f"case-{number}" if name in folders or len(name.encode()) > LONGEST_NAME else name] = None
    return list(folders)


def holds_cases(directory: Path) -> bool:
    """Whether its latest results are those of many cases."""
    if manifest := read_manifest(directory):
        return bool(manifest["kind"] == "cases")
    ages = {name: (directory / name).stat().st_mtime_ns for name in ("summary.csv", "statistics.csv", "fit.csv")
            if (directory / name).exists()}
    return max(ages, key=lambda name: ages[name], default="") == "summary.csv"


def read_runs(directory: Path, kind: Callable[[Path, str], AnyRun], of_summary: bool = False) -> List[AnyRun]:
    """The run in a directory, or the runs of its cases in their order."""
    if not of_summary and not holds_cases(directory):
        if not (directory / "statistics.csv").exists():
            raise ResultError(f"'{directory}' is not an output directory of imbibe: it has no statistics.csv")
        return [kind(directory, "")]
    cases, runs = swept_cases(directory / "summary.csv"), []
    listed = [case["folder"] for case in read_manifest(directory).get("cases", [])]
    for (values, has_finished), name in zip(cases, listed or former_folders([values for values, _ in cases])):
        statistics = directory / name / "statistics.csv"
        if statistics.exists() and statistics.stat().st_size > 0:
            runs.append(kind(directory / name, ", ".join(f"{path} {value}" for path, value in values)))
            runs[-1].has_failed = not has_finished
    return runs


def find_runs(directory: Path) -> List[Run]:
    return read_runs(directory, Run)


def envelope(curves: Sequence[Tuple[Array, Array]]) -> Tuple[Array, Array, Array]:
    """At the times of the longest curve, the least and the greatest value. A curve that has ended keeps its last."""
    curves = [curve for curve in curves if curve[0].size]
    times = max((own for own, _ in curves), key=lambda own: float(own[-1]))
    times = times[times >= max(own[0] for own, _ in curves)]
    values = [np.interp(np.sqrt(times), np.sqrt(own), curve) for own, curve in curves]  # early on they go as a root
    return times, np.min(values, axis=0), np.max(values, axis=0)
