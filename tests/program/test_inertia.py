import numpy as np
import pytest
from conftest import DRY, MEASURES, SAND, approx, ellipse, friction, gauss, largest_error, pump, until

SPHEROID = {**ellipse(2**0.5, 1), **until(0)}


@pytest.mark.parametrize("number, influx", [(0.01, 7.830756), (1, 4.066239)])
def test_snapshots_match_freefem(imbibe, number, influx):
    assert imbibe({**SPHEROID, "Forchheimer number": number}).last["influx"] == approx(influx, rel=3e-4)


def test_a_little_inertia_lowers_the_influx_as_theory_says(imbibe):
    darcy, slowed = (imbibe({**SPHEROID, "Forchheimer number": number}).last["influx"] for number in (0, 1e-5))
    assert (darcy - slowed) / 1e-5 == approx(18.27, rel=5e-3)


@pytest.mark.parametrize("number, gravity, drag", [(0.01, 0, 0), (1, 2, 0), (30, -1, 0), (0.5, 0.2, 0.1)])
def test_the_flat_front(imbibe, number, gravity, drag):
    """H (1 + Fo v) v = 1 + gravity H - drag v"""
    def slowness(depth):
        linear, drive = depth + drag, 1 + gravity * depth
        return (linear + np.sqrt(linear**2 + 4 * number * depth * drive)) / (2 * drive)

    run = imbibe({**DRY, "Forchheimer number": number, "Gravity number": gravity, "Stop/Depth": 0.12,
                  **(friction(drag) if drag else {})})
    assert run.last["time"] == approx(gauss(lambda root: 2 * root * slowness(root**2), 0, 0.12**0.5), rel=1e-3)


def edge_exponent(frame, near, far):
    distance = np.hypot(*(frame.nodes - [1, 0]).T)
    used = (distance > near) & (distance < far)
    return np.polyfit(np.log(distance[used]), np.log(np.hypot(*frame.velocity[used].T)), 1)[0]


def test_the_edge_stays_singular_but_less_so(imbibe):
    frame = imbibe({**SPHEROID, "Forchheimer number": 0.003, "Mesh/Edge size": 1e-11}).frame()
    assert edge_exponent(frame, 1e-10, 1e-8) == approx(-1 / 3, abs=0.02)
    assert edge_exponent(frame, 1e-3, 2e-2) == approx(-1 / 2, abs=0.02)


@pytest.mark.parametrize("number, exponent", [(100, -1 / 3), (1e-3, -1 / 2)])
def test_the_default_mesh_shows_either_exponent(imbibe, number, exponent):
    frame = imbibe({**SPHEROID, "Forchheimer number": number}).frame()
    assert edge_exponent(frame, 2e-3, 2e-2) == approx(exponent, abs=0.02)


def test_an_si_run_has_the_number_that_erguns_law_gives(imbibe):
    """For grains of diameter d, k = d^2 e^3 / (150 (1 - e)^2) and the coefficient is 1.75 (1 - e) / (d e^3)."""
    grain, porosity, pressure, radius = 1e-3, 0.4, 500, 0.01
    permeability = grain**2 * porosity**3 / (150 * (1 - porosity)**2)
    number = 1.75 * (1 - porosity) / (grain * porosity**3) * 1e3 * permeability**2 * pressure / (1e-6 * radius)
    gravel = {"Units": "SI", "Gravity": 0, "Liquid/Viscosity": 1e-3, "Liquid/Density": 1e3, "Reservoir/Radius": radius,
              "Medium/Permeability": permeability, "Medium/Porosity": porosity, "Medium/Capillary pressure": pressure,
              **ellipse(2**0.5 * radius, radius), **until(0)}
    assert "Medium/Inertial coefficient" in imbibe(gravel, "--validate").err
    run = imbibe({**gravel, "Medium/Inertial coefficient": "ergun"})
    plain = imbibe({**SPHEROID, "Forchheimer number": number}).last["influx"]
    assert run.last["influx"] == approx(plain * permeability * pressure * radius / 1e-3, rel=1e-6)
    assert "Reynolds" not in run.err


@pytest.mark.parametrize("settings", [{"Reservoir/Type": "receding drop", **friction(0.05)}, {**pump(6), **until(0.3)}])
@pytest.mark.long
def test_ranks_agree_and_the_liquid_is_conserved(imbibe, settings):
    settings = {**DRY, "Forchheimer number": 0.3, "Gravity number": 0.1, "Mesh/Refinement": -1, **settings}
    one, three = imbibe(settings).last, imbibe(settings, ranks=3).last
    assert largest_error(three, one, ("time", *MEASURES[:3])) < 1e-7
    assert one["wetted_volume"] == approx(one["absorbed_volume"], rel=2e-3)


@pytest.mark.parametrize("settings, words", [
    ({"Forchheimer number": 1, "Medium/Anisotropy": 2}, ["Forchheimer number", "Medium/Anisotropy"]),
    ({"Forchheimer number": 1, "Medium/Type": "graded"}, ["Forchheimer number", "graded"]),
    ({"Forchheimer number": 1, **DRY, "Method": "fixed grid"}, ["Forchheimer number", "fixed grid"]),
    ({**SAND, **DRY, "Forchheimer number": 1}, ["Forchheimer number", "would be ignored"]),
    ({**SAND, **DRY, "Medium/Inertial coefficient": "Ergan"}, ["Inertial coefficient", "or Ergun"]),
])
def test_refusals(imbibe, settings, words):
    message = imbibe.refuses(settings, "--validate")
    assert all(word in message for word in words), message
