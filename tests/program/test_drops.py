"""Drops that land in turn."""
import numpy as np
import pytest
from conftest import DRY, SAND, largest_error, table

COARSE = {"Mesh/Refinement": -1, "Output/Error estimate": "false"}
SHAPE = ("front_radius", "front_depth", "wetted_volume")


def pattern(imbibe, *rows, header="x, y, radius, volume, time", symmetry="none"):
    path = imbibe.folder / f"pattern{len(list(imbibe.folder.glob('pattern*')))}.csv"
    path.write_text("\n".join([header, *(", ".join(map(str, row)) for row in rows)]) + "\n")
    return {"Drawing area/Shape": "drops", "Drawing area/File": path.name, "Drawing area/Symmetry": symmetry, **COARSE}


def drops(run):
    return table(run.directory / "drops.csv")


def test_two_drops_in_one_place_leave_what_their_sum_leaves(imbibe):
    """The second lands on the first while it is live, or after it has gone."""
    one = imbibe({**DRY, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 3, **COARSE}).last
    for landing in 0.02, 5:
        run = imbibe(pattern(imbibe, (0, 0, 1, 1, 0), (0, 0, 1, 2, landing), symmetry="x and y"))
        assert largest_error(run.last, one, SHAPE) < 3e-2
        assert run.last["absorbed_volume"] == pytest.approx(3, rel=1e-9)
        first, second = drops(run)
        assert run.last["time"] == pytest.approx(second["absorbed_at"], rel=1e-9)
        if landing < first["absorbed_at"]:
            assert first["absorbed_at"] == second["absorbed_at"] == pytest.approx(one["time"], rel=5e-2)
        else:
            assert first["absorption_time"] + second["absorption_time"] == pytest.approx(one["time"], rel=5e-2)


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
    imbibe({**parts, "Checkpoint/Wall time limit": 0.1}, status=3, ranks=2)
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
    assert drops(run)[0]["absorption_time"] == pytest.approx(one.last["time"], rel=5e-2)
    (imbibe.folder / case["Drawing area/File"]).unlink()
    assert imbibe(case=run.directory / "parameters.prm").last.tolist() == run.last.tolist()


@pytest.mark.parametrize("rows, change, words", [
    ([(0, 0, 1, 1, 0), (1, 0, -1, 1, 0)], {}, ["row 3", "radius"]),
    ([(0, 0, 1, "much", 0)], {}, ["row 2", "much"]),
    ([(0, 0, 1, 1, 0), (1e4, 0, 1, 1, 0)], {}, ["row 3", "limit"]),
    ([(0, 0, 1, 1, 0)] * 2001, {}, ["2001", "2000"]),
    ([(0, 0, 1, 1, 0)], {"Reservoir/Type": "receding drop"}, ["Reservoir/Type", "Drawing area/Shape"]),
    ([(0, 0, 1, 1, 0)], {"Forchheimer number": 1}, ["Forchheimer number", "Drawing area/Shape"]),
])
def test_refusals(imbibe, rows, change, words):
    message = imbibe.refuses({**pattern(imbibe, *rows), **change})
    assert all(word in message for word in words), message
