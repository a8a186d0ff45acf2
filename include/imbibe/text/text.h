#pragma once

#include <optional>
#include <string>
#include <vector>

namespace imbibe
{
/// Without leading, trailing or doubled white space.
std::string squeezed(const std::string &text);

/// What names and choices are compared by: letter case and spacing do not count.
std::string folded(const std::string &text);

/// Splits at any of the separators and squeezes the pieces, keeping the empty ones.
std::vector<std::string> split(const std::string &text, const std::string &separators);

/// The candidate that the fewest edits turn the word into.
std::string nearest(const std::string &word, const std::vector<std::string> &candidates);

/// With typographic spaces, minus signs, products and raised digits in ASCII, as in 5*10^-13.
std::string in_plain_signs(const std::string &text);

/// The finite number with which a text begins, and the rest of the text.
struct LeadingNumber
{
  double number = 0;
  std::string rest;
};

/// The one rule for numbers, the same in every locale: 1.5e-3, 1.5D-03, 1.5*10^-3, 1.5 x 10^(-3) or 10^-3.
std::optional<LeadingNumber> leading_number(const std::string &text);

/// Such a number that fills the whole text.
std::optional<double> to_number(const std::string &text);

std::string to_text(double number, int digits = 6);

/// In single quotes, and shortened if it is long.
std::string in_quotes(const std::string &text);

/// Lines of at most 100 characters that each begin with the prefix.
std::string wrapped(const std::string &text, const std::string &prefix);

/// As in "1 curve" and "2 curves".
inline std::string counted(std::size_t count, const std::string &what)
{
  return std::to_string(count) + " " + what + (count == 1 ? "" : "s");
}
} // namespace imbibe
