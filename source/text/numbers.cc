#include <imbibe/text/text.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <initializer_list>

namespace imbibe
{
namespace
{
/// Takes pieces from the front of a text.
class Cursor
{
public:
  explicit Cursor(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }

  bool take_any(std::initializer_list<std::string_view> words)
  {
    const auto *const found = std::find_if(words.begin(), words.end(), [&](std::string_view word) {
      return rest_.substr(0, word.size()) == word;
    });
    if (found != words.end())
      rest_.remove_prefix(found->size());
    return found != words.end();
  }

  std::string take_all(std::string_view letters)
  {
    std::string taken(rest_.substr(0, rest_.find_first_not_of(letters)));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string take_digits() { return take_all("0123456789"); }

  /// A plus is dropped.
  std::string take_sign() { return !take_any({"+"}) && take_any({"-"}) ? "-" : ""; }

  std::optional<std::string> take_integer()
  {
    const std::string sign = take_sign();
    const std::string digits = take_digits();
    return digits.empty() ? std::nullopt : std::optional(sign + digits);
  }

private:
  std::string_view rest_;
};

/// Each of these three moves the cursor only if it finds an exponent. This one takes e-3 or Fortran's D-03.
std::optional<std::string> take_letter_exponent(Cursor &cursor)
{
  Cursor ahead = cursor;
  auto exponent = ahead.take_any({"e", "E", "d", "D"}) ? ahead.take_integer() : std::nullopt;
  cursor = exponent ? ahead : cursor;
  return exponent;
}

/// 10^-3, 10**-3 or 10^(-3); but not 10^1.5 or 10^2^3.
std::optional<std::string> take_power_of_ten(Cursor &cursor)
{
  Cursor ahead = cursor;
  if (!ahead.take_any({"10^", "10**"}))
    return std::nullopt;
  const bool is_bracketed = ahead.take_any({"(", "{"});
  auto exponent = ahead.take_integer();
  if (!exponent || (is_bracketed && !ahead.take_any({")", "}"})) || Cursor(ahead).take_any({".", "^"}))
    return std::nullopt;
  cursor = ahead;
  return exponent;
}

std::optional<std::string> take_factor_of_ten(Cursor &cursor)
{
  Cursor ahead = cursor;
  ahead.take_all(" ");
  if (!ahead.take_any({"*", "x", "X"}))
    return std::nullopt;
  ahead.take_all(" ");
  auto exponent = take_power_of_ten(ahead);
  cursor = exponent ? ahead : cursor;
  return exponent;
}

/// As from_chars reads it.
std::string take_number(Cursor &cursor)
{
  std::string number = cursor.take_sign();
  if (const auto exponent = take_power_of_ten(cursor))
    return number + "1e" + *exponent;
  number += cursor.take_digits();
  if (cursor.take_any({"."}))
    number += "." + cursor.take_digits();
  auto exponent = take_letter_exponent(cursor);
  exponent = exponent ? exponent : take_factor_of_ten(cursor);
  return exponent ? number + "e" + *exponent : number;
}

std::optional<double> plain_number(const std::string &text)
{
  double number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && stop == text.data() + text.size() && std::isfinite(number)
             ? std::optional(number)
             : std::nullopt;
}

struct Sign
{
  std::string_view typographic;
  char plain;
  bool is_raised = false;
};

constexpr Sign signs[] = {
    {"\u00A0", ' '},       {"\u2009", ' '},       {"\u202F", ' '},       {"\u2212", '-'},
    {"\u2013", '-'},       {"\u2010", '-'},       {"\u2011", '-'},       {"\u00D7", '*'},
    {"\u00B7", '*'},       {"\u22C5", '*'},       {"\u2219", '*'},       {"\u2082", '2'},
    {"\u207B", '-', true}, {"\u207A", '+', true}, {"\u2070", '0', true}, {"\u00B9", '1', true},
    {"\u00B2", '2', true}, {"\u00B3", '3', true}, {"\u2074", '4', true}, {"\u2075", '5', true},
    {"\u2076", '6', true}, {"\u2077", '7', true}, {"\u2078", '8', true}, {"\u2079", '9', true}};
} // namespace

std::string in_plain_signs(const std::string &text)
{
  if (std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; }))
    return text;
  std::string plain;
  bool was_raised = false;
  for (std::string_view rest = text; !rest.empty();) {
    const Sign *const known = std::find_if(std::begin(signs), std::end(signs), [&](const Sign &sign) {
      return rest.substr(0, sign.typographic.size()) == sign.typographic;
    });
    const Sign sign = known == std::end(signs) ? Sign{rest.substr(0, 1), rest[0]} : *known;
    if (sign.is_raised && !was_raised)
      plain += '^';
    plain += sign.plain;
    was_raised = sign.is_raised;
    rest.remove_prefix(sign.typographic.size());
  }
  return plain;
}

std::optional<LeadingNumber> leading_number(const std::string &text)
{
  if (const std::optional<double> number = plain_number(text)) // as nearly all in a long table are
    return LeadingNumber{*number, ""};
  const std::string plain = in_plain_signs(text);
  Cursor cursor(plain);
  const std::optional<double> number = plain_number(take_number(cursor));
  return number ? std::optional(LeadingNumber{*number, std::string(cursor.rest())}) : std::nullopt;
}

std::optional<double> to_number(const std::string &text)
{
  const std::optional<LeadingNumber> leading = leading_number(text);
  return leading && leading->rest.empty() ? std::optional(leading->number) : std::nullopt;
}
} // namespace imbibe
