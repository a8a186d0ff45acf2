#pragma once

#include <optional>
#include <string>

namespace imbibe
{
/// What a mark means in a numeral that could be read both ways, such as 1,250.
enum class Meaning { decimal, thousands, unclear };

struct Marks
{
  Meaning point = Meaning::decimal;
  Meaning comma = Meaning::unclear;
};

/// A cell that is a number with one decimal mark or the other, or with both.
struct Numeral
{
  std::optional<double> with_decimal_point;
  std::optional<double> with_decimal_comma;
  bool has_point = false;
  bool has_comma = false;
  std::string unit;

  /// Nothing if the marks leave it open.
  std::optional<double> value(const Marks &marks) const;
};

/// Reads such as "1.5", "1,5", "1.250,5", "1 250" or "2 mm".
std::optional<Numeral> read_numeral(const std::string &cell);

/// Whether a cell is empty, or says that its value is missing.
bool is_gap(const std::string &cell);

/// What some numerals prove about their marks.
struct MarkEvidence
{
  struct Uses
  {
    bool decimal = false;
    bool thousands = false;
  };
  Uses point;
  Uses comma;
  bool has_whole_hundreds = false; ///< Such as 950, after which 1,100 may well be a whole number too.

  void add(const Numeral &numeral);
};

/// A column's own numerals count first, then the file's, and last the custom that goes with the separator.
Marks decide_marks(const MarkEvidence &column, const MarkEvidence &file, bool expects_decimal_comma);
} // namespace imbibe
