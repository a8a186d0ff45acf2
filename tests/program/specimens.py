"""The cases of tests/data/sample.csv, whose options are in centimetres and hours."""
import csv
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data"
DEFAULTS = dict(residual=0.078, saturated=0.43, alpha=0.036, n=1.56, conductivity=1.04, hysteresis=1, suction=200,
                geometry="column", width=40, height=50, bottom="sealed", rain=0, flow=0, buried=20, duration=None,
                evaporation=0, pulse=0, longitudinal=1, transverse=0.1, diffusion=0.06, retardation=1, decay=0,
                probe_r=0, probe_depth=10)
SQUARE_CENTIMETRE = {"Sample/Shape": "block", "Sample/Length": "1 cm", "Sample/Width": "1 cm"}


def supply(given):
    if given["geometry"] == "column":
        return {**SQUARE_CENTIMETRE, "Reservoir/Type": "rain", "Reservoir/Rain rate": f"{given['rain']} cm/h"}
    buried = {"Reservoir/Type": "pump", "Reservoir/Flow rate": f"{given['flow']} mL/h",
              "Reservoir/Depth": f"{given['buried']} cm", "Probes/Radii": f"{given['probe_r']} cm"}
    if given["geometry"] == "axis":
        return {**buried, "Sample/Shape": "cylinder", "Sample/Radius": f"{given['width']} cm",
                "Reservoir/Radius": "1 cm"}
    return {**buried, **SQUARE_CENTIMETRE, "Sample/Length": f"{2 * float(given['width'])} cm",
            "Drawing area/Shape": "rectangle", "Drawing area/Length": "2 cm", "Drawing area/Width": "1 cm"}


def solute(given):
    return {"Solute/Concentration": f"steps(0, 1, {given['pulse']} h, 0)", "Solute/Retardation": given["retardation"],
            "Solute/Dispersivity": f"{given['longitudinal']} cm", "Solute/Decay rate": f"{given['decay']} /h",
            "Solute/Transverse dispersivity": f"{given['transverse']} cm",
            "Solute/Diffusivity": f"{given['diffusion']} cm^2/h"}


def specimen(name):
    """The water's settings, the reference's options, and its rows by the time in seconds. Volumes are in mL."""
    with open(DATA / "sample.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == name]
    given = {**DEFAULTS, **dict(word.split("=") for word in rows[0]["options"].split())}
    times = [3600 * float(row["time (h)"]) for row in rows]
    settings = {
        "Units": "SI", "Retention/Type": "van Genuchten", "Retention/Residual content": given["residual"],
        "Medium/Porosity": given["saturated"], "Retention/Alpha": f"{given['alpha']} /cm", "Retention/N": given["n"],
        "Medium/Conductivity": f"{given['conductivity']} cm/h",
        "Retention/Initial suction head": f"{given['suction']} cm", "Sample/Height": f"{given['height']} cm",
        "Sample/Bottom": {"free": "free drainage"}.get(given["bottom"], given["bottom"]),
        "Retention/Hysteresis": given["hysteresis"], "Probes/Depths": f"{given['probe_depth']} cm",
        "Time/End time": times[-1],
        "Output/Times": ", ".join(map(str, times)), **supply(given)}
    if given["duration"]:
        settings["Reservoir/Duration"] = f"{given['duration']} h"
    if given["evaporation"]:
        settings["Medium/Evaporation"] = f"steps(0, 0, {given['duration']} h, {given['evaporation']} cm/h)"
        settings["Retention/Driest suction"] = "100 m"
    values = [{key: float(value) for key, value in row.items() if key not in ("case", "options")} for row in rows]
    return settings, given, dict(zip(times, values))


# A strip that runs into a pad. In it x² = 8 mm²/s × t.
PAPER = {"Units": "SI", "Liquid/Viscosity": 1e-3, "Liquid/Density": 1000, "Medium/Porosity": 0.7,
         "Medium/Capillary pressure": 1e4, "Medium/Permeability": 2.8e-13, "Medium/Thickness": "0.15 mm"}
DEVICE = {**PAPER, "Sample/Shape": "sheet", "Sample/Outline": DATA / "device.csv", "Sample/Fed edge": "left"}


def device_cases():
    """The settings and the results of each row of plane.csv."""
    changes = {"strip and pad": {}, "machine direction": {"Medium/Cross anisotropy": 0.4},
               "evaporating": {"Medium/Evaporation": "0.3 um/s"},
               "thick pad": {"Medium/Type": "layered", "Layers/Depths": "20 mm", "Layers/Thicknesses": "0.6 mm",
                             "Layers/Permeabilities": 3 * PAPER["Medium/Permeability"]}}
    with open(DATA / "plane.csv") as file:
        return {f"{name} at {time}": ({**DEVICE, **changes[name], "Time/End time": time},
                                      {"absorbed_volume": 1e-9 * float(volume), "wetted_area": 1e-6 * float(area),
                                       "front_length": 1e-3 * float(reach)})
                for name, _, time, volume, area, reach in list(csv.reader(file))[1:]}
