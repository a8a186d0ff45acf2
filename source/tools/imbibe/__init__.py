"""Runs imbibe, and reads and draws its results. See doc/python.md."""
from importlib import import_module
from typing import TYPE_CHECKING, Any, List

from .errors import CaseWarning, InputError, ProgramNotFound, ResultError, RunError, StoppedEarly

if TYPE_CHECKING:
    from .bitmap import from_bitmap, outline_of_bitmap
    from .loading import Fit, Result, Study, load
    from .running import cases, fit, run, sweep

__all__ = ["run", "fit", "sweep", "cases", "load", "from_bitmap", "outline_of_bitmap", "Result", "Fit", "Study",
           "InputError", "RunError", "StoppedEarly", "ProgramNotFound", "ResultError", "CaseWarning"]


def __getattr__(name: str) -> Any:
    """ParaView's Python imports this package too, and may lack matplotlib."""
    for module in ("loading", "running", "bitmap") if name in __all__ else ():
        if found := getattr(import_module("." + module, __name__), name, None):
            return found
    raise AttributeError(f"module 'imbibe' has no attribute '{name}'")


def __dir__() -> List[str]:
    return __all__
