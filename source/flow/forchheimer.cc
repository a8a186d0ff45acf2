#include <imbibe/collective.h>
#include <imbibe/flow/forchheimer.h>

namespace imbibe
{
namespace
{
/// A miss counts against the local flux, plus this share of the mean one.
constexpr double stagnant_share = 0.1;

/// The law's tangent at a flux: the flux is radial x dh/dr + vertical x dh/dz + offset.
struct FluxTangent
{
  FluxTangent(Point flux, Inertia inertia)
  {
    const double size = norm(flux);
    const double across = 1 / inertia.resistance(size);
    const double along = 1 / inertia.resistance(2 * size);
    const Point direction = size > 0 ? (1 / size) * flux : Point();
    radial = Point{across, 0} + (along - across) * direction.r * direction;
    vertical = Point{0, across} + (along - across) * direction.z * direction;
    offset = (1 - along / across) * flux;
  }

  Point flux_at(Point slope) const { return slope.r * radial + slope.z * vertical + offset; }

  /// Of each shape function, without the offset.
  std::array<std::array<double, 6>, 2> fluxes_of(const Sample &sample) const
  {
    std::array<std::array<double, 6>, 2> fluxes;
    for (int i = 0; i < 6; ++i) {
      fluxes[0][i] = radial.r * sample.slope[0][i] + vertical.r * sample.slope[1][i];
      fluxes[1][i] = radial.z * sample.slope[0][i] + vertical.z * sample.slope[1][i];
    }
    return fluxes;
  }

  Point radial;
  Point vertical;
  Point offset;
};

Point slope_at(const Sample &sample, const Mesh::Cell &nodes, const NodalVector &head)
{
  Point slope;
  for (int i = 0; i < 6; ++i)
    slope = slope + head.local_element(nodes[i]) * Point{sample.slope[0][i], sample.slope[1][i]};
  return slope;
}

void add_offset(const Sample &sample, Point offset, const Mesh::Cell &nodes, int n_owned, FluxLaw &law)
{
  for (int i = 0; i < 6; ++i)
    if (nodes[i] < n_owned) {
      law.inflow.local_element(nodes[i]) +=
          sample.weight * dot({sample.slope[0][i], sample.slope[1][i]}, offset);
      law.momentum[0].local_element(nodes[i]) += sample.weight * sample.shape[i] * offset.r;
      law.momentum[1].local_element(nodes[i]) += sample.weight * sample.shape[i] * offset.z;
    }
}
} // namespace

Forchheimer::Forchheimer(Inertia inertia, const Layout &layout, const Assembler &assembler,
                         std::vector<CellSamples> samples, bool is_flux_given)
    : inertia_(inertia), layout_(layout), assembler_(assembler), samples_(std::move(samples)),
      fluxes_(samples_.size() * CellSamples().size()), is_flux_given_(is_flux_given)
{}

double Forchheimer::update(const NodalVector &head)
{
  std::vector<Point> exact;
  exact.reserve(fluxes_.size());
  std::array<double, 2> sums{}; // for the mean flux
  head.update_ghost_values();
  for (std::size_t cell = 0; cell < samples_.size(); ++cell)
    for (const Sample &sample : samples_[cell]) {
      const Mesh::Cell &nodes = layout_.partition().cells[cell];
      const Point slope = slope_at(sample, nodes, head);
      Point &flux = fluxes_[exact.size()];
      flux = FluxTangent(flux, inertia_).flux_at(slope);
      exact.push_back((1 / inertia_.resistance_at_slope(norm(slope))) * slope);
      if (nodes[0] < layout_.partition().n_owned) // Ranks share the cells between them.
        sums = {sums[0] + sample.weight * norm(exact.back()), sums[1] + sample.weight};
    }
  head.zero_out_ghost_values();
  sum_over_ranks(sums, layout_.communicator());

  constexpr double at_rest = 1e-9;
  double miss = 0;
  for (std::size_t i = 0; i < exact.size(); ++i)
    miss = std::max(miss, distance(fluxes_[i], exact[i]) /
                              (norm(exact[i]) + stagnant_share * sums[0] / sums[1] + at_rest));
  // Unless a pump gives it, Darcy's flux may be far too large, while the head is a fair guess.
  if (!std::exchange(has_moved_, true) && !is_flux_given_)
    fluxes_ = std::move(exact);
  return dealii::Utilities::MPI::max(miss, layout_.communicator());
}

void Forchheimer::linearise(MixedSystem &system, bool for_plain_head) const
{
  FluxLaw &law = system.flux_law();
  law.set_zero();
  system.blocks().stiffness.set_zero();
  auto flux = fluxes_.begin();
  for (std::size_t cell = 0; cell < samples_.size(); ++cell) {
    CellMatrix stiffness{};
    std::array<CellMatrix, 2> gradient{};
    for (const Sample &sample : samples_[cell]) {
      const FluxTangent tangent(*flux++, inertia_);
      const std::array<std::array<double, 6>, 2> fluxes = tangent.fluxes_of(sample);
      for (int d = 0; d < 2; ++d) {
        add_product(stiffness, sample.weight, sample.slope[d], fluxes[d]);
        if (!for_plain_head)
          add_product(gradient[d], sample.weight, sample.shape, fluxes[d]);
      }
      add_offset(sample, tangent.offset, layout_.partition().cells[cell], layout_.partition().n_owned, law);
    }
    assembler_.scatter(stiffness, cell, system.blocks().stiffness);
    for (int d = 0; d < 2 && !for_plain_head; ++d)
      assembler_.scatter(gradient[d], cell, law.gradient[d]);
  }
}
} // namespace imbibe
