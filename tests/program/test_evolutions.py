import numpy as np
import pytest
from conftest import MEASURES, approx, ellipse, largest_error, reference, until


@pytest.mark.parametrize("gravity", [0, 0.2])
@pytest.mark.parametrize("case", ["acute", "right", "obtuse"])
def test_matches_the_boundary_element_reference(imbibe, case, gravity):
    settings, rows = reference(case, gravity)
    run = imbibe(settings)
    for time, expected in rows.items():
        assert largest_error(run.at(time), expected) < 1e-3
    assert run.err == ""

    statistics = run.statistics
    gained = statistics["wetted_volume"][-1] - statistics["wetted_volume"][0]
    mean_influx = (statistics["influx"][1:] + statistics["influx"][:-1]) / 2
    assert gained == approx(mean_influx @ np.diff(statistics["time"]), rel=1e-3)
    assert np.abs(statistics["volume_defect"]).max() < 2e-4
    assert np.abs(statistics["balance_defect"]).max() < 3e-4


def test_defects_expose_a_crude_run(imbibe):
    fine, crude = (imbibe({"Mesh/Quarter points": quarter, "Mesh/Edge size": size, **until(0.3)}).last
                   for quarter, size in (("true", 0.004), ("false", 1)))
    error = abs(crude["wetted_volume"] / fine["wetted_volume"] - 1)
    assert error > 1e-3
    assert error / 3 < abs(crude["balance_defect"]) < 3 * error


def test_drawing_radius_only_rescales(imbibe):
    unit = imbibe({"Gravity number": 0.2, **ellipse(1.5, 1), **until(0.1)}).last
    double = imbibe({"Gravity number": 0.1, "Reservoir/Radius": 2, **ellipse(3, 2), **until(0.4)}).last
    for name, factor in zip(MEASURES, (2, 2, 8, 2)):
        assert double[name] == approx(factor * unit[name], rel=1e-7)
    assert double["balance_defect"] == approx(unit["balance_defect"], abs=1e-8)


@pytest.mark.long
def test_ranks_agree(imbibe):
    settings = {"Gravity number": 0.2, **ellipse(1.5, 2, 100), **until(0.3)}
    one, two, three = (imbibe(settings, ranks=ranks) for ranks in (1, 2, 3))
    assert "on 3 ranks" in (three.directory / "log.txt").read_text()
    for other in two, three:
        for name in ("time", *MEASURES):
            np.testing.assert_allclose(other.statistics[name], one.statistics[name], rtol=1e-7)
        np.testing.assert_allclose(other.front()["normal_speed"], one.front()["normal_speed"], atol=1e-7)
