"""Measurements made from the references, and a fit's results."""
import csv

import numpy as np
from conftest import ROOT, table

# A sample in which curve.csv's gravity number of 0.5 holds, and its scales.
RADIUS, POROSITY, CONDUCTIVITY, SUCTION = 0.05, 0.3, 2e-5, 0.1
TIME = POROSITY * RADIUS**2 / (CONDUCTIVITY * SUCTION)
RING = {"Units": "SI", "Reservoir/Radius": RADIUS, "Medium/Porosity": POROSITY, "Medium/Conductivity": CONDUCTIVITY,
        "Medium/Suction head": SUCTION}
BOTH = "Medium/Conductivity, Medium/Suction head"
BRIEF = {"Fit/Best run": "false"}


def ring_curve():
    rows = table(ROOT / "tests/data/curve.csv")
    return {"time": TIME * rows["time"], "absorbed_volume": POROSITY * RADIUS**3 * rows["wetted_volume"],
            "front_radius": RADIUS * rows["front_radius"], "influx": POROSITY * RADIUS**3 / TIME * rows["influx"]}


def only(curve, *names):
    return {name: curve[name] for name in ("time", *names)}


def fit_to(imbibe, data, parameters):
    """The settings for a text or for columns by their headings."""
    if not isinstance(data, str):
        rows = zip(*map(np.atleast_1d, data.values()))
        data = "".join(",".join(map(str, row)) + "\n" for row in [data, *rows])
    path = imbibe.folder / f"data{len(list(imbibe.folder.glob('data*')))}.csv"
    path.write_text(data)
    return {"Fit/Data": path, "Fit/Parameters": parameters}


def rows_of(path):
    def cell(name, text):
        is_text = name in ("parameter", "unit", "curve", "folder", "cause", "warnings", "quantity")
        return text if is_text else float(text)

    with open(path) as file:
        return [{name: cell(name, text) for name, text in row.items()} for row in csv.DictReader(file)]


def fitted(run):
    return {row["parameter"]: row for row in rows_of(run.directory / "fit.csv")}


def assert_finds(row, truth, tolerance):
    assert abs(row["value"] / truth - 1) < tolerance and row["low"] < truth < row["high"], (row, truth)
