#include <imbibe/parameters/parameter.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
bool Range::contains(double x) const
{
  return (open_below ? x > low : x >= low) && (open_above ? x < high : x <= high);
}

std::string Range::describe() const
{
  const std::string from = low == -unbounded ? "" : (open_below ? " > " : " >= ") + to_text(low);
  const std::string to = high == unbounded ? "" : (open_above ? " < " : " <= ") + to_text(high);
  return from + (from.empty() || to.empty() ? "" : " and") + to;
}

std::string Pattern::describe() const
{
  const std::string unit = quantity.is_in_any_unit ? "written without its unit" : quantity.unit;
  const std::string measure =
      *quantity.name == 0 ? "" : std::string(" (") + quantity.name + ", " + unit + ")";
  switch (kind) {
  case Kind::number:
    return "a number" + range.describe() + measure + (choices.empty() ? "" : ", or " + choices.front());
  case Kind::numbers:
    return "a comma-separated list of numbers" + range.describe() + measure;
  case Kind::expression:
    return "a number or a formula" + range.describe() + measure;
  case Kind::choice:
    return "one of: " + boost::join(choices, ", ");
  case Kind::text:
    return "a text";
  case Kind::path:
    break;
  }
  return "a path";
}

Parameters joined(const std::vector<Parameters> &parts)
{
  Parameters all;
  for (const Parameters &part : parts)
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

std::string Parameter::section() const
{
  const std::size_t slash = path.find('/');
  return slash == std::string::npos ? "" : path.substr(0, slash);
}

std::string Parameter::explanation() const
{
  return description + (condition.empty() ? "" : " Applies when " + condition + ".");
}

std::string Parameter::name() const
{
  return path.substr(path.find('/') + 1);
}
} // namespace imbibe
