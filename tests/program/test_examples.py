"""Every example case runs, and the tools draw its kind of result."""
import re

import matplotlib.image
import numpy as np
import pytest
from conftest import BUILD, DRY, ROOT, approx, reference, until
from fitting import BRIEF, fitted
from imbibe.drawing import footprint
from imbibe.results import Run

CASES = sorted(case for case in (ROOT / "prm").rglob("*.prm") if "subsection Fit" not in case.read_text())

# A dry grid that is stopped at once writes no frame, and a very early end needs very fine cells.
GRID_ENDS = {"paper_sheet": 0.2, "printed_line": 2e-3, "printed_patch": 3e-4, "printed_letter": 1e-3,
             "ring_on_loam": 600, "ring_on_loam_sharp": 600, "puddle": 600, "inkjet_spreading": 2e-3,
             "powder_spreading": 0.3, "capillary_rise": 10, "capillary_rise_two_mode": 10, "soil_column": 3600,
             "buried_emitter": 600, "nitrate": 600, "stain": 1, "two_inks": 6e-3, "lateral_flow": 10}


@pytest.mark.parametrize("case", CASES, ids=[case.stem for case in CASES])
@pytest.mark.long
def test_example_runs(imbibe, case):
    """Shortened to its first step, or on the grid to an early end."""
    short = {"Mesh/Refinement": -1, "Checkpoint/Wall time limit": 1e-3}
    if case.stem in GRID_ENDS:
        short = {"Mesh/Refinement": -2, "Output/Error estimate": "false", **until(GRID_ENDS[case.stem])}
    command, directory = imbibe.command(short, case=case)
    process = imbibe.call(command)
    assert process.returncode in (0, 3), process.stderr
    assert (directory / "solution.pvd").exists()


def test_the_mini_disk_gives_the_conductivity_that_its_readings_were_computed_for(imbibe):
    run = imbibe(BRIEF, case=ROOT / "prm/cookbook/mini_disk.prm")
    assert fitted(run)["Medium/Conductivity"]["value"] == approx(4.42e-2 / 3600, rel=1e-2)


def test_the_brick_gives_the_values_that_its_readings_were_computed_for(imbibe):
    run = imbibe(BRIEF, case=ROOT / "prm/cookbook/brick_absorption.prm")
    assert fitted(run)["Medium/Absorption coefficient"]["value"] == approx(0.19, rel=5e-3)
    assert fitted(run)["Medium/Porosity"]["value"] == approx(0.25, rel=5e-3)
    assert "The absorption coefficient is 0.1" in run.out


def test_a_formula_finds_a_heading_in_capitals(imbibe):
    (imbibe.folder / "capitals.csv").write_text((ROOT / "prm/cookbook/mini_disk.csv").read_text().upper())
    run = imbibe({"Fit/Data": "capitals.csv"}, "--validate", case=ROOT / "prm/cookbook/mini_disk.prm")
    assert "1 curve with 10 readings" in run.out


def test_parameter_reference_is_current(imbibe):
    printed = imbibe.call([BUILD / "imbibe", "--print-parameters=markdown"]).stdout
    assert printed == (ROOT / "doc/parameters.md").read_text(), \
        "run: build/imbibe --print-parameters=markdown > doc/parameters.md"


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_manual_has_no_dead_links_and_small_pictures():
    for page in [ROOT / "README.md", *(ROOT / "doc").rglob("*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page} links to {name}"
            assert not anchor or anchor in anchors_of(target), f"{page} links to {name}#{anchor}"
    assert sum(picture.stat().st_size for picture in (ROOT / "doc").rglob("*.png")) < 3e6


def coloured_share(picture):
    pixels = matplotlib.image.imread(picture)[:, :, :3]
    return (pixels.max(axis=2) - pixels.min(axis=2) > 0.1).mean()


@pytest.mark.long
def test_plots_of_a_sweep_and_a_fixed_grid(imbibe):
    sweep = imbibe({"Medium/Type": "layered", "Layers/Depths": 1, **until(0.01)}, "--sweep", "Gravity number=0,0.2")
    assert imbibe.call([BUILD / "imbibe-plot", sweep.directory]).returncode == 0
    assert coloured_share(sweep.directory / "plots/flow.png") > 0.2
    assert {path.stem for path in (sweep.directory / "plots").iterdir()} == {"fronts", "histories", "mesh", "flow"}

    grid = imbibe({**DRY, "Method": "fixed grid", "Mesh/Refinement": -1}, ranks=2)
    assert imbibe.call([BUILD / "imbibe-plot", grid.directory, sweep.directory]).returncode == 0
    assert coloured_share(grid.directory / "plots/fronts.png") > 1e-3
    corners = grid.frame().outlines()
    radii, depths = corners[:, :, 0], corners[:, :, 1]
    volume = np.sum(2 * np.pi * radii.mean(axis=1) * np.ptp(radii, axis=1) * np.ptp(depths, axis=1))
    assert volume == approx(grid.last["wetted_volume"], rel=0.03)

    assert imbibe.call([BUILD / "imbibe-plot", grid.directory, "--window", "0", "1", "-5e-1", "0"]).returncode == 0
    refusal = imbibe.call([BUILD / "imbibe-plot", "absent"])
    assert refusal.returncode == 2 and "not an output directory" in refusal.stderr


def test_the_footprint_of_a_disc_in_three_dimensions_is_a_circle(imbibe):
    run = imbibe({**DRY, "Method": "fixed grid", "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"})
    (frame,) = Run(run.directory).octrees()
    edge = np.concatenate(footprint(frame, "x and y")) @ [1, 1j]
    np.testing.assert_allclose(np.abs(edge), reference("thin", 0)[1][1]["front_radius"], rtol=0.06)
    assert np.diff(np.sort(np.angle(edge))).max() < 0.1 and np.ptp(np.angle(edge)) > 6

    assert imbibe.call([BUILD / "imbibe-plot", run.directory]).returncode == 0
    assert coloured_share(run.directory / "plots/footprints.png") > 1e-3
    refusal = imbibe.call([BUILD / "imbibe-plot", run.directory, "--only", "flow"])
    assert refusal.returncode == 2 and "imbibe-paraview" in refusal.stderr


def scene_of(imbibe, run):
    """The number of cells and the bounds of each part."""
    process = imbibe.call([BUILD / "imbibe-paraview", run.directory, "scene.png"])
    assert process.returncode == 0 and not re.search("ERR|array range", process.stderr), process.stderr
    return {name: (int(cells), [float(x) for x in bounds.split()])
            for name, cells, bounds in re.findall(r"(.+): (\d+) cells, bounds (.+)", process.stdout)}


@pytest.mark.long
def test_paraview_follows_a_run_from_the_tracker_to_the_grid(imbibe):
    run = imbibe({**until(0.3), "Gravity number": 2, "Mesh/Refinement": -1, "Output/Error estimate": "false"})
    assert np.isnan(run.last["front_angle"])
    assert 0.95 < -scene_of(imbibe, run)["Wetted region"][1][4] / run.last["front_depth"] < 1.3


def test_paraview_shows_a_sheet_from_above(imbibe):
    run = imbibe({"Sample/Shape": "sheet", "Sample/Length": 3, "Sample/Width": 1, "Sample/Fed edge": "left",
                  "Medium/Thickness": 0.1, "Time/End time": 2, "Mesh/Refinement": -1})
    shown = scene_of(imbibe, run)
    assert shown["Sheet"][1] == approx([0, 3, -0.5, 0.5, 0, 0], abs=1e-6)
    assert shown["Front"][1][:2] == approx([2, 2], abs=0.05)


@pytest.mark.long
def test_paraview_shows_drops_on_a_sheet_and_what_has_drained(imbibe):
    (imbibe.folder / "two.csv").write_text("x,y,radius,volume,time\n0,0,1,2,0\n1.5,0.4,0.8,1,1\n")
    run = imbibe({**DRY, "Mesh/Refinement": -2, "Gravity number": 2, "Medium/Thickness": 3,
                  "Drawing area/Shape": "drops", "Drawing area/File": imbibe.folder / "two.csv",
                  "Output/Error estimate": "false"})
    shown = scene_of(imbibe, run)
    assert shown["Drops"][1][:4] == approx([-1, 2.3, -1, 1.2], abs=0.01)
    assert shown["Bottom"][1][4:] == approx([-3, -3], abs=0.01)
    assert shown["Wetted region"][1][4] == approx(-3)
    pixels = matplotlib.image.imread(imbibe.folder / "scene.png")
    is_sandy = (pixels[:, :, 1] > 0.5) & (pixels[:, :, 1] > pixels[:, :, 2] + 0.05)  # the colour of a low saturation
    assert is_sandy.mean() > 0.01


@pytest.mark.parametrize("settings, parts", [
    (until(0.01), ["Wetted region", "Isobars", "Streamlines"]),
    ({**DRY, "Method": "fixed grid", "Mesh/Refinement": -1}, ["Wetted region", "Isobars", "Streamlines"]),
    ({**DRY, "Method": "fixed grid", "Mesh/Dimension": 3, "Drawing area/Symmetry": "x and y"}, ["Front"]),
], ids=["tracked", "quadtree", "octree"])
def test_paraview_shows_the_region_in_three_dimensions(imbibe, settings, parts):
    run = imbibe(settings, ranks=2)
    shown = scene_of(imbibe, run)
    assert all(shown[name][0] > 10 for name in parts)
    radius, depth = run.last["front_radius"], run.last["front_depth"]
    assert shown[parts[0]][1] == approx([-radius, radius, -radius, radius, -depth, 0], abs=0.05 * radius)
    assert coloured_share(imbibe.folder / "scene.png") > 0.1
