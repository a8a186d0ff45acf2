"""Seeded random cases of the kind that users bring: a dry start, and ordinary values of every model.

Usage: ordinary.py SEED > case.prm
"""
import sys

import numpy as np


class Dice:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def spread(self, low, high):
        return float(f"{np.exp(self.rng.uniform(np.log(low), np.log(high))):.3g}")

    def pick(self, **odds):
        return self.rng.choice(list(odds), p=np.array(list(odds.values())) / sum(odds.values()))


def gravity(dice):
    kind = dice.pick(none=3, small=3, large=3, upward=1)
    if kind == "none":
        return {}
    return {"Gravity number": {"small": dice.spread(1e-3, 0.1), "large": dice.spread(0.1, 3),
                               "upward": -dice.spread(0.02, 0.5)}[kind]}


def reservoir(dice, gravity_number):
    kind = dice.pick(column=4, pinned=3, receding=3)
    if kind != "column":
        return {"Reservoir/Type": f"{kind} drop", "Reservoir/Volume": dice.spread(0.5, 30), "Time/End time": 1e4}
    end = dice.spread(0.05, 30) / max(1, abs(gravity_number))
    case = {"Time/End time": end}
    supply = dice.pick(plain=4, ponded=2, tension=2, falling=1, spreading=1)
    if supply in ("ponded", "tension", "falling"):
        case["Reservoir/Pressure"] = {"ponded": dice.spread(0.05, 2), "tension": -dice.spread(0.05, 0.7),
                                      "falling": f"{dice.spread(0.1, 1)} * (1 - t / {end})"}[supply]
    if supply == "spreading":
        case["Reservoir/Radius"] = f"(1 + {dice.spread(1, 25)} * t)^0.176"
    return case


def listed(values):
    return ", ".join(f"{value:.3g}" for value in values)


def medium(dice):
    case = {"Medium/Anisotropy": dice.spread(0.05, 4)} if dice.rng.random() < 0.3 else {}
    kind = dice.pick(uniform=5, layered=4, graded=1)
    if kind == "layered":
        count = int(dice.pick(**{"1": 3, "2": 1}))
        sizes = np.array([dice.spread(0.3, 4) for _ in range(count)])
        case |= {"Medium/Type": "layered",
                 "Layers/Depths": listed(np.cumsum([dice.spread(0.1, 1) for _ in range(count)])),
                 "Layers/Permeabilities": listed(sizes**2),
                 "Layers/Porosities": listed(dice.spread(0.7, 1.4) for _ in range(count))}
        if dice.rng.random() < 0.6:
            case["Layers/Pore radii"] = listed(sizes)
    if kind == "graded":
        case |= {"Medium/Type": "graded", "Medium/Permeability factor": f"0.2 + 0.8 * exp({dice.spread(0.3, 3)} * z)"}
    return case


def front_law(dice):
    kind = dice.pick(constant=6, friction=2, kinetic=1, cox=1, two=1)
    angle = {"Medium/Contact angle": 30}
    return {"constant": {},
            "friction": {"Front law/Type": "linear friction", "Front law/Friction": dice.spread(1e-3, 0.5)},
            "kinetic": {"Front law/Type": "molecular-kinetic", "Front law/Hopping speed": dice.spread(0.5, 20),
                        "Front law/Hopping work": dice.spread(1, 8), **angle},
            "cox": {"Front law/Type": "Cox-Voinov", "Front law/Capillary number": dice.spread(1e-5, 1e-2), **angle},
            "two": {"Front law/Type": "two-mode", "Front law/Friction": dice.spread(0.01, 0.3),
                    "Front law/Release angle": 65, "Front law/Free fraction": 0.6, **angle}}[kind]


def ordinary_case(seed):
    dice = Dice(seed)
    case = {"Initial front/Shape": "dry", **gravity(dice)}
    return case | reservoir(dice, case.get("Gravity number", 0)) | medium(dice) | front_law(dice)


if __name__ == "__main__":
    for path, value in ordinary_case(int(sys.argv[1])).items():
        *sections, name = path.split("/")
        print(*[f"subsection {section}" for section in sections], f"set {name} = {value}", *["end"] * len(sections),
              sep="\n")
