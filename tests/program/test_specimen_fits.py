"""Fits to what laboratories measure on a sample. The readings are exact solutions."""
import numpy as np
import pytest
from scipy.special import erfc

from conftest import BUILD, approx
from fitting import BRIEF, CONDUCTIVITY, RING, fit_to, fitted, only, ring_curve
from test_materials import LEVEL, write


@pytest.mark.long
def test_profiles_with_their_own_depths(imbibe):
    times, depths = (values.ravel() for values in np.meshgrid([600, 3600], np.linspace(2, 60, 40), indexing="ij"))
    contents = 0.3 * erfc(1e-3 * depths / (2 * np.sqrt(1e-7 * times)))
    name = write(imbibe, "time (s),distance (mm),water_content", times[::-1], depths[::-1], contents[::-1])
    run = imbibe({**LEVEL, "Retention/Type": "table", "Retention/Table contents": "0, 0.3",
                  "Retention/Table diffusivities": "1e-7, 1e-7", "Medium/Sorptivity": 2e-4, "Medium/Porosity": 0.4,
                  "Fit/Data": name, "Fit/Parameters": "Medium/Sorptivity, Medium/Porosity"})
    assert fitted(run)["Medium/Sorptivity"]["value"] == approx(0.6 * np.sqrt(1e-7 / np.pi), 5e-3)
    assert fitted(run)["Medium/Porosity"]["value"] == approx(0.3, 5e-3)
    drawn = imbibe.call([BUILD / "imbibe-plot", run.directory])
    assert all(f"{kind}.png" in drawn.stdout for kind in ("fit", "profiles", "uptake")), drawn.stderr


def test_outflow_of_a_permeameter(imbibe):
    area, height, head, conductivity = np.pi * 0.05**2, 0.1, 0.05, 2e-5
    name = write(imbibe, "time (s),outflow (mL/s)", [600, 900, 1200], [1e6 * area * conductivity * 1.5] * 3)
    run = imbibe({**LEVEL, **BRIEF, "Gravity": 9.81, "Sample/Height": height, "Sample/Bottom": "seepage",
                  "Reservoir/Head": head, "Medium/Conductivity": 4e-5, "Medium/Suction head": 0.2,
                  "Medium/Porosity": 0.4, "Fit/Data": name, "Fit/Parameters": "Medium/Conductivity"})
    assert fitted(run)["Medium/Conductivity"]["value"] == approx(conductivity, 1e-3)


def test_uptake_per_area_with_a_table_from_a_file(imbibe):
    times = np.array([60, 300, 900, 3600])
    material = write(imbibe, "suction (m),water_content", [0.1, 1, 10], [0.3, 0.2, 0.02])
    name = write(imbibe, "time (s),uptake (kg/m^2)", times, 0.2 * np.sqrt(times), name="uptake.csv")
    run = imbibe({**LEVEL, "Retention/File": material, "Medium/Absorption coefficient": 0.1, "Fit/Data": name,
                  "Fit/Parameters": "Medium/Absorption coefficient"})
    assert fitted(run)["Medium/Absorption coefficient"]["value"] == approx(0.2, 5e-3)


def test_a_rings_record_may_use_a_specimens_names_for_other_things(imbibe):
    curve = only(ring_curve(), "absorbed_volume")
    others = ("outflow (mL/s)", "runoff_volume (mL)", "head (cm)", "depth (cm)", "uptake (kg/m^2)")
    data = {**curve, **{name: 1 + 0 * curve["time"] for name in others}}
    run = imbibe({**RING, **BRIEF, **fit_to(imbibe, data, "Medium/Conductivity"), "Medium/Conductivity": 1e-5})
    assert fitted(run)["Medium/Conductivity"]["value"] == approx(CONDUCTIVITY, 2e-3)
    assert all(f"'{name}' is not understood" in run.err for name in others)
