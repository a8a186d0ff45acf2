#include <imbibe/case/parts.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
void note_small_n(Settings &settings, Case &input)
{
  constexpr double fine = 1.2;
  constexpr double finer_than_any = 1.05;
  if (settings.choice("Retention/Type") != "van Genuchten")
    return;
  const std::vector<double> ns = read_by_layer(settings, settings.number("Retention/N"), "Layers/Ns");
  for (std::size_t layer = 0; layer < ns.size(); ++layer) {
    const RetentionLaw &law = *input.model.soil.law;
    if (ns[layer] >= fine || law.entry_head(layer) > 0)
      continue;
    const double head = input.scales.si ? 0.02 : 0.02 * law.typical_head(layer);
    const std::string note =
        "With N = " + to_text(ns[layer]) + " and no air entry, the conductivity is down to " +
        to_text(100 * law.permeability(layer, head), 2) + " % at a suction of " +
        input.scales.in_words(head, "m", 2) +
        ". Retention/Air entry = 2 cm, which is usual for fine soils, can triple the sorptivity";
    (ns[layer] < finer_than_any ? input.warnings : input.notes)
        .push_back(note + (ns[layer] < finer_than_any ? ". No soil has so small an N: the front is then a "
                                                        "very thin film, and the first step may take minutes"
                                                      : ""));
  }
}
} // namespace

bool is_moist(const Model &model)
{
  const Soil &soil = model.soil;
  const bool has_cause =
      soil.hysteresis.exists() || !soil.profile.empty() || model.gravity != 0 || model.evaporation ||
      model.reservoir->course == Course::by_formula ||
      (soil.has_curves() && model.reservoir->early_supply().pressure <= soil.top.initial_pressure());
  return soil.may_move && has_cause;
}

void add_soil_notes(Settings &settings, Case &input)
{
  const Model &model = input.model;
  const Scales &scales = input.scales;
  const double sorptivity = model.soil.sorptivity * scales.sorptivity();
  input.notes.push_back("Sorptivity " + to_text(sorptivity, 4) + (scales.si ? " m/s^0.5" : "") +
                        " at zero head" + (model.soil.profile.empty() ? "" : " from the residual content") +
                        (scales.has_suction
                             ? ", capillary length " + scales.in_words(model.soil.capillary_length, "m", 4)
                             : "") +
                        (scales.si ? "" : " in the heads' unit"));
  note_small_n(settings, input);
  if (model.soil.hysteresis.exists() && !model.soil.hysteresis.is_given_for_drying &&
      settings.is_set("Retention/Texture"))
    input.notes.emplace_back(
        "The texture is taken for the wetting curve. It was measured in drying: see Retention/Given curve");
}

Parameters probe_parameters()
{
  return {{"Probes/Depths", "", Pattern::numbers(not_negative, quantity::length),
           "The depth of each probe: a point whose water content and head go into statistics.csv. Outside a "
           "column, probes need the fixed grid."},
          {"Probes/Radii", "", Pattern::numbers(not_negative, quantity::length),
           "Each probe's distance from the axis; 0 if left empty.",
           "Probes/Depths is set, and the sample is no sheet"},
          {"Probes/Azimuths", "", Pattern::numbers(any_number, quantity::angle),
           "Each probe's angle around the axis, from x towards y; 0 if left empty.",
           "Probes/Depths is set, and the sample is a block or the fixed grid three-dimensional"},
          {"Probes/X", "", Pattern::numbers(any_number, quantity::length),
           "The x of each probe on a sheet, in place of Depths, which there count from the sheet's left end.",
           "Sample/Shape = sheet", "Probes/Depths"},
          {"Probes/Y", "", Pattern::numbers(any_number, quantity::length),
           "The y of each probe on a sheet; 0 if left empty.", "there are probes on a sheet"}};
}

std::vector<double> read_probe_list(Settings &settings, const std::string &path)
{
  std::vector<double> values = settings.is_set(path) ? settings.numbers(path) : std::vector<double>();
  if (values.size() > most_probes)
    settings.reject(path, "lists more than the limit of " + std::to_string(most_probes));
  return values;
}

std::vector<double> read_beside_probes(Settings &settings, const std::string &path, std::size_t count)
{
  std::vector<double> values = count > 0 ? settings.numbers(path) : std::vector<double>();
  if (values.size() > 1 && values.size() != count)
    settings.reject(path, "must have one value, or one for each of the " + std::to_string(count) + " in " +
                              settings.given_as("Probes/Depths"));
  values.resize(count, values.empty() ? 0 : double{values.front()});
  return values;
}

std::vector<Place> read_probe_places(Settings &settings, const Scales &scales, const GridProblem &problem)
{
  if (problem.domain.is_sheet())
    return read_sheet_probes(settings, scales, *problem.domain.sheet);
  const std::vector<double> depths = read_probe_list(settings, "Probes/Depths");
  const std::vector<double> radii = read_beside_probes(settings, "Probes/Radii", depths.size());
  const std::vector<double> azimuths = problem.domain.is_3d() || !problem.model.sample.outline.is_round()
                                           ? read_beside_probes(settings, "Probes/Azimuths", depths.size())
                                           : std::vector<double>(depths.size());
  std::vector<Place> places;
  for (std::size_t i = 0; i < depths.size(); ++i) {
    constexpr double inside = 1e-5;  // A cell holds no point of its outer side.
    constexpr double furthest = 1e3; // in the drawing area's radii
    Place &place = places.emplace_back(Place{radii[i] / scales.length * std::cos(azimuths[i] * degree),
                                             radii[i] / scales.length * std::sin(azimuths[i] * degree),
                                             -depths[i] / scales.depth()});
    const Domain &domain = problem.domain;
    if (problem.model.sample.outline.clearance(place[0], place[1]) < -1e-9 * domain.unit())
      settings.reject("Probes/Radii", "must not pass the sample's side");
    if (domain.is_turned)
      std::swap(place[0], place[1]);
    const bool is_at_side = domain.outline.clearance(place[0], place[1]) < inside * domain.unit();
    for (const int axis : {0, 1})
      place[axis] =
          axis + 1 >= domain.dimensions()
              ? 0
              : (is_at_side ? 1 - inside : 1) * (domain.mirrored[axis] ? std::abs(place[axis]) : place[axis]);
    if (-place[2] > (1 + 1e-12) * problem.model.thickness)
      settings.reject("Probes/Depths", "must not pass the bottom or the water table");
    if (!std::isfinite(problem.model.sample.outline.radius()) &&
        norm(meridional(place)) > furthest * problem.area().radius())
      settings.reject(-place[2] > meridional(place).r ? "Probes/Depths" : "Probes/Radii",
                      "is over 1000 drawing radii. Check its unit");
  }
  return places;
}
} // namespace imbibe
