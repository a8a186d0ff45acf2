"""A table of cases, and a prediction's range."""
import numpy as np
import pytest
from conftest import BUILD, DRY, SAND, approx, largest_error, reference
from fitting import BOTH, BRIEF, CONDUCTIVITY, RING, SUCTION, fit_to, only, ring_curve

from imbibe import load

QUICK = {"Time/End time": 0.1, "Mesh/Refinement": -1, "Output/Error estimate": "false"}


def listing(imbibe, text):
    (imbibe.folder / "cases.txt").write_text(text, encoding="utf-8")
    return "--cases", "cases.txt"


@pytest.mark.long
def test_a_table_gives_a_sweeps_summary_on_any_ranks(imbibe):
    swept = imbibe(QUICK, "--sweep", "Gravity number=0,0.2", "--sweep", "Reservoir/Pressure=0,1")
    table = listing(imbibe, "Gravity number,Reservoir/Pressure\n0,0\n0,1\n0.2,0\n0.2,1\n")
    listed = imbibe({**QUICK, "Output/Fields": "false"}, *table, ranks=2)
    assert (listed.directory / "summary.csv").read_text() == (swept.directory / "summary.csv").read_text()
    assert not [*listed.directory.rglob("*.vtu"), *listed.directory.rglob("*.pvd")]
    assert "Ranges over 4 cases" in listed.out
    assert "histories.png" in imbibe.call([BUILD / "imbibe-plot", listed.directory]).stdout


def test_cases_resume_and_may_repeat(imbibe):
    settings, rows = reference("right", 0.2)
    settings = {**settings, "Output/Directory": "parts", "Output/Fields": "false"}
    table = listing(imbibe, "Gravity number\n0.2\n0.2\n")
    imbibe({**settings, "Checkpoint/Wall time limit": 1e-3}, *table, status=3)
    study = load(imbibe({**settings, "Resume": "true"}, *table).directory)
    assert len({run.directory for run in study.runs}) == 2
    assert all(largest_error(row, rows[max(rows)]) < 1e-3 for row in study.summary)


@pytest.mark.parametrize("text", ["Reservoir/Radius (mm),Output/Times (ms)\n2.5,\"1, 2\"\n",
                                  "\ufeffreservoir/radius [cm];Output/Times\r\n0,25;1 ms, 2 ms\r\n",
                                  ",Reservoir/Radius,Medium/Porosity\n# from pandas\n0,2.5 mm,\n"])
def test_forms_of_a_table(imbibe, text):
    (run,) = load(imbibe({**SAND, **DRY, **QUICK, "Time/End time": "2 ms"}, *listing(imbibe, text)).directory).runs
    assert run.scales["length"] == approx(2.5e-3)
    assert (1e-3 in run.frame_files()) == ("Times" in text)


@pytest.mark.parametrize("text, words", [
    ("Gravity numbr\n1\n", ["Gravity number"]),
    ("Gravity number\n", ["one row"]),
    ("Gravity number,Gravity number\n1,2\n", ["twice"]),
    ("Gravity number,Reservoir/Pressure\n1,2\n0,5,1\n", ["row 3", "3 values"]),
    ("Reservoir/Radius\n1\n-1\n", ["row 3", "Reservoir/Radius"]),
    ("Reservoir/Radius (mm)\n1\n", ["row 2", "SI"]),
    ("Output/Directory\nhere\n", ["cannot vary"])])
def test_refusals(imbibe, text, words):
    message = imbibe.refuses({}, *listing(imbibe, text))
    assert all(word in message for word in words), message


@pytest.mark.long
def test_a_predictions_range_holds_the_truth_at_ten_times_the_span(imbibe):
    """The reference curve's first tenth is fitted. Its end is the truth."""
    curve, count = only(ring_curve(), "absorbed_volume"), 100
    end, truth = curve["time"][-1], curve["absorbed_volume"][-1]
    times = np.linspace(0.005, 0.1, 20) * end
    early = imbibe({**RING, "Mesh/Refinement": 0.5, **DRY, "Time/End time": times[-1],
                    "Output/Times": ", ".join(map(str, times)), "Output/Fields": "false"}).statistics
    exact = np.interp(times, early["time"], early["absorbed_volume"])
    assert exact[-1] == approx(np.interp(times[-1], curve["time"], curve["absorbed_volume"]), rel=1e-3)
    noisy = [exact + 3e-3 * exact[-1] * np.random.default_rng(seed).normal(size=exact.size) for seed in range(count)]
    data = {"ID": np.repeat(np.arange(count), exact.size), "time": np.tile(times, count),
            "absorbed_volume": np.concatenate(noisy)}
    fits = imbibe({**RING, **BRIEF, "Medium/Conductivity": 2 * CONDUCTIVITY, "Medium/Suction head": 0.7 * SUCTION,
                   **fit_to(imbibe, data, BOTH)})

    # The uptake depends only on the scaled time and the gravity number, so a few runs serve for all the rows.
    tables = [np.loadtxt(path, delimiter=",", skiprows=1) for path in fits.directory.glob("*/alternatives.csv")]
    rows = np.concatenate(tables)
    suctions = np.geomspace(rows[:, 1].min(), rows[:, 1].max(), 12)
    longest = 1.01 * (rows[:, 0] * rows[:, 1]).max()
    table = "Medium/Conductivity,Medium/Suction head\n" + "".join(f"{longest / own},{own}\n" for own in suctions)
    study = load(imbibe({**RING, **QUICK, "Time/End time": end, **DRY, "Output/Fields": "false"},
                        *listing(imbibe, table)).directory)

    def uptake(conductivity, suction):
        time = end * conductivity * suction / longest
        volumes = [np.interp(time, run.statistics["time"], run.statistics["absorbed_volume"]) for run in study.runs]
        return np.exp(np.interp(1 / suction, 1 / suctions[::-1], np.log(volumes[::-1])))
    ranges = np.array([np.sort([uptake(*row) for row in own])[[0, -1]] for own in tables])
    best = np.array([uptake(*own[0]) for own in tables])
    covered, widening = np.sum((ranges[:, 0] < truth) & (truth < ranges[:, 1])), np.median(np.diff(ranges)) / best.std()
    print(f"{covered} of {count} covered, {widening / 3.92:.2f} times the least width")
    assert len(tables) == count and covered >= 90 and widening < 2 * 3.92


@pytest.mark.long
def test_an_open_fit_gives_a_wide_range(imbibe):
    curve = {name: values[:3] for name, values in only(ring_curve(), "absorbed_volume").items()}
    widths = []
    for share in 1e-3, 0.04:
        fit = imbibe({**RING, **BRIEF, **fit_to(imbibe, {**curve, "sd": share * curve["absorbed_volume"]}, BOTH)})
        run = imbibe({**QUICK, "Time/End time": 10 * curve["time"][-1]}, "--cases", fit.directory / "alternatives.csv",
                     case=fit.directory / "fitted.prm")
        low, high = load(run.directory).range("absorbed_volume")
        assert "  absorbed " in (run.directory / "log.txt").read_text()
        widths.append(high / low - 1)
    assert "cannot fix" in fit.err and widths[1] > 0.3 > 5 * widths[0]
