"""The figures of doc/cookbook."""
from typing import Sequence

from cases import run, runs, save, scene, table
from imbibe_plot import drawing
from imbibe_plot.command import panels
from imbibe_plot.results import Run


def report(name: str, found: Sequence[Run]) -> None:
    columns = [column for column in found[0].statistics.dtype.names or () if "defect" not in column]
    table(f"{name}, gravity number {found[0].logged('Gravity number'):.3g}", columns,
          [[f"{each.statistics[column][-1]:.4g}" for column in columns] for each in found])


def recipes() -> None:
    for name, sweep, history in (("inkjet_ceramic", "", "wetted_volume"), ("ring_infiltrometer", "", "influx"),
                                 ("powder_drop", "Reservoir/Type=pinned drop,receding drop", "wetted_volume"),
                                 ("coated_paper", "", "front_depth"), ("dripper", "", "drawing_pressure")):
        found = runs(name, "cookbook/" + name, sweep=sweep)
        figure, (fronts, flow, curve) = panels(3, size=(4.4, 3.2))
        drawing.draw_fronts(fronts, found)
        drawing.draw_flow(flow, found[-1], time=found[-1].fronts()[-2]["time"][0])
        drawing.draw_history(curve, found, history)
        if sweep:
            curve.legend()
        save(figure, name)
        report(name, found)


def printed_line() -> None:
    found = run("printed_line", "cookbook/printed_line")
    scene(found, "printed_line")
    report("printed_line", [found, run("printed_line coarser", "cookbook/printed_line",
                                       {"Mesh/Refinement": -1, "Output/Times": ""})])
