"""Random paper devices: outlines, feeds, regions, materials and solutes in any combination."""
import math
import random

OUTLINE = "Sample/Outline"


def polygon(*loops):
    rows = [(number, round(x, 6), round(y, 6)) for number, loop in enumerate(loops, 1) for x, y in loop]
    return {OUTLINE: dict(zip(("loop", "x (mm)", "y (mm)"), map(list, zip(*rows))))}


def circle(x, y, radius, corners=24):
    return [(x + radius * math.cos(2 * math.pi * i / corners), y + radius * math.sin(2 * math.pi * i / corners))
            for i in range(corners)]


def outline(dice, length, half):
    """Each has a straight left end about x = y = 0, and holds the line y = 0 as far as half its length."""
    neck, wide = dice.uniform(0.55, 0.8) * length, dice.uniform(1.5, 4) * half
    strip = [(0, -half), (length, -half), (length, half), (0, half)]
    kind = dice.choice(["strip", "pad", "turned", "hole", "fork", "well", "wedge"])
    if kind == "strip":
        return {"Sample/Length": f"{length} mm", "Sample/Width": f"{2 * half} mm"}
    if kind == "well":
        return {"Sample/Length": f"{length + wide} mm", "Sample/Width": f"{2.1 * wide} mm", "Sample/Formula":
                f"(abs(y) < {half} mm && x < {length} mm) || (x - {length} mm)^2 + y^2 < ({0.9 * wide} mm)^2"}
    if kind == "turned":
        angle = dice.uniform(-1, 1) * math.atan(1.6 * half / length)
        return polygon([(x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle))
                        for x, y in strip])
    upper = {"pad": [(0, half), (neck, half), (neck, wide), (length, wide)],
             "wedge": [(0, half), (length, dice.choice([wide, half / 3]))],
             "fork": [(0, half), (neck, half), (length, wide + half), (length, wide), (neck + 1e-3, half / 20)],
             "hole": [(0, half), (length, half)]}[kind]
    whole = [(x, -y) for x, y in upper] + upper[::-1]
    return polygon(whole, *[circle(0.8 * length, 0.2 * half, min(0.5 * half, 0.1 * length))] * (kind == "hole"))


def feed(dice, length, half, pores, span):
    """Given the liquid in a square millimetre, in µL, and the time in which a front would cross the sheet."""
    radius = dice.uniform(0.3, 0.8) * half
    volume = pores * max(dice.uniform(0.1, 0.8) * length * half, 2 * math.pi * radius**2)
    edge, disc = {"Sample/Fed edge": "left"}, {"Reservoir/Radius": f"{radius:.3g} mm"}
    spot = {**disc, "Drawing area/Shape": "discs", "Drawing area/X": f"{0.25 * length} mm", "Drawing area/Y": 0}
    pump = {"Reservoir/Type": "pump", "Reservoir/Flow rate": f"{volume / span:.3g} uL/s"}
    drop = {"Reservoir/Volume": f"{volume:.3g} uL", "Stop/Drop absorbed": dice.choice(["true", "false"])}
    return dice.choice([
        edge, edge, disc, spot, {**edge, **pump}, {**spot, **pump},
        {**edge, "Reservoir/Head": f"steps(0, 0, {0.2 * span:.3g}, {dice.uniform(-1, 5):.2g} cm)"},
        {**dice.choice([edge, spot]), "Reservoir/Duration": f"{dice.uniform(0.1, 0.4) * span:.3g}"},
        {**edge, "Reservoir/Type": "falling head", "Reservoir/Head": "2 cm",
         "Reservoir/Tube radius": f"{math.sqrt(volume / 20 / math.pi):.3g} mm"},
        {**disc, **drop, "Reservoir/Type": dice.choice(["pinned drop", "receding drop"])},
        {"Drawing area/Shape": "drops", "Drawing area/File": {
            "x (mm)": [0.15 * length, 0.4 * length], "y (mm)": [0, 0], "radius (mm)": [radius] * 2,
            "volume (uL)": [volume / 2] * 2, "time (s)": [0, dice.uniform(0, 0.1) * span]}}])


def regions(dice, length, thickness, is_sharp):
    place = dice.uniform(0.5, 0.7) * length
    return {"Medium/Type": "layered", "Layers/Thicknesses": f"{thickness * dice.uniform(0.7, 3):.3g} mm",
            **dice.choice([{"Layers/Depths": f"{place:.4g} mm"}, {"Layers/Regions": f"x + 0.5 * y > {place:.4g} mm"}]),
            **dice.choice([{}, {"Layers/Porosities": dice.uniform(0.5, 0.9), "Layers/Conductivities": "30 um/s"},
                           {"Layers/Suction heads": f"{dice.uniform(0.1, 1):.2g} m"} if is_sharp else
                           {"Layers/Alphas": f"{dice.uniform(1, 6):.2g} /m"}])}


def solute(dice, length, span):
    spot = f"abs(x - {0.3 * length:.3g} mm) < {0.05 * length:.3g} mm ? 1 : 0"
    return {**dice.choice([{"Solute/Concentration": 1}, {"Solute/Initial concentration": spot},
                           {"Solute/Concentration": f"steps(0, 1, {0.05 * span:.3g}, 0)"}]),
            "Solute/Retardation": dice.choice([1, round(dice.uniform(1, 4), 2)]),
            "Solute/Dispersivity": dice.choice([0, f"{dice.uniform(0.01, 0.2):.2g} mm"]),
            **dice.choice([{}, {"Solute/Diffusivity": 3e-10}, {"Solute/Decay rate": 1 / span}])}


def sheet_case(seed):
    dice = random.Random(f"sheet {seed}")
    length, half = round(dice.uniform(15, 60), 1), round(dice.uniform(1.5, 5), 2)
    thickness, porosity = round(dice.uniform(0.05, 0.2), 3), round(dice.uniform(0.5, 0.85), 2)
    conductivity, suction, is_sharp = 10**dice.uniform(-5.5, -4.5), dice.uniform(0.2, 0.8), dice.random() < 0.65
    span = porosity * (1e-3 * length)**2 / (2 * conductivity * suction)
    case = {"Units": "SI", "Sample/Shape": "sheet", "Medium/Thickness": f"{thickness} mm", "Medium/Porosity": porosity,
            "Medium/Conductivity": f"{conductivity:.3g}", "Time/End time": f"{span * 10**dice.uniform(-1, 0.4):.3g}",
            **outline(dice, length, half), **feed(dice, length, half, thickness * porosity, span),
            **({"Medium/Suction head": f"{suction:.3g}"} if is_sharp else {
                "Retention/Type": "van Genuchten", "Retention/Alpha": f"{0.6 / suction:.3g}",
                "Retention/N": round(dice.uniform(2, 5), 2)})}
    if "Reservoir/Flow rate" in case:
        case["Time/End time"] = f"{span * dice.uniform(0.2, 1):.3g}"
    for chance, more in ((0.3, {"Medium/Cross anisotropy": round(dice.uniform(0.25, 1.5), 2)}),
                         (0.3, {"Sample/Inclination": dice.choice([90, -90, 30])}),
                         (0.35, {"Medium/Evaporation": 1e-3 * thickness * porosity / span * dice.uniform(0.2, 3)}),
                         (0.3, {"Retention/Hysteresis": round(dice.uniform(1.5, 2.5), 2)}),
                         (0.3, regions(dice, length, thickness, is_sharp)),
                         (0.3, {"Probes/X": f"{0.1 * length} mm, {0.45 * length} mm"}),
                         (0.1 * is_sharp, {"Front law/Type": "Cox-Voinov", "Medium/Contact angle": 30}),
                         (0.35, solute(dice, length, span))):
        case.update(more if dice.random() < chance else {})
    return case
