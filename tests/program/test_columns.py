"""A column with a sharp front, against its exact results."""
import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from conftest import approx, friction, pump, table, until

COLUMN = {"Sample/Shape": "cylinder", "Sample/Radius": 1, "Sample/Height": 10}
SHARP = 2e-4
BRICK = {"Units": "SI", "Sample/Shape": "block", "Sample/Length": "24 cm", "Sample/Width": "11 cm",
         "Sample/Height": "7 cm", "Medium/Porosity": 0.3}


def test_capillary_rise(imbibe):
    gravity = -0.5
    result = imbibe({**COLUMN, "Gravity number": gravity, **until(0.01, 1, 10, 1000)})
    assert "a column, in one dimension" in result.out and "fixed grid" not in result.out
    for time in (0.01, 1, 10):
        height = brentq(lambda h: h / gravity - np.log1p(gravity * h) / gravity**2 - time, 0, 2 - 1e-12)
        assert result.at(time)["front_depth"] == approx(height, SHARP)
        assert result.at(time)["absorbed_volume"] == approx(np.pi * height, SHARP)
    assert result.last["front_depth"] == approx(2, SHARP)


@pytest.mark.parametrize("resistance, inertia, gravity", [(0.3, 0, -0.4), (0, 2, 0.5), (0.1, 0.5, -0.2)])
def test_friction_and_inertia(imbibe, resistance, inertia, gravity):
    def speed(height):
        """H (1 + Fo H') H' = gravity H + 1 - friction H'"""
        return brentq(lambda v: height * (1 + inertia * v) * v - gravity * height - 1 + resistance * v, 0, 1e12)

    result = imbibe({**COLUMN, **(friction(resistance) if resistance else {}), "Forchheimer number": inertia,
                     "Gravity number": gravity, **until(0.05, 2)})
    for time in (0.05, 2):
        row = result.at(time)
        assert quad(lambda height: 1 / speed(height), 0, row["front_depth"])[0] == approx(time, SHARP)
        assert row["influx"] == approx(np.pi * speed(row["front_depth"]), SHARP)


def test_two_mode_law_stops_short_of_the_equilibrium(imbibe):
    """No meniscus is released once the stagnation pressure is below -cos(release) / cos(static)."""
    law = {"Front law/Type": "two-mode", "Front law/Free law": "linear friction", "Front law/Friction": 0.05,
           "Front law/Release angle": 60, "Front law/Free fraction": 0.7, "Medium/Contact angle": 20}
    result = imbibe({**COLUMN, **law, "Gravity number": -1, **until(1, 1e4)})
    assert result.last["front_depth"] == approx(np.cos(np.radians(60)) / np.cos(np.radians(20)), SHARP)


def test_layers_and_a_falling_head(imbibe):
    layers = {"Medium/Type": "layered", "Layers/Depths": 0.6, "Layers/Permeabilities": 0.3, "Layers/Porosities": 0.7,
              "Layers/Pore radii": 1.5}
    result = imbibe({**COLUMN, **layers, "Reservoir/Type": "falling head", "Reservoir/Pressure": 2,
                     "Reservoir/Volume": 4, "Gravity number": 0.3, "Time/End time": 100})

    def slowness(depth):
        below = max(0, depth - 0.6)
        pressure = 2 * (1 - np.pi * (depth - 0.3 * below) / 4)
        return (0.7 if below else 1) * (depth - below + below / 0.3) / (
            pressure + 0.3 * depth + (1 / 1.5 if below else 1))

    depth = 0.6 + (4 / np.pi - 0.6) / 0.7
    assert result.last["front_depth"] == approx(depth, SHARP)
    assert result.last["time"] == approx(quad(slowness, 0, depth, points=[0.6])[0], SHARP)


def test_graded_and_anisotropic_under_a_rising_pressure(imbibe):
    result = imbibe({**COLUMN, "Medium/Type": "graded", "Medium/Permeability factor": "exp(z)",
                     "Medium/Anisotropy": 0.25, "Reservoir/Pressure": "t", **until(2)})
    exact = solve_ivp(lambda t, u: 0.25 * (1 + t) * 2 * np.sqrt(u) / np.expm1(np.sqrt(u)), (0, 2), [1e-30],
                      rtol=1e-10, atol=1e-14)
    assert result.last["front_depth"] == approx(np.sqrt(exact.y[0, -1]), SHARP)


@pytest.mark.parametrize("method, tolerance", [("automatic", 1e-8), ("fixed grid", 1e-6)])
def test_sealed_column_fills_and_stays_full(imbibe, method, tolerance):
    result = imbibe({**COLUMN, "Sample/Height": 2, "Gravity number": 0.2, "Method": method,
                     "Reservoir/Duration": 50, **until(10, 1000)})
    for time in (10, 1000):
        assert result.at(time)["absorbed_volume"] == approx(2 * np.pi, tolerance)
        assert result.at(time)["wetted_volume"] == approx(2 * np.pi, tolerance)
    assert result.last["strike_through_time"] == approx(2 / 0.2 - np.log1p(0.4) / 0.04, 5e-3)


@pytest.mark.parametrize("method", ["automatic", "fixed grid"])
def test_permeameter(imbibe, method):
    result = imbibe({**COLUMN, "Sample/Height": 2, "Sample/Bottom": "seepage", "Reservoir/Pressure": 0.5,
                     "Gravity number": 0.2, "Probes/Depths": 0.5, "Method": method, **until(10)})
    assert result.last["outflow"] == approx(np.pi * (0.5 / 2 + 0.2))
    assert result.last["absorbed_volume"] - result.last["drained_volume"] == approx(2 * np.pi)
    assert result.last["head_1"] == approx(0.375)


@pytest.mark.parametrize("method", ["automatic", "fixed grid"])
def test_pump_stops_when_the_sample_is_full(imbibe, method):
    result = imbibe({**COLUMN, "Sample/Height": 2, **pump(3), "Method": method, **until(10)})
    assert "the sample is full" in result.out
    assert result.last["time"] == approx(2 * np.pi / 3, 1e-4)


def test_grid_takes_over_when_the_supply_ends(imbibe):
    """The slug then falls as a whole, at the speed of gravity."""
    result = imbibe({**COLUMN, "Gravity number": 0.5, "Reservoir/Duration": 1, **until(1, 3)})
    assert "the supply has ended" in result.out and "Warning: at" not in result.err
    length = result.at(1)["front_depth"]
    assert length / 0.5 - np.log1p(0.5 * length) / 0.25 == approx(1, SHARP)
    assert result.last["greatest_depth"] == approx(length + 1, 5e-3)
    assert result.last["wetted_volume"] == approx(np.pi * length)


def test_profiles_have_the_front_as_a_jump(imbibe):
    result = imbibe({**COLUMN, **until(0.5, 2)})
    rows = table(result.directory / "profiles.csv")
    assert list(np.unique(rows["time"])) == [0.5, 2]
    last = rows[rows["time"] == 2]
    wet = last["depth"] < 2 + 1e-6
    assert np.all(last["water_content"] == wet) and not wet[-1]
    assert last["head"][wet] == approx(-last["depth"][wet] / 2, abs=1e-6)


@pytest.mark.parametrize("given", [
    {"Medium/Sorptivity": "0.19 mm/s^0.5"}, {"Medium/Sorptivity": f"{0.019 * 60} cm/h^(1/2)"},
    {"Medium/Absorption coefficient": f"{0.19 * 0.9982} kg/(m^2 s^0.5)"},
    {"Medium/Wicking time": (0.3 * 0.04 / 0.19e-3)**2},
    {"Medium/Sorptivity": "0.19 mm/s^0.5", "Medium/Suction head": "5 m", "Gravity": 0, "Medium/Anisotropy": 0.3},
    {"Medium/Sorptivity": "0.19 mm/s^0.5", "Retention/Texture": "loam", "Gravity": 0}])
def test_material_by_its_uptake(imbibe, given):
    result = imbibe({**BRICK, "Gravity": -9.81, **given, "Time/End time": 900})
    tolerance = 5e-3 if "Retention/Texture" in given else 1e-6
    assert result.last["infiltration"] == approx(0.19e-3 * 30, tolerance)
    assert result.last["uptake"] == approx(0.19 * 0.9982 * 30, tolerance)
    assert result.last["absorbed_volume"] == approx(0.19e-3 * 30 * 0.24 * 0.11, tolerance)
    assert table(result.directory / "scales.csv")["absorption_coefficient"][0] == approx(0.19 * 0.9982)
    assert ("neither gravity nor" in result.out) == (len(given) == 1)
