"""Combinations in which a grid easily goes wrong, each against a value from elsewhere."""
import re

import numpy as np
import pytest
from conftest import DRY, ROOT, approx, table

NO_ESTIMATE = {"Output/Error estimate": "false"}
DAY = 86400


@pytest.fixture
def hard(imbibe):
    def run(name, settings=None, *arguments):
        (case,) = ROOT.glob(f"tests/data/[hl]*/{name}.prm")
        return imbibe({"Output/Fields": "false", **(settings or {})}, *arguments, case=case)
    return run


def mark(run):
    return table(run.directory / "mark.csv")[0]


def loops(run):
    return table(run.directory / "outline.csv")["loop"].max()


def test_a_fallen_drop_stays_in_the_mark_wherever_it_lies(imbibe, hard):
    """Once it is absorbed, the first drop falls freely."""
    one = imbibe({**DRY, "Gravity number": 1, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 2}).last
    far = hard("shifted", {"Mesh/Refinement": -1})
    assert loops(far) == 2
    assert abs(mark(far)["mark_depth"] - (one["front_depth"] + 12)) < 2 * far.errors["mark_depth"] < 1
    assert mark(far)["mark_area"] == approx(2 * np.pi * one["widest_radius"]**2, rel=0.05)

    (imbibe.folder / "near.csv").write_text("x,y,radius,volume,time\n0,0,1,2,0\n20,0,1,2,12\n")
    near = hard("shifted", {"Mesh/Refinement": -1, "Drawing area/File": "near.csv"})
    np.testing.assert_allclose(mark(near).tolist(), mark(far).tolist(), rtol=1e-5)


def test_a_fresh_drop_does_not_erase_a_faded_one(hard):
    run = hard("lost_drop")
    assert loops(run) == 2
    assert mark(run)["mark_area"] == approx(2.4e-8, abs=2 * run.errors["mark_area"])
    assert mark(run)["mark_depth"] == approx(49e-6, rel=0.05)


def test_water_far_from_the_inlet_drains(hard):
    assert hard("frozen_water").last["water_content_1"] == approx(0.061, abs=1e-3)


@pytest.mark.long
def test_a_plume_on_perched_water_converges_and_is_never_negative(hard):
    run = hard("perched", {"Mesh/Refinement": 0})
    coarser, finer = (hard("perched", {"Mesh/Refinement": level, **NO_ESTIMATE}).last["wetted_volume"]
                      for level in (-1, 1))
    volume = run.last["wetted_volume"]
    assert abs(finer - volume) < min(abs(volume - coarser), run.errors["wetted_volume"]) / 2
    assert np.all(hard("perched", {"Reservoir/Duration": "1 s"}).statistics["wetted_volume"][1:] > 0)


def test_a_late_pump_does_what_an_early_one_does(hard):
    early = hard("late_pump", {"Reservoir/Flow rate": "0.5 L/h", "Time/End time": "10 h", "Method": "front tracking"})
    late = hard("late_pump")
    for name in "front_radius", "front_depth":
        assert abs(late.last[name] - early.last[name]) < 2 * late.errors[name] < 0.06 * early.last[name]


def test_a_daily_formula_is_its_schedule(hard):
    coarse = {"Mesh/Refinement": -1, **NO_ESTIMATE}
    steps = ", ".join(f"{day} d, 2 L/h, {24 * day + 3} h, 0 L/h" for day in range(5))
    listed = hard("daily_drip", {**coarse, "Reservoir/Flow rate": f"steps({steps})"})
    assert listed.last["absorbed_volume"] == approx(0.03, rel=1e-9)
    assert np.all(listed.statistics["greatest_depth"][listed.statistics["time"] > DAY] > 0.15)
    for formula in {}, {"Reservoir/Flow rate": "mod(t, 24 h) < 3 h ? 2 L/h : 0"}:
        run = hard("daily_drip", {**coarse, **formula})
        for name in "absorbed_volume", "greatest_depth", "water_content_1", "water_content_3":
            assert run.last[name] == approx(listed.last[name], rel=1e-4)


@pytest.mark.parametrize("period, hours", [(12, 1), (7, 2)])
def test_cycles_on_a_sandy_loam_finish(hard, period, hours):
    run = hard("daily_drip", {"Retention/Texture": "sandy loam", "Mesh/Refinement": -1, **NO_ESTIMATE,
                              "Reservoir/Flow rate": f"t % ({period} h) < {hours} h ? 2 L/h : 0",
                              "Time/End time": f"{6 * period} h", "Output/Times": ""})
    assert run.last["absorbed_volume"] == approx(6 * hours * 2e-3, rel=1e-9)


def test_friction_across_a_jump_in_porosity(hard):
    exact = hard("friction_in_layers", {"Method": "front tracking"}).last["wetted_volume"]
    run = hard("friction_in_layers")
    assert abs(run.last["wetted_volume"] - exact) < min(2 * run.errors["wetted_volume"], 0.015 * exact)


def test_no_steady_stop_once_the_supply_has_ended(hard):
    assert hard("steady_stop", {"Mesh/Refinement": -1}).last["time"] == approx(DAY)


def test_the_log_leads_with_how_far_the_liquid_has_got(hard):
    run = hard("redistribution", {"Mesh/Refinement": -1})
    assert float(re.search(r"With estimated errors.* depth ([\d.]+) ± \S+ m,", run.out)[1]) == approx(1.61, rel=0.03)
    assert run.last["front_depth"] < 0.3


def test_a_pump_without_gravity(hard):
    exact = hard("pump_no_gravity", {"Method": "front tracking"}).last
    run = hard("pump_no_gravity")
    assert abs(run.last["front_depth"] - exact["front_depth"]) < 2 * run.errors["front_depth"]


@pytest.mark.long
def test_a_slender_column_follows_washburn(hard):
    assert hard("slender").last["time"] == approx(0.8 * 1e-3 * 0.04**2 / (2 * 4.74e-13 * 1e4), rel=1e-3)


def test_the_grid_takes_over_when_the_inlet_jumps_past_the_front(hard):
    run = hard("radius_step")
    assert "fixed grid" in run.err and run.last["absorbed_volume"] == approx(2.52e-3, rel=1e-2)


def test_a_dripper_on_clay_is_no_more_work_than_ten_on_loam(hard):
    clay, loam = (hard("drip", {"Retention/Texture": texture, "Reservoir/Flow rate": "4 L/h", "Mesh/Refinement": 0,
                                **NO_ESTIMATE}).statistics for texture in ("clay", "loam"))
    assert clay["absorbed_volume"][-1] == approx(0.012, rel=1e-9)
    assert clay["cells"].sum() < 10 * loam["cells"].sum()


def test_a_clay_fills_under_ponding_on_fine_cells(hard):
    """Nearly full, it stores nothing while its conductivity still rises."""
    coarse, fine = (hard("ponded_clay", {**NO_ESTIMATE, "Mesh/Refinement": level}).last for level in (0, 1))
    assert fine["time"] == 2.1 * DAY and fine["absorbed_volume"] == approx(coarse["absorbed_volume"], rel=1e-2)


def test_neither_a_dry_skin_nor_a_new_shower_moves_a_faint_front(hard):
    times = np.arange(DAY, 5 * DAY + 1, 1800)
    runs = [hard("faint_wetting", {**NO_ESTIMATE, "Mesh/Refinement": level}).statistics for level in (0, 2)]
    coarse, fine = (np.interp(times, rows["time"], rows["greatest_depth"]) for rows in runs)
    assert fine.min() > 0.2 and coarse == approx(fine, rel=2e-2)


@pytest.mark.parametrize("name, drops", [("drying_print", 9), ("drying_slab", 5)])
def test_a_print_that_hangs_and_dries_repeats_no_step(hard, name, drops):
    """Once a pool is dry, nothing fixes its liquid's pressure."""
    run = hard(name, NO_ESTIMATE)
    assert " 0 retried" in run.out and run.last["absorbed_volume"] == approx(drops * 1.5)


def test_an_early_output_time_makes_no_print_dear(hard):
    line = {"Drawing area/File": ROOT / "tests/data/layouts/line.csv", **NO_ESTIMATE}
    early = hard("print", {**line, "Output/Times": "0.001 ms"})
    assert early.statistics["cells"].max() < 10 * hard("print", line).statistics["cells"].max()
    # Washburn's film under the first drop
    film = np.sqrt(2 * 1e-14 * 0.45 * (2 * 0.035 * np.cos(np.pi / 6) / 1.5e-6) * 1e-6 / 8e-3)
    assert early.at(1e-6)["absorbed_volume"] == approx(np.pi * 40e-6**2 * film, rel=0.15)


def test_the_cells_of_a_thin_sheet_are_foreseen(hard):
    run = hard("thin_sheet", NO_ESTIMATE)
    assert run.statistics["cells"].max() < 3 * float(re.search(r"roughly (\d+) unknowns", run.out)[1])
    assert mark(run)["mark_area"] == approx(4 * 80e-15 / 0.45 / 6e-6, rel=1e-2)
