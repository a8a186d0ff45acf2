"""The figures of doc/thesis.md."""
import csv

import numpy as np
from cases import ROOT, run, runs, save, scene, table
from imbibe import corners, drawing
from imbibe.figures import panels

GRAVITY = "Gravity number=0,0.2"
MEASURES = ("front_radius", "front_depth", "wetted_volume", "influx")


def meshes() -> None:
    example = run("its mesh", "thesis/mesh")
    figure, axes = panels(6, size=(4, 3.6))
    drawing.draw_mesh(axes[0], example)
    drawing.draw_mesh(axes[1], example, window=[1.9997, 2.00002, -3e-4, 0])
    drawing.draw_mesh(axes[2], example, window=[0.92, 1.08, -0.14, 0])
    drawing.draw_mesh(axes[3], run("default mesh", "thesis/right"))
    drawing.draw_mesh(axes[4], run("thin film", "thesis/thin", {"Time/End time": 0.002, "Output/Times": ""}),
                      window=[0.85, 1.05, -0.1, 0])
    drawing.draw_mesh(axes[5], run("deep column", "right", {"Time/End time": 1e3, "Stop/Depth": 20}))
    save(figure, "meshes")


def polynomials() -> None:
    sizes = np.array([0.2, 0.1, 0.05, 0.025])
    sweep = "Mesh/Largest size=" + ",".join(map(str, sizes))
    figure, (convergence, pressure, velocity) = panels(3, size=(4, 3.3))
    rows = []
    for weight in 0, 0.5:
        found = runs(f"cubic {weight}", "thesis/polynomial", {"Solver/Stabilisation": weight}, sweep)
        errors = [each.statistics["pressure_error"][0] for each in found]
        convergence.loglog(sizes, errors, "o-", label=f"stabilisation {weight}")
        rows.append([weight, f"{errors[-1]:.1e}", f"{np.polyfit(np.log(sizes), np.log(errors), 1)[0]:.2f}"])
    convergence.set(xlabel="Largest size", ylabel="relative L2 error of the cubic")
    convergence.minorticks_off()
    convergence.set_xticks(sizes, labels=sizes)
    convergence.legend()
    table("Cubic", ["Stabilisation", "Error at 0.025", "Order"], rows)

    frame = run("round-off", "thesis/round_off").frame()
    distance = np.hypot(frame.nodes[:, 0] - 1, frame.nodes[:, 1])
    pressure.loglog(distance, np.abs(frame.pressure - 1 + frame.nodes[:, 1]), ".", markersize=2)
    velocity.loglog(distance, np.linalg.norm(frame.velocity - [0, 1], axis=1), ".", markersize=2)
    velocity.loglog([1e-10, 1], [1e-5, 1e-15], "black", linewidth=1, label="1e-15 / distance")
    velocity.legend()
    for axes, name in (pressure, "pressure"), (velocity, "velocity"):
        axes.set(xlabel="distance from the edge", ylabel=f"{name} error, p = 1 - z")
    save(figure, "polynomials")


def snapshots() -> None:
    small, medium, obtuse = (runs(name, "thesis/" + name, sweep=GRAVITY)
                             for name in ("snapshot_small", "snapshot", "snapshot_obtuse"))
    views = [(small, None), (medium, None), (obtuse, None),
             (medium, [1.9, 2.004, -0.1, 0]), (medium, [0.95, 1.05, -0.1, 0]), (obtuse, [1.45, 1.55, -0.1, 0])]
    for name, part in ("snapshots", views[:3]), ("snapshots_near", views[3:]):
        figure, axes = panels(6, size=(4.4, 3.2))
        for row in 0, 1:
            for column, (pair, window) in enumerate(part):
                drawing.draw_flow(axes[3 * row + column], pair[row], window=window)
        save(figure, name)


def corner_terms() -> None:
    level = run("corner without gravity", "thesis/snapshot")
    fits = {name: corners.fit_contact_line(run(f"corner {name}", f"thesis/corner_{name}"))
            for name in ("acute", "obtuse", "right")}
    fits.update({"right, no gravity": corners.fit_contact_line(level), "edge": corners.fit_drawing_edge(level)})
    figure, axes = panels(6, size=(4, 3))
    for each, (name, fit) in zip(axes, fits.items()):
        drawing.draw_corner(each, fit)
        each.set_title(name)
        print(name, fit)
    axes[0].legend()
    frame = run("small, no gravity", "thesis/snapshot_small").frame()
    inside = (frame.nodes[:, 1] == 0) & (frame.nodes[:, 0] < 0.999)
    axes[5].plot(frame.nodes[inside, 0], frame.velocity[inside, 1], ".")
    axes[5].set(xlabel="r", ylabel="$u_z$ on the drawing area", title="snapshot_small")
    save(figure, "corners")


def evolutions() -> None:
    for name, cases in ("evolutions", ("acute", "right", "obtuse")), ("evolutions_long", ("thin", "long")):
        figure, axes = panels(5 * len(cases), columns=5, size=(3, 2.8))
        for row, case in enumerate(cases):
            pair = runs(case, "thesis/" + case, sweep=GRAVITY)
            drawing.draw_fronts(axes[5 * row], pair)
            axes[5 * row].set_title(case)
            for each, column in zip(axes[5 * row + 1:], ("front_angle", "front_radius", "influx", "wetted_volume")):
                drawing.draw_history(each, pair, column)
        axes[4].legend(fontsize="small")
        save(figure, name)
    scene(runs("long", "thesis/long", sweep=GRAVITY)[1], "paraview")


def schemes() -> None:
    with open(ROOT / "tests/data/evolutions.csv") as file:
        (exact,) = (row for row in csv.DictReader(file)
                    if (row["case"], row["gravity_number"], row["time"]) == ("right", "0.2", "0.5"))
    rows = []
    for name, case in ("The thesis's", "right_by_its_scheme"), ("The default", "right"):
        found = run(case + " to 0.5", "thesis/" + case, {"Time/End time": 0.5, "Output/Times": ""}).statistics
        rows.append([name, int(found["cells"][-1]), *(f"{found[m][-1] / float(exact[m]) - 1:.1e}" for m in MEASURES)])
    table("Errors at t = 0.5", ["Scheme", "Cells", "Radius", "Depth", "Volume", "Influx"], rows)
