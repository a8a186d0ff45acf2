import ctypes
import lzma
import os
import random
import shutil
import signal
import time
import xml.etree.ElementTree as xml
import zlib
from pathlib import Path

import numpy as np
import pytest
from conftest import DRY, MPIEXEC, ROOT, approx, data_rows, largest_error, reference, table, until, wait_for

COLUMN = {"Gravity number": 0.002, "Mesh/Refinement": -1, **until(1e-9, 1e-6, 1e-3, 1, 30, 1e3)}
DROP = {**DRY, "Reservoir/Type": "receding drop", "Mesh/Refinement": -1, "Output/Times": "0.01, 0.1, 0.3, 0.5"}
ENDLESS = {"Time/End time": 1e9, "Time/Largest step": 0.01}
HERE = {"Output/Directory": "parts"}
SOIL = {"Retention/Type": "Gardner", "Gravity number": 0.5, "Mesh/Refinement": -1, "Output/Fields": "false",
        "Output/Error estimate": "false", "Checkpoint/Interval": 0, "Resume": "auto", **until(1e-3, 3)}


def assert_same_results(ours, theirs):
    for name in "statistics.csv", "front.csv":
        np.testing.assert_allclose(table(ours / name).tolist(), table(theirs / name).tolist(), rtol=1e-7, atol=1e-7)
    assert np.all(np.diff(table(ours / "statistics.csv")["time"]) > 0)
    frames = [list(xml.parse(folder / "solution.pvd").iter("DataSet")) for folder in (ours, theirs)]
    np.testing.assert_allclose(*([float(frame.get("timestep")) for frame in listed] for listed in frames), rtol=1e-7)
    assert sorted((ours / "solution").iterdir()) == [ours / frame.get("file") for frame in frames[0]]
    for frame in frames[0]:
        xml.parse(ours / frame.get("file"))


def rows_in(directory):
    try:
        return (directory / "statistics.csv").read_text().count("\n")
    except FileNotFoundError:  # not begun yet, or just being set aside
        return 0


def arrays_in(checkpoint):
    return checkpoint[:checkpoint.rindex(b"\ncrc32 ")].partition(b"\ncrc32 ")[2].partition(b"\n")[2]


def ranks_of(launcher):
    tasks = Path(f"/proc/{launcher.pid}/task").iterdir()
    return [int(pid) for task in tasks for pid in (task / "children").read_text().split()]


@pytest.mark.parametrize("seed, settings, interval", [
    (1, COLUMN, 0), pytest.param(2, COLUMN, 0.03, marks=pytest.mark.long),
    (3, DROP, 0.02), pytest.param(4, DROP, 300, marks=pytest.mark.long)])
def test_random_kills_lose_nothing(imbibe, seed, settings, interval):
    whole = imbibe(settings)
    dice = random.Random(seed)
    settings = {**settings, **HERE, "Checkpoint/Interval": interval, "Resume": "auto"}
    for rows in [0] + sorted(dice.sample(range(3, len(whole.statistics) - 40), 3)):
        command, directory = imbibe.command(settings)
        process = imbibe.start(command)
        wait_for(lambda: directory.exists() and rows_in(directory) >= rows)
        time.sleep(dice.uniform(0, 0.005))
        process.kill()
        process.communicate()
    imbibe({**settings, "Resume": "true"}, ranks=1 + seed % 3)
    assert_same_results(directory, whole.directory)
    imbibe({**settings, "Resume": "true"})
    assert_same_results(directory, whole.directory)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 4))])
def test_ranks_that_are_killed_while_they_write_lose_nothing(imbibe, seed):
    whole, dice = imbibe(SOIL), random.Random(seed)
    for ranks, rows in zip((2, 3), sorted(dice.sample(range(4, len(whole.statistics) - 10), 2))):
        command, directory = imbibe.command({**SOIL, **HERE}, ranks=ranks)
        draft = directory / "checkpoint.next.part"
        draft.unlink(missing_ok=True)
        process = imbibe.start(command)
        wait_for(lambda: rows_in(directory) >= rows)
        pids = ranks_of(process)
        while process.poll() is None:  # One is stopped now and then, until it is caught writing.
            os.kill(pids[0], signal.SIGSTOP)
            time.sleep(0.002)
            if draft.exists():
                break
            os.kill(pids[0], signal.SIGCONT)
            time.sleep(dice.uniform(0, 1e-3))
        for pid in reversed(pids):
            os.kill(pid, signal.SIGKILL)
        process.communicate()
        assert draft.exists()
    resumed = imbibe({**SOIL, **HERE})
    assert "Resuming" in resumed.out and "damaged" not in resumed.err
    np.testing.assert_allclose(resumed.statistics["absorbed_volume"], whole.statistics["absorbed_volume"], rtol=1e-7)


def test_a_grids_checkpoint_is_checked_whole_and_is_the_same_from_any_ranks(imbibe):
    settings = {**SOIL, **until(1e-3), "Output/Directory": "a: b/" + "/".join(["long" * 50] * 2)}
    whole = imbibe(settings, ranks=3)
    path = whole.directory / "checkpoint"
    written = path.read_bytes()
    body, _, crc = written.rpartition(b"crc32 ")
    assert written.startswith(b"imbibe checkpoint format 3\n") and int(crc) == zlib.crc32(body)
    imbibe(settings)
    assert arrays_in(path.read_bytes()) == arrays_in(written)

    before = whole.statistics
    for damaged in written[:-500] + bytes([written[-500] ^ 1]) + written[-499:], written[:-500], written + b"0":
        path.write_bytes(damaged)
        run = imbibe(settings, ranks=2)
        assert "damaged" in run.err and run.statistics["absorbed_volume"] == approx(before["absorbed_volume"], 1e-7)


def test_a_disk_that_fills_under_any_rank_keeps_the_last_checkpoint(imbibe):
    settings = {**SOIL, **HERE, "Mesh/Refinement": 0}
    kept = (imbibe({**settings, **until(1e-3)}).directory / "checkpoint").read_bytes()
    (imbibe.folder / "parts/checkpoint.next.part").symlink_to("/dev/full")
    run = imbibe(settings, ranks=2, status=1)
    assert run.err.count("Error:") == 1 and "No space left" in run.err
    assert (run.directory / "checkpoint").read_bytes() == kept


@pytest.mark.parametrize("number, ranks, target",
                         [(signal.SIGTERM, 1, 0), (signal.SIGINT, 1, 0), (signal.SIGUSR1, 1, 0),
                          (signal.SIGTERM, 2, 1), (signal.SIGUSR1, 2, 0)])
def test_a_signal_to_any_rank_stops_with_a_checkpoint(imbibe, number, ranks, target):
    command, directory = imbibe.command({**ENDLESS, **HERE}, ranks=ranks)
    process = imbibe.start(command)
    wait_for(lambda: rows_in(directory) > 3)
    os.kill(process.pid if ranks == 1 else ranks_of(process)[target], number)
    out, _ = process.communicate()
    assert process.returncode == 3 and f"Stopped early by {number.name}" in out

    stopped = table(directory / "statistics.csv")
    resumed = imbibe({**ENDLESS, **HERE, "Resume": "true", "Checkpoint/Wall time limit": "1 ms"}, status=3)
    assert f"Resuming at t = {stopped['time'][-1]:.6g}" in resumed.out and "Wall time limit" in resumed.out
    np.testing.assert_array_equal(resumed.statistics[:-1], stopped)


def test_damaged_checkpoints(imbibe):
    settings = {**COLUMN, **HERE, "Checkpoint/Interval": 0, "Resume": "auto"}
    directory = imbibe(settings).directory
    shutil.copytree(directory, imbibe.folder / "whole")
    (directory / "checkpoint").write_text((directory / "checkpoint").read_text().replace("time = 1000", "time = 1001"))
    assert "damaged" in imbibe(settings).err
    assert_same_results(directory, imbibe.folder / "whole")

    (directory / "front.csv").write_text("")
    assert "front.csv' is missing, or shorter" in imbibe(settings, status=2).err
    for name in "checkpoint", "checkpoint.previous":
        (directory / name).write_text("")
    assert "every checkpoint" in imbibe(settings, status=2).err


def test_a_later_end_applies_and_changed_physics_is_refused(imbibe):
    settings = {"Gravity number": 0.2, **HERE, "Resume": "true"}
    assert "no checkpoint" in imbibe.refuses(settings)
    directory = imbibe({**settings, "Resume": "false", **until(0.05)}).directory
    assert "Gravity number is '0.3', but was '0.2'" in imbibe({**settings, "Gravity number": 0.3}, status=2).err
    assert "Medium/Anisotropy" in imbibe({**settings, "Medium/Anisotropy": 2}, "--validate", status=2).err
    assert "End time lies before" in imbibe({**settings, **until(0.01)}, status=2).err
    imbibe({**settings, "Gravity number": "2e-1", **until(0.1)})
    assert_same_results(directory, imbibe({"Gravity number": 0.2, **until(0.05, 0.1)}).directory)


def test_stops_apply_anew_on_resuming(imbibe):
    settings = {"Gravity number": 0.5, "Mesh/Refinement": -1, "Time/End time": 50, **HERE, "Resume": "auto"}
    early = imbibe({**settings, "Stop/Steady tolerance": 0.2}).last["time"]
    assert "Stop/Depth is reached before" in imbibe({**settings, "Stop/Depth": 2.01}, status=2).err
    assert imbibe({**settings, "Stop/Steady tolerance": 5e-3}).last["time"] > 3 * early


def test_failing_again_adds_no_frame(imbibe):
    settings = {"Reservoir/Pressure": "t > 0.02 ? sqrt(-1) : 0", **until(0.02, 0.1), **HERE, "Resume": "auto"}
    first = (imbibe(settings, status=1).directory / "solution.pvd").read_text()
    assert (imbibe(settings, status=1).directory / "solution.pvd").read_text() == first


def test_a_sweep_of_snapshots_heeds_the_wall_time_limit(imbibe):
    run = imbibe({**until(0), "Checkpoint/Wall time limit": 1e-3}, "--sweep", "Gravity number=0,0.1,0.2", status=3)
    assert [line.split(",")[1] for line in (run.directory / "summary.csv").read_text().splitlines()[1:]] == list("033")


def test_format_1_still_opens(imbibe):
    shutil.copytree(ROOT / "tests/data/checkpoint_format_1", imbibe.folder / "parts")
    run = imbibe({**HERE, "Resume": "true", **until(0.5)}, case="parts/parameters.prm")
    assert "Resuming at t = 0.1" in run.out
    assert np.all(run.statistics["cells"] % 1 == 0) and np.all(np.abs(run.statistics["balance_defect"]) < 3e-3)
    assert largest_error(run.last, reference("right", 0.2)[1][0.5]) < 3e-3


def test_format_2_opens_with_its_field(imbibe):
    shutil.copytree(ROOT / "tests/data/checkpoint_format_2", imbibe.folder / "parts")
    run = imbibe({**HERE, "Resume": "true", **until(1)}, case="parts/parameters.prm", ranks=2)
    assert "Resuming at t = 0.1" in run.out and np.all(np.abs(run.statistics["volume_defect"]) < 1e-6)
    held = run.last["absorbed_volume"] - run.last["evaporated_volume"]
    assert held == approx(data_rows("weak.csv", "evaporating sheet")[1]["liquid_held"], rel=2e-2)


def test_format_3_opens_with_what_rests(imbibe):
    shutil.copytree(ROOT / "tests/data/checkpoint_format_3", imbibe.folder / "parts")
    path = imbibe.folder / "parts/checkpoint"
    path.write_bytes(lzma.decompress(path.with_suffix(".xz").read_bytes()))
    run = imbibe({**HERE, "Resume": "true", **until(9)}, case="parts/parameters.prm")
    assert "Resuming at t = 1.01" in run.out and abs(run.last["volume_defect"]) < 1e-6
    assert [run.last["absorbed_volume"], run.last["solute_held"]] == approx([2, 1 + 3])


def test_a_patterns_checkpoint_opens_with_its_drops(imbibe):
    shutil.copytree(ROOT / "tests/data/pattern_format_2", imbibe.folder / "parts")
    run = imbibe({**HERE, "Resume": "true", **until(9)}, case="parts/parameters.prm")
    assert "Resuming at t = 0.31" in run.out and "every drop is absorbed" in run.out
    assert run.last["absorbed_volume"] == approx(6) and abs(run.last["volume_defect"]) < 1e-6


@pytest.mark.parametrize("name, end", [("drained", "4 h"), ("rim", 0.01), ("resting", 9), ("puddle", "2 h")])
def test_version_1_2_resumes_as_a_fresh_run_would_go(imbibe, name, end):
    shutil.copytree(ROOT / f"tests/data/version_1_2/{name}", imbibe.folder / "parts")
    before = table(imbibe.folder / "parts/statistics.csv")
    later = {"Time/End time": end, "Output/Error estimate": "true"}
    as_begun = {"Medium/Evaporation law": "by permeability"} if name == "drained" else {}
    fresh = imbibe({**later, **as_begun}, case="parts/parameters.prm")
    assert imbibe({**HERE, "Resume": "true"}, case="parts/parameters.prm").statistics.tolist() == before.tolist()
    run = imbibe({**HERE, **later, "Resume": "true"}, case="parts/parameters.prm", ranks=2)
    assert run.statistics[:len(before)].tolist() == before.tolist() and len(run.statistics) > len(before) + 1
    assert np.abs(run.statistics["volume_defect"]).max() < 1e-6
    for column in "time", "absorbed_volume", "wetted_volume", "greatest_depth", "widest_radius":
        assert run.last[column] == approx(fresh.last[column], rel=1e-8, abs=2 * fresh.errors[column]), column


def test_a_fits_checkpoint_opens_with_its_runs(imbibe):
    shutil.copytree(ROOT / "tests/data/fit_format_2", imbibe.folder / "parts")
    run = imbibe({**HERE, "Resume": "true"}, case="parts/case.prm")
    assert "took 0 forward runs" in run.out
    assert table(run.directory / "fit.csv")["value"] == approx(2e-5, rel=2e-3)


def test_a_killed_rank_blocks_no_later_checkpoint(imbibe):
    """This is the semaphore that Open MPI 4 can leave locked."""
    libc, name = ctypes.CDLL(None), b"/OMPIO_checkpoint.next.part"
    libc.sem_open(name, os.O_CREAT, 0o600, 0)
    try:
        run = imbibe({**DRY, "Method": "fixed grid", "Gravity number": 1, "Mesh/Refinement": -2}, ranks=2)
    finally:
        libc.sem_unlink(name)
    assert (run.directory / "checkpoint").exists()


def test_two_live_runs_cannot_share_a_directory(imbibe):
    command, directory = imbibe.command({**ENDLESS, **HERE})
    imbibe.start(command)
    wait_for(lambda: rows_in(directory) > 1)
    assert "another run is using it" in imbibe(HERE, status=2).err
    assert not (directory / "previous").exists()


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_sweep_resumes_and_survives_a_failed_case(imbibe, ranks):
    settings = {"Initial front/Radius": 2.6, "Initial front/Depth": 0.9, **until(0.2), **HERE,
                "Method": "front tracking"}
    sweep = ("--sweep", "Gravity number=0,0.35,-0.1")
    imbibe({**settings, "Checkpoint/Wall time limit": 1e-3}, *sweep, ranks=ranks, status=3)
    run = imbibe({**settings, "Resume": "true"}, *sweep, ranks=ranks, status=1)
    summary = table(run.directory / "summary.csv")
    assert list(summary["exit_status"]) == [0, 1, 0] and run.err.count("Error:") == 1

    alone = imbibe({**settings, "Gravity number": -0.1, "Output/Directory": "alone"})
    assert largest_error(summary[2], alone.last) < 1e-7
    assert_same_results(run.directory / "Gravity_number=-0.1", alone.directory)


def test_a_slow_case_holds_up_no_other(imbibe):
    """The last case is dealt to the rank that has the endless one."""
    command, directory = imbibe.command(ENDLESS, "--sweep", "Time/End time=1e9,0.001,0.002,0.003", ranks=2)
    process = imbibe.start(command)
    wait_for((directory / "End_time=0.003/checkpoint").exists)
    os.kill(ranks_of(process)[1], signal.SIGUSR1)
    process.communicate()
    assert process.returncode == 3
    assert [line.split(",")[1] for line in (directory / "summary.csv").read_text().splitlines()[1:]] == list("3000")


def test_a_sweep_is_checked_whole_before_it_starts(imbibe):
    assert "Initial front/Radius = '0.5'" in imbibe.refuses({}, "--sweep", "Initial front/Radius=2,0.5")
    assert "decimal comma" in imbibe.refuses({}, "--sweep", "Gravity number=0,1,0,2")


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("name", ["solution.pvd.part", "checkpoint.next.part", "parameters.prm.part"])
def test_a_full_disk_is_one_error_on_all_ranks(imbibe, ranks, name):
    (imbibe.folder / "parts").mkdir()
    (imbibe.folder / "parts" / name).symlink_to("/dev/full")
    run = imbibe({**HERE, **until(0.01)}, ranks=ranks, status=1)
    assert run.err.count("Error:") == 1 and "No space left" in run.err


def test_a_file_that_stops_growing_keeps_whole_rows(imbibe):
    command, directory = imbibe.command({**ENDLESS, "Mesh/Refinement": -2})
    process = imbibe.call(["prlimit", "--fsize=60000", *command])
    assert process.returncode == 1 and "statistics.csv': File too large" in process.stderr
    assert (directory / "statistics.csv").read_text().endswith("\n")


def test_an_error_on_one_rank_ends_all(imbibe):
    """Only the last rank's cells reach the part of the region where this formula is negative."""
    settings = {"Medium/Type": "graded", "Medium/Permeability factor": "z < -2.001 && r < 0.3 ? -1 : 1"}
    run = imbibe(settings, ranks=3, status=1)
    assert run.err.count("Error:") == 1 and "Permeability factor gives -1" in run.err


@pytest.mark.long
def test_running_out_of_memory_on_one_rank_ends_all(imbibe):
    """The second rank may take enough memory to start, and a fifth of what its share of the solve needs."""
    alone, directory = imbibe.command({"Mesh/Refinement": 5.5, **until(0)})
    limited = '[ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = 0 ] || ulimit -d 500000; exec "$@"'
    process = imbibe.call([MPIEXEC, "-n", "2", "sh", "-c", limited, "sh", *alone])
    assert process.returncode == 1 and process.stderr.count("Error:") == 1
    assert "on rank 1: out of memory" in process.stderr and (directory / "log.txt").exists()
