#include <imbibe/io/grid_vtu.h>
#include <imbibe/io/output_file.h>

#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/data_postprocessor.h>

#include <sstream>

namespace imbibe
{
namespace
{
template <int dim>
class FrontDistance : public dealii::DataPostprocessorScalar<dim>
{
public:
  FrontDistance(const Model &model, const Scales &scales)
      : dealii::DataPostprocessorScalar<dim>("front_distance",
                                             dealii::update_values | dealii::update_quadrature_points),
        model_(model), scales_(scales)
  {}

  void evaluate_scalar_field(const dealii::DataPostprocessorInputs::Scalar<dim> &w,
                             std::vector<dealii::Vector<double>> &distance) const override
  {
    for (std::size_t q = 0; q < distance.size(); ++q) {
      const Point at = meridional(to_place(w.evaluation_points[q]));
      distance[q][0] =
          scales_.depth() * std::sqrt(2 * std::max(0., w.solution_values[q]) *
                                      model_.medium->permeability(at) / model_.medium->porosity(at));
    }
  }

private:
  const Model &model_;
  const Scales &scales_;
};

template <int dim>
class DarcyFields : public dealii::DataPostprocessor<dim>
{
public:
  DarcyFields(const Model &model, const Scales &scales) : model_(model), scales_(scales) {}

  std::vector<std::string> get_names() const override
  {
    std::vector<std::string> names(dim, "velocity");
    names.emplace_back("pressure");
    return names;
  }

  std::vector<dealii::DataComponentInterpretation::DataComponentInterpretation>
  get_data_component_interpretation() const override
  {
    std::vector kinds(dim, dealii::DataComponentInterpretation::component_is_part_of_vector);
    kinds.push_back(dealii::DataComponentInterpretation::component_is_scalar);
    return kinds;
  }

  dealii::UpdateFlags get_needed_update_flags() const override
  {
    return dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points;
  }

  void evaluate_scalar_field(const dealii::DataPostprocessorInputs::Scalar<dim> &rate,
                             std::vector<dealii::Vector<double>> &fields) const override
  {
    // The centre tells which layer the cell is in; its vertices may lie on an interface.
    const double k =
        model_.medium->permeability(meridional(to_place(rate.template get_cell<dim>()->center())));
    for (std::size_t q = 0; q < fields.size(); ++q) {
      for (unsigned int d = 0; d < dim; ++d)
        fields[q][d] =
            -scales_.flux() * (d + 1 == dim ? scales_.stretch : 1) * k * rate.solution_gradients[q][d];
      fields[q][dim] = scales_.pressure * (rate.solution_values[q] - 1);
    }
  }

private:
  const Model &model_;
  const Scales &scales_;
};

template <int dim>
class ScaledDataOut : public dealii::DataOut<dim>
{
public:
  void apply(const Scales &scales)
  {
    for (auto &patch : this->patches)
      for (dealii::Point<dim> &vertex : patch.vertices)
        for (unsigned int d = 0; d < dim; ++d)
          vertex[d] *= d + 1 == dim ? scales.depth() : scales.length;
  }
};
} // namespace

template <int dim>
void write_grid_piece(const std::filesystem::path &stem, const Grid<dim> &grid, const Model &model,
                      const Scales &scales)
{
  const FrontDistance<dim> distance(model, scales);
  const DarcyFields<dim> fields(model, scales);
  ScaledDataOut<dim> out;
  out.attach_dof_handler(grid.dofs());
  out.add_data_vector(grid.w, distance);
  out.add_data_vector(grid.rate, fields);
  out.build_patches();
  out.apply(scales);

  dealii::DataOutBase::VtkFlags flags;
  flags.print_date_and_time = false;
#if DEAL_II_VERSION_GTE(9, 5, 0)
  flags.compression_level = dealii::DataOutBase::CompressionLevel::best_speed;
#else
  flags.compression_level = dealii::DataOutBase::VtkFlags::best_speed;
#endif
  out.set_flags(flags);

  const auto piece_name = [&](unsigned int rank) {
    return stem.filename().string() + "." + std::to_string(rank) + ".vtu";
  };
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(grid.communicator());
  std::ostringstream piece;
  out.write_vtu(piece);
  replace_file(stem.parent_path() / piece_name(rank), piece.str());
  if (rank > 0)
    return;

  std::vector<std::string> pieces;
  while (pieces.size() < dealii::Utilities::MPI::n_mpi_processes(grid.communicator()))
    pieces.push_back(piece_name(pieces.size()));
  std::ostringstream list;
  out.write_pvtu_record(list, pieces);
  replace_file(stem.string() + ".pvtu", list.str());
}

template void write_grid_piece(const std::filesystem::path &, const Grid<2> &, const Model &, const Scales &);
template void write_grid_piece(const std::filesystem::path &, const Grid<3> &, const Model &, const Scales &);
} // namespace imbibe
