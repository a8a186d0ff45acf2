"""Draws every figure of the manual, and prints its tables. './quickstart figures [NAME...]' runs this."""
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor

import cookbook
import inertia
import measured
import questions
import thesis
import tutorial
from cases import BUILD, ROOT


def benchmark() -> None:
    """Only copied: './quickstart benchmark' needs an idle machine."""
    plot = BUILD / "benchmark/benchmark.png"
    if plot.exists():
        shutil.copy(plot, ROOT / "doc/images")


FIGURES = {draw.__name__: draw for draw in (
    questions.settled, questions.forgetting, thesis.schemes, questions.angle_law, questions.published,
    questions.dynamic_angle, cookbook.recipes, cookbook.ring_on_loam, cookbook.printed_line, cookbook.paper_sheet,
    cookbook.printed_patch, cookbook.spreading_drops, cookbook.mini_disk, cookbook.puddle, tutorial.tutorial,
    thesis.meshes, thesis.polynomials, thesis.snapshots, thesis.corner_terms, thesis.evolutions, inertia.inertia,
    inertia.inertia_in_the_cookbook, cookbook.printed_letter, cookbook.capillary_rise, cookbook.brick,
    cookbook.soil_column, cookbook.buried_emitter, cookbook.nitrate, cookbook.stain, cookbook.two_inks,
    cookbook.lateral_flow, measured.vachaud, benchmark)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(FIGURES):
        sys.exit("The names are: " + ", ".join(FIGURES))
    (ROOT / "doc/images").mkdir(exist_ok=True)
    with ProcessPoolExecutor() as pool:
        for job in [pool.submit(FIGURES[name]) for name in sys.argv[1:] or FIGURES]:
            job.result()
