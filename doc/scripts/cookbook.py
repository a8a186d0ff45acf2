"""The figures of doc/cookbook."""
from typing import Any, Sequence

import numpy as np
from cases import ROOT, run, runs, save, scene, table
from imbibe import drawing, sheets, solutes, specimens
from imbibe.figures import panels
from imbibe.drop import strip_figure
from imbibe.fits import find_fits, fit_figure
from imbibe.results import Run
from imbibe.units import Unit
from imbibe.vtu import Array
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.tri import LinearTriInterpolator, Triangulation


def report(name: str, found: Sequence[Run]) -> None:
    columns = [column for column in found[0].statistics.dtype.names or () if "defect" not in column]
    table(f"{name}, gravity number {found[0].scales['gravity_number']:.3g}", columns,
          [[f"{each.statistics[column][-1]:.4g}" for column in columns] for each in found])


def recipes() -> None:
    for name, history in (("ring_infiltrometer", "influx"), ("coated_paper", "front_depth"),
                          ("dripper", "drawing_pressure"), ("karsten_tube", "absorbed_volume")):
        found = runs(name, "cookbook/" + name)
        figure, (fronts, flow, curve) = panels(3, size=(4.4, 3.2))
        drawing.draw_fronts(fronts, found)
        drawing.draw_flow(flow, found[-1], time=found[-1].fronts()[-2]["time"][0])
        drawing.draw_history(curve, found, history)
        save(figure, name)
        report(name, found)


def spreading_drops() -> None:
    """Beside the drops whose footprint is given."""
    for name, given, sweep in (("inkjet_spreading", "inkjet_ceramic", ""),
                               ("powder_spreading", "powder_drop", "Reservoir/Type=pinned drop,receding drop")):
        found = run(name, "cookbook/" + name)
        save(strip_figure([found]), name)
        report(f"{name}, widest base {found.statistics['drawing_radius'].max():.4g}", [found])
        report(given, runs(given, "cookbook/" + given, sweep=sweep))


def mini_disk() -> None:
    fit = run("mini_disk", "cookbook/mini_disk")
    print((fit.directory / "log.txt").read_text().rpartition("Fitted")[2])
    save(fit_figure(find_fits(fit.directory)), "mini_disk")


def capillary_rise() -> None:
    found = [run(name, "cookbook/" + name) for name in ("capillary_rise", "capillary_rise_two_mode")]
    figure, (axes,) = panels(1, size=(6, 3.6))
    for each, label in zip(found, ("constant angle", "two-mode law")):
        axes.loglog(each.statistics["time"][1:], 100 * each.statistics["front_depth"][1:], label=label)
        table(label, ["time", "height"], [[rows["time"][0], -rows["z"][0]] for rows in each.fronts()])
    axes.set(xlabel="time (s)", ylabel="height (cm)", xlim=(0.1, 86400), ylim=(0.3, 40))
    axes.legend()
    save(figure, "capillary_rise")


def brick() -> None:
    fit, tube = run("brick_absorption", "cookbook/brick_absorption"), run("brick_karsten", "cookbook/brick_karsten")
    print((fit.directory / "log.txt").read_text().rpartition("Fitted")[2])
    figure, (uptake, fronts) = panels(2, size=(4.8, 3.4))
    (readings,) = find_fits(fit.directory)
    uptake.plot(np.sqrt(readings.values["time"]), 998.2 * readings.values["measured"] / (0.24 * 0.115), "ko",
                markersize=3, label="balance")
    specimens.draw_uptake(uptake, [fit])
    drawing.draw_fronts(fronts, [tube])
    fronts.legend(fontsize="small")
    save(figure, "brick")
    report("brick_karsten", [tube])


def soil_column() -> None:
    found = run("soil_column", "cookbook/soil_column")
    figure, (profiles, *histories) = panels(3, size=(4.2, 3.6))
    specimens.draw_profiles(profiles, [found], "water_content")
    profiles.legend(fontsize="small")
    for axes, column in zip(histories, ("evaporated_volume", "outflow")):
        drawing.draw_history(axes, [found], column)
    save(figure, "soil_column")
    report("soil_column", [found])


def buried_emitter() -> None:
    found = run("buried_emitter", "cookbook/buried_emitter")
    figure, (*sections, probe) = panels(3, size=(4.2, 4))
    for axes, time in zip(sections, (3 * 3600, None)):
        drawing.draw_saturation(axes, found, time, [0, 0.35, -0.55, 0])
    drawing.draw_history(probe, [found], "water_content_1")
    save(figure, "buried_emitter")
    table("buried_emitter", ["time", "radius", "depth", "pressure"], [
        list(row[["time", "widest_radius", "greatest_depth", "drawing_pressure"]])
        for row in found.statistics if row["time"] in (10800, 86400)])


def nitrate() -> None:
    found = run("nitrate", "cookbook/nitrate")
    figure, (*sections, probe) = panels(3, size=(4.4, 4))
    for axes, time in zip(sections, (3600, None)):
        solutes.draw_solute(axes, found, time, [0, 0.3, -0.5, 0])
    drawing.draw_history(probe, [found], "concentration_1")
    save(figure, "nitrate")
    report("nitrate", [found])


def stain() -> None:
    found = run("stain", "cookbook/stain")
    figure, (axes,) = panels(1, size=(6, 3.4))
    times = list(found.frame_files())
    radii, depths = np.linspace(0, 3.5e-3, 300), np.linspace(-99e-6, -1e-6, 30)
    for index, time in enumerate(times, 1):
        frame = found.frame(time)
        mesh = Triangulation(*frame.nodes.T)
        solute = LinearTriInterpolator(mesh, frame.fields["solute"])(*np.meshgrid(radii, depths))
        axes.plot(1e3 * radii, solute.mean(axis=0), "C3", alpha=0.3 + 0.7 * index / len(times),
                  label=found.time_text(time))
    axes.set(xlim=(0, 3.5), xlabel="r (mm)", ylabel="dye per volume, through the sheet")
    axes.legend(fontsize="small")
    save(figure, "stain")
    report("stain", [found])


def two_inks() -> None:
    found = run("two_inks", "cookbook/two_inks")
    figure, (above, section) = panels(2, size=(5.2, 3.2))
    solutes.draw_stain(above, found)
    solutes.draw_solute(section, found)
    save(figure, "two_inks")
    report("two_inks", [found])


def lateral_flow() -> None:
    found = run("lateral_flow", "cookbook/lateral_flow")
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    grid = figure.add_gridspec(2, 2, width_ratios=(3, 2))
    sheets.draw_arrival(figure.add_subplot(grid[0, 0]), found)
    solutes.draw_solute(figure.add_subplot(grid[1, 0]), found, 60)
    drawing.draw_history(figure.add_subplot(grid[:, 1]), [found], "concentration_1")
    save(figure, "lateral_flow")
    report("lateral_flow", [found])


def puddle() -> None:
    found = run("puddle", "cookbook/puddle")
    figure, (section, *curves) = panels(3, size=(4.4, 3.2))
    drawing.draw_saturation(section, found)
    for curve, column in zip(curves, ("drawing_radius", "water_content_1")):
        drawing.draw_history(curve, [found], column)
    save(figure, "puddle")
    report("puddle", [found])


def ring_on_loam() -> None:
    """The sharp front has the same conductivity, and the capillary length for its suction."""
    unsaturated, sharp = run("loam", "cookbook/ring_on_loam"), run("sharp", "cookbook/ring_on_loam_sharp")
    figure, (*sections, curve) = panels(3, size=(4.4, 3.2))
    for section, each in zip(sections, (unsaturated, sharp)):
        drawing.draw_saturation(section, each, window=[0, 0.22, -0.2, 0])
        report(each.label, [each])
    drawing.draw_history(curve, [unsaturated, sharp], "absorbed_volume")
    curve.legend()
    save(figure, "ring_on_loam")


def printed_line() -> None:
    found = run("printed_line", "cookbook/printed_line")
    scene(found, "printed_line")
    report("printed_line", [found, run("printed_line coarser", "cookbook/printed_line",
                                       {"Mesh/Refinement": -1, "Output/Times": ""})])


def wicking_time(sheet: Run, radius: Array) -> Array:
    """When the late-time law of a sealed sheet puts the front at this radius."""
    length = sheet.scales["length"]
    effective = length - 2 * np.log(2) / np.pi * (sheet.thickness() or 0)
    x = radius / effective
    return np.asarray((x**2 * np.log(x) - (x**2 - 1) / 2) * (effective / length)**2 / 2 * sheet.scales["time"])


def paper_sheet() -> None:
    found = [run("paper_sheet sealed", "cookbook/paper_sheet", {"Medium/Evaporation": 0}),
             run("paper_sheet", "cookbook/paper_sheet")]
    sealed, drying = found
    sealed.label, drying.label = "no evaporation", "evaporation"
    figure, (fronts, curve) = panels(2, size=(5.4, 3.4))
    drawing.draw_fronts(fronts, [drying], [0.8e-3, 1.4e-3, -104e-6, 0])
    fronts.set_title("Fronts at 20 ms, 60 ms, 0.2 s and 1 s", fontsize="medium")
    drawing.draw_history(curve, found, "front_radius")
    radii = np.linspace(1e-3, sealed.statistics["front_radius"][-1], 100)
    curve.plot(wicking_time(sealed, radii), 1e3 * radii, "k--", linewidth=1, label="late-time law")
    curve.legend()
    save(figure, "paper_sheet")
    for each in found:
        report(each.label, [each])
    radii = np.linspace(1e-3, 2 * radii[-1], 10000)
    rows = sealed.statistics[np.isin(sealed.statistics["time"], [1, 10, sealed.statistics["time"][-1]])]
    table("paper_sheet against the law", ["time", "front_radius", "law"],
          [[f"{value:.4g}" for value in (time, radius, np.interp(time, wicking_time(sealed, radii), radii))]
           for time, radius in rows[["time", "front_radius"]]])


def draw_absorption_times(axes: Any, patch: Run, longest: float) -> Any:
    """Each drop's is a dot at its centre."""
    drops = patch.drops()
    sizes = 1e6 * drops["radius"]
    return axes.add_collection(EllipseCollection(
        sizes, sizes, 0 * sizes, units="xy", offsets=1e6 * np.c_[drops["x"], drops["y"]], zorder=4, cmap="magma_r",
        offset_transform=axes.transData, array=1e3 * drops["absorption_time"], clim=(2, 1e3 * longest)))


def printed_patch() -> None:
    found = [run(pace, "cookbook/printed_patch", {"Drawing area/File": ROOT / f"prm/cookbook/printed_patch_{pace}.csv",
                                                  "Output/Error estimate": "false"}) for pace in ("slow", "fast")]
    figure, grid = panels(4, columns=2, size=(5.4, 3))
    grid[0].get_gridspec().set_height_ratios([3, 1])
    longest = max(patch.drops()["absorption_time"].max() for patch in found)
    for above, section, patch in zip(grid, grid[2:], found):
        drawing.draw_footprints(above, patch)
        above.axis([-220, 220, -185, 185])
        dots = draw_absorption_times(above, patch, longest)
        drawing.draw_saturation(section, patch, window=[-220e-6, 220e-6, -60e-6, 0])
        for bar in above.child_axes + section.child_axes:  # without gravity the pores are full or dry
            bar.remove()
        report(patch.label, [patch])
        table(f"{patch.label}: absorption times (ms)", list("12345"),
              np.round(1e3 * patch.drops()["absorption_time"], 2).reshape(-1, 5).tolist())
    figure.colorbar(dots, ax=grid[:2], label="absorption time (ms)")
    save(figure, "printed_patch")


def printed_letter() -> None:
    letter = run("letter", "cookbook/printed_letter", {})
    figure, grid = panels(2, size=(4.8, 4.6))
    for axes, view in zip(grid, ([-1150, 1150, -130, 2160], [-330, 330, 620, 1280])):
        drawing.draw_mark(axes, letter, Unit("µm", 1e-6))
        axes.set(xlim=view[:2], ylim=view[2:], aspect="equal", xlabel="x (µm)", ylabel="y (µm)")
    print((letter.directory / "errors.csv").read_text())
    save(figure, "printed_letter")
