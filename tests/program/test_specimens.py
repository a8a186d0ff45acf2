"""Samples with edges, the weather and buried sources, on the grid."""
import numpy as np
import pytest

from conftest import approx, table, until
from specimens import specimen

GARDNER = {"Units": "SI", "Retention/Type": "Gardner", "Retention/Alpha": "4 /m", "Medium/Porosity": 0.4,
           "Medium/Conductivity": "1e-6 m/s"}
LOAM = {"Units": "SI", "Retention/Texture": "loam", "Retention/Initial suction head": "2 m"}
CORE = {"Sample/Shape": "cylinder", "Sample/Radius": "5 cm", "Sample/Height": "10 cm"}
BLOCK = {"Sample/Shape": "block", "Sample/Length": "13 cm", "Sample/Width": "9 cm", "Sample/Height": "10 cm"}
COARSE = {"Mesh/Refinement": -1, "Output/Error estimate": "false"}


def is_conserved(result):
    return np.abs(result.statistics["volume_defect"]).max() < 1e-6


@pytest.mark.parametrize("name", ["leaching column", "sorbing and decaying", "storm and drying", "salt creeping up",
                                  "redistribution", "buried emitter",
                                  pytest.param("buried drip line", marks=pytest.mark.long)])
def test_reference(imbibe, name):
    settings, given, rows = specimen(name)
    result = imbibe(settings)
    assert {"column": "one dimension", "plane": "across the strip", "axis": "axisymmetric"}[given["geometry"]] \
        in result.out
    for time, expected in rows.items():
        row = result.at(time)
        assert row["water_content_1"] == approx(expected["water_content_1"], abs=0.005)
        for column, tolerance in {"absorbed": 5e-3, "drained": 5e-3, "evaporated": 1e-2}.items():
            if expected[column]:
                assert 1e6 * row[f"{column}_volume"] == approx(expected[column], tolerance)
    if given["rain"]:
        rain = float(given["rain"]) * float(given["duration"] or max(rows) / 3600)
        assert 1e6 * (result.last["absorbed_volume"] + result.last["runoff_volume"]) == approx(rain)
    assert is_conserved(result)


def test_disc_on_a_cylinder(imbibe):
    result = imbibe({"Sample/Shape": "cylinder", "Sample/Radius": 1.5, "Sample/Height": 6, "Reservoir/Radius": 1,
                     "Gravity number": 0.3, **until(0.4, 1.5)})
    assert result.at(0.4)["absorbed_volume"] == approx(4.876, 5e-3)
    assert result.at(1.5)["absorbed_volume"] == approx(12.07, 5e-3)
    assert result.last["widest_radius"] == approx(1.5)


@pytest.mark.parametrize("settings, volume", [
    ({"Sample/Shape": "cylinder", "Sample/Radius": 1.37, "Reservoir/Radius": 1}, np.pi * 1.37**2),
    ({"Sample/Shape": "cylinder", "Sample/Radius": 1.37, "Reservoir/Radius": 1, "Mesh/Dimension": 3}, np.pi * 1.37**2),
    ({"Sample/Shape": "block", "Sample/Length": 2.9, "Sample/Width": 2.3, "Reservoir/Radius": 1}, 2.9 * 2.3),
    ({"Sample/Shape": "block", "Sample/Length": 2.9, "Sample/Width": 2.3, "Drawing area/Shape": "rectangle",
      "Drawing area/Length": 2.9, "Drawing area/Width": 1, "Retention/Type": "Gardner"}, 2.9 * 2.3)])
def test_sealed_specimen_ends_with_its_pore_volume(imbibe, settings, volume):
    result = imbibe({**settings, **COARSE, "Sample/Height": 0.9, "Gravity number": 0.2, "Reservoir/Duration": 100,
                     **until(50, 1000)})
    for time in (50, 1000):
        assert result.at(time)["absorbed_volume"] == approx(0.9 * volume)
        assert result.at(time)["wetted_volume"] == approx(0.9 * volume)


def test_evaporation_from_a_water_table_is_limited(imbibe):
    case = {**GARDNER, "Reservoir/Type": "none", "Retention/Water table": "80 cm", **until(5e6, 1e7)}
    most = 1e-6 / np.expm1(4 * 0.8)
    for potential, actual in ((10 * most, most), (most / 2, most / 2)):
        result = imbibe({**case, "Medium/Evaporation": potential})
        assert (result.last["evaporated_volume"] - result.at(5e6)["evaporated_volume"]) / 5e6 == approx(actual, 5e-3)
        assert result.last["outflow"] == approx(-actual, 5e-3)


@pytest.mark.long
def test_buried_point_source(imbibe):
    flow, depth = 2e-8, 3
    result = imbibe({**GARDNER, "Reservoir/Type": "pump", "Reservoir/Flow rate": flow, "Reservoir/Radius": "5 mm",
                     "Reservoir/Depth": depth, "Probes/Depths": "3, 3.3, 2.8", "Probes/Radii": "0.25, 0, 0.1",
                     "Time/End time": 2e6, "Output/Error estimate": "false"})
    for number, (below, radius) in enumerate([(0, 0.25), (0.3, 0), (-0.2, 0.1)], 1):
        distance = np.hypot(below, radius)
        conductivity = 4 * flow * np.exp(2 * (below - distance)) / (4 * np.pi * distance)
        assert result.last[f"water_content_{number}"] == approx(0.4 * conductivity / 1e-6, 5e-3)


def test_saturated_core_drains_to_rest(imbibe):
    result = imbibe({**GARDNER, **CORE, "Sample/Height": "50 cm", "Sample/Bottom": "seepage",
                     "Retention/Initial content": 0.4, "Reservoir/Type": "none", "Time/End time": 1e7})
    assert result.last["drained_volume"] == approx(np.pi * 0.05**2 * 0.4 * (0.5 + np.expm1(-2) / 4), 5e-3)
    rows = table(result.directory / "profiles.csv")
    assert rows["head"] == approx(rows["depth"] - 0.5, abs=2e-3)
    assert is_conserved(result)


def test_open_faces_dry_at_the_potential_rate(imbibe):
    wet = {**LOAM, "Retention/Initial suction head": "10 cm", "Reservoir/Type": "none", "Sample/Sides": "open",
           "Sample/Bottom": "open", "Medium/Evaporation": "2 mm/d", "Medium/Anisotropy": 0.5, "Time/End time": "6 h"}
    for sample, area in ((CORE, np.pi * (50 + 100)), ({**CORE, "Mesh/Dimension": 3}, np.pi * (50 + 100)),
                         (BLOCK, 2 * (13 * 9 + 130 + 90))):
        result = imbibe({**wet, **sample, **COARSE})
        assert result.last["evaporated_volume"] == approx(1e-4 * area * 0.5e-3)
        assert is_conserved(result)


def test_more_dimensions_give_the_same(imbibe):
    case = {**LOAM, **CORE, "Sample/Bottom": "seepage", "Reservoir/Type": "rain", "Reservoir/Duration": "3 h",
            "Reservoir/Rain rate": "2 cm/h", "Medium/Evaporation": "5 mm/d", "Time/End time": "3 d"}
    column, section = imbibe(case), imbibe({**case, "Mesh/Dimension": 2})
    assert "one dimension" in column.out and "two dimensions" in section.out
    for name in ("absorbed_volume", "evaporated_volume", "drained_volume", "runoff_volume"):
        assert section.last[name] == approx(column.last[name], abs=2 * (section.errors[name] + column.errors[name]))


def test_strip_along_either_side(imbibe):
    def strip(length, width, across, azimuth):
        return imbibe({**LOAM, **BLOCK, **COARSE, "Sample/Length": length, "Sample/Width": width,
                       "Drawing area/Shape": "rectangle", "Drawing area/Length": length, "Drawing area/Width": width,
                       across: "2 cm", "Probes/Depths": "1 cm", "Probes/Radii": "2 cm", "Probes/Azimuths": azimuth,
                       "Time/End time": "20 min"}).last

    first, second = strip(0.2, 0.1, "Drawing area/Length", 0), strip(0.1, 0.2, "Drawing area/Width", 90)
    for name in ("absorbed_volume", "water_content_1"):
        assert second[name] == approx(first[name])
    assert (second["front_length"], second["front_width"]) == (approx(0.1), approx(first["front_length"]))


def test_weather_as_a_schedule_and_as_formulas(imbibe):
    (imbibe.folder / "weather.csv").write_text(
        "time (h),rain (mm/h),evaporation (mm/d)\n0,0,4\n10,30,0\n12,0,6\n")
    case = {**LOAM, "Reservoir/Type": "rain", "Time/End time": "4 d"}
    scheduled = imbibe({**case, "Reservoir/Schedule": "weather.csv", "Reservoir/Period": "1 d"})
    hour = "mod(t, 86400) / 3600"
    spelled = imbibe({**case, "Reservoir/Rain rate": f"({hour} >= 10 && {hour} < 12) * 30e-3 / 3600",
                      "Medium/Evaporation": f"(({hour} < 10) * 4e-3 + ({hour} >= 12) * 6e-3) / 86400"})
    assert "those of 1 m^2" in scheduled.out
    assert scheduled.last["absorbed_volume"] + scheduled.last["runoff_volume"] == approx(0.24)
    for name in ("absorbed_volume", "evaporated_volume"):
        assert spelled.last[name] == approx(scheduled.last[name], abs=scheduled.errors[name])


@pytest.mark.parametrize("case, days", [
    ({"Retention/Texture": "sandy clay", "Retention/Water table": "83.4 cm", "Layers/Textures": "silt",
      "Reservoir/Rain rate": "steps(0 d, 60 mm/d, 3 d, 0, 11 d, 12 mm/d)", "Medium/Evaporation": "2 mm/d"}, 12),
    ({**LOAM, **CORE, "Sample/Height": "44 cm", "Retention/Texture": "clay loam",
      "Layers/Textures": "sandy clay loam", "Reservoir/Rain rate": "steps(0 d, 0, 4 d, 50 mm/d)"}, 5)])
def test_what_has_dried_away_or_is_faint_has_no_front(imbibe, case, days):
    """The last shower's front is where the gain is half its largest, as the profiles show."""
    result = imbibe({"Units": "SI", "Reservoir/Type": "rain", "Layers/Depths": "11 cm", **case,
                     **until(1e-3, days * 86400)})
    profiles = table(result.directory / "profiles.csv")
    first, last = (profiles[profiles["time"] == time] for time in (1e-3, days * 86400))
    gain = last["water_content"] - np.interp(last["depth"], first["depth"], first["water_content"])
    past = np.argmax(gain < gain.max() / 2)
    front = np.interp(gain.max() / 2, gain[[past, past - 1]], last["depth"][[past, past - 1]])
    assert result.last["greatest_depth"] == approx(front, 0.02)


def test_smooth_evaporation_is_followed(imbibe):
    result = imbibe({**LOAM, **CORE, "Retention/Initial suction head": "5 cm", "Reservoir/Type": "none",
                     "Medium/Evaporation": "2e-8 * max(0, sin(2 * pi * t / 86400))", "Time/End time": "5 d"})
    assert result.last["evaporated_volume"] == approx(np.pi * 0.05**2 * 2e-8 * 5 * 86400 / np.pi, 1e-3)


@pytest.mark.parametrize("case", [specimen("storm and drying")[0],
                                  {**LOAM, **CORE, **COARSE, "Reservoir/Radius": "2 cm", "Reservoir/Duration": "1 h",
                                   "Sample/Bottom": "free drainage", "Sample/Sides": "open",
                                   "Medium/Evaporation": "5 mm/d", **until(7200, 86400)},
                                  {"Sample/Shape": "cylinder", "Sample/Radius": 1, "Sample/Height": 3,
                                   "Sample/Bottom": "seepage", "Gravity number": 1, "Reservoir/Duration": 4,
                                   **until(3, 8)}])
def test_ranks_resuming_and_repeating_agree(imbibe, case):
    whole = imbibe(case)
    first = case["Output/Times"].split(",")[0]
    imbibe({**case, "Output/Directory": "parts", "Time/End time": first, "Output/Times": ""})
    resumed = imbibe({**case, "Output/Directory": "parts", "Resume": "true"}, ranks=2)
    repeated = imbibe(case=whole.directory / "parameters.prm")
    for other in (resumed, repeated):
        for name in ("absorbed_volume", "drained_volume", "wetted_volume", "greatest_depth"):
            assert other.last[name] == approx(whole.last[name], 1e-6)
        profiles = [table(one.directory / "profiles.csv")["water_content"] for one in (whole, other)]
        assert profiles[1] == approx(profiles[0], abs=1e-6)


@pytest.mark.parametrize("settings, words", [
    ({"Sample/Shape": "cylinder", "Sample/Radius": 0.1}, "Sample/Height must be set"),
    ({**CORE, "Sample/Sides": "open"}, "without Medium/Evaporation"),
    ({**CORE, "Sample/Bottom": "free drainage", "Gravity": -9.81}, "draws the liquid towards it"),
    ({**CORE, "Reservoir/Type": "rain", "Reservoir/Rain rate": 1e-6, "Reservoir/Radius": 0.01}, "all over the top"),
    ({**CORE, "Reservoir/Type": "none", "Gravity": 0}, "leaves nothing to move"),
    ({**CORE, "Reservoir/Radius": 0.01, "Reservoir/Depth": 0.2}, "above the bottom"),
    ({**CORE, "Probes/Depths": 0.01, "Probes/Radii": 0.06}, "the sample's side"),
    ({**CORE, "Medium/Thickness": 0.2}, "give only one"),
    ({"Reservoir/Radius": 0.01, "Sample/Bottom": "seepage"}, "would be ignored")])
def test_refusals(imbibe, settings, words):
    assert words in imbibe.refuses({**LOAM, **settings})
