"""The program's tables as NumPy arrays."""
import csv
from pathlib import Path
from typing import Any, Dict, List, Sequence

import numpy as np

from .errors import ResultError
from .vtu import Array

NAMES = {"curve", "folder", "Output/Caveat"}  # They stay texts, however much they look like numbers.


def as_texts(cells: Sequence[str]) -> Array:
    return np.array([cell.removeprefix("'") for cell in cells])


def typed_column(name: str, cells: Sequence[str]) -> Array:
    try:
        return as_texts(cells) if name in NAMES else np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return as_texts(cells)


def read_cells(path: Path) -> List[List[str]]:
    if not path.is_file():
        raise ResultError(f"'{path}' is missing")
    lines = path.read_text(encoding="utf-8").split("\n")[:-1]  # a live run may be in the middle of a line
    if len(lines) < 2:
        raise ResultError(f"'{path}' has no rows yet")
    return [row for row in csv.reader(lines) if row]


def structured(columns: Dict[str, Array]) -> Array:
    return np.array(list(zip(*columns.values())), [(name, column.dtype) for name, column in columns.items()])


def read_table(path: Path) -> Array:
    """A structured array, whose columns hold numbers or else words."""
    return structured({name: typed_column(name, cells) for name, *cells in zip(*read_cells(path))})


def read_summary(path: Path, manifest: Dict[str, Any]) -> Array:
    """A value that was typed with its unit is the number that the manifest gives."""
    columns = {}
    for name, *cells in zip(*read_cells(path)):
        numbers = [case["numbers"].get(name, None if cell else np.nan)
                   for case, cell in zip(manifest.get("cases", []), cells)]
        columns[name] = (as_texts(cells) if name in manifest.get("labels", []) else
                         np.array(numbers, float) if numbers and None not in numbers else typed_column(name, cells))
    return structured(columns)
