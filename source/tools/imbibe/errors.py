"""What can go wrong. The program's own messages are passed on."""


class InputError(ValueError):
    """The input was refused, and nothing was written."""


class RunError(RuntimeError):
    """The run failed, or the program crashed."""


class StoppedEarly(RunError):
    """By a signal or the wall time limit. With Resume = true it goes on."""


class ProgramNotFound(FileNotFoundError):
    pass


class ResultError(Exception):
    """What was asked for is not in the results."""


class CaseWarning(UserWarning):
    """One of the program's warnings."""
