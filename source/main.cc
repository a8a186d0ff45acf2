#include <imbibe/app/application.h>

#include <deal.II/base/mpi.h>

int main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, /* threads */ 1);
  return imbibe::run_application({argv + 1, argv + argc}, imbibe::Ranks(MPI_COMM_WORLD));
}
