#include <imbibe/parameters/formula_traps.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/text/text.h>

#include <regex>

namespace imbibe
{
namespace
{
struct Trap
{
  const char *pattern;
  std::string problem;
};

std::string first_match(const std::string &formula, const std::vector<Trap> &traps)
{
  for (const Trap &trap : traps)
    if (std::smatch match; std::regex_search(formula, match, std::regex(trap.pattern)))
      return match.format(trap.problem);
  return "";
}

/// The operators at one depth of parentheses.
class Level
{
public:
  Level(std::size_t start, bool is_call) : start_(start), is_call_(is_call) {}

  bool is_call() const { return is_call_; }
  void note_comparison(std::size_t at, std::size_t length) { comparisons_.emplace_back(at, at + length); }

  /// Ends the operand of a logical operator, a branch or an argument, and says what is wrong with it.
  std::string close(const std::string &formula, std::size_t end, std::size_t next_start, bool is_logical)
  {
    const auto part = [&](std::size_t from, std::size_t to) {
      return squeezed(formula.substr(from, to - from));
    };
    std::string problem;
    if (comparisons_.size() > 1)
      problem = "chains comparisons, which would compare the first one's 0 or 1: write '" +
                part(start_, comparisons_[1].first) + " && " + part(comparisons_[0].second, end) + "'";
    else if ((is_logical || follows_logical_) && to_number(part(start_, end)))
      problem = "takes the number " + part(start_, end) +
                " for a condition: write each comparison in full, " +
                "as in 't == 1 || t == 2', and abs(t) for |t|";
    *this = Level(next_start, is_call_);
    follows_logical_ = is_logical;
    return problem;
  }

private:
  std::size_t start_;
  bool is_call_;
  bool follows_logical_ = false;
  std::vector<std::pair<std::size_t, std::size_t>> comparisons_;
};

std::string misplaced_operator(const std::string &formula)
{
  static const std::regex token(R"([<>=!]=|&&|\|\||\w ?\(|[<>&|?:,()]|$)");
  std::vector<Level> levels{{0, false}};
  for (auto match = std::sregex_iterator(formula.begin(), formula.end(), token);
       match != std::sregex_iterator(); ++match) {
    const std::string word = match->str();
    const std::size_t at = match->position();
    if (word == "," &&
        !levels.back().is_call()) // muParser reads 0,5 as two formulas, and returns the second.
      return advice_on_comma(formula);
    if (word.find('(') != std::string::npos)
      levels.emplace_back(at + word.size(), word.size() > 1);
    else if (word.find_first_of("<>=") != std::string::npos)
      levels.back().note_comparison(at, word.size());
    else if (std::string problem = levels.back().close(formula, at, at + word.size(),
                                                       word.find_first_of("&|") != std::string::npos);
             !problem.empty())
      return problem;
    if (word == ")" && levels.size() > 1)
      levels.pop_back();
  }
  return "";
}
} // namespace

std::string find_trap(const std::string &formula)
{
  const std::string problem = first_match(
      formula,
      {{R"((^|[^\w.])\d+,\d+($|[^\d.]))",
        decimal_comma_advice + std::string(", or put a space after a comma between arguments")},
       {R"(\b(and|AND)\b)", "has the word '$1': write && instead"},
       {R"(\b(or|OR)\b)", "has the word '$1': write || instead"},
       {"<>|~=", "has $& for 'not equal': write !="},
       {"=([<>])", "has =$1 for $1="},
       {"(^|[^=<>!])=($|[^=])", "assigns with =; to compare, write =="},
       {R"(rand|\brnd\b)", "must not be random: every rank and every stage needs the same values"},
       {R"(\^ ?(-?1) ?/ ?([\d.]+))", "raises to the power $1 and then divides by $2: write ^($1/$2)"},
       {R"(\bint ?\()",
        "has int(), which here rounds to the nearest: write floor() to cut off, or rint() to round"}});
  return problem.empty() ? misplaced_operator(formula) : problem;
}

std::string advice_on_syntax(const std::string &formula)
{
  return first_match(formula, {{R"(\*\*)", "write ^ for a power"},
                               {R"(\d[dD][-+]?\d)", "write an exponent with e"},
                               {R"(\be ?\^)", "write exp(x) for e^x"},
                               {R"((\b\d+|\)) ?(\(|[rtxyz]\b|pi\b))", "write * for a product"}});
}
} // namespace imbibe
