"""Gravity, reservoirs, sheets and layers on the fixed grid."""
import numpy as np
import pytest
from conftest import DRY, VARIANTS, approx, data_rows, largest_error, pump, until

GRID = {"Method": "fixed grid", "Output/Error estimate": "false"}
COARSE = {"Mesh/Refinement": -1}
TRACKED = {"Method": "front tracking", "Mesh/Refinement": -0.5, "Output/Error estimate": "false"}
FRONT = ("front_radius", "front_depth")
SIZES = (*FRONT, "wetted_volume")


def layer(depth, permeability, pore_radius, porosity=1):
    return {"Medium/Type": "layered", "Layers/Depths": depth, "Layers/Permeabilities": permeability,
            "Layers/Pore radii": pore_radius, "Layers/Porosities": porosity}


WEAK = {"sheet": {"Medium/Thickness": 0.25},
        "evaporating sheet": {"Medium/Thickness": 0.25, "Medium/Evaporation": 0.1},
        "barrier": layer(0.33333, 10, 3, 1.42857),
        "finer below": layer(0.3, 0.16, 0.4)}


def held(row):
    return row["absorbed_volume"] - (row["evaporated_volume"] if "evaporated_volume" in row.dtype.names else 0)


def conserves(run):
    return np.abs(run.statistics["volume_defect"]).max() < 1e-6


@pytest.mark.parametrize("gravity, time", [(0.2, 1), (2, 0.6), (-0.3, 2)])
def test_gravity_matches_the_tracker_and_converges(imbibe, gravity, time):
    case = {**DRY, "Gravity number": gravity, **until(time)}
    tracked = imbibe({**case, **TRACKED}).last
    coarse, default = (imbibe({**case, **GRID, "Mesh/Refinement": level}) for level in (-2, 0))
    assert largest_error(default.last, tracked, ["wetted_volume"]) < 5e-3
    assert largest_error(default.last, tracked, [*FRONT, "influx"]) < 2e-2
    errors = [sum(largest_error(run.last, tracked, [name]) for name in SIZES) for run in (coarse, default)]
    assert errors[1] < errors[0] / 2
    assert conserves(default)


@pytest.mark.parametrize("name", ["graded", "rising pressure", "pump"])
def test_wet_starts_match_the_boundary_element_results(imbibe, name):
    expected = data_rows("variants.csv", name)[1]
    run = imbibe({**VARIANTS[name], **GRID, **until(1)})
    assert largest_error(run.last, expected, ["wetted_volume"]) < 5e-3
    assert largest_error(run.last, expected) < 2e-2
    assert run.last["drawing_pressure"] == approx(0.9 if name == "rising pressure" else expected["pressure"],
                                                  abs=1e-2)
    assert conserves(run)


@pytest.mark.parametrize("change", [{"Reservoir/Type": "receding drop", "Gravity number": 0},  # else it is ill-posed
                                    {"Reservoir/Radius": "(1 + 9 * t)^0.176"},
                                    {"Stop/Depth": 0.7}, {"Stop/Wetted volume": 2}, {"Stop/Absorbed volume": 2}])
def test_reservoirs_and_stops_end_where_the_tracker_does(imbibe, change):
    case = {**DRY, "Gravity number": 0.5, **change}
    grid, tracked = imbibe({**case, **GRID}), imbibe({**case, **TRACKED})
    assert largest_error(grid.last, tracked.last, ["time", *SIZES]) < 2e-2
    assert grid.out.split("Finished: ")[1].splitlines()[0] == tracked.out.split("Finished: ")[1].splitlines()[0]


def test_a_pump_too_weak_for_gravity_leaves_the_pores_partly_filled(imbibe):
    """Far below, the liquid falls at unit gradient."""
    run = imbibe({**DRY, "Gravity number": 1, **pump(0.3 * np.pi), **until(2), **GRID})
    assert "too small to keep the drawing area saturated" in run.err
    assert run.last["wetted_volume"] == approx(0.6 * np.pi, rel=1e-6)
    assert run.last["greatest_depth"] == approx(2, rel=5e-2)


@pytest.mark.parametrize("name", WEAK)
def test_sheets_and_layers_match_the_reference(imbibe, name):
    rows = data_rows("weak.csv", name)
    run = imbibe({**DRY, **WEAK[name], **GRID, **until(*rows)})
    for time, row in rows.items():
        assert held(run.at(time)) == approx(row["liquid_held"], rel=5e-3)
        assert [run.at(time)[column] for column in FRONT] == approx([row["radius"], row["depth"]], rel=2e-2)
    assert conserves(run)


def test_a_sheet_strikes_through_and_then_wicks_radially(imbibe):
    run = imbibe({"Medium/Thickness": 0.1, **until(3), **COARSE})
    assert run.last["strike_through_time"] == approx(0.1 ** 2 / 2, rel=2e-2)  # a flat front's
    assert "Strike-through" in run.out
    radius = 1 - 2 * np.log(2) / np.pi * 0.1
    x = run.last["front_radius"] / radius
    assert x * x * np.log(x) - (x * x - 1) / 2 == approx(2 * 3 / radius ** 2, rel=1e-2)


def test_an_evaporating_sheet_comes_to_its_steady_radius(imbibe):
    run = imbibe({"Medium/Thickness": 0.05, "Medium/Evaporation": 0.01, "Stop/Steady tolerance": 1e-3, **until(1e4),
                  **COARSE})
    x = run.last["front_radius"]
    assert "steady" in run.out
    assert 0.01 * (x * x * np.log(x) / 2 - (x * x - 1) / 4) == approx(0.05, rel=5e-2)
    assert run.last["influx"] == approx(0.01 * np.pi * (x * x - 1), rel=1e-2)


@pytest.mark.parametrize("permeability, suction", [(0.16, 2.5), (0.8, 5)])
def test_a_flat_front_in_finer_pores_draws_no_more_than_the_coarse_layer_gives(imbibe, permeability, suction):
    top, end = 0.02, 0.05
    run = imbibe({**DRY, **layer(top, permeability, 1 / suction), "Stop/Depth": end, "Mesh/Refinement": -1.5})
    depths = np.linspace(top, end, 1001)
    slowness = 1 / np.minimum(suction / (top + (depths - top) / permeability), 1 / top)
    assert run.last["time"] == approx(top ** 2 / 2 + slowness.mean() * (end - top), rel=2e-2)


MIXED = {**DRY, **GRID, "Gravity number": 1, **layer(0.3, 3, 2), "Medium/Thickness": 0.6, "Medium/Evaporation": 0.2,
         "Mesh/Refinement": -1.5, **until(0.1, 0.4)}


@pytest.mark.long
def test_ranks_agree_and_a_run_resumes_on_others(imbibe):
    whole = imbibe(MIXED)
    parts = {**MIXED, "Output/Directory": "parts"}
    imbibe({**parts, "Checkpoint/Wall time limit": 1e-3}, status=3, ranks=2)
    resumed = imbibe({**parts, "Resume": "true"}, ranks=3)
    for name in set(whole.statistics.dtype.names) - {"volume_defect"}:
        np.testing.assert_allclose(resumed.statistics[name], whole.statistics[name], rtol=1e-6, err_msg=name)


def test_gravity_in_three_dimensions(imbibe):
    case = {**DRY, "Gravity number": 0.2, **until(1)}
    grid = imbibe({**case, **GRID, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    assert largest_error(grid.last, imbibe({**case, **TRACKED}).last) < 3e-2
    assert conserves(grid)
