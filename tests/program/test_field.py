"""A soil as it is in the field: moving initial water, schedules, a falling head, a dripper and probes."""
import shutil

import numpy as np
import pytest
from conftest import DRY, ROOT, approx, largest_error, until
from field import field_case
from fitting import BRIEF, fit_to, fitted

FILES = ROOT / "tests/data/instruments"
QUIET = {"Output/Error estimate": "false"}
COARSE = {**QUIET, "Mesh/Refinement": -1}
LOAM = {"Units": "SI", "Retention/Texture": "loam", "Reservoir/Radius": "10 cm"}
CM_PER_H = 1e-2 / 3600


def relative_conductivity(suction, alpha=3.6, n=1.56):
    m, dryness = 1 - 1 / n, (alpha * suction)**n
    return (1 + dryness)**(-m / 2) * (1 - (dryness / (1 + dryness))**m)**2


def conserves(run):
    return np.abs(run.statistics["volume_defect"]).max() < 1e-6


@pytest.mark.parametrize("name", ["moist soil", "water table", "air entry", "exponent", "puddle", "falling head"])
def test_the_reference_experiments(imbibe, name):
    settings, rows = field_case(name)
    run = imbibe({**settings, **QUIET})
    for row in rows:
        found = run.statistics[np.isclose(run.statistics["time"], 3600 * row["time (h)"], rtol=1e-12)][0]
        assert 1e6 * found["absorbed_volume"] == approx(row["absorbed_volume (mL)"], rel=5e-3)
        assert 100 * found["drawing_radius"] == approx(row["drawing_radius (cm)"], rel=2e-2)
        assert found["drawing_pressure"] / 97.92 == approx(row["head (cm)"], abs=0.03)
        assert found["water_content_1"] == approx(row["water_content_1"], abs=5e-3)
        assert 100 * found["head_1"] == approx(row["head_1 (cm)"], rel=0.04, abs=0.7)
    assert conserves(run)


def test_a_moist_soil_in_one_dimension(imbibe):
    run = imbibe(QUIET, case=FILES / "moist_tension.prm")
    assert [run.last["absorbed_volume"], run.last["influx"]] == approx([1.329e-3, 1.205e-8], rel=5e-3)


def test_at_its_own_head_a_soil_takes_its_conductivity(imbibe):
    run = imbibe({"Reservoir/Head": "-52 cm", **QUIET}, case=FILES / "moist_tension.prm")
    flow = np.pi * 0.1**2 * 1.04 * CM_PER_H * relative_conductivity(0.52)
    assert [run.last["influx"], run.last["absorbed_volume"] / 86400] == approx([flow, flow], rel=5e-3)


def test_without_supply_a_water_tables_soil_stays_at_rest(imbibe):
    run = imbibe({**LOAM, "Retention/Water table": "40 cm", "Reservoir/Type": "pump", "Reservoir/Flow rate": 0,
                  "Probes/Depths": "10 cm", **until(86400)})
    assert np.ptp(run.statistics["water_content_1"][1:]) < 1e-5 and run.last["head_1"] == approx(-0.3, rel=1e-3)
    assert np.all(run.statistics["wetted_volume"] == 0) and np.all(run.statistics["drained_volume"] == 0)


def test_a_checkpoint_from_when_the_water_rested_resumes_as_it_began(imbibe):
    shutil.copytree(ROOT / "tests/data/moist_format_2", imbibe.folder / "parts")
    later = {"Output/Directory": "parts", "Time/End time": "24 h", **QUIET}
    resumed = imbibe({**later, "Resume": "true"}, case="parts/parameters.prm")
    assert "set Initial water = at rest" in (resumed.directory / "parameters.prm").read_text() and conserves(resumed)
    assert resumed.last["absorbed_volume"] < 0.97 * 1.329e-3


@pytest.mark.parametrize("method, tolerance", [("front tracking", 3e-3), ("fixed grid", 5e-3)])
def test_a_flat_front_under_a_falling_head(imbibe, method, tolerance):
    """The tracker has no wall, so its disc is wide instead."""
    radius, empty, first, suction, conductivity = 2 if method == "front tracking" else 0.05, 0.3, 0.1, 0.05, 1e-5
    tube = radius * (0.03 if method == "front tracking" else 0.3)
    run = imbibe({"Units": "SI", **DRY, **QUIET, "Method": method, "Reservoir/Type": "falling head", **until(1e5),
                  "Reservoir/Head": first, "Reservoir/Radius": radius, "Reservoir/Tube radius": tube,
                  "Reservoir/Insertion depth": 0 if method == "front tracking" else 1, "Medium/Porosity": empty,
                  "Medium/Conductivity": conductivity, "Medium/Suction head": suction})
    infiltration = first * (tube / radius)**2
    b, c = 1 - empty * (radius / tube)**2, empty * (first + suction)
    time = (infiltration / b - c / b**2 * np.log1p(b * infiltration / c)) / conductivity
    assert "the tube is empty" in run.out and run.last["time"] == approx(time, rel=tolerance)
    assert run.last["absorbed_volume"] == approx(np.pi * tube**2 * first)


def test_the_run_may_go_on_when_the_tube_is_empty(imbibe):
    run = imbibe({**LOAM, **COARSE, "Reservoir/Type": "falling head", "Reservoir/Head": "1 cm", **until(7200),
                  "Stop/Drop absorbed": "false"})
    assert run.last["time"] == 7200 and run.last["influx"] == 0 and conserves(run)
    assert run.last["absorbed_volume"] == approx(np.pi * 1e-4)


def test_a_puddle_settles_near_woodings_radius(imbibe):
    """His formula is good to a tenth in the flow."""
    run = imbibe({"Retention/Type": "Gardner", "Gravity number": 1, "Reservoir/Type": "dripper",
                  "Reservoir/Flow rate": 4 + np.pi, **until(30), **COARSE})
    assert run.last["drawing_radius"] == approx(1, rel=0.07) and run.statistics["drawing_radius"][0] == 0
    assert run.last["absorbed_volume"] == approx(30 * (4 + np.pi)) and conserves(run)


def test_a_schedule_a_formula_with_units_and_bare_steps_are_one_case(imbibe):
    (imbibe.folder / "heads.csv").write_text("time (min);head (cm)\n0;5\n15;-2,5\n20;15\n")
    case = {**LOAM, "Retention/Initial suction head": "33 kPa", **until(1800), **COARSE}
    table = imbibe({**case, "Reservoir/Schedule": "heads.csv"})
    assert {900, 1200} <= set(table.statistics["time"].round(6))
    (imbibe.folder / "heads.csv").unlink()
    others = [imbibe({**case, "Reservoir/Head": "t < 15 min ? 5 cm : t <= 20 * 60 ? -25 mm : 0.15"}),
              imbibe(case=table.directory / "parameters.prm"),
              imbibe({**case, "Reservoir/Head": "steps(0, 5 cm, 900, -0.025, 20 min, 0.15)",
                      "Retention/Initial suction head": 33e3 / (998.2 * 9.81)})]
    assert all(largest_error(other.last, table.last) < 1e-6 for other in others)


def test_a_pause_in_a_pumps_schedule_only_delays_a_front(imbibe):
    (imbibe.folder / "flows.csv").write_text("time,flow rate\n0,4\n0.3,0\n0.5,8\n")
    pump = {**DRY, **QUIET, "Reservoir/Type": "pump"}
    paused, steady = imbibe({**pump, "Reservoir/Schedule": "flows.csv"}), imbibe({**pump, "Reservoir/Flow rate": 5.2})
    assert largest_error(paused.last, steady.last, ("front_radius", "front_depth", "absorbed_volume")) < 1e-3


def test_probes_agree_in_two_and_three_dimensions(imbibe):
    case = {**LOAM, "Retention/Water table": "60 cm", "Probes/Radii": "0, 12 cm", "Probes/Depths": "3 cm, 2 cm",
            **until(1800), **QUIET}
    flat = imbibe(case).last
    octree = imbibe({**case, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y", "Probes/Azimuths": 120,
                     "Mesh/Refinement": -0.5}).last
    assert all(abs(octree[name] - flat[name]) < 0.01 for name in ("water_content_1", "water_content_2"))


@pytest.mark.parametrize("supply", [
    {"Reservoir/Type": "dripper", "Reservoir/Flow rate": "t < 10 min ? 1 L/h : 0.3 L/h", "Reservoir/Radius": None},
    {"Reservoir/Type": "falling head", "Reservoir/Head": "5 cm", "Reservoir/Insertion depth": "2 cm"}])
@pytest.mark.long
def test_ranks_agree_and_resume(imbibe, supply):
    case = {**LOAM, "Retention/Initial suction head": "60 cm", "Medium/Evaporation": "5 mm/d", "Layers/Depths": "4 cm",
            "Layers/Textures": "sandy loam", "Probes/Depths": "3 cm", **until(700, 1500), **COARSE, **supply}
    case = {path: value for path, value in case.items() if value is not None}
    whole = imbibe(case)
    imbibe({**case, "Output/Directory": "parts", **until(700)}, ranks=3)
    parts = imbibe({**case, "Output/Directory": "parts", "Resume": "true"}, ranks=2)
    names = ("absorbed_volume", "influx", "front_depth", "drawing_radius", "water_content_1", "evaporated_volume")
    assert largest_error(parts.last, whole.last, names) < 1e-6 and conserves(whole)


@pytest.mark.long
def test_three_tensions_and_a_probe_fix_three_parameters(imbibe):
    truths = {"Medium/Conductivity": 1.04 * CM_PER_H, "Retention/Alpha": 3.6, "Retention/N": 1.56}
    run = imbibe({**LOAM, **BRIEF, "Retention/Initial suction head": "3 m", "Probes/Depths": "3 cm",
                  "Medium/Conductivity": "3.1 cm/h", "Retention/Alpha": "0.012 /cm", "Retention/N": 2.68,
                  "Fit/Data": ROOT / "tests/data/three_tensions.csv", "Fit/Parameters": ", ".join(truths),
                  "Reservoir/Head": "t < 30 min ? -15 cm : t < 60 min ? -6 cm : -1 cm"})
    for name, row in fitted(run).items():
        assert row["value"] == approx(truths[name], rel=0.1) and 0 < row["low"] < row["high"] < np.inf
    at_head = truths["Medium/Conductivity"] * relative_conductivity(0.15)
    assert row["conductivity_at_head_low"] < at_head < row["conductivity_at_head_high"] < 1.5 * at_head


@pytest.mark.long
def test_a_logged_head_and_each_minutes_mean_flux(imbibe):
    run = imbibe({**BRIEF, **fit_to(imbibe, (FILES / "saturo.csv").read_text(), "Medium/Conductivity"),
                  "Fit/Columns": "mean_influx: Flux, Reservoir/Head: Pressure", "Reservoir/Head": "1 cm",
                  "Medium/Conductivity": "3 cm/h"}, case=FILES / "dual.prm")
    assert fitted(run)["Medium/Conductivity"]["value"] == approx(1.04 * CM_PER_H, rel=1e-2)


def test_a_fine_soil_without_air_entry_gets_a_note(imbibe):
    clay = {**LOAM, "Retention/Texture": "Clay"}
    assert "no air entry" in imbibe(clay, "--validate").out
    assert "no air entry" not in imbibe({**clay, "Retention/Air entry": "2 cm"}, "--validate").out


@pytest.mark.parametrize("change, words", [
    ({"Retention/Texture": "peat"}, "silty clay"),
    ({"Retention/Type": "Gardner"}, "needs Retention/Type = van Genuchten"),
    ({"Retention/Connectivity": -5}, "must exceed -3.79"),
    ({"Retention/Water table": 1, "Retention/Initial content": 0.2}, "says the same"),
    ({"Retention/Water table": 1, "Gravity": 0}, "draws the liquid down"),
    ({"Retention/Water table": 1, "Probes/Depths": 2}, "must not pass"),
    ({"Probes/Depths": "1, 2, 3", "Probes/Radii": "1, 2"}, "one for each of the 3"),
    ({"Reservoir/Type": "falling head"}, "must be a positive number"),
    ({"Reservoir/Type": "dripper", "Reservoir/Flow rate": "1 L/h"}, "finds its own"),
    ({"Reservoir/Head": "t < 15 cm ? 0 : 1 cm"}, "'15 cm', whose unit has the wrong dimension"),
    ({"Reservoir/Head": "t < 15 min ? 5 min : 1 cm"}, "'5 min', whose unit has the wrong dimension"),
    ({"Reservoir/Head": "steps(0, 1 cm, 5, 2 cm, 5, 0)"}, "must rise"),
    ({"Reservoir/Schedule": "absent.csv"}, "must name a table of time"),
])
def test_refusals(imbibe, change, words):
    assert words in imbibe.refuses({**LOAM, **change})
