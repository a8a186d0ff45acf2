#pragma once

#include <imbibe/text/rows.h>

#include <cstring>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace imbibe
{
/// The plain values that these bytes are.
template <typename Value, typename Bytes>
std::vector<Value> values_in(const Bytes &bytes)
{
  std::vector<Value> values(bytes.size() / sizeof(Value));
  if (!values.empty())
    std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}

/// Named values that survive a round trip through text exactly. A missing or malformed one is an InputError.
class Record
{
public:
  /// One rank's share of a long array of plain values. The ranks' shares follow each other.
  struct Share
  {
    std::size_t item_size;
    std::string bytes;
  };
  using Arrays = std::map<std::string, std::shared_ptr<const Share>>;

  /// Reads what text() wrote.
  static Record parse(const std::string &text);

  /// A line "name = value" for each, but for the arrays.
  std::string text() const;

  void set_text(const std::string &name, const std::string &value) { values_[name] = value; }
  void set(const std::string &name, double number) { set(name, std::vector{number}); }
  void set(const std::string &name, const std::vector<double> &numbers);

  bool has(const std::string &name) const { return values_.count(name) + arrays_.count(name) > 0; }
  const std::string &get_text(const std::string &name) const;
  double number(const std::string &name) const;
  std::vector<double> numbers(const std::string &name) const;

  /// Every rank must set the same ones, if only with nothing.
  void set_share(const std::string &name, Share share);
  template <typename Value>
  void set_array(const std::string &name, const std::vector<Value> &own)
  {
    const auto *bytes = reinterpret_cast<const char *>(own.data());
    set_share(name, {sizeof(Value), {bytes, bytes + own.size() * sizeof(Value)}});
  }

  template <typename Value>
  std::vector<Value> array(const std::string &name) const
  {
    return values_in<Value>(bytes_of(name, sizeof(Value)));
  }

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
  const Arrays &arrays() const { return arrays_; }

private:
  const std::string &bytes_of(const std::string &name, std::size_t item_size) const;

  std::map<std::string, std::string> values_;
  Arrays arrays_;
};
} // namespace imbibe
