"""The program as a process."""
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import List, Sequence

from .errors import CaseWarning, InputError, ProgramNotFound, RunError, StoppedEarly

RESULTS_ARE_IN = re.compile(r"^The (?:results are in (.+?)(?:; open solution.pvd in ParaView)?$|"
                            r"(?:summary|fit) is in (.+?)/(?:summary.csv$|fit.csv, ))|"
                            r"^\d+ of \d+ curves are fitted. The table is (.+?)/fit.csv; ", re.MULTILINE)


def find_program() -> str:
    name = os.environ.get("IMBIBE")
    if path := shutil.which(name or "imbibe"):
        return path
    raise ProgramNotFound((f"$IMBIBE is '{name}', which is no program" if name else "imbibe is not on the PATH")
                          + ". This package only drives the program. Install its Debian package, or build it with "
                          "'./quickstart run' in its source and set $IMBIBE to build/imbibe there")


def launcher(ranks: int) -> List[str]:
    if ranks < 1:
        raise InputError(f"ranks must be 1 or more, not {ranks}")
    words = shlex.split(os.environ.get("MPIEXEC", "mpirun"))
    if ranks > 1 and not shutil.which(words[0]):
        raise ProgramNotFound(f"'{words[0]}' is not on the PATH; $MPIEXEC names another launcher")
    return [*words, "-n", str(ranks)] if ranks > 1 else []


def follow(process: "subprocess.Popen[str]", is_shown: bool) -> str:
    """Returns what it printed. After Ctrl-C it is given the time to write its checkpoint."""
    assert process.stdout
    lines = []
    try:
        for line in process.stdout:
            lines.append(line)
            if is_shown:
                print(line, end="", flush=True)
        process.wait()
    except BaseException:
        process.send_signal(signal.SIGUSR1)  # Only a terminal sends its Ctrl-C to both of us.
        try:
            print(process.communicate()[0], end="", file=sys.stderr)
        finally:
            process.terminate()
        raise
    return "".join(lines)


def launch(arguments: Sequence[str], ranks: int, is_shown: bool) -> Path:
    """Returns the output directory. Of many cases or curves, those that failed are only warned of."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors:
        with subprocess.Popen([*launcher(ranks), find_program(), *arguments], stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=errors, encoding="utf-8", errors="replace") as process:
            printed = follow(process, is_shown)
        errors.seek(0)
        complaints = errors.read()

    status, found = process.returncode, list(RESULTS_ARE_IN.finditer(printed))
    causes = re.findall(r"^Error: (.*)", complaints, re.MULTILINE)
    for text in dict.fromkeys(re.findall(r"^Warning: (.*)", complaints, re.MULTILINE)):
        warnings.warn(text, CaseWarning, stacklevel=4)
    if found and (status == 0 or status == 1 and not found[-1][1]):
        for text in causes:
            warnings.warn(text, CaseWarning, stacklevel=4)
        return Path(next(filter(None, found[-1].groups()))).absolute()
    if status == 3:
        raise StoppedEarly("\n".join(re.findall(r".*[Ss]topped early.*", printed)) or "stopped early")
    ending = f"was killed by {signal.Signals(-status).name}" if status < 0 else f"ended with status {status}"
    raise (InputError if status == 2 else RunError)("\n".join(causes) or f"imbibe {ending}\n{complaints}".strip())
