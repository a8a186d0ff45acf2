#include <imbibe/model/retention_law.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/text/text.h>

namespace imbibe
{
Option<RetentionLaw> van_genuchten_law();
Option<RetentionLaw> brooks_corey_law();
Option<RetentionLaw> gardner_law();
Option<RetentionLaw> kosugi_law();
Option<RetentionLaw> durner_law();
Option<RetentionLaw> tabulated_law();

namespace
{
std::vector<Option<RetentionLaw>> retention_laws()
{
  return {{"sharp",
           "all fill at one capillary pressure.",
           {},
           [](Settings &, const Scales &) { return nullptr; }},
          van_genuchten_law(),
          brooks_corey_law(),
          gardner_law(),
          kosugi_law(),
          durner_law(),
          tabulated_law()};
}
} // namespace

Parameters retention_law_parameters()
{
  const std::string with_connectivity =
      "Retention/Type = van Genuchten, Brooks-Corey, Kosugi or Durner, or a table has no conductivities";
  const std::string with_alpha = "Retention/Type = van Genuchten, Gardner or Durner";
  return joined(
      {declare_options("Retention/Type", "How the pores fill. Any but the first needs the fixed grid.",
                       retention_laws()),
       {{"Retention/Alpha", "", Pattern::number(positive, quantity::per_suction),
         "The inverse of the suction head around which the pores empty: the larger, the coarser they are. In "
         "a dimensionless run it is 1 unless given, and only sets the unit of the other heads.",
         with_alpha},
        {"Layers/Alphas", "", Pattern::numbers(positive, quantity::per_suction), by_layer("Retention/Alpha"),
         "Medium/Type = layered, and " + with_alpha},
        {"Retention/Connectivity", "", Pattern::number(from_to(-100, 100)),
         "Mualem's exponent l of the saturation in the permeability: by default 0.5, or 1 for Brooks-Corey.",
         with_connectivity},
        {"Layers/Connectivities", "", Pattern::numbers(from_to(-100, 100), quantity::ratio),
         by_layer("Retention/Connectivity"), "Medium/Type = layered, and " + with_connectivity}}});
}

std::shared_ptr<const RetentionLaw> read_retention_law(Settings &settings, const Scales &scales)
{
  return read_option(settings, "Retention/Type", scales, retention_laws());
}

std::string by_layer(const std::string &top_path)
{
  return top_path + " for the layer below each interface. Left empty, all layers have the top one's.";
}

std::size_t count_layers(Settings &settings)
{
  if (settings.choice("Medium/Type") != "layered")
    return 1;
  if (!settings.is_set("Layers/Regions"))
    return settings.numbers("Layers/Depths").size() + 1;
  std::size_t longest = 0;
  for (const Settings::Entry &entry : settings.entries())
    if (entry.parameter.section() == "Layers" && entry.parameter.pattern.kind == Pattern::Kind::numbers &&
        entry.is_set)
      longest = std::max(longest, list_items(entry.value).size());
  return std::max<std::size_t>(longest, 1) + 1;
}

std::vector<double> read_by_layer(Settings &settings, double top, const std::string &list_path,
                                  const std::string &top_section)
{
  if (settings.choice("Medium/Type") != "layered")
    return {top};
  const std::size_t interfaces = count_layers(settings) - 1;
  std::vector<double> values = settings.numbers(list_path);
  if (values.empty())
    values.resize(interfaces, top);
  if (values.size() != interfaces)
    settings.reject(list_path, "must have one value for each of the " + std::to_string(interfaces) + " in " +
                                   settings.given_as("Layers/Depths") +
                                   "; the top layer is described in subsection " + top_section);
  values.insert(values.begin(), top);
  return values;
}

std::vector<double> read_connectivities(Settings &settings, const std::string &by_default)
{
  settings.assume("Retention/Connectivity", by_default);
  return read_by_layer(settings, settings.number("Retention/Connectivity"), "Layers/Connectivities");
}

void reject_connectivity(const Settings &settings, std::size_t layer, double least)
{
  settings.reject(layer > 0 && settings.is_set("Layers/Connectivities") ? "Layers/Connectivities"
                                                                        : "Retention/Connectivity",
                  "must exceed " + to_text(least, 3) + " in layer " + std::to_string(layer + 1) +
                      ", or the dry soil's sorptivity would be infinite");
}

std::vector<double> read_heads(Settings &settings, const Scales &scales, const std::string &path,
                               const std::string &list_path)
{
  if (!scales.si)
    settings.assume(path, "1");
  return read_by_layer(settings, settings.number(path), list_path);
}
} // namespace imbibe
