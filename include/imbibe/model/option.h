#pragma once

#include <imbibe/model/scales.h>

#include <algorithm>
#include <functional>
#include <memory>

namespace imbibe
{
/// One model that a user can choose by name: it declares and documents its own parameters, and reads them.
template <typename Interface>
struct Option
{
  std::string name;
  std::string description;
  Parameters parameters;
  std::function<std::shared_ptr<const Interface>(Settings &, const Scales &)> read;

  /// A reservoir's own length scale in metres, given the other scales, for when no radius is set.
  std::function<double(Settings &, const Scales &)> length = nullptr;
};

/// The parameter that chooses among the options, of which the first is the default, and then theirs.
template <typename Interface>
Parameters declare_options(const std::string &path, const std::string &description,
                           const std::vector<Option<Interface>> &options)
{
  Parameters all{{path, options.front().name, Pattern::choice({}), description}};
  for (const Option<Interface> &option : options) {
    all.front().pattern.choices.push_back(option.name);
    all.front().description += " '" + option.name + "': " + option.description;
    for (Parameter parameter : option.parameters) {
      if (parameter.condition.empty())
        parameter.condition = path + " = " + option.name;
      all.push_back(parameter);
    }
  }
  return all;
}

template <typename Interface>
std::shared_ptr<const Interface> read_option(Settings &settings, const std::string &path,
                                             const Scales &scales,
                                             const std::vector<Option<Interface>> &options)
{
  const std::string name = settings.choice(path);
  return std::find_if(options.begin(), options.end(), [&](const auto &option) { return option.name == name; })
      ->read(settings, scales);
}
} // namespace imbibe
