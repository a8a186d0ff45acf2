#include <imbibe/fit/data/observables.h>
#include <imbibe/fit/data/roles.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/predicate.hpp>

#include <regex>

namespace imbibe
{
namespace
{
std::string read_role(const Settings &settings, const std::string &typed)
{
  if (typed.find('/') != std::string::npos || boost::istarts_with(typed, "Gravity"))
    return settings.find_path(typed, {columns_path, {}});
  std::vector<std::string> names = measured_names();
  names.insert(names.end(), {"time", "depth"});
  if (plain_name(typed) == "distance")
    return "depth";
  for (const std::string &name : names) {
    const std::vector<std::string> errors = error_names(name);
    if (plain_name(typed) == name)
      return name;
    if (std::count(errors.begin(), errors.end(), plain_name(typed)) > 0)
      return errors.front();
  }
  settings.reject(columns_path,
                  "names " + in_quotes(typed) + ", which a run does not predict; the nearest is " +
                      in_quotes(nearest(typed, names)) + ". An entry reads as in 'infiltration: I (mm)'");
}
} // namespace

std::vector<std::string> error_names(const std::string &name)
{
  std::vector<std::string> names;
  for (const char *word : {"error", "uncertainty", "sigma", "sd", "std", "err"})
    names.insert(names.end(), {plain_name(name + "_" + word), plain_name(word + ("_" + name))});
  return names;
}

std::vector<std::string> measured_names()
{
  std::vector<std::string> names;
  for (const Observable &what : observables())
    names.push_back(what.name);
  return names;
}

std::vector<Choice> read_choices(Settings &settings)
{
  static const std::regex bracketed(R"((.*\S)\s*[(\[]([^()\[\]]*)[)\]])");
  std::vector<Choice> choices;
  for (const std::string &item :
       list_items(settings.is_set(columns_path) ? settings.text(columns_path) : "")) {
    const std::size_t sign = item.find_first_of(":=");
    const std::string source = squeezed(item.substr(sign + 1));
    Choice choice{"", source, source, ""};
    if (std::smatch parts; std::regex_match(source, parts, bracketed))
      choice = {"", source, parts[1], squeezed(parts[2])};
    choice.role =
        read_role(settings, sign == std::string::npos ? choice.bare : squeezed(item.substr(0, sign)));
    if (std::any_of(choices.begin(), choices.end(),
                    [&](const Choice &other) { return other.role == choice.role; }))
      settings.reject(columns_path, "names " + in_quotes(choice.role) + " twice");
    choices.push_back(choice);
  }
  return choices;
}
} // namespace imbibe
