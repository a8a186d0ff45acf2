"""A solute, against exact results and an independent program's."""
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import erfc, erfcx

from conftest import BUILD, DRY, ROOT, approx, table, until
from fitting import BRIEF, fitted
from imbibe.results import Run
from specimens import solute, specimen
from test_materials import write

QUICK = {"Output/Error estimate": "false", "Output/Fields": "false"}
STRIP = {"Sample/Shape": "cylinder", "Sample/Radius": 1, "Sample/Height": 20}
# It is full from the start, and the liquid passes at 1 cm/h in its pores.
PERMEAMETER = {"Units": "SI", "Retention/Type": "Gardner", "Retention/Alpha": "4 /m", "Medium/Porosity": 0.4,
               "Medium/Conductivity": "0.4 cm/h", "Retention/Initial content": 0.4, "Sample/Shape": "cylinder",
               "Sample/Radius": "5 cm", "Sample/Height": "40 cm", "Sample/Bottom": "free drainage"}
LOAM = {"Units": "SI", "Retention/Texture": "loam", "Retention/Initial suction head": "1 m"}
HOUR = 3600


def is_sound(result, largest=None):
    profiles = table(result.directory / "profiles.csv")["concentration"]
    return (np.abs(result.statistics["solute_defect"]).max() < 1e-8 and profiles.min() >= 0
            and profiles.max() <= (1 + 1e-7) * (largest or np.inf))


def last_profile(result):
    rows = table(result.directory / "profiles.csv")
    rows = rows[rows["time"] == rows["time"][-1]]
    return rows["depth"], rows["concentration"]


def moments(result):
    depths, values = last_profile(result)
    mean = np.trapz(values * depths, depths) / np.trapz(values, depths)
    return mean, np.trapz(values * (depths - mean)**2, depths) / np.trapz(values, depths)


@pytest.mark.parametrize("name", ["leaching column", "sorbing and decaying", "salt creeping up", *(
    pytest.param(name, marks=pytest.mark.long)
    for name in ("buried emitter", "buried drip line", "buried emitter with hysteresis"))])
def test_reference(imbibe, name):
    settings, given, rows = specimen(name)
    result = imbibe({**settings, **solute(given), **QUICK})
    deepest, most = (max(row[key] for row in rows.values()) for key in ("solute_depth (cm)", "solute_drained"))
    for time, expected in rows.items():
        row = result.at(time)
        assert row["concentration_1"] == approx(expected["concentration_1"],
                                                abs=0.01 if given["geometry"] == "column" else 0.02)
        assert 100 * row["solute_depth"] == approx(expected["solute_depth (cm)"], abs=1.5e-2 * deepest)
        assert 1e6 * row["solute_drained"] == approx(expected["solute_drained"], abs=1.5e-2 * most + 1e-12)
    assert is_sound(result, None if given["evaporation"] else 1)


def test_the_solute_fills_its_share_of_a_strip(imbibe):
    result = imbibe({**STRIP, **DRY, **QUICK, "Solute/Concentration": 3, "Solute/Retardation": 2.5})
    assert 2 * result.last["solute_depth"] == approx(np.sqrt(2) / 2.5, 5e-3) and is_sound(result, 3)
    assert result.last["solute_held"] == approx(3 * result.last["absorbed_volume"], 1e-8)


def test_a_dried_spot_follows_the_front(imbibe):
    result = imbibe({**STRIP, **DRY, **QUICK, "Solute/Initial concentration": "z < -1 && z > -1.5",
                     "Solute/Retardation": 3, "Time/End time": 32})
    assert result.statistics["solute_held"] == approx(3 * np.pi * 0.5, 5e-3)
    assert result.statistics["solute_depth"][0] == approx(1.25, 1e-3)
    assert result.last["solute_depth"] == approx(1.25 + (8 - 1.25) / 3, 5e-3)


def test_a_far_deposit_waits_unchanged(imbibe):
    """The liquid never gets there, and what it brings is too faint to count."""
    rows = imbibe({**DRY, **QUICK, "Solute/Concentration": 1e-6, "Time/End time": 1, "Mesh/Refinement": -1,
                   "Solute/Initial concentration": "r > 20 && r < 24 && z > -1"}).statistics
    assert rows["solute_depth"] == approx(0.5, 0.05) and len(rows) > 10


WAITING = {**DRY, "Solute/Concentration": 1e-6, "Time/End time": 1, "Output/Fields": "false"}


@pytest.mark.parametrize("formula, depth, more", [
    ("r > 6 && r < 24 && z > -0.3", 0.15, {"Solute/Dispersivity": 2}),
    ("r > 8 && r < 10 && z < 0 && z > -0.05", 0.025, {}),
    ("r > 10 && r < 24 && abs(z + 3.3) < 0.15", 3.3, {}),
    ("exp(z / 0.1 - (r - 10)^2)", 0.1, {}),
    ("r < 8 && z > -0.1", 0.05, {"Solute/Concentration": 0, "Solute/Retardation": 1e6, "Time/End time": 30}),
    ("x < -11.9", 0.05, {"Sample/Shape": "sheet", "Medium/Thickness": 0.05, "Sample/Length": 15, "Sample/Width": 4,
                         "Sample/Left end": -12, "Time/End time": 0.1})])
def test_a_thin_deposit_has_its_depth(imbibe, formula, depth, more):
    run = imbibe({**WAITING, **more, "Solute/Initial concentration": formula})
    assert abs(run.last["solute_depth"] - depth) < min(0.04 * depth, run.errors["solute_depth"])
    assert "too thin" not in run.err


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_deposit_too_thin_for_its_width_is_warned_of(imbibe, ranks):
    run = imbibe({**WAITING, "Solute/Initial concentration": "r > 10 && r < 40 && z > -0.015"}, ranks=ranks)
    assert "too thin a layer" in run.err and abs(run.last["solute_depth"] - 0.0075) < run.errors["solute_depth"]
    assert abs(run.last["solute_held"] - np.pi * 1500 * 0.015) < run.errors["solute_held"]


def test_a_pulse_moves_and_spreads(imbibe):
    case = {**PERMEAMETER, **QUICK, "Solute/Concentration": "steps(0, 1, 1 h, 0)", "Solute/Retardation": 2,
            "Solute/Dispersivity": "3 mm", "Solute/Diffusivity": "0.2 cm^2/h", "Solute/Decay rate": "0.02 /h"}
    early, late = (imbibe({**case, "Time/End time": hours * HOUR}) for hours in (20, 40))
    dispersion = 0.3 + 0.2 * 0.4**(1 / 3)
    assert np.subtract(moments(late), moments(early)) == approx([0.1, 2e-4 * dispersion * 10], 1e-2)
    assert late.last["solute_held"] / early.last["solute_held"] == approx(np.exp(-0.4), 1e-4)


@pytest.mark.parametrize("grid, tolerance", [({}, 0.01), ({"Mesh/Dimension": 2}, 0.02)])
@pytest.mark.parametrize("dispersivity, diffusivity", [(0.1, 0), (0, 0.1), (0.1, 3)])
def test_a_late_front_spreads(imbibe, grid, tolerance, dispersivity, diffusivity):
    """Against Lindstrom's solution for an inlet that is given its flux, in cm and hours."""
    depths, values = last_profile(imbibe({
        **PERMEAMETER, **QUICK, **grid, "Solute/Concentration": "steps(0, 0, 500 h, 1)", "Time/End time": "508 h",
        "Solute/Dispersivity": dispersivity / 100, "Solute/Diffusivity": f"{diffusivity} cm^2/h"}))
    x, spreading = 100 * depths, dispersivity + diffusivity * 0.4**(1 / 3)
    width = 2 * np.sqrt(8 * spreading)
    near_inlet = np.sqrt(8 / np.pi / spreading) - (1 + (x + 8) / spreading) * erfcx((x + 8) / width) / 2
    assert values == approx(erfc((x - 8) / width) / 2 + np.exp(-((x - 8) / width)**2) * near_inlet, abs=tolerance)


@pytest.mark.parametrize("grid", [{}, {"Mesh/Dimension": 2}])
def test_a_cosine_fades_by_diffusion(imbibe, grid):
    result = imbibe({**STRIP, **LOAM, **QUICK, **grid, "Sample/Radius": "5 cm", "Sample/Height": "10 cm", "Gravity": 0,
                     "Reservoir/Head": "-1 m", "Solute/Initial concentration": "1 + cos(pi * z / 0.1)",
                     "Solute/Diffusivity": 1e-8, "Probes/Depths": 0, "Time/End time": "10 d"})
    rate = 1e-8 * result.last["water_content_1"]**(7 / 3) / 0.43**2 * (np.pi / 0.1)**2
    assert result.last["concentration_1"] == approx(1 + np.exp(-rate * 240 * HOUR), abs=0.01)


def test_a_rising_inflow_is_followed_in_few_more_steps(imbibe):
    """Under this pump's disc, the speed on the axis is 1 / (3 + 3 z^2)."""
    case = {**DRY, **QUICK, "Reservoir/Type": "pump", "Reservoir/Flow rate": 2 * np.pi / 3, "Method": "fixed grid",
            "Time/End time": 512}
    result = imbibe({**case, "Solute/Concentration": "t / 512"})
    depths, values = last_profile(result)
    places = np.array([3, 5, 7])
    assert np.interp(places, depths, values) == approx(1 - (3 * places + places**3) / 512, abs=0.02)
    assert len(result.statistics) < 1.3 * len(imbibe(case).statistics)


def test_a_pulse_keeps_its_peak(imbibe):
    result = imbibe({**PERMEAMETER, **QUICK, "Solute/Concentration": "steps(0, 1, 2 h, 0)", "Time/End time": "21 h"})
    assert last_profile(result)[1].max() > 0.9 and is_sound(result, 1)


@pytest.mark.parametrize("retardation, change", [
    (1, {}), (4, {}),
    pytest.param(1, {"Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"}, marks=pytest.mark.long)])
def test_a_shell_keeps_its_peak(imbibe, retardation, change):
    """Around a small pump the pulse ends up between the radii 5 and 5.5."""
    end, head, tail = (retardation * radius**3 for radius in (6.5, 5.5, 5))
    result = imbibe({**DRY, **QUICK, **change, "Reservoir/Type": "pump", "Reservoir/Flow rate": 2 * np.pi / 3,
                     "Solute/Retardation": retardation, "Time/End time": end,
                     "Solute/Concentration": f"steps(0, 0, {end - head}, 1, {end - tail}, 0)"})
    depths, values = last_profile(result)
    assert values.max() > 0.9 and 5 < depths[values.argmax()] < 5.5 and is_sound(result, 1)


@pytest.mark.parametrize("before", [1, 0], ids=["on a background", "beside a body"])
def test_a_pulse_among_other_solute_keeps_its_height(imbibe, before):
    """It ends up between the radii 6 and 6.6, on every ray."""
    end, head, tail, body = (radius**3 for radius in (8, 6.6, 6, 4.8))
    inflow = f"steps(0, {before}, {end - head}, {before + 1}, {end - tail}, {before}, {end - body}, 1)"
    frame = Run(imbibe({**DRY, "Output/Error estimate": "false", "Reservoir/Type": "pump", "Time/End time": end,
                        "Reservoir/Flow rate": 2 * np.pi / 3, "Solute/Concentration": inflow}).directory).frame()
    radii, angles = np.hypot(*frame.nodes.T), np.arctan2(*np.abs(frame.nodes).T)
    for least in np.arange(0, 1.5, 0.25):
        on_ray = (angles >= least) & (angles < least + 0.1) & (radii > 5.7) & (radii < 6.9)
        assert frame.concentration[on_ray].max() - before > 0.9


def spherical_shell(radii, time, retardation, dispersivity):
    """Around a unit source in a body that is wet, by central differences."""
    faces = np.linspace(0, 3, 601)
    centres, rooms = (faces[1:] + faces[:-1]) / 2, retardation * 4 * np.pi / 3 * np.diff(faces**3)

    def rates(_, values):
        flows = (values[1:] + values[:-1]) / 2 - dispersivity * np.diff(values) / np.diff(centres)
        return -np.diff(np.r_[1, flows, values[-1]]) / rooms
    values = solve_ivp(rates, (0, time), 0 * centres, "LSODA", lband=1, uband=1, rtol=1e-6).y[:, -1]
    return np.interp(radii, centres, values)


@pytest.mark.long
def test_dispersion_along_an_oblique_flow(imbibe):
    """Without the tensor's cross terms the shell would be too thin on the diagonals."""
    radii, angles = (values.ravel() for values in np.meshgrid([0.8, 1.3], np.radians([0, 45, 90])))
    result = imbibe({**DRY, **QUICK, "Reservoir/Type": "pump", "Reservoir/Flow rate": 1, "Reservoir/Radius": 0.1,
                     "Reservoir/Depth": 6, "Solute/Concentration": 1, "Solute/Retardation": 5,
                     "Solute/Dispersivity": 0.1, "Solute/Transverse dispersivity": 0, "Time/End time": 25,
                     "Probes/Radii": ", ".join(map(str, radii * np.sin(angles))),
                     "Probes/Depths": ", ".join(map(str, 6 + radii * np.cos(angles)))})
    read = [result.last[f"concentration_{number}"] for number in range(1, 7)]
    assert read == approx(spherical_shell(radii, 25, 5, 0.1), abs=0.02)


@pytest.mark.parametrize("change", [
    {"Reservoir/Radius": "5 cm", "Layers/Depths": "4 cm", "Layers/Textures": "sandy loam", "Time/End time": "2 h"},
    {"Reservoir/Type": "rain", "Reservoir/Rain rate": "steps(0, 1 cm/h, 2 h, 0)", "Time/End time": "1 d"}])
def test_a_uniform_solute_stays_so(imbibe, change):
    result = imbibe({**LOAM, **change, "Output/Error estimate": "false", "Mesh/Refinement": -1,
                     "Solute/Concentration": 2, "Solute/Initial concentration": 2, "Solute/Retardation": 1.3,
                     "Solute/Dispersivity": "5 mm"})
    assert last_profile(result)[1] == approx(2, 1e-8) and np.isnan(result.last["solute_held"])
    assert result.frame().concentration == approx(2, 1e-6)


def test_each_drop_brings_its_own(imbibe):
    name = write(imbibe, "x,y,volume,time,concentration (mg/L)", [0, 1.5, 3], [0, 0, 0], [1, 2, 1], [0, 0.01, 0.5],
                 [5, 1, 0])
    result = imbibe({**DRY, "Drawing area/Shape": "drops", "Drawing area/File": name, "Drawing area/Symmetry": "y",
                     "Mesh/Refinement": -2, "Output/Error estimate": "false"})
    assert result.last["solute_held"] == approx(7, 1e-7)
    drawn = imbibe.call([BUILD / "imbibe-plot", result.directory, "--only", "solute", "stain"])
    assert "solute.png" in drawn.stdout and "stain.png" in drawn.stdout, drawn.stderr


def test_ranks_and_resuming_agree(imbibe):
    case = {**LOAM, **QUICK, "Reservoir/Radius": "5 cm", "Mesh/Refinement": -1, "Solute/Dispersivity": "5 mm",
            "Solute/Concentration": "steps(0, 1, 20 min, 0)", "Solute/Initial concentration": "r < 8 cm && z > -2 cm",
            "Probes/Depths": "3 cm", **until(1800, 3600)}
    whole = imbibe(case).last
    imbibe({**case, **until(1800), "Output/Directory": "parts"}, ranks=2)
    parts = imbibe({**case, "Resume": "true", "Output/Directory": "parts"}).last
    for name in ("solute_held", "solute_depth", "concentration_1"):
        assert parts[name] == approx(whole[name], 1e-6)


def test_ranks_find_the_same_band(imbibe):
    case = {**DRY, **QUICK, "Reservoir/Type": "pump", "Reservoir/Flow rate": 2 * np.pi / 3, "Time/End time": 200,
            "Solute/Concentration": "steps(0, 0, 80, 1, 110, 0)"}
    one, two = imbibe(case).statistics, imbibe(case, ranks=2).statistics
    assert list(two["cells"]) == list(one["cells"]) and two["solute_depth"] == approx(one["solute_depth"], 1e-6)


def test_a_breakthrough_curve_is_fitted(imbibe):
    """Lindstrom's solution, in centimetres and hours."""
    hours, depth, retardation, dispersion = np.arange(6, 30, 2.), 10, 1.6, 0.7
    behind, ahead = ((retardation * depth + sign * hours) / (2 * np.sqrt(dispersion * retardation * hours))
                     for sign in (-1, 1))
    exact = (erfc(behind) / 2 + np.sqrt(hours / (np.pi * dispersion * retardation)) * np.exp(-behind**2)
             - (1 + (depth + hours / retardation) / dispersion) * np.exp(depth / dispersion) * erfc(ahead) / 2)
    name = write(imbibe, "time (h),concentration_1 (mg/L)", hours, 50 * exact)
    run = imbibe({**PERMEAMETER, **BRIEF, "Solute/Concentration": 50, "Probes/Depths": "10 cm", "Fit/Data": name,
                  "Solute/Retardation": 2.2, "Solute/Dispersivity": "2 cm",
                  "Fit/Parameters": "Solute/Retardation, Solute/Dispersivity"})
    assert fitted(run)["Solute/Retardation"]["value"] == approx(retardation, 5e-3)
    assert fitted(run)["Solute/Dispersivity"]["value"] == approx(0.01 * dispersion, 3e-2)


def test_a_schedule_gives_the_concentration_and_its_errors_are_stated(imbibe):
    name = write(imbibe, "time (h),duration (h),concentration (g/L)", [1], [2], [4])
    result = imbibe({**PERMEAMETER, "Reservoir/Schedule": name, "Time/End time": "5 h"})
    assert result.last["solute_entered"] == approx(4 * 2 * 0.004 * np.pi * 0.05**2, 1e-6)
    assert abs(result.last["solute_depth"] - 0.03) < 2 * result.errors["solute_depth"] < 1e-3


def test_a_tables_concentration_can_stay_unused(imbibe):
    name = write(imbibe, "time,pressure,concentration", [0, 0.01], [0, 1], [1, 2])
    case = {**QUICK, "Reservoir/Schedule": name, "Time/End time": 0.02, "Solute/From tables": "false"}
    result = imbibe(case)
    assert "solute_held" not in result.statistics.dtype.names and "concentration" in result.err


@pytest.mark.parametrize("change, words", [
    ({"Solute/Retardation": 2}, ["Solute/Retardation", "concentration"]),
    ({"Solute/Concentration": 1, "Method": "front tracking"}, ["Solute/Concentration", "fixed grid"]),
    ({"Solute/Concentration": "5 mg/L"}, ["Solute/Concentration", "unit"]),
    ({"Solute/Initial concentration": "1 + z"}, ["Solute/Initial concentration", "x,y,z,r"]),
    ({"Solute/Initial concentration": "x > 0", "Drawing area/Symmetry": "x"}, ["Symmetry", "Initial concentration"])])
def test_refusals(imbibe, change, words):
    message = imbibe.refuses({**DRY, **change})
    assert all(word in message for word in words), message


def test_inks_rest_and_wake_with_their_liquid(imbibe):
    """The third drop comes back to the first."""
    name = write(imbibe, "x,y,time,concentration", [0, 9, 1.2], [0, 0, 0], [0, 2, 4], [1, 2, 0])
    case = {"Drawing area/Shape": "drops", "Drawing area/File": name, "Reservoir/Volume": 1.5, "Mesh/Refinement": -2,
            "Solute/Retardation": 1.5, "Drawing area/Symmetry": "y", "Output/Error estimate": "false"}
    rested, full = imbibe({**case, "Output/Times": 3}), imbibe({**case, "Mesh/Shortcuts": "false", "Output/Times": 3})
    assert rested.last["cells"] < full.last["cells"]
    assert rested.last["solute_held"] == approx(4.5, 1e-8) == rested.last["solute_entered"]
    assert rested.last["solute_depth"] == approx(full.last["solute_depth"], 1e-2)
    frame = Run(rested.directory).octree()
    assert frame.concentration[frame.nodes[:, 0] > 7].max() == approx(2, 1e-3)
    parts = {**case, "Output/Directory": "parts"}
    imbibe({**parts, "Time/End time": 3})
    resumed = imbibe({**parts, "Output/Times": 3, "Resume": "true"}, ranks=2)
    assert resumed.last["solute_depth"] == approx(rested.last["solute_depth"], 1e-5)


@pytest.mark.parametrize("change", [
    {}, {"Solute/Retardation": 3}, {"Solute/Decay rate": 1, "Solute/Dispersivity": 0.05},
    {"Solute/Retardation": 2, "Medium/Evaporation": 0.05, "Solute/Initial concentration": "r < 2 && z > -0.3"}])
def test_drops_of_one_ink_share_steps(imbibe, change):
    name = write(imbibe, "x,y,time", 1.5 * np.arange(8), np.zeros(8), 1e-4 * np.arange(8))
    case = {**QUICK, "Drawing area/Shape": "drops", "Drawing area/File": name, "Reservoir/Volume": 1.5,
            "Mesh/Refinement": -1.5, "Drawing area/Symmetry": "y", "Solute/Concentration": 2, **change}
    shared, full = imbibe(case), imbibe({**case, "Mesh/Shortcuts": "false"})
    assert len(shared.statistics) < len(full.statistics) - 4
    for column in "solute_depth", "solute_held":
        assert shared.last[column] == approx(full.last[column], 1e-2)
    assert shared.last["solute_entered"] == approx(24, 1e-8) and abs(shared.last["solute_defect"]) < 1e-8
    if set(change) <= {"Solute/Retardation"}:  # Nothing else adds or takes any.
        assert shared.last["solute_held"] == approx(24, 1e-8)


def test_a_fast_patch_gives_just_its_drops_solute(imbibe):
    """Its later drops lie between earlier ones, whose liquid they take back in a shared step."""
    last = imbibe({**QUICK, "Solute/Concentration": 2, "Solute/Retardation": 3},
                  case=ROOT / "tests/benchmark/patch.prm").last
    assert last["solute_held"] == approx(2 * 20 * 80e-15, 1e-8)


@pytest.mark.parametrize("change", [
    {"Solute/Dispersivity": 1e-3, "Solute/Initial concentration": "z > -0.004"},
    {"Solute/Diffusivity": 0.1, "Solute/Decay rate": 1000, "Medium/Thickness": 0.02}])
def test_the_rim_gives_the_full_solve(imbibe, change):
    case = {**DRY, **QUICK, **change, "Mesh/Refinement": -1, "Time/End time": 5e-4, "Solute/Retardation": 2,
            "Solute/Concentration": "steps(0, 1, 1e-4, 0)", "Probes/Radii": "0.1, 0.98", "Probes/Depths": "0.01, 0.01"}
    rim, full = imbibe(case), imbibe({**case, "Mesh/Shortcuts": "false"})
    assert rim.statistics["cells"].mean() < 0.5 * full.statistics["cells"].mean() and is_sound(rim, 2)
    is_endless = "Solute/Initial concentration" in change  # Then it has no total.
    for column in ("solute_entered",) if is_endless else ("solute_entered", "solute_held", "solute_depth"):
        assert rim.last[column] == approx(full.last[column], 5e-3)
    for column in "concentration_1", "concentration_2":
        assert rim.last[column] == approx(full.last[column], abs=0.01) and full.last[column] > 0.05
    assert last_profile(rim)[1].max() == approx(last_profile(full)[1].max(), abs=0.01)


def test_a_deposit_that_is_not_found_is_warned_of(imbibe):
    case = {**DRY, **QUICK, "Mesh/Refinement": -2, "Time/End time": 0.1, "Solute/Concentration": 1}
    for width, is_missed in (1e-6, True), (0.5, False):
        run = imbibe({**case, "Solute/Initial concentration": f"abs(r - 1.2345) < {width} && z > -1"})
        assert ("is 0 wherever it was sampled" in run.err) == is_missed


def test_weak_diffusion_loses_nothing(imbibe):
    """No cell then acts strongly on its neighbours, but all do a little."""
    run = imbibe({**LOAM, **QUICK, "Reservoir/Radius": "10 cm", "Time/End time": "20 min", "Mesh/Refinement": -1,
                  "Solute/Concentration": 1, "Solute/Diffusivity": 1e-9})
    assert np.abs(run.statistics["solute_defect"]).max() < 1e-8
