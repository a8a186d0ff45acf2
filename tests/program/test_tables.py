"""Front tables as people and their programs write them."""
import numpy as np
import pytest
from conftest import ROOT, SAND, approx, table, until

TABLES = ROOT / "tests/data/tables"
SI = {**SAND, "Reservoir/Radius": "10 mm"}


def snapshot(path):
    return {"Initial front/Shape": "file", "Initial front/File": path, **until(0)}


def assert_is_the_ellipse(run, scale=1):
    """The tables have nine points, to four decimals, of the ellipse of radius 2 and depth 1.5."""
    copy = table(run.directory / "initial_front.csv")
    angles = np.linspace(0, np.pi / 2, 9)
    assert copy["r"] == approx(2 * scale * np.cos(angles), abs=6e-5 * scale)
    assert copy["z"] == approx(-1.5 * scale * np.sin(angles), abs=6e-5 * scale)
    assert (run.last["front_radius"], run.last["front_depth"]) == approx((2 * scale, 1.5 * scale))


@pytest.mark.parametrize("name, warning", [
    ("imagej.csv", ""), ("pandas.csv", ""), ("notes.csv", ""), ("partly_quoted.csv", ""), ("fortran.txt", ""),
    ("comment.csv", ""), ("percent.txt", ""), ("clicked.csv", "row 9: this end is 0.004 off the axis, and is snapped"),
    ("negative_depth.csv", "depth is negative"), ("both_halves.csv", "both halves")])
def test_a_table_is_read(imbibe, name, warning):
    run = imbibe(snapshot(TABLES / name))
    assert_is_the_ellipse(run)
    assert warning in run.err if warning else "Warning" not in run.err


@pytest.mark.parametrize("name", ["in_mm.csv", "comsol.csv", "fullwidth.csv"])
def test_millimetres_are_used_or_refused(imbibe, name):
    assert_is_the_ellipse(imbibe({**SI, **snapshot(TABLES / name)}), scale=0.01)
    assert "Units = SI" in imbibe.refuses(snapshot(TABLES / name))


def test_sorted_points_give_the_bulging_front_that_they_came_from(imbibe):
    run = imbibe(snapshot(TABLES / "sorted_by_x.csv"))
    listed = np.loadtxt(TABLES / "sorted_by_x.csv", delimiter=",")
    assert table(run.directory / "initial_front.csv").tolist() == sorted(map(tuple, listed), key=lambda p: -p[1])
    assert "not in order" in run.err


def test_two_fronts_are_named(imbibe):
    assert "more than one front" in imbibe.refuses(snapshot(TABLES / "two.csv"))


def test_millimetres_without_a_unit_get_a_warning(imbibe):
    (imbibe.folder / "bare.csv").write_text((TABLES / "in_mm.csv").read_text().split("\n", 1)[1])
    assert "2000 drawing radii wide. Check the unit" in imbibe({**SI, **snapshot("bare.csv")}).err


def test_a_dimensionless_table_is_not_taken_for_metres(imbibe):
    (imbibe.folder / "scaled.csv").write_text("r (-),z (-)\n" + (TABLES / "clicked.csv").read_text())
    assert "no unit" in imbibe.refuses({**SI, **snapshot("scaled.csv")})


def test_the_copy_has_the_form_that_checkpoints_rely_on(imbibe):
    points = np.loadtxt(TABLES / "comsol.csv", delimiter=",", comments="%") * 1e-3
    run = imbibe({**SI, **snapshot(TABLES / "comsol.csv")})
    assert (run.directory / "initial_front.csv").read_text() == \
        "r,z\n" + "".join(f"{r:.17g},{z:.17g}\n" for r, z in points)
