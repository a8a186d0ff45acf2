#include <imbibe/parameters/formula_switches.h>
#include <imbibe/point.h>
#include <imbibe/text/text.h>

#include <regex>

namespace imbibe
{
namespace
{
/// Each remainder repeats its operands.
constexpr std::size_t longest_expansion = 100'000;

/// The first place from this one on that has one of these characters, or closes the parentheses about it.
std::size_t operand_end(const std::string &formula, std::size_t at, std::string_view ends)
{
  for (int depth = 0; at < formula.size(); ++at) {
    depth += formula[at] == '(' ? 1 : formula[at] == ')' ? -1 : 0;
    if (depth < 0 || (depth == 0 && ends.find(formula[at]) != std::string::npos))
      break;
  }
  return at;
}

/// The same backwards, for an operand that ends before this place. The sign of an exponent or of a factor
/// ends none.
std::size_t operand_start(const std::string &formula, std::size_t at, std::string_view ends)
{
  static const std::regex inner_sign(R"(([\d.][eE]|[*/^] *)[-+]$)");
  for (int depth = 0; at > 0; --at) {
    const char last = formula[at - 1];
    depth += last == ')' ? 1 : last == '(' ? -1 : 0;
    if (depth < 0 ||
        (depth == 0 && ends.find(last) != std::string::npos &&
         !std::regex_search(formula.substr(at - std::min<std::size_t>(at, 8), std::min<std::size_t>(at, 8)),
                            inner_sign)))
      break;
  }
  return at;
}

/// Of a number, a name, a call or a parenthesis, with any powers of it.
std::size_t factor_end(const std::string &formula, std::size_t at)
{
  static const std::regex opening(R"(^ *-?([\d.]+([eE][-+]?\d+)?|\w*) *(\()?)");
  for (;; ++at) {
    std::smatch match;
    const std::string rest = formula.substr(at, 100);
    std::regex_search(rest, match, opening);
    at += match.length();
    if (match[3].matched)
      at = std::min(operand_end(formula, at, "") + 1, formula.size());
    if (at == formula.size() || formula[at] != '^')
      return at;
  }
}

std::string remainder_of(const std::string &value, const std::string &period)
{
  // In this form rounding cannot make it negative.
  const std::string a = "(" + value + ")";
  const std::string b = "(" + period + ")";
  return "(" + b + " * (" + a + " / " + b + " - floor(" + a + " / " + b + ")))";
}
} // namespace

std::string without_remainders(std::string formula)
{
  for (std::size_t at = 0;
       (at = formula.find('%')) != std::string::npos && formula.size() < longest_expansion;) {
    const std::size_t start = operand_start(formula, at, "+-<>=?:,&|");
    const std::size_t end = factor_end(formula, at + 1);
    formula.replace(start, end - start,
                    remainder_of(formula.substr(start, at - start), formula.substr(at + 1, end - at - 1)));
  }
  static const std::regex call(R"(\bmod *\()");
  for (std::smatch match; formula.size() < longest_expansion && std::regex_search(formula, match, call);) {
    const std::size_t start = match.position();
    const std::size_t first = start + match.length();
    const std::size_t comma = operand_end(formula, first, ",");
    const std::size_t end = operand_end(formula, first, "");
    if (comma == end || end == formula.size()) // The parser names the fault.
      break;
    formula.replace(
        start, end + 1 - start,
        remainder_of(formula.substr(first, comma - first), formula.substr(comma + 1, end - comma - 1)));
  }
  return formula;
}

std::string switches_of(const std::string &formula)
{
  static const std::regex token(R"([<>]=?|[=!]=|\b(floor|ceil|rint|sign) *\()");
  constexpr std::string_view between_conditions = "?:,&|";
  std::string sum;
  int count = 0;
  for (std::sregex_iterator match(formula.begin(), formula.end(), token), last; match != last; ++match) {
    const std::size_t past = match->position() + match->length();
    const bool is_call = (*match)[1].matched;
    const std::size_t start =
        is_call ? match->position() : operand_start(formula, match->position(), between_conditions);
    const std::size_t end =
        is_call ? operand_end(formula, past, "") + 1 : operand_end(formula, past, between_conditions);
    // With such weights no two changes cancel.
    sum += (sum.empty() ? "" : " + ") + to_text(std::sqrt(2 + pi * count++), 15) + " * (" +
           formula.substr(start, end - start) + ")";
  }
  return sum;
}
} // namespace imbibe
