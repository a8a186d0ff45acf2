#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/solute/holding.h>

namespace imbibe
{
namespace
{
/// Of a cell's pores.
constexpr double least_wet_share = 1e-3;

/// A cell's samples take so many places along each axis, in these strides along x, y and z. No two share a
/// plane, so a deposit's straight edge is found to half of one.
constexpr int n_samples = 53;
constexpr std::array<int, 3> sample_strides{23, 15, 1};

template <typename Function>
double mean_over(const GridCell &cell, const Domain &domain, const Function &function)
{
  const bool is_whole_in_sheet = domain.is_sheet() && cell.is_whole();
  double sum = 0;
  double weights = 0;
  for (int sample = 0; sample < n_samples; ++sample) {
    Place place{};
    for (int axis = domain.is_column() ? 2 : 0; axis < 3; axis += domain.is_3d() ? 1 : 2) {
      const double half = axis == 2 || domain.is_sheet() ? Range::unbounded : domain.outline.half(axis);
      place[axis] =
          std::max(-half, cell.centre[axis] - cell.size[axis] / 2) +
          domain.width_within(cell, axis) * (sample * sample_strides[axis] % n_samples + 0.5) / n_samples;
    }
    const auto [x, y, z] = is_whole_in_sheet ? place : domain.nearest_within(place);
    const double weight = domain.is_axisymmetric() ? x : 1;
    sum += weight * function(x, y, z);
    weights += weight;
  }
  return sum / weights;
}
} // namespace

Holding::Holding(const GridProblem &problem)
    : solute(problem.model.solute.value()), deposit(solute, problem.domain),
      unit_content_(solute.scales.si ? solute.scales.porosity : problem.model.soil.empty_shares.front())
{}

Fields::Rules Holding::rules(const Materials &materials) const
{
  // So the parts of a cell have its concentration, and those of a dry one share alike.
  const auto weight = [this, &materials](const GridCell &part, double gain) {
    const CellMaterial material = materials.of(part);
    return std::max(room(material, gain), 1e-14 * material.full);
  };
  Fields::Rules all{{solute_field::held, FieldRule::Kind::amount, weight, true, {}, all_liquid.gain, true},
                    {solute_field::counted, FieldRule::Kind::mean}};
  for (const char *ledger : {solute_field::initial, solute_field::sampled_moment, solute_field::drained,
                             solute_field::decayed, solute_field::sunk})
    all.push_back({ledger, FieldRule::Kind::amount});
  all.emplace_back(FieldRule{solute_field::entered, FieldRule::Kind::amount}).rests = true;
  return all;
}

bool Holding::is_wet(const CellMaterial &material, double gain)
{
  return liquid(material, gain) > least_wet_share * material.full;
}

std::vector<double> Holding::rooms(const Substrate &substrate, const std::vector<double> &gains) const
{
  std::vector<double> own(gains.size());
  for (std::size_t i = 0; i < own.size(); ++i)
    own[i] = room(substrate.held[i], gains[i]);
  return substrate.cells().with_ghosts(std::move(own));
}

double Holding::diffusion(const CellMaterial &material, const GridCell &cell, double gain) const
{
  if (solute.diffusivity == 0 || cell.volume == 0)
    return 0;
  const double content = unit_content_ * liquid(material, gain) / cell.volume;
  const double porosity = unit_content_ * material.full / cell.volume;
  return solute.diffusivity * std::cbrt(content) * content * square(content / porosity) / unit_content_;
}

double Holding::initial_concentration(const GridCell &cell, const Domain &domain) const
{
  if (solute.initial.is_constant())
    return solute.initial(0);
  return mean_over(cell, domain, [&](double x, double y, double z) { return solute.initial_at(x, y, z); });
}

double Holding::initial_depth(const GridCell &cell, const Domain &domain) const
{
  return mean_over(cell, domain,
                   [&](double x, double y, double z) { return -z * solute.initial_at(x, y, z); }) /
         initial_concentration(cell, domain);
}

double Holding::spacing_of_samples(double height)
{
  return height / n_samples;
}

std::vector<double> Holding::uncounted(const Substrate &substrate, const Fields &fields) const
{
  const Cells &cells = substrate.cells();
  const std::vector<double> &counted = fields[solute_field::counted];
  const std::vector<double> &gains = fields[all_liquid.gain];
  std::vector<double> missing(cells.n_owned());
  if (solute.reach > 0)
    together_or_fail(cells.communicator(), [&] {
      for (int i = 0; i < cells.n_owned(); ++i)
        if (const CellMaterial &material = substrate.held[i]; counted[i] < 1 - 1e-12 && material.pores > 0)
          missing[i] = (1 - counted[i]) * initial_concentration(cells.held[i], cells.domain) *
                       (is_wet(material, gains[i]) ? room(material, gains[i]) : full_room(material));
    });
  return missing;
}

std::vector<double> Holding::amounts(const Substrate &substrate, const Fields &fields) const
{
  std::vector<double> all = uncounted(substrate, fields);
  const std::vector<double> &held = fields[solute_field::held];
  std::transform(all.begin(), all.end(), held.begin(), all.begin(), std::plus<>());
  return all;
}
} // namespace imbibe
