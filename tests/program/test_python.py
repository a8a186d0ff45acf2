"""The Python package."""
import os
import re
import signal
import subprocess
import sys

import imbibe as package
import numpy as np
import pytest
from conftest import BUILD, ROOT, approx, largest_error, reference, wait_for
from fitting import BRIEF, CONDUCTIVITY, RING, only, ring_curve
from matplotlib.image import imsave

ENVIRONMENT = {"IMBIBE": str(BUILD / "imbibe"), "PYTHONPATH": str(ROOT / "source/tools")}
QUICK = {"Time": {"End time": 0.1}, "Mesh/Refinement": -1, "Output/Error estimate": False}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in ENVIRONMENT.items():
        monkeypatch.setenv(name, value)


def test_a_run_is_loaded_and_outlives_the_next_in_its_directory():
    settings, rows = reference("right", 0.2)
    first = package.run(settings)
    assert largest_error(first.statistics[-1], rows[max(rows)]) < 1e-3 and 0 < first.errors["influx"] < 0.02
    assert package.load("output").statistics.tobytes() == first.statistics.tobytes()
    second = package.run(ROOT / "prm/right.prm", {**QUICK, "Output/Times": np.array([0.05, 0.1])})
    assert first.front()["time"][0] == first.frame().time == max(rows) and second.frame().time == 0.1
    assert second.figure("flow")._repr_png_().startswith(b"\x89PNG")


def test_faults_come_with_the_programs_message(monkeypatch):
    with pytest.raises(package.InputError, match="nearest is 'Gravity number'"):
        package.run({"Gravity numbr": 1})
    with pytest.raises(package.StoppedEarly, match="Resume"):
        package.run({"Checkpoint/Wall time limit": 1e-3})
    with pytest.warns(package.CaseWarning, match="beware"):
        package.run({**QUICK, "Output/Caveat": "beware"})
    with open("crash", "w") as file:
        file.write("#!/bin/sh\nkill -SEGV $$\n")
    os.chmod("crash", 0o755)
    monkeypatch.setenv("IMBIBE", "./crash")
    with pytest.raises(package.RunError, match="SIGSEGV"):
        package.run({})
    monkeypatch.setenv("IMBIBE", "absent")
    with pytest.raises(package.ProgramNotFound, match="quickstart"):
        package.run({})


def test_ctrl_c_leaves_a_checkpoint(tmp_path):
    script = subprocess.Popen([sys.executable, "-c", "import imbibe; imbibe.run({'Time/Largest step': 1e-6})"],
                              stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL))
    wait_for((tmp_path / "output/solution.pvd").exists)
    script.send_signal(signal.SIGINT)
    assert re.search("Stopped early.*KeyboardInterrupt", script.communicate()[1], re.DOTALL)
    assert (tmp_path / "output/checkpoint").exists()


def test_sweeps_and_cases_agree():
    swept = package.sweep(QUICK, {"Gravity number": np.linspace(0, 0.2, 3)})
    listed = package.cases(QUICK, {"Gravity number": [0, 0.1, 0.2]}, {"Output/Directory": "listed"}, ranks=2)
    lists = package.sweep(QUICK, {"Output/Times": [[0.01, 0.02], [0.05]]}, {"Output/Directory": "lists"})
    assert [list(run.frame_files()) for run in lists.runs] == [[0, 0.01, 0.02, 0.1], [0, 0.05, 0.1]]
    assert swept.summary.tobytes() == listed.summary.tobytes()
    times, low, high = listed.band("absorbed_volume")
    assert (low[-1], high[-1]) == listed.range("absorbed_volume") and times[-1] == 0.1 and low[-1] < high[-1]


@pytest.mark.filterwarnings("ignore::imbibe.CaseWarning")
def test_arrays_are_fitted():
    fit = package.fit({**RING, "Medium/Conductivity": 3 * CONDUCTIVITY}, only(ring_curve(), "absorbed_volume"),
                      ["Medium/Conductivity"], BRIEF)
    assert fit.values["Medium/Conductivity"] == approx(CONDUCTIVITY, rel=1e-3)
    assert package.load("output").intervals == fit.intervals and len(fit.residuals) == len(ring_curve()["time"])


def test_a_bitmap_is_printed():
    bitmap = np.array([[1, 0, 1], [0, 1, 0]])
    imsave("print.png", bitmap, cmap="gray_r")
    typed = package.from_bitmap("print.png", "70 um", "1 ms")
    np.testing.assert_allclose([typed[name] for name in ("x (m)", "y (m)", "time (s)")],
                               [[0, 14e-5, 7e-5], [7e-5, 7e-5, 0], [0, 2e-3, 4e-3]])
    result = package.run({"Drawing area": {"Shape": "drops", "File": package.from_bitmap(bitmap, 3, 1, row_time=5)},
                          "Mesh/Refinement": -2, "Output/Error estimate": False})
    assert result.table("drops")[["x", "y", "time"]].tolist() == [(0, 3, 0), (6, 3, 2), (3, 0, 6)]
    assert result.figure("mark").axes[0].patches


def test_the_example_script(tmp_path):
    printed = subprocess.run([sys.executable, ROOT / "prm/tutorial/ring.py"], capture_output=True, text=True)
    assert printed.returncode == 0, printed.stderr
    conductivity, low, high, head = map(float, re.search(
        r"is (\S+) cm/h.*takes (\S+) to (\S+) L.*head of (\S+) cm", printed.stdout, re.DOTALL).groups())
    assert conductivity == approx(1.04, rel=2e-2) and (tmp_path / "prediction.png").exists()

    def litres(centimetres):
        soil = {"Medium/Conductivity": "1.04 cm/h", "Retention/Alpha": "0.036 /cm", "Time/End time": "24 h"}
        run = package.run("output/fitted.prm", {**soil, "Reservoir/Head": centimetres / 100, "Output/Directory": "true",
                                                "Output/Error estimate": False})
        return 1e3 * run.statistics["absorbed_volume"][-1]
    assert low < litres(2) < high and litres(head) == approx(20, rel=5e-2)
