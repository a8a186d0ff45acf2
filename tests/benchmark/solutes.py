"""The other generators' cases with a solute: in the supply, in the drops, or there at the start."""
import random

from combinations import between, combined_case
from histories import history_case
from samples import sample_case

METRES = {"m": 1, "cm": 1e-2, "mm": 1e-3}
SECONDS = {"": 1, "s": 1, "min": 60, "h": 3600, "d": 86400}


def in_si(text, units):
    number, _, unit = str(text).partition(" ")
    return float(number) * units[unit]


def size_of(s):
    """About how far the liquid goes."""
    if isinstance(s.get("Drawing area/File"), dict):
        return 1e-6 * s["Drawing area/File"]["radius (um)"][0]
    if s.get("Reservoir/Type") == "sessile drop":
        return (1e-9 * float(s["Reservoir/Volume"].split()[0]))**(1 / 3)
    return in_si(s.get("Sample/Height", s.get("Reservoir/Radius", "20 cm")), METRES) / 2


def solute_case(seed):
    rng = random.Random(seed)
    other = rng.randrange(10**6)
    s = history_case(6 * other) if seed % 5 == 4 else (sample_case, combined_case)[seed % 2](other)
    size, seconds = size_of(s), in_si(s["Time/End time"], SECONDS)
    if isinstance(drops := s.get("Drawing area/File"), dict):
        drops["concentration"] = [1] + [rng.choice([0, 0.5, 1]) for _ in drops["x (um)"][1:]]
    else:
        s["Solute/Concentration"] = rng.choice([1, f"steps(0, 1, {rng.uniform(0.1, 0.6) * seconds:.3g}, 0)",
                                                f"1 - exp(-t / {0.2 * seconds:.3g})"])
    if rng.random() < 0.3 or s.get("Reservoir/Type") == "none":
        s["Solute/Initial concentration"] = rng.choice([0.5, f"z > -{0.3 * size:.3g}", f"exp(z / {0.2 * size:.3g})"])
    for name, chance, low, high in (("Retardation", 0.5, 1.1, 5), ("Dispersivity", 0.7, 0.005 * size, 0.2 * size),
                                    ("Diffusivity", 0.5, 1e-10, 2e-9), ("Decay rate", 0.3, 0.1 / seconds, 3 / seconds)):
        if rng.random() < chance:
            s[f"Solute/{name}"] = between(rng, low, high)
    return s
