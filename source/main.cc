#include <imbibe/app/application.h>
#include <imbibe/run/interruption.h>

#include <deal.II/base/mpi.h>

#include <array>
#include <cstdlib>
#include <iostream>

namespace
{
/// A process that no launcher started needs no network. Open MPI would spend 0.3 s looking for one, and start
/// a daemon. What the user has set is left alone.
void start_quickly_if_alone()
{
  for (const char *sign : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD", "SLURM_STEP_ID",
                           "FLUX_JOB_ID", "ALPS_APP_PE", "JSM_JSRUN_PORT"})
    if (std::getenv(sign) != nullptr)
      return;
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);     // lone processes would all race for the same one
#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION == 4 // nor does it need a map of the machine
  setenv("HWLOC_PLUGINS_PATH", "", 0);
  setenv("HWLOC_COMPONENTS", "no_os,stop", 0);
#endif
}

/// On one node Open MPI guards a shared file with a semaphore, named after the file but not its folder. A
/// rank that is killed while it opens a checkpoint would block every later run there.
void open_files_as_on_many_nodes()
{
  setenv("OMPI_MCA_sharedfp", "^sm", 0);
}
} // namespace

int main(int argc, char **argv)
{
  imbibe::catch_signals();
  start_quickly_if_alone();
  open_files_as_on_many_nodes();
  dealii::deal_II_exceptions::suppress_stacktrace_in_exceptions();
  // PETSc, if deal.II has it, would take our options for its own and complain about them.
  int only_the_name = 1;
  std::array<char *, 2> name{argv[0], nullptr};
  char **names = name.data();
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(only_the_name, names, /* threads */ 1);
  imbibe::catch_signals(); // again, since PETSc's start-up resets some
  const int status = imbibe::run_application({argv + 1, argv + argc}, imbibe::Ranks(MPI_COMM_WORLD));
  std::cout.flush(); // while a closed pipe is still ignored: PETSc's shut-down restores the default
  return status;
}
