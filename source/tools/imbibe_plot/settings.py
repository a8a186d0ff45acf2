"""A run's parameters.prm. ParaView's Python imports this too, so it needs no package."""
import re
from pathlib import Path


def setting(directory: Path, name: str, section: str = "") -> str:
    """The first of that name, from the start of the section if one is given."""
    text = (directory / "parameters.prm").read_text(encoding="utf-8")
    found = re.search(rf"set {name} = (.*)", text.partition(f"subsection {section}\n")[2] if section else text)
    return found[1] if found else ""
