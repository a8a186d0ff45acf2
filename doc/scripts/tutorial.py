"""The tutorial's fit and its prediction."""
import imbibe
from cases import run, save
from imbibe import drawing
from imbibe.figures import panels
from imbibe.fits import find_fits, fit_figure


def tutorial() -> None:
    fit = run("ring", "tutorial/ring")
    log = (fit.directory / "log.txt").read_text()
    print(log[log.rindex("Fitted"):])
    save(fit_figure(find_fits(fit.directory)), "tutorial_fit")
    later = run("prediction", str(fit.directory / "fitted"), {"Time/End time": "24 h", "Reservoir/Head": "2 cm"})
    print((later.directory / "log.txt").read_text(), later.statistics["absorbed_volume"][-1])
    band = imbibe.Fit(fit.directory).predict({"Time/End time": "24 h", "Reservoir/Head": "2 cm"}, verbose=True)
    figure, (axes, uptake) = panels(2, size=(4.6, 3.8))
    drawing.draw_saturation(axes, later)
    drawing.draw_history(uptake, band.runs, "absorbed_volume", as_band=True)
    uptake.legend()
    save(figure, "tutorial_prediction")
