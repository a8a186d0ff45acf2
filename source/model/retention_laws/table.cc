#include <imbibe/errors.h>
#include <imbibe/model/material_table.h>
#include <imbibe/text/text.h>

#include <numeric>

namespace imbibe
{
namespace
{
constexpr const char *contents_path = "Retention/Table contents";
constexpr const char *suctions_path = "Retention/Table suctions";
constexpr const char *conductivities_path = "Retention/Table conductivities";
constexpr const char *diffusivities_path = "Retention/Table diffusivities";
constexpr const char *layers_path = "Retention/Table layers";

/// The lists are long, so the message does not repeat them.
[[noreturn]] void refuse_table(const std::string &problem)
{
  throw InputError("the table of Retention/File " + problem);
}

/// Each is sorted by its suctions, or else by its contents.
std::vector<MaterialTable> read_layers(Settings &settings)
{
  const std::vector<double> contents = settings.numbers(contents_path);
  const auto read = [&](const char *path) {
    std::vector<double> values = settings.numbers(path);
    if (!values.empty() && values.size() != contents.size())
      settings.reject(path, "must have one value for each in " + std::string(contents_path));
    return values;
  };
  const MaterialTable all{contents, read(suctions_path), read(conductivities_path), read(diffusivities_path)};
  if (all.suctions.empty() == all.diffusivities.empty() ||
      (all.suctions.empty() && !all.conductivities.empty()))
    refuse_table(
        "must have suction, water_content and perhaps conductivity; or water_content and diffusivity");

  const std::vector<double> &key = all.suctions.empty() ? contents : all.suctions;
  std::vector<std::size_t> rows(contents.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) { return key[a] < key[b]; });

  const std::vector<double> numbers = read(layers_path);
  std::vector<MaterialTable> layers(count_layers(settings));
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    for (const std::size_t row : rows)
      for (const auto column : {&MaterialTable::contents, &MaterialTable::suctions,
                                &MaterialTable::conductivities, &MaterialTable::diffusivities})
        if (!(all.*column).empty() && (numbers.empty() || numbers[row] == static_cast<double>(layer + 1)))
          (layers[layer].*column).push_back((all.*column)[row]);
  for (const double number : numbers)
    if (number != std::round(number) || number > static_cast<double>(layers.size()))
      refuse_table("has rows for layer " + to_text(number) + ", but the medium has " +
                   counted(layers.size(), "layer"));
  return layers;
}

void check_rows(const MaterialTable &table, const std::string &where)
{
  const auto &[contents, suctions, conductivities, diffusivities] = table;
  if (contents.size() < 2 || contents.front() == contents.back())
    refuse_table("needs two rows or more with different contents" + where);
  for (std::size_t row = 1; row < contents.size(); ++row) {
    const std::string place = " at the content " + to_text(contents[row]) + where;
    if (suctions.empty() ? contents[row] == contents[row - 1] : suctions[row] == suctions[row - 1])
      refuse_table(std::string("repeats a ") + (suctions.empty() ? "content" : "suction") + place);
    if (!suctions.empty() && contents[row] > contents[row - 1])
      refuse_table("has a content that rises with the suction" + place);
    if (!conductivities.empty() && conductivities[row] > conductivities[row - 1])
      refuse_table("has a conductivity that rises with the suction" + place);
    if (suctions.empty() && diffusivities[row] == 0)
      refuse_table("may have a diffusivity of 0 only in its driest row, not" + place);
  }
}

void assume_contents(Settings &settings, const std::vector<MaterialTable> &layers)
{
  std::array<std::string, 2> below; // the least and the most
  for (const MaterialTable &table : layers) {
    const auto [least, most] = std::minmax(table.contents.front(), table.contents.back());
    if (&table == layers.data()) {
      settings.assume("Retention/Residual content", to_text(least, 15));
      settings.assume("Medium/Porosity", to_text(most, 15));
    } else
      for (const int end : {0, 1})
        below[end] += (below[end].empty() ? "" : ", ") + to_text(end == 0 ? least : most, 15);
  }
  settings.assume("Layers/Residual contents", below[0]);
  settings.assume("Layers/Porosities", below[1]);
}

std::shared_ptr<const RetentionLaw> read_table(Settings &settings, const Scales &scales)
{
  if (!scales.si)
    settings.reject("Retention/Type", "needs Units = SI");
  if (!settings.is_set(contents_path))
    settings.require("Retention/File", "for Retention/Type = table");
  std::vector<MaterialTable> layers = read_layers(settings);
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    check_rows(layers[layer], layers.size() > 1 ? " in layer " + std::to_string(layer + 1) : "");
  assume_contents(settings, layers);
  if (layers.front().suctions.empty())
    return law_by_diffusivity(layers.front());

  std::vector<double> connectivities =
      layers.front().conductivities.empty() ? read_connectivities(settings, "0.5") : std::vector<double>();
  for (std::size_t layer = 0; layer < connectivities.size(); ++layer)
    if (connectivities[layer] <= -2)
      reject_connectivity(settings, layer, -2);
  return law_by_suction(std::move(layers), std::move(connectivities));
}
} // namespace

Option<RetentionLaw> tabulated_law()
{
  const auto list = [](const char *path, Range range, Quantity quantity, const std::string &column) {
    return Parameter{path, "", Pattern::numbers(range, quantity),
                     "The table's " + column + " as a list, in place of File."};
  };
  return {
      "table",
      "measured values. Its wettest and driest rows give the porosity, the conductivity and the residual "
      "content, where they are not set.",
      {{"Retention/File", "", Pattern::path(),
        "A table of suction, water_content and perhaps conductivity; or of water_content and diffusivity. A "
        "column named layer numbers the layers from 1. Relative to the case file that names it."},
       list(suctions_path, not_negative, quantity::suction, "suctions"),
       list(contents_path, from_to(0, 1), quantity::ratio, "water contents"),
       list(conductivities_path, positive, quantity::speed, "conductivities"),
       list(diffusivities_path, not_negative, quantity::diffusivity, "diffusivities"),
       list(layers_path, Range{1}, quantity::ratio, "layers")},
      read_table};
}
} // namespace imbibe
