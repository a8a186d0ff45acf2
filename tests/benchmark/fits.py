"""Fits of two parameters to reference curves, from guesses three times off."""
import csv
import random
from tempfile import NamedTemporaryFile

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
