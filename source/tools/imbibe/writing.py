"""What a notebook holds, as the texts and tables that the program reads. pandas is known only by its behaviour."""
import csv
import datetime
import os
import re
from pathlib import Path
from typing import Any, Dict, List, Mapping

import numpy as np

from .errors import InputError


def names_a_file(path: str) -> bool:
    return re.search(r"/\s*(file|schedule|data|outline)\s*$", path, re.IGNORECASE) is not None


def is_table(value: Any) -> bool:
    return value is not None and not isinstance(value, (str, os.PathLike))


def is_column(value: Any) -> bool:
    return is_table(value) and not isinstance(value, Mapping) and np.iterable(value)


def is_missing(value: Any) -> bool:
    if value is None or type(value).__name__ in ("NAType", "NaTType") or value is np.ma.masked:
        return True
    return isinstance(value, (float, np.floating, np.datetime64, np.timedelta64)) and bool(np.isnan(value))


def as_text(value: Any, separator: str = ", ") -> str:
    """As a case file has it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    if isinstance(value, datetime.timedelta):
        return f"{value / datetime.timedelta(seconds=1)} s"
    if isinstance(value, np.timedelta64):
        return f"{value / np.timedelta64(1, 's')} s"
    return "" if value is None else separator.join(map(as_text, value)) if np.ndim(value) else str(value)


def heading_of(label: Any) -> str:
    """Two levels of labels are a name and a unit."""
    if isinstance(label, tuple):
        name, *units = (str(part).strip("()[]") for part in label)
        return name + "".join(f" ({unit})" for unit in units if unit and not unit.startswith("Unnamed"))
    return str(label)


def with_index(table: Any) -> Any:
    """That of a DataFrame or a Series is a column if it has a name, or holds times."""
    if table.index.dtype.kind in "mM" and table.index.name is None:
        table = table.rename_axis("time")
    table = table.reset_index() if any(table.index.names) else table.to_frame() if table.ndim == 1 else table
    if not table.columns.is_unique:
        raise InputError(f"the table has more than one column '{table.columns[table.columns.duplicated()][0]}'")
    return table


def columns_of(table: Any) -> Dict[Any, List[Any]]:
    """By their labels, which for bare rows are numbers."""
    if hasattr(table, "reset_index"):
        table = with_index(table)
    names = table.keys() if hasattr(table, "keys") else getattr(getattr(table, "dtype", None), "names", None)
    if names is not None:
        return {name: list(table[name]) if is_column(table[name]) else [table[name]] for name in names}
    if not is_column(table) or not all(is_column(row) or isinstance(row, Mapping) for row in table):
        raise InputError("a table must be a file, or have rows and columns")
    rows = [row if isinstance(row, Mapping) else dict(enumerate(row)) for row in table]
    return {name: [row.get(name) for row in rows] for name in dict.fromkeys(name for row in rows for name in row)}


def cell_text(value: Any, heading: str) -> str:
    """The program would look for a relative path beside the table."""
    text = "" if is_missing(value) else as_text(value)
    return os.path.abspath(text) if names_a_file(heading) and text[:1] not in ("", "~", "$") else text


def write_table(table: Any, path: Path) -> Path:
    """From a dict of columns, a DataFrame, a Series, a structured array, a list of dicts, or bare rows."""
    columns = columns_of(table)
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("the columns differ in length: "
                         + ", ".join(f"'{name}' has {len(column)}" for name, column in columns.items()))
    headings = [heading_of(name) for name in columns]
    is_bare = all(isinstance(name, (int, np.integer)) for name in columns)
    with open(path, "w", encoding="utf-8", newline="") as file:
        # In quotes no text passes for a comment, and no empty row for padding.
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
            [*[headings] * (not is_bare), *(map(cell_text, row, headings) for row in zip(*columns.values()))])
    return path
