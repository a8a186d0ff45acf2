"""Any output directory: that of a run, of many cases, or of a fit."""
import os
from pathlib import Path
from typing import Any, Dict, List, Mapping, Optional, Tuple, Union

from .errors import ResultError
from .figures import make_figure, showable
from .fits import find_fits, fit_figure
from .results import FolderOf, Run, envelope, holds_cases, read_runs
from .settings import read_manifest
from .tables import read_summary, read_table
from .vtu import Array


class Result(Run):
    """One run."""

    def __init__(self, directory: Path, label: str = "") -> None:
        super().__init__(directory, label)
        rows = list(self.table("errors")) if (directory / "errors.csv").exists() else []
        self.errors: Dict[str, float] = {str(row["quantity"]): float(row["error"]) for row in rows}

    def table(self, name: str) -> Array:
        """Any of its CSV files, such as "drops", "mark" or "outline"."""
        return read_table(self.directory / f"{name}.csv")

    def figure(self, kind: str = "histories", time: Optional[float] = None,
               window: Optional[List[float]] = None) -> Any:
        """Any that imbibe-plot draws."""
        return showable(make_figure(kind, [self], time, window))


class Study:
    """A sweep, or a table of cases."""

    def __init__(self, directory: Path) -> None:
        self.summary = read_summary(directory / "summary.csv", read_manifest(directory))
        self.runs = read_runs(directory, Result, of_summary=True)
        self.directory = directory
        self.is_table = (directory / "cases.csv").exists()

    def range(self, column: str) -> Tuple[float, float]:
        """Of a last result, over the cases that finished."""
        values = self.summary[column][self.summary["exit_status"] == 0]
        return float(values.min()), float(values.max())

    def band(self, column: str) -> Tuple[Array, Array, Array]:
        """Times, and the least and the greatest value at each, over the cases that finished."""
        return envelope([(run.statistics["time"], run.statistics[column]) for run in self.runs
                         if run.has(column) and not run.has_failed])

    def figure(self, kind: str = "histories", time: Optional[float] = None,
               window: Optional[List[float]] = None) -> Any:
        return showable(make_figure(kind, self.runs, time, window, self.is_table))


class Fit:
    """The rows of fit.csv are in `table`. Of many curves, each has a folder that holds a fit of its own."""

    def __init__(self, directory: Path) -> None:
        self.table = read_table(directory / "fit.csv")
        self._place = FolderOf(directory / "fit.csv")

    @property
    def directory(self) -> Path:
        return self._place()

    def _by_parameter(self) -> Dict[str, Any]:
        if "curve" in (self.table.dtype.names or ()):
            raise ResultError("this is a fit of many curves: use its table, or load a curve's folder")
        return {str(row["parameter"]): row for row in self.table}

    @property
    def values(self) -> Dict[str, float]:
        """In SI."""
        return {name: float(row["value"]) for name, row in self._by_parameter().items()}

    @property
    def intervals(self) -> Dict[str, Tuple[float, float]]:
        return {name: (float(row["low"]), float(row["high"])) for name, row in self._by_parameter().items()}

    @property
    def residuals(self) -> Array:
        return read_table(self.directory / "residuals.csv")

    @property
    def best(self) -> Result:
        return Result(self.directory)

    @property
    def statistics(self) -> Array:
        """The best run's."""
        return self.best.statistics

    def predict(self, settings: Optional[Mapping[str, Any]] = None, *, ranks: int = 1, verbose: bool = False) -> Study:
        """Runs the fitted case with these settings, at the best values first and then at its alternatives."""
        from .running import by_path, cases
        self._by_parameter()
        return cases(self.directory / "fitted.prm", self.directory / "alternatives.csv",
                     {"Output/Directory": self.directory / "prediction", **by_path(settings)}, ranks=ranks,
                     verbose=verbose)

    def figure(self) -> Any:
        return showable(fit_figure(find_fits(self.directory)))


def load(directory: Union[str, "os.PathLike[str]"]) -> Any:
    """A Fit, a Study or a Result, as the directory has it."""
    path = Path(directory).absolute()
    if holds_cases(path):
        return Study(path)
    return Fit(path) if (path / "fit.csv").exists() else read_runs(path, Result)[0]
