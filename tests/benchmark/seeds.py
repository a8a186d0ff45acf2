"""Runs a range of the ordinary cases, and lists those that stop or are slow.

Usage: seeds.py FIRST LAST
"""
import sys
from concurrent.futures import ThreadPoolExecutor

from measure import NO_FRAMES, imbibe
from ordinary import ordinary_case

SLOW = 30


def attempt(seed):
    """The seconds that it took, or None if it stopped."""
    try:
        seconds = imbibe("dry.prm", {**NO_FRAMES, "Gravity number": 0, **ordinary_case(seed)}).seconds
    except RuntimeError as failure:
        print(f"{seed}: {str(failure).rpartition('Error: ')[2].splitlines()[0]}", flush=True)
        return None
    if seconds > SLOW:
        print(f"{seed}: {seconds:.0f} s", flush=True)
    return seconds


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    seeds = range(int(sys.argv[1]), int(sys.argv[2]) + 1)
    with ThreadPoolExecutor(2) as pool:
        times = [seconds for seconds in pool.map(attempt, seeds) if seconds is not None]
    print(f"{len(times)} of {len(seeds)} finish, the slowest in {max(times, default=0):.1f} s")
