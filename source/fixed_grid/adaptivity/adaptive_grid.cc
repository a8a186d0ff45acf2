#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/adaptive_grid.h>
#include <imbibe/fixed_grid/adaptivity/faces.h>
#include <imbibe/fixed_grid/adaptivity/sizing.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// A pass changes a cell by one level, and p4est has no more than this many.
constexpr int most_passes = 40;

/// The first solve of a dry start has about this many cells across its length scale.
constexpr double first_cells_across = 3;

Fields::Rules all_rules(const GridProblem &problem, Fields::Rules more)
{
  Fields::Rules rules = all_liquid.rules(problem.materials);
  const auto add = [&](const Fields::Rules &others) {
    rules.insert(rules.end(), others.begin(), others.end());
  };
  if (problem.materials.has_undisturbed())
    add(undisturbed_liquid.rules(problem.materials));
  more.push_back(Plumes::memory());
  add(more);
  for (const auto &process : problem.processes)
    add(process->fields(problem.materials));
  return rules;
}

/// On the lattice, for the box to hold all of the sample.
double reach_of_sample(const Domain &domain)
{
  double extent = domain.deepest_plane();
  for (int axis = 0; axis < 2 && !domain.is_column(); ++axis)
    extent = std::max(extent, (domain.outline.half(axis) + std::abs(domain.place({})[axis])) /
                                  (axis == 0 ? 1 : domain.aspect));
  return std::isfinite(domain.depth) ? 1.5 * extent / domain.unit() : Range::unbounded;
}

/// On the lattice. A moist soil moves at every interface, so its box holds them all.
double first_reach(const GridProblem &problem, double depth)
{
  const Domain &domain = problem.domain;
  if (domain.is_sheet())
    return std::exp2(std::ceil(std::log2(reach_of_sample(domain))));
  const bool is_moist = problem.materials.is_moist();
  const std::vector<double> &profile = problem.materials.initial_profile().depths();
  double extent = std::max({3 * ((domain.is_column() ? 0 : domain.extent()) + domain.inlet_depth + depth),
                            is_moist ? 1.5 * domain.deepest_plane() : 0,
                            std::isfinite(domain.depth) || profile.empty() ? 0 : profile.back()});
  if (const double whole = reach_of_sample(domain); std::isfinite(whole) && (is_moist || domain.is_covered))
    extent = std::max(extent, whole * domain.unit());
  const double margin = 1.5 / std::min(1., domain.aspect);
  if (const std::optional<Solute> &solute = problem.model.solute; solute && std::isfinite(solute->reach))
    extent = std::max(extent, margin * (solute->reach + meridional(domain.place({})).r));
  for (const Place &probe : problem.probes)
    for (int axis = 0; axis < 3; ++axis)
      extent = std::max(extent, margin * std::abs(probe[axis] - domain.place({})[axis]));
  return std::exp2(std::ceil(std::log2(extent / domain.unit())));
}

/// Positive behind the front.
double signed_distance(Point point, const std::vector<Point> &front)
{
  double nearest = Range::unbounded;
  bool is_inside = false;
  for (std::size_t i = 1; i < front.size(); ++i) {
    const Point from = front[i - 1];
    const Point side = front[i] - from;
    const Point gap = point - from - std::clamp(dot(point - from, side) / dot(side, side), 0., 1.) * side;
    nearest = std::min(nearest, dot(gap, gap));
    if ((from.z > point.z) != (front[i].z > point.z) &&
        point.r < from.r + (point.z - from.z) / side.z * side.r)
      is_inside = !is_inside;
  }
  return is_inside ? std::sqrt(nearest) : -std::sqrt(nearest);
}

/// The front may be moved out by a part of a cell, which makes the liquid come out right.
void fill_cells(const std::vector<Point> &front, std::optional<double> liquid, const Substrate &substrate,
                Fields &fields)
{
  const Cells &cells = substrate.cells();
  std::vector<double> &gains = fields[all_liquid.gain];
  std::vector<double> &states = fields[all_liquid.state];
  std::vector<double> shares(cells.n_owned());
  for (int i = 0; i < cells.n_owned(); ++i)
    shares[i] = 0.5 + signed_distance(meridional(cells.held[i].centre), front) / cells.held[i].size[0];
  const auto fill = [&](double shift) {
    double sum = 0;
    for (int i = 0; i < cells.n_owned(); ++i) {
      states[i] = cells.held[i].volume > 0 ? std::clamp(shares[i] + shift, 0., 1.) : 0;
      sum += gains[i] = states[i] * substrate.held[i].pores;
    }
    return sum_over_ranks(sum, cells.communicator());
  };
  const auto surplus = [&](double shift) { return fill(shift) - *liquid; };
  fill(liquid && surplus(-1) < 0 && surplus(1) > 0 ? find_root(surplus, -1., 1.) : 0);
}
} // namespace

AdaptiveGrid::AdaptiveGrid(const GridProblem &problem, Fields::Rules rules,
                           std::shared_ptr<const Window> window, const StoredGrid &start,
                           MPI_Comm communicator)
    : problem_(problem),
      grid_(problem.domain, all_rules(problem, std::move(rules)), std::move(window), start, communicator)
{}

AdaptiveGrid::AdaptiveGrid(const GridProblem &problem, Fields::Rules rules,
                           const std::vector<GridPool> &pools, double depth, MPI_Comm communicator)
    : AdaptiveGrid(problem, std::move(rules), Rim::about(depth, problem), {first_reach(problem, depth)},
                   communicator)
{
  if (fill_column())
    return;
  const double factor = std::max(1., problem.controls.across_plume / first_cells_across);
  for (int pass = 0; pass < most_passes; ++pass) {
    Plumes plumes = plumes_before({0, 0});
    plumes.all.front().length_scale = depth;
    if (!refine_once(plumes, pools, factor))
      break;
  }
}

/// Gives a column all its cells, and returns whether it is one.
bool AdaptiveGrid::fill_column()
{
  if (!problem_.domain.is_column())
    return false;
  const auto rule = [&](const Leaf &leaf) { return size_in_column(leaf, problem_); };
  const std::vector<Leaf> &leaves = grid_.cells()->leaves;
  std::vector<double> wanted(leaves.size());
  std::transform(leaves.begin(), leaves.end(), wanted.begin(), rule);
  grid_.adapt(wanted, false, rule);
  return true;
}

const std::shared_ptr<const Substrate> &AdaptiveGrid::substrate()
{
  if (!substrate_ || &substrate_->cells() != grid_.cells().get())
    substrate_ = std::make_shared<Substrate>(grid_.cells(), problem_.materials);
  return substrate_;
}

const std::shared_ptr<const Sources> &AdaptiveGrid::sources_before(double time)
{
  return sources_ = Sources::before(time, problem_, sources_);
}

Plumes AdaptiveGrid::plumes_before(Interval step)
{
  return {substrate(), saturations_in(fields(), *substrate()), fields(), sources_before(step.end),
          step.start};
}

Plumes AdaptiveGrid::guessed_plumes(Interval step)
{
  return {substrate(), guessed_saturations_in(fields(), *substrate()), fields(), sources_before(step.end),
          step.end};
}

Plumes AdaptiveGrid::plumes_in(const Fields &others, double time)
{
  return {substrate(), saturations_in(others, *substrate()), others, sources_before(time), time};
}

void AdaptiveGrid::refine_far_field()
{
  make_room(first_reach(problem_, 0) / 2);
  for (int pass = 0; pass < most_passes; ++pass)
    if (!refine_once(plumes_before({0, 0}), {}, 1))
      break;
}

bool AdaptiveGrid::refine_once(const Plumes &plumes, const std::vector<GridPool> &pools, double factor)
{
  return grid_.adapt(Sizing(plumes, pools, problem_).wanted_sizes(factor), false);
}

void AdaptiveGrid::fill_behind(const std::vector<Point> &front, double liquid,
                               const std::vector<GridPool> &pools)
{
  for (int pass = 0; pass < most_passes; ++pass) {
    fill_cells(front, std::nullopt, *substrate(), fields());
    if (!refine_once(plumes_before({0, 0}), pools, 1))
      break;
  }
  fill_cells(front, liquid, *substrate(), fields());
}

void AdaptiveGrid::fill_below(double top, double liquid)
{
  const Substrate &cells = *substrate();
  std::vector<double> &gains = fields()[all_liquid.gain];
  std::vector<double> &states = fields()[all_liquid.state];
  for (std::size_t i = 0; i < gains.size() && liquid > 0; ++i)
    if (const double pores = cells.held[i].pores; pores > 0) {
      const GridCell &cell = cells.cells().held[i];
      liquid -= gains[i] = std::min(liquid, pores * std::clamp((cell.bottom() - top) / cell.size[2], 0., 1.));
      // The cell at a receding top is draining, and so conducts.
      fields()[all_liquid.permeability][i] = cell.top() < top ? gains[i] / pores : 0;
      states[i] = gains[i] / pores;
    }
}

bool AdaptiveGrid::make_room(double lattice_reach)
{
  const auto between_planes = [&](const Leaf &leaf) { return problem_.domain.size_between_planes(leaf); };
  if (grid_.cells()->reach >= reach_of_sample(problem_.domain) ||
      !grid_.make_room(lattice_reach,
                       problem_.materials.is_moist() ? Tree::SizeRule(between_planes) : nullptr))
    return false;
  fill_column();
  return true;
}

void AdaptiveGrid::move_window(const WindowMove &move, std::vector<double> wanted_sizes,
                               const Tree::SizeRule &rule)
{
  double deepest = 0; // Resting liquid may have fallen out of the box.
  for (const Blocks::Block &block : move.blocks.places)
    deepest = std::max(deepest, -block.box.low[2] / problem_.domain.unit());
  if (problem_.takes(Shortcut::resting_liquid) &&
      make_room(max_over_ranks(deepest, grid_.cells()->communicator())))
    wanted_sizes.clear();
  grid_.move_window(move.window, move.blocks, std::move(wanted_sizes), rule);
}

/// Lowers sizes on the lattice to what they want.
void AdaptiveGrid::ask_processes(const ComingStep &step, std::vector<double> &wanted_sizes) const
{
  for (const auto &process : problem_.processes) {
    const std::vector<double> own = process->wanted_sizes(step);
    for (std::size_t i = 0; i < own.size(); ++i)
      wanted_sizes[i] = std::min(wanted_sizes[i], own[i] / problem_.domain.unit());
  }
}

/// Goes on refining for them. Only they change a column's cells, so for that it makes the first pass too.
void AdaptiveGrid::follow_processes(const std::vector<GridPool> &pools, Interval step)
{
  for (int pass = 0; pass < most_passes; ++pass) {
    const bool is_first = pass == 0 && problem_.domain.is_column();
    std::vector<double> wanted(grid_.cells()->n_owned(), Range::unbounded);
    for (std::size_t i = 0; i < wanted.size() && is_first; ++i)
      wanted[i] = size_in_column(grid_.cells()->leaves[i], problem_);
    ask_processes({step, plumes_before(step), fields(), pools, problem_.controls, !is_first}, wanted);
    if (!grid_.adapt(wanted, is_first))
      return;
  }
}

void AdaptiveGrid::follow_front(const std::vector<GridPool> &pools, Interval step)
{
  if (!problem_.domain.is_column())
    follow_liquid(pools, step);
  if (std::any_of(problem_.processes.begin(), problem_.processes.end(),
                  [](const auto &process) { return process->sizes_cells(); }))
    follow_processes(pools, step);
}

void AdaptiveGrid::follow_liquid(const std::vector<GridPool> &pools, Interval step)
{
  const Plumes plumes = plumes_before(step);
  const Sizing sizing(plumes, pools, problem_);
  std::vector<double> wanted = sizing.wanted_sizes(1);
  ask_processes({step, plumes, fields(), pools, problem_.controls, false}, wanted);
  const std::optional<WindowMove> move =
      problem_.takes(Shortcut::resting_liquid)
          ? live_tiles_before(step, pools, plumes, fields(), resting, problem_)
          : Rim::widened(plumes, fields(), step, false, problem_);
  const Window &window = move ? *move->window : *plumes.cells().window;
  const auto rule = [&](const Leaf &leaf) {
    return sizing.by_place(leaf, window.cell_of(leaf, problem_.domain), 1, true);
  };
  if (move)
    move_window(*move, std::move(wanted), rule);
  else
    grid_.adapt(wanted, true, rule);
}

bool AdaptiveGrid::refine_for(const Plumes &guessed, double lattice_reach, const std::vector<GridPool> &pools,
                              Interval step, int round)
{
  if (problem_.domain.is_column())
    return make_room(lattice_reach);
  if (const std::optional<WindowMove> move =
          problem_.takes(Shortcut::resting_liquid)
              ? live_tiles_after(step, round, guessed.cells(), fields(), resting, problem_)
              : Rim::widened(guessed, fields(), step, true, problem_)) {
    move_window(*move);
    return true;
  }
  const Sizing sizing(guessed, pools, problem_);
  const double factor = std::max(1., sizing.coarseness() / 2);
  if (sizing.is_fine_enough() || !grid_.adapt(sizing.wanted_sizes(factor), false))
    return make_room(lattice_reach);
  for (int pass = 1; pass < most_passes; ++pass)
    if (!refine_once(guessed_plumes(step), pools, factor))
      break;
  return true;
}
} // namespace imbibe
