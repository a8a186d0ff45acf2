"""What is installed works from anywhere, and does not lean on the checkout."""
import os
import shutil
import subprocess
import sys

import pytest
from conftest import BUILD, ROOT, approx, largest_error, reference, table

CONSUMER = """
#include <imbibe/front/shapes.h>
#include <imbibe/tracking/tracker.h>
#include <deal.II/base/mpi.h>
#include <iostream>

int main(int argc, char **argv)
{
  using namespace imbibe;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const Model model = plain_model(0);
  PhaseTimes times;
  const State start = initial_state(ellipse_front(std::sqrt(2), 1, pi / 2), model, {});
  std::cout << Tracker(model, {}, {}, start, MPI_COMM_WORLD, times).stage().flow.influx;
}
"""


def succeed(imbibe, *command):
    process = imbibe.call(command)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def check_package(imbibe, folder, programs):
    script = ("import imbibe; print(imbibe.__file__, "
              "imbibe.run({'Time/End time': 0, 'Initial front/Radius': 2**0.5, 'Initial front/Depth': 1})"
              ".statistics['influx'][0])")
    environment = {**os.environ, "PYTHONPATH": str(folder), "PATH": f"{programs}:{os.environ['PATH']}", "IMBIBE": ""}
    place, influx = subprocess.run([sys.executable, "-c", script], cwd=imbibe.folder, env=environment, check=True,
                                   capture_output=True, text=True).stdout.split()
    assert place.startswith(str(folder)) and float(influx) == approx(8, rel=1e-3)
    assert (folder / "imbibe/py.typed").exists()


def check_tree(imbibe, prefix):
    check_package(imbibe, prefix / "lib/python3/dist-packages", prefix / "bin")
    succeed(imbibe, prefix / "bin/imbibe", prefix / "share/imbibe/prm/thesis/right.prm")
    assert largest_error(table(imbibe.folder / "output/statistics.csv")[-1], reference("right", 0.2)[1][1]) < 1e-3
    assert "fronts.png" in succeed(imbibe, prefix / "bin/imbibe-plot", "output", "--only", "fronts")
    assert (prefix / "share/imbibe/tools/paraview_scene.py").exists() and (prefix / "bin/imbibe-paraview").exists()
    assert (prefix / "share/doc/imbibe/doc/parameters.md").exists()
    assert not [path for path in prefix.rglob("*") if path.is_symlink()]
    scripts = [*prefix.rglob("*.cmake"), *prefix.rglob("*.py"), *prefix.glob("bin/imbibe-*")]
    assert not [path for path in scripts if f"{ROOT}/source" in path.read_text() or str(BUILD) in path.read_text()]


def test_installed_tree_runs_after_a_move_and_serves_find_package(imbibe):
    succeed(imbibe, "cmake", "--install", BUILD, "--prefix", imbibe.folder / "first")
    prefix = (imbibe.folder / "first").rename(imbibe.folder / "moved")
    check_tree(imbibe, prefix)

    (imbibe.folder / "main.cc").write_text(CONSUMER)
    (imbibe.folder / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(consumer CXX C)\nfind_package(imbibe 1.0 REQUIRED)\n"
        "add_executable(consumer main.cc)\ntarget_link_libraries(consumer imbibe::imbibe)\n")
    generator = ["-G", "Ninja"] if shutil.which("ninja") else []
    succeed(imbibe, "cmake", "-B", "consumer", *generator, f"-DCMAKE_PREFIX_PATH={prefix}")
    succeed(imbibe, "cmake", "--build", "consumer")
    assert float(succeed(imbibe, "consumer/consumer")) == approx(8, rel=1e-3)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="not Debian")
def test_debian_package(imbibe):
    succeed(imbibe, "cpack", "--config", BUILD / "CPackConfig.cmake", "-B", imbibe.folder)
    (package,) = imbibe.folder.glob("imbibe_*.deb")
    assert "libdeal.ii" in succeed(imbibe, "dpkg-deb", "--field", package, "Depends")
    succeed(imbibe, "dpkg-deb", "--extract", package, "unpacked")
    check_tree(imbibe, imbibe.folder / "unpacked/usr")


def test_pip_installs_from_a_git_url_offline(imbibe):
    """The tests may run in an export of the source, so they make their own repository."""
    source = imbibe.folder / "source"
    shutil.copytree(ROOT / "source", source / "source")
    shutil.copy(ROOT / "pyproject.toml", source)
    for command in ["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "All"]:
        succeed(imbibe, "git", "-C", source, *command)
    target = imbibe.folder / "site"
    succeed(imbibe, sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps",
            "--target", target, f"git+file://{source}")
    check_package(imbibe, target, BUILD)
    (package,) = target.glob("imbibe-*.dist-info")
    assert (target / "bin/imbibe-plot").exists()
    assert package.stem.replace("-", " ") + " " in succeed(imbibe, BUILD / "imbibe", "--version")
