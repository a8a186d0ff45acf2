"""Patterns of drops and thin films, as whole runs with the error estimate, beside the release c8fbaeb."""
import math
import re
import tempfile
from pathlib import Path

from grid import most_cells, on_two_ranks
from laboratory import laboratory_case
from measure import BUILD, EMPTY, RELEASE, ROOT, fastest, imbibe, measure, release, table

PATCH = "../tests/benchmark/patch.prm"
SAMPLES = 500  # a second
MARK = ("time", "front_depth", "front_length", "front_width")


def printed(drops, refinement, **options):
    """The cookbook's drops, with the default gravity; each at x and y in µm, and a time in ms."""
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.write("x (um),y (um),radius (um),volume (pL),time (ms)\n")
        file.writelines(f"{x},{y},40,80,{time}\n" for x, y, time in drops)
        file.flush()
        return imbibe(PATCH, {"Gravity": 9.81, "Drawing area/File": file.name, "Mesh/Refinement": refinement,
                              **options.pop("settings", {})}, **options)


def raster(columns, rows, interval):
    return [(70 * i, 70 * j, interval * i + 20 * j) for j in range(rows) for i in range(columns)]


def drops_in_turn():
    rows = []
    for name, build, counts in (RELEASE, release(RELEASE), (10, 100)), ("Now", BUILD, (10, 100, 1000)):
        seconds = [printed([(49.5 * i, 49.5 * i, 10 * i) for i in range(count)], -2, build=build).seconds
                   for count in counts]
        rows += [[name, count, f"{own:.1f}", f"{own / before:.1f}" if before else ""]
                 for count, own, before in zip(counts, seconds, [0, *seconds])]
    return table(["Version", "Drops", "Seconds", "Over the row before"], rows)


def fast_patch():
    """The error is the largest in the time and the mark's sizes, against the release at Refinement 0."""
    def run(refinement, **options):
        return imbibe(PATCH, {"Mesh/Refinement": refinement}, **options)

    finest = run(0, build=release(RELEASE))
    runs = {f"{name}, Refinement {level}": run(level, build=build)
            for level in (-1, -0.7) for name, build in ((RELEASE, release(RELEASE)), ("Now", BUILD))}
    return table(["Version", "Error", "Seconds"],
                 [[name, f"{max(abs(each.last[size] / finest.last[size] - 1) for size in MARK):.1e}",
                   f"{each.seconds:.1f}"] for name, each in runs.items()])


def inks():
    """The fast patch with a solute, over that without. The two inks are its first ten drops and its last ten."""
    header, *drops = (ROOT / "prm/cookbook/printed_patch_fast.csv").read_text().splitlines()
    with tempfile.TemporaryDirectory() as folder:
        two = Path(folder) / "two.csv"
        two.write_text("\n".join([f"{header},concentration", *(f"{drop},{i // 10}" for i, drop in enumerate(drops))]))
        cases = {"One ink": {"Solute/Concentration": 1},
                 "One that is retarded": {"Solute/Concentration": 1, "Solute/Retardation": 3},
                 "Two inks": {"Drawing area/File": two}}
        plain, *runs = fastest(lambda case: imbibe(PATCH, {**case, "Output/Fields": "false"}), [{}, *cases.values()], 2)
    return table(["Case", "The run, over that without the solute"],
                 [[name, f"{run.seconds / plain.seconds:.2g}"] for name, run in zip(cases, runs)])


def letter():
    """As the release has it, without hysteresis. A finer run would take an hour, so the gap is held against the
    errors that the release states."""
    case = release(RELEASE).parent / "prm/cookbook/printed_letter.prm"
    old, new = fastest(lambda build: imbibe(case, {}, build=build), (release(RELEASE), BUILD), rounds=1)
    gap = max(abs(new.last[name] - old.last[name]) / error for name, error in old.errors.items() if error > 0)
    return table([f"Seconds of {RELEASE}", "Now", "Speed-up", "Largest gap, in stated errors"],
                 [[f"{old.seconds:.0f}", f"{new.seconds:.0f}", f"{old.seconds / new.seconds:.2f}", f"{gap:.2f}"]])


def patch_on_two_ranks():
    rows = []
    for level in -1, -0.7:
        one, two, pair = on_two_ranks(lambda ranks: imbibe(PATCH, {"Mesh/Refinement": level}, ranks=ranks))
        rows.append([level, *(f"{run.seconds:.1f}" for run in (one, two, pair)),
                     f"{100 * pair.seconds / (2 * two.seconds):.0f} %"])
    return table(["Refinement", "Seconds on 1 rank", "On 2 ranks", "Two runs side by side", "Share of their gain"],
                 rows)


def large_raster():
    runs = {name: printed(raster(40, 25, interval), -1, ranks=2)
            for name, interval in (("at once", 0), ("in turn", 0.1))}
    return table(["A row's drops land", "Steps", "Most unknowns", "Seconds", "MB on the larger rank"],
                 [[name, run.count("steps"), f"{most_cells(run):,.0f}", f"{run.seconds:.0f}", f"{run.megabytes:.0f}"]
                  for name, run in runs.items()])


def thin_films():
    """The error is against the disc electrode's early series."""
    def gardner(time):
        return imbibe(EMPTY, {"Retention/Type": "Gardner", "Time/End time": time})

    def error(run):
        time = run.last["time"]
        exact = 2 * math.sqrt(math.pi * time) + math.pi * time + math.sqrt(math.pi) * time**1.5 / 3
        return f"{abs(run.last['absorbed_volume'] / exact - 1):.1e}"

    thick, thin = fastest(gardner, (1e-2, 1e-6), rounds=3)
    loam, clay = fastest(lambda case: imbibe(*case), (("cookbook/ring_on_loam.prm", {}),
                                                      (EMPTY, laboratory_case(9))), rounds=3)
    return table(["Case", "Error", "Seconds", "Over the row before"],
                 [["Gardner, t = 1e-2", error(thick), f"{thick.seconds:.1f}", ""],
                  ["Gardner, t = 1e-6", error(thin), f"{thin.seconds:.1f}", f"{thin.seconds / thick.seconds:.1f}"],
                  ["The cookbook's loam", "", f"{loam.seconds:.1f}", ""],
                  ["Laboratory seed 9", "", f"{clay.seconds:.1f}", f"{clay.seconds / loam.seconds:.1f}"]])


def many_ranks():
    """Two drops for each rank, on oversubscribed cores. Open MPI counts the messages. perf samples the work, which is
    the time in the program and in its numerical libraries. The idle memory is that of as many ranks with a tiny job."""
    rows = []
    for columns, lines in (4, 2), (8, 4), (8, 8):
        ranks = columns * lines // 2
        with tempfile.TemporaryDirectory() as folder:
            launch = ["--oversubscribe", "--mca", "mpi_yield_when_idle", "1", "--mca", "pml", "^ucx", "--mca",
                      "pml_monitoring_enable", "1", "--mca", "pml_monitoring_enable_output", "3", "--mca",
                      "pml_monitoring_filename", f"{folder}/sent", "sh", "-c",
                      f'exec perf record -q -F {SAMPLES} -o {folder}/work.$OMPI_COMM_WORLD_RANK "$@"', "sh"]
            run = printed([(x, y, 0) for x, y, _ in raster(columns, lines, 0)], -1, ranks=ranks, launch=launch)
            messages = [sum(map(int, re.findall(r"^E\t.*\t(\d+) msgs sent", path.read_text(), re.M)))
                        for path in Path(folder).glob("sent.*")]
            work = max(map(working_seconds, Path(folder).glob("work.*")))
        idle = printed([(0, 0, 0)], -2, ranks=ranks, launch=launch[:4])
        rows.append([ranks, f"{most_cells(run) / ranks:,.0f}", run.count("on the busiest rank"),
                     run.count("iterations"), f"{run.megabytes:.0f}", f"{run.megabytes - idle.megabytes:.0f}",
                     f"{max(messages):,}", f"{work:.1f}"])
    return table(["Ranks", "Mean cells", "Most cells", "Iterations", "MB", "Beyond the idle", "Messages",
                  "Seconds of work"], rows)


def working_seconds(samples):
    report = measure(["perf", "report", "-n", "--sort", "dso", "-i", samples, "--stdio"]).out
    return sum(int(count) for count, name in re.findall(r"% +(\d+) +(\S+)", report)
               if re.match("imbibe|libp4est|libsc|libdeal|libtrilinos|libm.so", name)) / SAMPLES
