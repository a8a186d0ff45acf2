#include <imbibe/collective.h>
#include <imbibe/fixed_grid/hysteresis/hanging.h>

namespace imbibe
{
namespace
{
double finest_suction(const Model &model)
{
  const std::vector<double> suctions = model.medium->layer_suctions();
  return *std::max_element(suctions.begin(), suctions.end());
}
} // namespace

double spare_suction(double depth, const Model &model)
{
  const std::vector<double> suctions = model.medium->layer_suctions();
  double least = Range::unbounded;
  for (std::size_t layer = 0; layer < suctions.size(); ++layer)
    least = std::min(least, model.soil.hysteresis.ratios[layer] * suctions[layer]);
  return least - finest_suction(model) - (model.gravity == 0 ? 0 : std::abs(model.gravity) * depth);
}

bool is_too_tall(double depth, const Model &model)
{
  const std::vector<double> suctions = model.medium->layer_suctions();
  std::vector<double> bottoms = model.medium->interfaces();
  bottoms.push_back(depth);
  for (std::size_t layer = 0; layer < suctions.size(); ++layer) {
    const double height = std::min(depth, bottoms[layer]) - (layer == 0 ? 0 : bottoms[layer - 1]);
    if (const double ratio = model.soil.hysteresis.ratios[layer];
        ratio > 1 && std::abs(model.gravity) * height > (ratio - 1) * suctions[layer])
      return true;
  }
  return false;
}

void guess_hanging(Liquid &liquid, const GridStep &step, const Substrate &substrate, const Model &model)
{
  if (!substrate.materials.is_sharp() || !step.pools.empty() || !step.boundaries.empty())
    return;
  const Cells &cells = substrate.cells();
  double depth = 0;
  for (int i = 0; i < cells.n_owned(); ++i)
    depth = std::max(depth, liquid.gain[i] > 0 ? cells.held[i].bottom() : 0);
  depth = max_over_ranks(depth, cells.communicator());
  const double spare = spare_suction(depth, model);
  const double at_surface = finest_suction(model) + spare / 2 + std::max(0., model.gravity) * depth;
  const bool has_history = substrate.materials.has_hysteresis();
  for (int i = 0; i < cells.n_owned() && (has_history ? spare > 0 : spare == 0); ++i)
    if (liquid.gain[i] > 0) {
      const double suction = at_surface + model.gravity * cells.held[i].centre[2];
      liquid.state[i] = liquid.gain[i] / substrate.held[i].storage;
      if (has_history)
        liquid.guessed_drying[i] = (suction / -substrate.curve(i).initial_pressure() - 1) /
                                   (model.soil.hysteresis.ratios[substrate.held[i].layer] - 1);
    }
}
} // namespace imbibe
