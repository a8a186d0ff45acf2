"""The other generators' cases with hysteresis, and mostly with a supply that ends. One in six is watered daily."""
import random

from combinations import between, combined_case
from laboratory import laboratory_case
from samples import cylinder, sample_case, soil


def history_case(seed):
    rng = random.Random(seed)
    other = rng.randrange(10**6)
    s = (daily_cycles, sample_case, combined_case, sample_case, combined_case, laboratory_case)[seed % 6](other)
    if "Retention/Table diffusivities" in s:  # It has no suctions.
        return history_case(seed + 6000)
    s["Retention/Hysteresis"] = rng.choice([2, 2, round(rng.uniform(1.1, 4), 2)])
    if "Layers/Depths" in s and rng.random() < 0.5:
        s["Layers/Hysteresis"] = ", ".join(str(rng.choice([1, 1.5, 3])) for _ in str(s["Layers/Depths"]).split(","))
    if s.get("Units") == "SI" and rng.random() < 0.4:
        s["Retention/Given curve"] = "drying"
    return with_an_end(rng, s) if seed % 6 and rng.random() < 0.7 else s


def with_an_end(rng, s):
    kind = s.get("Reservoir/Type", "pressure")
    if kind.endswith("drop") or kind == "falling head":
        return {**s, "Stop/Drop absorbed": "false"}
    if kind == "none" or "Drawing area/File" in s or "Time/End time" not in s:
        return s
    number, _, unit = str(s["Time/End time"]).partition(" ")
    return {"Reservoir/Duration": f"{float(number) * rng.uniform(0.1, 0.7):.3g} {unit}".strip(), **s}


def daily_cycles(seed):
    rng = random.Random(seed)
    height, days, hours = between(rng, 40, 120), rng.randint(3, 8), rng.choice([1, 3, 6])
    s, conductivity = soil(rng, height)
    if rng.random() < 0.7:
        name, rate = "Rain rate", f"{between(rng, 3, 30) / hours:.3g} mm/h"
        s["Reservoir/Type"] = "rain"
    else:
        name, rate, days = "Flow rate", f"{0.3 * conductivity**0.7:.2g} L/h", 3
        s.update({"Reservoir/Type": "dripper", "Mesh/Refinement": -1})
    schedule = ", ".join(f"{24 * day} h, {rate}, {24 * day + hours} h, 0" for day in range(days))
    return {"Units": "SI", **s, **cylinder(rng, 40, height), f"Reservoir/{name}": f"steps({schedule})",
            "Medium/Evaporation": f"{between(rng, 1, 8)} mm/d", "Time/End time": f"{days} d"}
