"""Runs, fits, sweeps and tables of cases. Each is one call of the program, which checks all the input."""
import os
import tempfile
from pathlib import Path
from typing import Any, Dict, Iterable, Mapping, Optional, Sequence, Union

from .loading import Fit, Study, load
from .program import launch
from .writing import as_text, is_table, names_a_file, write_table

Settings = Mapping[str, Any]
Case = Union[str, "os.PathLike[str]", Settings]


def by_path(settings: Optional[Settings]) -> Dict[str, Any]:
    """A dict under a name without a slash is a subsection."""
    flat = {}
    for name, value in (settings or {}).items():
        is_section = isinstance(value, Mapping) and "/" not in name
        flat.update({f"{name}/{key}": own for key, own in value.items()} if is_section else {name: value})
    return flat


def start(case: Case, settings: Optional[Settings], ranks: int, verbose: bool, axes: Optional[Settings] = None,
          table: Any = None) -> Path:
    # Ranks on other nodes see the working folder, but not this node's temporary one.
    shared = os.getcwd() if ranks > 1 and os.access(".", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix=".imbibe-", dir=shared) as scratch:
        def table_file(name: str, value: Any) -> str:
            file = Path(scratch, name.replace("/", " ") + ".csv")
            return as_text(write_table(value, file)).replace("$", "\\$") if is_table(value) else as_text(value)

        values = {**by_path(case if isinstance(case, Mapping) else None), **by_path(settings)}
        if isinstance(case, Mapping):
            case = Path(scratch, "case.prm")
            case.write_text("set Resume = false\n")
        words = [f"--set={name}={table_file(name, value) if names_a_file(name) else as_text(value)}"
                 for name, value in values.items()]
        words += [f"--sweep={name}={own}" for name, own in by_path(axes).items()]
        if table is not None:
            listing = write_table(table, Path(scratch, "cases.csv")) if is_table(table) else table
            words.append(f"--cases={as_text(listing)}")
        return launch([*words, "--", os.fspath(case)], ranks, verbose, Path(scratch))


def run(case: Case, settings: Optional[Settings] = None, *, ranks: int = 1, verbose: bool = False) -> Any:
    """Runs a case file or a dict of parameters, with the settings on top. Returns a Result, or else a Fit.

    The values are numbers, lists, or texts such as "2 cm/h". Where a parameter names a table, it may be one.
    """
    return load(start(case, settings, ranks, verbose))


def fit(case: Case, data: Any = None, parameters: Union[str, Sequence[str], None] = None,
        settings: Optional[Settings] = None, *, ranks: int = 1, verbose: bool = False) -> Fit:
    """The data are a file, or columns by their headings. They and the parameters may stand in the case instead."""
    given = {name: value for name, value in (("Fit/Data", data), ("Fit/Parameters", parameters)) if value is not None}
    return Fit(start(case, {**by_path(settings), **given}, ranks, verbose))


def sweep(case: Case, axes: Mapping[str, Iterable[Any]], settings: Optional[Settings] = None, *, ranks: int = 1,
          verbose: bool = False) -> Study:
    """Every combination of the values listed for each parameter."""
    listed = {name: values if isinstance(values, str) else ", ".join(as_text(value, "; ") for value in values)
              for name, values in axes.items()}
    return Study(start(case, settings, ranks, verbose, axes=listed))


def cases(case: Case, table: Any, settings: Optional[Settings] = None, *, ranks: int = 1,
          verbose: bool = False) -> Study:
    """A run for each row of a file or a table, whose headings are parameters' paths with their units."""
    return Study(start(case, settings, ranks, verbose, table=table))
