#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
/// Something that can be measured, and that a run predicts.
struct Observable
{
  enum class Kind {
    size,  ///< Never negative, and near a power of the parameters.
    level, ///< Of either sign.
    rate,
    mean_rate, ///< Since the reading before.
    event      ///< A time at which something happens.
  };

  std::string name;
  Quantity quantity;
  Kind kind;

  /// Completes "it needs ...", if the case does not give it.
  std::function<std::string(const Case &)> lack = nullptr;

  /// The same over the drawing area, if that has a name.
  const char *per_area = nullptr;

  bool is_head() const { return name.rfind("head", 0) == 0; }
  bool is_content() const { return name.rfind("water_content", 0) == 0; }
  bool is_probed() const { return is_head() || is_content() || name.rfind("concentration", 0) == 0; }
  /// Whether each row gives its own depth, in place of a probe's number.
  bool is_profile() const { return is_probed() && std::isdigit(name.back()) == 0; }
  bool is_of_solutes() const { return name.rfind("concentration", 0) == 0 || name.rfind("solute", 0) == 0; }
  /// The records of a ring or a drop use such a name for other things, as `depth` and `head` for the pond's.
  bool is_of_specimens() const { return is_profile() || name == "outflow" || name == "runoff_volume"; }
};

const std::vector<Observable> &observables();

const Observable *find_observable(std::string_view name);
/// Throws std::out_of_range if there is none.
const Observable &observable(std::string_view name);

/// What an absorbed volume is divided by to give the infiltration, in the run's units.
double drawing_area_of(const Case &input);

/// How much of Fit/Volume offset a reading shows.
double share_of_volume_offset(const Observable &what, double drawing_area);

bool is_uptake(const Observable &what);

/// Of the top layer, at the reservoir's first head, if that is a tension; else 0. In the run's units.
double conductivity_at_head(const Case &input);
} // namespace imbibe
