"""Runs random cases on the fixed grid, and holds the errors that they state against their true ones.

The truth is the tracked front's result where that runs without a warning, and otherwise that of the next finer level.
It fails unless every valid case finishes, 95 % of the errors are at least half the true ones, and none is under a
tenth.
"""
import argparse
import json
import math
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from generators import GENERATORS, with_table_in
from measure import EMPTY, imbibe

SLOW = 30
TRACKED = 3e-4  # the tracker's usual error
SIZED_BY = {"influx": "influx", "outflow": "outflow", "front_radius": "widest_radius"}  # for what is 0 but for rounding
NEVER_NEGATIVE = ("wetted_volume", "absorbed_volume", "drained_volume", "runoff_volume", "evaporated_volume",
                  "solute_held")


def run(case, **changes):
    with tempfile.TemporaryDirectory() as folder:
        settings = {**with_table_in(Path(folder), case), "Output/Fields": "false", **changes}
        return imbibe(EMPTY, settings)


def truth_of(case):
    """Its source, its values, and how far off those may be."""
    try:
        tracked = run(case, Method="front tracking")
        if "Warning: at" not in tracked.out:
            return "tracker", tracked.last, {name: max(TRACKED * abs(tracked.last[name]), error)
                                             for name, error in tracked.errors.items()}
    except RuntimeError:
        pass
    finer = {"Mesh/Refinement": case.get("Mesh/Refinement", 0) + 1, "Output/Error estimate": "false"}
    return "finer", run(case, Method="fixed grid", **finer).last, {}


def kept(path, make):
    if path and path.exists():
        return json.loads(path.read_text())
    value = make()
    if path:
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps(value))
    return value


def may_be_negative(column, case):
    """A sample may draw on a water table, and drain into a reservoir under tension. A half-space counts from what
    would evaporate without the reservoir, which covers a part of it."""
    if "Sample/Shape" not in case and case.get("Reservoir/Type") != "rain":
        return column == "evaporated_volume"
    return {"drained_volume": "Retention/Water table" in case,
            "absorbed_volume": "Reservoir/Head" in case}.get(column, False)


def judge(job):
    """Each stated error's ratio to the true one. None stands for a failure."""
    name, seed, options = job
    case = GENERATORS[name](seed)
    try:
        grid = run(case, Method="fixed grid")
        path = options.keep and options.keep / f"{name}{seed}.json"
        source, truth, slack = ("", {}, {}) if options.only_finish else kept(path, lambda: truth_of(case))
    except RuntimeError as failure:
        print(f"{name} {seed}: {str(failure).rpartition('Error: ')[2].splitlines()[0]}", flush=True)
        return {} if "status 2" in str(failure) else None
    ratios = {}
    for column, stated in grid.errors.items():
        true = abs(grid.last[column] - truth.get(column, grid.last[column])) - slack.get(column, 0)
        size = max(abs(row.get(SIZED_BY[column], 0)) for row in grid.rows) if column in SIZED_BY else 0
        if not math.isnan(truth.get(column, math.nan)) and (
                stated > 0 or true > max(1e-6 * abs(truth[column]), 1e-9 * size)):  # Others are given.
            ratios[column] = stated / max(true, 1e-300)
    notes = [f"{column} {grid.last[column]:.5g} is {1 / max(ratio, 1e-9):.1f} errors from the {source}'s "
             f"{truth[column]:.5g}" for column, ratio in ratios.items() if ratio < 0.5]
    faults = [f"{column} is negative" for column in NEVER_NEGATIVE if not may_be_negative(column, case)
              and min(row.get(column, 0) for row in grid.rows) < -1e-6 * abs(grid.last["absorbed_volume"])]
    faults += ["liquid is lost"] * any(abs(row.get("volume_defect", 0)) > 1e-6 for row in grid.rows)
    faults += ["solute is lost"] * any(abs(row.get("solute_defect", 0)) > 1e-8 for row in grid.rows)
    if notes or faults or grid.seconds > SLOW:
        print(f"{name} {seed}: {grid.seconds:.0f} s", *notes, *faults, sep="; ", flush=True)
    return None if faults else ratios


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    parser.add_argument("generators", nargs="*", help="by default " + ", ".join(GENERATORS))
    parser.add_argument("--keep", type=Path, help="a folder that keeps the truths for the next time")
    parser.add_argument("--only-finish", action="store_true", help="leaves the errors unjudged")
    options = parser.parse_args()
    seeds = range(options.first, options.last + 1)
    every, failed = [], 0
    with ThreadPoolExecutor(2) as pool:
        for name in options.generators or GENERATORS:
            results = list(pool.map(judge, [(name, seed, options) for seed in seeds]))
            ratios = sorted(ratio for result in results for ratio in (result or {}).values())
            every, failed = every + ratios, failed + results.count(None)
            if options.only_finish:
                print(f"{name}: {results.count(None)} of {len(seeds)} fail", flush=True)
                continue
            print(f"{name}: {results.count(None)} of {len(seeds)} fail, and {results.count({})} are refused or "
                  f"exact. Of {len(ratios)} errors {sum(ratio >= 0.5 for ratio in ratios)} are at least half the true "
                  f"ones; the least is {ratios[0]:.2f} of it, and the median {ratios[len(ratios) // 2]:.1f}",
                  flush=True)
    return failed > 0 or min(every, default=1) < 0.1 or sum(ratio >= 0.5 for ratio in every) < 0.95 * len(every)


if __name__ == "__main__":
    sys.exit(main())
