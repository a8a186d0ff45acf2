"""Under a wide drawing area the tip moves as a flat front, whose time to a depth is a quadrature."""
import numpy as np
import pytest
from conftest import DRY, approx, ellipse, gauss, largest_error, until

STATIC = np.radians(30)
ANGLE = {"Medium/Contact angle": 30}
DEPTH = 0.1


def flat_front_time(state, gravity):
    """state(x, stagnation) gives the speed and the pressure when the free menisci run at x."""
    def slowness(depth):
        low, high = 0, 1e4
        for _ in range(60):
            middle = (low + high) / 2
            speed, pressure = state(middle, gravity * depth)
            low, high = (middle, high) if speed * depth < gravity * depth - pressure else (low, middle)
        return 1 / speed

    return gauss(np.vectorize(slowness), 0, DEPTH)


def friction(speed, _=0):
    return speed, -1 + 0.05 * speed


def molecular_kinetic(speed, _):
    return speed, -(np.cos(STATIC) - np.arcsinh(speed / 0.5) / 8) / np.cos(STATIC)


def cox_voinov(speed, _):
    return speed, -np.cos(min(np.pi, np.cbrt(STATIC**3 + 9 * 1e-3 * speed * np.log(1e4)))) / np.cos(STATIC)


def two_mode(free_speed, stagnation, release=np.radians(75), free=0.6):
    free_pressure = friction(free_speed)[1] * np.cos(STATIC)
    angle, stagnation = np.arccos(max(-1, -free_pressure)), stagnation * np.cos(STATIC)
    if angle >= release:
        return friction(free_speed)
    i = gauss(lambda x: 1 / ((1 + np.sin(x))**2 * (stagnation + np.cos(x))), angle, release)
    j = gauss(lambda x: 1 / (1 + np.sin(x))**2, angle, release)
    pinned_speed, pinned_pressure = free_speed * j / ((stagnation + np.cos(angle)) * i), stagnation - j / i
    area = free * pinned_speed / (free * pinned_speed + (1 - free) * free_speed)
    return (area * free_speed + (1 - area) * pinned_speed,
            (area * free_pressure + (1 - area) * pinned_pressure) / np.cos(STATIC))


def law(name, **values):
    return {"Front law/Type": name, **{"Front law/" + key.replace("_", " "): value for key, value in values.items()}}


LAWS = [
    (friction, law("linear friction", Friction=0.05)),
    (molecular_kinetic, {**law("molecular-kinetic", Hopping_speed=0.5, Hopping_work=8), **ANGLE}),
    (cox_voinov, {**law("Cox-Voinov", Capillary_number=1e-3), **ANGLE}),
    (two_mode, {**law("two-mode", Friction=0.05, Release_angle=75, Free_fraction=0.6), **ANGLE}),
]
QUIET = {"Output/Error estimate": "false"}
GRID = {"Method": "fixed grid"}


@pytest.mark.parametrize("state, settings", LAWS)
def test_flat_front(imbibe, state, settings):
    run = imbibe({**DRY, **settings, "Gravity number": 0.5, "Stop/Depth": DEPTH, "Mesh/Refinement": -0.5})
    assert run.last["time"] == approx(flat_front_time(state, 0.5), rel=1e-3)
    assert np.abs(run.statistics["volume_defect"]).max() < 1e-3


def test_the_quadrature_gives_the_exact_time_for_linear_friction():
    assert flat_front_time(friction, 0) == approx(DEPTH**2 / 2 + 0.05 * DEPTH, rel=1e-10)


@pytest.mark.parametrize("settings", [
    law("linear friction", Friction=1e-6),
    law("linear friction", Friction=0),
    {**law("molecular-kinetic", Hopping_speed=1e5, Hopping_work=10), **ANGLE},
    {**law("Cox-Voinov", Capillary_number=1e-8), **ANGLE},
    {**law("two-mode", Friction=1e-6, Release_angle=30.001, Free_fraction=0.5), **ANGLE},
])
def test_constant_angle_is_the_limit(imbibe, settings):
    case = {"Gravity number": 0.2, **ellipse(1.5, 1), **until(0.05)}
    assert largest_error(imbibe({**case, **settings}).last, imbibe(case).last) < 5e-5


def test_pinning_stops_a_rising_front_at_its_height(imbibe):
    run = imbibe({**ellipse(1.5, 0.7), **law("two-mode", Friction=0.05, Release_angle=70, Free_fraction=0.7), **ANGLE,
                  "Gravity number": -0.5, **until(0.8)})
    assert run.last["front_depth"] == approx(np.cos(np.radians(70)) / (0.5 * np.cos(STATIC)), rel=1e-2)
    assert abs(run.front()["normal_speed"][-1]) < 0.02


def test_ranks_agree(imbibe):
    settings = {**law("Cox-Voinov", Capillary_number=1e-2), **ANGLE, "Gravity number": 0.2, **until(0.03)}
    assert largest_error(imbibe(settings, ranks=2).last, imbibe(settings).last) < 1e-7


@pytest.mark.parametrize("anisotropy", [0.25, 1])
def test_under_strong_friction_a_dry_start_spreads_alike_in_all_directions(imbibe, anisotropy):
    """The flow then costs next to no pressure, so every meniscus runs at 1 / friction."""
    run = imbibe({**DRY, **law("linear friction", Friction=1000), "Medium/Anisotropy": anisotropy, **until(200)})
    expected = {"front_radius": 1.2, "front_depth": 0.2, "wetted_volume": np.pi * (0.2 + np.pi * 0.02 + 0.016 / 3)}
    assert largest_error(run.last, expected, expected) < 1e-3


def test_an_acute_contact_line_does_not_outrun_the_law(imbibe):
    run = imbibe({**ellipse(2, 0.5, 45), **law("linear friction", Friction=1000), **until(300)})
    assert run.last["front_radius"] == approx(2.3, rel=3e-3)


@pytest.mark.parametrize("settings", [settings for _, settings in LAWS])
def test_the_grid_agrees_with_the_tracker(imbibe, settings):
    case = {**DRY, **settings, **QUIET, "Gravity number": 0.2, **until(0.5)}
    tracked, grid = imbibe({**case, "Mesh/Refinement": -1}), imbibe({**case, **GRID})
    assert largest_error(grid.last, tracked.last, ("wetted_volume", "front_depth")) < 1e-2


def test_so_does_an_octree(imbibe):
    case = {**DRY, **law("linear friction", Friction=0.3), **QUIET}
    grid = imbibe({**case, **GRID, "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    assert largest_error(grid.last, imbibe({**case, "Mesh/Refinement": -1}).last, ("wetted_volume",)) < 1e-2


def test_a_flat_front_on_the_grid(imbibe):
    """(H + friction) dH/dt = 1 + gravity H, within a wall."""
    drag, gravity, depth = 0.5, 0.5, 1
    time = depth / gravity + (drag - 1 / gravity) * np.log1p(gravity * depth) / gravity
    run = imbibe({**DRY, **law("linear friction", Friction=drag), **QUIET, "Gravity number": gravity,
                  "Reservoir/Insertion depth": 2, **until(time)})
    assert run.last["absorbed_volume"] == approx(np.pi * depth, rel=5e-3)


def test_a_sheets_late_law_with_friction(imbibe):
    drag, thickness = 1, 0.3
    run = imbibe({**DRY, **law("linear friction", Friction=drag), **QUIET, "Medium/Thickness": thickness,
                  **until(2, 8)})
    effective = 1 - 2 * np.log(2) / np.pi * thickness
    radii = [np.sqrt(run.at(time)["wetted_volume"] / (np.pi * thickness)) for time in (2, 8)]
    assert gauss(lambda radius: radius * np.log(radius / effective) + drag, *radii) == approx(6, rel=1e-2)
