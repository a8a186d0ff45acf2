"""Fits find the values with which the references were made."""
import re

import numpy as np
import pytest
from conftest import BUILD, DRY, ROOT, SAND, VARIANTS, approx, data_rows, reference, table
from fitting import (BOTH, BRIEF, CONDUCTIVITY, RADIUS, RING, SUCTION, TIME, assert_finds, fit_to, fitted, only,
                     ring_curve, rows_of)
from imbibe.fits import find_fits, fit_figure

SAND_TIME = 0.36 * 1e-3 * 2e-3**2 / (1e-12 * 2 * 72e-3 * np.cos(np.pi / 6) / 2e-5)
SAND_VOLUME = 0.36 * 2e-3**3


def test_the_tutorial(imbibe):
    run = imbibe(case=imbibe.example("tutorial/ring"))
    assert_finds(fitted(run)["Medium/Conductivity"], 1.04e-2 / 3600, 0.01)
    assert_finds(fitted(run)["Retention/Alpha"], 3.6, 0.02)
    assert "Warning" not in run.err and "Medium/Conductivity = 1" in (run.directory / "log.txt").read_text()

    residuals = rows_of(run.directory / "residuals.csv")
    assert [row["measured"] for row in residuals][::9] == approx([141.7e-6, 1067.1e-6])
    assert all(abs(row["residual"]) < 3e-3 * row["measured"] for row in residuals)
    assert run.last["time"] == approx(1.9 * 3600)
    assert run.last["absorbed_volume"] == approx(residuals[-1]["fitted"], rel=4e-3)

    assert "subsection Fit" not in (run.directory / "fitted.prm").read_text()
    assert imbibe(case=run.directory / "fitted.prm").last == run.last
    assert imbibe({"Reservoir/Head": "2 cm"}, "--validate", case=run.directory / "fitted.prm").out.endswith("valid\n")

    assert imbibe.call([BUILD / "imbibe-plot", run.directory, "--only", "fit", "histories"]).returncode == 0
    assert {path.stem for path in (run.directory / "plots").iterdir()} == {"fit", "histories"}
    curve, lower = fit_figure(find_fits(run.directory)).axes
    assert (curve.get_ylabel(), lower.get_xlabel()) == ("absorbed volume (L)", "time (min)")
    assert curve.lines[0].get_xydata()[-1] == approx([114, 1.0671])


def test_loam_from_the_other_side(imbibe):
    guess = {"Medium/Conductivity": "0.35 cm/h", "Retention/Alpha": "0.108 /cm", **BRIEF}
    run = imbibe(guess, case=imbibe.example("tutorial/ring"))
    assert_finds(fitted(run)["Medium/Conductivity"], 1.04e-2 / 3600, 0.01)
    assert not (run.directory / "statistics.csv").exists()


@pytest.mark.parametrize("kind, time, guess", [("pinned", 0.2192, 3), ("receding", 0.5678, 1 / 3)])
def test_a_penetration_time_fixes_the_permeability(imbibe, kind, time, guess):
    drop = {**SAND, "Gravity": 0, "Reservoir/Type": f"{kind} drop", "Reservoir/Volume": 3 * SAND_VOLUME,
            "Medium/Permeability": guess * 1e-12}
    reading = f"time (ms),drop_volume\n{1e3 * time * SAND_TIME},0\n"
    run = imbibe({**drop, **fit_to(imbibe, reading, "Medium/Permeability")})
    assert fitted(run)["Medium/Permeability"]["value"] == approx(1e-12, rel=2e-3, abs=0)
    assert "a single reading does not show its own error" in run.err and "two to four times" in run.err
    assert "the drop is absorbed" in run.out

    timed = {"time": time * SAND_TIME, "time_error": 0.05 * time * SAND_TIME, "drop_volume": 0}
    row = fitted(imbibe({**drop, **BRIEF, **fit_to(imbibe, timed, "Medium/Permeability")}))["Medium/Permeability"]
    assert [1e-12 / row["high"], 1e-12 / row["low"]] == approx([1 - 1.96 * 0.05, 1 + 1.96 * 0.05], abs=4e-3)


@pytest.mark.parametrize("guess", [1e-15, 3e-12, 1e-9])
def test_a_drop_that_is_gone_before_the_last_readings(imbibe, guess):
    thin = reference("thin", 0)[1]
    left = [3, 3 - thin[0.01]["wetted_volume"], 3 - thin[0.1]["wetted_volume"], 0, 0]
    data = {"time": SAND_TIME * np.array([0, 0.01, 0.1, 0.25, 0.3]),
            "drop_volume (uL)": 1e9 * SAND_VOLUME * np.array(left)}
    run = imbibe({**SAND, **BRIEF, "Gravity": 0, "Reservoir/Type": "pinned drop", "Reservoir/Volume": 3 * SAND_VOLUME,
                  "Medium/Permeability": guess, **fit_to(imbibe, data, "Medium/Permeability")})
    assert_finds(fitted(run)["Medium/Permeability"], 1e-12, 1e-2)
    # Every pace shares one run at each of three levels. A far guess has another, with its own first landing.
    assert len(re.findall(r"^key ", (run.directory / "trials/checkpoint").read_text(), re.MULTILINE)) <= 4


def test_several_columns_fix_three_parameters(imbibe):
    curve = only(ring_curve(), "absorbed_volume", "front_radius", "influx")
    curve.update({f"{name}_error": 2e-3 * curve[name] for name in list(curve)[1:]})
    run = imbibe({**RING, **BRIEF, "Medium/Conductivity": 3 * CONDUCTIVITY, "Medium/Suction head": 3 * SUCTION,
                  "Medium/Porosity": 0.5, **fit_to(imbibe, curve, BOTH + ", Medium/Porosity")})
    for name, row in fitted(run).items():
        assert_finds(row, RING[name], 5e-3)
        assert row["high"] / row["low"] < 1.05
    correlations = rows_of(run.directory / "correlations.csv")
    assert correlations[0]["Medium/Conductivity"] == 1 and correlations[0]["Medium/Suction head"] < -0.5


def test_a_late_clock_and_contact_sand(imbibe):
    curve, area = ring_curve(), np.pi * RADIUS**2
    data = {"time": curve["time"] - 0.06 * TIME, "infiltration": (curve["absorbed_volume"] + 2e-5) / area}
    run = imbibe({**RING, "Medium/Conductivity": CONDUCTIVITY / 3,
                  **fit_to(imbibe, data, "Medium/Conductivity, Fit/Time offset, Fit/Volume offset")})
    assert_finds(fitted(run)["Medium/Conductivity"], CONDUCTIVITY, 2e-3)
    assert_finds(fitted(run)["Fit/Time offset"], 0.06 * TIME, 0.05)
    assert_finds(fitted(run)["Fit/Volume offset"], 2e-5, 0.05)
    assert run.last["time"] == approx(2 * TIME, rel=2e-3)


def test_one_entry_of_a_list_on_the_grid(imbibe):
    """The second interface parts two layers that are alike, and is too deep to matter."""
    rows = data_rows("weak.csv", "finer below")
    data = {"time": list(rows), "absorbed_volume": [row["liquid_held"] for row in rows.values()]}
    run = imbibe({**DRY, **BRIEF, "Medium/Type": "layered", "Layers/Depths": "0.3, 2", "Layers/Pore radii": "0.4, 0.4",
                  "Layers/Permeabilities": "0.5, 0.16", **fit_to(imbibe, data, "Layers/Permeabilities[1]")})
    assert_finds(fitted(run)["Layers/Permeabilities[1]"], 0.16, 0.03)
    assert ", 0.16\n" in (run.directory / "fitted.prm").read_text()


def test_evaporation_from_a_stain(imbibe):
    rows = data_rows("weak.csv", "evaporating sheet")
    data = {"time": list(rows), "wetted_volume": [row["liquid_held"] for row in rows.values()]}
    run = imbibe({**BRIEF, "Medium/Thickness": 0.25, "Medium/Evaporation": 0.3,
                  **fit_to(imbibe, data, "Medium/Evaporation")})
    assert_finds(fitted(run)["Medium/Evaporation"], 0.1, 0.03)


@pytest.mark.parametrize("case, column, path, guess", [
    ("friction", "front_depth", "Front law/Friction", 0.9), ("inertia", "influx", "Forchheimer number", 0.03),
    ("pump", "drawing_pressure", "Gravity number", 0)])
def test_the_trackers_other_models(imbibe, case, column, path, guess):
    data = {"time": 1, column: data_rows("variants.csv", case)[1][column.replace("drawing_", "")]}
    run = imbibe({**VARIANTS[case], **BRIEF, path: guess, **fit_to(imbibe, data, path)})
    assert fitted(run)[path]["value"] == approx(VARIANTS[case][path], rel=1e-2)


def test_a_permeability_that_does_more_than_set_the_pace(imbibe):
    """With friction at the front, each permeability needs a run of its own."""
    pressure = 2 * 72e-3 * np.cos(np.pi / 6) / 2e-5
    friction = 0.3 * pressure * SAND_TIME / 2e-3 * 2e-5 / 2
    data = {"time": SAND_TIME, "front_depth": 2e-3 * data_rows("variants.csv", "friction")[1]["front_depth"]}
    run = imbibe({**SAND, **BRIEF, "Gravity": 0.2 * pressure / 2, "Initial front/Radius": "2.8 mm",
                  "Initial front/Depth": "2.4 mm", "Front law/Type": "linear friction", "Front law/Friction": friction,
                  "Medium/Permeability": 3e-12, **fit_to(imbibe, data, "Medium/Permeability")})
    assert fitted(run)["Medium/Permeability"]["value"] == approx(1e-12, rel=5e-3, abs=0)


@pytest.mark.long
def test_a_forward_run_that_fails_shortens_the_step(imbibe):
    """The search's first step would put the initial content above the porosity."""
    run = imbibe({**RING, **BRIEF, "Medium/Porosity": 0.7, "Retention/Initial content": 0.05,
                  **fit_to(imbibe, only(ring_curve(), "front_radius"), "Retention/Initial content")})
    assert fitted(run)["Retention/Initial content"]["value"] == approx(0.4, rel=1e-2)


def test_a_value_beside_invalid_ones(imbibe):
    data = only(ring_curve(), "front_radius")
    run = imbibe({**RING, **BRIEF, "Medium/Porosity": 0.95, "Retention/Initial content": 0.64, "Mesh/Refinement": -0.5,
                  **fit_to(imbibe, {**data, "time": data["time"] / 30}, "Retention/Initial content")})
    assert fitted(run)["Retention/Initial content"]["value"] == approx(0.94, abs=2e-4)


def test_a_first_guess_that_cannot_be_run(imbibe):
    data = only(table(ROOT / "tests/data/curve.csv"), "front_depth")
    run = imbibe({**DRY, "Reservoir/Pressure": "t > 0.5 ? sqrt(-1) : 0", **fit_to(imbibe, data, "Gravity number")},
                 status=1)
    assert "the first guess cannot be run" in run.err and "Reservoir/Pressure" in run.err
