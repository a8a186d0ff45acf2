"""The figures and tables of doc/results.md."""
from typing import Any, Dict

import numpy as np
from cases import run, runs, save, table
from imbibe import drawing
from imbibe.figures import panels
from imbibe.vtu import Array

FINER = {"Mesh/Refinement": 0.5}


def curve(front: Array) -> Array:
    """Many points on the front's quadratic sides, as r + i z."""
    nodes, x = front["r"] + 1j * front["z"], np.linspace(-1, 1, 40, endpoint=False)
    sides = np.c_[nodes[:-2:2], nodes[1::2], nodes[2::2]] @ [x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2]
    return np.asarray(np.r_[sides.ravel(), nodes[-1]])


def chord_angle(front: Array, distance: Any) -> Array:
    chords = curve(front)[1:] - front["r"][0]
    near = np.abs(chords) < 0.5 * np.abs(chords).max()
    return np.asarray(np.interp(distance, np.abs(chords[near]), np.degrees(np.pi + np.angle(chords[near]))))


def settled() -> None:
    gravities = (0.05, 0.1, 0.2, 0.5, 1, 2)
    sweep = "Gravity number=" + ",".join(map(str, gravities))
    coarse = runs("settled", "questions/settled", {}, sweep)
    fine = runs("settled finer", "questions/settled", FINER, sweep)
    rows = []
    for gravity, rough, best in zip(gravities, coarse, fine):
        history, cells = best.statistics, [str(gravity)]
        earlier = history[history["wetted_volume"] < 0.8 * history["wetted_volume"][-1]][-1]
        for name in "front_radius", "influx":
            error = abs(history[name][-1] - rough.statistics[name][-1]) + abs(history[name][-1] - earlier[name])
            cells.append(f"{history[name][-1]:.4f} ± {max(error, 1e-4):.4f}")
        angle = history["front_angle"][-1]
        rows.append([*cells, f"{angle:.1f} ± {max(0.1, abs(angle - rough.statistics['front_angle'][-1])):.1f}",
                     f"{history['time'][-1]:.3g}"])
    table("Settled", ["Gravity number", "Radius", "Influx", "Angle at 0.02", "Steady by t ="], rows)

    figure, (fronts, radius, angles) = panels(3, size=(4, 3.6))
    for gravity, best in zip(gravities, fine):
        fronts.plot(best.front()["r"], best.front()["z"], label=str(gravity))
        radius.semilogx(best.statistics["time"][1:], best.statistics["front_radius"][1:])
        distance = np.geomspace(0.01, 0.3) * (best.statistics["front_radius"][-1] - 1)
        angles.semilogx(distance, chord_angle(best.front(), distance))
    drawing.label_section(fronts, fine[0])
    fronts.legend(title="gravity number", fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    radius.set(xlabel="time", ylabel="front radius", xlim=(1e-2, None))
    angles.set(xlabel="distance from the contact line", ylabel="settled angle (degrees)")
    save(figure, "settled")


def angle_law() -> None:
    gravities = (0.1, 0.2, 0.5)
    sweep = "Gravity number=" + ",".join(map(str, gravities))
    figure, (axes,) = panels(1, size=(5.5, 3.8))
    rows = []
    for number, (gravity, *pair) in enumerate(zip(gravities, runs("angle", "questions/angle", {}, sweep),
                                                  runs("angle finer", "questions/angle", FINER, sweep))):
        laws, limits = [], []
        distance = np.geomspace(3e-4, 3e-3, 20)
        for each in pair:
            laws.append(180 - np.degrees(np.arctan(each.statistics["contact_line_speed"][-1] / gravity)))
            # The angle approaches its limit in powers of distance^(180 / angle - 1).
            power = distance**(180 / laws[-1] - 1)
            limits += [np.polyfit(power, chord_angle(each.front(), distance), degree)[-1] for degree in (1, 2)]
        seen = chord_angle(pair[1].front(), [0.02, 2e-3, 2e-4])
        rows.append([gravity, *(f"{angle:.1f}" for angle in seen), f"{limits[3]:.1f} ± {np.ptp(limits):.1f}",
                     f"{laws[1]:.1f} ± {max(0.1, np.ptp(laws)):.1f}"])
        shown = np.geomspace(1e-4, 0.1)
        axes.semilogx(shown, chord_angle(pair[1].front(), shown), f"C{number}", label=f"gravity number {gravity}")
        axes.axhline(laws[1], color=f"C{number}", linestyle="--")
    axes.set(xlabel="distance from the contact line", ylabel="angle at t = 1 (degrees); the law dashed")
    axes.legend(fontsize="small", loc="upper right", bbox_to_anchor=(1, 0.92))
    save(figure, "angle_law")
    table("Angle", ["Gravity number", "At 0.02", "At 0.002", "At 0.0002", "Extrapolated to 0", "The law"], rows)


def separation(one: Array, other: Array) -> float:
    """The largest distance from the first front's nodes to the second front."""
    points, line = (one["r"] + 1j * one["z"])[:, None], curve(other)
    start, step = line[:-1], np.diff(line)
    along = np.clip(((points - start) / step).real, 0, 1)
    return float(np.abs(points - start - along * step).min(axis=1).max())


def forgetting() -> None:
    volumes = (30, 60, 120, 240)
    sweep = "Stop/Wetted volume=" + ",".join(map(str, volumes))
    dry = {"Initial front/Shape": "dry"}
    starts: Dict[str, Dict[str, Any]] = {"acute": {"Initial front/Angle": 72}, "right": {},
                                         "obtuse": {"Initial front/Angle": 144},
                                         "dry, at Refinement -0.5": {**dry, "Mesh/Refinement": -0.5}}
    figure, axes = panels(2, size=(4.4, 3.4))
    rows = []
    for each, gravity in zip(axes, (0, 0.2)):
        common = {"Gravity number": gravity}
        targets = runs(f"volumes dry {gravity}", "questions/equal_volume", {**common, **dry}, sweep)
        for name, start in starts.items():
            found = runs(f"volumes {name} {gravity}", "questions/equal_volume", {**common, **start}, sweep)
            gaps = [separation(a.front(), b.front()) for a, b in zip(found, targets)]
            rows.append([gravity, name, *(f"{gap:.4f}" for gap in gaps)])
            each.loglog(volumes, gaps, "o--" if "dry" in name else "o-", label=name)
        each.set(xlabel="wetted volume", ylabel="distance from the dry start's front",
                 title=f"gravity number {gravity}")
        each.minorticks_off()
        each.set_xticks(volumes, labels=volumes)
    axes[0].legend(fontsize="small")
    save(figure, "forgetting")
    table("Equal volume", ["Gravity number", "Start", *(f"V = {volume}" for volume in volumes)], rows)


def published() -> None:
    history = run("dry", "dry").statistics[1:]
    time = history["time"]
    edge = (history["wetted_volume"] - np.pi * np.sqrt(2 * time)) / (2 * np.pi * time)
    exponent = history["contact_line_speed"] * time / history["front_radius"]
    at = np.searchsorted(time, [1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1e3, 1e4])
    table("Dry start", ["t", *(f"{t:g}" for t in time[at])],
          [["Edge coefficient", *(f"{x:.3f}" for x in edge[at])],
           ["d ln r / d ln t", *(f"{x:.3f}" for x in exponent[at])],
           ["Influx", *(f"{x:.4g}" for x in history["influx"][at])]])
    figure, (early, late) = panels(2, size=(4.4, 3.2))
    early.semilogx(time[time >= 1e-4], edge[time >= 1e-4])
    early.axhline(2 / np.pi, color="black", linestyle="--", label="2/π")
    early.axhline(0.75, color="grey", linestyle=":", label="0.75")
    early.set(xlabel="time", ylabel="edge coefficient")
    late.loglog(time, history["front_radius"], label="front radius")
    late.loglog(time[time > 1], np.cbrt(6 * time[time > 1] / np.pi), "k--", label="(6t/π)^(1/3)")
    late.set(xlabel="time", xlim=(1e-2, None))
    early.legend()
    late.legend()
    save(figure, "published")


def dynamic_angle() -> None:
    figure, (axes,) = panels(1, size=(5.5, 3.6))
    law = {"Front law/Type": "linear friction", "Gravity number": 0}
    rows = []
    for each in runs("friction", "thesis/snapshot_obtuse", law, "Front law/Friction=0,0.001,0.01,0.1"):
        front = each.front()
        axes.loglog(np.hypot(front["r"] - front["r"][0], front["z"])[2:], front["normal_speed"][2:], label=each.label)
        rows.append([each.label, f"{front['normal_speed'][0]:.3g}", f"{each.statistics['influx'][0]:.4f}"])
    axes.set(xlabel="distance from the contact line", ylabel="normal speed")
    axes.legend()
    save(figure, "dynamic_angle")
    table("Dynamic angle", ["", "Speed at the contact line", "Influx"], rows)
