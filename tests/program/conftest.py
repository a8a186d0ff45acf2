"""Runs the program as a user does."""
import csv
import fcntl
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("IMBIBE_BUILD", ROOT / "build"))
MPIEXEC = os.environ.get("MPIEXEC", "mpirun")
MEASURES = ("front_radius", "front_depth", "wetted_volume", "influx")
DRY = {"Initial front/Shape": "dry"}
SAND = {"Units": "SI", "Reservoir/Radius": "2 mm", "Liquid/Viscosity": "1 mPa s", "Liquid/Density": "1 g/cm^3",
        "Liquid/Surface tension": "72 mN/m", "Medium/Permeability": "1 um^2", "Medium/Porosity": 0.36,
        "Medium/Pore radius": 2e-5, "Medium/Contact angle": 30}

sys.path.insert(0, str(ROOT / "source/tools"))
from imbibe.results import Run  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "long: left to './quickstart long-test'")


def approx(expected, rel=None, abs=0):
    """pytest's own always allows 1e-12 too, which is more than many a volume in SI."""
    return pytest.approx(expected, rel=1e-6 if rel is None and not abs else rel, abs=abs)


def table(path):
    return np.atleast_1d(np.genfromtxt(path, delimiter=",", names=True))


class Result:
    def __init__(self, process, directory):
        self.status, self.out, self.err = process.returncode, process.stdout, process.stderr
        self.directory = directory

    @property
    def statistics(self):
        return table(self.directory / "statistics.csv")

    @property
    def last(self):
        return self.statistics[-1]

    @property
    def errors(self):
        with open(self.directory / "errors.csv") as file:
            return {row["quantity"]: float(row["error"]) for row in csv.DictReader(file)}

    def at(self, time):
        statistics = self.statistics
        (row,) = statistics[statistics["time"] == time]
        return row

    def frame(self):
        return Run(self.directory).frame()

    def front(self, time=None):
        rows = table(self.directory / "front.csv")
        return rows[rows["time"] == (rows["time"][-1] if time is None else time)]


@contextmanager
def own_core():
    """One that no other parallel run has, if there is any."""
    for core in sorted(os.sched_getaffinity(0)):
        with open(BUILD / f"tests/core{core}.lock", "w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            yield core
            return
    yield None


class Program:
    """Each run has its own output directory unless the settings name one."""

    def __init__(self, folder):
        self.folder = folder
        self.count = 0
        self.started = []
        (folder / "empty.prm").write_text("set Units = dimensionless\n")

    @staticmethod
    def example(name):
        return ROOT / "prm" / f"{name}.prm"

    def command(self, settings=None, *arguments, case="empty.prm", ranks=1):
        self.count += 1
        settings = {"Output/Directory": f"run{self.count}", **(settings or {})}
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
        words = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
        return [*launcher, BUILD / "imbibe", case, *words, *arguments], self.folder / settings["Output/Directory"]

    def start(self, command, **options):
        # Open MPI jobs that start at once race for their shared session directory.
        with_own_session = {**os.environ, "OMPI_MCA_orte_tmpdir_base": tempfile.mkdtemp(dir=self.folder)}
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        self.started.append(subprocess.Popen(command, cwd=self.folder, env=with_own_session, text=True, **options))
        return self.started[-1]

    def call(self, command, **options):
        # Ranks that wait for one another crawl beside a busy process. On one core they only yield to each other.
        with own_core() if command[1:2] == ["-n"] else nullcontext() as core:
            process = self.start(command if core is None else ["taskset", "-c", str(core), *command], **options)
            out, err = process.communicate()
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    def __call__(self, settings=None, *arguments, status=0, **options):
        command, directory = self.command(settings, *arguments, **options)
        result = Result(self.call(command), directory)
        assert result.status == status, result.out + result.err
        return result

    def refuses(self, settings=None, *arguments, **options):
        """Returns the one-line message of a run that must exit 2 and write nothing."""
        result = self(settings, *arguments, status=2, **options)
        assert not result.directory.exists()
        assert result.err.startswith("Error: ") and result.err.count("\n") == 1, result.err
        return result.err


@pytest.fixture
def imbibe(tmp_path):
    program = Program(tmp_path)
    yield program
    for process in program.started:
        if process.poll() is None:
            process.terminate()
            process.communicate()


def ellipse(radius, depth, angle=90):
    return {"Initial front/Radius": radius, "Initial front/Depth": depth, "Initial front/Angle": angle}


def until(*times):
    return {"Time/End time": times[-1], "Output/Times": ", ".join(map(str, times))}


def reference(case, gravity):
    """The settings of a boundary-element reference case, and its rows by time."""
    with open(ROOT / "tests/data/evolutions.csv") as file:
        rows = [{key: float(value) for key, value in row.items() if key != "case"}
                for row in csv.DictReader(file) if row["case"] == case and float(row["gravity_number"]) == gravity]
    start = ellipse(rows[0]["initial_radius"], rows[0]["initial_depth"], 180 * rows[0]["angle_over_pi"])
    return {"Gravity number": gravity, **start, **until(*(row["time"] for row in rows))}, \
        {row["time"]: row for row in rows}


def data_rows(name, case):
    """The rows of one case in a table of tests/data, by time."""
    with open(ROOT / "tests/data" / name) as file:
        return {float(row["time"]): {key: float(value) for key, value in row.items() if key not in ("case", "options")}
                for row in csv.DictReader(file) if row["case"] == case}


def friction(value):
    return {"Front law/Type": "linear friction", "Front law/Friction": value}


def pump(rate):
    return {"Reservoir/Type": "pump", "Reservoir/Flow rate": rate}


VARIANTS = {name: {"Gravity number": 0.2, **ellipse(1.4, 1.2), **settings} for name, settings in {
    "friction": friction(0.3),
    "graded": {"Medium/Type": "graded", "Medium/Permeability factor": "0.2 + 0.8 * exp(z)",
               "Medium/Porosity factor": "1 + 0.2 * z"},
    "anisotropic friction": {**friction(0.3), "Medium/Anisotropy": 0.4},
    "rising pressure": {"Reservoir/Pressure": "-0.3 + 1.2 * t"},
    "inertia": {"Forchheimer number": 0.1},
    "pump": pump(5),
}.items()}


def gauss(function, start, end):
    points, weights = np.polynomial.legendre.leggauss(24)
    return (end - start) / 2 * weights @ function(start + (end - start) * (points + 1) / 2)


def smallest_angle(frame):
    corners = frame.nodes[frame.cells[:, :3]] @ [1, 1j]
    return np.degrees(np.angle((np.roll(corners, -2, 1) - corners) / (np.roll(corners, -1, 1) - corners))).min()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def largest_error(row, expected, names=MEASURES):
    return max(abs(row[name] / expected[name] - 1) for name in names)
