"""Tables as NumPy arrays, to and from the program's files."""
import csv
import os
from pathlib import Path
from typing import Any, Dict, List, Optional, Union

import numpy as np
from matplotlib.image import imread

from .errors import InputError, ResultError
from .units import to_si
from .vtu import Array


def typed_column(cells: List[str]) -> Array:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array([cell.removeprefix("'") for cell in cells])


def read_cells(path: Path) -> List[List[str]]:
    if not path.is_file():
        raise ResultError(f"'{path}' is missing")
    lines = path.read_text(encoding="utf-8").split("\n")[:-1]  # a live run may be in the middle of a line
    if len(lines) < 2:
        raise ResultError(f"'{path}' has no rows yet")
    return [row for row in csv.reader(lines) if row]


def read_table(path: Path) -> Array:
    """A structured array, whose columns hold numbers or else words."""
    names, *rows = read_cells(path)
    columns = [typed_column(list(cells)) for cells in zip(*rows)]
    return np.array(list(zip(*columns)), [(name, column.dtype) for name, column in zip(names, columns)])


def headings(table: Any) -> List[str]:
    names = table.keys() if hasattr(table, "keys") else getattr(getattr(table, "dtype", None), "names", None)
    return [] if names is None else list(names)


def is_table(value: Any) -> bool:
    return bool(headings(value)) or (isinstance(value, (np.ndarray, list, tuple)) and np.ndim(value) == 2)


def as_text(value: Any, separator: str = ", ") -> str:
    """As a case file has it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    return "" if value is None else separator.join(map(as_text, value)) if np.ndim(value) else str(value)


def write_table(table: Any, path: Path) -> Path:
    """From columns by their headings, as in a dict, a DataFrame or a structured array; or from bare rows."""
    names = headings(table)
    columns = [list(table[name]) if np.ndim(table[name]) else [table[name]] for name in names]
    if len({len(column) for column in columns}) > 1:
        raise InputError("the columns differ in length: "
                         + ", ".join(f"'{name}' has {len(column)}" for name, column in zip(names, columns)))
    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(map(as_text, row) for row in ([names, *zip(*columns)] if names else table))
    return path


def from_bitmap(bitmap: Any, pitch: Union[float, str], pace: Union[float, str],
                row_time: Optional[Union[float, str]] = None) -> Dict[str, Array]:
    """A drop for each true pixel of an array, or each dark one of an image file, for Drawing area/File.

    The head passes a pixel in each `pace`, from left to right, and begins a row every `row_time`, from the top down.
    Bare numbers are in the run's units.
    """
    def number(value: Union[float, str], si_unit: str) -> float:
        found = to_si(str(value), si_unit)
        if found is None or found < 0:
            raise InputError(f"cannot read '{value}' as a {'length' if si_unit == 'm' else 'time'}")
        return found

    if isinstance(bitmap, (str, os.PathLike)):
        image = np.atleast_3d(imread(os.fspath(bitmap)))
        image = image / (np.iinfo(image.dtype).max if image.dtype.kind in "iu" else 1)
        has_alpha = image.shape[2] in (2, 4)
        bitmap = (1 - image[..., :image.shape[2] - has_alpha].mean(axis=2)) * (image[..., -1] if has_alpha else 1) > 0.5
    if np.ndim(bitmap) != 2:
        raise InputError("a bitmap must have rows and columns, and one value for each pixel")
    (height, width), (rows, columns) = np.shape(bitmap), np.nonzero(bitmap)
    side, wait = number(pitch, "m"), number(pace, "s")
    length, time = (f" ({unit})" * (to_si(str(given), None) is None) for unit, given in (("m", pitch), ("s", pace)))
    return {"x" + length: side * columns, "y" + length: side * (height - 1 - rows),
            "time" + time: wait * columns + rows * (width * wait if row_time is None else number(row_time, "s"))}
