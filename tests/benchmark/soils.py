"""Richards's equation: many usual soils, and its cost beside a plain solver's."""
import csv
import itertools
import math
import random
import re
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import EMPTY, NO_FRAMES, QUIET, ROOT, fastest, imbibe, measure, table

sys.path.insert(0, str(ROOT / "tests/program"))
from specimens import device_cases, solute, specimen  # noqa: E402

RING = "cookbook/ring_on_loam.prm"
COLUMN = "cookbook/soil_column.prm"


def soil_cases():
    """Alpha and the conductivity rise with n, roughly as they do from clay to sand."""
    textures = (1.1, 0.8, 0.2), (1.3, 1.9, 0.3), (1.56, 3.6, 1), (2, 7.5, 5), (2.7, 14.5, 30), (4, 4, 30)
    for (n, alpha, conductivity), suction, head in itertools.product(textures, (0.1, 1, 10, 100), (0.05, -0.03)):
        yield {"Retention/N": n, "Retention/Alpha": alpha, "Medium/Conductivity": f"{conductivity} cm/h",
               "Retention/Initial suction head": suction, "Reservoir/Head": head, "Reservoir/Insertion depth": 0,
               "Time/End time": "1 h"}


def columns():
    """Solves with their error estimates, without the loading of the program or its wait for the disk."""
    def solving(log):
        return float(re.search(r"in all (\S+) s", log)[1]) - float(re.search(r", output (\S+) s", log)[1])

    def seconds(case, settings):
        return statistics.median(solving(imbibe(case, settings).out) for _ in range(3))

    def weather(days, folder):
        dice, path = random.Random(1), Path(folder) / "weather.csv"
        path.write_text("time (d),rain (mm/d),evaporation (mm/d)\n" + "".join(
            f"{day},{dice.expovariate(1 / 8) * (dice.random() < 0.3):.2f},"
            f"{(2.5 - 2 * math.cos(day / 58.1)) * dice.uniform(0.6, 1.4):.2f}\n" for day in range(days)))
        return {**NO_FRAMES, "Reservoir/Schedule": path, "Time/End time": f"{days} d", "Sample/Height": "2 m",
                "Layers/Depths": "30 cm, 90 cm", "Layers/Textures": "sandy loam, clay loam", "Probes/Depths": ""}

    times = {"ring on loam": seconds(RING, {}),
             "storm and drying": seconds(EMPTY, specimen("storm and drying")[0]),
             "the cookbook's column": seconds(COLUMN, {})}
    with tempfile.TemporaryDirectory() as folder:
        for days in (365, 3650):
            times[f"{days} days on three layers"] = seconds(COLUMN, weather(days, folder))
    return table(["Case", "Seconds", "Over the ring's"],
                 [[name, f"{own:.3g}", f"{own / times['ring on loam']:.3g}"] for name, own in times.items()])


def without_fields(settings, **options):
    return imbibe(EMPTY, {**settings, "Output/Fields": "false"}, **options)


def solutes():
    """Whole runs, and their solves alone, over the same without the solute."""
    def solving(run):
        return float(re.search(r"in all (\S+) s", run.out)[1])

    rows = []
    for name in ("leaching column", "sorbing and decaying", "salt creeping up", "buried drip line", "buried emitter"):
        settings, given, _ = specimen(name)
        carrying, plain = fastest(without_fields, [{**settings, **solute(given)}, settings], 2)
        rows.append([name, f"{carrying.seconds / plain.seconds:.2g}", f"{solving(carrying) / solving(plain):.2g}"])
    return table(["Case", "The run", "The solve"], rows)


def pulses():
    """Without dispersion, around a small pump. Each ends up between 5 and 5.5 from it."""
    shell = {"Initial front/Shape": "dry", "Reservoir/Flow rate": 2 * math.pi / 3, "Method": "fixed grid"}
    strip = {"Sample/Shape": "sheet", "Medium/Thickness": 0.05, "Sample/Length": 8, "Sample/Width": 1,
             "Sample/Fed edge": "left", "Reservoir/Flow rate": 0.05}
    solid = {**shell, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"}
    rows = []
    for name, settings, power in ("A strip", strip, 1), ("Axisymmetric", shell, 3), ("3D", solid, 3):
        end, head, tail = (place**power for place in (6.5, 5.5, 5))
        plain = {**settings, "Reservoir/Type": "pump", "Time/End time": end}
        pulse = {**plain, "Solute/Concentration": f"steps(0, 0, {end - head}, 1, {end - tail}, 0)"}
        run, bare = fastest(lambda case: without_fields(case, tables=["profiles.csv"]), [pulse, plain], 2)
        profiles = run.tables["profiles.csv"]
        peak = max(row["concentration"] for row in profiles if row["time"] == profiles[-1]["time"])
        rows.append([name, f"{peak:.2f}", f"{run.seconds / bare.seconds:.2g}"])
    return table(["Case", "The peak that is left", "The run, over that without the solute"], rows)


def sheets():
    """The paper devices of tests/data/plane.csv, over the cookbook's ring on loam."""
    devices, rows = device_cases(), []
    ring, *runs = fastest(lambda case: imbibe(*case), [(RING, {}), *((EMPTY, case) for case, _ in devices.values())], 3)
    for (name, (_, expected)), run in zip(devices.items(), runs):
        rows.append([name, f"{run.seconds / ring.seconds:.2f}",
                     *(f"{run.last[column] / value - 1:.0e}" for column, value in expected.items())])
    return table(["Case", "Time", "Volume's error", "Area's", "Reach's"], rows)


def soils():
    def attempt(case):
        try:
            return imbibe(RING, {**case, **NO_FRAMES})
        except RuntimeError as failure:
            print(failure)
            return None

    with ThreadPoolExecutor(2) as pool:
        tried = list(pool.map(attempt, soil_cases()))
    runs = [run for run in tried if run]
    seconds = sorted(run.seconds for run in runs)
    defect = max(abs(row["volume_defect"]) for run in runs for row in run.rows)
    return table(["Cases", "Finished", "Median seconds", "Most", "Largest volume defect"],
                 [[len(tried), len(runs), f"{seconds[len(runs) // 2]:.1f}", f"{seconds[-1]:.1f}", f"{defect:.0e}"]])


def unsaturated():
    idle = imbibe(RING, {}, "--validate")
    rows = []
    for level in 0, 1, 2:
        run = imbibe(RING, {**QUIET, "Reservoir/Insertion depth": 0, "Mesh/Refinement": level})
        cells = [row["cells"] for row in run.rows[1:]]
        rows.append([level, f"{max(cells):,.0f}", len(cells), f"{run.seconds:.1f}",
                     f"{1e6 * (run.seconds - idle.seconds) / sum(cells):.0f}",
                     f"{1024 * (run.megabytes - idle.megabytes) / max(cells):.1f}"])
    return table(["Refinement", "Most unknowns", "Steps", "Seconds", "µs per unknown and step", "kB per unknown"], rows)


def plain_richards():
    """The loam of tests/data/weak.csv, at t = 0.1 and 1."""
    with open(ROOT / "tests/data/weak.csv") as file:
        expected = [row for row in csv.DictReader(file) if row["case"] == "loam"]

    def line(program, setting, run, volumes):
        error = max(abs(volume / float(row["liquid_held"]) - 1) for volume, row in zip(volumes, expected))
        return [program, setting, f"{error:.1e}", f"{run.seconds:.1f}"]

    rows = []
    for cells in 16, 32:
        run = measure([sys.executable, ROOT / "tests/benchmark/weak.py", str(cells), "0.1,1",
                       *expected[0]["options"].split()])
        rows.append(line("weak.py", f"{cells} cells", run, [float(row.split()[1]) for row in run.out.splitlines()]))
    for level in -1, 0:
        run = imbibe("dry.prm", {"Retention/Type": "van Genuchten", "Retention/N": 1.56, "Gravity number": 1,
                                 "Retention/Initial suction head": 36, "Time/End time": 1, "Output/Times": 0.1,
                                 "Mesh/Refinement": level})
        volumes = [row["wetted_volume"] for row in run.rows if row["time"] in (0.1, 1)]
        rows.append(line("imbibe", f"Refinement {level}", run, volumes))
    return table(["Program", "Setting", "Error", "Seconds"], rows)
