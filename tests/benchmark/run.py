"""The benchmark. './quickstart benchmark [PART...]' runs it; nothing else should be running.

It prints Markdown tables, and leaves them with a plot in build/benchmark.
"""
import csv
import re
import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from fits import awkward_fits, fits
from grid import grid_gravity
from measure import BUILD, NO_FRAMES, QUIET, RELEASE, ROOT, build_anew, fastest, imbibe, measure, release, table
from ordinary import ordinary_case
from printing import drops_in_turn, fast_patch, inks, large_raster, letter, many_ranks, patch_on_two_ranks, thin_films
from soils import columns, unsaturated, plain_richards, pulses, sheets, soils, solutes

RESULTS = BUILD / "benchmark"
MEASURES = ("front_radius", "front_depth", "wetted_volume", "influx")


def error(values, case, end):
    """The largest relative one, against the boundary-element reference."""
    with open(ROOT / "tests/data/evolutions.csv") as file:
        (row,) = (row for row in csv.DictReader(file)
                  if (row["case"], row["gravity_number"], float(row["time"])) == (case, "0.2", end))
    return max(abs(values[name] / float(row[name]) - 1) for name in MEASURES)


def race(axes, case, end, resolutions):
    series = {"FreeFEM": []}
    for n in resolutions:
        script = Path(__file__).with_name("imbibition.edp")
        run = measure(["FreeFem++", "-nw", "-v", "0", script, str(n), "0.2", str(end)])
        values = dict(zip(MEASURES, map(float, run.out.split()[-4:])))
        series["FreeFEM"].append((f"n = {n}", run.seconds, error(values, case, end)))
    for name, scheme, build in (("imbibe, Heun", "Heun", BUILD), ("imbibe, automatic", "automatic", BUILD),
                                (RELEASE, "automatic", release(RELEASE))):
        levels = (-1, -0.75, -0.5, -0.25, 0, 0.5)
        runs = fastest(lambda level: imbibe(f"thesis/{case}.prm", {**NO_FRAMES, "Time/Scheme": scheme,
                                                                   "Mesh/Refinement": level}, build=build), levels, 3)
        series[name] = [(f"Refinement {level}", run.seconds, error(run.last, case, end))
                        for level, run in zip(levels, runs)]

    _, peer_seconds, peer_error = series["FreeFEM"][-1]
    rows = []
    for name, points in series.items():
        if name != RELEASE:
            axes.loglog([point[1] for point in points], [point[2] for point in points], "o-", label=name)
        # A setting counts only if every finer one is as accurate too, so that no lucky cancellation does.
        enough = [point for i, point in enumerate(points) if all(finer[2] <= peer_error for finer in points[i:])]
        for setting, seconds, found in enough[:1]:
            rows.append([case, name, setting, f"{found:.1e}", f"{seconds:.2f}", f"{peer_seconds / seconds:.1f}"])
    axes.set(title=f"{case}, to t = {end}", xlabel="whole-process time (s)", ylabel="largest relative error")
    return rows


def peer():
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    rows = race(left, "right", 1, (20, 40, 80)) + race(right, "long", 15, (20, 40))
    left.legend()
    figure.savefig(RESULTS / "benchmark.png", dpi=110)
    return table(["Case", "Program", "Setting", "Error", "Seconds", "Speed-up"], rows)


def first_build():
    old, new = (build_anew(commit, RESULTS / commit) for commit in (RELEASE, "HEAD"))
    return table(["Seconds for a first build", "Release " + RELEASE, "Now"], [["", f"{old:.0f}", f"{new:.0f}"]])


def dry():
    """The error is against the boundary-element `thin`, or at Refinement 1 against Refinement 2."""
    def run(level, build=BUILD):
        return imbibe("dry.prm", {**NO_FRAMES, "Gravity number": 0.2, "Time/End time": 1, "Mesh/Refinement": level},
                      build=build)

    finest = run(2).last
    rows = []
    for level, rounds in (0, 5), (1, 1):
        old, new = fastest(lambda build: run(level, build), (release(RELEASE), BUILD), rounds)
        from_finest = max(abs(new.last[name] / finest[name] - 1) for name in MEASURES)
        found = from_finest if level else error(new.last, "thin", 1)
        rows.append([level, f"{found:.1e}", old.count("steps"), new.count("steps"), f"{old.seconds:.2f}",
                     f"{new.seconds:.2f}", f"{old.seconds / new.seconds:.1f}"])
    return table(["Refinement", "Error", "Release's steps", "Steps", "Release's seconds", "Seconds", "Speed-up"], rows)


def ordinary():
    """The cases that took the release longest, with and without the error estimate."""
    rows = []
    for seed in 1, 13, 21, 22, 42:
        settings = {**NO_FRAMES, **ordinary_case(seed)}
        on, off = fastest(lambda flag: imbibe("dry.prm", {**settings, "Output/Error estimate": flag}),
                          ("true", "false"), rounds=2)
        rows.append([seed, on.count("steps"), f"{on.seconds:.1f}", f"{100 * (on.seconds / off.seconds - 1):.0f} %"])
    return table(["Seed", "Steps", "Seconds", "Cost of the estimate"], rows)


def inertia():
    settings = {**NO_FRAMES, "Gravity number": 0.2, "Time/End time": 1}
    numbers = (0, 0.01, 1, 100)
    runs = fastest(lambda number: imbibe("dry.prm", {**settings, "Forchheimer number": number}), numbers, rounds=3)
    ratios = [f"{run.seconds / runs[0].seconds:.1f}" for run in runs]
    return table(["Forchheimer number", *numbers], [["Time, over Darcy's", *ratios]])


def scaling(case, settings, sizes, rounds):
    """Each size is a level of refinement and a number of ranks."""
    runs = fastest(lambda size: imbibe(case, {**NO_FRAMES, **settings, "Mesh/Refinement": size[0]}, ranks=size[1]),
                   sizes, rounds)
    rows = []
    for (_, ranks), run in zip(sizes, runs):
        unknowns = run.count("unknowns")
        rows.append([f"{unknowns:,}", ranks, run.count("iterations"), f"{run.seconds:.1f}", f"{run.megabytes:.0f}",
                     f"{ranks * run.megabytes * 1024 / unknowns:.2f}"])
    return table(["Unknowns", "Ranks", "Iterations", "Seconds", "MB on the largest rank", "kB per unknown"], rows)


def snapshot():
    return scaling("right.prm", {"Time/End time": 0}, [(2.51, 1), (4.04, 1), (4.77, 1), (4.77, 2)], rounds=5)


def grid():
    settings = {"Method": "fixed grid", "Mesh/Dimension": 3, "Time/End time": 1}
    return scaling("dry.prm", settings, [(0, 1), (1, 1), (1, 2)], rounds=1)


def multigrids():
    """It needs './quickstart test' to have built the other one."""
    soil = {"Mesh/Dimension": 3, "Mesh/Refinement": -0.5, **QUIET}
    cases = {"A snapshot": ("right.prm", {**QUIET, "Time/End time": 0, "Mesh/Refinement": 4.04}),
             "A ring on loam, in 3D": ("cookbook/ring_on_loam.prm", soil)}
    rows = []
    for name, case in cases.items():
        own, other = fastest(lambda program: imbibe(*case, program=program),
                             ("imbibe", "tests/imbibe_other_multigrid"), rounds=2)
        rows.append([name, f"{own.seconds:.1f}", f"{other.seconds / own.seconds:.2f}"])
    return table(["Case", "Seconds with the chosen one", "The other's, over those"], rows)


def ranks():
    jobs = {"A sweep of 8 cases": ("--sweep", "Gravity number=0,0.025,0.05,0.075,0.1,0.125,0.15,0.2"),
            "One small evolution": ()}
    rows = []
    for name, arguments in jobs.items():
        settings = {**NO_FRAMES, "Time/End time": 3 if arguments else 1}
        runs = fastest(lambda count: imbibe("right.prm", settings, *arguments, ranks=count), (1, 2), rounds=3)
        one, two = (run.seconds for run in runs)
        rows.append([name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}"])
    return table(["Job", "Seconds on 1 rank", "On 2 ranks", "Speed-up"], rows)


def many_cases():
    """The solves are each case's time by phase, without its output."""
    rows = []
    for level, end in (-1, 0.1), (-1, 1), (0, 0.1):
        with tempfile.TemporaryDirectory() as folder:
            listed = Path(folder, "table.csv")
            listed.write_text("Gravity number\n" + "".join(f"{i / 5000}\n" for i in range(1000)))
            settings = {**NO_FRAMES, "Output/Fields": "false", "Mesh/Refinement": level, "Time/End time": end,
                        "Output/Directory": folder}
            run = measure([BUILD / "imbibe", ROOT / "prm/right.prm", f"--cases={listed}",
                           *(f"--set={name}={value}" for name, value in settings.items())])
            solves = sum(float(seconds) for log in Path(folder).glob("*/log.txt") for seconds in
                         re.findall(r"(?:meshing|assembly|solving|front|estimate) (\S+) s", log.read_text()))
        rows.append([level, end, f"{solves:.1f}", f"{run.seconds:.1f}", f"{run.seconds / solves:.2f}"])
    return table(["Refinement", "End time", "Seconds in 1,000 solves", "In all", "Ratio"], rows)


def memory():
    seen = {}

    def watch(pid, folder):
        statistics = folder / "statistics.csv"
        thousands = statistics.read_bytes().count(b"\n") // 1000 if statistics.exists() else 0
        seen.setdefault(1000 * thousands, int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4 / 1024)

    imbibe("right.prm", {**NO_FRAMES, "Mesh/Refinement": -1, "Time/Largest step": 0.97e-4}, watch=watch)
    steps = (1000, 5000, 10000)
    return table(["Steps", *steps], [["Resident MB", *(f"{seen[step]:.1f}" for step in steps)]])


if __name__ == "__main__":
    parts = {part.__name__: part for part in (first_build, dry, ordinary, inertia, peer, snapshot, ranks, memory, grid,
                                              grid_gravity, drops_in_turn, fast_patch, letter, patch_on_two_ranks,
                                              large_raster, thin_films, many_ranks, soils, unsaturated, plain_richards,
                                              columns, solutes, pulses, inks, sheets, fits, awkward_fits, many_cases,
                                              multigrids)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit("The parts are: " + ", ".join(parts))
    RESULTS.mkdir(exist_ok=True)
    for chosen in sys.argv[1:] or parts:
        text = parts[chosen]()
        (RESULTS / f"{chosen}.md").write_text(text)
        print(f"{chosen}\n\n{text}", flush=True)
