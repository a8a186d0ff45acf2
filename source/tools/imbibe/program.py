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
from typing import Any, Dict, List, Sequence

from .errors import CaseWarning, InputError, ProgramNotFound, RunError, StoppedEarly
from .settings import MANIFEST, read_manifest

SUMMARIES = {"cases": "summary.csv", "fit": "fit.csv"}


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
        process.send_signal(signal.SIGUSR1)
        try:
            print(process.communicate()[0], end="", file=sys.stderr)
        finally:
            process.terminate()
        raise
    return "".join(lines)


def is_summed_up(manifest: Dict[str, Any]) -> bool:
    """Whether this call has got as far as the summary of its cases or curves, though some may have failed."""
    return Path(manifest["directory"], SUMMARIES.get(manifest["kind"], "")).is_file()


def launch(arguments: Sequence[str], ranks: int, is_shown: bool, scratch: Path) -> Path:
    """Returns the output directory. Of many cases or curves, those that failed are only warned of."""
    command = [*launcher(ranks), find_program(), f"--manifest={scratch / MANIFEST}", *arguments]
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors:
        # A terminal or Jupyter signals a whole group, and mpirun would then kill the ranks before their checkpoint.
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors,
                              encoding="utf-8", errors="replace", start_new_session=True) as process:
            printed = follow(process, is_shown)
        errors.seek(0)
        complaints = errors.read()

    status, manifest = process.returncode, read_manifest(scratch)
    causes = re.findall(r"^Error: (.*)", complaints, re.MULTILINE)
    for text in dict.fromkeys(re.findall(r"^Warning: (.*)", complaints, re.MULTILINE)):
        warnings.warn(text, CaseWarning, stacklevel=4)
    if manifest and (status == 0 or status == 1 and is_summed_up(manifest)):
        for text in causes:
            warnings.warn(text, CaseWarning, stacklevel=4)
        return Path(manifest["directory"])
    if status == 3:
        raise StoppedEarly("\n".join(re.findall(r".*[Ss]topped early.*", printed)) or "stopped early")
    ending = f"was killed by {signal.Signals(-status).name}" if status < 0 else f"ended with status {status}"
    raise (InputError if status == 2 else RunError)("\n".join(causes) or f"imbibe {ending}\n{complaints}".strip())
