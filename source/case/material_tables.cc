#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/tables/declared_table.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr std::size_t most_material_rows = 5000;

/// A column, and the list that it becomes.
struct Listed
{
  ColumnKind kind;
  const char *path;
};

ColumnKind suction_column()
{
  return {{"suction", "suction_head", "tension", "capillary_pressure", "head", "pressure_head",
           "matric_potential", "h", "psi"},
          quantity::suction,
          any_number};
}

ColumnKind content_column()
{
  return {{"water_content", "content", "moisture_content", "theta", "vwc"}, quantity::ratio, from_to(0, 1)};
}

/// Heads in unsaturated pores are negative, and suctions positive.
std::vector<double> read_suctions(DeclaredTable &table)
{
  std::vector<double> values = table.read("suction");
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (*least < 0 && *most > 0)
    throw InputError(table.table.name + ": " + table.label("suction") +
                     " has both signs. Give suctions, or heads that are not positive");
  for (double &value : values)
    value = std::abs(value);
  return values;
}

/// Returns the table, for the caller's own checks. The lists then repeat the run by themselves.
DeclaredTable read_as_lists(Settings &settings, TableShelf &shelf, const std::string &path,
                            const std::string &content, const std::vector<Listed> &columns)
{
  std::vector<ColumnKind> kinds(columns.size());
  std::transform(columns.begin(), columns.end(), kinds.begin(), [](const Listed &one) { return one.kind; });
  DeclaredTable table = shelf.open(settings, {path, content, kinds, most_material_rows});
  for (const auto &[kind, list_path] : columns) {
    const std::string &name = kind.names.front();
    if (settings.is_set(list_path))
      settings.reject(list_path, "would be ignored, so remove it: " + path + " gives the table");
    if (!table.has(name) && list_path != columns.front().path)
      continue;
    const std::vector<double> values = name == "suction" ? read_suctions(table) : table.read(name);
    std::string list;
    for (const double value : values)
      list += (list.empty() ? "" : ", ") + to_text(value, 15) + (table.is_pressure(name) ? " Pa" : "");
    settings.set(list_path, list, {table.table.name, {}});
  }
  table.finish();
  settings.forget(path);
  return table;
}
} // namespace

void read_material_tables(Settings &settings, TableShelf &shelf, Case &input)
{
  if (settings.is_set("Retention/File")) {
    if (!settings.is_set("Retention/Type"))
      settings.set("Retention/Type", "table", {"Retention/File", {}});
    if (settings.choice("Retention/Type") != "table")
      settings.reject("Retention/File", "needs Retention/Type = table");
    input.add_remarks(
        read_as_lists(
            settings, shelf, "Retention/File",
            "suction and water_content, or of water_content and diffusivity",
            {{content_column(), "Retention/Table contents"},
             {suction_column(), "Retention/Table suctions"},
             {{{"conductivity", "hydraulic_conductivity", "k"}, quantity::speed, positive},
              "Retention/Table conductivities"},
             {{{"diffusivity", "d"}, quantity::diffusivity, not_negative}, "Retention/Table diffusivities"},
             {{{"layer"}, quantity::ratio, Range{1}}, "Retention/Table layers"}})
            .table);
  }
  if (const std::string path = "Retention/Initial profile"; settings.is_set(path)) {
    if (settings.is_set(settings.given_as("Retention/Initial content")))
      settings.reject(path, "says the same as " + settings.given_as("Retention/Initial content") +
                                ", so give only one of them");
    const std::string content = "depth, and of either water_content or suction";
    const DeclaredTable table =
        read_as_lists(settings, shelf, path, content,
                      {{{{"depth", "distance"}, quantity::length, not_negative}, "Retention/Profile depths"},
                       {content_column(), "Retention/Profile contents"},
                       {suction_column(), "Retention/Profile suctions"}});
    if (table.has("water_content") == table.has("suction"))
      throw InputError(table.table.name + " must be a table of " + content + "; " +
                       table.table.listed_columns());
    input.add_remarks(table.table);
  }
}
} // namespace imbibe
