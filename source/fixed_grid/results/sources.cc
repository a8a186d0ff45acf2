#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/results/sources.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// On the lattice. All places in such a square have the same source.
constexpr double square_side = 0.25;
} // namespace

std::shared_ptr<const Sources> Sources::before(double time, const GridProblem &problem,
                                               const std::shared_ptr<const Sources> &earlier)
{
  std::vector<std::size_t> landed;
  for (std::size_t row = 0; row < problem.drops.size(); ++row)
    if (!is_reached(time, problem.drops[row].time))
      landed.push_back(row);
  return earlier && earlier->landed_ == landed ? earlier
                                               : std::make_shared<Sources>(std::move(landed), problem);
}

Sources::Sources(std::vector<std::size_t> landed, const GridProblem &problem)
    : problem_(problem), landed_(std::move(landed))
{
  std::vector<Disc> discs(landed_.size());
  std::transform(landed_.begin(), landed_.end(), discs.begin(),
                 [&](std::size_t row) { return problem.drops[row].disc; });
  if (!is_single())
    index_ = index_of(discs);
}

int Sources::nearest(double x, double y) const
{
  if (is_single())
    return 0;
  const Place origin = problem_.domain.place({});
  const double side = square_side * problem_.domain.unit();
  // A large cell's centre lies on a corner of the squares, where rounding would decide.
  const auto index = [&](double offset) {
    return static_cast<std::int32_t>(std::floor(offset / side + 1e-6));
  };
  const std::int32_t i = index(x - origin[0]);
  const std::int32_t j = index(y - origin[1]);
  const auto [found, is_new] =
      known_.try_emplace(std::uint64_t{static_cast<std::uint32_t>(i)} << 32U | static_cast<std::uint32_t>(j));
  if (!is_new)
    return found->second;

  const Place centre{origin[0] + side * (i + 0.5), origin[1] + side * (j + 0.5), 0};
  const auto gap = [&](std::size_t number) {
    return problem_.drops[landed_[number]].disc.gap_to(centre[0], centre[1]);
  };
  // Of two that are as near, the earlier row has it.
  const double margin = 1e-6 * side;
  double least = Range::unbounded;
  for (const std::size_t number : index_->meeting(
           box_around({centre[0], centre[1], std::max(0., gap(index_->nearest(centre))) + margin})))
    if (gap(number) < least - margin) {
      least = gap(number);
      found->second = static_cast<int>(number);
    }
  return found->second;
}

Sources::Source Sources::operator[](int number) const
{
  if (landed_.empty())
    return {problem_.area().bounds(), problem_.area().feature_size(),
            problem_.takes(Shortcut::single_step) ? FirstPlume() : problem_.first, -Range::unbounded};
  const PatternDrop &drop = problem_.drops[landed_[number]];
  const auto [x, y, radius] = drop.disc;
  return {{x - radius, x + radius, y - radius, y + radius}, radius, first_plume(drop, problem_), drop.time};
}
} // namespace imbibe
