"""The tutorial in Python: fits a ring's uptake, predicts with a band, and finds the head that a goal needs."""
import tempfile
from pathlib import Path

import imbibe
import numpy as np
from scipy.optimize import brentq

HERE = Path(__file__).parent
DAY = {"Time/End time": "24 h", "Output/Fields": False, "Output/Error estimate": False}

hours, millilitres = np.loadtxt(HERE / "uptake.csv", delimiter=",", comments=("#", "time"), unpack=True)
fit = imbibe.fit(HERE / "ring.prm", {"time (h)": hours, "absorbed_volume (mL)": millilitres})
print(f"The conductivity is {3.6e5 * fit.values['Medium/Conductivity']:.2f} cm/h")

prediction = fit.predict({**DAY, "Reservoir/Head": "2 cm"})
low, high = prediction.range("absorbed_volume")
print(f"A day under 2 cm takes {1e3 * low:.1f} to {1e3 * high:.1f} L")
prediction.figure().savefig("prediction.png")


def litres_in_a_day(head: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        result = imbibe.run(fit.directory / "fitted.prm", {**DAY, "Reservoir/Head": head, "Output/Directory": folder})
        return float(1e3 * result.statistics["absorbed_volume"][-1])


print(f"20 L would need a head of {100 * brentq(lambda head: litres_in_a_day(head) - 20, 0, 0.5, xtol=1e-3):.0f} cm")
