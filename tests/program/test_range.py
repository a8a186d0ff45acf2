"""From a dry start to the settled column, at the default settings."""
import csv

import numpy as np
import pytest
from conftest import DRY, MEASURES, approx, ellipse, largest_error, reference, smallest_angle, table, until


@pytest.mark.parametrize("case, gravity", [("thin", 0), ("thin", 0.2), ("long", 0.2), ("far", 0)])
def test_matches_the_reference_with_a_bounded_mesh(imbibe, case, gravity):
    settings, rows = reference(case, gravity)
    run = imbibe(settings)
    for time, expected in rows.items():
        assert largest_error(run.at(time), expected) < 1e-3
    assert run.statistics["cells"].max() < 700
    assert run.err == ""


def test_dry_start_counts_from_the_true_zero(imbibe):
    _, rows = reference("thin", 0)
    run = imbibe({**DRY, **until(1e-3, 0.1, 1)})
    assert [run.statistics[0][name] for name in ("time", *MEASURES[:3])] == [0, 1, 0, 0]
    assert largest_error(run.at(0.1), rows[0.1]) < 1e-3 and largest_error(run.at(1), rows[1]) < 3e-4
    assert run.at(1e-3)["front_depth"] == approx(np.sqrt(2e-3), rel=1e-4)
    edge_coefficient = (run.at(1e-3)["wetted_volume"] - np.pi * np.sqrt(2e-3)) / (2e-3 * np.pi)
    assert edge_coefficient == approx(2 / np.pi, rel=0.02)


def test_deep_column_settles_and_keeps_good_triangles(imbibe):
    run = imbibe({"Gravity number": 0.2, "Time/Scheme": "linearly implicit", "Time/End time": 1e3, "Stop/Depth": 20})
    assert run.last["front_depth"] == approx(20, rel=1e-8)
    assert largest_error(run.last, {"front_radius": 2.078, "influx": 6.420}, ("front_radius", "influx")) < 1e-3
    assert smallest_angle(run.frame()) > 15 and run.last["cells"] < 1000
    assert run.err == ""


def test_liquid_drawn_upwards_obeys_the_angle_law(imbibe):
    run = imbibe({"Gravity number": -0.5, **ellipse(1.5, 0.6), **until(4)})
    assert run.last["front_depth"] < 2
    assert np.abs(run.statistics["balance_defect"]).max() < 3e-4
    assert run.last["front_angle"] == approx(np.degrees(np.arctan(run.last["contact_line_speed"] / 0.5)), abs=1)


def test_a_run_goes_on_from_its_front_table(imbibe):
    settings, rows = reference("right", 0.2)
    first = imbibe({**settings, **until(0.5)})
    second = imbibe({"Gravity number": 0.2, "Initial front/Shape": "file", **until(0.5),
                     "Initial front/File": first.directory / "front.csv"})
    assert largest_error(second.last, rows[1]) < 3e-4

    (first.directory / "front.csv").unlink()
    again = imbibe(case=second.directory / "parameters.prm")
    np.testing.assert_array_equal(again.statistics, second.statistics)


def test_convergence_mode_shows_the_error_falling(imbibe):
    settings, rows = reference("right", 0.2)
    run = imbibe({**settings, **until(0.1), "Mesh/Refinement": -1}, "--converge", "--levels", "4")
    levels = table(run.directory / "summary.csv")
    errors = [largest_error(row, rows[0.1]) for row in levels]
    assert errors[1] < errors[0] / 3 and errors[2] < errors[1] / 3 and errors[3] < 1e-5

    with open(run.directory / "convergence.csv") as file:
        limits = {row["quantity"]: row for row in csv.DictReader(file)}
    for name in MEASURES:
        uncertainty = float(limits[name]["error_estimate"]) + 3e-6 * rows[0.1][name]  # and the reference's own
        assert float(limits[name]["extrapolated"]) == approx(rows[0.1][name], abs=uncertainty)
    assert "observed_order" in run.out


def test_linearly_implicit_scheme_takes_fewer_steps_to_the_same_front(imbibe):
    settings, rows = reference("right", 0.2)
    fine_corner = {**settings, "Mesh/Contact line size": 0.003}
    heun, implicit = (imbibe({**fine_corner, "Time/Scheme": name}) for name in ("Heun", "linearly implicit"))
    assert largest_error(implicit.last, rows[1]) < 3e-4
    assert len(implicit.statistics) < len(heun.statistics) / 2


def test_linearly_implicit_scheme_keeps_up_with_a_thin_toe(imbibe):
    settings = {**DRY, "Gravity number": -1, "Mesh/Refinement": -1, **until(15)}
    heun, implicit = (imbibe({**settings, "Time/Scheme": name}) for name in ("Heun", "automatic"))
    assert heun.last["front_angle"] < 15 and largest_error(implicit.last, heun.last) < 2e-3


def test_widest_radius_is_that_of_the_bulge(imbibe):
    """A sphere of radius 2.5 whose centre lies 1.5 deep."""
    last = imbibe({**ellipse(2, 4, 90 + np.degrees(np.arctan(0.75))), **until(0)}).last
    assert (last["widest_radius"], last["greatest_depth"]) == approx((2.5, 4), rel=1e-5)


def test_angle_is_taken_at_its_distance_and_does_not_jump(imbibe):
    hemisphere = imbibe({**ellipse(2, 2), "Output/Angle distance": 0.4, **until(0)})
    assert hemisphere.last["front_angle"] == approx(np.degrees(np.arccos(0.1)), abs=1e-3)

    rows = imbibe({"Gravity number": 0.2, **until(3)}).statistics
    rows = rows[rows["time"] > 0.3]
    assert len(set(rows["cells"])) > 10
    trend = np.polynomial.Polynomial.fit(np.log(rows["time"]), rows["front_angle"], 6)
    assert np.abs(np.diff(rows["front_angle"] - trend(np.log(rows["time"])))).max() < 0.1


def test_ill_posed_start_warns_then_stops_with_the_last_good_state(imbibe):
    run = imbibe({"Gravity number": 0.35, **ellipse(2.6, 0.9), "Method": "front tracking"}, status=1)
    assert "ill-posed over 3" in run.err and "pressure behind it" in run.err and "peels away" in run.err
    assert len(run.statistics) < 200 and abs(run.last["balance_defect"]) < 2e-3
    assert run.front()["time"][0] == run.last["time"] == approx(run.frame().time, rel=1e-14)
    assert (run.directory / "checkpoint").exists() and "peels away" in (run.directory / "log.txt").read_text()


def test_the_scheme_of_the_thesis_is_right_but_less_accurate(imbibe):
    _, rows = reference("right", 0.2)
    theirs = imbibe({**until(0.1), "Mesh/Refinement": -1.5}, case=imbibe.example("thesis/right_by_its_scheme"))
    ours = imbibe(until(0.1), case=imbibe.example("thesis/right"))
    assert largest_error(ours.last, rows[0.1]) < largest_error(theirs.last, rows[0.1]) < 1e-2
