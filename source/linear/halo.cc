#include <imbibe/linear/halo.h>

#include <deal.II/base/partitioner.h>

namespace imbibe
{
Halo::Halo(std::shared_ptr<const Partitioner> partitioner, MPI_Comm communicator)
    : partitioner_(std::move(partitioner)), communicator_(communicator),
      n_owned_(static_cast<int>(partitioner_->locally_owned_size())),
      n_held_(n_owned_ + static_cast<int>(partitioner_->n_ghost_indices()))
{}

void Halo::fill_ghosts(std::vector<double> &values) const
{
  if (partitioner_->n_mpi_processes() == 1)
    return;
  std::vector<double> sent(partitioner_->n_import_indices());
  std::vector<MPI_Request> requests;
  const dealii::ArrayView<double> ghosts(values.data() + n_owned_, n_held_ - n_owned_);
  partitioner_->export_to_ghosted_array_start<double>(
      0, dealii::ArrayView<const double>(values.data(), n_owned_), dealii::ArrayView<double>(sent), ghosts,
      requests);
  partitioner_->export_to_ghosted_array_finish<double>(ghosts, requests);
}
} // namespace imbibe
