#pragma once

#include <imbibe/text/rows.h>

#include <map>
#include <string>
#include <vector>

namespace imbibe
{
/// Named values that survive a round trip through text exactly. A missing or malformed one is an InputError.
class Record
{
public:
  /// Reads what text() wrote.
  static Record parse(const std::string &text);

  /// A line "name = value" for each.
  std::string text() const;

  void set_text(const std::string &name, const std::string &value) { values_[name] = value; }
  void set(const std::string &name, double number) { set(name, std::vector{number}); }
  void set(const std::string &name, const std::vector<double> &numbers);

  bool has(const std::string &name) const { return values_.count(name) > 0; }
  const std::string &get_text(const std::string &name) const;
  double number(const std::string &name) const;
  std::vector<double> numbers(const std::string &name) const;

  /// Functions of a name and a number of any type. The second leaves one alone that the record lacks.
  auto writer()
  {
    return [this](const char *name, auto value) { set(name, static_cast<double>(value)); };
  }
  auto reader() const
  {
    return [this](const char *name, auto &value) {
      value = has(name) ? static_cast<std::decay_t<decltype(value)>>(number(name)) : value;
    };
  }

  /// A record can hold one row of a table.
  void set_last_row(const Row &row);
  Row last_row() const;

  /// Takes in another record under a prefix, and gives it back.
  void set_part(const std::string &prefix, const Record &part);
  Record part(const std::string &prefix) const;

  const std::map<std::string, std::string> &values() const { return values_; }

private:
  std::map<std::string, std::string> values_;
};
} // namespace imbibe
