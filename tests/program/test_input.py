"""One case, said in several ways."""
import csv
import json
import math
import os
import subprocess

import pytest
from conftest import BUILD, DRY, SAND, approx, ellipse, largest_error, until

WEIGHT = 998.2 * 9.81
SPHEROID = {"Units": "SI", "Gravity": 0, "Reservoir/Radius": "10 cm", "Medium/Porosity": 0.4,
            **ellipse(f"{10 * 2**0.5} cm", "10 cm"), **until(0)}
SOIL = {"Medium/Conductivity": "3.6 cm/h", "Medium/Suction head": "7 cm"}


def test_a_soil_in_its_own_terms(imbibe):
    """The spheroid's influx is 8 K R (suction head + ponded head)."""
    run = imbibe({**SPHEROID, **SOIL, "Reservoir/Head": "5 cm"})
    assert run.last["influx"] == approx(8 * 1e-5 * 0.1 * 0.12, rel=3e-4)
    assert "radius 14.1421 cm" in run.out and " µL/s" in run.out and "Viscosity = 1.002 mPa s" in \
        (run.directory / "parameters.prm").read_text()
    assert imbibe(case=run.directory / "parameters.prm").last == run.last


def test_layers_and_a_falling_head_in_soil_terms(imbibe):
    common = {**SPHEROID, **until(60), "Gravity": 9.81, "Medium/Type": "layered", "Layers/Depths": "10.2 cm",
              "Mesh/Refinement": -1}
    soil = imbibe({**common, **SOIL, "Layers/Conductivities": "1.44 m/day", "Layers/Suction heads": "50 mm",
                   "Reservoir/Head": "0.05 - t / 2000"})
    plain = imbibe({**common, "Liquid/Viscosity": 1.002e-3, "Liquid/Density": 998.2,
                    "Medium/Permeability": 1e-5 * 1.002e-3 / WEIGHT, "Medium/Capillary pressure": 0.07 * WEIGHT,
                    "Layers/Permeabilities": 1e-5 / 0.6 * 1.002e-3 / WEIGHT, "Medium/Pore radius": 5e-5,
                    "Layers/Pore radii": 7e-5, "Reservoir/Pressure": f"{WEIGHT} * (0.05 - t / 2000)"})
    assert largest_error(soil.last, plain.last) < 1e-6


@pytest.mark.parametrize("change, words", [
    ({"Medium/Conductivity": "", "Medium/Permeability": "3.5 cm/h", "Liquid/Viscosity": 1, "Liquid/Density": 1e3},
     "belongs in Medium/Conductivity"),
    ({"Medium/Conductivity": "1 darcy"}, "belongs in Medium/Permeability"),
    ({"Reservoir/Pressure": "20 cm"}, "belongs in Reservoir/Head"),
    ({"Medium/Permeability": 1e-12}, "give only one"),
    ({"Reservoir/Head": "-8 cm", **DRY, **until(1)}, "too low"),
    ({"Reservoir/Head": "1 cm", "Reservoir/Type": "pinned drop", "Reservoir/Volume": "1 L"}, "would be ignored"),
])
def test_a_value_in_the_wrong_place_is_shown_its_own(imbibe, change, words):
    assert words in imbibe.refuses({**SPHEROID, **SOIL, **change})


def test_times_that_differ_by_rounding_are_one(imbibe):
    run = imbibe({**SAND, **DRY, "Mesh/Refinement": -2, "Time/End time": "0.7 ms",
                  "Output/Times": "350 us, 700 us, 0.0007000000000000001 s"})
    assert list(run.statistics["time"]).count(7e-4) == 1 and run.last["time"] == 7e-4


def test_a_pulse_in_the_spelling_that_the_refusal_gives(imbibe):
    pulse = {"Reservoir/Pressure": "0.05 < t < 0.051 ? 100 : 0", **until(0.1), "Mesh/Refinement": -1}
    spelling = imbibe.refuses(pulse).split("'")[-2]
    run = imbibe({**pulse, "Reservoir/Pressure": f"{spelling} ? 100 : 0"})
    assert run.last["absorbed_volume"] == approx(1.338, rel=3e-3)


def test_home_and_variables_in_paths(imbibe, monkeypatch):
    monkeypatch.setenv("HOME", str(imbibe.folder / "home"))
    monkeypatch.setenv("SCRATCH", str(imbibe.folder / "scratch"))
    (imbibe.folder / "scratch").mkdir()
    (imbibe.folder / "scratch/base.prm").write_text("subsection Time\nset End time = 0\nend")
    (imbibe.folder / "top.prm").write_text("include $SCRATCH/base.prm")
    imbibe({"Output/Directory": "~/runs/a"}, case="top.prm")
    imbibe({"Output/Directory": "${SCRATCH}/b"}, "--sweep", "Gravity number=0,0.1", case="top.prm")
    assert (imbibe.folder / "home/runs/a/statistics.csv").exists() and not (imbibe.folder / "~").exists()
    assert (imbibe.folder / "scratch/b/Gravity_number=0.1/statistics.csv").exists()
    assert "NOWHERE, which is not set" in imbibe.refuses({"Output/Directory": "$NOWHERE/a"})


def test_a_repeated_sweep_runs_every_combination(imbibe):
    run = imbibe({**ellipse(2**0.5, 1), **until(0)}, "--sweep", "Reservoir/Pressure=0, max(1, t), 2",
                 "--sweep", "Mesh/Refinement=0,1", ranks=2)
    with open(run.directory / "summary.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["Reservoir/Pressure"], row["Mesh/Refinement"]) for row in rows] == \
        [(pressure, level) for pressure in ("0", "max(1, t)", "2") for level in "01"]
    assert [float(row["influx"]) for row in rows] == approx([8, 8, 16, 16, 24, 24], rel=2e-4)
    assert (run.directory / "Pressure=2,Refinement=1/statistics.csv").exists()
    assert "twice" in imbibe.refuses({}, "--sweep", "Gravity number=0,1", "--sweep", "gravity number=2,3")
    assert "every number" in imbibe.refuses({**SAND, **DRY}, "--sweep", "Liquid/Viscosity=1,2,5 mPa s")


@pytest.mark.parametrize("name, content", [
    ("a.json", json.dumps({"Initial front": {"Radius": math.sqrt(2), "Depth": "1", "Shape": "Ellipse"},
                           "Time": {"End time": 0}, "Output": {"Times": [0]}, "Mesh": {"Polish": True}, "Stop": {}})),
    ("a.xml", """<?xml version="1.0"?><ParameterHandler><!-- a spheroid --><Time><End_time>0</End_time></Time>
        <Initial_20front><Radius><value>1.41421356237</value></Radius><Depth>1</Depth></Initial_20front>
        </ParameterHandler>"""),
])
def test_json_and_xml_cases(imbibe, name, content):
    (imbibe.folder / name).write_text(content, encoding="utf-16")
    assert imbibe(case=name).last["influx"] == approx(8, rel=2e-4)
    (imbibe.folder / name).write_text(content.replace("Depth", "Dept"))
    assert "'Initial front/Depth'" in imbibe.refuses(case=name)
    (imbibe.folder / name).write_text(content[:-9])
    assert "not valid" in imbibe.refuses(case=name)


@pytest.mark.parametrize("kind", ["json", "xml"])
def test_the_printed_parameters_are_a_case(imbibe, kind):
    (imbibe.folder / f"all.{kind}").write_text(imbibe.call([BUILD / "imbibe", f"--print-parameters={kind}"]).stdout)
    assert imbibe(until(0), case=f"all.{kind}").last == imbibe(until(0)).last
    no_radius = {path: value for path, value in SAND.items() if path != "Reservoir/Radius"}
    assert "Reservoir/Radius must be set" in imbibe.refuses(no_radius, case=f"all.{kind}")


@pytest.mark.parametrize("arguments", [["--print-parameters"], ["--version"], ["empty.prm", "--set=Time/End time=0"]])
def test_a_closed_pipe_is_silent(imbibe, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    process = imbibe.call([BUILD / "imbibe", *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (process.returncode, process.stderr) == (0, "")
