"""Runs the example cases for the manual. Results stay in build/figures, and the same build resumes them."""
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, Dict, List, Optional, Sequence

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("IMBIBE_BUILD", ROOT / "build"))
os.environ["IMBIBE"] = str(BUILD / "imbibe")
sys.path.insert(0, str(ROOT / "source/tools"))
from imbibe.results import Run, find_runs  # noqa: E402


def runs(name: str, case: str, settings: Optional[Dict[str, Any]] = None, sweep: str = "") -> List[Run]:
    directory = BUILD / "figures" / name
    if directory.exists() and directory.stat().st_mtime < (BUILD / "imbibe").stat().st_mtime:
        shutil.rmtree(directory)
    given = {**(settings or {}), "Output/Directory": directory, "Resume": "auto"}
    command = [str(BUILD / "imbibe"), str(ROOT / "prm" / f"{case}.prm"), *(f"--set={k}={v}" for k, v in given.items())]
    process = subprocess.run(command + (["--sweep", sweep] if sweep else []), capture_output=True, text=True)
    if process.returncode != 0:
        sys.exit(f"{name}: {process.stderr}Remove {directory} if the case has changed.")
    return find_runs(directory)


def run(name: str, case: str, settings: Optional[Dict[str, Any]] = None) -> Run:
    return runs(name, case, settings)[0]


def save(figure: Any, name: str) -> None:
    """With a palette of colours, which takes a third of the space."""
    path = ROOT / "doc/images" / f"{name}.png"
    figure.savefig(path, dpi=100, bbox_inches="tight")
    Image.open(path).convert("RGB").quantize(192, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def scene(source: Run, name: str) -> None:
    path = ROOT / "doc/images" / f"{name}.png"
    subprocess.run([BUILD / "imbibe-paraview", source.directory, path], check=True, capture_output=True)


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Prints the numbers that the manual quotes."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]]
    print("\n".join([title, "", *lines, ""]), flush=True)
