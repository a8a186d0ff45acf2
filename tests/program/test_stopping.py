"""Whatever a run is doing, it ends."""
import re
import signal

import pytest
from conftest import DRY, until, wait_for

HERE = {"Output/Directory": "here"}
LONG_SOLVES = [{**DRY, "Method": "fixed grid", "Mesh/Dimension": 3, "Mesh/Refinement": 1.6},
               {"Mesh/Refinement": 3.3, "Solver/Stabilisation": 0, **until(0)}]


@pytest.mark.parametrize("settings", [{"Reservoir/Pressure": "1/(0.05-t)"}, {"Reservoir/Pressure": "-log(0.05-t)"},
                                      {"Reservoir/Pressure": "1/sqrt(0.05-t)", **DRY}])
def test_a_pole_ends_the_run_with_a_checkpoint(imbibe, settings):
    run = imbibe({**settings, **until(0.1), "Mesh/Refinement": -1}, status=1)
    assert "at t = 0.05 the time step has collapsed" in run.err and (run.directory / "checkpoint").exists()


@pytest.mark.parametrize("settings", LONG_SOLVES)
def test_a_signal_breaks_off_a_long_solve(imbibe, settings):
    command, directory = imbibe.command(settings)
    process = imbibe.start(command)
    wait_for((directory / "log.txt").exists)
    process.send_signal(signal.SIGTERM)
    out, _ = process.communicate()
    assert process.returncode == 3 and "Stopped early by SIGTERM" in out and "radius" not in out


@pytest.mark.long
def test_the_wall_time_limit_breaks_off_a_long_solve_but_not_for_ever(imbibe):
    settings = {**LONG_SOLVES[0], **HERE, "Resume": "auto", "Checkpoint/Wall time limit": 1}
    assert "too little time" in imbibe(settings, ranks=2, status=3).err
    assert "twice" in imbibe(settings, status=1).err


def test_progress_never_goes_backwards(imbibe):
    """A checkpoint holds the share that the run last showed."""
    settings = {**DRY, **HERE, "Gravity number": 0.5, "Mesh/Refinement": -2, "Time/End time": 1e3,
                "Stop/Steady tolerance": 0.02, "Checkpoint/Interval": 0}
    command, directory = imbibe.command(settings)
    process = imbibe.start(command)
    shares = []
    while process.poll() is None:
        try:
            shares.append(float(re.search("progress = (.*)", (directory / "checkpoint").read_text())[1]))
        except FileNotFoundError:  # just being replaced
            pass
    assert shares == sorted(shares) and shares[0] < shares[-1] < 1
