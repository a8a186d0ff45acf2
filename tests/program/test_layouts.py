"""Tables in layouts that are easily misread, and what the program writes for others to read."""
import base64
import csv
import json
import os
import signal
import xml.etree.ElementTree as xml

import meshio
import numpy as np
import pytest
from conftest import DRY, ROOT, approx, until
from fitting import fitted

FILES = ROOT / "tests/data/layouts"
ONE = "Medium/Conductivity"
NO_ESTIMATE = {"Output/Error estimate": "false"}


def saved(imbibe, name, text):
    (imbibe.folder / name).write_text(text)
    return name


@pytest.mark.parametrize("case, data, columns, truth", [
    ("brick", "date_time", "", 5e-11), ("brick", "stopwatch", "", 4e-11),
    ("probe", "logger_kpa", "head_1: 4", 1.04e-2 / 3600)])
def test_a_fit_finds_what_its_data_were_made_with(imbibe, case, data, columns, truth):
    run = imbibe({"Fit/Data": FILES / f"{data}.csv", "Fit/Columns": columns}, case=FILES / f"{case}.prm")
    assert fitted(run)[ONE]["value"] == approx(truth, rel=0.02)
    assert "take these as exact: " in run.out and ("only the texture's mean" in run.err) == (case == "probe")


def test_an_uptake_may_be_a_mass_per_area(imbibe):
    rows = np.loadtxt(FILES / "stopwatch.csv", str, delimiter=",", skiprows=1)
    text = "".join(f"{time},{1e-3 * float(volume) / (np.pi * 0.013**2)}\n" for time, volume in rows)
    run = imbibe({"Fit/Data": saved(imbibe, "a.csv", "time (mm:ss),absorbed_volume (kg/m²)\n" + text)},
                 case=FILES / "brick.prm")
    assert fitted(run)[ONE]["value"] == approx(4e-11, rel=0.02)


def test_an_offset_hides_no_misfit(imbibe):
    text = "time (min),absorbed_volume (g)\n" + "".join(f"{t},{50 + t**3 / 1e3}\n" for t in range(1, 11))
    run = imbibe({"Fit/Data": saved(imbibe, "a.csv", text), "Fit/Volume offset": "50 mL",
                  "Fit/Parameters": f"{ONE}, Fit/Volume offset"}, case=FILES / "brick.prm")
    assert "its values mean little" in run.err


def test_a_declared_separator_holds_whatever_is_asked(imbibe):
    settings = {"Fit/Data": FILES / "semicolons.csv",
                "Fit/Columns": "time: Age, drawing_radius: BD / 2, drop_volume: Vol, drop_angle: CA"}
    assert "with 96 readings" in imbibe(settings, "--validate", case=FILES / "drop.prm").out


def test_rows_after_a_drop_has_gone_are_skipped(imbibe):
    text = "time (s),V (uL),BD (mm)\n0,6,3\n1,4,3\n2,2,3\n3,NaN,NaN\n4,NaN,NaN\n"
    (imbibe.folder / "pinned.prm").write_text("".join(
        line.replace("sessile", "pinned") for line in open(FILES / "drop.prm") if "ing angle" not in line))
    settings = {"Fit/Data": saved(imbibe, "a.csv", text), "Fit/Columns": "drop_volume: V, Reservoir/Radius: BD / 2"}
    assert "skipped: 2, from row 5" in imbibe(settings, "--validate", case="pinned.prm").out


@pytest.mark.parametrize("case, data, columns, words", [
    ("probe", "percent.csv", "water_content_1: VWC", "between 0 and 1"), ("drop", "dosing.csv", "", "being dosed"),
    ("probe", "logger_kpa.csv", "head_1: 0 - kPa Matric Potential", "A tension is a negative head")])
def test_impossible_readings_are_named(imbibe, case, data, columns, words):
    assert words in imbibe.refuses({"Fit/Data": FILES / data, "Fit/Columns": columns}, case=FILES / f"{case}.prm")


@pytest.mark.parametrize("settings", [{"Reservoir/Schedule": FILES / "events.csv"},
                                      {"Reservoir/Schedule": FILES / "clock_schedule.csv"},
                                      {"Reservoir/Schedule": "once.csv", "Reservoir/Period": "1 h"},
                                      {"Reservoir/Flow rate": "t < 10 min ? 2 L/h : 0", "Reservoir/Period": "20 min"}])
def test_a_schedule_gives_its_three_litres(imbibe, settings):
    saved(imbibe, "once.csv", "start (min),end (min),flow rate (L/h)\n15,45,2\n")
    run = imbibe({**settings, **NO_ESTIMATE}, case=FILES / "drip.prm")
    assert run.last["absorbed_volume"] == approx(3e-3, rel=1e-9)


def test_a_period_is_tracked_as_its_formula(imbibe):
    case = {**DRY, "Mesh/Refinement": -1, **NO_ESTIMATE, **until(0.7)}
    repeated = imbibe({**case, "Reservoir/Pressure": "steps(0, 0, 0.1, 1)", "Reservoir/Period": 0.3})
    spelled = imbibe({**case, "Reservoir/Pressure": "mod(t, 0.3) < 0.1 ? 0 : 1"})
    assert repeated.last["wetted_volume"] == approx(spelled.last["wetted_volume"], rel=1e-5)


@pytest.mark.parametrize("case, path, name, words", [
    ("drip", "Reservoir/Schedule", "bare_time", "'time' has no unit"),
    ("drip", "Reservoir/Schedule", "bare_flow", "'flow rate' has no unit"),
    ("print", "Drawing area/File", "bare_xy", "x and y have no unit")])
def test_a_column_without_its_unit_is_warned_of(imbibe, case, path, name, words):
    assert words in imbibe({path: FILES / f"{name}.csv"}, "--validate", case=FILES / f"{case}.prm").err


def test_a_patterns_other_columns(imbibe):
    assert "column 'z (um)'" in imbibe.refuses(case=FILES / "second_layer.prm")
    indexed = imbibe({"Drawing area/File": FILES / "pattern_index.csv"}, "--validate", case=FILES / "print.prm")
    assert "3 drops" in indexed.out and indexed.err == ""


@pytest.mark.parametrize("case, name, column, expected", [
    ("ring", "unit", "Reservoir/Head", ["1 cm", "2 cm"]), ("ring", "rows", "Output/Caveat", ["#4", "plain", ""]),
    ("ring", "text", "Output/Caveat", ["dried to 10 % moisture", "core # 7"]),
    ("ring", "savetxt", "exit_status", ["0", "0"]), ("ring", "label", "real_name", ["0", "1", "base"]),
    ("layers", "entry", "Layers/Depths[2]", ["0.10", "0.15"])])
def test_tables_of_cases(imbibe, case, name, column, expected):
    run = imbibe({**NO_ESTIMATE, "Time/End time": "1 min"}, "--cases", FILES / f"cases_{name}.csv",
                 case=FILES / f"{case}.prm")
    assert [row[column] for row in csv.DictReader(open(run.directory / "summary.csv"))] == expected
    if name == "entry":
        folder = json.loads((run.directory / "manifest.json").read_text())["cases"][1]["folder"]
        assert "Depths = 3 cm, 0.15 m" in (run.directory / folder / "parameters.prm").read_text()


def test_odd_rows_of_cases_are_named(imbibe):
    cases = saved(imbibe, "a.csv", f"name,{ONE} (cm/h)\n,-\nnorth,1.25\nTotal,1.25\n")
    run = imbibe({}, "--cases", cases, "--validate", case=FILES / "ring.prm")
    assert "row 2 has no values" in run.out and "row 4 looks like a sum" in run.err


def test_a_spreadsheets_days_count_and_days_in_words_are_refused(imbibe):
    def run(first, second, **options):
        text = f"date,time,flow rate (L/h)\n{first},09:00:00,0\n{second},10:00:00,2\n"
        return imbibe({"Reservoir/Schedule": saved(imbibe, "a.csv", text), "Time/End time": "26 h", **NO_ESTIMATE},
                      case=FILES / "drip.prm", **options)
    assert run(45824, 45825).last["absorbed_volume"] == approx(2e-3)
    assert "cannot be read as the day" in run("16 June", "17 June", status=2).err


def test_two_values_are_no_decimal_comma(imbibe):
    assert "only one value" in imbibe.refuses({"Reservoir/Radius": "15 cm, 30 cm"}, case=FILES / "ring.prm")


def test_a_text_and_a_long_schedule_are_read_back(imbibe):
    rows = "".join(f"{i / 7},{i % 3 / 9}\n" for i in range(100_000))
    run = imbibe({"Reservoir/Schedule": saved(imbibe, "long.csv", "time,pressure\n" + rows), **until(0.3),
                  "Mesh/Refinement": -2, "Output/Caveat": 'one # two\nset Gravity number = 5\\', **NO_ESTIMATE})
    (imbibe.folder / "long.csv").unlink()
    again = imbibe(case=run.directory / "parameters.prm")
    assert again.last.tolist() == run.last.tolist() and again.err == run.err
    imbibe({"Output/Directory": run.directory, "Resume": "true", **until(0.4)}, case=run.directory / "parameters.prm")


@pytest.mark.parametrize("method, name", [("front tracking", "*.vtu"), ("fixed grid", "*.0.vtu")])
def test_others_read_our_fields(imbibe, method, name):
    run = imbibe({"Method": method, **until(0), "Mesh/Refinement": -2, **NO_ESTIMATE})
    (path,) = (run.directory / "solution").glob(name)
    for array in xml.parse(path).iter("DataArray"):
        stream = base64.b64decode(array.text.strip(), validate=True)
        assert "=" not in array.text.strip().rstrip("=") and np.frombuffer(stream[:8], np.uint64) == len(stream) - 8
    assert meshio.read(path).point_data["pressure"].min() == approx(-1, abs=1e-5)


def test_a_signal_ends_the_reading(imbibe):
    os.mkfifo(imbibe.folder / "slow.prm")
    command, directory = imbibe.command(case="slow.prm")
    process = imbibe.start(command)
    with open(imbibe.folder / "slow.prm", "w"):  # This returns once the program has opened it.
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == 3 and not directory.exists()


def test_far_too_many_drops_are_refused_before_they_are_read(imbibe):
    settings = {"Drawing area/File": saved(imbibe, "page.csv", "x (mm),y (mm)\n" + "1,2\n" * 3_000_000 + "1,oops\n")}
    assert "the limit is 100000" in imbibe.refuses(settings, case=FILES / "print.prm")


@pytest.mark.parametrize("settings, heading, good, bad, cause", [
    ({"Initial front/Shape": "dry"}, "Mesh/Refinement", 0, 9, "unknowns"),
    ({}, "Initial front/Radius", 1.5, 0.5, "inside the drawing area"),
    ({}, "Stop/Depth", 3, 1, "starts where the run would end")])
def test_the_last_of_many_cases_is_validated_too(imbibe, settings, heading, good, bad, cause):
    (imbibe.folder / "many.csv").write_text(f"{heading}\n" + f"{good}\n" * 250 + f"{bad}\n")
    refusal = imbibe.refuses(settings, "--cases", imbibe.folder / "many.csv", "--validate")
    assert "row 252" in refusal and cause in refusal
