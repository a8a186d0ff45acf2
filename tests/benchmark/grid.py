"""The fixed grid's steps through time."""
from concurrent.futures import ThreadPoolExecutor

from measure import QUIET, fastest, imbibe, table


def most_cells(run):
    return max(row["cells"] for row in run.rows)


def on_two_ranks(run):
    """One rank, two ranks, and what the host gives to two runs that share nothing."""
    def two_until_both_end():
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(run, (1, 1)), key=lambda each: each.seconds)
    return fastest(lambda job: job(), (lambda: run(1), lambda: run(2), two_until_both_end), rounds=3)


def grid_gravity():
    settings = {**QUIET, "Gravity number": 0.2, "Mesh/Dimension": 3, "Time/End time": 1, "Mesh/Refinement": 0.5}
    one, two, pair = on_two_ranks(lambda ranks: imbibe("dry.prm", settings, ranks=ranks))
    side_by_side = pair.seconds
    idle = imbibe("dry.prm", {}, "--validate").megabytes
    return table(["Most unknowns", "Seconds on 1 rank", "On 2 ranks", "Two runs side by side", "Share of their gain",
                  "kB per unknown", "Without the libraries"],
                 [[f"{most_cells(one):,.0f}", *(f"{time:.1f}" for time in (one.seconds, two.seconds, side_by_side)),
                   f"{100 * side_by_side / (2 * two.seconds):.0f} %",
                   *(f"{(one.megabytes - base) * 1024 / most_cells(one):.2f}" for base in (0, idle))]])
