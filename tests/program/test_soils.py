"""Richards's equation, a ring's wall, and redistribution."""
import math

import numpy as np
import pytest
from conftest import DRY, SAND, approx, data_rows, largest_error, pump, until

QUIET = {"Output/Error estimate": "false"}
COARSE = {**QUIET, "Mesh/Refinement": -1}
GARDNER = {"Retention/Type": "Gardner"}
LOAM = {"Units": "SI", "Reservoir/Radius": "7.5 cm", "Medium/Conductivity": "1.04 cm/h", "Medium/Porosity": 0.43,
        "Retention/Type": "van Genuchten", "Retention/Alpha": "0.036 /cm", "Retention/N": 1.56,
        "Retention/Residual content": 0.078, "Retention/Initial content": 0.1253}


def van_genuchten(n, head):
    return {"Retention/Type": "van Genuchten", "Retention/N": n, "Retention/Initial suction head": head}


def logged(run, name):
    return float(run.out.split(name + " ")[1].split()[0])


def conserves(run):
    return np.abs(run.statistics["volume_defect"]).max() < 1e-6


@pytest.mark.parametrize("name, gravity, soil", [("Gardner", 1, GARDNER), ("loam", 1, van_genuchten(1.56, 36)),
                                                 ("sand", 3, van_genuchten(2.68, 145))])
def test_soils_match_the_reference(imbibe, name, gravity, soil):
    rows = data_rows("weak.csv", name)
    run = imbibe({**soil, "Gravity number": gravity, **until(*rows), **QUIET})
    for time, row in rows.items():
        assert run.at(time)["wetted_volume"] == approx(row["liquid_held"], rel=5e-3)
        assert [run.at(time)["front_radius"], run.at(time)["front_depth"]] == \
            approx([row["radius"], row["depth"]], rel=2e-2)
    assert conserves(run)


def test_a_loam_in_units(imbibe):
    run = imbibe({**LOAM, **until(360, 6840), **QUIET})
    assert [run.at(time)["absorbed_volume"] for time in (360, 6840)] == approx([141.7e-6, 1067.1e-6], rel=5e-3)


def electrode_volume(t):
    """The integral of Mahon and Oldham's current."""
    return np.pi * (2 * np.sqrt(t / np.pi) + t + t ** 1.5 / (3 * np.sqrt(np.pi)) - 0.12003 * t ** 2 / 2
                    + 0.013273 * t ** 2.5 / 2.5)


def test_a_gardner_soil_is_the_disc_electrode_and_converges(imbibe):
    coarse, run = (imbibe({**GARDNER, **until(0.1, 1), **QUIET, "Mesh/Refinement": level}) for level in (-2, 0))
    for t in 0.1, 1:
        current = np.pi * (1 / np.sqrt(np.pi * t) + 1 + np.sqrt(t / np.pi) / 2 - 0.12003 * t + 0.013273 * t ** 1.5)
        assert run.at(t)["influx"] == approx(current, rel=5e-3)
        errors = [abs(each.at(t)["absorbed_volume"] / electrode_volume(t) - 1) for each in (coarse, run)]
        assert errors[1] < min(5e-3, errors[0] / 2)
    assert logged(run, "Sorptivity") == approx(2 / np.sqrt(np.pi), rel=1e-3)


def test_a_tension_disc_on_a_gardner_soil_is_a_weaker_electrode(imbibe):
    """Its equation is linear in the water content."""
    soil = {**LOAM, **GARDNER, "Retention/Alpha": 5, "Retention/Initial content": 0.078, "Gravity": 0}
    del soil["Retention/N"]
    scale = (0.43 - 0.078) * 0.075 ** 2 / (1.04e-2 / 3600 / 5)
    run = imbibe({**soil, "Reservoir/Head": "-10 cm", **until(scale), **QUIET})
    assert run.last["absorbed_volume"] == approx(np.exp(-0.5) * 0.352 * 0.075 ** 3 * electrode_volume(1),
                                                 rel=5e-3)
    assert "capillary length 20 cm" in run.out


def test_a_narrow_spread_of_pores_gives_the_tracked_front(imbibe):
    case = {**DRY, "Gravity number": 0.5, **until(0.5), **QUIET}
    tracked = imbibe(case).last
    errors = [largest_error(imbibe({**case, "Retention/Type": "Brooks-Corey", "Retention/Pore size index": index}).last,
                            tracked) for index in (2, 200)]
    assert errors[1] < min(2e-2, errors[0] / 2)


@pytest.mark.parametrize("soil, sorptivity", [({}, np.sqrt(2)), (GARDNER, 2 / np.sqrt(np.pi))])
def test_a_ring_is_one_dimensional_until_the_front_reaches_its_foot(imbibe, soil, sorptivity):
    run = imbibe({**soil, "Reservoir/Insertion depth": 0.6, **until(0.02, 1), **QUIET})
    assert run.at(0.02)["absorbed_volume"] == approx(np.pi * sorptivity * np.sqrt(0.02), rel=5e-3)
    assert run.at(0.02)["front_radius"] < 1.001
    assert run.last["absorbed_volume"] > 1.1 * np.pi * sorptivity


def test_a_ring_in_three_dimensions(imbibe):
    case = {"Reservoir/Insertion depth": 0.3, **until(0.5), **QUIET}
    octree = imbibe({**case, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    assert largest_error(octree.last, imbibe(case).last, ("wetted_volume", "front_depth")) < 3e-2


def test_steady_influxes_are_near_the_classical_approximations(imbibe):
    """Wooding's is good to a tenth. Reynolds and Elrick's knows no spread of pores, and lies between its two ends."""
    case = {"Gravity number": 1, **until(20), **COARSE}
    assert imbibe({**case, **GARDNER}).last["influx"] == approx(4 + np.pi, rel=0.1)
    wide, sharp = (imbibe({**case, **soil, "Reservoir/Insertion depth": 0.5}).last["influx"] for soil in (GARDNER, {}))
    approximation = np.pi + 1 / (0.316 * 0.5 + 0.184)
    assert 0.75 * approximation < wide < approximation < sharp < 1.25 * approximation


@pytest.mark.parametrize("supply", [
    {"Reservoir/Type": "pinned drop", "Reservoir/Volume": 0.3, "Stop/Drop absorbed": "false"},
    {**pump(60), "Reservoir/Duration": 0.005}])
def test_the_liquid_spreads_on_as_from_a_point(imbibe, supply):
    """Late, a linear soil holds S = 2 V exp(-r^2 / 4t) / (4 pi t)^1.5. Over the surface that is V / sqrt(pi t)."""
    run = imbibe({**GARDNER, **supply, **until(0.01, 30), **QUIET})
    volume = run.at(0.01)["absorbed_volume"]
    assert run.last["absorbed_volume"] == volume and run.last["influx"] == 0 and conserves(run)
    assert np.pi * run.last["front_radius"] ** 2 == approx(volume / np.sqrt(np.pi * 30), rel=2e-2)


def test_layers_have_their_own_curves(imbibe):
    """A closed sheet comes to rest at the disc's suction."""
    run = imbibe({**GARDNER, "Medium/Type": "layered", "Layers/Depths": 0.1, "Layers/Alphas": 3,
                  "Medium/Thickness": 0.3, "Layers/Porosities": 0.5, "Reservoir/Pressure": -0.4, "Reservoir/Radius": 10,
                  **until(1), **COARSE})
    assert run.last["front_depth"] == approx(0.1 * np.exp(-0.4) + 0.2 * np.exp(-3 * 0.4), rel=5e-3)


def test_a_sharp_front_fills_what_is_empty(imbibe):
    case = {**SAND, **DRY, **COARSE, **until(0.1)}
    moist = imbibe({**case, "Medium/Porosity": 0.46, "Retention/Initial content": 0.1})
    assert largest_error(moist.last, imbibe(case).last) < 1e-6


def test_ranks_agree_and_resume(imbibe):
    case = {**van_genuchten(2, 20), "Gravity number": 1, "Reservoir/Insertion depth": 0.2, "Reservoir/Duration": 0.1,
            "Medium/Evaporation": 0.5, **until(0.3), **COARSE}
    parts = {**case, "Output/Directory": "parts"}
    for _ in range(4):  # a step each
        imbibe({**parts, "Resume": "auto", "Checkpoint/Wall time limit": 1e-3}, status=3)
    assert largest_error(imbibe({**parts, "Resume": "true"}, ranks=2).last, imbibe(case).last,
                         ("front_radius", "front_depth", "wetted_volume")) < 1e-6


@pytest.mark.parametrize("change, words", [
    ({"Retention/N": 1}, ["Retention/N"]),
    ({"Retention/Initial content": 0.05}, ["Retention/Initial content", "0.078"]),
    ({"Retention/Initial content": 0.43}, ["Retention/Initial content", "0.43"]),
    ({"Retention/Residual content": 0.5}, ["Retention/Residual content"]),
    ({"Retention/Initial suction head": 1}, ["Retention/Initial suction head", "Retention/Initial content"]),
    ({"Medium/Suction head": 0.1}, ["Medium/Suction head", "ignored"]),
    ({"Reservoir/Head": "-100 m"}, ["Reservoir/Head", "too low"]),
    ({"Medium/Type": "graded", "Medium/Porosity factor": 2.5}, ["Medium/Porosity factor"]),
    ({"Method": "front tracking"}, ["Retention/Type", "fixed grid"]),
    ({"Reservoir/Insertion depth": 0.1, "Medium/Thickness": 0.1}, ["Insertion depth", "Medium/Thickness"]),
])
def test_refusals(imbibe, change, words):
    message = imbibe.refuses({**LOAM, **change})
    assert all(word in message for word in words), message


@pytest.mark.parametrize("time", [1e-6, 1e-3])
def test_a_thin_film_on_a_gardner_soil_is_the_early_disc_electrode(imbibe, time):
    """Only its rim is solved. The series is Aoki and Osteryoung's."""
    run = imbibe({**GARDNER, **until(time), **QUIET, "Probes/Radii": 0.1, "Probes/Depths": time**0.5})
    assert run.last["absorbed_volume"] == approx(2 * np.sqrt(np.pi * time) + np.pi * time, rel=3e-3)
    assert run.last["influx"] == approx(np.sqrt(np.pi / time) + np.pi + np.sqrt(np.pi * time) / 2, rel=5e-3)
    late = run.statistics[run.statistics["time"] > time / 2]  # as the rim widens and cells are split
    np.testing.assert_allclose(late["influx"], np.sqrt(np.pi / late["time"]) + np.pi, rtol=1e-2)
    assert run.last["water_content_1"] == approx(math.erfc(0.5), abs=5e-3)
    assert run.last["cells"] < 1e4 and abs(run.last["volume_defect"]) < 1e-8
    assert run.frame().nodes[:, 0].min() == 0 and run.front()["r"][-1] == 0
