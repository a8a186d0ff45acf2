#include <imbibe/errors.h>
#include <imbibe/text/record.h>
#include <imbibe/text/text.h>

#include <cmath>
#include <sstream>

namespace imbibe
{
Record Record::parse(const std::string &text)
{
  Record record;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t equals = line.find(" = ");
    if (equals == std::string::npos)
      throw InputError("cannot read the line " + in_quotes(line));
    record.values_[line.substr(0, equals)] = line.substr(equals + 3);
  }
  return record;
}

std::string Record::text() const
{
  std::string text;
  for (const auto &[name, value] : values_)
    text.append(name).append(" = ").append(value).append("\n");
  return text;
}

void Record::set(const std::string &name, const std::vector<double> &numbers)
{
  std::string text;
  for (const double number : numbers)
    text += (text.empty() ? "" : " ") + to_text(number, 17);
  values_[name] = text;
}

const std::string &Record::get_text(const std::string &name) const
{
  if (values_.count(name) == 0)
    throw InputError("the checkpoint lacks " + in_quotes(name));
  return values_.at(name);
}

void Record::set_share(const std::string &name, Share share)
{
  arrays_[name] = std::make_shared<Share>(std::move(share));
}

const std::string &Record::bytes_of(const std::string &name, std::size_t item_size) const
{
  if (arrays_.count(name) == 0 || arrays_.at(name)->item_size != item_size)
    throw InputError("the checkpoint lacks the array " + in_quotes(name));
  return arrays_.at(name)->bytes;
}

std::vector<double> Record::numbers(const std::string &name) const
{
  std::vector<double> numbers;
  std::istringstream words(get_text(name));
  for (std::string word; words >> word;) {
    const std::optional<double> number = word == "nan" ? std::nan("") : to_number(word);
    if (!number)
      throw InputError("the checkpoint's " + in_quotes(name) + " is not a number");
    numbers.push_back(*number);
  }
  return numbers;
}

double Record::number(const std::string &name) const
{
  const std::vector<double> all = numbers(name);
  if (all.size() != 1)
    throw InputError("the checkpoint's " + in_quotes(name) + " is not one number");
  return all.front();
}

void Record::set_last_row(const Row &row)
{
  std::vector<double> values;
  for (const auto &cell : row)
    values.push_back(cell.second);
  set_text("columns", column_names(row));
  set("last row", values);
}

Row Record::last_row() const
{
  const std::vector<std::string> names = split(get_text("columns"), ",");
  const std::vector<double> values = numbers("last row");
  Row row;
  for (std::size_t i = 0; i < std::min(names.size(), values.size()); ++i)
    row.emplace_back(names[i], values[i]);
  return row;
}

void Record::set_part(const std::string &prefix, const Record &part)
{
  const auto add = [&](const auto &from, auto &to) {
    for (const auto &[name, value] : from)
      to[std::string(prefix).append(": ").append(name)] = value;
  };
  add(part.values_, values_);
  add(part.arrays_, arrays_);
}

Record Record::part(const std::string &prefix) const
{
  const auto add = [&](const auto &from, auto &to) {
    for (const auto &[name, value] : from)
      if (name.rfind(prefix + ": ", 0) == 0)
        to[name.substr(prefix.size() + 2)] = value;
  };
  Record part;
  add(values_, part.values_);
  add(arrays_, part.arrays_);
  return part;
}
} // namespace imbibe
