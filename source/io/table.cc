#include <imbibe/io/table.h>
#include <imbibe/parameters/text.h>

#include <stdexcept>

namespace imbibe
{
double column(const Row &row, const std::string &name)
{
  for (const auto &[key, value] : row)
    if (key == name)
      return value;
  throw std::out_of_range("no column " + name);
}

std::vector<double> values_of(const Row &row)
{
  std::vector<double> values;
  for (const auto &cell : row)
    values.push_back(cell.second);
  return values;
}

Row parse_row(const std::string &header, const std::vector<double> &values)
{
  const std::vector<std::string> names = split(header, ",");
  Row row;
  for (std::size_t i = 0; i < std::min(names.size(), values.size()); ++i)
    row.emplace_back(names[i], values[i]);
  return row;
}

std::string csv_header(const Row &row)
{
  std::string line;
  for (const auto &cell : row)
    line += (line.empty() ? "" : ",") + cell.first;
  return line + '\n';
}

std::string csv_line(const Row &row)
{
  std::string line;
  for (const auto &cell : row)
    line += (line.empty() ? "" : ",") + to_text(cell.second, result_digits);
  return line + '\n';
}
} // namespace imbibe
