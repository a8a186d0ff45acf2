#include <imbibe/fixed_grid/richards/liquid.h>

namespace imbibe
{
Liquid LiquidFields::in(const Fields &fields) const
{
  if (fields.has(drying))
    return {fields[gain],   fields[permeability], fields[potential],     fields[state],
            fields[drying], fields[mean_drying],  fields[guessed_drying]};
  return {fields[gain], fields[permeability], fields[potential], fields[state]};
}

void LiquidFields::put(Liquid liquid, Fields &fields) const
{
  fields[gain] = std::move(liquid.gain);
  fields[permeability] = std::move(liquid.permeability);
  fields[potential] = std::move(liquid.potential);
  guess(liquid, fields);
  if (!liquid.drying.empty()) {
    fields[drying] = std::move(liquid.drying);
    fields[mean_drying] = std::move(liquid.mean_drying);
  }
}

void LiquidFields::guess(const Liquid &liquid, Fields &fields) const
{
  fields[state] = liquid.state;
  if (!liquid.guessed_drying.empty())
    fields[guessed_drying] = liquid.guessed_drying;
}

Fields::Rules LiquidFields::rules(const Materials &materials) const
{
  // So the parts of a full cell are full, and those of an empty one empty.
  const auto room = [&materials](const GridCell &part, double amount) {
    const CellMaterial material = materials.of(part);
    return material.storage *
           (1e-12 + (amount > 0 ? 1 - material.initial.saturation : material.initial.saturation));
  };
  const auto far = [&](const char *name) { return materials.has_undisturbed() ? name : ""; };
  using Kind = FieldRule::Kind;
  const LiquidFields &outside = undisturbed_liquid;
  // The next step extrapolates from a soil's potential, and would take a staircase in it for a change.
  Fields::Rules all{
      {gain, Kind::amount, room, true, far(outside.gain)},
      {permeability, Kind::mean, nullptr, true, far(outside.permeability)},
      {potential, materials.is_sharp() ? Kind::mean : Kind::sloped, nullptr, true, far(outside.potential)},
      {state, Kind::mean, nullptr, true, far(outside.state)}};
  // As shares of the gap between the main curves, they stay within those whatever a cell's parts hold.
  if (materials.has_hysteresis())
    all.insert(all.end(), {{drying, Kind::mean, nullptr, true, far(outside.drying)},
                           {mean_drying, Kind::mean, nullptr, true, far(outside.mean_drying)},
                           {guessed_drying, Kind::mean, nullptr, true, far(outside.guessed_drying)}});
  return all;
}
} // namespace imbibe
