import pytest
from conftest import until


@pytest.mark.parametrize("settings, words", [
    ({"Gravity numbr": 1}, ["Gravity numbr", "'Gravity number'"]),
    ({"End time": 1}, ["'Time/End time'"]),
    ({"Initial front/Radius": 0.9}, ["Initial front/Radius", "must exceed Reservoir/Radius, 1"]),
    ({"Initial front/Angle": 60}, ["Initial front/Angle", "more than 69.44"]),
    ({"Initial front/Depth": -1}, ["Initial front/Depth", "> 0"]),
    ({"Initial front/Shape": "cube"}, ["Initial front/Shape", "ellipse"]),
    ({"Gravity number": "nan"}, ["Gravity number", "a number"]),
    ({"Gravity number": "0,2"}, ["Gravity number", "decimal comma"]),
    ({"Output/Times": 2}, ["Output/Times", "End time"]),
    ({"Output/Directory": "empty.prm/results"}, ["Output/Directory", "not a folder"]),
])
@pytest.mark.parametrize("arguments", [[], ["--validate"]])
def test_names_the_parameter_and_what_would_be_right(imbibe, settings, words, arguments):
    message = imbibe.refuses(settings, *arguments)
    assert all(word in message for word in words), message


def test_missing_file_and_unknown_option(imbibe):
    assert "'absent.prm': No such file" in imbibe.refuses(case="absent.prm")
    assert "--fast" in imbibe.refuses({}, "--fast")


def test_several_ranks_give_one_message(imbibe):
    assert imbibe({"Initial front/Radius": 0.5}, ranks=2, status=2).err.count("Error:") == 1


def test_earlier_results_stay_untouched(imbibe):
    def contents():
        return {path: path.read_bytes() for path in directory.rglob("*") if path.is_file()}

    directory = imbibe({"Output/Directory": "kept", **until(0)}).directory
    before = contents()
    imbibe({"Output/Directory": "kept", "Initial front/Angle": 10}, status=2)
    assert contents() == before
