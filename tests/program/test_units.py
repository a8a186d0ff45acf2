import re

import numpy as np
import pytest
from conftest import DRY, SAND, approx, ellipse, until

LENGTH, POROSITY = 2e-3, 0.36
PRESSURE = 2 * 0.072 * np.cos(np.radians(30)) / 2e-5
TIME = POROSITY * 1e-3 * LENGTH**2 / (1e-12 * PRESSURE)
SPEED = LENGTH / TIME
SCALES = {"time": TIME, "step_size": TIME, "widest_radius": LENGTH, "greatest_depth": LENGTH,
          "front_radius": LENGTH, "front_depth": LENGTH, "drawing_radius": LENGTH,
          "wetted_volume": LENGTH**3, "absorbed_volume": POROSITY * LENGTH**3, "influx": POROSITY * LENGTH**3 / TIME,
          "contact_line_speed": SPEED, "r": LENGTH, "z": LENGTH, "normal_speed": SPEED, "drawing_pressure": PRESSURE}


def assert_rescaled(si, dimensionless):
    for ours, theirs in (si.statistics, dimensionless.statistics), (si.front(), dimensionless.front()):
        assert ours.dtype.names == theirs.dtype.names
        for name in ours.dtype.names:
            np.testing.assert_allclose(ours[name] / SCALES.get(name, 1), theirs[name], rtol=1e-7, atol=1e-8)


def test_si_run_is_the_rescaled_dimensionless_one(imbibe):
    gravity = 1000 * 9.81 * LENGTH / PRESSURE
    si = imbibe({**SAND, **ellipse("3 mm", "0.2 cm", "100 deg"), **until(0.05 * TIME, 0.1 * TIME),
                 "Reservoir/Pressure": f"{0.1 * PRESSURE / TIME} * t"})
    dimensionless = imbibe({"Gravity number": gravity, **ellipse(1.5, 1, 100), **until(0.05, 0.1),
                            "Reservoir/Pressure": "0.1 * t"})
    assert_rescaled(si, dimensionless)
    ours, theirs = si.frame(), dimensionless.frame()
    assert ours.time == approx(0.1 * TIME, rel=1e-12)
    np.testing.assert_allclose(ours.nodes / LENGTH, theirs.nodes, atol=1e-8)
    np.testing.assert_allclose(ours.pressure / PRESSURE, theirs.pressure, atol=1e-7)
    np.testing.assert_allclose(ours.velocity * 1e-3 * LENGTH / (1e-12 * PRESSURE), theirs.velocity, atol=1e-5)
    assert f"time {TIME:.6g} s" in si.out and f"Gravity number {gravity:.6g}" in si.out


@pytest.mark.parametrize("si, dimensionless", [
    ({"Front law/Type": "linear friction", "Front law/Friction": "2 Pa s"},
     {"Front law/Type": "linear friction", "Front law/Friction": 2 * SPEED / (0.072 * np.cos(np.radians(30)))}),
    ({"Front law/Type": "Cox-Voinov"},
     {"Front law/Type": "Cox-Voinov", "Front law/Capillary number": 1e-3 * SPEED / 0.072, "Medium/Contact angle": 30}),
    ({"Front law/Type": "molecular-kinetic", "Front law/Hopping speed": "5 mm/s", "Front law/Hopping work": 4},
     {"Front law/Type": "molecular-kinetic", "Front law/Hopping speed": 5e-3 / SPEED, "Front law/Hopping work": 4,
      "Medium/Contact angle": 30}),
    ({"Medium/Type": "layered", "Layers/Depths": "1 mm", "Layers/Permeabilities": "3e-12", "Layers/Porosities": "18 %",
      "Layers/Pore radii": "24 um"},
     {"Medium/Type": "layered", "Layers/Depths": 0.5, "Layers/Permeabilities": 3, "Layers/Porosities": 0.5,
      "Layers/Pore radii": 1.2}),
    ({"Medium/Type": "graded", "Medium/Permeability factor": "exp(z / 0.002)"},
     {"Medium/Type": "graded", "Medium/Permeability factor": "exp(z)"}),
])
def test_each_model_is_scaled_rightly(imbibe, si, dimensionless):
    assert_rescaled(imbibe({**SAND, "Gravity": 0, **ellipse(3e-3, 2.2e-3), **until(0), **si}),
                    imbibe({**ellipse(1.5, 1.1), **until(0), **dimensionless}))


@pytest.mark.parametrize("method", ["front tracking", "fixed grid"])
def test_a_drop_in_microlitres_takes_its_seconds(imbibe, method):
    given = {name: value for name, value in SAND.items() if name.split("/")[-1] not in
             ("Surface tension", "Contact angle", "Pore radius")}
    run = imbibe({**given, **DRY, "Method": method, "Gravity": 0, "Medium/Capillary pressure": f"{PRESSURE / 1e3} kPa",
                  "Reservoir/Type": "pinned drop", "Reservoir/Volume": "8.64 µL"})
    assert run.last["time"] == approx(0.2192 * TIME, rel=3e-3)
    assert run.last["front_depth"] == approx(0.6535 * LENGTH, rel=3e-3)
    assert run.last["absorbed_volume"] == approx(8.64e-9, rel=1e-8)


@pytest.mark.parametrize("change, words", [
    ({"Reservoir/Radius": "2 uL"}, ["Reservoir/Radius", "wrong dimension", "length"]),
    ({"Liquid/Viscosity": "1 mPa"}, ["Liquid/Viscosity", "wrong dimension"]),
    ({"Medium/Permeability": "3 furlong"}, ["unknown unit 'furlong'"]),
    ({"Gravity number": 0.2}, ["Gravity number", "would be ignored"]),
    ({"Reservoir/Volume": "1 uL"}, ["Reservoir/Volume", "would be ignored", "drop"]),
    ({"Reservoir/Type": "pinned drop"}, ["Reservoir/Volume must be set"]),
    ({"Reservoir/Type": "pinned drop", "Reservoir/Radius": "1e-3 + t"}, ["Reservoir/Radius", "column"]),
    ({"Reservoir/Type": "pinned drop", "Reservoir/Radius": 25, "Reservoir/Volume": "10 pL"}, ["Radius", "its unit"]),
    ({"Reservoir/Pressure": "0,5 * t"}, ["decimal comma"]),
    ({"Reservoir/Pressure": "min(1 + t, 0,5)"}, ["decimal comma"]),
    ({"Reservoir/Pressure": "t = 0 ? 0 : 1"}, ["write =="]),
    ({"Reservoir/Pressure": "t", "Stop/Steady tolerance": 1e-3}, ["Steady tolerance", "constant"]),
    ({"Reservoir/Pressure": "2 * time"}, ["Reservoir/Pressure", "formula in t"]),
    ({"Reservoir/Pressure": "-1 bar"}, ["too low"]),
    ({"Output/Times": "1, 2 ms"}, ["every number"]),
    ({"Medium/Capillary pressure": 1000}, ["would be ignored"]),
    ({"Medium/Type": "layered", "Layers/Depths": "1 mm", "Layers/Pore radii": "1 um", "Method": "front tracking"},
     ["Pore radii", "ill-posed"]),
    ({"Initial front/Shape": "ellipse"}, ["Initial front/Radius must be set"]),
])
def test_refusals(imbibe, change, words):
    message = imbibe.refuses({**SAND, **DRY, **change})
    assert all(word in message for word in words), message


def test_what_has_no_default_or_no_meaning(imbibe):
    for name in SAND.keys() - {"Units"}:
        assert name in imbibe.refuses({**DRY, **{key: SAND[key] for key in SAND if key != name}})
    assert "Units = SI" in imbibe.refuses({"Initial front/Depth": "2 mm"})
    assert "would be ignored" in imbibe.refuses({"Liquid/Viscosity": 1})


@pytest.mark.parametrize("slip", [{"Liquid/Surface tension": 72}, {"Liquid/Density": 1.03}, {"Gravity": 981},
                                  {"Liquid/Viscosity": "1 MPa s"},
                                  {"Reservoir/Volume": 10, "Reservoir/Type": "pinned drop"}])
def test_warns_of_a_likely_slip_in_the_unit(imbibe, slip):
    assert re.search(f"{next(iter(slip))} is .* unit", imbibe({**SAND, **DRY, **slip}, "--validate").err)


def test_warns_where_darcys_law_is_strained(imbibe):
    assert imbibe({**SAND, **DRY}, "--validate").err == ""
    gravel = imbibe({**SAND, **DRY, "Medium/Pore radius": "0.3 mm", "Medium/Permeability": "4e-9"}, "--validate")
    assert "pores are not small" in gravel.err and "Reynolds number" in gravel.err
