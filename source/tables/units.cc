#include <imbibe/tables/units.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <cstring>

namespace imbibe
{
namespace
{
bool is_among(const std::string &word, std::initializer_list<const char *> words)
{
  return std::find(words.begin(), words.end(), folded(word)) != words.end();
}

bool is_sign(const std::string &token, const char *signs = "()[]{}:=,;")
{
  return token.size() == 1 && std::strchr(signs, token[0]) != nullptr;
}

bool is_keyword(const std::string &token)
{
  return is_among(token,
                  {"unit", "units", "einheit", "einheiten", "unité", "unités", "unidad", "unidades", "单位"});
}

bool starts_with_number(const std::string &token)
{
  return split_measurement(token).has_value();
}

/// Words, and the punctuation between them.
class Tokens
{
public:
  explicit Tokens(const std::string &text)
  {
    std::string spaced;
    for (const char letter : text)
      if (is_sign({letter}))
        spaced += {' ', letter, ' '};
      else
        spaced += std::strchr("\"'#!?|", letter) != nullptr ? ' ' : letter;
    tokens_ = split(squeezed(spaced), " ");
    for (std::string &token : tokens_)
      token.erase(token.find_last_not_of('.') + 1);
  }

  int size() const { return static_cast<int>(tokens_.size()); }

  /// Empty beyond either end.
  std::string operator[](int i) const { return i >= 0 && i < size() ? tokens_[i] : ""; }

private:
  std::vector<std::string> tokens_;
};

/// The position of "units" in "units: mm", "unit is mm" or "units of mm", given that of the unit.
std::optional<int> keyword_before(const Tokens &tokens, int i)
{
  int at = i - 1;
  while (is_sign(tokens[at]) || is_among(tokens[at], {"of", "is", "are", "in", "length"}))
    --at;
  return is_keyword(tokens[at]) ? std::optional(at) : std::nullopt;
}

/// These are units only where one is announced.
bool is_also_a_word(const std::string &token)
{
  return token.size() == 1 || token != boost::to_lower_copy(token) ||
         is_among(token, {"in", "min", "day", "days", "week", "second", "pm", "foot", "bar", "per"});
}

/// As in "units: furlongs", or "units: 0.1 mm".
std::optional<UnitMention> announced_oddity(const Tokens &tokens, int i)
{
  const std::string token = tokens[i];
  const std::optional<int> keyword = keyword_before(tokens, i);
  if (!keyword || is_sign(token) || token.empty() || says_no_unit(token))
    return std::nullopt;
  const std::string subject = folded(tokens[*keyword - 1]);
  if (starts_with_number(token) && is_unit(tokens[i + 1]))
    return UnitMention{0, token + " " + tokens[i + 1], "", true};
  const bool stands_alone = is_sign(tokens[i - 1], ":=,;") && i + 1 == tokens.size();
  if (stands_alone && !is_unit(token) && !is_among(token, {"si", "mks", "arbitrary", "a.u", "scaled"}))
    return UnitMention{0, token, subject, true};
  return std::nullopt;
}

/// As in "r/mm" or "front_mm".
std::optional<UnitMention> suffixed_unit(const std::string &token)
{
  const std::vector<std::string> parts = split(token, "/_");
  if (parts.size() != 2 || !is_unit(parts[1]) || is_unit(parts[0]) || starts_with_number(parts[0]))
    return std::nullopt;
  return UnitMention{0, parts[1], folded(parts[0]), !is_also_a_word(parts[1])};
}

/// As in "1 px = 5 um", "200 pixels per mm" or "um/px": the numbers may or may not have been scaled by it.
bool is_scale_of_image(const Tokens &tokens, int i)
{
  const std::vector<std::string> parts = split(tokens[i], "/");
  return std::any_of(parts.begin(), parts.end(), is_pixel) &&
         (parts.size() > 1 || is_among(tokens[i + 1], {"=", "per"}) || is_among(tokens[i - 1], {"per"}));
}

std::optional<UnitMention> mention_at(const Tokens &tokens, int i)
{
  const std::string token = tokens[i];
  const std::string before = tokens[i - 1];
  if (auto oddity = announced_oddity(tokens, i))
    return oddity;
  if (is_scale_of_image(tokens, i))
    return UnitMention{0, "pixels", "", false};
  if (!is_unit(token))
    return suffixed_unit(token);

  const bool is_bracketed = is_sign(before, "([{") && is_sign(tokens[i + 1], ")]}");
  const int after = i + (is_bracketed ? 2 : 1);
  const bool is_of_a_value = (is_sign(tokens[after], ":=") && starts_with_number(tokens[after + 1])) ||
                             (starts_with_number(before) && !is_among(tokens[i - 2], {"in", "(", "[", "x"}));
  const bool is_preposition = folded(token) == "in" && !is_bracketed && i + 1 < tokens.size();
  if (is_of_a_value || is_preposition || is_among(tokens[i - 2] + before, {"hh:"}) || folded(before) == "per")
    return std::nullopt;
  if (const std::optional<int> keyword = keyword_before(tokens, i))
    return UnitMention{0, token, folded(tokens[*keyword - 1]), true};
  const bool is_before_a_value = is_sign(tokens[after], ",;") && starts_with_number(tokens[after + 1]);
  if (is_bracketed || folded(before) == "in" || tokens.size() == 1)
    return UnitMention{0, token, folded(tokens[i - 2]), !is_before_a_value};
  const bool ends_a_label = is_sign(before, ":=,;/") && i + 1 == tokens.size();
  if (!is_also_a_word(token) || ends_a_label)
    return UnitMention{0, token, "", false};
  return std::nullopt;
}
} // namespace

std::string spelled_unit(const std::string &text)
{
  // Nobody measures a front in megametres, or a drop in megalitres.
  const std::string lower = boost::to_lower_copy(text);
  return is_among(text, {"mm", "ml", "ms"}) || (!parse_unit(text) && parse_unit(lower)) ? lower : text;
}

std::optional<Unit> table_unit(const std::string &text)
{
  return text.empty() ? std::nullopt : parse_unit(spelled_unit(text));
}

bool has_dimension_of(const std::string &unit, const Quantity &quantity)
{
  return table_unit(unit) && table_unit(unit)->powers == parse_unit(quantity.unit)->powers;
}

bool is_pixel(const std::string &text)
{
  return is_among(text, {"px", "pix", "pxl", "pixel", "pixels", "voxel", "voxels"});
}

bool says_no_unit(const std::string &text)
{
  return is_among(text,
                  {"-", "--", "\u2013", "1", "none", "dimensionless", "nondimensional", "non-dimensional"});
}

bool is_unit(const std::string &text)
{
  const bool is_bracketed = !text.empty() && is_sign(text.substr(0, 1), "([{");
  return (table_unit(text) && !is_bracketed) || is_pixel(text) ||
         is_among(text, {"mil", "mils", "thou", "angstrom"});
}

std::vector<UnitMention> unit_mentions(const std::string &remark, std::size_t line)
{
  // A spreadsheet pads a title with separators.
  const Tokens tokens(remark.substr(0, remark.find_last_not_of(",; \t") + 1));
  std::vector<UnitMention> mentions;
  for (int i = 0; i < tokens.size(); ++i)
    if (const std::optional<UnitMention> mention = mention_at(tokens, i)) {
      mentions.push_back(*mention);
      mentions.back().line = line;
    }
  return mentions;
}
} // namespace imbibe
