"""Changes to a random case that must change nothing beyond its stated errors.

IMBIBE_SEEDS=20 tries that many cases of each generator for each change, in place of one.
"""
import itertools
import os
import random
import re
import sys

import pytest
from conftest import DRY, MEASURES, ROOT, largest_error, table

sys.path.insert(0, str(ROOT / "tests/benchmark"))
from generators import GENERATORS, with_table_in  # noqa: E402
from seeds import NEVER_NEGATIVE, may_be_negative  # noqa: E402

COUNT = int(os.environ.get("IMBIBE_SEEDS", 1))
FROM_ORIGIN = {"front_radius", "widest_radius"}
SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "": 1}
STEPS = re.compile(r"steps\((.*)\)")
PATTERN = "Drawing area/File"
OUTLINE = "Sample/Outline"


def seconds(text):
    number, _, unit = str(text).strip().partition(" ")
    return float(number) * SECONDS[unit]


def steps_of(case):
    """The path of its schedule, and that as pairs of a time and a value."""
    for path, value in case.items():
        if found := STEPS.fullmatch(str(value)):
            parts = found[1].split(", ")
            return path, [(seconds(time), level) for time, level in zip(parts[::2], parts[1::2])]
    return None, []


def with_column(case, name, change, path=PATTERN):
    return {**case, path: {**case[path], name: [change(value) for value in case[path][name]]}}


def is_print(case):
    return PATTERN in case and case.get("Sample/Shape") != "sheet"


# Each gives nothing for a case that it does not suit. Otherwise it gives a function of the first run's last row.

def shifted(case, dice):
    x, y = dice.uniform(-5e4, 5e4), dice.uniform(-5e4, 5e4)
    return is_print(case) and (
        lambda last: with_column(with_column(case, "x (um)", lambda own: own + x), "y (um)", lambda own: own + y))


def mirrored(case, dice):
    if OUTLINE in case and "Layers/Regions" not in case:
        return lambda last: with_column(case, "y (mm)", lambda own: -own, OUTLINE)
    return is_print(case) and (lambda last: with_column(case, dice.choice(["x (um)", "y (um)"]), lambda own: -own))


def delayed(case, dice):
    end = seconds(case["Time/End time"])
    if "Solute/Initial concentration" in case or case.get("Solute/Concentration", 1) != 1:  # These would not wait.
        return None
    if PATTERN in case:
        return is_print(case) and (lambda last: with_column(case, "time (ms)", lambda own: own + 5000))
    if "Reservoir/Duration" in case or "Output/Times" in case:
        return None
    wait = dice.uniform(0.3, 30) * end
    later = {**case, "Time/End time": wait + end}
    if "Units" not in case and "Reservoir/Type" not in case and "Reservoir/Radius" not in case:
        pressure = re.sub(r"\bt\b", f"(t - {wait})", str(case.get("Reservoir/Pressure", 0)))
        return lambda last: {**later, "Reservoir/Pressure": f"t < {wait} ? -2 : {pressure}"}
    if "Reservoir/Flow rate" not in case:
        return None
    steps = steps_of(case)[1] or [(0, case["Reservoir/Flow rate"])]
    later["Reservoir/Flow rate"] = "steps(0, 0" + "".join(f", {wait + time}, {rate}" for time, rate in steps) + ")"
    is_still = not {"Retention/Initial suction head", "Retention/Profile depths", "Sample/Bottom"} & set(case) and not (
        "Retention/Water table" in case and "Medium/Evaporation" in case)
    return is_still and (lambda last: later)


def with_a_layer_split(case, dice):
    is_uniform = not {"Medium/Type", "Layers/Depths", "Retention/Table diffusivities"} & set(case)
    return is_uniform and case.get("Reservoir/Type") != "none" and (lambda last: {
        **case, "Medium/Type": "layered", "Layers/Depths": dice.uniform(0.2, 0.9) * min(last["front_depth"], 0.25)})


def as_a_formula(case, dice):
    path, steps = steps_of(case)
    return path and (lambda last: {**case, path: "".join(
        f"t / {end} < 1 ? {level} : " for (_, level), (end, _) in zip(steps, steps[1:])) + steps[-1][1]})


def with_an_output_time(case, dice):
    return "Output/Times" not in case and (
        lambda last: {**case, "Output/Times": 10**dice.uniform(-2, -0.01) * last["time"]})


def without_shortcuts(case, dice):
    return lambda last: {**case, "Mesh/Shortcuts": "false"}


CHANGES = (shifted, mirrored, delayed, with_a_layer_split, as_a_formula, with_an_output_time, without_shortcuts)


def trials(number, change, name):
    seeds = (seed for seed in range(100 + 10 * number, 1000) if change(GENERATORS[name](seed), random.Random(seed)))
    marks = [pytest.mark.long] * (name in ("histories", "solutes", "sheets"))
    return [pytest.param(change, name, seed, marks=marks, id=f"{change.__name__}-{name}-{seed}")
            for seed in itertools.islice(seeds, COUNT)]


@pytest.mark.parametrize("change, name, seed", [trial for number, change in enumerate(CHANGES)
                                                for name in GENERATORS for trial in trials(number, change, name)])
def test_nothing_changes(imbibe, change, name, seed):
    def run(case):
        result = imbibe(with_table_in(imbibe.folder, {"Mesh/Refinement": -1, **case, "Method": "fixed grid",
                                                      "Output/Fields": "false"}))
        rows = result.statistics
        for column in set(NEVER_NEGATIVE) & set(rows.dtype.names):
            assert may_be_negative(column, case) or rows[column].min() >= -1e-6 * abs(rows[-1]["absorbed_volume"])
        return result, dict(zip(result.errors, table(result.directory / "errors.csv")["value"]))

    case = GENERATORS[name](seed)
    first, before = run(case)
    second, after = run(change(case, random.Random(seed))(first.last))
    moved = {shifted: FROM_ORIGIN, mirrored: FROM_ORIGIN, delayed: {"time", "surface_free_time"}}.get(change, set())
    for column in (before.keys() & after.keys()) - moved:
        allowed = first.errors[column] + second.errors[column] + 1e-6 * abs(before[column])
        assert abs(after[column] - before[column]) <= allowed, column


@pytest.mark.parametrize("name", ["combinations", "samples", pytest.param("sheets", marks=pytest.mark.long)])
@pytest.mark.parametrize("seed", range(200, 200 + 3 * COUNT))
def test_a_run_resumed_on_other_ranks_is_the_same(imbibe, name, seed):
    case = {**with_table_in(imbibe.folder, GENERATORS[name](seed)), "Method": "fixed grid",
            "Output/Fields": "false", "Output/Error estimate": "false", "Output/Times": ""}
    halfway = 0.4 * imbibe(case).last["time"]
    whole = imbibe({**case, "Output/Times": halfway}).last
    parts = {**case, "Output/Directory": "parts"}
    imbibe({**parts, "Time/End time": halfway})
    resumed = imbibe({**parts, "Output/Times": halfway, "Resume": "true"}, ranks=2).last
    reach = "front_length" if name == "sheets" else "greatest_depth"
    assert largest_error(resumed, whole, ("time", "absorbed_volume", "wetted_volume", reach)) < 1e-5


@pytest.mark.parametrize("settings", [{}, {"Gravity number": 0.5, "Time/End time": 1e-3},
                                      {"Retention/Type": "van Genuchten", "Retention/N": 2, "Time/End time": 1e-3}])
def test_the_single_step_and_the_rim_give_the_full_solve(imbibe, settings):
    case = {**DRY, "Method": "fixed grid", "Mesh/Refinement": -1, **settings}
    short, full = imbibe(case), imbibe({**case, "Mesh/Shortcuts": "false"})
    assert short.statistics["cells"].sum() < 0.7 * full.statistics["cells"].sum()
    for column in MEASURES:
        assert abs(short.last[column] - full.last[column]) <= short.errors[column] + full.errors[column], column
