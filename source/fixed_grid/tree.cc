#include <imbibe/collective.h>
#include <imbibe/fixed_grid/tree.h>

#include <deal.II/distributed/cell_data_transfer.templates.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>

namespace imbibe
{
namespace
{
/// Leaves are joined only if they would be wanted this much larger still, so that they do not go to and fro.
constexpr double joining_margin = 1.15;

template <int dim>
class P4estTree : public Tree
{
public:
  P4estTree(const GridProblem &problem, double reach, MPI_Comm communicator)
      : communicator_(communicator), reach_(reach), triangulation_(communicator)
  {
    dealii::Point<dim> low;
    dealii::Point<dim> high;
    std::vector<unsigned int> roots(dim, 1);
    for (int d = 0; d + 1 < dim; ++d) {
      roots[d] = dim == 2 || problem.mirrored[d] ? 1 : 2;
      low[d] = roots[d] == 1 ? 0 : -reach;
      high[d] = reach;
    }
    low[dim - 1] = -reach;
    dealii::GridGenerator::subdivided_hyper_rectangle(triangulation_, roots, low, high);
  }

  Leaves leaves() const override
  {
    Leaves found{{}, {}, Halo(partitioner(), communicator_)};
    const std::vector<int> numbers = local_numbers();
    found.held.resize(found.halo.n_held());
    for (const auto &cell : triangulation_.active_cell_iterators()) {
      if (!cell->is_artificial())
        found.held[numbers[cell->active_cell_index()]] = leaf_of(cell);
      if (cell->is_locally_owned())
        add_faces(cell, numbers, found.faces);
    }
    return found;
  }

  bool adapt(const std::vector<double> &wanted_sizes, bool may_join, const PoreVolume &pore_volume,
             std::vector<Contents> &contents) override
  {
    std::vector<int> numbers = local_numbers();
    if (!on_any_rank(set_flags(numbers, wanted_sizes, may_join), communicator_))
      return false;

    std::vector<Contents> by_cell(triangulation_.n_active_cells());
    for_own_cells([&](const Cell &cell) {
      by_cell[cell->active_cell_index()] = contents[numbers[cell->active_cell_index()]];
    });
    dealii::parallel::distributed::CellDataTransfer<dim, dim, std::vector<Contents>> transfer(
        triangulation_, false,
        [&](const Cell &parent, const Contents &whole) { return shared_out(parent, whole, pore_volume); },
        [](const Cell &, const std::vector<Contents> &parts) { return joined(parts); });
    triangulation_.prepare_coarsening_and_refinement();
    transfer.prepare_for_coarsening_and_refinement(by_cell);
    triangulation_.execute_coarsening_and_refinement();
    by_cell.resize(triangulation_.n_active_cells());
    transfer.unpack(by_cell);

    numbers = local_numbers();
    contents.resize(triangulation_.n_locally_owned_active_cells());
    for_own_cells([&](const Cell &cell) {
      contents[numbers[cell->active_cell_index()]] = by_cell[cell->active_cell_index()];
    });
    return true;
  }

  double smallest_size() const override { return std::ldexp(reach_, dim == 2 ? -28 : -17); }

private:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  static int axis_of(unsigned int direction)
  {
    return direction + 1 == dim ? 2 : static_cast<int>(direction);
  }

  Leaf leaf_of(const Cell &cell) const
  {
    const dealii::Point<dim> &corner = cell->vertex(0);
    return {{corner[0], dim == 2 ? 0 : corner[1], corner[dim - 1]}, std::ldexp(reach_, -cell->level())};
  }

  std::shared_ptr<const Halo::Partitioner> partitioner() const
  {
    return triangulation_.global_active_cell_index_partitioner().lock();
  }

  template <typename Visit>
  void for_own_cells(const Visit &visit) const
  {
    for (const auto &cell : triangulation_.active_cell_iterators())
      if (cell->is_locally_owned())
        visit(cell);
  }

  /// By active cell index.
  std::vector<int> local_numbers() const
  {
    const auto owners = partitioner();
    std::vector<int> numbers(triangulation_.n_active_cells(), -1);
    for (const auto &cell : triangulation_.active_cell_iterators())
      if (!cell->is_artificial())
        numbers[cell->active_cell_index()] =
            static_cast<int>(owners->global_to_local(cell->global_active_cell_index()));
    return numbers;
  }

  /// A face between two own cells is added by the lower one.
  static void add_faces(const Cell &cell, const std::vector<int> &numbers, std::vector<Face> &faces)
  {
    const int own = numbers[cell->active_cell_index()];
    for (const unsigned int side : cell->face_indices()) {
      const auto add = [&](const Cell &neighbour) {
        const int other = numbers[neighbour->active_cell_index()];
        if (side % 2 == 1)
          faces.push_back({own, other, axis_of(side / 2)});
        else if (!neighbour->is_locally_owned())
          faces.push_back({other, own, axis_of(side / 2)});
      };
      if (cell->neighbor_index(side) < 0)
        continue;
      if (const Cell neighbour = cell->neighbor(side); neighbour->is_active())
        add(neighbour);
      else
        for (unsigned int child = 0; child < 1U << dim; ++child)
          if ((child >> side / 2 & 1U) != side % 2)
            add(neighbour->child(child));
    }
  }

  std::vector<int> finest_levels_at_vertices() const
  {
    std::vector<int> levels(triangulation_.n_vertices());
    for (const auto &cell : triangulation_.active_cell_iterators())
      if (!cell->is_artificial())
        for (const unsigned int v : cell->vertex_indices())
          levels[cell->vertex_index(v)] = std::max(levels[cell->vertex_index(v)], cell->level());
    return levels;
  }

  /// A cell that touches a finer one is never joined. deal.II would allow it if that one were joined too, but
  /// only on the same rank.
  bool set_flags(const std::vector<int> &numbers, const std::vector<double> &wanted_sizes, bool may_join)
  {
    const std::vector<int> finest = may_join ? finest_levels_at_vertices() : std::vector<int>();
    bool any = false;
    for_own_cells([&](const Cell &cell) {
      const double size = std::ldexp(reach_, -cell->level());
      const double wanted = wanted_sizes[numbers[cell->active_cell_index()]];
      bool is_joined = may_join && cell->level() > 0 && wanted > 2 * joining_margin * size;
      for (unsigned int v = 0; is_joined && v < 1U << dim; ++v)
        is_joined = finest[cell->vertex_index(v)] <= cell->level();
      if (is_too_large(size, wanted) && size > smallest_size())
        cell->set_refine_flag();
      else if (is_joined)
        cell->set_coarsen_flag();
      any = any || cell->refine_flag_set() || is_joined;
    });
    return any;
  }

  std::vector<Contents> shared_out(const Cell &parent, const Contents &whole,
                                   const PoreVolume &pore_volume) const
  {
    std::vector<Contents> parts(1U << dim, whole);
    if (whole.liquid == 0)
      return parts;
    double pores = 0;
    for (unsigned int child = 0; child < parts.size(); ++child)
      pores += parts[child].liquid = pore_volume(leaf_of(parent->child(child)));
    for (Contents &part : parts)
      part.liquid *= whole.liquid / pores;
    return parts;
  }

  static Contents joined(const std::vector<Contents> &parts)
  {
    Contents whole;
    for (const Contents &part : parts) {
      whole.liquid += part.liquid;
      whole.permeability += part.permeability / parts.size();
      whole.mean_potential += part.mean_potential / parts.size();
      whole.state += part.state / parts.size();
    }
    return whole;
  }

  MPI_Comm communicator_;
  double reach_;
  dealii::parallel::distributed::Triangulation<dim> triangulation_;
};
} // namespace

std::unique_ptr<Tree> Tree::make(const GridProblem &problem, double reach, MPI_Comm communicator)
{
  if (problem.three_dimensional)
    return std::make_unique<P4estTree<3>>(problem, reach, communicator);
  return std::make_unique<P4estTree<2>>(problem, reach, communicator);
}
} // namespace imbibe
