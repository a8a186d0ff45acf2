"""The flow at the two corners against the leading terms of a wedge."""
import numpy as np
from conftest import approx, ellipse
from imbibe.corners import fit_contact_line, fit_drawing_edge
from imbibe.results import Run


def snapshot(imbibe, name, settings=None):
    return Run(imbibe(settings, case=imbibe.example("thesis/" + name)).directory)


def test_drawing_edge_has_the_spheroids_singularity(imbibe):
    fit = fit_drawing_edge(snapshot(imbibe, "snapshot", {**ellipse(2**0.5, 1), "Mesh/Refinement": 1}))
    assert fit.exponent == approx(-0.5, abs=0.02)
    assert fit.coefficient == approx(1 / (np.sqrt(2) * np.arctan(1)), rel=0.03)
    assert fit.misfit < 0.05


def test_obtuse_contact_line(imbibe):
    fit = fit_contact_line(snapshot(imbibe, "corner_obtuse"))
    assert fit.exponent == approx(-0.25, abs=0.02)
    assert fit.coefficient == approx(-0.616, rel=0.03)  # by boundary elements
    assert fit.misfit < 0.03


def test_acute_contact_line(imbibe):
    fit = fit_contact_line(snapshot(imbibe, "corner_acute"))
    assert fit.exponent == approx(0.5, abs=0.02)
    assert fit.gravity_term == approx(-0.5 * np.sqrt(3), rel=0.03)
    assert fit.misfit < 0.03


def test_right_angle_under_gravity(imbibe):
    fit = fit_contact_line(snapshot(imbibe, "corner_right"))
    assert fit.gravity_term == approx(1 / np.pi, rel=0.03)
    assert fit.misfit < 0.03


def test_right_angle_without_gravity(imbibe):
    fit = fit_contact_line(snapshot(imbibe, "snapshot"))
    assert fit.coefficient == approx(0.2958, rel=1e-3)
    assert fit.misfit < 0.03


def test_friction_bounds_the_speed_at_an_obtuse_contact_line(imbibe):
    def speed(size, law):
        return snapshot(imbibe, "snapshot_obtuse", {"Mesh/Contact line size": size, **law}).front()["normal_speed"][0]

    friction = {"Front law/Type": "linear friction", "Front law/Friction": 0.01}
    assert speed(1e-7, {}) / speed(1e-5, {}) == approx(100**(1 - 90 / 144), rel=0.03)
    assert speed(1e-7, friction) == approx(speed(1e-5, friction), rel=1e-2)
