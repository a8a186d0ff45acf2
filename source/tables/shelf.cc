#include <imbibe/errors.h>
#include <imbibe/tables/reader.h>
#include <imbibe/tables/shelf.h>

namespace imbibe
{
namespace
{
InputTable table_of_kind(Settings &settings, const TableKind &kind)
{
  const TableFile file(settings, kind.path, kind.content);
  file.check_size(kind.most_rows, kind.name_of_rows);
  std::vector<std::string> names;
  for (const ColumnKind &column : kind.columns)
    names.insert(names.end(), column.names.begin(), column.names.end());
  return parse_table(file.lines, file.name, names);
}

InputTable ends_of(InputTable table)
{
  constexpr std::ptrdiff_t rows_at_each_end = 3;
  if (table.rows.end() - table.rows.begin() > 2 * rows_at_each_end)
    table.rows.erase(table.rows.begin() + rows_at_each_end, table.rows.end() - rows_at_each_end);
  return table;
}
} // namespace

DeclaredTable TableShelf::open(Settings &settings, const TableKind &kind)
{
  const std::filesystem::path file = settings.input_path(kind.path);
  Kept &kept = kept_[kind.path];
  const bool is_known = kept.file == file;
  if (!is_known) {
    const InputTable table = table_of_kind(settings, kind);
    kept = {file, table, ends_of(table)};
  }
  return {is_known && settings.is_skimmed && kind.may_be_abridged ? kept.abridged : kept.whole, kind.columns,
          settings.choice("Units") == "SI", kind.bare_counts};
}
} // namespace imbibe
