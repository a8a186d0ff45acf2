"""What a run was given. ParaView's Python imports this too, so it needs no package."""
import csv
import json
import math
import re
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple

from .units import to_si

MANIFEST = "manifest.json"


def read_manifest(directory: Path) -> Dict[str, Any]:
    """Empty if there is none, as before version 1.3."""
    if not (directory / MANIFEST).is_file():
        return {}
    return dict(json.loads((directory / MANIFEST).read_text(encoding="utf-8", errors="surrogateescape")))


def setting(directory: Path, name: str, section: str = "") -> str:
    """The first of that name, from the start of the section if one is given."""
    text = (directory / "parameters.prm").read_text(encoding="utf-8")
    found = re.search(rf"(?m)^ *set {name} = (.*)", text.partition(f"\nsubsection {section}\n")[2] if section else text)
    return found[1] if found else ""


def geometry(directory: Path, has_width: bool) -> str:
    """One of "column", "plane", "axisymmetric", "3D" or "sheet". Without a manifest the statistics' columns tell."""
    return str(read_manifest(directory).get("geometry", "3D" if has_width else "axisymmetric"))


def sheet_thickness(directory: Path) -> Optional[float]:
    if "height" in (manifest := read_manifest(directory)):
        return float(manifest["height"]) or None
    return to_si(setting(directory, "Thickness", "Medium").partition("#")[0], "m")


def drop_discs(directory: Path) -> List[Tuple[float, float, float]]:
    """The x, y and radius of each drop of a pattern."""
    if not (directory / "drops.csv").is_file():
        return []
    with open(directory / "drops.csv", encoding="utf-8") as file:
        return [(float(row["x"]), float(row["y"]), float(row["radius"])) for row in csv.DictReader(file)]


def drop_caps(directory: Path, first_volume: float) -> List[Tuple[float, float, float]]:
    """The time, base radius and height of a single drop at each row, as a spherical cap. It needs SI units."""
    if setting(directory, "Units") != "SI" or not setting(directory, "Type", "Reservoir").endswith("drop"):
        return []
    with open(directory / "statistics.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row.get("drawing_radius") and "front_width" not in row]
    caps = []
    for row in rows:
        radius, left = float(row["drawing_radius"]), max(first_volume - float(row["absorbed_volume"]), 0)
        height = 2 * radius * math.sinh(math.asinh(3 * left / (math.pi * radius**3)) / 3) if radius > 0 else 0
        caps.append((float(row["time"]), radius, height))
    return caps if math.isfinite(first_volume) else []
