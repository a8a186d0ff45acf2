"""What a fit says of its own errors."""
import numpy as np
import pytest
from conftest import approx, reference
from fitting import (BOTH, BRIEF, CONDUCTIVITY, POROSITY, RADIUS, RING, SUCTION, TIME, fit_to, fitted, only, ring_curve,
                     rows_of)

SORPTIVITY = np.sqrt(2 * CONDUCTIVITY * SUCTION * POROSITY)
NOISES = {"independent": lambda draws, exact: 3e-3 * exact[-1] * draws,
          "proportional": lambda draws, exact: 5e-3 * exact * draws,
          "accumulating": lambda draws, exact: 2e-3 * exact[-1] * np.cumsum(draws),
          "accumulating with the rises": lambda draws, exact: 2e-2 * np.cumsum(np.diff(exact, prepend=0) * draws)}


@pytest.mark.parametrize("noise", NOISES)
def test_intervals_cover_the_truth_and_little_more(imbibe, noise):
    curve = ring_curve()
    exact, count = curve["absorbed_volume"], 200 if "rises" in noise else 100  # that one is the closest call
    noisy = [exact + NOISES[noise](np.random.default_rng(seed).normal(size=exact.size), exact) for seed in range(count)]
    data = {"ID": np.repeat(np.arange(count), exact.size), "time": np.tile(curve["time"], count),
            "absorbed_volume": np.concatenate(noisy)}
    run = imbibe({**RING, **BRIEF, "Medium/Conductivity": 2 * CONDUCTIVITY, "Medium/Suction head": 0.7 * SUCTION,
                  **fit_to(imbibe, data, BOTH)})
    rows = rows_of(run.directory / "fit.csv")
    truths = {name: RING[name] for name in BOTH.split(", ")}
    for name, truth in {**truths, "sorptivity": SORPTIVITY}.items():
        keys = ("value", "low", "high") if name in truths else ("sorptivity", "sorptivity_low", "sorptivity_high")
        value, low, high = np.array([[row[key] for key in keys] for row in rows
                                     if row["parameter"] == (name if name in truths else "Medium/Conductivity")]).T
        covered, widening = np.sum((low < truth) & (truth < high)), np.median(high - low) / (2 * 1.96 * value.std())
        print(f"{noise}, {name}: {covered} of {len(value)} covered, {widening:.2f} times the least width")
        assert len(value) == count and covered >= 0.88 * count and widening < 2


def test_without_gravity_only_the_sorptivity_is_known(imbibe):
    rows = reference("thin", 0)[1]
    data = {"time": [TIME * time for time in rows],
            "absorbed_volume": [POROSITY * RADIUS**3 * row["wetted_volume"] for row in rows.values()]}
    run = imbibe({**RING, **BRIEF, "Gravity": 0, "Medium/Conductivity": 3 * CONDUCTIVITY, **fit_to(imbibe, data, BOTH)})
    conductivity, suction = fitted(run).values()
    assert [row[end] for row in (conductivity, suction) for end in ("low", "high")] == [0, np.inf, 0, np.inf]
    assert conductivity["value"] * suction["value"] == approx(CONDUCTIVITY * SUCTION, rel=2e-3)
    assert conductivity["sorptivity"] == approx(SORPTIVITY, rel=1e-3)
    assert conductivity["sorptivity_high"] / conductivity["sorptivity_low"] < 1.01
    assert "The data do fix Medium/Conductivity x Medium/Suction head, and the sorptivity, 1.09" in run.err


def test_a_curve_that_shows_no_gravity_only_bounds_the_conductivity(imbibe):
    rows = reference("thin", 0)[1]
    volumes = np.array([POROSITY * RADIUS**3 * row["wetted_volume"] for row in rows.values()])
    data = {"time": [TIME * time for time in rows], "absorbed_volume": volumes, "sd": 0.01 * volumes}
    conductivity, suction = fitted(imbibe({**RING, **fit_to(imbibe, data, BOTH)})).values()
    assert conductivity["low"] == 0 and conductivity["high"] < CONDUCTIVITY / 2
    assert suction["high"] == np.inf and suction["low"] > 2 * SUCTION
    assert conductivity["sorptivity_low"] < SORPTIVITY < conductivity["sorptivity_high"]


def test_a_coarse_mesh_widens_the_interval(imbibe):
    settings = {**RING, **BRIEF, **fit_to(imbibe, only(ring_curve(), "absorbed_volume"), "Medium/Conductivity")}
    runs = [imbibe({**settings, **mesh}) for mesh in ({}, {"Method": "fixed grid", "Mesh/Refinement": -2})]
    fine, coarse = (fitted(run)["Medium/Conductivity"] for run in runs)
    assert all(row["low"] < CONDUCTIVITY < row["high"] for row in (fine, coarse))
    assert coarse["high"] - coarse["low"] > 5 * (fine["high"] - fine["low"])
    assert "Raise Mesh/Refinement" in runs[1].out


def test_a_model_that_misses_the_data_says_so(imbibe):
    curve = only(ring_curve(), "absorbed_volume")
    curve["absorbed_volume"] *= curve["time"] / TIME
    assert "its values mean little" in imbibe({**RING, **BRIEF, **fit_to(imbibe, curve, "Medium/Conductivity")}).err
