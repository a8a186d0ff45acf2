import numpy as np
import pytest
from conftest import DRY, MEASURES, approx, ellipse, gauss, largest_error, until

GRID = {"Method": "fixed grid"}


def layers(depth, permeability, porosity=1, pore_radius=1):
    return {"Medium/Type": "layered", "Layers/Depths": depth, "Layers/Permeabilities": permeability,
            "Layers/Porosities": porosity, "Layers/Pore radii": pore_radius}


@pytest.mark.parametrize("stretch", [0.5, 2])
def test_anisotropy_is_a_stretch(imbibe, stretch):
    plain = imbibe({"Gravity number": 0.2, **ellipse(1.5, 1), **until(0.3)}).last
    run = imbibe({"Gravity number": 0.2 / stretch, "Medium/Anisotropy": stretch**2, **ellipse(1.5, stretch),
                  **until(0.3)})
    assert largest_error(run.last,
                         {name: plain[name] * (stretch if name != "front_radius" else 1) for name in MEASURES}) < 1e-3
    assert abs(run.last["balance_defect"]) < 1e-3


@pytest.mark.parametrize("anisotropy", [0.1, 5])
def test_anisotropic_results_obey_the_equations_as_written(imbibe, anisotropy):
    gravity, friction = 0.3, 0.2
    run = imbibe({"Gravity number": gravity, "Medium/Anisotropy": anisotropy, **ellipse(2, 2), **until(0),
                  "Front law/Type": "linear friction", "Front law/Friction": friction, "Output/Angle distance": 0.4})
    frame, front = run.frame(), run.front()[1:]  # the velocity is not smooth at the contact line
    assert run.last["front_angle"] == approx(np.degrees(np.arccos(0.1)), abs=0.01)
    assert run.last["wetted_volume"] == approx(16 * np.pi / 3, rel=1e-4)

    places = np.c_[front["r"], front["z"]]
    nodes = np.linalg.norm(frame.nodes - places[:, None], axis=2).argmin(axis=1)
    speed, margin = front["normal_speed"], 0.01 * front["normal_speed"].max()
    np.testing.assert_allclose(np.sum(frame.velocity[nodes] * places / 2, axis=1), speed, atol=margin)
    np.testing.assert_allclose((frame.pressure[nodes] + 1) / friction, speed, atol=margin)

    axis = np.flatnonzero(frame.nodes[:, 0] == 0)
    axis = axis[np.argsort(frame.nodes[axis, 1])]
    slope = np.gradient(frame.pressure[axis], frame.nodes[axis, 1], edge_order=2)
    np.testing.assert_allclose(frame.velocity[axis, 1], -anisotropy * (slope + gravity), rtol=0.02)


def test_anisotropic_layers_against_the_flat_front(imbibe):
    run = imbibe({**DRY, **layers(0.05, 0.25, 0.6), "Medium/Anisotropy": 0.3, "Stop/Depth": 0.08})
    assert run.last["time"] == approx(two_layer_time(0.05, 0.08, 0.25, 0.6) / 0.3, rel=1e-3)


def test_graded_medium_against_the_flat_front(imbibe):
    run = imbibe({**DRY, "Medium/Type": "graded", "Medium/Permeability factor": "exp(5 * z)",
                  "Medium/Porosity factor": "1 + 3 * z", "Stop/Depth": 0.12})
    assert run.last["time"] == approx(gauss(lambda h: (1 - 3 * h) * np.expm1(5 * h) / 5, 0, 0.12), rel=1e-3)
    assert abs(run.last["volume_defect"]) < 1e-3


@pytest.mark.parametrize("method", [until(0), {**DRY, **GRID, "Mesh/Refinement": -2}])
def test_a_medium_too_fine_for_the_mesh_is_warned_of(imbibe, method):
    graded = {**method, "Medium/Type": "graded", "Output/Error estimate": "false"}
    assert imbibe({**graded, "Medium/Permeability factor": "exp(z)"}).err == ""
    assert "within one cell" in imbibe({**graded, "Medium/Permeability factor": "1 + 0.9 * sin(30 * r)"}).err


def two_layer_time(top, depth, permeability, porosity, pore_radius=1):
    below = depth - top
    return top**2 / 2 + porosity * pore_radius * (top * below + below**2 / (2 * permeability))


def test_two_layers_against_the_flat_front(imbibe):
    run = imbibe({**DRY, **layers(0.05, 0.25, 0.6), "Stop/Depth": 0.08})
    assert run.last["time"] == approx(two_layer_time(0.05, 0.08, 0.25, 0.6), rel=1e-3)
    assert abs(run.last["volume_defect"]) < 1e-3


def test_a_jump_in_pore_size_converges_at_first_order(imbibe):
    settings = {**DRY, **layers(0.05, 2, 1.2, 1.5), "Stop/Depth": 0.07, "Time/Scheme": "linearly implicit"}
    coarse, fine = (imbibe({**settings, "Mesh/Refinement": level}).last["time"] for level in (-1, 0))
    exact = two_layer_time(0.05, 0.07, 2, 1.2, 1.5)
    assert fine == approx(exact, rel=1e-2)
    assert 2 * fine - coarse == approx(exact, rel=2e-3)


def test_a_strong_barrier_is_warned_of(imbibe):
    assert imbibe({**DRY, **layers(0.1, 1, pore_radius=10)}, "--validate").err == ""
    assert "noisy" in imbibe({**DRY, **layers(0.1, 1, pore_radius=50)}, "--validate").err


def test_two_layers_converge_to_the_fixed_grid(imbibe):
    settings = {**DRY, **layers(0.3, 0.2, 0.7), **until(0.25)}
    grid = imbibe({**settings, **GRID, "Mesh/Refinement": 1}).last
    runs = [imbibe({**settings, "Mesh/Refinement": level}) for level in (-1, 0)]
    coarse, fine = (largest_error(run.last, grid) for run in runs)
    assert fine < 1.5e-3 and fine < coarse / 2

    # Along the interface the velocity jumps as the permeability does; across it, not at all.
    frame = runs[1].frame()
    on_interface = np.flatnonzero(frame.nodes[:, 1] == -0.3)
    upper, lower = np.split(on_interface, 2)
    upper, lower = (side[np.argsort(frame.nodes[side, 0])] for side in (upper, lower))
    assert len(upper) > 10
    np.testing.assert_allclose(frame.velocity[lower], frame.velocity[upper] * [0.2, 1])
