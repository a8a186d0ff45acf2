"""The command line of imbibe-plot."""
import argparse
import re
import sys
from pathlib import Path
from typing import Any, Iterator, List, Optional, Sequence, Tuple
from xml.etree.ElementTree import ParseError

from . import drop
from .animation import save_animation
from .errors import ResultError
from .figures import make_figure
from .fits import find_fits, fit_figure
from .results import Run, find_runs, holds_cases
from .solutes import has_solute
from .specimens import has_uptake
from .units import to_si

KINDS = ("fronts", "footprints", "histories", "mesh", "flow", "saturation", "corners", "fit", "drop", "animation",
         "mark", "profiles", "uptake", "solute", "stain", "arrival")
MOST_WITH_FRONTS = 20  # of a table's cases


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="imbibe-plot", description="Draws one or several runs of imbibe together.")
    parser.add_argument("directories", metavar="OUTPUT_DIRECTORY", nargs="+", type=Path,
                        help="of a run, a sweep, a table of cases or a fit")
    parser.add_argument("--only", nargs="+", choices=KINDS, metavar="KIND",
                        help="any of fronts, histories, profiles, mesh, flow and saturation; uptake, of a sample that "
                             "is fed all over its top; footprints, of a run in 3D; "
                             "solute, its map in a section, and stain, that in the surface of a run in 3D; "
                             "arrival, the front's times over a sheet; mark, a pattern's outline; fit; "
                             "drop, a strip of frames; animation, a GIF of a drop, a sheet or a solute; and corners, "
                             "which compares a finely graded snapshot with the leading terms at its corners")
    parser.add_argument("--time", help="draw the sections nearest to this time (0.014, 14ms), not the last")
    parser.add_argument("--window", nargs=4, metavar=("R0", "R1", "Z0", "Z1"),
                        help="the part to show; each as 5e-5 or 50um")
    parser.add_argument("--output", type=Path, help="the folder for the pictures; plots/ in the first directory")
    parser.add_argument("--format", default="png", choices=("png", "pdf", "svg"))
    # argparse takes a number like -4e-6 for an option, unless a space comes first.
    return parser.parse_args([" " + word if re.match(r"-[.\d]", word) else word for word in arguments])


def read_quantity(text: str, si_unit: str, run: Run) -> float:
    value = to_si(text, si_unit if run.is_si else None)
    if value is None:
        example = f"such as 0.002 or 2m{si_unit}" if run.is_si else "and a dimensionless run takes no unit"
        raise ResultError(f"cannot read '{text.strip()}': a {'time' if si_unit == 's' else 'length'} is needed, "
                          + example)
    return value


def read_view(options: argparse.Namespace, run: Run) -> None:
    """Turns --time and --window into numbers. Only the run tells whether they may have units."""
    if options.time is not None:
        options.time = read_quantity(options.time, "s", run)
    if options.window:
        options.window = r0, r1, z0, z1 = [read_quantity(edge, "m", run) for edge in options.window]
        if not (r0 < r1 and z0 < z1):
            raise ResultError("--window needs R0 < R1 and Z0 < Z1")


def default_kinds(runs: Sequence[Run], as_band: bool = False) -> List[str]:
    uptake = ["uptake"] * (not as_band and all(map(has_uptake, runs)))
    if all(run.is_column for run in runs):
        return ["histories", *["profiles"] * (not as_band), *uptake]
    if any(run.is_sheet for run in runs):
        has_maps = not as_band and all(run.is_sheet and run.has_fields() for run in runs)
        return ["histories", *["arrival", "saturation", "mesh"] * has_maps]
    if all(run.has("infiltration") and run.has_fields() for run in runs) and not as_band:
        return ["histories", "profiles", *uptake, "saturation"]
    if as_band or not all(run.has_fields() for run in runs):
        has_fronts = len(runs) <= MOST_WITH_FRONTS and all((run.directory / "front.csv").exists() for run in runs)
        return [*["fronts"] * has_fronts, "histories"]
    partly = ["saturation"] if any(run.may_be_partly_filled() for run in runs) else []
    if not any(run.is_octree for run in runs):
        return ["fronts", "histories", "mesh", "flow", *partly, *["drop"] * all(map(drop.shows_drop, runs))]
    marks = ["mark"] * all((run.directory / "outline.csv").exists() for run in runs)
    return [*["footprints"] * all(run.is_octree for run in runs), "histories", *partly, *marks]


def solute_kinds(runs: Sequence[Run], as_band: bool) -> List[str]:
    """A column's is among its profiles."""
    if as_band or not all(has_solute(run) and run.has_fields() and not run.is_column for run in runs):
        return []
    return ["solute", *["stain"] * all(run.is_octree for run in runs)]


def figures(options: argparse.Namespace) -> Iterator[Tuple[str, Any]]:
    fits = {directory: find_fits(directory) for directory in options.directories}
    if "fit" in options.only if options.only else any(fits.values()):
        yield "fit", fit_figure([column for columns in fits.values() for column in columns])
    with_runs = [folder for folder in options.directories if not fits[folder] or (folder / "statistics.csv").exists()]
    if options.only == ["fit"] or not (with_runs or options.only):
        return
    runs = [run for directory in with_runs or options.directories for run in find_runs(directory)]
    if len({run.is_si for run in runs}) != 1:
        raise ResultError("give at least one run, and do not mix SI and dimensionless ones")
    read_view(options, runs[0])
    as_band = all(holds_cases(folder) and (folder / "cases.csv").exists() for folder in options.directories)
    for kind in options.only or default_kinds(runs, as_band) + solute_kinds(runs, as_band):
        if kind != "fit":
            yield kind, runs[0] if kind == "animation" else make_figure(kind, runs, options.time, options.window,
                                                                        as_band)


def main(arguments: Optional[Sequence[str]] = None) -> int:
    options = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        folder = options.output or options.directories[0] / "plots"
        for kind, figure in figures(options):
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"{kind}.{'gif' if kind == 'animation' else options.format}"
            if kind == "animation":
                save_animation(figure, path)
            else:
                figure.savefig(path, dpi=150, bbox_inches="tight")
            print(path)
    except (ResultError, OSError, ParseError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2 if isinstance(error, ResultError) else 1
    return 0
