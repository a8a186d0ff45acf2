"""Seeded random specimens: columns, cylinders and blocks of every texture and of tabulated materials, with weather,
drying, and buried sources.
"""
import random

from combinations import TEXTURES, between, front_law, liquid_and_pores


def sample_case(seed):
    rng = random.Random(seed)
    return {"Units": "SI", **(weather, core, rise, buried, brick, ring)[seed % 6](rng)}


def soil(rng, height):
    """Its settings, and the top layer's conductivity."""
    texture = rng.choice(list(TEXTURES))
    s = {"Retention/Texture": texture}
    start = rng.random()
    if start < 0.2:
        s["Retention/Water table"] = f"{height * rng.choice([1, 1.5]):.4g} cm"
    elif start < 0.35:
        s.update({"Retention/Profile depths": f"0 cm, {0.4 * height:.3g} cm, {height} cm",
                  "Retention/Profile suctions": ", ".join(f"{between(rng, 20, 1000)} cm" for _ in range(3))})
    else:
        s["Retention/Initial suction head"] = f"{between(rng, 20, 1000)} cm"
    if count := rng.choice([0, 0, 1, 2]):
        depths = [f"{height * (i + rng.uniform(0.3, 0.9)) / 2.5:.3g} cm" for i in range(count)]
        s.update({"Layers/Depths": ", ".join(depths),
                  "Layers/Textures": ", ".join(rng.choices(list(TEXTURES), k=count))})
    if rng.random() < 0.5:
        s["Probes/Depths"] = f"{height * rng.uniform(0.05, 0.9):.3g} cm"
    return s, TEXTURES[texture]


def cylinder(rng, radius, height, bottoms=("sealed", "free drainage", "seepage")):
    return {"Sample/Shape": "cylinder", "Sample/Radius": f"{radius} cm", "Sample/Height": f"{height} cm",
            **({"Sample/Bottom": rng.choice(bottoms)} if rng.random() < 0.8 else {})}


def weather(rng):
    height, days = between(rng, 30, 200), rng.randint(3, 20)
    s, _ = soil(rng, height)
    rain = [f"{day} d, {between(rng, 1, 80) if day == 1 or rng.random() < 0.3 else 0} mm/d" for day in range(days)]
    rate = between(rng, 1, 8)
    s.update({"Reservoir/Type": "rain", "Reservoir/Rain rate": f"steps({', '.join(rain)})",
              "Medium/Evaporation": rng.choice([f"{rate} mm/d", f"{rate / 2.75e7:.3g} * max(0, sin(2*pi*t/86400))"]),
              "Time/End time": f"{days} d"})
    return {**s, **(cylinder(rng, 20, height) if rng.random() < 0.7 else {})}


def core(rng):
    height = between(rng, 5, 60)
    s, conductivity = soil(rng, height)
    hours = float(f"{between(rng, 0.03, 1) * height / conductivity:.2g}")
    s.update({**cylinder(rng, between(rng, 2, 10), height), "Time/End time": f"{hours} h"})
    s.update(rng.choice([{"Reservoir/Head": f"{between(rng, 0.5, 10)} cm"},
                         {"Reservoir/Head": f"-{between(rng, 1, 15)} cm"},
                         {"Reservoir/Type": "falling head", "Reservoir/Head": "5 cm", "Stop/Drop absorbed": "false"},
                         {"Reservoir/Type": "pump", "Reservoir/Flow rate": f"{10 * conductivity:.3g} mL/h"},
                         {"Reservoir/Type": "rain", "Reservoir/Rain rate": f"{between(rng, 0.1, 10)} cm/h"},
                         {"Reservoir/Type": "none", "Medium/Evaporation": "5 mm/d"}]))
    if s.get("Reservoir/Type") != "none" and rng.random() < 0.4:
        s.update({"Reservoir/Duration": f"{0.3 * hours:.3g} h", "Medium/Evaporation": f"{between(rng, 1, 8)} mm/d"})
    return s


def rise(rng):
    pore, s = liquid_and_pores(rng, 10, 200)
    height = between(rng, 3, 40)
    seconds = between(rng, 0.1, 30) * 300 * height**2 / pore
    s.update({**cylinder(rng, 2, height, ("sealed", "seepage")), **front_law(rng), "Time/End time": f"{seconds:.3g}",
              "Gravity": rng.choice([-9.81, -9.81, 0, 9.81])})
    if rng.random() < 0.3:
        s.update({"Medium/Type": "layered", "Layers/Depths": f"{height * rng.uniform(0.1, 0.6):.3g} cm",
                  "Layers/Pore radii": f"{pore * between(rng, 0.4, 2.5):.3g} um"})
    if rng.random() < 0.3:
        s["Reservoir/Duration"] = f"{0.5 * seconds:.3g}"
    return s


def buried(rng):
    height = between(rng, 40, 100)
    s, conductivity = soil(rng, height)
    hours = float(f"{between(rng, 1, 6) / conductivity**0.5:.2g}")
    s.update({"Reservoir/Depth": f"{height * rng.uniform(0.15, 0.5):.4g} cm", "Time/End time": f"{hours} h",
              "Mesh/Refinement": -1})
    if rng.random() < 0.4:
        s.update({"Sample/Shape": "block", "Sample/Length": f"{between(rng, 40, 120)} cm", "Sample/Width": "1 m",
                  "Sample/Height": f"{height} cm", "Sample/Bottom": "free drainage", "Drawing area/Shape": "rectangle",
                  "Drawing area/Length": "2 cm", "Drawing area/Width": "1 m"})
    else:
        s.update({"Reservoir/Radius": f"{between(rng, 0.5, 3)} cm", **rng.choice([{}, cylinder(rng, 30, height)])})
    s.update(rng.choice([{"Reservoir/Head": "20 cm"},
                         {"Reservoir/Type": "pump", "Reservoir/Flow rate": f"{0.5 * conductivity**0.7:.2g} L/h"}]))
    if rng.random() < 0.4:
        s["Reservoir/Duration"] = f"{0.4 * hours:.3g} h"
    if rng.random() < 0.3:
        s["Medium/Evaporation"] = f"{between(rng, 1, 8)} mm/d"
    return s


def brick(rng):
    height, coefficient = between(rng, 3, 12), between(rng, 0.03, 0.5)
    s = {"Medium/Porosity": 0.3, "Medium/Absorption coefficient": coefficient, "Gravity": -9.81,
         "Time/End time": f"{between(rng, 0.2, 3) * (3 * height / coefficient)**2:.3g}",
         **cylinder(rng, between(rng, 2, 6), height, ("sealed",))}
    s.update(rng.choice([
        {"Retention/Type": "Kosugi", "Retention/Median head": f"{between(rng, 1, 30)} m",
         "Retention/Sigma": between(rng, 0.5, 2)},
        {"Retention/Type": "Durner", "Retention/Alpha": "0.05 /m", "Retention/N": between(rng, 1.3, 3),
         "Retention/Second alpha": "1 /m", "Retention/Second N": between(rng, 1.5, 4), "Retention/Second weight": 0.3},
        {"Retention/Type": "table", "Retention/Table contents": "0.01, 0.15, 0.3",
         "Retention/Table diffusivities": f"1e-9, {between(rng, 2e-9, 1e-7)}, 1e-6"},
        {"Retention/Type": "table", "Retention/Table contents": "0.3, 0.28, 0.1, 0.02",
         "Retention/Table suctions": f"1 kPa, {between(rng, 5, 100)} kPa, 1 MPa, 50 MPa"}]))
    if rng.random() < 0.6:
        s.update({"Medium/Evaporation": f"{between(rng, 0.03, 0.3)} mm/h", "Sample/Bottom": "open"})
        if rng.random() < 0.5:
            s.update({"Sample/Sides": "open", "Mesh/Refinement": -1})
        if rng.random() < 0.4:
            s.update({"Reservoir/Type": "none", "Retention/Initial content": 0.3, "Time/End time": "5 d"})
    return s


def ring(rng):
    height, radius = between(rng, 10, 40), between(rng, 5, 20)
    s, conductivity = soil(rng, height)
    hours = float(f"{between(rng, 0.05, 0.6) * height / conductivity**0.7:.2g}")
    s.update({**cylinder(rng, radius, height), "Reservoir/Radius": f"{radius * rng.uniform(0.2, 0.8):.3g} cm",
              "Reservoir/Head": f"{rng.choice([-3, 0, 4])} cm", "Time/End time": f"{hours} h", "Mesh/Refinement": -1})
    if rng.random() < 0.4:
        s.update({"Reservoir/Duration": f"{0.3 * hours:.3g} h", "Medium/Evaporation": f"{between(rng, 1, 8)} mm/d",
                  "Sample/Sides": rng.choice(["sealed", "open"])})
    if rng.random() < 0.3:
        s["Reservoir/Insertion depth"] = f"{0.07 * height:.3g} cm"
    return s
