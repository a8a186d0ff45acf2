"""Liquid that stays put, against exact results and an independent solver."""
import numpy as np
import pytest
from scipy.integrate import quad

from conftest import DRY, ROOT, approx, table, until
from fitting import BRIEF, fit_to, fitted
from specimens import specimen

COLUMN = {"Sample/Shape": "cylinder", "Sample/Radius": 1, "Sample/Height": 10}

DROP = {**DRY, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 2, "Stop/Drop absorbed": "false",
        "Retention/Hysteresis": 2}
STORM = specimen("redistribution with hysteresis")[0]


@pytest.mark.parametrize("name", ["redistribution with hysteresis",
                                  pytest.param("buried emitter with hysteresis", marks=pytest.mark.long)])
def test_against_an_independent_solver(imbibe, name):
    settings, _, rows = specimen(name)
    result = imbibe({**settings, "Output/Error estimate": "false"})
    for time, row in rows.items():
        assert result.at(time)["water_content_1"] == approx(row["water_content_1"], abs=0.005)
    assert abs(result.statistics["volume_defect"]).max() < 1e-8


@pytest.mark.parametrize("gravity", [0.9, 2, pytest.param(4, marks=pytest.mark.long)])
def test_slug_hangs_or_falls(imbibe, gravity):
    """Its length is 1, so it falls at gravity - (b - 1), if that is positive. The grid is of first order here."""
    settings = {**COLUMN, **DROP, "Reservoir/Type": "falling head", "Reservoir/Pressure": 1e-6,
                "Reservoir/Volume": np.pi, "Gravity number": gravity, "Time/End time": 2.5}
    depth = 1 + max(0, gravity - 1) * (2.5 - (1 - np.log1p(gravity) / gravity) / gravity)
    assert imbibe(settings).last["front_depth"] == approx(depth, 2e-4)
    grid = imbibe({**settings, "Method": "fixed grid"})
    assert grid.last["front_depth"] == approx(depth, abs=2 * grid.errors["front_depth"])


@pytest.mark.parametrize("method", ["automatic", pytest.param("fixed grid", marks=pytest.mark.long)])
def test_drop_hangs_for_ever(imbibe, method):
    result = imbibe({**DROP, "Gravity number": 0.8, "Method": method, **until(1, 1e6)})
    assert 0.8 * result.at(1)["front_depth"] < 1
    for name in ("front_depth", "front_radius", "widest_radius"):
        assert result.last[name] == approx(result.at(1)[name], 1e-6)
    assert len(result.statistics[result.statistics["time"] > 1]) < 10


def test_front_is_tracked_until_the_drop_is_gone(imbibe):
    alone = imbibe({**DROP, "Gravity number": 0.3, "Retention/Hysteresis": 1, "Stop/Drop absorbed": "true"}).last
    result = imbibe({**DROP, "Gravity number": 0.3, "Time/End time": 100})
    assert "the supply has ended" in result.out and "Warning" not in result.out
    assert result.at(alone["time"])["front_depth"] == approx(alone["front_depth"], 1e-9)
    assert result.last["front_depth"] == approx(alone["front_depth"], 5e-3)
    assert result.last["front_radius"] == approx(alone["front_radius"], 5e-3)


def test_the_grid_takes_over_without_a_warning_where_the_front_would_recede(imbibe):
    result = imbibe({"Mesh/Refinement": -1, "Output/Error estimate": "false"},
                    case=ROOT / "prm/cookbook/coated_paper.prm")
    assert "would recede" in result.out and "Warning" not in result.out + result.err


@pytest.mark.parametrize("ratio", [1.5, 3])
def test_coarse_layer_over_a_fine_one(imbibe, ratio):
    top, permeability, suction = 0.5, 0.4, 5

    def flux(depth):
        return min(suction / (top + (depth - top) / permeability), ratio / top)

    result = imbibe({**COLUMN, "Medium/Type": "layered", "Layers/Depths": top, "Layers/Permeabilities": permeability,
                     "Layers/Pore radii": 1 / suction, "Retention/Hysteresis": ratio, **until(0.15, 0.2, 0.6)})
    for time in (0.15, 0.2, 0.6):
        row = result.at(time)
        assert top**2 / 2 + quad(lambda depth: 1 / flux(depth), top, row["front_depth"])[0] == approx(time, 5e-3)
        assert row["influx"] == approx(np.pi * flux(row["front_depth"]), 5e-3)


def test_no_cell_leaves_the_main_curves(imbibe):
    rain = "steps(0, 2 cm/h, 1 h, 0, 12 h, 1 cm/h, 13 h, 0)"
    settings = {name: value for name, value in STORM.items() if name != "Reservoir/Duration"}
    result = imbibe({**settings, "Reservoir/Rain rate": rain, "Medium/Evaporation": "3 mm/d",
                     "Output/Times": "1 h, 11 h, 12.5 h, 20 h"})
    cells = table(result.directory / "profiles.csv")

    def wetting(head):
        return 0.065 + 0.345 * (1 + (7.5 * np.maximum(0, -head))**1.89)**(1 / 1.89 - 1)

    content, head = cells["water_content"], cells["head"]
    assert np.all(content > wetting(head) - 2e-4) and np.all(content < wetting(head / 2) + 2e-4)
    assert np.any((content > wetting(head) + 0.01) & (content < wetting(head / 2) - 0.01))


def test_a_soil_does_not_creep_with_shorter_steps(imbibe):
    """The cells are fitted to the plume anew at every step."""
    settings = {"Units": "SI", "Retention/Texture": "sandy loam", "Retention/Hysteresis": 2, "Gravity": 0,
                "Reservoir/Radius": "5 cm", "Reservoir/Duration": "5 min", "Mesh/Refinement": -1,
                "Time/End time": "10 h"}
    usual = imbibe(settings)
    for step in ("10 min", "5 min"):
        shorter = imbibe({**settings, "Time/Largest step": step, "Output/Error estimate": "false"})
        assert len(shorter.statistics) > len(usual.statistics) + 30
        for name in ("front_depth", "greatest_depth", "widest_radius"):
            assert shorter.last[name] == approx(usual.last[name], abs=usual.errors[name])


@pytest.mark.long
def test_a_hanging_drop_does_not_creep_as_its_cells_are_split_and_joined(imbibe):
    """Small drops land beside it, one after another. Nothing is left out of the solve."""
    def depth(*later):
        (imbibe.folder / "drops.csv").write_text("x,y,radius,volume,time\n0,0,1,2,0\n" + "".join(later))
        return imbibe({**DRY, "Drawing area/Shape": "drops", "Drawing area/File": imbibe.folder / "drops.csv",
                       "Gravity number": 0.8, "Retention/Hysteresis": 2, "Mesh/Refinement": -1.5,
                       "Mesh/Shortcuts": "false", "Time/End time": 100})

    alone = depth()
    disturbed = depth(*(f"{x},{y},0.4,0.05,{time}\n" for x, y, time in ((2.2, 0, 10), (0, 2.2, 20), (-2.2, 0, 30))))
    assert disturbed.last["greatest_depth"] == approx(alone.last["greatest_depth"], abs=alone.errors["greatest_depth"])


def test_the_ratio_is_fitted_to_the_independent_solver(imbibe):
    settings, _, rows = specimen("redistribution with hysteresis")
    data = {"time": list(rows), "water_content_1": [row["water_content_1"] for row in rows.values()]}
    run = imbibe({**settings, **BRIEF, **fit_to(imbibe, data, "Retention/Hysteresis"), "Retention/Hysteresis": 1.3})
    assert fitted(run)["Retention/Hysteresis"]["value"] == approx(2, 0.03)


def test_either_curve_may_be_given(imbibe):
    wetting = imbibe(STORM).last
    drying = imbibe({**STORM, "Retention/Alpha": "0.0375 /cm", "Retention/Given curve": "drying"}).last
    assert drying["water_content_1"] == approx(wetting["water_content_1"], 1e-5)


def test_draining_is_pointed_out_once(imbibe):
    assert imbibe({**STORM, "Retention/Hysteresis": 1}).out.count("hysteresis would hold") == 1
    assert "hysteresis" not in imbibe(STORM).out
    assert "hysteresis" not in imbibe({**DRY, "Gravity number": 1, "Method": "fixed grid"}).out


@pytest.mark.parametrize("settings", [{**DROP, "Gravity number": 1.5, "Time/End time": 0.8, "Mesh/Refinement": -1},
                                      {**specimen("buried emitter with hysteresis")[0], "Mesh/Refinement": -2}],
                         ids=["hanging", "soil"])
def test_ranks_and_resumed_runs_agree(imbibe, settings):
    end = settings["Time/End time"]
    settings = {**settings, "Output/Times": end / 2, "Output/Error estimate": "false"}
    whole = imbibe(settings).last
    half = imbibe({**settings, "Time/End time": end / 2})
    resumed = imbibe({**settings, "Output/Directory": half.directory, "Resume": "true"}, ranks=2).last
    for name in ("front_depth", "widest_radius", "wetted_volume"):
        assert resumed[name] == approx(whole[name], 1e-3)


def test_ranks_that_hold_no_part_of_the_inlet(imbibe):
    settings = {**DRY, "Method": "fixed grid", "Gravity number": 0.3, "Retention/Hysteresis": 2, "Mesh/Refinement": -1,
                "Reservoir/Duration": 0.5, "Output/Error estimate": "false"}
    assert imbibe(settings, ranks=5).last["front_depth"] == approx(imbibe(settings).last["front_depth"], 1e-6)


def test_fingers_in_a_lower_layer_are_warned_of(imbibe):
    drop = {"Initial front/Shape": "dry", "Reservoir/Type": "pinned drop", "Reservoir/Volume": 4,
            "Stop/Drop absorbed": "false", "Retention/Hysteresis": 2, "Medium/Type": "layered", "Layers/Depths": 0.2,
            "Layers/Pore radii": 1.2, "Method": "fixed grid", "Mesh/Refinement": -2, "Output/Error estimate": "false",
            "Time/End time": 0.8}
    assert "fingers" in imbibe({**drop, "Gravity number": 3}).err
    assert "fingers" not in imbibe({**drop, "Gravity number": 0.3}).err


def test_steps_follow_a_falling_finger(imbibe):
    settings = {**DROP, "Gravity number": 3, "Time/End time": 0.8, "Mesh/Refinement": -1}
    usual = imbibe(settings)
    short = imbibe({**settings, "Time/Largest step": 0.01, "Output/Error estimate": "false"})
    assert usual.last["greatest_depth"] == approx(short.last["greatest_depth"], 0.1)
    assert "fingers" in usual.err


@pytest.mark.long
def test_falling_drop_agrees_on_two_ranks_within_its_error(imbibe):
    """A sharp front that falls freely is unstable, so that rounding grows."""
    settings = {**DROP, "Gravity number": 3, "Time/End time": 0.8, "Mesh/Refinement": -1}
    one, two = imbibe(settings), imbibe({**settings, "Output/Error estimate": "false"}, ranks=2)
    assert two.last["greatest_depth"] == approx(one.last["greatest_depth"], abs=one.errors["greatest_depth"])


def test_print_hangs(imbibe):
    """Gravity changes nothing once the drops are gone, and the mark's box is partly filled."""
    (imbibe.folder / "two.csv").write_text("x,y,radius,volume,time\n0,0,1,2,0\n9,0,1,2,50\n")
    settings = {**DRY, "Drawing area/Shape": "drops", "Drawing area/File": imbibe.folder / "two.csv",
                "Gravity number": 0.3, "Retention/Hysteresis": 2, "Mesh/Refinement": -1.5, "Time/End time": 100,
                "Output/Error estimate": "false"}
    result = imbibe(settings)
    alone = imbibe({**DROP, "Gravity number": 0.3, "Stop/Drop absorbed": "true"}).last
    mark = table(result.directory / "mark.csv")[0]
    assert mark["mark_depth"] == approx(alone["front_depth"], 0.05)
    assert mark["mean_saturation"] == approx(2 / (np.pi * alone["front_radius"]**2 * alone["front_depth"]), 0.08)


@pytest.mark.parametrize("settings, cause", [
    ({"Retention/Hysteresis": 0.5}, "Retention/Hysteresis"),
    ({"Retention/Hysteresis": 2, "Retention/Given curve": "drying"}, "needs Units = SI"),
    ({"Medium/Type": "layered", "Layers/Depths": 1, "Layers/Hysteresis": "2, 2"}, "Layers/Hysteresis")])
def test_refusals(imbibe, settings, cause):
    assert cause in imbibe.refuses(settings)
