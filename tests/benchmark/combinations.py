"""Seeded random combinations of features: water tables, schedules, drippers, sessile drops and patterns, with layers,
sheets and front laws. For a pattern, Drawing area/File is a dict of columns.
"""
import math
import random

TEXTURES = {"sand": 29.7, "loamy sand": 14.6, "sandy loam": 4.42, "loam": 1.04, "silt": 0.25, "silt loam": 0.45,
            "sandy clay loam": 1.31, "clay loam": 0.26, "silty clay loam": 0.07, "sandy clay": 0.12,
            "silty clay": 0.02, "clay": 0.2}  # conductivity in cm/h
PERMEABLE = [texture for texture, conductivity in TEXTURES.items() if conductivity > TEXTURES["silt"]]


def combined_case(seed):
    rng = random.Random(seed)
    return {"Units": "SI", **(soil, soil, stone, sessile, pattern)[seed % 5](rng)}


def between(rng, low, high):
    return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.3g}")


def steps(rng, hours, values, unit):
    times = [0] + sorted(round(rng.uniform(0.1, 0.9) * hours * 3600) for _ in values[1:])
    return "steps(" + ", ".join(f"{t + i} s, {v} {unit}" for i, (t, v) in enumerate(zip(times, values))) + ")"


def soil(rng):
    texture = rng.choice(PERMEABLE)
    hours = float(f"{between(rng, 0.5, 8) / TEXTURES[texture] ** 0.7:.2g}")
    s = {"Retention/Texture": texture, "Time/End time": f"{hours} h", "Mesh/Refinement": -1}
    if rng.random() < 0.5:
        s["Retention/Water table"] = f"{between(rng, 30, 200)} cm"
    else:
        s["Retention/Initial suction head"] = f"{between(rng, 20, 500)} cm"
    kind = rng.choice(["schedule", "tension", "falling head", "dripper", "dripper schedule"])
    if kind.startswith("dripper"):
        rate = between(rng, 0.5, 8)
        s["Reservoir/Type"] = "dripper"
        s["Reservoir/Flow rate"] = f"{rate} L/h" if kind == "dripper" else steps(rng, hours, [rate, 0, rate], "L/h")
    else:
        s["Reservoir/Radius"] = f"{between(rng, 2.5, 30)} cm"
        if kind == "tension":
            s["Reservoir/Head"] = steps(rng, hours, rng.choice([[-15, -6, -3, 0], [-1, -5, -10]]), "cm")
        else:
            if kind == "schedule":
                s["Reservoir/Head"] = steps(rng, hours, [5, 20, 5, 20], "cm")
            else:
                s["Reservoir/Type"] = kind
                s["Reservoir/Head"] = f"{between(rng, 2, 20)} cm"
                if rng.random() < 0.5:
                    s["Stop/Drop absorbed"] = "false"
            if rng.random() < 0.6:
                s["Reservoir/Insertion depth"] = f"{between(rng, 1, 8)} cm"
    if kind != "falling head" and rng.random() < 0.25:
        s["Reservoir/Duration"] = f"{0.6 * hours:.3g} h"
    if rng.random() < 0.45:
        s.update({"Medium/Type": "layered", "Layers/Depths": f"{between(rng, 5, 25)} cm",
                  "Layers/Textures": rng.choice(PERMEABLE)})
    if rng.random() < 0.3:
        s["Medium/Evaporation"] = f"{between(rng, 1, 8)} mm/d"
    if rng.random() < 0.25:
        s["Medium/Anisotropy"] = between(rng, 0.2, 2)
    if rng.random() < 0.6:
        s.update({"Probes/Depths": f"{between(rng, 2, 10)} cm, {between(rng, 10, 28)} cm",
                  "Probes/Radii": f"0 cm, {between(rng, 3, 20)} cm"})
    if rng.random() < 0.4:
        s["Output/Times"] = f"{0.1 * hours:.3g} h, {0.5 * hours:.3g} h"
    return s


def liquid_and_pores(rng, smallest, largest):
    pore = between(rng, smallest, largest)
    porosity = round(rng.uniform(0.2, 0.55), 2)
    return pore, {"Liquid/Viscosity": f"{between(rng, 1, 30)} mPa s", "Liquid/Density": 1000,
                  "Liquid/Surface tension": f"{between(rng, 28, 72)} mN/m", "Medium/Pore radius": f"{pore} um",
                  "Medium/Permeability": f"{porosity * (pore * 1e-6) ** 2 / between(rng, 20, 100):.3g}",
                  "Medium/Porosity": porosity, "Medium/Contact angle": rng.choice([0, 20, 40, 60]),
                  "Initial front/Shape": "dry"}


def front_law(rng):
    return rng.choice([{}, {}, {"Front law/Type": "Cox-Voinov"},
                       {"Front law/Type": "linear friction", "Front law/Friction": f"{between(rng, 0.02, 1)} Pa s"}])


def substrate(rng, pore, depth):
    """A sheet, a layer or neither, at about the depth (um) that the liquid reaches."""
    at = f"{between(rng, 0.3, 1.2) * depth:.3g} um"
    ratio = between(rng, 0.4, 3)
    return rng.choice([{}, {"Medium/Anisotropy": between(rng, 0.1, 2)}, {"Medium/Thickness": at},
                       {"Medium/Thickness": at, "Medium/Evaporation": "0.3 um/s"},
                       {"Medium/Type": "layered", "Layers/Depths": at, "Layers/Pore radii": f"{pore * ratio:.3g} um",
                        "Layers/Porosities": round(rng.uniform(0.2, 0.55), 2)}])


def stone(rng):
    pore, s = liquid_and_pores(rng, 0.3, 20)
    radius = between(rng, 10, 100)
    s.update({"Reservoir/Radius": f"{radius} mm", "Mesh/Refinement": -1})
    speed = float(s["Medium/Permeability"]) * 0.1 / (pore * 1e-6) / (float(s["Liquid/Viscosity"].split()[0]) * 1e-3)
    depth = between(rng, 0.05, 1) * radius * 1e-3
    seconds = float(f"{depth ** 2 * s['Medium/Porosity'] / (2 * speed):.3g}")
    s["Time/End time"] = f"{seconds} s"
    kind = rng.choice(["falling head", "schedule", "pump"])
    if kind == "falling head":
        s.update({"Reservoir/Type": kind, "Reservoir/Head": "10 cm", "Reservoir/Tube radius": f"{radius / 4:.3g} mm"})
    elif kind == "schedule":
        s["Reservoir/Head"] = f"steps(0 s, 2 cm, {seconds / 3:.3g} s, 20 cm, {seconds / 1.5:.3g} s, 5 cm)"
    else:
        rate = math.pi * (radius * 1e-3) ** 2 * depth * s["Medium/Porosity"] / seconds
        s.update({"Reservoir/Type": kind,
                  "Reservoir/Flow rate": f"steps(0, {rate:.3g}, {seconds / 2:.3g}, {2 * rate:.3g})"})
    return {**s, **front_law(rng), **substrate(rng, pore, depth * 1e6)}


def sessile(rng):
    litres = between(rng, 1e-11, 5e-6)
    size = (litres * 1e-3) ** (1 / 3) * 1e6
    pore, s = liquid_and_pores(rng, size / 500, size / 50)
    advancing = rng.choice([20, 35, 60, 80, 100])
    s.update({"Reservoir/Type": "sessile drop", "Reservoir/Volume": f"{litres * 1e6:.3g} uL",
              "Reservoir/Advancing angle": advancing, "Time/End time": "10 min", "Mesh/Refinement": -1,
              "Reservoir/Receding angle": rng.choice([0, advancing // 3, advancing - 10])})
    if rng.random() < 0.3:
        s["Reservoir/Line friction"] = f"{between(rng, 0.05, 2)} Pa s"
    return {**s, **front_law(rng), **substrate(rng, pore, size * 0.5)}


def pattern(rng):
    pore, s = liquid_and_pores(rng, 0.2, 1.2)
    radius = between(rng, 25, 50)
    count = rng.randint(3, 9)
    pitch = round(radius * rng.uniform(1.2, 2.2), 1)
    places = rng.sample([(i, j) for i in range(4) for j in range(3)], count)
    wait = between(rng, 0.1, 30)
    volume = float(f"{between(rng, 0.6, 1.8) * radius ** 3 / 1000:.3g}")
    s.update({"Drawing area/Shape": "drops", "Mesh/Refinement": -1.5, "Time/End time": "100 s",
              "Drawing area/File": {"x (um)": [round(i * pitch, 1) for i, _ in places],
                                    "y (um)": [round(j * pitch, 1) for _, j in places],
                                    "radius (um)": [radius] * count, "volume (pL)": [volume] * count,
                                    "time (ms)": [round(k * wait, 3) for k in range(count)]}})
    if rng.random() < 0.5:
        s["Gravity"] = 0
    return {**s, **front_law(rng), **substrate(rng, pore, radius * 0.8)}
