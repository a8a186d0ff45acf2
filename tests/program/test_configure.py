"""The manual's CMake command, against copies of deal.II's CMake files that pose as other installations."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT

MPICXX = shutil.which("mpicxx")
KLU, MUELU = "trilinos_klu_decl.h", "MueLu_CreateTpetraPreconditioner.hpp"
ML = "Epetra_CrsMatrix.h", "ml_MultiLevelPreconditioner.h"

# The libraries that deal.II bundles, of those that are of use here. Beast, Locale and Program_options are not.
BUNDLED_BOOST = ("algorithm/", "container_hash/", "geometry/", "math/", "predef/", "property_tree/", "range/")


def cached(build, name):
    return re.search(rf"^{re.escape(name)}:\w+=(.*)", (build / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


class MockDealII:
    """As candi builds it: by mpicxx, and with no include path for MPI."""

    def __init__(self, folder):
        self.folder, self.build = folder, folder / "build"
        self.real = Path(cached(BUILD, "deal.II_DIR"))
        self.config = shutil.copytree(self.real, folder / "deal.II")
        # The copies must still find the installation, which they seek from their own place.
        self.replace(r"\$\{CMAKE_CURRENT_LIST_DIR\}", str(self.real))
        self.replace(r"\$\{CMAKE_CURRENT_LIST_FILE\}", str(self.real / "file"))
        self.replace(r'(?i)(set\(DEAL_II_TARGET_CONFIG) .*', rf'\1 "{self.config}/deal.IITargets.cmake")')
        self.replace(r'(?<=[";])[^";]*/openmpi/include[^";]*', str(folder))
        self.set("DEAL_II_CXX_COMPILER", MPICXX)

    def replace(self, pattern, replacement):
        for path in self.config.glob("*.cmake"):
            path.write_text(re.sub(pattern, replacement, path.read_text()))

    def set(self, name, value):
        with open(self.config / "deal.IIConfig.cmake", "a") as file:
            file.write(f'set({name} "{value}")\n')

    def configure(self, *arguments, **variables):
        environment = {name: value for name, value in os.environ.items() if name not in ("CXX", "CC")}
        return subprocess.run(["cmake", "-S", ROOT, "-B", self.build, f"-DDEAL_II_DIR={self.config}", *arguments],
                              env={**environment, **variables}, capture_output=True, text=True)

    def refusal(self, *arguments, **variables):
        process = self.configure(*arguments, **variables)
        assert process.returncode != 0 and process.stderr.count("CMake Error") == 1, process.stderr
        return " ".join(process.stderr.split())


@pytest.fixture
def deal(tmp_path):
    if not MPICXX or not cached(BUILD, "deal.II_DIR").startswith(("/usr/share/", "/usr/lib/")):
        pytest.skip("the mock is made from Debian's deal.II")
    return MockDealII(tmp_path)


def test_deal_ii_lends_its_compiler_and_no_boost_is_sought(deal):
    process = deal.configure("-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON")
    assert process.returncode == 0, process.stderr
    commands = (deal.build / "compile_commands.json").read_text()
    assert f'"command": "{MPICXX} ' in commands and "openmpi/include" not in commands


@pytest.mark.parametrize("arguments, variables", [(["-DCMAKE_CXX_COMPILER=g++"], {}), ([], {"CXX": "g++"})])
def test_the_users_compiler_is_taken_and_must_find_mpi(deal, arguments, variables):
    message = deal.refusal(*arguments, **variables)
    assert "g++ does not find mpi.h" in message and "-DCMAKE_CXX_COMPILER=mpicxx" in message


def test_a_compiler_that_has_gone_gives_way_to_the_default(deal):
    deal.set("DEAL_II_CXX_COMPILER", "/gone/mpicxx")
    assert "does not find mpi.h. deal.II was built with /gone/mpicxx" in deal.refusal()


def test_an_old_compiler_is_refused(deal):
    (deal.folder / "charconv").write_text(
        "namespace std { void from_chars(const char *, const char *, int &); void to_chars(char *, char *, int); }\n")
    assert re.search("is too old.*GCC 11", deal.refusal(CXXFLAGS=f"-I{deal.folder}"))


def test_the_multigrid_is_chosen_from_what_trilinos_has(deal):
    def multigrid(*arguments):
        process = deal.configure(*arguments)
        assert process.returncode == 0, process.stderr
        return re.findall(r'"file": ".*/multigrid/(\w+)', (deal.build / "compile_commands.json").read_text())

    deal.replace("/usr/include/trilinos", str(deal.folder))
    assert re.search("has no KLU.*Trilinos_ENABLE_TrilinosSS", deal.refusal())
    (deal.folder / KLU).touch()
    assert re.search("has no multigrid.*Trilinos_ENABLE_MueLu", deal.refusal())
    (deal.folder / MUELU).touch()
    assert multigrid() == ["muelu"]
    assert "is ML, but deal.II's Trilinos has only MueLu" in deal.refusal("-DIMBIBE_MULTIGRID=ML")
    for header in ML:
        (deal.folder / header).touch()
    assert multigrid("-DIMBIBE_MULTIGRID=") == ["ml"]
    assert multigrid("-DIMBIBE_MULTIGRID=MueLu") == ["muelu"]
    deal.set("DEAL_II_TRILINOS_WITH_EPETRA", "OFF")
    assert multigrid("-DIMBIBE_MULTIGRID=") == ["muelu"]


def test_only_one_file_needs_epetra():
    users = [path.name for folder in ("include", "source") for path in (ROOT / folder).rglob("*.[hc]*")
             if path.suffix in (".h", ".cc") and re.search("Epetra|TrilinosWrappers|lac/trilinos", path.read_text())]
    assert users == ["ml.cc"]


def test_only_bundled_boost_is_included():
    sources = [path for folder in ("include", "source", "tests") for kind in ("*.h", "*.cc")
               for path in (ROOT / folder).rglob(kind)]
    headers = {header for path in sources for header in re.findall(r'#\s*include\s*[<"]boost/([^>"]+)',
                                                                   path.read_text(encoding="utf-8"))}
    assert headers and not [name for name in headers if not name.startswith(BUNDLED_BOOST)]
