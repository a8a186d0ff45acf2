"""MPI libraries that fail, or lack a part."""
import os

import pytest
from conftest import BUILD, MPIEXEC, until

# The first broadcast of a text names a rank that does not exist.
FAILING = """
#include <mpi.h>
int MPI_Bcast(void *data, int count, MPI_Datatype type, int root, MPI_Comm communicator)
{
  static int calls = 0;
  return PMPI_Bcast(data, count, type, type == MPI_CHAR && ++calls == 1 ? 99 : root, communicator);
}
"""


def test_a_failed_call_ends_the_job(imbibe):
    (imbibe.folder / "failing.c").write_text(FAILING)
    assert imbibe.call(["mpicc", "-shared", "-fPIC", "failing.c", "-o", "failing.so"]).returncode == 0
    alone, _ = imbibe.command(until(0), "--sweep=Gravity number=0,1")
    process = imbibe.call([MPIEXEC, "-n", "2", "env", f"LD_PRELOAD={imbibe.folder}/failing.so", *alone])
    assert process.returncode != 0 and "The summary" not in process.stdout


@pytest.mark.skipif(not os.path.exists("/usr/bin/ompi_info"), reason="only Open MPI's datatypes are symbols")
def test_no_cxx_datatype_is_used(imbibe):
    symbols = imbibe.call(["nm", "-D", BUILD / "imbibe"]).stdout
    assert "ompi_mpi_double" in symbols and "ompi_mpi_cxx_bool" not in symbols
