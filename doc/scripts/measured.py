"""The figure of doc/measured.md. The project does not carry its data, so IMBIBE_VACHAUD must name their file."""
import os
from typing import Any, Dict

import numpy as np
from cases import run, save, table
from imbibe.figures import panels
from imbibe.fits import find_fits, read_rows

CASE = "../doc/scripts/vachaud"
FOUR = "Medium/Conductivity, Medium/Porosity, Retention/N, Retention/Connectivity"
FITS: Dict[str, Dict[str, Any]] = {
    "without hysteresis": {"Retention/Hysteresis": 1, "Fit/Parameters": FOUR + ", Fit/Time offset"},
    "with hysteresis": {}}


def vachaud() -> None:
    if "IMBIBE_VACHAUD" not in os.environ:
        print("Vachaud's column is left out, since IMBIBE_VACHAUD is not set")
        return
    figure, grid = panels(2, size=(5.8, 3.8))
    rows = []
    for axes, (name, settings) in zip(grid, FITS.items()):
        fit = run(name, CASE, {**settings, "Fit/Data": os.environ["IMBIBE_VACHAUD"]})
        print((fit.directory / "log.txt").read_text().rpartition("Fitted")[2])
        values = find_fits(fit.directory)[0].values
        (offset,) = [float(row["value"]) for row in read_rows(fit.directory / "fit.csv")
                     if row["parameter"] == "Fit/Time offset"]
        for number, depth in enumerate(np.unique(values["depth"]), 1):
            own = values["depth"] == depth
            (line,) = axes.semilogx((fit.statistics["time"] - offset) / 60, fit.statistics[f"water_content_{number}"],
                                    linewidth=1, label=f"{100 * depth:g} cm")
            axes.plot(values["time"][own] / 60, values["measured"][own], "o", markersize=3, color=line.get_color())
        axes.set(title=name, xlabel="time (min)", ylabel="water content", xlim=(20, 4e4), ylim=(0, 0.46))
        rows.append([name, f"{1 - np.mean(values['residual']**2) / np.var(values['measured']):.3f}",
                     f"{np.corrcoef(values['measured'], values['fitted'])[0, 1]**2:.3f}"])
    grid[1].legend(fontsize="small", loc="upper left", bbox_to_anchor=(1.02, 1))
    save(figure, "vachaud")
    table("Vachaud's column", ["Fit", "R²", "Squared correlation"], rows)
