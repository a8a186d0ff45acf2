"""A sheet seen from above, against exact results and an independent program's."""
import numpy as np
import pytest
from conftest import BUILD, DRY, approx, table, until
from fitting import BRIEF, fitted
from imbibe.bitmap import outline_of_bitmap
from imbibe.writing import write_table
from scipy.optimize import brentq
from specimens import DEVICE, PAPER, device_cases
from test_materials import write

QUICK = {"Output/Error estimate": "false"}
SHEET = {"Sample/Shape": "sheet", "Medium/Thickness": 0.05, **QUICK}
STRIP = {**SHEET, "Sample/Length": 5, "Sample/Width": 1, "Sample/Fed edge": "left"}
SQUARE = {**SHEET, "Sample/Length": 12, "Sample/Width": 12, "Sample/Left end": -6}


def outline(imbibe, *loops):
    rows = [(number, x, y) for number, loop in enumerate(loops) for x, y in loop]
    return {"Sample/Outline": write(imbibe, "loop,x,y", *zip(*rows))}


def turned(points, degrees):
    both = np.array(points) @ [1, 1j] * np.exp(1j * np.radians(degrees))
    return list(zip(both.real, both.imag))


def fan_radius(time):
    return brentq(lambda x: x**2 * np.log(x) - (x**2 - 1) / 2 - 2 * time, 1, 100)


@pytest.mark.parametrize("settings, expected", [
    pytest.param(*case, id=name, marks=[pytest.mark.long] * name.endswith(("25", "150")))
    for name, case in device_cases().items()])
def test_reference(imbibe, settings, expected):
    last = imbibe({**settings, **QUICK}).last
    for column, value in expected.items():
        assert last[column] == approx(value, 1e-2 if column == "front_length" else 5e-3)


def test_a_formula_gives_the_same_outline_and_regions(imbibe):
    settings, expected = device_cases()["thick pad at 600"]
    del settings["Sample/Outline"], settings["Layers/Depths"]
    last = imbibe({**settings, **QUICK, "Sample/Length": "45 mm", "Sample/Width": "20 mm",
                   "Sample/Formula": "x > 20 mm || abs(y) < 2 mm",
                   "Layers/Regions": "min(floor(x / 20 mm), 1)"}).last
    assert all(last[column] == approx(value, 5e-3) for column, value in expected.items())


def test_a_turned_strip_and_its_arrival_times(imbibe):
    result = imbibe({**SHEET, "Sample/Fed edge": "left", "Time/End time": 8,
                     **outline(imbibe, turned([(0, -0.5), (5, -0.5), (5, 0.5), (0, 0.5)], 30))})
    assert result.last["wetted_area"] == approx(4, 5e-3) and result.last["absorbed_volume"] == approx(0.2, 5e-3)
    assert result.last["front_length"] == approx(4 * np.cos(np.pi / 6) + 0.5, 5e-3)
    frame = result.frame()
    along = frame.nodes @ [np.cos(np.pi / 6), 0.5]
    passed = (along > 1) & (along < 3.8)
    assert np.sqrt(2 * frame.arrival_time[passed]) == approx(along[passed], abs=0.1)
    assert np.isnan(frame.arrival_time[along > 4.3]).all()
    flux = np.median(frame.velocity[passed], axis=0) @ [1, 1j]  # It is only for pictures.
    assert np.angle(flux, deg=True) == approx(30, abs=1) and abs(flux) == approx(1 / 4, 5e-2)


def test_a_fan(imbibe):
    result = imbibe({**SHEET, "Time/End time": 10, **outline(imbibe, turned([(0, 0), (9, 0), (9, 9)], 17))})
    assert result.last["wetted_area"] == approx(np.pi / 8 * fan_radius(10)**2, 5e-3)


def test_a_machine_direction_makes_an_ellipse(imbibe):
    last = imbibe({**SQUARE, "Medium/Cross anisotropy": 0.25, "Time/End time": 2, "Mesh/Refinement": -0.5,
                   "Drawing area/Shape": "formula", "Drawing area/Length": 2.2, "Drawing area/Width": 1.1,
                   "Drawing area/Formula": "1 - x^2 - 4 * y^2"}).last
    assert [last["front_length"], 2 * last["front_width"]] == approx([2 * fan_radius(2)] * 2, 5e-3)


def test_a_machine_direction_in_three_dimensions(imbibe):
    """Under an ellipse the flow is that under a disc, squeezed along y."""
    tracked = imbibe({**DRY, **QUICK, "Time/End time": 0.3}).last
    last = imbibe({**DRY, **QUICK, "Time/End time": 0.3, "Medium/Cross anisotropy": 0.25,
                   "Drawing area/Shape": "formula", "Drawing area/Length": 2.2, "Drawing area/Width": 1.1,
                   "Drawing area/Formula": "1 - x^2 - 4 * y^2", "Drawing area/Symmetry": "x and y"}).last
    assert 2 * last["absorbed_volume"] == approx(tracked["absorbed_volume"], 5e-3)
    assert [last["front_length"] / 2, last["front_width"]] == approx([tracked["front_radius"]] * 2, 1e-2)


def test_a_strip_that_evaporates(imbibe):
    last = imbibe({**STRIP, "Medium/Evaporation": 0.02, "Time/End time": 5}).last
    assert last["front_length"]**2 == approx(2 / 0.4 * (1 - np.exp(-0.4 * 5)), 1e-2)
    assert last["absorbed_volume"] - last["evaporated_volume"] == approx(0.05 * last["wetted_area"], 1e-8)


@pytest.mark.parametrize("inclination, across", [(90, 1), (-30, 0.4)])
def test_a_strip_that_stands(imbibe, inclination, across):
    gravity = -0.4 * np.sin(np.radians(inclination))
    last = imbibe({**STRIP, "Gravity number": 0.4, "Sample/Inclination": inclination, "Medium/Cross anisotropy": across,
                   "Time/End time": 2 / gravity - np.log(1 + 2 * gravity) / gravity**2}).last
    assert [last["front_length"], last["wetted_area"]] == approx([2, 2], 5e-3)


def test_hysteresis_holds_what_would_slide_down(imbibe):
    slope = {**STRIP, "Gravity number": 0.4, "Sample/Inclination": -90, "Reservoir/Duration": 1, **until(1, 4)}
    held, free = imbibe({**slope, "Retention/Hysteresis": 2}), imbibe(slope)
    assert held.last["front_length"] == approx(held.at(1)["front_length"], 5e-3)
    assert free.last["front_length"] > 1.3 * held.last["front_length"]


def test_a_retention_curve_and_a_probe(imbibe):
    """Gardner's law has a constant diffusivity."""
    last = imbibe({**STRIP, "Retention/Type": "Gardner", "Probes/X": 1, "Probes/Y": 0.5, "Time/End time": 1}).last
    assert last["absorbed_volume"] == approx(0.05 * 2 / np.sqrt(np.pi), 5e-3)
    assert last["water_content_1"] == approx(0.4795, abs=5e-3)  # erfc(1/2)


def test_a_thin_wall_is_tight_and_a_full_sheet_holds_its_pores(imbibe):
    near, far = [(0, 0), (2, 0), (2.3, 1), (0, 1)], [(2.002, 0), (4, 0), (4, 1), (2.302, 1)]
    hole = [(1, 0.3), (1.5, 0.3), (1.2, 0.7)]
    last = imbibe({**SHEET, "Sample/Fed edge": "left", "Time/End time": 9, "Mesh/Refinement": -1,
                   **outline(imbibe, near, hole, far)}).last
    assert last["absorbed_volume"] == approx(0.05 * (2.15 - 0.1), 1e-8) and last["front_length"] == approx(2.3, 1e-4)


def test_a_solute_fills_its_share_of_a_fan(imbibe):
    result = imbibe({**SHEET, "Solute/Concentration": 1, "Solute/Retardation": 3, "Time/End time": 6,
                     **outline(imbibe, [(0, -1e-3), (9, -1e-3), (9, 5)])})
    rows = table(result.directory / "profiles.csv")
    beyond = rows[rows["depth"] > 1.2]
    squared_reach = beyond["depth"][0]**2 + np.trapz(beyond["concentration"], beyond["depth"]**2)
    assert squared_reach - 1 == approx((fan_radius(6)**2 - 1) / 3, 2e-2)
    assert abs(result.last["solute_defect"]) < 1e-8 and 0 <= rows["concentration"].min()
    assert rows["concentration"].max() < 1 + 1e-7


@pytest.mark.parametrize("retardation, width", [(1, 0.3), (1, 0.21), (4, 0.27)])
def test_a_pulse_keeps_its_peak(imbibe, retardation, width):
    """Its tail ends ten widths from the edge."""
    start, stop, end = (retardation * (0.7 + widths * width) for widths in (0, 1, 11))
    result = imbibe({**STRIP, "Sample/Length": 5 * retardation, "Reservoir/Type": "pump", "Reservoir/Flow rate": 0.05,
                     "Time/End time": end, "Solute/Retardation": retardation,
                     "Solute/Concentration": f"steps(0, 0, {start}, 1, {stop}, 0)"})
    assert table(result.directory / "profiles.csv")["concentration"].max() > 0.9
    assert result.last["solute_depth"] == approx(10.5 * width, 5e-3)


def test_a_weak_pump_needs_few_cells(imbibe):
    """It gives a hundredth of what the pores under it hold."""
    last = imbibe({**SQUARE, "Reservoir/Type": "pump", "Reservoir/Flow rate": 1e-2 * np.pi * 0.05, "Time/End time": 1,
                   "Retention/Type": "van Genuchten", "Retention/N": 4}).last
    assert last["cells"] < 10_000 and last["wetted_area"] == approx(np.pi, 2e-2)


def test_what_decays_of_a_deposit_has_an_error(imbibe):
    """The coarser run may sample the deposit to just the same amount."""
    result = imbibe({**STRIP, "Time/End time": 0.1, "Output/Error estimate": "true", "Solute/Decay rate": 10,
                     "Solute/Initial concentration": "abs(x - 3) < 0.3"})
    assert 0 < abs(result.last["solute_decayed"] - 0.03 * (1 - np.exp(-1))) < result.errors["solute_decayed"]


def test_a_deposit_does_not_pass_into_a_pool(imbibe):
    last = imbibe({**SQUARE, "Retention/Type": "van Genuchten", "Retention/N": 3, "Time/End time": 0.5,
                   "Solute/Initial concentration": "abs(x - 1) < 0.7", "Mesh/Refinement": -1}).last
    assert abs(last["solute_entered"]) < 1e-9 * last["solute_held"]


def test_ranks_agree_on_a_deposit_under_a_pool(imbibe):
    case = {**SQUARE, "Time/End time": 0.3, "Solute/Initial concentration": "abs(x - 1) < 0.7", "Mesh/Refinement": -1.5}
    np.testing.assert_allclose(imbibe(case, ranks=2).statistics["time"], imbibe(case).statistics["time"], rtol=1e-8)


def test_a_pump_gives_no_more_solute_than_its_liquid_holds(imbibe):
    """On fine cells some liquid runs back under the pool's edge, after the sheet has taken its solute."""
    last = imbibe({**SQUARE, "Reservoir/Type": "pump", "Reservoir/Flow rate": 0.3, "Time/End time": 0.6,
                   "Solute/Concentration": 1, "Solute/Retardation": 4, "Mesh/Refinement": 1}).last
    assert last["solute_entered"] == approx(0.3 * 0.6, 1e-8)


def test_the_width_at_a_slanted_edge_has_an_error(imbibe):
    case = {**STRIP, "Sample/Width": 6, "Sample/Formula": "abs(y) < 0.5 + x / 2", "Time/End time": 2}
    result = imbibe({**case, "Mesh/Refinement": -1, "Output/Error estimate": "true"})
    width = imbibe({**case, "Mesh/Refinement": 0.5}).last["front_width"]
    assert abs(result.last["front_width"] - width) < result.errors["front_width"] < 0.05 * width


def test_a_bitmap_is_an_outline(imbibe):
    pixels = np.ones((4, 30), bool)
    pixels[1:3, 20:24] = False
    path = write_table(outline_of_bitmap(pixels, 0.1), imbibe.folder / "bitmap.csv")
    last = imbibe({**SHEET, "Medium/Thickness": 0.01, "Sample/Outline": path, "Sample/Fed edge": "left",
                   "Time/End time": 20, "Mesh/Refinement": -1}).last
    assert [last["wetted_area"], last["front_length"], last["front_width"]] == approx([1.12, 3, 0.4], 1e-5)


def test_the_wet_area_is_fitted(imbibe):
    times = np.array([5, 10, 20, 30, 40])
    name = write(imbibe, "time (s),wetted_area (mm^2)", times, 4 * np.sqrt(8 * times))
    run = imbibe({**DEVICE, **BRIEF, "Fit/Data": name, "Fit/Parameters": "Medium/Permeability",
                  "Medium/Permeability": 2 * PAPER["Medium/Permeability"]})
    assert fitted(run)["Medium/Permeability"]["value"] == approx(PAPER["Medium/Permeability"], 5e-3)


def test_parameters_repeat_the_run_and_it_is_drawn(imbibe):
    first = imbibe({**until(10, 60), "Mesh/Refinement": -1, **QUICK}, case=imbibe.example("cookbook/lateral_flow"))
    assert imbibe(case=first.directory / "parameters.prm").last == first.last
    for only in [], ["--only", "animation"]:
        assert imbibe.call([BUILD / "imbibe-plot", first.directory, *only]).returncode == 0
    assert {path.stem for path in (first.directory / "plots").iterdir()} == {
        "histories", "arrival", "saturation", "mesh", "solute", "animation"}


@pytest.mark.parametrize("settings, cause", [
    ({**STRIP, "Medium/Thickness": 0.5}, "a quarter of its width"),
    ({**SQUARE, "Medium/Thickness": 0.5}, "a quarter of the drawing area's radius"),
    ({**SQUARE, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 0.1}, "does not fill the pores beneath it")])
def test_a_thick_sheet_is_warned_of(imbibe, settings, cause):
    result = imbibe(settings, "--validate")
    assert cause in result.out + result.err


@pytest.mark.parametrize("settings, cause", [
    ({**STRIP, "Reservoir/Radius": 1}, "takes the drawing area's place"),
    ({**STRIP, "Reservoir/Type": "pinned drop"}, "stands on a drawing area"),
    ({**STRIP, "Sample/Formula": "0.2 - (x - 1)^2 - y^2"}, "needs a straight edge"),
    ({**STRIP, "Probes/X": 1, "Probes/Y": 0.6}, "beside the sheet"),
    ({**STRIP, "Sample/Bottom": "open"}, "no sheet"),
    ({**STRIP, "Medium/Type": "layered", "Layers/Regions": "2 * (x > 1)"}, "gives 2 at x,y"),
    ({**SQUARE, "Sample/Left end": 2}, "lies beside the sheet"),
    ({"Sample/Inclination": 90}, "Sample/Shape = sheet")])
def test_refusals(imbibe, settings, cause):
    assert cause in imbibe.refuses(settings)


def test_an_outline_that_crosses_itself_is_refused(imbibe):
    assert "near x,y = 1,1" in imbibe.refuses({**SHEET, **outline(imbibe, [(0, 0), (2, 2), (2, 0), (0, 2)])})


@pytest.mark.parametrize("place, pores", [(1.9, 1.3), (1.9, 2)])
def test_a_front_passes_into_coarser_pores_without_waiting(imbibe, place, pores):
    last = imbibe({**STRIP, "Medium/Type": "layered", "Layers/Depths": place, "Layers/Pore radii": pores,
                   "Time/End time": place**2 / 2 + (2.5**2 - place**2) / 2 * pores}).last
    assert last["front_length"] == approx(2.5, 5e-3)


def test_a_gap_between_corners_is_not_guessed_at(imbibe):
    path = imbibe.folder / "gap.csv"
    path.write_text("x,y\n0,0\n4,0\n4,4\n0,4\n\n1,1\n2,1\n2,2\n")
    assert "might begin a new loop" in imbibe.refuses({**SHEET, "Sample/Outline": path})
