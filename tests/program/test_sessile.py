"""A drop that spreads by itself."""
import csv

import numpy as np
import pytest
from conftest import BUILD, DRY, ROOT, SAND, approx, largest_error, until
from fitting import BRIEF, fit_to, fitted

QUIET = {"Output/Error estimate": "false"}
DEFAULTS = dict(volume=3e-14, viscosity=0.01, tension=0.035, permeability=2e-15, porosity=0.45, suction=1.4e5,
                advancing=20)
PATHS = {"volume": "Reservoir/Volume", "viscosity": "Liquid/Viscosity", "tension": "Liquid/Surface tension",
         "permeability": "Medium/Permeability", "porosity": "Medium/Porosity", "suction": "Medium/Capillary pressure",
         "advancing": "Reservoir/Advancing angle", "receding": "Reservoir/Receding angle",
         "friction": "Reservoir/Line friction"}
COLUMNS = ("drawing_radius", "drop_angle", "front_radius", "front_depth")


def sessile_case(name):
    """Its settings and its rows; the last is when the drop is gone."""
    with open(ROOT / "tests/data/sessile.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == name]
    options = {**DEFAULTS, **dict(word.split("=") for word in rows[0]["options"].split())}
    settings = {"Units": "SI", **DRY, "Gravity": 0, "Liquid/Density": 1000, "Reservoir/Type": "sessile drop",
                **{PATHS[key]: value for key, value in options.items() if key in PATHS},
                **until(*(row["time"] for row in rows[:-1]), 100)}
    if "sheet" in name:
        settings["Medium/Thickness"] = rows[-1]["front_depth"]
    return settings, [{key: float(value) for key, value in list(row.items())[2:] if value} for row in rows]


def errors_against(run, rows, volume):
    errors = []
    for row in rows:
        found = run.last if row is rows[-1] else run.statistics[np.argmin(abs(run.statistics["time"] - row["time"]))]
        errors.append({"drop_volume": (volume - found["absorbed_volume"] - row["drop_volume"]) / volume,
                       **{name: found[name] / row[name] - 1 for name in ("time", *COLUMNS) if name in row}})
    return errors


@pytest.mark.parametrize("name", ["ink on ceramic", "drop on powder", "oil on a sheet"])
def test_the_reference_drops(imbibe, name):
    settings, rows = sessile_case(name)
    runs = [imbibe({**settings, **QUIET, "Mesh/Refinement": level}) for level in (-2, 0)]
    coarse, fine = (max(abs(error) for row in errors_against(run, rows, float(settings["Reservoir/Volume"]))
                        for error in row.values()) for run in runs)
    assert fine < min(1e-2, coarse)


def test_the_tracker_takes_a_spreading_drop_too(imbibe):
    settings, rows = sessile_case("drop on powder")
    run = imbibe({**settings, **QUIET, **until(0.05), "Method": "front tracking", "Mesh/Refinement": -1})
    assert largest_error(run.last, rows[0], COLUMNS) < 1e-2


def test_without_uptake_it_spreads_by_tanners_law(imbibe):
    """The law's angle is that of a flat cap, which at 6 degrees is off by 1e-3."""
    volume, first = 1e-9, 2.3e-3
    run = imbibe({**SAND, **DRY, **QUIET, "Reservoir/Type": "sessile drop", "Reservoir/Radius": first, "Gravity": 0,
                  "Reservoir/Volume": volume, "Reservoir/Advancing angle": 0, "Medium/Permeability": 1e-24,
                  **until(30)})
    tenth = first**10 + 10 * 0.072 * (4 * volume / np.pi)**3 * 30 / (9e-3 * np.log(1e4))
    assert run.last["drawing_radius"] == approx(tenth**0.1, rel=2e-3)
    assert run.last["drawing_radius"] > 1.4 * first
    depth = np.sqrt(2 * 1e-24 * 2 * 0.072 * np.cos(np.pi / 6) / 2e-5 * 30 / (0.36 * 1e-3))
    assert run.last["front_depth"] == approx(depth, rel=1e-2)


@pytest.mark.parametrize("method, tolerance", [("automatic", 2e-3), ("fixed grid", 5e-3)])
@pytest.mark.parametrize("time, friction", [(0.2192, 1e12), (0.5678, 1e-3)])
def test_the_pinned_and_the_receding_drop_are_its_limits(imbibe, time, friction, method, tolerance):
    """Fine pores leave no room for its Laplace pressure."""
    angle = np.degrees(2 * np.arctan(2 * np.sinh(np.arcsinh(3 * 3 * 0.36 / np.pi) / 3)))
    run = imbibe({**SAND, **DRY, **QUIET, "Gravity": 0, "Method": method, "Reservoir/Type": "sessile drop",
                  "Medium/Pore radius": 2e-8, "Medium/Permeability": 1e-17, "Reservoir/Volume": 3 * 0.36 * 2e-3**3,
                  "Reservoir/Advancing angle": angle, "Reservoir/Receding angle": angle,
                  "Reservoir/Line friction": friction, **until(1e6)})
    scale = 0.36 * 1e-3 * 2e-3**2 / (1e-17 * 2 * 0.072 * np.cos(np.pi / 6) / 2e-8)
    assert run.last["time"] == approx(time * scale, rel=tolerance)


@pytest.mark.long
def test_a_goniometers_file_gives_the_permeability_and_the_friction(imbibe):
    settings, rows = sessile_case("drop on powder")
    data = {"Age (s)": [row["time"] for row in rows[:-1]], "Vol (uL)": [1e9 * row["drop_volume"] for row in rows[:-1]],
            "BD (mm)": [2e3 * row["drawing_radius"] for row in rows[:-1]],
            "CA (°)": [row["drop_angle"] for row in rows[:-1]]}
    found = fitted(imbibe({**settings, **BRIEF, "Medium/Permeability": 6e-14, "Reservoir/Line friction": 1,
                           "Fit/Columns": "time: Age, drop_volume: Vol, drawing_radius: BD / 2, drop_angle: CA",
                           **fit_to(imbibe, data, "Medium/Permeability, Reservoir/Line friction")}))
    assert found["Medium/Permeability"]["value"] == approx(2e-14, rel=0.03, abs=0)
    assert found["Reservoir/Line friction"]["value"] == approx(3, rel=0.1)


@pytest.mark.long
def test_ranks_agree_it_resumes_and_is_drawn(imbibe):
    settings = {**sessile_case("drop on powder")[0], **QUIET, "Mesh/Refinement": -1.5, "Gravity": 9.81, **until(0.1, 1)}
    whole = imbibe(settings)
    imbibe({**settings, "Output/Directory": "parts", **until(0.1)}, ranks=2)
    parts = imbibe({**settings, "Output/Directory": "parts", "Resume": "true"})
    assert largest_error(parts.last, whole.last, COLUMNS) < 1e-6
    assert imbibe.call([BUILD / "imbibe-plot", whole.directory, "--only", "drop", "animation"]).returncode == 0
    assert {path.name for path in (whole.directory / "plots").iterdir()} == {"drop.png", "animation.gif"}
    scene = imbibe.call([BUILD / "imbibe-paraview", whole.directory, imbibe.folder / "scene.png"]).stdout
    bounds = [float(word) for word in scene.split("Drop: ")[1].splitlines()[0].split()[3:]]
    radius, angle = whole.last["drawing_radius"], np.radians(whole.last["drop_angle"])
    assert [bounds[1], bounds[5]] == approx([radius, radius * np.tan(angle / 2)], rel=1e-4)


def test_a_heavy_drop_is_warned_of_and_bad_angles_are_refused(imbibe):
    settings = {**sessile_case("drop on powder")[0], "Gravity": 9.81}
    assert "spherical cap" not in imbibe(settings, "--validate").err
    assert "too large to be a spherical cap" in imbibe({**settings, "Reservoir/Volume": "0.2 mL"}, "--validate").err
    assert "must not exceed" in imbibe.refuses({**settings, "Reservoir/Receding angle": 60})
    assert "needs Units = SI" in imbibe.refuses({"Reservoir/Type": "sessile drop"})
