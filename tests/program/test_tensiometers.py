"""A fit to readings that jump as the front passes."""
from conftest import ROOT, approx
from fitting import fitted


def test_three_probes_give_a_soils_three_values(imbibe):
    found = fitted(imbibe({"Fit/Best run": "false"}, case=ROOT / "tests/data/layouts/tensiometers.prm"))
    for path, truth in ("Medium/Conductivity", 0.72 / 86400), ("Retention/Alpha", 5), ("Retention/N", 1.7):
        assert found[path]["value"] == approx(truth, rel=0.1)
        assert 0.5 * truth < found[path]["low"] < truth < found[path]["high"] < 2 * truth
