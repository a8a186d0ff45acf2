"""The cases of tests/data/field.csv, as a user would type them."""
import csv

from conftest import ROOT

DEFAULTS = dict(residual=0.078, saturated=0.43, alpha=0.036, n=1.56, conductivity=1.04, mualem=0.5, entry=0,
                suction=1000, radius=7.5, head=0, wall=0, probe_r=0, probe_depth=5)
PATHS = {"residual": "Retention/Residual content", "saturated": "Medium/Porosity", "alpha": "Retention/Alpha /cm",
         "n": "Retention/N", "conductivity": "Medium/Conductivity cm/h", "mualem": "Retention/Connectivity",
         "entry": "Retention/Air entry cm", "suction": "Retention/Initial suction head cm",
         "table": "Retention/Water table cm", "radius": "Reservoir/Radius cm", "head": "Reservoir/Head cm",
         "wall": "Reservoir/Insertion depth cm", "tube": "Reservoir/Tube radius cm", "flow": "Reservoir/Flow rate mL/h",
         "probe_r": "Probes/Radii cm", "probe_depth": "Probes/Depths cm"}


def field_case(name):
    """Its settings and its rows."""
    with open(ROOT / "tests/data/field.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == name]
    options = {**DEFAULTS, **dict(word.split("=") for word in rows[0]["options"].split())}
    for given, replaced in ("table", "suction"), ("flow", "radius"), ("flow", "head"):
        if given in options:
            del options[replaced]
    times = [f"{row['time (h)']} h" for row in rows]
    settings = {"Units": "SI", "Retention/Type": "van Genuchten", "Time/End time": times[-1],
                "Output/Times": ", ".join(times),
                "Reservoir/Type": "dripper" if "flow" in options else "falling head" if "tube" in options else "column"}
    for key in options.keys() & PATHS.keys():
        path, _, unit = PATHS[key].rpartition(" ")
        settings.update({path: f"{options[key]} {unit}"} if unit[0] in "cm/" and key not in ("residual", "saturated")
                        else {PATHS[key]: options[key]})
    return settings, [{key: float(value) for key, value in list(row.items())[2:]} for row in rows]
