"""Runs a range of random cases, and lists those that stop or are slow.

Usage: seeds.py FIRST LAST [laboratory [errors]]
With 'errors' each is run one level finer too, and its stated errors are held against the difference.
"""
import sys
from concurrent.futures import ThreadPoolExecutor

from laboratory import laboratory_case
from measure import NO_FRAMES, QUIET, imbibe
from ordinary import ordinary_case

SLOW = 15
EMPTY = "../tests/benchmark/empty.prm"


def understated(case, run):
    """The finer run has half the error at worst, so the true one is at most twice the difference."""
    finer = imbibe(EMPTY, {**case, **QUIET, "Mesh/Refinement": 1}).last
    gaps = {name: abs(run.last[name] - finer[name]) for name in run.errors}
    return [f"{name} {gap / abs(finer[name] or 1):.1e}, {gap / (run.errors[name] or 1e-300):.1f} times the stated"
            for name, gap in gaps.items() if gap > 1.5 * run.errors[name] + 1e-7 * abs(finer[name])]


def attempt(seed):
    """The seconds that it took and what was amiss, or None if it stopped."""
    case = laboratory_case(seed) if "laboratory" in sys.argv else ordinary_case(seed)
    try:
        run = imbibe(EMPTY, {**NO_FRAMES, **case})
        faults = understated(case, run) if "errors" in sys.argv else []
    except RuntimeError as failure:
        print(f"{seed}: {str(failure).rpartition('Error: ')[2].splitlines()[0]}", flush=True)
        return None
    defect = max(abs(row.get("volume_defect", 0)) for row in run.rows)
    faults += [f"volume defect {defect:.0e}"] * (defect > 1e-6 and "front_angle" not in run.last)
    if faults or run.seconds > SLOW:
        print(f"{seed}: {run.seconds:.0f} s", *faults, sep="; ", flush=True)
    return run.seconds, faults


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    seeds = range(int(sys.argv[1]), int(sys.argv[2]) + 1)
    with ThreadPoolExecutor(2) as pool:
        done = [result for result in pool.map(attempt, seeds) if result]
    print(f"{len(done)} of {len(seeds)} finish, the slowest in {max(done, default=[0])[0]:.1f} s; "
          f"{sum(not faults for _, faults in done)} with nothing amiss")
