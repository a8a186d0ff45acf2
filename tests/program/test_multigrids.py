"""ML and MueLu, where Trilinos has both."""
import pytest
from conftest import BUILD, DRY, approx, table

OTHER = BUILD / "tests/imbibe_other_multigrid"
QUICK = {"Output/Fields": "false", "Output/Error estimate": "false"}
LARGE = {"tracked": {"Time/End time": 0, "Mesh/Refinement": 2.2},
         "soil": {**DRY, "Retention/Type": "van Genuchten", "Retention/N": 2, "Mesh/Dimension": 3,
                  "Gravity number": 0.3, "Time/End time": 0.3, "Mesh/Refinement": -1.5}}


@pytest.mark.skipif(not OTHER.exists(), reason="this Trilinos has only one multigrid")
@pytest.mark.parametrize("name, ranks", [("tracked", 1), ("tracked", 2), ("soil", 1), ("soil", 3)])
def test_they_agree(imbibe, name, ranks):
    settings = {**LARGE[name], **QUICK}
    command, directory = imbibe.command(settings, ranks=ranks)
    process = imbibe.call([OTHER if word == BUILD / "imbibe" else word for word in command])
    assert process.returncode == 0, process.stderr
    theirs, ours = table(directory / "statistics.csv")["influx"], imbibe(settings, ranks=ranks).statistics["influx"]
    assert theirs == approx(ours, 1e-7)
    assert list(theirs) != list(ours), "no multigrid was used"
