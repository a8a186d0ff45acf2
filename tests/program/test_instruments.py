"""Files as instruments write them. Their curves were computed for a known conductivity."""
import csv
import re
import sys

import numpy as np
import pytest
from conftest import ROOT, SAND, approx, until
from fitting import BRIEF, fit_to, fitted, rows_of

sys.path.insert(0, str(ROOT / "tests/benchmark"))
import awkward  # noqa: E402

FILES = ROOT / "tests/data/instruments"
ONE = "Medium/Conductivity"
CM_PER_H = 1e-2 / 3600
RING = {**BRIEF, "Retention/Alpha": "0.036 /cm", "Fit/Parameters": ONE}
DISK = {**BRIEF, "Fit/Parameters": f"{ONE}, Retention/Alpha"}
MINUTES, MILLILITRES = np.loadtxt(FILES / "h_bare.csv", delimiter=",", skiprows=1).T


def fit_ring(imbibe, data, settings=None, **options):
    source = {"Fit/Data": FILES / data} if "\n" not in data else fit_to(imbibe, data, ONE)
    return imbibe({**RING, **source, **(settings or {})}, case=FILES / "ring.prm", **options)


def ring_table(header, row):
    return "\n".join([header, *(row(int(minute), volume) for minute, volume in zip(MINUTES, MILLILITRES))]) + "\n"


def clock(minute, start=23 * 60):
    return f"{(start + minute) // 60 % 24:02}:{(start + minute) % 60:02}"


@pytest.mark.parametrize("data, columns, note", [
    ("gross25.csv", "", "counts from the reading at time 0, 25"),
    ("leadin.csv", "", "Nothing enters until row 6"),
    ("sent99.csv", "", "row 602: absorbed_volume is a code"),
    ("clock.csv", "", "count from the first row's, 10:31:05"),
    ("epoch.csv", "", "count from the first row's"),
    ("mmss.csv", "", ""),
    ("sartorius.csv", "", ""),
    ("replicates.csv", "", "Fitting 57 readings"),
    ("toa5.dat", "time: Elapsed, absorbed_volume: Water", ""),
    ("toa5.dat", "absorbed_volume: Water", "2025-05-06 10:31:05"),
    ("tlevel.out", "time: 1 (h), infiltration: 5 (cm)", "as Fit/Columns says"),
    ("h_bare.csv", "time: time (min)", ""),
    (ring_table("time (hh:mm),absorbed_volume (mL)", lambda t, v: f"{clock(t)},{v}"), "", "23:00"),
    (ring_table("timestamp;scale (g)", lambda t, v: f"{30 + (t >= 60)}.05.2025 {clock(t)};{2000 - v:.2f}"),
     "absorbed_volume: 0 - scale", "counts from the reading at time 0, -2"),
    (ring_table("state,time (min),absorbed_volume (mL),T (K),note",
                lambda t, v: f"{'ERR' if t < 7 else 1},{t},{9999 if t == 60 else v},{'?' if t < 7 else 293},a"
                + ", b" * (t == 30)),
     "", "'T (K)' is not understood"),
    (ring_table("note,time (min),absorbed_volume (mL)", lambda t, v: f"{'5 % slope' * (t == 30)},{t},{v}"), "",
     "Fitting 19 readings"),
], ids=lambda value: value[:12])
def test_a_ring_gives_its_conductivity(imbibe, data, columns, note):
    run = fit_ring(imbibe, data, {"Fit/Columns": columns})
    assert fitted(run)[ONE]["value"] == approx(1.04 * CM_PER_H, rel=1e-2)
    assert note in run.out + run.err


@pytest.mark.parametrize("data, cause", [
    ("increments_uneven.csv", "row 3: absorbed_volume must be the total so far"),
    (ring_table("time (min),absorbed_volume (mL)", lambda t, v: f"{t},{v - 600 * (t > 60)}"), "row 13"),
    (ring_table("time (min),absorbed_volume (mL)", lambda t, v: f"{t},{v * (t != 60)}"), "row 12"),
    (ring_table("time (min),absorbed_volume (g)", lambda t, v: f"{t},{2000 - v}"), "what the supply holds"),
    (ring_table("time,absorbed_volume (mL)", lambda t, v: f"{clock(t)},{v}"), "(hh:mm) or (mm:ss)"),
    (ring_table("time,absorbed_volume (mL)", lambda t, v: f"05/0{6 + (t >= 60)}/2025 {clock(t)},{v}"), "the month"),
    ("minidisk.csv", "falls: if that is what the supply holds, set Fit/Columns = absorbed_volume: 95 - volume (mL)"),
    ("PK\x03\x04\n", "is a workbook"),
], ids=lambda value: value[:12])
def test_what_cannot_be_read_is_refused_with_its_cause(imbibe, data, cause):
    assert cause in fit_ring(imbibe, data, status=2).err


def test_a_bare_time_beside_a_unit_is_warned_of(imbibe):
    run = imbibe({**RING, "Fit/Data": FILES / "h_bare.csv"}, "--validate", case=FILES / "ring.prm")
    assert "'time' has no unit" in run.err


@pytest.mark.parametrize("data, names", [
    ("id_hash.csv", ["A", "#4", "B"]), ("id_hash_all.csv", ["#1", "#2", "#3"]), ("id_formula.csv", ["'=1+1", "B"]),
    ("total_row.csv", ["North plot", "South plot"]),
    ((FILES / "id_hash.csv").read_text().replace("#4", "@home").replace("B,", "10 % biochar,"),
     ["A", "'@home", "10 % biochar"])], ids=lambda value: str(value)[:12])
def test_every_curve_is_fitted_and_nothing_else(imbibe, data, names):
    run = fit_ring(imbibe, data)
    assert [row["curve"] for row in rows_of(run.directory / "fit.csv")] == names
    assert ("'Total' is skipped" in run.err) == (data == "total_row.csv")


def test_a_falling_reservoir_and_a_goniometer(imbibe):
    disk = imbibe({**BRIEF, "Fit/Data": FILES / "minidisk.csv", "Fit/Parameters": ONE, ONE: "1 cm/h",
                   "Fit/Columns": "absorbed_volume: 95 - volume (mL)"}, case=FILES / "disk.prm")
    assert fitted(disk)[ONE]["value"] == approx(4.42 * CM_PER_H, rel=1e-2)
    text = (FILES / "dataphys.txt").read_text(encoding="utf-8")
    for data in text, re.sub(r"-0\.00\t-0\.000\t3\.2", "NaN\tNaN\tNaN", text):
        drop = imbibe({**BRIEF, **fit_to(imbibe, data, "Medium/Permeability"), "Medium/Permeability": "2 darcy",
                       "Fit/Columns": "time: Age, drop_volume: Vol"}, case=FILES / "drop.prm")
        assert fitted(drop)["Medium/Permeability"]["value"] == approx(0.5 * 0.98692e-12, rel=5e-3, abs=0)


def test_many_curves_are_validated_in_a_few_lines(imbibe):
    run = imbibe({**fit_to(imbibe, awkward.table(0, 2000), ONE)}, "--validate", case=FILES / "disk.prm")
    assert "2000 curves with" in run.out and len(run.out + run.err) < 2000


def test_an_open_fit_stays_near_its_guess_and_its_prediction_says_so(imbibe):
    run = imbibe({**fit_to(imbibe, awkward.table(0, 1), ""), **DISK}, case=FILES / "disk.prm")
    row = fitted(run)[ONE]
    assert row["low"] == 0 and 0.1 < row["value"] / (4.42 * CM_PER_H) < 1
    assert "fix Retention/Alpha from the texture" in run.err
    assert "may be far off: Medium/Conductivity is at most" in imbibe(case=run.directory / "fitted.prm").err


@pytest.mark.parametrize("seed, words", [(3, "speeds up"), (4, "slows too fast")])
def test_a_shape_that_no_uniform_soil_has_is_named(imbibe, seed, words):
    run = imbibe({**fit_to(imbibe, awkward.table(seed, 1), ONE), **BRIEF}, case=FILES / "disk.prm")
    assert words in run.err and "no uniform medium" in (run.directory / "fitted.prm").read_text()


def test_ranges_bound_a_fit(imbibe):
    settings = {**fit_to(imbibe, awkward.table(1, 1), ""), **DISK}
    run = imbibe({**settings, "Fit/Ranges": "Retention/Alpha: 0.01 /cm to 0.2 /cm, Medium/Conductivity: 1 to 900 cm/h"},
                 case=FILES / "disk.prm")
    row = fitted(run)["Retention/Alpha"]
    assert row["value"] == approx(20) and row["high"] == row["value"] and row["low"] < 19
    assert "Retention/Alpha ends on its upper bound" in run.err
    for ranges, cause in (("Retention/Alpha: 0.1 /cm to 0.2 /cm", "hold the first guess"),
                          ("Retention/N: 1 to 3", "not name"),
                          ("Retention/Alpha: 1 s to 2 s", "dimension"), ("Retention/Alpha", "cannot be read")):
        assert cause in imbibe.refuses({**settings, "Fit/Ranges": ranges}, case=FILES / "disk.prm")


def test_the_influx_after_a_step_in_the_head(imbibe):
    """Against a one-dimensional solver in the head."""
    run = imbibe(case=FILES / "falling_tension.prm")
    error = abs(run.last["influx"] - 2.370e-8)
    assert error < 0.02 * 2.370e-8 and error < 3 * run.errors["influx"]
    assert {1800, 3600} <= set(run.statistics["time"].round(6))
    with open(run.directory / "errors.csv") as file:
        assert [row["quantity"] for row in csv.DictReader(file)][4:6] == ["influx", "absorbed_volume"]
    assert "With estimated errors: time 90 min, absorbed 60" in run.out


@pytest.mark.parametrize("case, settings, words", [
    ("bare_alpha", {}, "Retention/Alpha is 0.036 /m"), ("soil", {"Reservoir/Head": 15}, "Reservoir/Head is 15 m"),
    ("soil", {"Reservoir/Head": "t < 3600 ? 0.05 : 15"}, "Reservoir/Head is 15 m at t = "), ("n101", {}, "Air entry")])
def test_a_likely_slip_is_warned_of(imbibe, case, settings, words):
    assert words in imbibe(settings, "--validate", case=FILES / f"{case}.prm").err
    assert imbibe(None, "--validate", case=FILES / "soil.prm").err == ""


def test_a_pump_that_needs_a_tower_is_warned_of(imbibe):
    settings = {"Reservoir/Type": "pump", "Reservoir/Flow rate": "100 L/h", "Reservoir/Head": "", **until(60),
                "Reservoir/Radius": "5 cm", "Reservoir/Insertion depth": 0, "Mesh/Refinement": -1}
    assert "m of head" in imbibe(settings, case=FILES / "soil.prm").err


def test_the_end_of_a_receding_drop_draws_no_warning(imbibe):
    run = imbibe({**SAND, "Initial front/Shape": "dry", "Reservoir/Type": "receding drop", "Reservoir/Volume": "9 uL",
                  **until(100)})
    assert "ill-posed" not in run.err and "the influx has died away" in run.out
