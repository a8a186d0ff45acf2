import numpy as np
import pytest
from conftest import DRY, MEASURES, ellipse, gauss, largest_error, until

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


def test_graded_medium_against_the_flat_front(imbibe):
    run = imbibe({**DRY, "Medium/Type": "graded", "Medium/Permeability factor": "exp(5 * z)",
                  "Medium/Porosity factor": "1 + 3 * z", "Stop/Depth": 0.12})
    assert run.last["time"] == pytest.approx(gauss(lambda h: (1 - 3 * h) * np.expm1(5 * h) / 5, 0, 0.12), rel=1e-3)
    assert abs(run.last["volume_defect"]) < 1e-3


def two_layer_time(top, depth, permeability, porosity, pore_radius=1):
    below = depth - top
    return top**2 / 2 + porosity * pore_radius * (top * below + below**2 / (2 * permeability))


def test_two_layers_against_the_flat_front(imbibe):
    run = imbibe({**DRY, **layers(0.05, 0.25, 0.6), "Stop/Depth": 0.08})
    assert run.last["time"] == pytest.approx(two_layer_time(0.05, 0.08, 0.25, 0.6), rel=1e-3)
    assert abs(run.last["volume_defect"]) < 1e-3


def test_a_jump_in_pore_size_converges_at_first_order(imbibe):
    settings = {**DRY, **layers(0.05, 2, 1.2, 1.5), "Stop/Depth": 0.07, "Time/Scheme": "linearly implicit"}
    coarse, fine = (imbibe({**settings, "Mesh/Refinement": level}).last["time"] for level in (-1, 0))
    exact = two_layer_time(0.05, 0.07, 2, 1.2, 1.5)
    assert fine == pytest.approx(exact, rel=1e-2)
    assert 2 * fine - coarse == pytest.approx(exact, rel=2e-3)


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
