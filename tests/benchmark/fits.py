"""Fits of two parameters to reference curves, from guesses three times off."""
import csv
import random
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median
from tempfile import NamedTemporaryFile

import awkward
from measure import ROOT, fastest, imbibe, table

# curve.csv's gravity number is 0.5, and with these its time scale is 375 s.
RING = {"Units": "SI", "Reservoir/Radius": 0.05, "Medium/Porosity": 0.3, "Initial front/Shape": "dry",
        "Medium/Conductivity": 2e-5, "Medium/Suction head": 0.1}


def write_ring_curve(file):
    """With 0.3 % of noise at each reading, so that the intervals have a usual width."""
    noise = random.Random(1)
    file.write("time,absorbed_volume\n")
    with open(ROOT / "tests/data/curve.csv") as reference:
        for row in csv.DictReader(reference):
            volume = 0.3 * 0.05**3 * float(row["wetted_volume"]) * noise.gauss(1, 3e-3)
            file.write(f"{375 * float(row['time'])},{volume}\n")
    file.flush()


def fits():
    with NamedTemporaryFile("w", suffix=".csv") as data, NamedTemporaryFile("w", suffix=".prm") as empty:
        print("set Units = SI", file=empty, flush=True)
        write_ring_curve(data)
        ring = {**RING, "Medium/Conductivity": 6e-5, "Medium/Suction head": 0.3, "Fit/Data": data.name,
                "Fit/Parameters": "Medium/Conductivity, Medium/Suction head"}
        loam = {"Medium/Conductivity": "1.04 cm/h", "Retention/Alpha": 3.6, "Time/End time": "1.9 h", "Fit/Data": "",
                "Fit/Parameters": ""}
        cases = {"The tracker": (empty.name, ring, {**RING, "Time/End time": 750}),
                 "Unsaturated flow": ("tutorial/ring.prm", {}, loam)}
        rows = []
        for name, (case, fitting, plain) in cases.items():
            fit, run = fastest(lambda settings: imbibe(case, settings), (fitting, plain), rounds=3)
            rows.append([name, fit.count("forward runs"), f"{fit.seconds:.1f}", f"{fit.seconds / run.seconds:.1f}"])
    return table(["Method", "Forward runs", "Seconds", "Over one run"], rows)


def awkward_fits():
    """Each curve alone, so that none shares another's runs."""
    def seconds(seed):
        with NamedTemporaryFile("w", suffix=".csv") as data:
            print(awkward.table(seed, 1), file=data, flush=True)
            return imbibe("../tests/data/instruments/disk.prm",
                          {"Fit/Data": data.name, "Fit/Parameters": "Medium/Conductivity, Retention/Alpha"}).seconds

    with ThreadPoolExecutor(2) as pool:
        tutorial = median(pool.map(lambda _: imbibe("tutorial/ring.prm", {}).seconds, range(6)))
        times = list(pool.map(seconds, range(50)))
    return table(["Curves fitted", "The tutorial's seconds", "Mean over that", "Worst"],
                 [[len(times), f"{tutorial:.1f}", f"{mean(times) / tutorial:.1f}", f"{max(times) / tutorial:.1f}"]])
