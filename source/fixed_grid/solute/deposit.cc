#include <imbibe/fixed_grid/solute/deposit.h>

namespace imbibe
{
namespace
{
/// The samples lie in geometric series, from so small a share of the solute's reach.
constexpr double nearest_share = 1e-4;
constexpr double stride_in_depth = 1.02;
constexpr double stride_sideways = 1.05;
constexpr int lines_in_ring = 16;

/// At Refinement 0: the cells through its thickness, and the most over their own depth.
constexpr double cells_in_thickness = 3;
constexpr double most_cells_in_depth = 16;
/// The most across its width, in two and in three dimensions. That bounds the cost.
constexpr std::array<double, 2> most_cells_in_width{1024, 48};

/// Of the usual load. A smooth formula's tails ask for nothing.
constexpr double least_load = 0.02;

struct SampledPart
{
  double middle;
  double length;
};

/// From 0 to the end.
std::vector<SampledPart> widening_parts(double first, double end, double stride)
{
  std::vector<SampledPart> parts;
  for (double start = 0; start < end;) {
    const double next = std::min(end, parts.empty() ? first : stride * start);
    parts.push_back({(start + next) / 2, next - start});
    start = next;
  }
  return parts;
}

/// A vertical one, and the share of the plan that it stands for: an area, or in a plane a length.
struct SampledLine
{
  double x;
  double y;
  double plan;
};

bool has_plan_area(const Domain &domain)
{
  return domain.is_3d() || domain.is_axisymmetric();
}

std::vector<SampledLine> sampled_lines(const Solute &solute, const Domain &domain)
{
  if (domain.is_column())
    return {{0, 0, 1}};
  const double golden_angle = pi * (3 - std::sqrt(5.));
  const int count = domain.is_sheet() ? 2 : solute.breaks_symmetry() ? lines_in_ring : 1;
  std::vector<SampledLine> lines;
  double turn = 0;
  for (const SampledPart ring : widening_parts(nearest_share * solute.reach, solute.reach, stride_sideways)) {
    const double r = ring.middle;
    turn += count == lines_in_ring ? golden_angle : 0;
    for (int i = 0; i < count; ++i) {
      const double angle = turn + 2 * pi * i / count;
      lines.push_back({r * std::cos(angle), domain.is_sheet() ? 0 : r * std::sin(angle),
                       (has_plan_area(domain) ? 2 * pi * r : 2) * ring.length / count});
    }
  }
  return lines;
}

/// Those of the concentration and of its square.
std::array<double, 2> integrals_along(const SampledLine &line, const std::vector<SampledPart> &depths,
                                      const Solute &solute, const Domain &domain)
{
  std::array<double, 2> sums{};
  for (const SampledPart part : depths)
    if (const Place place{line.x, line.y, -part.middle};
        domain.is_sheet() ? domain.sheet->outline.contains({place[0], place[2]})
                          : domain.outline.clearance(line.x, line.y) >= 0) {
      const double concentration = solute.initial_at(place[0], place[1], place[2]);
      sums[0] += concentration * part.length;
      sums[1] += square(concentration) * part.length;
    }
  return sums;
}
} // namespace

Deposit::Deposit(const Solute &solute, const Domain &domain) : dimensions_(domain.dimensions())
{
  if (solute.initial.is_constant() || solute.reach == 0 || !std::isfinite(solute.reach))
    return;
  const std::vector<SampledPart> depths =
      widening_parts(nearest_share * solute.reach, std::min(solute.reach, domain.depth), stride_in_depth);
  double amount = 0;
  double roots = 0; // So that neither a strong spot nor a faint fringe rules the plan.
  double thicknesses = 0;
  for (const SampledLine &line : sampled_lines(solute, domain))
    if (const auto [load, squares] = integrals_along(line, depths, solute, domain); squares > 0) {
      amount += line.plan * load;
      roots += line.plan * std::sqrt(load);
      thicknesses += line.plan * load * (square(load) / squares);
    }
  if (amount == 0)
    return;
  const double plan = square(roots) / amount;
  thickness_ = thicknesses / amount;
  width_ = has_plan_area(domain) ? std::sqrt(plan) : plan;
  usual_load_ = amount / plan;
}

double Deposit::size_for(const GridCell &cell, double concentration, double refinement) const
{
  if (thickness_ == 0 || concentration * std::max(cell.size[2], thickness_) < least_load * usual_load_)
    return Range::unbounded;
  const double height = std::max({thickness_ / cells_in_thickness, cell.top() / most_cells_in_depth,
                                  dimensions_ > 1 ? width_ / most_cells_in_width[dimensions_ - 2] : 0});
  return height * std::exp2(-refinement) * cell.size[0] / cell.size[2];
}
} // namespace imbibe
