#include <imbibe/tables/numerals.h>
#include <imbibe/tables/units.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace imbibe
{
namespace
{
constexpr const char *digits = "0123456789";
constexpr std::size_t group_size = 3;

/// The digits of "1250", "1,250" or "1'250'000"; nothing for "12,50" or "0,250".
std::optional<std::string> ungrouped(const std::string &whole)
{
  const std::size_t first = whole.find_first_not_of(digits);
  if (first == std::string::npos)
    return whole;
  if (first == 0 || first > group_size || whole[0] == '0' || (whole.size() - first) % (group_size + 1) != 0)
    return std::nullopt;
  std::string result = whole.substr(0, first);
  for (std::size_t at = first; at < whole.size(); at += group_size + 1) {
    if (whole[at] != whole[first])
      return std::nullopt;
    result += whole.substr(at + 1, group_size);
  }
  return result;
}

/// The signless mantissa, and what stands before and after it.
struct Parts
{
  std::string sign;
  std::string mantissa;
  std::string tail;
};

Parts parts_of(const std::string &text)
{
  const std::size_t signs = std::min(text.find_first_not_of("+-"), text.size());
  const std::size_t start = std::min(text.find_first_not_of(' ', signs), text.size()); // as balances print it
  std::size_t end = std::min(text.find_first_not_of("0123456789.,' ", start), text.size());
  while (end > start && text[end - 1] == ' ')
    --end;
  return {text.substr(0, signs), text.substr(start, end - start), text.substr(end)};
}

std::optional<Measurement> read_with(char decimal_mark, const Parts &parts)
{
  const std::size_t mark = parts.mantissa.find(decimal_mark);
  const std::string whole = parts.mantissa.substr(0, mark);
  const std::string fraction = mark == std::string::npos ? "" : "." + parts.mantissa.substr(mark + 1);
  const std::optional<std::string> plain = ungrouped(whole);
  if (!plain || (decimal_mark == ',' && fraction == "."))
    return std::nullopt;
  const bool has_exponent = parts.tail.find_first_of("eEdD") == 0;
  if (has_exponent && *plain != whole)
    return std::nullopt;
  auto measurement = split_measurement(parts.sign + *plain + fraction + parts.tail);
  const bool is_sound = measurement && (measurement->unit.empty() ||
                                        (measurement->unit[0] != '.' && is_unit(measurement->unit)));
  return is_sound ? measurement : std::nullopt;
}

using Mark = MarkEvidence::Uses MarkEvidence::*;

Meaning meaning_of(Mark mark, Mark other, const MarkEvidence &column, const MarkEvidence &file,
                   bool is_expected)
{
  if ((column.*mark).thousands)
    return (column.*mark).decimal ? Meaning::unclear : Meaning::thousands;
  if ((column.*mark).decimal)
    return Meaning::decimal;
  if ((file.*mark).decimal)
    return (column.*other).decimal || (file.*mark).thousands ? Meaning::unclear : Meaning::decimal;
  if ((file.*other).decimal)
    return column.has_whole_hundreds && !(column.*other).decimal ? Meaning::thousands : Meaning::unclear;
  // A point is the decimal mark of most programs, whatever separator they write.
  const bool is_plausible = mark == &MarkEvidence::point && !column.has_whole_hundreds;
  return is_expected || is_plausible ? Meaning::decimal : Meaning::unclear;
}
} // namespace

std::optional<double> Numeral::value(const Marks &marks) const
{
  if (!with_decimal_point || !with_decimal_comma || with_decimal_point == with_decimal_comma)
    return with_decimal_point ? with_decimal_point : with_decimal_comma;
  const Meaning meaning = has_point ? marks.point : marks.comma;
  if (meaning == Meaning::unclear)
    return std::nullopt;
  return has_point == (meaning == Meaning::decimal) ? with_decimal_point : with_decimal_comma;
}

std::optional<Numeral> read_numeral(const std::string &cell)
{
  const Parts parts = parts_of(in_plain_signs(cell));
  if (parts.mantissa.empty())
    return std::nullopt;
  Numeral numeral;
  numeral.has_point = parts.mantissa.find('.') != std::string::npos;
  numeral.has_comma = parts.mantissa.find(',') != std::string::npos;
  for (const char mark : {'.', ','})
    if (const std::optional<Measurement> measurement = read_with(mark, parts)) {
      (mark == '.' ? numeral.with_decimal_point : numeral.with_decimal_comma) = measurement->number;
      numeral.unit = measurement->unit;
    }
  return numeral.with_decimal_point || numeral.with_decimal_comma ? std::optional(numeral) : std::nullopt;
}

bool is_gap(const std::string &cell)
{
  static const std::set<std::string> gaps{"",     "-",    "--",  "---",  "na",  "n/a",
                                          "#n/a", "<na>", "nan", "-nan", "nat", "null"};
  return gaps.count(folded(cell)) > 0;
}

void MarkEvidence::add(const Numeral &numeral)
{
  constexpr double hundred = 100;
  if (!numeral.has_point && !numeral.has_comma)
    has_whole_hundreds |= std::abs(numeral.with_decimal_point.value_or(0)) >= hundred;
  else if (!numeral.with_decimal_comma) {
    point.decimal |= numeral.has_point;
    comma.thousands |= numeral.has_comma;
  } else if (!numeral.with_decimal_point) {
    comma.decimal |= numeral.has_comma;
    point.thousands |= numeral.has_point;
  }
}

Marks decide_marks(const MarkEvidence &column, const MarkEvidence &file, bool expects_decimal_comma)
{
  return {meaning_of(&MarkEvidence::point, &MarkEvidence::comma, column, file, !expects_decimal_comma),
          meaning_of(&MarkEvidence::comma, &MarkEvidence::point, column, file, expects_decimal_comma)};
}
} // namespace imbibe
