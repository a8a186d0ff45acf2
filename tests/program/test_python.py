"""The Python package."""
import os
import pickle
import re
import signal
import subprocess
import sys

import imbibe as package
import numpy as np
import pandas as pd
import pytest
from conftest import BUILD, ROOT, approx, largest_error, reference, wait_for
from fitting import BRIEF, CONDUCTIVITY, RING, only, ring_curve
from matplotlib.image import imsave
from PIL import Image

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


@pytest.mark.long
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


STONE = {"Units": "SI", "Medium/Conductivity": "3 cm/h", "Medium/Porosity": 0.4, "Medium/Suction head": "10 cm",
         "Reservoir/Radius": "5 cm", "Initial front/Shape": "dry", "Mesh/Refinement": -1, "Time/End time": "10 min",
         "Output/Error estimate": False}


def test_a_result_is_pickled_with_every_field():
    result = package.run(STONE, {"Method": "fixed grid", "Output/Times": pd.Series(pd.to_timedelta([1, 5], "min"))})
    copy, frame = pickle.loads(pickle.dumps((result, result.frame())))
    assert list(copy.frame_files()) == approx([60, 300, 600])
    assert frame.water_content.max() == approx(0.4) and {"pressure", "water_content"} <= set(frame.fields)


@pytest.mark.filterwarnings("ignore::imbibe.CaseWarning")
def test_times_may_be_an_index():
    rows = package.run(STONE, {"Output/Times": [60, 180, 360]}).statistics
    rows = rows[np.isin(rows["time"].round(6), [0, 60, 180, 360, 600])]
    volumes = pd.Series(1e6 * rows["absorbed_volume"], name="absorbed_volume (mL)")
    start, waits = pd.Timestamp("2025-06-16 23:58"), pd.to_timedelta(rows["time"].round(6), "s")
    for data in (volumes.to_frame().set_index(pd.Index(rows["time"] / 60, name="time (min)")), volumes.set_axis(waits),
                 volumes.astype("Float64").where(volumes.index != 2).set_axis(start + waits)):
        fit = package.fit(STONE, data, ["Medium/Conductivity"], {"Medium/Conductivity": "1 cm/h", **BRIEF})
        assert fit.values["Medium/Conductivity"] == approx(0.03 / 3600, rel=3e-3)


def test_cases_come_back_as_numbers_and_names_as_texts(tmp_path):
    (tmp_path / "heads.csv").write_text("time (min),head (cm)\n0,1\n5,2\n")
    table = pd.DataFrame({"Medium/Conductivity (cm/h)": [0.36, pd.NA, 7.2], "name": ["1.10", "1.1", "007"],
                          "Reservoir/Schedule": ["heads.csv", None, None]})
    summary = package.cases(STONE, table).summary
    assert list(summary["name"]) == ["1.10", "1.1", "007"] and list(summary["exit_status"]) == [0, 0, 0]
    np.testing.assert_allclose(summary["Medium/Conductivity"], [1e-6, np.nan, 2e-5])


def test_a_band_leaves_out_a_failed_case():
    with pytest.warns(package.CaseWarning):
        study = package.cases(QUICK, {"Reservoir/Pressure": ["0", "t > 0.05 ? sqrt(-1) : 9"]})
    _, low, high = study.band("wetted_volume")
    assert [run.has_failed for run in study.runs] == [False, True] and np.array_equal(low, high)


def test_a_frames_labels_are_no_drop_and_ranks_find_the_table(tmp_path, monkeypatch):
    (tmp_path / "launch").write_text('#!/bin/sh\necho "$@" > words; shift 2; exec "$@"\n')
    (tmp_path / "launch").chmod(0o755)
    monkeypatch.setenv("MPIEXEC", str(tmp_path / "launch"))
    result = package.run({"Drawing area": {"Shape": "drops", "File": pd.DataFrame([[5, 0], [8, 0]]), "Interval": 1},
                          "Mesh/Refinement": -2, "Output/Error estimate": False}, ranks=2)
    assert list(result.drops()["x"]) == [5, 8] and f"File={tmp_path}/" in (tmp_path / "words").read_text()
    assert result.left_of_drop()[:2].max() <= 3


def pictures():
    ink = np.zeros((6, 5), bool)
    ink[1:5, 1] = ink[4, 1:4] = True
    grey = Image.fromarray(np.uint8(255 * ~ink))
    turning = Image.Exif()
    turning[0x0112] = 6
    return ink, {"plain.png": (grey, {}), "mask.png": (Image.fromarray(np.uint8(~ink)), {}),
                 "cyan.png": (Image.fromarray(np.uint8(np.where(ink[..., None], [0, 174, 239], 255))), {}),
                 "turned.jpg": (grey.rotate(90, expand=True), {"exif": turning, "quality": 100}),
                 "clear.png": (Image.fromarray(np.uint8(40 * ~ink)), {"transparency": 40}),
                 "float.tif": (Image.fromarray(np.float32(0.2 + 0.7 * ~ink)), {}),
                 "deep.png": (Image.fromarray(np.uint16(9000 + 50000 * ~ink)), {}),
                 "two_bits.png": (grey.quantize(4), {"bits": 2})}


@pytest.mark.parametrize("name", pictures()[1])
def test_any_picture_prints_its_ink(name):
    ink, (image, options) = pictures()[0], pictures()[1][name]
    image.save(name, **options)
    for source in name, Image.open(name):
        np.testing.assert_equal(package.from_bitmap(source, 1, 1), package.from_bitmap(ink, 1, 1))


def test_a_bitmap_with_too_many_drops_is_refused():
    with pytest.raises(package.InputError, match="the limit is 100000"):
        package.from_bitmap(np.ones((400, 400)), 1, 1)
