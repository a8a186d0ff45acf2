"""What the plots say: their units, a drop's histories, partly filled regions, sheets, and the cases of a sweep."""
import shutil

import numpy as np
import pytest
from conftest import BUILD, DRY, SAND, approx, ellipse, until
from imbibe.command import default_kinds, parse, read_view
from imbibe.errors import ResultError
from imbibe.figures import make_figure
from imbibe.results import find_runs
from imbibe.units import fitting, to_si
from matplotlib.backends.backend_agg import FigureCanvasAgg

COARSE = {"Mesh/Refinement": -1}


def panels_of(kind, directory, *arguments):
    options, runs = parse([str(directory), *arguments]), find_runs(directory)
    read_view(options, runs[0])
    return {axes.get_ylabel(): axes for axes in make_figure(kind, runs, options.time, options.window).axes}


def as_an_earlier_version_left_it(directory):
    (directory / "scales.csv").unlink()


@pytest.mark.parametrize("value, si_unit, text", [
    (4.8e-5, "m", "48 µm"), (-2e-3, "m", "-2 mm"), (0.99999e-3, "m", "1 mm"), (3e-11, "m", "0.03 nm"),
    (0.014, "s", "14 ms"), (0, "s", "0 s"), (90, "s", "90 s"), (1800, "s", "30 min"), (86400, "s", "24 h"),
    (1.2e8, "s", "1390 days"), (3e-14, "m³", "30 pL"), (5e-6, "m³/s", "5 mL/s"), (3.75e5, "Pa", "375 kPa")])
def test_a_unit_fits_its_value(value, si_unit, text):
    assert fitting(si_unit, value).text(value) == text


@pytest.mark.parametrize("text, si_unit, value", [
    ("0.014", "s", 0.014), ("14ms", "s", 0.014), ("2 days", "s", 172800), (" -4e1um", "m", -4e-5), ("5µm", "m", 5e-6),
    ("5\N{GREEK SMALL LETTER MU}m", "m", 5e-6), ("3cm", "m", 0.03), ("-.5", None, -0.5),
    ("14ms", "m", None), ("14ms", None, None), ("0,5", "s", None), ("nan", "s", None)])
def test_a_typed_value_may_have_a_unit(text, si_unit, value):
    assert to_si(text, si_unit) == (None if value is None else approx(value))


def test_an_si_run_is_drawn_in_fitting_units(imbibe):
    run = imbibe({**SAND, **DRY, **COARSE, **until(0.014, 0.05)})
    fronts = panels_of("fronts", run.directory)["z (mm)"]
    assert fronts.get_legend().get_texts()[-1].get_text() == "t = 50 ms"
    np.testing.assert_allclose(fronts.lines[-2].get_xdata(), 1e3 * run.front()["r"])

    volume = panels_of("histories", run.directory)["wetted volume (µL)"]
    assert volume.get_xlabel() == "time (ms)"
    assert volume.lines[0].get_xydata()[-1] == approx([50, 1e9 * run.last["wetted_volume"]])
    assert panels_of("mesh", run.directory)["z (mm)"].dataLim.x1 == approx(1e3 * run.last["front_radius"])

    for view in ("--time 0.014 --window 0 5e-4 -4e-4 0", "--time 14ms --window 0 0.5mm -400um 0"):
        flow = panels_of("flow", run.directory, *view.split())["z (µm)"]
        assert flow.get_title() == "run1, t = 14 ms" and flow.axis() == approx((0, 500, -400, 0))
    (colours,) = panels_of("flow", run.directory)["z (mm)"].child_axes
    assert colours.get_ylabel() == "pressure (kPa)"
    assert colours.get_ylim()[0] == approx(-2 * 72e-3 * np.cos(np.pi / 6) / 2e-5 / 1e3, rel=1e-2)


def test_the_corners_of_an_si_run_are_drawn_in_fitting_units(imbibe):
    fine = {"Mesh/Contact line size": 1e-6, "Mesh/Edge size": 1e-6}
    run = imbibe({**SAND, **ellipse("4 mm", "4 mm"), **fine, **until(0)})
    labels = [axes.get_xlabel() for axes in panels_of("corners", run.directory).values()]
    assert labels == ["distance from the drawing edge (nm)", "distance from the contact line (µm)"]


def test_a_dimensionless_column_has_no_units_and_no_drop(imbibe):
    run = imbibe({**COARSE, **until(0.01)})
    assert list(panels_of("histories", run.directory)) == [
        "absorbed volume", "influx", "greatest depth", "widest radius", "wetted volume", "front angle (degrees)"]
    refusal = imbibe.call([BUILD / "imbibe-plot", run.directory, "--time", "10ms"])
    assert refusal.returncode == 2 and "takes no unit" in refusal.stderr


@pytest.mark.parametrize("kind", ["pinned drop", "receding drop"])
def test_a_drop_shows_what_is_left_of_it(imbibe, kind):
    run = imbibe({**SAND, **DRY, **COARSE, "Reservoir/Type": kind, "Reservoir/Volume": "6 uL", **until(0.005)})
    histories = panels_of("histories", run.directory)
    left = histories["volume left in the drop (µL)"].lines[0].get_ydata()
    assert left[0] == 6 and left[-1] == approx(6 - 0.36e9 * run.last["wetted_volume"], rel=1e-2)
    assert ("drawing radius (mm)" in histories) == (kind == "receding drop")
    if kind == "receding drop":
        assert histories["drawing radius (mm)"].lines[0].get_ydata()[-1] == approx(2 * np.cbrt(left[-1] / 6))

    as_an_earlier_version_left_it(run.directory)
    assert panels_of("histories", run.directory)["volume left in the drop (µL)"].lines[0].get_ydata()[0] == 6


def colour_at(axes, x, y):
    axes.figure.set_layout_engine("none")
    canvas = FigureCanvasAgg(axes.figure)
    canvas.draw()
    column, row = axes.transData.transform((x, y))
    return np.asarray(canvas.buffer_rgba())[-int(row) - 1, int(column), :3] / 255


def wetness_at(axes, x, y):
    red, _, blue = colour_at(axes, x, y)
    return "dry" if min(red, blue) > 0.97 else "full" if red < 0.3 else "partly filled"


def test_a_coarse_layer_under_a_fine_one_is_shown_partly_filled(imbibe):
    run = imbibe({**DRY, **COARSE, **until(0.6), "Gravity number": 1, "Medium/Type": "layered", "Layers/Depths": 0.5,
                  "Layers/Pore radii": 3, "Layers/Permeabilities": 9, "Output/Error estimate": "false"})
    assert "saturation" in default_kinds(find_runs(run.directory))
    section = panels_of("saturation", run.directory)["z"]
    assert [wetness_at(section, *at) for at in ((0.5, -0.2), (0.5, -2), (1.7, -2))] == ["full", "partly filled", "dry"]
    flow = panels_of("flow", run.directory)["z"]
    assert flow.get_ylim()[0] < -3 and colour_at(flow, 0.5, -2).min() > 0.4 > colour_at(flow, 1.5, -0.2).min()


def test_a_run_that_goes_on_on_the_grid_is_read_frame_by_frame(imbibe):
    run = imbibe({**COARSE, **until(0.01, 0.3), "Gravity number": 2, "Output/Error estimate": "false"})
    (found,) = find_runs(run.directory)
    assert found.frame(0.01).cells.shape[1] == 6 and found.frame(0.3).cells.shape[1] == 4
    for time in "0.01", "0.3":
        assert panels_of("flow", run.directory, "--time", time)["z"].get_title() == f"run1, t = {time}"
        assert wetness_at(panels_of("saturation", run.directory, "--time", time)["z"], 0.5, -1) == "full"
    angles = panels_of("histories", run.directory)["front angle (degrees)"].lines[0].get_ydata()
    assert np.isnan(run.last["front_angle"]) and angles.size > 1 and np.isfinite(angles).all()
    with pytest.raises(ResultError, match="fixed-grid frame at t = 0.3"):
        panels_of("corners", run.directory)


def test_a_sheet_is_drawn_full_down_to_its_bottom(imbibe):
    run = imbibe({**SAND, **DRY, **COARSE, **until(0.2), "Gravity": 0, "Medium/Thickness": "0.3 mm"})
    for kind in "fronts", "mesh", "flow", "saturation":
        ((label, axes),) = panels_of(kind, run.directory).items()
        (bottom,) = [line for line in axes.lines if line.get_gid() == "bottom"]
        assert bottom.get_ydata()[0] == approx(-0.3) and -0.33 < axes.get_ylim()[0] < -0.3
        assert label == f"z (mm), stretched {axes.get_aspect():g}×"
    assert wetness_at(axes, 1, -0.285) == "full"


def test_drops_are_outlined_and_a_drained_one_is_seen_below_the_surface(imbibe):
    (imbibe.folder / "two.csv").write_text("x,y,radius,volume,time\n0,0,1,2,0\n1.5,0.4,0.8,1,1.5\n")
    run = imbibe({**DRY, "Mesh/Refinement": -2, "Gravity number": 2, "Drawing area/Shape": "drops",
                  "Drawing area/File": imbibe.folder / "two.csv", "Output/Error estimate": "false"})
    above = panels_of("footprints", run.directory)["y"]
    assert [(*circle.center, circle.radius) for circle in above.patches] == [(0, 0, 1), (1.5, 0.4, 0.8)]
    assert [wetness_at(above, *at) for at in ((-0.5, 0), (1.5, 0.4))] == ["dry", "full"]
    section = panels_of("saturation", run.directory)["z"]
    assert [wetness_at(section, *at) for at in ((1.5, -0.1), (0, -0.3), (0, -3))] == ["full", "dry", "partly filled"]


def test_frames_of_version_1_0_have_only_the_distance_from_the_front(imbibe):
    run = imbibe({**DRY, **COARSE, "Method": "fixed grid"})
    for piece in run.directory.rglob("*.vtu"):
        piece.write_text(piece.read_text().replace('"saturation"', '"unknown"'))
    assert run.frame().outlines()[:, :, 0].max() == approx(run.last["front_radius"], rel=0.05)
    assert imbibe.call([BUILD / "imbibe-plot", run.directory]).returncode == 0


def test_a_sweep_over_two_parameters_is_found_in_its_order(imbibe):
    run, sweep = imbibe({**COARSE, **until(0)}), imbibe.folder / "sweep"
    folders = ["Gravity_number=0.2,Depths=1__2", "Gravity_number=0,Depths=1_2"]
    for name in folders:
        shutil.copytree(run.directory, sweep / name)
    (sweep / "summary.csv").write_text(
        'Gravity number,Layers/Depths,exit_status,time\n0.2,"1, 2",0,1\n0,1/2,0,1\n0,3,1,\n')
    found = find_runs(sweep)
    assert [each.directory.name for each in found] == folders
    assert [each.label for each in found] == ["Gravity number 0.2, Depths 1, 2", "Gravity number 0, Depths 1/2"]
