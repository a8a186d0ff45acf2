import numpy as np
import pytest
from conftest import DRY, MEASURES, SAND, approx, ellipse, friction, largest_error, pump, reference, until

SHAPE = MEASURES[:3]


@pytest.mark.parametrize("rate", ["{0}", "2 * {0} * t", "t < 0.5 ? 2 * {0} : 0", "{0} * (1 + 0.5 * sin(6 * pi * t))"])
def test_without_gravity_its_front_is_the_columns_at_the_same_volume(imbibe, rate):
    column = reference("thin", 0)[1][1]
    run = imbibe({**DRY, **pump(rate.format(column["wetted_volume"]))})
    assert largest_error(run.last, column, SHAPE) < 1e-3
    assert 1 + run.last["drawing_pressure"] == approx(run.last["influx"] / column["influx"], rel=1e-3, abs=1e-9)


@pytest.mark.parametrize("gravity, number, drag", [(1, 0, 0), (-1, 0, 0), (0.5, 0.4, 0.1)])
def test_an_early_film_has_the_flat_fronts_pressure(imbibe, gravity, number, drag):
    run = imbibe({**DRY, **pump(2 * np.pi), "Gravity number": gravity, "Forchheimer number": number, **until(5e-4),
                  **(friction(drag) if drag else {})})
    last = run.last
    assert last["absorbed_volume"] == approx(2 * np.pi * 5e-4, rel=1e-9)
    assert last["front_depth"] == approx(1e-3, rel=5e-3)
    assert 1 + last["drawing_pressure"] == approx(1e-3 * (2 * (1 + 2 * number) - gravity) + 2 * drag, rel=1e-2)


def test_it_settles_where_the_column_with_its_influx_does(imbibe):
    run = imbibe({**DRY, **pump(6.420), "Gravity number": 0.2, "Stop/Steady tolerance": 5e-4, "Time/End time": 1e3})
    assert run.last["front_radius"] == approx(2.078, rel=1e-3) and abs(run.last["drawing_pressure"]) < 1e-3


def test_in_si_units_with_anisotropy(imbibe):
    run = imbibe({**SAND, **DRY, **pump("6 mL/h"), "Medium/Anisotropy": 0.3, "Time/End time": "3 s"})
    assert run.last["influx"] == approx(6e-6 / 3600, rel=1e-12)
    assert 0.36 * run.last["wetted_volume"] == approx(5e-9, rel=1e-3)
    assert run.last["drawing_pressure"] == approx(run.frame().pressure.max(), rel=1e-6)


def test_every_reservoir_has_its_pressure_in_the_last_column(imbibe):
    rows = imbibe({**DRY, "Reservoir/Pressure": "0.5 - t", "Mesh/Refinement": -2, **until(0.1)}).statistics
    assert rows.dtype.names[-1] == "drawing_pressure"
    np.testing.assert_allclose(rows["drawing_pressure"], 0.5 - rows["time"], rtol=1e-12)


def test_a_flow_that_is_too_small_is_named(imbibe):
    assert "must exceed 3.142" in imbibe.refuses({**DRY, **pump(3), "Gravity number": 1}, "--validate")
    fading = {**ellipse(1.3, 1), **pump("8 * (1 - t)"), "Gravity number": 0.5, "Mesh/Refinement": -1}
    tracked = imbibe({**fading, "Method": "front tracking"}, status=1)
    assert "too small to keep the drawing area saturated" in tracked.err


@pytest.mark.parametrize("change, words", [
    ({"Reservoir/Flow rate": ""}, "Flow rate needs a value"),
    ({"Reservoir/Flow rate": "t < 0.5 ? 0 : 1"}, "from time 0 on"),
    ({"Reservoir/Pressure": 1}, "would be ignored"),
    ({"Reservoir/Radius": "1 + t"}, "must be a number for a pump"),
    ({**friction(0.1), "Front law/Type": "two-mode", "Front law/Release angle": 60, "Front law/Free fraction": 0.5,
      "Medium/Contact angle": 30}, "two-mode"),
])
def test_refusals(imbibe, change, words):
    assert words in imbibe.refuses({**DRY, **pump(1), "Method": "front tracking", **change}, "--validate")
