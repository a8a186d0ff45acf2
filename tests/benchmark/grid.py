"""The fixed grid's steps through time."""
import tempfile
from concurrent.futures import ThreadPoolExecutor

from measure import QUIET, fastest, imbibe, table


def most_cells(run):
    return max(row["cells"] for row in run.rows)


def grid_gravity():
    """What two ranks gain, beside what the host gives to two runs that share nothing."""
    def run(ranks):
        return imbibe("dry.prm", {**QUIET, "Gravity number": 0.2, "Mesh/Dimension": 3, "Time/End time": 1,
                                  "Mesh/Refinement": 0.5}, ranks=ranks)

    def two_until_both_end():
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(run, (1, 1)), key=lambda each: each.seconds)

    one, two, pair = fastest(lambda job: job(), (lambda: run(1), lambda: run(2), two_until_both_end), rounds=3)
    side_by_side = pair.seconds
    idle = imbibe("dry.prm", {}, "--validate").megabytes
    return table(["Most unknowns", "Seconds on 1 rank", "On 2 ranks", "Two runs side by side", "Share of their gain",
                  "kB per unknown", "Without the libraries"],
                 [[f"{most_cells(one):,.0f}", *(f"{time:.1f}" for time in (one.seconds, two.seconds, side_by_side)),
                   f"{100 * side_by_side / (2 * two.seconds):.0f} %",
                   *(f"{(one.megabytes - base) * 1024 / most_cells(one):.2f}" for base in (0, idle))]])


def drops():
    """All land at once, five to a row."""
    rows = []
    for count in 2, 20:
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
            file.writelines(f"{2.5 * (i % 5)} {2.5 * (i // 5)} 1 2 0\n" for i in range(count))
            file.flush()
            run = imbibe("dry.prm", {**QUIET, "Drawing area/Shape": "drops", "Drawing area/File": file.name,
                                     "Gravity number": 0.2, "Mesh/Refinement": -1})
        rows.append([count, run.count("steps"), f"{most_cells(run):,.0f}", run.seconds / run.count("steps")])
    return table(["Drops", "Steps", "Most unknowns", "Seconds for a step", "Over the first"],
                 [[*row[:3], f"{row[3]:.2f}", f"{row[3] / rows[0][3]:.1f}"] for row in rows])
