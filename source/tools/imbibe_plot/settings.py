"""A run's parameters.prm. ParaView's Python imports this too, so it needs no package."""
import re
from pathlib import Path


def setting(directory: Path, name: str) -> str:
    found = re.search(rf"set {name} = (.*)", (directory / "parameters.prm").read_text(encoding="utf-8"))
    return found[1] if found else ""
