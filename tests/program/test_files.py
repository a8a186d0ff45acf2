"""Files as people and their programs write them."""
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from conftest import BUILD, approx, until

CASE = """# Café
set Gravity number = 0.2
subsection Initial front
  set Shape = ellipse
  set Depth = 1.25
end
subsection Time
  set End time = 0
end
"""


@pytest.mark.parametrize("content", [
    CASE.encode("utf-8-sig"), CASE.encode("utf-16"), CASE.encode("utf-16-be"), CASE.encode("latin-1"),
    CASE.replace("\n", "\r\n").encode(), CASE.replace(" ", "\t").encode(), CASE.replace(" ", "  ").encode(),
    CASE.replace(" ", "\xa0").encode("latin-1"), CASE.upper().encode(), CASE.rstrip().encode(),
], ids=range(10))
def test_a_case_reads_the_same_however_it_was_saved(imbibe, content):
    (imbibe.folder / "saved.prm").write_bytes(content)
    run = imbibe(case="saved.prm")
    assert run.last["front_depth"] == 1.25 and run.last["time"] == 0 and "Gravity number 0.2\n" in run.out


@pytest.mark.parametrize("content, words", [
    ("", ["is empty"]),
    ("\n\nsubsection Time\n set End tim = 1\nend", ["bad.prm:4", "'Time/End time'"]),
    ("subsection Tim\nend", ["bad.prm:1", "'Time'"]),
    ("subsection Time\n set End time = 1", ["'end'"]),
    ("Gravity number = 1", ["bad.prm:1", "set Name = value"]),
    ("include bad.prm", ["include cycle"]),
    ("include other.prm", ["bad.prm:1", "other.prm"]),
    ("subsection Output\n set Times = 0,5\nend", ["bad.prm:2", "decimal comma"]),
    ("#" * 2_000_000, ["limit of 1 MB"]),
    ("subsection Mesh\n set Refinement = 10\nend", ["unknowns", "limit"]),
], ids=range(10))
def test_faults_are_named_with_their_place(imbibe, content, words):
    (imbibe.folder / "bad.prm").write_text(content)
    message = imbibe.refuses(case="bad.prm")
    assert all(word in message for word in words), message


def test_a_folder_and_endless_includes(imbibe):
    assert "folder" in imbibe.refuses(case=".")
    for depth in range(30):
        (imbibe.folder / f"{depth}.prm").write_text(f"include {depth + 1}.prm")
    assert "limit of 16" in imbibe.refuses(case="0.prm")


def test_includes_resolve_against_their_file_and_a_repeated_key_warns(imbibe):
    (imbibe.folder / "cases").mkdir()
    (imbibe.folder / "cases/base case.prm").write_text(CASE)
    (imbibe.folder / "cases/top.prm").write_text(
        "include base case.prm\nset Gravity number = 0.1\nset gravity number = 0")
    run = imbibe(case="cases/top.prm")
    assert "Gravity number 0\n" in run.out
    assert run.err.count("Warning") == 1 and "top.prm:3: Gravity number is set twice" in run.err


def test_awkward_paths(imbibe):
    run = imbibe({"Output/Directory": """a  b/it's "c" & <d>""", **until(0)})
    (frame,) = xml.parse(run.directory / "solution.pvd").iter("DataSet")
    assert (run.directory / frame.get("file")).exists()
    assert imbibe.call([BUILD / "imbibe", run.directory / "parameters.prm"]).returncode == 0
    assert (run.directory / "previous/1/solution.pvd").exists()


def test_front_table_beside_its_case(imbibe):
    angles = np.linspace(0, np.pi / 2, 40)
    rows = [f"{2**0.5 * np.cos(angle):.8f};{-np.sin(angle):.8f}".replace(".", ",") for angle in angles]
    (imbibe.folder / "cases").mkdir()
    (imbibe.folder / "cases/case.prm").write_text("subsection Initial front\nset Shape = file\nset File = f.csv\nend")
    (imbibe.folder / "cases/f.csv").write_text("\r\n".join(["Sample 3", "", "r;z", *rows[::-1]]), encoding="utf-16")
    assert imbibe(until(0), case="cases/case.prm").last["influx"] == approx(8, rel=1e-3)

    rows[10] = "1,6;-0,1"
    (imbibe.folder / "cases/f.csv").write_text("\n".join(rows))
    assert "f.csv', row 1" in imbibe.refuses(case="cases/case.prm")
