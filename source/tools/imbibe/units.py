"""Units that fit the size of a value, such as 48 µm or 14 ms."""
import math
import re
from typing import Dict, NamedTuple, Optional


class Unit(NamedTuple):
    name: str = ""   # none in a dimensionless run
    size: float = 1  # in SI

    def label(self, quantity: str) -> str:
        return f"{quantity} ({self.name})" if self.name else quantity

    def text(self, value: float) -> str:
        return f"{rounded(value / self.size):g} {self.name}" if self.name else f"{value:.3g}"


VOLUMES = {"fL": 1e-18, "pL": 1e-15, "nL": 1e-12, "µL": 1e-9, "mL": 1e-6, "L": 1e-3, "m³": 1}
LENGTHS = {"nm": 1e-9, "µm": 1e-6, "mm": 1e-3, "m": 1}

# By SI unit, from small to large.
SIZES: Dict[str, Dict[str, float]] = {
    "m": LENGTHS,
    "s": {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "days": 86400},
    "Pa": {"mPa": 1e-3, "Pa": 1, "kPa": 1e3, "MPa": 1e6},
    "m²": {"µm²": 1e-12, "mm²": 1e-6, "m²": 1},
    "m³": VOLUMES,
    "m³/s": {name + "/s": size for name, size in VOLUMES.items()},
    "m/s": {name + "/s": size for name, size in LENGTHS.items()},
}
FROM_TWO = ("min", "h", "days")  # 90 s reads better than 1.5 min
ALSO_TYPED: Dict[str, Dict[str, float]] = {"m": {"cm": 1e-2}, "s": {"d": 86400, "day": 86400}}


def rounded(value: float) -> float:
    return float(f"{value:.3g}")


def fitting(si_unit: str, value: float) -> Unit:
    """The largest unit that the value fills."""
    if value == 0 or not math.isfinite(value):
        return Unit(si_unit)
    units = [Unit(*item) for item in SIZES[si_unit].items()]
    filled = [unit for unit in units if rounded(abs(value) / unit.size) >= (2 if unit.name in FROM_TWO else 1)]
    return filled[-1] if filled else units[0]


def to_si(text: str, si_unit: Optional[str]) -> Optional[float]:
    """The value of '0.014' or, if units are allowed, of '14 ms'. None if it is neither."""
    found = re.fullmatch(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(\S*)\s*", text)
    if not found:
        return None
    sizes = {"": 1.0, **SIZES[si_unit], **ALSO_TYPED[si_unit]} if si_unit else {"": 1.0}
    size = sizes.get(re.sub("^[u\N{GREEK SMALL LETTER MU}]", "µ", found[2]))
    return None if size is None else float(found[1]) * size
