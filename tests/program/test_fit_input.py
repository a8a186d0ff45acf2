"""A fit's tables, its refusals, many curves, ranks and resuming."""
import re
import shutil
import signal

import numpy as np
import pytest
from conftest import BUILD, approx, wait_for
from fitting import BOTH, BRIEF, CONDUCTIVITY, RADIUS, RING, assert_finds, fit_to, fitted, only, ring_curve, rows_of

GOOD = "time,absorbed_volume\n10,1e-4\n20,1.5e-4\n30,1.9e-4\n"
ONE = "Medium/Conductivity"


@pytest.mark.parametrize("data, settings, cause", [
    ("time,absorbed_volume\n0,0\n10,1e-4\n20,2e-4\n", {"Fit/Parameters": BOTH}, "too few points: 2 after time 0"),
    ("time,absorbed_volume\n0,0\n", {}, "too few points"),
    (GOOD + "25,2e-4\n", {}, "row 5: the times must rise, but '25' follows '30'"),
    (GOOD.replace("absorbed_volume", "absorbed_volum"), {}, "the nearest name is 'absorbed_volume'"),
    (GOOD.replace("time", "clock"), {}, "needs a column named 'time'"),
    (GOOD.replace("volume", "volume (gulps)"), {}, "the unit 'gulps' is not known"),
    (GOOD.replace("volume", "volume (mm)"), {}, "is not one of volume"),
    (GOOD, {"Fit/Columns": "infiltration: I (mm)"}, "names the column 'I', which"),
    (GOOD, {"Fit/Columns": "uptake: 2"}, "names 'uptake', which a run does not predict"),
    (GOOD, {"Fit/Columns": "influx: 1"}, "two meanings"),
    (GOOD, {"Fit/Columns": "Medium/Porosity: time"}, "must not change within a curve"),
    ("time,influx,a (cm),b (mm)\n1,1,5,1\n2,1,5,1\n", {"Fit/Columns": "Reservoir/Radius: a + b"}, "mixes the unit of"),
    (GOOD.replace("1.5e-4", "-5").replace("absorbed", "wetted"), {}, "at t = 20 s, but it cannot be negative"),
    (GOOD.replace("1.9e-4", "4e-5"), {}, "must be the total so far"),
    (GOOD, {"Fit/Parameters": "Reservoir/Head"}, "Reservoir/Head, which needs a first guess"),
    (GOOD, {"Fit/Parameters": BOTH, "Medium/Suction head": ""}, "Suction head, which needs a first guess"),
    (GOOD, {"Fit/Identifier": "ring"}, "is no column of"),
    (GOOD.replace("1.5e-4", "1.5e-4x"), {}, "row 3"),
    (GOOD.replace("absorbed", "drop"), {}, "drop_volume, which needs a Reservoir/Type that is a drop"),
    ("time,influx,influx_error\n1,1,0.1\n2,1,0\n", {}, "an uncertainty must be positive"),
    ("time,influx,influx_error,front_depth\n1,1,0.1,1\n2,1,0.1,2\n", {}, "for every measured column, or for none"),
    (GOOD, {"Fit/Data": "absent.csv"}, "must name a table of measurements"),
    (GOOD, {"Fit/Data": "", "Initial front/Shape": "dry"}, "applies only when Fit/Data is set"),
    (GOOD, {"Fit/Parameters": ""}, "Fit/Parameters must be set"),
    (GOOD, {"Fit/Parameters": "Retention/Alpha"}, "Retention/Alpha, which this case does not use"),
    (GOOD, {"Fit/Parameters": "Medium/Permeability"}, "does not use: it gives Medium/Conductivity"),
    (GOOD, {"Fit/Parameters": "Medium/Conductivty"}, "the nearest is 'Medium/Conductivity'"),
    (GOOD, {"Fit/Parameters": "Reservoir/Type"}, "which is not a number"),
    (GOOD, {"Fit/Parameters": "Mesh/Refinement"}, "no property of the sample"),
    (GOOD, {"Fit/Parameters": "Medium/Thickness"}, "needs a first guess"),
    (GOOD, {"Fit/Parameters": "Medium/Evaporation"}, "at the end of its range"),
    (GOOD, {"Fit/Parameters": f"{ONE}, medium/conductivity"}, "twice"),
    (GOOD, {"Fit/Parameters": "Reservoir/Head", "Reservoir/Head": "1e-3 * t"}, "must be a plain number"),
    (GOOD, {"Fit/Parameters": "Layers/Depths[3]", "Medium/Type": "layered", "Layers/Depths": "1, 2"}, "a list of 2"),
    (GOOD, {"Resume": "true"}, "no checkpoint of a fit"),
])
def test_bad_input_is_refused_with_its_cause(imbibe, data, settings, cause):
    assert cause in imbibe.refuses({**RING, **fit_to(imbibe, data, ONE), **settings})


def test_a_fit_is_validated_and_not_swept(imbibe):
    settings = {**RING, **fit_to(imbibe, GOOD, ONE)}
    assert not imbibe(settings, "--validate").directory.exists()
    assert "cannot be combined with --sweep" in imbibe.refuses(settings, "--sweep", "Gravity=1,2")


def test_a_forgotten_unit_ends_the_fit_at_once(imbibe):
    run = imbibe({**RING, **fit_to(imbibe, GOOD.replace("e-4", "e2"), BOTH)}, status=1)
    assert "is measured as 190 m^3 at t = 30 s, but the first guess gives" in run.err


def test_the_log_of_a_balance(imbibe):
    curve = ring_curve()
    data = {"Elapsed (s)": curve["time"], "Mass (g)": 800e3 * curve["absorbed_volume"], "sd": np.full(20, 0.1)}
    run = imbibe({**RING, **BRIEF, "Liquid/Density": 800, "Fit/Columns": "time: Elapsed, absorbed_volume: Mass",
                  **fit_to(imbibe, data, ONE)})
    assert_finds(fitted(run)[ONE], CONDUCTIVITY, 2e-3)
    assert rows_of(run.directory / "residuals.csv")[0]["uncertainty"] == approx(1.25e-7)


def test_a_spreadsheet_with_its_own_names(imbibe):
    curve = ring_curve()
    lines = [f"{i};{time / 60:.6f};{20 + i / 10};{1e3 * volume / (np.pi * RADIUS**2):.4f};dry".replace(".", ",")
             for i, (time, volume) in enumerate(zip(curve["time"], curve["absorbed_volume"]))]
    lines[4] = "4;3,1;20;;missed"
    data = "\r\n".join(["Ring 7;;;;", "Nr;Zeit [min];Temp;I;Notiz", *lines])
    run = imbibe({**RING, **BRIEF, ONE: "1 cm/h", "Fit/Columns": "time = Zeit; infiltration = I (mm)",
                  **fit_to(imbibe, data, ONE)})
    assert_finds(fitted(run)[ONE], CONDUCTIVITY, 2e-3)
    assert "Fitting 19 readings" in run.out and re.search(r"Conductivity = 7\.\d+ cm/h", run.out)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.long
def test_many_curves_with_their_own_samples_and_a_bad_one(imbibe, ranks):
    """Half the porosity holds half the liquid in half the time."""
    curve = ring_curve()
    lines = [f"{name},{density},100,{share * time / pace},{share * volume}"
             for name, density, share, pace in (("a/1", 1.855, 1, 1), ("bad", 1.855, 1, -1), ("c", 2.2525, 0.5, 2))
             for time, volume in zip(curve["time"], curve["absorbed_volume"])]
    settings = {**RING, "Fit/Identifier": "plot", "Reservoir/Radius": 1,
                "Fit/Columns": "Medium/Porosity: 1 - rho / 2.65, Reservoir/Radius: d / 2",
                **fit_to(imbibe, "\n".join(["plot,rho (g/cm^3),d (mm),time,absorbed_volume", *lines]), ONE)}
    assert "bad: " in imbibe.refuses(settings, "--validate")
    run = imbibe(settings, ranks=ranks, status=1)
    first, bad, last = rows_of(run.directory / "fit.csv")
    assert_finds(first, CONDUCTIVITY, 2e-3)
    assert_finds(last, 2 * CONDUCTIVITY, 2e-3)
    assert (bad["curve"], bad["exit_status"]) == ("bad", 1) and "the times must rise" in bad["cause"]
    assert "sharp front" in first["warnings"]
    assert (run.directory / first["folder"] / "solution.pvd").exists()
    assert imbibe.call([BUILD / "imbibe-plot", run.directory]).stdout.endswith("plots/fit.png\n")


def test_a_fit_goes_on_from_a_front_in_its_own_directory(imbibe):
    curve, here = only(ring_curve(), "front_radius"), {**RING, "Output/Directory": "here"}
    imbibe({**here, "Initial front/Shape": "dry", "Time/End time": curve["time"][0]})
    curve["time"] -= curve["time"][0]
    run = imbibe({**here, ONE: CONDUCTIVITY / 3, "Initial front/Shape": "file", "Initial front/File": "here/front.csv",
                  **fit_to(imbibe, curve, ONE)})
    assert fitted(run)[ONE]["value"] == approx(CONDUCTIVITY, rel=2e-3)
    imbibe(None, "--validate", case="here/fitted.prm")


def test_many_curves_that_share_their_runs_heed_the_wall_time_limit(imbibe):
    curve = {name: np.tile(values, 3) for name, values in only(ring_curve(), "absorbed_volume").items()}
    settings = {**RING, **BRIEF, "Output/Directory": "parts", "Resume": "auto", "Checkpoint/Wall time limit": 1e-3,
                **fit_to(imbibe, {"ID": np.repeat([1, 2, 3], 20), **curve}, ONE)}
    imbibe({**settings, "Checkpoint/Wall time limit": ""})
    for name in "23":
        shutil.rmtree(imbibe.folder / f"parts/curve={name}")
    assert [row["exit_status"] for row in rows_of(imbibe(settings, status=3).directory / "fit.csv")] == [0, 0, 3]
    assert_finds(rows_of(imbibe(settings).directory / "fit.csv")[2], CONDUCTIVITY, 2e-3)


@pytest.mark.long
def test_ranks_and_interruptions_change_nothing(imbibe):
    settings = {**RING, ONE: 3 * CONDUCTIVITY, "Medium/Suction head": 0.04, "Mesh/Refinement": -0.5,
                **fit_to(imbibe, only(ring_curve(), "absorbed_volume"), BOTH)}
    whole = imbibe(settings)
    expected = (whole.directory / "fit.csv").read_text()
    assert (imbibe({**settings, **BRIEF}, ranks=3).directory / "fit.csv").read_text() == expected

    settings.update({"Output/Directory": "parts", "Checkpoint/Interval": 0})
    command, directory = imbibe.command(settings)
    process = imbibe.start(command)
    wait_for((directory / "trials/checkpoint").exists)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 3 and not (directory / "fit.csv").exists()

    settings["Resume"] = "true"
    assert "Fit/Parameters is" in imbibe({**settings, "Fit/Parameters": ONE}, status=2).err
    imbibe({**settings, "Checkpoint/Wall time limit": 1e-3}, status=3)
    resumed = imbibe(settings, ranks=2)
    assert (directory / "fit.csv").read_text() == expected
    assert resumed.last["absorbed_volume"] == approx(whole.last["absorbed_volume"], rel=1e-7)
    assert "The fit took 0 forward runs" in imbibe(settings, ranks=2).out

    imbibe({**RING, "Initial front/Shape": "dry", "Output/Directory": "parts"})
    assert (directory / "previous/1/fit.csv").read_text() == expected and not (directory / "fit.csv").exists()
