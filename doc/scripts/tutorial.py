"""The tutorial's fit and its prediction."""
from cases import run, save
from imbibe import drawing
from imbibe.command import panels
from imbibe.fits import find_fits, fit_figure


def tutorial() -> None:
    fit = run("ring", "tutorial/ring")
    log = (fit.directory / "log.txt").read_text()
    print(log[log.rindex("Fitted"):])
    save(fit_figure(find_fits(fit.directory)), "tutorial_fit")
    later = run("prediction", str(fit.directory / "fitted"), {"Time/End time": "24 h", "Reservoir/Head": "2 cm"})
    print((later.directory / "log.txt").read_text(), later.statistics["absorbed_volume"][-1])
    figure, (axes,) = panels(1, size=(5, 4))
    drawing.draw_saturation(axes, later)
    save(figure, "tutorial_prediction")
