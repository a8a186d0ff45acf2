"""The errors that a run states, against its true ones."""
import csv
import shutil

import pytest
from conftest import DRY, MEASURES, ROOT, VARIANTS, approx, data_rows, ellipse, largest_error, reference, until

HERE = {"Output/Directory": "here"}
BARRIER = {**DRY, "Medium/Type": "layered", "Layers/Depths": 0.33333, "Layers/Permeabilities": 10,
           "Layers/Porosities": 1.42857, "Layers/Pore radii": 3}


def assert_fair(stated, value, expected):
    true = abs(value - expected)
    assert true < 3 * stated and (stated < 10 * true or stated < 5e-4 * abs(value))


def assert_all_fair(run, expected, names=MEASURES):
    for name in names:
        assert_fair(run.errors[name], run.last[name], expected[name])


@pytest.mark.parametrize("level", [-1, 0])
@pytest.mark.parametrize("case, gravity", [("acute", 0), ("right", 0.2), ("obtuse", 0.2), ("thin", 0), ("long", 0.2),
                                           ("far", 0)])
def test_on_the_reference_cases(imbibe, case, gravity, level):
    settings, rows = reference(case, gravity)
    run = imbibe({**settings, "Mesh/Refinement": level})
    expected = rows[max(rows)]
    assert run.errors["time"] == 0 and "With estimated errors: time" in run.out
    if level == 0:
        assert_all_fair(run, expected)
    else:  # One quantity can be right by chance, so the largest errors are compared.
        assert_fair(max(run.errors[name] / run.last[name] for name in MEASURES), 1,
                    1 + largest_error(run.last, expected))


@pytest.mark.parametrize("name", VARIANTS)
def test_on_other_models(imbibe, name):
    run = imbibe(VARIANTS[name])
    expected = data_rows("variants.csv", name)[1]
    assert largest_error(run.last, expected) < 1e-3
    assert run.last["drawing_pressure"] == approx(expected["pressure"], rel=1e-3)
    assert_all_fair(run, expected, MEASURES[:3] if name == "pump" else MEASURES)


@pytest.mark.parametrize("time", [0.1, 0.36])
def test_at_a_capillary_barrier(imbibe, time):
    run = imbibe({**BARRIER, **until(time)})
    expected = data_rows("weak.csv", "barrier")[time]
    stated = run.errors["wetted_volume"] / run.last["wetted_volume"]
    assert_fair(stated, 1, expected["liquid_held"] / run.last["absorbed_volume"])


@pytest.mark.parametrize("dimension", [2, 3])
def test_on_the_fixed_grid(imbibe, dimension):
    symmetry = {"Drawing area/Symmetry": "x and y"} if dimension == 3 else {}
    run = imbibe({**DRY, "Method": "fixed grid", "Mesh/Dimension": dimension, **symmetry})
    expected = reference("thin", 0)[1][1]
    assert_all_fair(run, expected, ["wetted_volume"])
    assert all(abs(run.last[name] - expected[name]) < 3 * run.errors[name] for name in MEASURES)


def test_of_a_snapshot_and_of_a_drops_time(imbibe):
    run = imbibe({**ellipse(2**0.5, 1), **until(0)})
    assert_all_fair(run, {"influx": 8}, ["influx"])
    assert run.errors["front_depth"] == 0
    drop = imbibe({**DRY, "Reservoir/Type": "receding drop", "Mesh/Refinement": -1.5})
    assert_all_fair(drop, {"time": 0.5678}, ["time"])


def test_a_rough_run_is_warned_of_and_the_estimate_can_be_switched_off(imbibe):
    rough = {**BARRIER, **until(0.1), "Mesh/Refinement": -1, **HERE}
    assert "off by more than 1 %" in imbibe(rough).err
    run = imbibe({**rough, "Output/Error estimate": "false"})
    assert "1 %:" not in run.err and not (run.directory / "errors.csv").exists()
    assert (run.directory / "previous/1/errors.csv").exists()


def test_the_estimate_survives_being_resumed_at_every_step(imbibe):
    settings = {"Gravity number": 0.2, "Mesh/Refinement": -1, **until(0.03)}
    pieces = {**settings, **HERE, "Resume": "auto", "Checkpoint/Wall time limit": "1 ms"}
    logs = [imbibe.call(imbibe.command(pieces)[0])]
    while logs[-1].returncode == 3 and len(logs) < 50:
        logs.append(imbibe.call(imbibe.command(pieces)[0]))
    assert any("while estimating" in log.stdout for log in logs)
    assert imbibe(pieces).errors == approx(imbibe(settings).errors, rel=1e-6)


def test_a_sweeps_summary_has_the_errors(imbibe):
    run = imbibe(until(0.1), "--sweep", "Gravity number=0,0.2", ranks=2)
    with open(run.directory / "summary.csv") as file:
        last = list(csv.DictReader(file))[-1]
    alone = imbibe({**until(0.1), "Gravity number": 0.2})
    assert list(last)[-8:] == [f"{name}_error" for name in alone.errors]
    assert [float(value) for value in list(last.values())[-8:]] == approx(list(alone.errors.values()), rel=1e-5)


def test_format_1_resumes_with_the_defaults_of_its_day(imbibe):
    for name in "here", "spelled out":
        shutil.copytree(ROOT / "tests/data/checkpoint_format_1", imbibe.folder / name)
    later = {"Resume": "true", **until(0.2)}
    bare = imbibe({**later, **HERE, "Gravity number": 0.2, "Mesh/Refinement": -1})
    full = imbibe({**later, "Output/Directory": "spelled out"}, case="spelled out/parameters.prm")
    assert bare.last == full.last and bare.errors == full.errors
    assert "set Scheme = Heun\n" in (bare.directory / "parameters.prm").read_text()
