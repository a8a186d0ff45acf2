#include <imbibe/collective.h>
#include <imbibe/flow/assembly.h>
#include <imbibe/flow/curved_triangulation.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>

namespace imbibe
{
namespace
{
struct CellBlocks
{
  std::array<CellMatrix, 2> mass{};
  std::array<CellMatrix, 2> gradient{};
  CellMatrix stiffness{};
};

CellBlocks integrate(const CellSamples &samples, const std::function<double(Point)> &permeability)
{
  CellBlocks cell;
  for (const auto &[position, weight, shape, slope] : samples) {
    const double k = permeability(position);
    add_product(cell.mass[0], weight * k, shape, shape);
    add_product(cell.mass[1], weight / k, shape, shape);
    add_product(cell.gradient[0], weight * k, shape, slope[0]);
    add_product(cell.gradient[1], weight, shape, slope[1]);
    add_product(cell.stiffness, weight * k, slope[0], slope[0]);
    add_product(cell.stiffness, weight * k, slope[1], slope[1]);
  }
  return cell;
}

std::vector<Point> local_nodes(const Mesh &mesh, const Partition &partition)
{
  std::vector<Point> nodes;
  nodes.reserve(partition.nodes.size());
  for (const int node : partition.nodes)
    nodes.push_back(mesh.nodes[node]);
  return nodes;
}

const dealii::FE_SimplexP<2> &element()
{
  static const dealii::FE_SimplexP<2> quadratic(2);
  return quadratic;
}

const dealii::Quadrature<2> &degree_five()
{
  static const dealii::QWitherdenVincentSimplex<2> rule(3);
  return rule;
}
} // namespace

struct Assembler::Cells
{
  Cells(const Mesh &mesh, const Partition &partition)
      : curved(local_nodes(mesh, partition), partition.cells),
        values(curved.mapping(), element(), degree_five(),
               dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points |
                   dealii::update_JxW_values)
  {}

  CellSamples samples_on(const dealii::Triangulation<2>::cell_iterator &cell)
  {
    values.reinit(cell);
    CellSamples samples;
    for (unsigned int q = 0; q < samples.size(); ++q) {
      Sample &sample = samples[q];
      sample.position = {values.quadrature_point(q)[0], values.quadrature_point(q)[1]};
      sample.weight = sample.position.r * values.JxW(q);
      for (unsigned int i = 0; i < 6; ++i) {
        const dealii::Tensor<1, 2> &gradient = values.shape_grad(i, q);
        sample.shape[i] = values.shape_value(i, q);
        sample.slope[0][i] = gradient[0];
        sample.slope[1][i] = gradient[1];
      }
    }
    return samples;
  }

  CurvedTriangulation curved;
  dealii::FEValues<2> values;
};

MixedBlocks::MixedBlocks(const Layout &layout)
    : mass{Block(layout), Block(layout)}, gradient{Block(layout), Block(layout)}, stiffness(layout)
{}

Assembler::Assembler(const Mesh &mesh, const Layout &layout)
    : layout_(layout), cells_(std::make_unique<Cells>(mesh, layout.partition()))
{
  entries_.reserve(layout.partition().cells.size());
  for (const Mesh::Cell &nodes : layout.partition().cells) {
    auto &entries = entries_.emplace_back();
    for (int i = 0; i < 6; ++i)
      for (int j = 0; j < 6; ++j)
        entries[i][j] = nodes[i] < layout.partition().n_owned ? layout.entry(nodes[i], nodes[j]) : -1;
  }
}

Assembler::~Assembler() = default;

void Assembler::scatter(const CellMatrix &matrix, std::size_t cell, Block &block) const
{
  for (int i = 0; i < 6; ++i)
    if (const std::array<int, 6> &entries = entries_[cell][i]; entries[0] >= 0)
      for (int j = 0; j < 6; ++j)
        block[entries[j]] += matrix[i][j];
}

void Assembler::assemble(const Mesh &mesh, const std::function<double(Point)> &permeability,
                         MixedBlocks &blocks, std::vector<CellSamples> *kept_samples)
{
  cells_->curved.move_nodes(local_nodes(mesh, layout_.partition()));
  for (Block *block :
       {&blocks.mass[0], &blocks.mass[1], &blocks.gradient[0], &blocks.gradient[1], &blocks.stiffness})
    block->set_zero();
  together_or_fail(layout_.communicator(), [&] {
    for (const auto &cell : cells_->curved.triangulation().active_cell_iterators()) {
      const CellSamples samples = cells_->samples_on(cell);
      if (kept_samples != nullptr)
        kept_samples->push_back(samples);
      const CellBlocks local = integrate(samples, permeability);
      const std::size_t index = cell->active_cell_index();
      scatter(local.stiffness, index, blocks.stiffness);
      for (int d = 0; d < 2; ++d) {
        scatter(local.mass[d], index, blocks.mass[d]);
        scatter(local.gradient[d], index, blocks.gradient[d]);
      }
    }
  });
}
} // namespace imbibe
