#pragma once

#include <imbibe/fit/data/curve.h>
#include <imbibe/fit/vectors.h>

namespace imbibe
{
/// A parameter to be fitted. Its coordinate is 0 at the first guess, and every real one gives a value within
/// the parameter's range. For a positive parameter it is the logarithm.
struct Unknown
{
  enum class Role {
    shape, ///< A change needs a new run.
    pace,  ///< It only divides the time scale.
    time_offset,
    volume_offset
  };

  double value_at(double coordinate) const;
  double coordinate_of(double value) const;
  bool is_logarithmic() const { return range.low == 0 && range.high == Range::unbounded; }

  /// The path, with the entry of a list.
  std::string label() const;

  /// In the unit in which the guess was typed.
  std::string in_words(double value, int digits) const;

  std::string path;
  Role role;
  Range range;
  double guess = 0;
  double typical = 1;       ///< If it may have either sign: the size below which the coordinate is linear.
  std::string si_unit = {}; ///< Empty in a dimensionless run.
  std::string typed_unit = {};
  double typed_factor = 1;       ///< To SI.
  std::vector<double> list = {}; ///< The whole of it, if the parameter is one.
  std::size_t entry = 0;
  bool names_entry = false;
  Range bounds = {}; ///< Of the coordinate, from Fit/Ranges.
};

/// From Fit/Parameters, given the settings as the guess's case has read them. Throws InputError.
std::vector<Unknown> read_unknowns(Settings &fit_settings, Settings &case_settings, const Case &guess,
                                   const std::vector<Datum> &data);

/// For a case that cannot be read: throws InputError if that may be for want of a first guess.
void require_guesses(Settings &fit_settings, const Settings &case_settings);

/// Whether Fit/Parameters names this one.
bool is_fitted(Settings &fit_settings, const std::string &path);

using Assignments = std::map<std::string, std::string>;

/// The values of the case's parameters at these coordinates, by path.
Assignments assignments_at(const std::vector<Unknown> &unknowns, const Vector &coordinates);
} // namespace imbibe
