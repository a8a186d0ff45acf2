"""Runs whole processes, and measures their time and memory."""
import csv
import os
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("IMBIBE_BUILD", ROOT / "build"))
MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_pml": "ob1"}
RELEASE = "c8fbaeb"
EMPTY = "../tests/benchmark/empty.prm"
NO_FRAMES = {"Output/Times": ""}
QUIET = {**NO_FRAMES, "Output/Error estimate": "false"}


@dataclass
class Measurement:
    seconds: float
    megabytes: float  # the peak of the largest process
    out: str
    last: dict = None
    rows: list = None
    errors: dict = None
    tables: dict = None

    def count(self, what):
        return int(re.search(rf"(\d+) {what}", self.out)[1])


def measure(command, watch=None):
    """watch(pid) is called now and then while the process runs."""
    with tempfile.TemporaryFile("w+") as out:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.STDOUT, env={**os.environ, **MPI})
        while not (ended := os.wait4(process.pid, os.WNOHANG if watch else 0))[0]:
            watch(process.pid)
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        process.returncode = ended[1]
        out.seek(0)
        text = out.read()
    if process.returncode != 0:
        raise RuntimeError(f"{command} failed with status {os.waitstatus_to_exitcode(ended[1])}:\n{text}")
    return Measurement(seconds, ended[2].ru_maxrss / 1024, text)


def rows_in(path):
    with open(path) as file:
        return [{name: float(value) for name, value in row.items()} for row in csv.DictReader(file)]


def imbibe(case, settings, *arguments, ranks=1, watch=None, build=BUILD, program="imbibe", launch=(), tables=()):
    """watch(pid, output directory) is called while it runs. The named tables are read too."""
    with tempfile.TemporaryDirectory() as folder:
        words = [f"--set={name}={value}" for name, value in {**settings, "Output/Directory": folder}.items()]
        command = [*(["mpirun", "-n", str(ranks), *launch] if ranks > 1 else []),
                   build / program, ROOT / "prm" / case]
        result = measure([*command, *words, *arguments], watch and (lambda pid: watch(pid, Path(folder))))
        if not arguments:
            result.rows = rows_in(Path(folder) / "statistics.csv")
            result.last = result.rows[-1]
            if (Path(folder) / "errors.csv").exists():
                with open(Path(folder) / "errors.csv") as file:
                    result.errors = {row["quantity"]: float(row["error"]) for row in csv.DictReader(file)}
            if (Path(folder) / "mark.csv").exists():
                result.last |= rows_in(Path(folder) / "mark.csv")[0]
            result.tables = {name: rows_in(Path(folder) / name) for name in tables}
        return result


def build_anew(commit, folder):
    """Builds a commit as a first './quickstart run' does, with a snapshot for its case. Returns the seconds."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return measure([folder / "quickstart", "run", folder / "prm/thesis/snapshot.prm",
                    f"--set=Output/Directory={folder}/output"]).seconds


def release(commit):
    """Its build folder."""
    folder = BUILD / "benchmark" / commit
    if not (folder / "build/imbibe").exists():
        build_anew(commit, folder)
    return folder / "build"


def fastest(run, variants, rounds):
    """Each variant's best run. They take turns, so that a busy spell of the host does not fall on one alone."""
    results = [[run(variant) for variant in variants] for _ in range(rounds)]
    return [min(tries, key=lambda result: result.seconds) for tries in zip(*results)]


def table(header, rows):
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]) + "\n"
