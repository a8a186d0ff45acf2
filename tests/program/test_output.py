import os
import pty
import xml.etree.ElementTree as xml

import numpy as np
from conftest import BUILD, ellipse, until
from imbibe.vtu import read_arrays


def test_frames_fall_on_the_output_times(imbibe):
    run = imbibe({"Time/End time": 0.02, "Output/Times": "0.0123456789, 1e-9"})
    frames = list(xml.parse(run.directory / "solution.pvd").iter("DataSet"))
    assert [float(frame.get("timestep")) for frame in frames] == [0, 1e-9, 0.0123456789, 0.02]
    assert all((run.directory / frame.get("file")).exists() for frame in frames)
    assert np.all(np.diff(run.statistics["time"]) > 0)
    front = run.front(0.0123456789)
    assert (front["r"][0], front["z"][0]) == (run.at(0.0123456789)["front_radius"], 0)
    assert (front["r"][-1], front["z"][-1]) == (0, -run.at(0.0123456789)["front_depth"])
    assert "\r" not in run.out and run.out == (run.directory / "log.txt").read_text()


def test_vtu_holds_the_exact_spheroid_on_tiny_quadratic_triangles(imbibe):
    run = imbibe({**ellipse(2**0.5, 1), "Mesh/Edge size": 1e-9, **until(0)})
    frame = run.frame()
    points = frame.nodes
    a, b, c = points[frame.cells[:, :3].T]
    areas = np.imag(np.conj((b - a) @ [1, 1j]) * ((c - a) @ [1, 1j])) / 2
    assert set(read_arrays(run.directory / "solution/solution-00000.vtu")["types"]) == {22}
    assert 0 < areas.min() < 1e-18

    excess = np.sum(points**2, axis=1) - 1
    xi = np.sqrt((excess + np.hypot(excess, 2 * points[:, 1])) / 2)
    np.testing.assert_allclose(frame.pressure, -np.arctan(xi) / np.arctan(1), atol=1e-3)
    on_axis = points[:, 0] == 0
    np.testing.assert_allclose(frame.velocity[on_axis, 1], -1 / (1 + xi[on_axis]**2) / np.arctan(1), rtol=1e-2)


def test_parameters_file_repeats_the_run_and_keeps_the_earlier_results(imbibe):
    run = imbibe({"Gravity number": 0.3, "Mesh/Refinement": -0.5, "Output/Directory": "a #1", **until(0.02)})
    first = (run.directory / "statistics.csv").read_text()
    again = imbibe.call([BUILD / "imbibe", run.directory / "parameters.prm"])
    assert "previous/1" in again.stdout
    assert (run.directory / "statistics.csv").read_text() == first
    assert (run.directory / "previous/1/statistics.csv").read_text() == first


def test_printed_parameters_are_a_valid_case(imbibe):
    (imbibe.folder / "all.prm").write_text(imbibe.call([BUILD / "imbibe", "--print-parameters"]).stdout)
    assert not imbibe({}, "--validate", case="all.prm").directory.exists()


def test_a_terminal_sees_the_time_left(imbibe):
    ours, theirs = pty.openpty()
    process = imbibe.start(imbibe.command({"Time/End time": 100, "Time/Largest step": 0.001})[0], stdout=theirs)
    os.close(theirs)
    seen = b""
    while b" left" not in seen:
        seen += os.read(ours, 1000)
    process.kill()
    process.communicate()
    assert b"\r\033[K" in seen
