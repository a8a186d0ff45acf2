import numpy as np
import pytest
from conftest import DRY, approx, ellipse, largest_error, until

COARSE = {"Mesh/Refinement": -1}


@pytest.mark.parametrize("kind, time, radius, depth", [("pinned drop", 0.2192, 1.3944, 0.6535),
                                                       ("receding drop", 0.5678, 1.2883, 0.8679)])
def test_drop_matches_the_boundary_element_reference(imbibe, kind, time, radius, depth):
    run = imbibe({**DRY, "Reservoir/Type": kind, "Reservoir/Volume": 3})
    expected = {"time": time, "front_radius": radius, "front_depth": depth}
    assert largest_error(run.last, expected, expected) < 3e-3
    assert run.last["absorbed_volume"] == approx(3, rel=2e-9)
    np.testing.assert_allclose(run.statistics["wetted_volume"], run.statistics["absorbed_volume"], rtol=1e-3)
    assert "the drop is absorbed" in run.out and run.front()["time"][0] == run.last["time"]


@pytest.mark.long
def test_thinner_drops_approach_the_one_dimensional_ratio(imbibe):
    def time(kind, volume):
        return imbibe({**DRY, **COARSE, "Reservoir/Type": kind, "Reservoir/Volume": volume}).last["time"]

    ratios = [time("receding drop", volume) / time("pinned drop", volume) for volume in (3, 1, 0.3)]
    assert ratios[0] < ratios[1] < ratios[2] < 9 and ratios[2] > 5


def test_a_thin_receding_drop_follows_the_flat_film(imbibe):
    """The depth is that of a flat front, and the drawing radius falls in step with it."""
    volume = 0.1
    run = imbibe({**DRY, "Reservoir/Type": "receding drop", "Reservoir/Volume": volume})
    rows = run.statistics[1:][run.statistics["drawing_radius"][1:] > 0.3]
    np.testing.assert_allclose(rows["front_depth"], np.sqrt(2 * rows["time"]), rtol=1e-3)
    assert run.err == ""


def test_pressure_in_time_only_changes_the_clock(imbibe):
    """Without gravity the front depends on the integral of 1 + pressure."""
    steady = imbibe({**ellipse(1.5, 1), **until(0.5)}).last
    rising = imbibe({**ellipse(1.5, 1), "Reservoir/Pressure": "8 * t", **until(0.25)}).last
    assert largest_error(rising, steady, ("front_radius", "front_depth", "wetted_volume")) < 2e-4
    assert rising["influx"] == approx(3 * steady["influx"], rel=5e-4)


@pytest.mark.parametrize("pressure, clock", [("-1 + 6 * t * (1 - t)", 1), ("0.2 * sin(8 * pi * t)", 1),
                                             ("t < 0.01 ? 0 : -1", 0.01), ("(t>0.5&&t<0.6)?1:0", 1.1)])
def test_steps_follow_a_formula_that_the_front_hardly_feels(imbibe, pressure, clock):
    large = {**ellipse(10, 10), **COARSE, "Time/Tolerance": 1e-4}
    steady = imbibe({**large, **until(clock)}).last
    varied = imbibe({**large, "Reservoir/Pressure": pressure, **until(0.01, 1)}).last
    assert varied["absorbed_volume"] == approx(steady["absorbed_volume"], rel=5e-4)


def test_a_radius_growing_as_the_root_of_time_gives_a_self_similar_front(imbibe):
    run = imbibe({**DRY, **COARSE, "Reservoir/Radius": "sqrt(1 + t)", **until(63, 255)})
    early, late = run.at(63), run.at(255)
    assert late["drawing_radius"] == approx(16)
    for name, factor in ("front_radius", 2), ("front_depth", 2), ("wetted_volume", 8):
        assert late[name] / early[name] == approx(factor, rel=5e-3)


@pytest.mark.parametrize("name, column, value", [("Depth", "front_depth", 2.02), ("Wetted volume", "wetted_volume", 11),
                                                 ("Absorbed volume", "absorbed_volume", 0.7)])
def test_stops_land_on_their_limits(imbibe, name, column, value):
    run = imbibe({"Stop/" + name: value})
    assert run.last[column] == approx(value, rel=2e-9) and "Stop/" + name in run.out


def test_stops_at_the_steady_state(imbibe):
    run = imbibe({"Gravity number": 0.2, "Stop/Steady tolerance": 1e-3, "Time/End time": 1e3})
    assert "steady" in run.out and run.last["time"] < 40
    assert largest_error(run.last, {"front_radius": 2.078, "influx": 6.420}, ("front_radius", "influx")) < 1e-3


def test_a_flow_is_not_steady_while_a_layer_lies_ahead(imbibe):
    settings = {**DRY, **COARSE, "Gravity number": 1, "Stop/Steady tolerance": 0.02, "Time/End time": 100}
    layer = {"Medium/Type": "layered", "Layers/Depths": 5, "Layers/Permeabilities": 0.5}
    assert imbibe(settings).last["front_depth"] < 5 < imbibe({**settings, **layer}).last["front_depth"]


def test_a_formula_that_leaves_its_range_stops_the_run_by_name(imbibe):
    run = imbibe({**COARSE, "Reservoir/Radius": "t < 0.05 ? 1 : -1"}, status=1)
    assert "Reservoir/Radius gives -1" in run.err
    assert run.last["time"] == approx(0.05, rel=1e-3) and (run.directory / "checkpoint").exists()
