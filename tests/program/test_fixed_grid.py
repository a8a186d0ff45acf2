import numpy as np
import pytest
from conftest import DRY, approx, largest_error, reference, until

GRID = {**DRY, "Method": "fixed grid"}
SHAPE = ("front_radius", "front_depth", "wetted_volume")
COARSE = {"Mesh/Refinement": -1}


def area(shape, **values):
    return {"Drawing area/Shape": shape, **{"Drawing area/" + name: value for name, value in values.items()}}


def test_axisymmetric_disc_matches_the_reference_and_converges(imbibe):
    _, rows = reference("thin", 0)
    coarse, default = (imbibe({**GRID, **until(0.1, 1), "Mesh/Refinement": level}) for level in (-2, 0))
    for time in 0.1, 1:
        assert largest_error(default.at(time), rows[time]) < 5e-3
        errors = [largest_error(run.at(time), rows[time], SHAPE) for run in (coarse, default)]
        assert errors[1] < errors[0] / 2
    assert list(default.statistics["time"]) == [0, 0.1, 1]

    tracked, found = imbibe({**DRY, **until(1), **COARSE}).front(), default.front()
    polar = [np.arctan2(-front["z"], front["r"]) for front in (found, tracked)]
    np.testing.assert_allclose(np.hypot(found["r"], found["z"]),
                               np.interp(*polar, np.hypot(tracked["r"], tracked["z"])), rtol=5e-3)
    np.testing.assert_allclose(found["normal_speed"], np.interp(*polar, tracked["normal_speed"]), rtol=0.05)


def test_the_disc_in_three_dimensions(imbibe):
    _, rows = reference("thin", 0)
    run = imbibe({**GRID, "Mesh/Dimension": 3, **until(1)})
    assert largest_error(run.last, rows[1]) < 2e-2
    assert run.last["front_length"] == approx(run.last["front_width"], rel=1e-6)


def test_the_octree_finds_a_strongly_curved_front(imbibe):
    settings = {**DRY, **until(10, 30, 1000)}
    grid = imbibe({**settings, **GRID, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    tracked = imbibe({**settings, **COARSE})
    assert max(largest_error(row, tracked.at(row["time"]), SHAPE) for row in grid.statistics[1:]) < 2e-2


def test_the_octree_finds_a_tip_that_lies_in_coarser_cells(imbibe):
    settings = {**DRY, "Reservoir/Radius": 0.7, "Reservoir/Pressure": 0.4, **until(0.6)}
    grid = imbibe({**settings, **GRID, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    assert largest_error(grid.last, imbibe({**settings, **COARSE}).last, SHAPE) < 2e-2


def test_two_discs_apart_and_merged(imbibe):
    def pair(distance, symmetry, level=-1):
        discs = area("discs", X=f"{-distance}, {distance}", Symmetry=symmetry)
        return imbibe({**GRID, **discs, **until(0.5), "Mesh/Refinement": level}).last

    one = imbibe({**GRID, **until(0.5)}).last
    assert pair(5, "x and y", 0)["absorbed_volume"] == approx(2 * one["absorbed_volume"], rel=1e-2)

    whole, quarter = pair(1.05, "none"), pair(1.05, "x and y")
    assert 1.5 * one["absorbed_volume"] < whole["absorbed_volume"] < 1.95 * one["absorbed_volume"]
    assert largest_error(whole, quarter, (*SHAPE, "front_length", "front_width")) < 1e-6


def test_formula_draws_the_same_area_as_a_named_shape(imbibe):
    common = {**GRID, **COARSE, **until(0.3), "Drawing area/Symmetry": "x and y"}
    disc = imbibe({**common, "Mesh/Dimension": 3}).last
    drawn = imbibe({**common, **area("formula", Formula="1 - x^2 - y^2", Length=3, Width=3)}).last
    assert largest_error(drawn, disc) < 1e-2


def test_a_long_strip_absorbs_as_the_plane_solution(imbibe):
    """Early on, each straight edge adds 2 t / pi of volume per length to the flat film."""
    def volume(length):
        return imbibe({**GRID, **until(0.1),
                       **area("rectangle", Length=length, Width=3, Symmetry="x and y")}).last["wetted_volume"]

    assert (volume(4) - volume(3)) == approx(3 * np.sqrt(0.2) + 2 * 0.2 / np.pi, rel=2e-2)


@pytest.mark.parametrize("settings", [{}, {**COARSE, **area("discs", X="0, 1.5", Radii="1, 0.7", Symmetry="y")}])
def test_ranks_agree(imbibe, settings):
    one, two, three = (imbibe({**GRID, **settings, "Stop/Absorbed volume": 4}, ranks=ranks).last for ranks in (1, 2, 3))
    assert one["absorbed_volume"] == approx(4, rel=1e-8)
    assert max(largest_error(other, one, ("time", *SHAPE)) for other in (two, three)) < 1e-6


def test_the_box_grows_for_a_fast_lower_layer(imbibe):
    settings = {**DRY, "Medium/Type": "graded", "Medium/Permeability factor": "20 - 19 * exp(z)",
                "Medium/Anisotropy": 2,
                "Medium/Porosity factor": "(1 + exp(z)) / 2", **until(0.4)}
    grid = imbibe({**settings, **GRID}).last
    assert grid["front_depth"] > 1.3 * np.sqrt(2 * 2 * 0.4)
    assert largest_error(grid, imbibe({**settings, "Mesh/Refinement": -0.5}).last, SHAPE) < 1e-2


def test_a_coating_thinner_than_the_fronts_cells_is_seen(imbibe):
    run = imbibe({**GRID, **COARSE, "Medium/Type": "layered", "Layers/Depths": 1e-3, "Layers/Permeabilities": 1000,
                  **until(1e-4)})
    assert run.last["front_depth"] == approx(np.sqrt(1 + 0.2 - 1e-3) - 1 + 1e-3, rel=1e-2)  # a flat front's


def test_both_methods_agree_on_a_medium_that_varies_across_the_disc(imbibe):
    settings = {**DRY, "Medium/Type": "graded", "Medium/Permeability factor": "1 + 9 * r^2", **until(0.004)}
    assert largest_error(imbibe({**settings, **COARSE}).last, imbibe({**settings, **GRID}).last, SHAPE) < 5e-3


def test_resumes_on_other_ranks(imbibe):
    settings = {**GRID, **COARSE, **until(0.1, 0.2, 0.3), "Output/Directory": "parts"}
    imbibe({**settings, "Checkpoint/Wall time limit": 1e-3}, status=3)
    resumed = imbibe({**settings, "Resume": "true"}, ranks=2)
    whole = imbibe({**settings, "Output/Directory": "whole"})
    np.testing.assert_allclose(resumed.statistics.tolist(), whole.statistics.tolist(), rtol=1e-7)
    assert (resumed.directory / "solution.pvd").read_text() == (whole.directory / "solution.pvd").read_text()


@pytest.mark.parametrize("change, words", [
    ({"Reservoir/Type": "receding drop", **area("rectangle", Length=1, Width=1)}, ["fixed drawing area"]),
    ({"Front law/Type": "linear friction", "Front law/Friction": 1, "Retention/Type": "Gardner"}, ["sharp front"]),
    ({"Medium/Type": "layered", "Layers/Depths": 1, "Medium/Thickness": 0.5}, ["Medium/Thickness", "Layers/Depths"]),
    ({"Initial front/Shape": "ellipse", **area("rectangle", Length=1, Width=1)}, ["starts dry"]),
    ({"Initial front/Shape": "ellipse", "Medium/Thickness": 1}, ["Medium/Thickness", "initial front"]),
    ({"Time/Scheme": "Heun"}, ["would be ignored"]),
    (area("discs", X="0, 3", Symmetry="x"), ["mirror image"]),
    (area("formula", Formula="-1", Length=1, Width=1), ["positive nowhere"]),
    ({**area("rectangle", Length=1, Width=1), "Method": "front tracking"}, ["needs Method = fixed grid"]),
    ({"Mesh/Dimension": 3, "Mesh/Refinement": 6}, ["unknowns", "limit"]),
])
def test_refusals(imbibe, change, words):
    message = imbibe.refuses({**GRID, **change})
    assert all(word in message for word in words), message


def test_a_thin_film_is_timed_like_the_early_solution(imbibe):
    time = imbibe({**GRID, "Stop/Absorbed volume": 0.1, "Mesh/Refinement": -2}).last["time"]
    assert np.pi * np.sqrt(2 * time) + 4 * time == approx(0.1, rel=3e-3)
    assert "thin film" in imbibe({**GRID, "Mesh/Dimension": 3, "Output/Times": 1e-4}, "--validate").err
