#include <imbibe/fixed_grid/shortcuts/permissions.h>

namespace imbibe
{
namespace
{
/// A part of the balance itself, and all the shortcuts that it allows.
struct Permission
{
  bool is_present;
  std::set<Shortcut> allows;
};

std::vector<Permission> permissions_of(const GridProblem &problem)
{
  constexpr Shortcut single_step = Shortcut::single_step;
  constexpr Shortcut rim = Shortcut::rim_alone;
  constexpr Shortcut resting = Shortcut::resting_liquid;
  constexpr Shortcut shared_step = Shortcut::shared_step;
  const Model &model = problem.model;
  const std::vector<double> suctions = model.medium->layer_suctions();
  const bool changes_pore_size =
      std::count(suctions.begin(), suctions.end(), 1.) < std::ptrdiff_t(suctions.size());
  return {{!problem.materials.is_sharp(), {rim}},
          {!model.front_law->is_constant(), {rim, resting}},
          {model.gravity != 0, {rim, resting, shared_step}},
          {std::isfinite(model.thickness), {rim, resting, shared_step}},
          {changes_pore_size, {rim, resting, shared_step}},
          {model.medium->is_graded(), {single_step, shared_step}},
          {model.sample.is_bounded(), {shared_step}},
          {model.source_depth > 0, {}},
          {model.cross_anisotropy != 1, {single_step, shared_step}},
          {problem.materials.has_hysteresis(), {single_step, rim, resting, shared_step}},
          {!problem.probes.empty(), {rim, shared_step}}};
}

std::set<Shortcut> shortcuts_of_use(const GridProblem &problem)
{
  if (!problem.drops.empty())
    return {Shortcut::resting_liquid, Shortcut::shared_step};
  const Reservoir &reservoir = *problem.model.reservoir;
  std::set<Shortcut> shortcuts;
  if (reservoir.is_steady() && reservoir.is_unbroken() && !reservoir.early_supply().flow_rate)
    shortcuts.insert(Shortcut::single_step);
  if (problem.domain.is_axisymmetric() && !reservoir.moves_its_edge())
    shortcuts.insert(Shortcut::rim_alone);
  return shortcuts;
}
} // namespace

std::set<Shortcut> allowed_shortcuts(const GridProblem &problem)
{
  const std::vector<Permission> physics = permissions_of(problem);
  std::set<Shortcut> allowed;
  for (const Shortcut shortcut : shortcuts_of_use(problem))
    if (problem.ruled_out.count(shortcut) == 0 &&
        std::all_of(
            physics.begin(), physics.end(),
            [&](const Permission &part) { return !part.is_present || part.allows.count(shortcut) > 0; }) &&
        std::all_of(problem.processes.begin(), problem.processes.end(),
                    [&](const auto &process) { return process->allows(shortcut); }))
      allowed.insert(shortcut);
  return allowed;
}
} // namespace imbibe
