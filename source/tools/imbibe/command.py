"""The command line of imbibe-plot."""
import argparse
import re
import sys
from itertools import product
from pathlib import Path
from typing import Any, Iterator, List, Sequence, Tuple
from xml.etree.ElementTree import ParseError

from matplotlib.figure import Figure

from . import corners, drawing, drop
from .fits import find_fits, fit_figure
from .results import ResultError, Run, find_runs
from .units import to_si

KINDS = ("fronts", "footprints", "histories", "mesh", "flow", "saturation", "corners", "fit", "drop", "animation",
         "mark")
SECTIONS = {"mesh": drawing.draw_mesh, "flow": drawing.draw_flow, "saturation": drawing.draw_saturation}


def panels(count: int, columns: int = 3, size: Tuple[float, float] = (4.6, 4)) -> Tuple[Any, List[Any]]:
    columns = min(count, columns)
    rows = -(-count // columns)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def make_figure(kind: str, runs: Sequence[Run], options: argparse.Namespace) -> Any:
    if kind == "fronts":
        figure, (axes,) = panels(1, size=(6, 5))
        drawing.draw_fronts(axes, runs, options.window)
        axes.legend(fontsize="small")
    elif kind == "drop":
        figure = drop.strip_figure(list(runs))
    elif kind == "footprints":
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            drawing.draw_footprints(axes, run)
    elif kind == "mark":
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            unit = drawing.length_unit([run])
            drawing.draw_mark(axes, run, unit)
            axes.set(title=run.label, aspect="equal", xlabel=unit.label("x"), ylabel=unit.label("y"))
    elif kind == "histories":
        columns = drawing.history_columns(runs)
        figure, grid = panels(len(columns), size=(4, 3))
        for axes, column in zip(grid, columns):
            drawing.draw_history(axes, runs, column)
        grid[0].legend(fontsize="small")
    elif kind == "corners":
        figure, grid = panels(2 * len(runs), columns=2)
        for axes, (run, fit_corner) in zip(grid, product(runs, (corners.fit_drawing_edge, corners.fit_contact_line))):
            fit = fit_corner(run, options.time)
            drawing.draw_corner(axes, fit, run)
            print(fit)
        grid[0].legend()
    else:
        figure, grid = panels(len(runs), size=(6, 5))
        for axes, run in zip(grid, runs):
            SECTIONS[kind](axes, run, options.time, options.window)
    return figure


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="imbibe-plot", description="Draws one or several runs of imbibe together.")
    parser.add_argument("directories", metavar="OUTPUT_DIRECTORY", nargs="+", type=Path,
                        help="of a run, a sweep or a fit")
    parser.add_argument("--only", nargs="+", choices=KINDS, metavar="KIND",
                        help="any of fronts, histories, mesh, flow and saturation; footprints, of a run in 3D; "
                             "mark, a pattern's outline; fit; drop, a strip of frames, and animation, the same as a GIF; "
                             "and corners, which compares a finely graded snapshot with the leading terms at its "
                             "corners")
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


def default_kinds(runs: Sequence[Run]) -> List[str]:
    partly = ["saturation"] if any(run.may_be_partly_filled() for run in runs) else []
    if not any(run.is_octree for run in runs):
        return ["fronts", "histories", "mesh", "flow", *partly, *["drop"] * all(map(drop.shows_drop, runs))]
    marks = ["mark"] * all((run.directory / "outline.csv").exists() for run in runs)
    return [*["footprints"] * all(run.is_octree for run in runs), "histories", *partly, *marks]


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
    for kind in options.only or default_kinds(runs):
        if kind != "fit":
            yield kind, runs[0] if kind == "animation" else make_figure(kind, runs, options)


def main(arguments: Sequence[str]) -> int:
    options = parse(arguments)
    try:
        folder = options.output or options.directories[0] / "plots"
        for kind, figure in figures(options):
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"{kind}.{'gif' if kind == 'animation' else options.format}"
            if kind == "animation":
                drop.save_animation(figure, path)
            else:
                figure.savefig(path, dpi=150, bbox_inches="tight")
            print(path)
    except (ResultError, OSError, ParseError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2 if isinstance(error, ResultError) else 1
    return 0
