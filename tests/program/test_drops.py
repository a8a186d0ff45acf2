"""Drops that land in turn."""
import numpy as np
import pytest
from conftest import DRY, SAND, approx, largest_error, table
from imbibe.results import Run

COARSE = {"Mesh/Refinement": -1, "Output/Error estimate": "false"}
SHAPE = ("front_radius", "front_depth", "wetted_volume")


def pattern(imbibe, *rows, header="x, y, radius, volume, time", symmetry="none"):
    path = imbibe.folder / f"pattern{len(list(imbibe.folder.glob('pattern*')))}.csv"
    path.write_text("\n".join([header, *(", ".join(map(str, row)) for row in rows)]) + "\n")
    return {"Drawing area/Shape": "drops", "Drawing area/File": path.name, "Drawing area/Symmetry": symmetry, **COARSE}


def drops(run):
    return table(run.directory / "drops.csv")


def mark(run):
    return table(run.directory / "mark.csv")[0]


def test_two_drops_in_one_place_leave_what_their_sum_leaves(imbibe):
    """The second lands on the first while it is live, or after it has gone."""
    one = imbibe({**DRY, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 3, **COARSE}).last
    for landing in 0.02, 5:
        run = imbibe(pattern(imbibe, (0, 0, 1, 1, 0), (0, 0, 1, 2, landing), symmetry="x and y"))
        assert largest_error(run.last, one, SHAPE) < 3e-2
        assert run.last["absorbed_volume"] == approx(3, rel=1e-9)
        first, second = drops(run)
        assert run.last["time"] == approx(second["absorbed_at"], rel=1e-9)
        if landing < first["absorbed_at"]:
            assert first["absorbed_at"] == second["absorbed_at"] == approx(one["time"], rel=5e-2)
        else:
            assert first["absorption_time"] + second["absorption_time"] == approx(one["time"], rel=5e-2)


def test_a_drop_beside_a_wet_mark_is_slower_and_lopsided(imbibe):
    run = imbibe(pattern(imbibe, (0, 0, 1, 2, 0), (1, 0, 1, 2, 1), symmetry="y"))
    first, second = drops(run)
    assert second["absorption_time"] > 1.15 * first["absorption_time"]
    alone = run.statistics[run.statistics["time"] <= 1][-1]["front_radius"]
    assert run.last["front_radius"] - 1 > 1.02 * alone  # It is pushed away from the first.


def test_ranks_agree_and_resume(imbibe):
    case = {**pattern(imbibe, (0, 0, 1, 1, 0), (1.2, 0, 1, 1, 0.02), symmetry="y"), "Gravity number": 0.5,
            "Mesh/Refinement": -2}
    whole = imbibe(case)
    assert np.abs(whole.statistics["volume_defect"]).max() < 1e-6
    parts = {**case, "Output/Directory": "parts"}
    imbibe({**parts, "Checkpoint/Wall time limit": 1e-3}, status=3, ranks=2)
    resumed = imbibe({**parts, "Resume": "true"}, ranks=3)
    assert largest_error(resumed.last, whole.last, ("time", *SHAPE)) < 1e-6
    np.testing.assert_allclose(drops(resumed).tolist(), drops(whole).tolist(), rtol=1e-6)


def test_a_pattern_in_units_repeats_from_its_parameters(imbibe):
    sand = {name: value for name, value in SAND.items() if name != "Reservoir/Radius"}
    case = pattern(imbibe, (0, 0, 2, 8, 10), header="x (mm), y (mm), radius (mm), volume (uL), time (ms)",
                   symmetry="x and y")
    run = imbibe({**sand, **case})
    one = imbibe({**SAND, **DRY, **COARSE, "Reservoir/Type": "pinned drop", "Reservoir/Volume": "8 uL",
                  "Time/End time": 100})
    assert drops(run)[0]["absorption_time"] == approx(one.last["time"], rel=5e-2)
    bare = {**pattern(imbibe, (0, 0), header="x (mm), y (mm)", symmetry="x and y"), "Drawing area/Interval": "1 ms"}
    from_reservoir = imbibe({**SAND, **bare, "Reservoir/Volume": "8 uL"})
    assert from_reservoir.last["time"] == approx(drops(run)[0]["absorption_time"], rel=1e-2)
    (imbibe.folder / case["Drawing area/File"]).unlink()
    assert imbibe(case=run.directory / "parameters.prm").last.tolist() == run.last.tolist()


PASSES = {"slow": [(1.7 * i, 0.3 * i, 1, 1.5, i) for i in range(5)],
          "fast": [(1.7 * i, 0, 1, 1.5, 0.05 * i) for i in range(9)],
          "returning": [(1.7 * min(i, 7 - i), 1.6 * (i > 3), 1, 1.5, 0.5 * i) for i in range(8)]}
SHEET = {"Medium/Thickness": 0.4, "Gravity number": 1e-4}
COATED = {"Medium/Type": "layered", "Layers/Depths": 0.3, "Layers/Permeabilities": 2, "Layers/Pore radii": 0.7}


@pytest.mark.parametrize("name, medium", [
    ("slow", SHEET), pytest.param("fast", {}, marks=pytest.mark.long),
    pytest.param("returning", {"Gravity number": 0.02}, marks=pytest.mark.long),
    pytest.param("slow", COATED, marks=pytest.mark.long)])
def test_liquid_at_rest_changes_no_result(imbibe, name, medium):
    case = {**pattern(imbibe, *PASSES[name]), **medium}
    local = imbibe({**case, "Output/Error estimate": "true"})
    whole = imbibe({**case, "Drawing area/Resting liquid": "false"})
    assert local.statistics["cells"].sum() < 0.9 * whole.statistics["cells"].sum()
    assert np.abs(local.statistics["volume_defect"]).max() < 1e-8
    assert np.abs(drops(local)["absorbed_at"] - drops(whole)["absorbed_at"]).max() < local.errors["time"]
    for size in "mark_area", "mark_depth", "mean_bleed", "largest_bleed":
        assert abs(mark(local)[size] - mark(whole)[size]) <= local.errors[size], size


def test_resting_liquid_is_resumed_on_other_ranks_and_drawn(imbibe):
    case = {**pattern(imbibe, *PASSES["returning"]), "Gravity number": 0.02, "Mesh/Refinement": -2}
    whole = imbibe({**case, "Output/Times": 2.9})
    parts = {**case, "Output/Directory": "parts"}
    imbibe({**parts, "Time/End time": 2.9}, ranks=2)
    resumed = imbibe({**parts, "Resume": "true"})
    np.testing.assert_allclose(drops(resumed).tolist(), drops(whole).tolist(), rtol=1e-6)
    np.testing.assert_allclose(mark(resumed).tolist(), mark(whole).tolist(), rtol=1e-6)
    frame = Run(resumed.directory).octree()
    volumes = np.ptp(frame.nodes[frame.cells], axis=1).prod(axis=1)
    assert volumes @ frame.saturation[frame.cells].mean(axis=1) == approx(12, rel=0.1)


@pytest.mark.long
def test_drops_that_share_a_step_give_what_they_give_in_their_own(imbibe):
    rows = [(1.7 * (i % 2), 1.7 * (i // 2), 1, 1.5, 0.004 * i) for i in range(4)]
    case = pattern(imbibe, *rows)
    shared, apart = imbibe(case), imbibe({**case, "Time/Largest step": 0.005})
    assert 0.004 in apart.statistics["time"] and 0.004 not in shared.statistics["time"]
    assert shared.last["time"] == approx(apart.last["time"], rel=1e-2)


def test_marks_a_page_apart_are_those_of_a_tracked_drop(imbibe):
    one = imbibe({**DRY, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 2}).last
    run = imbibe({**pattern(imbibe, (0, 0), (7000.3, 5000.1), header="x, y"), "Reservoir/Volume": 2,
                  "Drawing area/Interval": 3, "Output/Error estimate": "true"})
    exact = {"mark_area": 2 * np.pi * one["front_radius"]**2, "mean_bleed": one["front_radius"] - 1,
             "largest_bleed": one["front_radius"] - 1, "mark_depth": one["front_depth"],
             "surface_free_time": 3 + one["time"]}
    for name, value in exact.items():
        assert abs(mark(run)[name] - value) < 2 * run.errors[name] < 0.3 * value, name
    outline = table(run.directory / "outline.csv")
    first = outline[outline["loop"] == 1]
    assert outline["loop"].max() == 2
    np.testing.assert_allclose(np.hypot(first["x"], first["y"]), one["front_radius"], rtol=3e-2)
    assert imbibe(case=run.directory / "parameters.prm").last.tolist() == run.last.tolist()


def test_a_diameter_serves_and_the_cost_is_estimated(imbibe):
    coarse = {"Mesh/Refinement": -2, "Reservoir/Volume": 1}
    run = imbibe({**pattern(imbibe, (0, 0, 3, 0), header="x, y, diameter, time"), **coarse})
    assert drops(run)[0][["radius", "volume"]].tolist() == (1.5, 1.5**3)
    both = imbibe({**pattern(imbibe, (0, 0, 1, 1, 0, 7), header="x, y, radius, volume, time, d"),
                   "Mesh/Refinement": -2})
    assert drops(both)[0]["radius"] == 1  # Beside a radius it is just another column.
    page = pattern(imbibe, *((10 * (i % 250), 10 * (i // 250)) for i in range(100000)), header="x, y")
    assert "Cost: 100000 drops" in imbibe({**page, "Drawing area/Interval": 1}, "--validate").out.replace(",", "")
    assert "Drawing area/Interval" in imbibe.refuses(pattern(imbibe, (0, 0), header="x, y"))
    assert "size" in imbibe.refuses({**pattern(imbibe, (0, 0, 2), header="x, y, size"), "Drawing area/Interval": 1})


@pytest.mark.parametrize("rows, change, words", [
    ([(0, 0, 1, 1, 0), (1, 0, -1, 1, 0)], {}, ["row 3", "radius"]),
    ([(0, 0, 1, "much", 0)], {}, ["row 2", "much"]),
    ([(0, 0, 1, 1, 0), (1e5, 0, 1, 1, 0)], {}, ["row 3", "limit"]),
    ([(0, 0, 1, 1, 0)] * 100001, {}, ["100001", "100000"]),
    ([(0, 0, 1, 1, 0)], {"Reservoir/Type": "receding drop"}, ["Reservoir/Type", "Drawing area/Shape"]),
    ([(0, 0, 1, 1, 0)], {"Forchheimer number": 1}, ["Forchheimer number", "Drawing area/Shape"]),
])
def test_refusals(imbibe, rows, change, words):
    message = imbibe.refuses({**pattern(imbibe, *rows), **change})
    assert all(word in message for word in words), message
