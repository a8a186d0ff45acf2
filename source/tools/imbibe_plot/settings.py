"""What a run was given. ParaView's Python imports this too, so it needs no package."""
import csv
import re
from pathlib import Path
from typing import List, Optional, Tuple

from .units import to_si


def setting(directory: Path, name: str, section: str = "") -> str:
    """The first of that name, from the start of the section if one is given."""
    text = (directory / "parameters.prm").read_text(encoding="utf-8")
    found = re.search(rf"set {name} = (.*)", text.partition(f"subsection {section}\n")[2] if section else text)
    return found[1] if found else ""


def sheet_thickness(directory: Path) -> Optional[float]:
    return to_si(setting(directory, "Thickness", "Medium").partition("#")[0], "m")


def drop_discs(directory: Path) -> List[Tuple[float, float, float]]:
    """The x, y and radius of each drop of a pattern."""
    if not (directory / "drops.csv").is_file():
        return []
    with open(directory / "drops.csv", encoding="utf-8") as file:
        return [(float(row["x"]), float(row["y"]), float(row["radius"])) for row in csv.DictReader(file)]
