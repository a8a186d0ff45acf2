"""The figure and the tables of the section on inertia in doc/results.md."""
import numpy as np
from cases import run, runs, save, table
from imbibe.figures import panels

SPHEROID = {"Initial front/Radius": 2**0.5, "Initial front/Depth": 1, "Time/End time": 0, "Output/Times": "",
            "Gravity number": 0, "Mesh/Edge size": 1e-11}


def inertia() -> None:
    figure, (edge, uptake) = panels(2, size=(4.8, 3.6))
    numbers = (0, 0.001, 0.01, 0.1, 1)
    sweep = "Forchheimer number=" + ",".join(map(str, numbers))
    speeds, reach = [], []
    distance = np.geomspace(1e-9, 0.3, 200)
    for number, found in zip(numbers, runs("inertia at the edge", "right", SPHEROID, sweep)):
        frame = found.frame()
        top = np.flatnonzero((frame.nodes[:, 1] == 0) & (frame.nodes[:, 0] < 1))
        top = top[np.argsort(-frame.nodes[top, 0])]
        speeds.append(np.exp(np.interp(np.log(distance), np.log(1 - frame.nodes[top, 0]),
                                       np.log(np.abs(frame.velocity[top, 1])))))
        edge.loglog(distance, speeds[-1], label=str(number))
        reach.append(f"{distance[number * speeds[-1] > 1].max():.0e}" if number else "")
    edge.set(xlabel="distance from the edge", ylabel="speed into the drawing area")
    edge.legend(title="Forchheimer number", fontsize="small")

    darcy, *slowed = runs("inertia", "questions/inertia", {}, sweep)
    times = (0.001, 0.01, 0.1, 1, 10, 100)
    rows = []
    for index, found in enumerate(slowed, 1):
        history = found.statistics[found.statistics["time"] >= 1e-3]
        logarithms = (np.log(darcy.statistics[name][1:]) for name in ("time", "wetted_volume"))
        free = np.interp(np.log(history["time"]), *logarithms)
        loss = 100 * (1 - history["wetted_volume"] / np.exp(free))
        uptake.loglog(history["time"], loss, f"C{index}")
        rows.append([numbers[index], reach[index],
                     *(f"{np.interp(time, history['time'], loss):.2g} %" for time in times)])
    uptake.set(xlabel="time", ylabel="loss of absorbed volume (%)")
    save(figure, "inertia")
    table("Inertia", ["Fo", "Reach", *(f"t = {time}" for time in times)], rows)


def inertia_in_the_cookbook() -> None:
    rows = []
    for name, column in (("inkjet_ceramic", "time"), ("powder_drop", "time"), ("ring_infiltrometer", "influx"),
                         ("dripper", "drawing_pressure")):
        darcy, ergun = (run(f"{name} {value}", "cookbook/" + name,
                            {"Medium/Inertial coefficient": value, "Retention/Hysteresis": 1})
                        for value in ("0", "Ergun"))
        rows.append([name, f"{ergun.scales['forchheimer_number']:.1e}", column,
                     *(f"{each.statistics[column][-1]:.6g}" for each in (darcy, ergun))])
    table("Inertia in the cookbook", ["Case", "Fo", "Result", "Darcy", "Ergun"], rows)
