#include <imbibe/errors.h>
#include <imbibe/text/paths.h>

#include <pwd.h>
#include <unistd.h>

#include <cstdlib>

namespace imbibe
{
namespace
{
constexpr const char *name_letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz0123456789";

std::string home_of(const std::string &user)
{
  if (const char *home = std::getenv("HOME"); user.empty() && home != nullptr && *home != 0)
    return home;
  const passwd *account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str());
  if (account == nullptr)
    throw InputError("begins with ~" + user +
                     ", but there is no such home folder; for a folder of that name, " + "write ./~" + user);
  return account->pw_dir;
}

/// An empty one would turn $SCRATCH/run into /run.
std::string value_of(const std::string &name)
{
  const char *value = std::getenv(name.c_str());
  if (value == nullptr || *value == 0)
    throw InputError("names the environment variable " + name +
                     R"(, which is not set; for a plain $, write \$)");
  return value;
}

std::string with_variables(const std::string &text)
{
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const bool is_braced = text.compare(at, 2, "${") == 0;
    const std::size_t start = at + (is_braced ? 2 : 1);
    const std::size_t end = std::min(text.find_first_not_of(name_letters, start), text.size());
    if (is_braced && (end == start || text[end] != '}'))
      throw InputError("has a ${ that is not of the form ${NAME}");
    if (text[at] == '$' && end > start && std::isdigit(text[start]) == 0) {
      result += value_of(text.substr(start, end - start));
      at = end + (is_braced ? 1 : 0);
    } else {
      at += text.compare(at, 2, "\\$") == 0 ? 1 : 0;
      result += text[at++];
    }
  }
  return result;
}
} // namespace

std::filesystem::path expanded_path(const std::string &typed)
{
  try {
    if (typed.rfind('~', 0) != 0)
      return with_variables(typed);
    const std::size_t slash = std::min(typed.find('/'), typed.size());
    return home_of(typed.substr(1, slash - 1)) + with_variables(typed.substr(slash));
  } catch (const InputError &) {
    if (std::error_code ignored; std::filesystem::exists(typed, ignored))
      return typed;
    throw;
  }
}
} // namespace imbibe
