"""The choice of a method."""
import numpy as np
import pytest
from conftest import DRY, approx, friction, largest_error, until

PEELING = {**DRY, "Gravity number": 1, "Reservoir/Type": "receding drop", "Reservoir/Volume": 6, **until(0.2, 100),
           "Mesh/Refinement": -1}


def test_a_front_that_stalls_just_before_peeling_goes_to_the_grid(imbibe):
    run = imbibe({"Units": "SI", "Medium/Conductivity": 9.804213772e-06, "Medium/Porosity": 0.4, **DRY,
                  "Medium/Suction head": 0.0265, "Reservoir/Type": "receding drop", "Reservoir/Radius": 0.01,
                  "Reservoir/Volume": 6.4e-07, "Time/End time": 30.4673, "Output/Error estimate": "false"})
    assert "the run is on the fixed grid" in run.err and run.last["time"] == approx(30.4673)


def test_what_can_be_tracked_is_tracked(imbibe):
    case = {**DRY, "Gravity number": 0.2, "Mesh/Refinement": -1}
    automatic, tracked = imbibe(case), imbibe({**case, "Method": "front tracking"})
    for name in "statistics.csv", "front.csv", "solution.pvd":
        assert (automatic.directory / name).read_text() == (tracked.directory / name).read_text()


@pytest.mark.parametrize("change, cause", [
    ({"Medium/Thickness": 1}, "Medium/Thickness"),
    ({"Medium/Evaporation": 1}, "Medium/Evaporation"),
    ({"Medium/Type": "layered", "Layers/Depths": 1, "Layers/Pore radii": 0.5}, "Layers/Pore radii"),
    ({"Drawing area/Shape": "discs", "Drawing area/X": "0, 3"}, "Drawing area/Shape"),
])
def test_the_log_names_what_needs_the_grid_and_what_clashes_with_it(imbibe, change, cause):
    assert "the fixed grid, because " + cause in imbibe({**DRY, **change}, "--validate").out
    assert cause in imbibe.refuses({**DRY, **change, "Method": "front tracking"})
    message = imbibe.refuses({**DRY, **change, "Forchheimer number": 0.1})
    assert (cause in message or "layered" in message) and "Forchheimer number" in message


def test_a_front_with_a_dynamic_angle_is_handed_over_too(imbibe):
    case = {**PEELING, **friction(0.05), "Output/Error estimate": "false"}
    run, grid = imbibe(case), imbibe({**case, "Method": "fixed grid"})
    assert "on the fixed grid" in run.err
    assert largest_error(run.last, grid.last, ("time", "front_depth", "wetted_volume")) < 2e-2


def test_the_grid_finishes_a_run_that_peels(imbibe):
    tracked = imbibe({**PEELING, "Method": "front tracking"}, status=1)
    run = imbibe(PEELING)
    assert "on the fixed grid" in run.err
    assert run.statistics.dtype.names == tracked.statistics.dtype.names
    assert run.statistics[:len(tracked.statistics)].tolist() == tracked.statistics.tolist()
    assert run.last["absorbed_volume"] == approx(6, rel=1e-4)
    assert np.isnan(run.last["front_angle"])
    grid = imbibe({**PEELING, "Method": "fixed grid"})
    assert largest_error(run.last, grid.last, ("time", "front_depth", "wetted_volume")) < 2e-2
