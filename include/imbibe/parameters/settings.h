#pragma once

#include <imbibe/parameters/parameter.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <unordered_map>

namespace imbibe
{
/// Where a value was written.
struct Origin
{
  std::string place;            ///< Such as "case.prm:12".
  std::filesystem::path folder; ///< What a relative path to an input is relative to.
};

/// The declared parameters and the user's values for them. It remembers which ones were read: those are the
/// settings in force, and any other that the user set would be ignored. Every fault is an InputError that
/// names the parameter and where it was set.
class Settings
{
public:
  struct Entry
  {
    Parameter parameter;
    std::string value;
    Origin origin;
    bool is_set = false;
    bool is_listed = false; ///< Given at its default, by a format that lists every parameter.
    bool was_read = false;
    std::string meaning = {}; ///< Once read: the value, written the same however it was typed.
  };

  explicit Settings(const Parameters &parameters);

  const std::vector<Entry> &entries() const { return entries_; }

  /// The declared spelling of a path or a section as a user typed it.
  std::string find_path(const std::string &typed, const Origin &origin) const;
  std::string find_section(const std::string &typed, const Origin &origin) const;

  bool has_section(const std::string &typed) const;

  void set(const std::string &typed_path, const std::string &value, const Origin &origin);

  /// The same for a format that lists every parameter: there a default says nothing, unless it is required.
  void set_listed(const std::string &path, const std::string &value, const Origin &origin);

  /// As if the user had not set it.
  void forget(const std::string &path);

  /// Gives a parameter that the user has not set another default.
  void assume(const std::string &path, const std::string &value);

  /// Of a parameter and those that stand for it, the one that is set; or else the parameter itself.
  std::string given_as(const std::string &path) const;

  bool is_set(const std::string &path) const { return entry(path).is_set; }
  bool was_read(const std::string &path) const { return entry(path).was_read; }

  /// Without counting as read.
  const std::string &value(const std::string &path) const { return entry(path).value; }
  const Parameter &parameter(const std::string &path) const { return entry(path).parameter; }
  const Pattern &pattern(const std::string &path) const { return parameter(path).pattern; }

  /// Lets every number carry a unit. Those that are not scaled always may.
  void allow_units() { units_allowed_ = true; }

  bool allows_units() const { return units_allowed_; }

  /// The liquid's per volume, by which a pressure is a head.
  void set_weight(double weight) { weight_ = weight; }

  /// For a parameter whose default does not serve in some circumstance.
  void require(const std::string &path, const std::string &circumstance) const;

  /// Numbers come in the unit of the parameter's Quantity.
  double number(const std::string &path);
  std::optional<double> optional_number(const std::string &path);
  std::vector<double> numbers(const std::string &path);
  std::string choice(const std::string &path);
  /// Whether a number's parameter holds its word instead.
  bool is_word(const std::string &path) const;
  bool flag(const std::string &path) { return choice(path) == "true"; }
  std::string text(const std::string &path);

  /// With ~ and environment variables expanded. An input is relative to the file that names it.
  std::filesystem::path output_path(const std::string &path);
  std::filesystem::path input_path(const std::string &path)
  {
    return entry(path).origin.folder / output_path(path);
  }

  /// The problem completes "Section/Name = value ...".
  [[noreturn]] void reject(const std::string &path, const std::string &problem) const;

  void reject_unread() const;

  /// A first mesh, a soil's curves or a search of a formula take milliseconds, which is too long for checking
  /// thousands of cases. A case that is only skimmed does all those roughly, and must not be run.
  bool is_skimmed = false;

private:
  const Entry &entry(const std::string &path) const;
  Entry &entry(const std::string &path);
  double parse_number(const std::string &path, const std::string &text) const;
  double unit_factor(const std::string &path, const std::string &unit) const;
  std::string advice_on_unit(const Parameter &parameter, const std::string &unit) const;

  std::vector<Entry> entries_;
  std::shared_ptr<const std::unordered_map<std::string, std::size_t>> places_; ///< Of the entries, by path.
  bool units_allowed_ = false;
  double weight_ = 0;
};
} // namespace imbibe
