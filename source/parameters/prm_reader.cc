#include <imbibe/errors.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/text/paths.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <map>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

constexpr std::size_t deepest_include = 16;
constexpr std::size_t most_files = 256;

/// A comment runs from # to the end of the line; \# is the character itself.
std::string without_comment(const std::string &line)
{
  std::string kept;
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i)
    kept += line[i] == '\\' && line[i + 1] == '#' ? line[++i] : line[i];
  return boost::trim_copy(kept);
}

std::string unquoted(const std::string &text)
{
  std::string value = boost::trim_copy(text);
  if (value.size() >= 2 && value.front() == '"' && value.back() == '"')
    return value.substr(1, value.size() - 2);
  return value;
}

fs::path included_path(const std::string &typed, const Origin &origin)
{
  try {
    return expanded_path(typed);
  } catch (const InputError &error) {
    throw InputError(origin.place + ": include " + in_quotes(typed) + " " + error.what());
  }
}

class Reader
{
public:
  explicit Reader(Settings &settings) : settings_(settings) {}

  std::vector<std::string> read_case(const fs::path &path)
  {
    read_file(path, read_bytes(path, most_case_megabytes));
    if (assignments_ == 0)
      throw empty_case(path);
    return warnings_;
  }

private:
  /// The line on which each parameter was set, in one file.
  using SetLines = std::map<std::string, std::string>;

  void read_file(const fs::path &path, const std::string &bytes)
  {
    const std::vector<std::string> lines = decode_lines(bytes, in_quotes(path.string()));
    const std::string outer_section = section_;
    SetLines set_lines;
    open_files_.push_back(path);
    for (std::size_t n = 0; n < lines.size(); ++n) {
      const Origin origin{path.string() + ":" + std::to_string(n + 1), path.parent_path()};
      std::string line = without_comment(lines[n]);
      while (!line.empty() && line.back() == '\\' && n + 1 < lines.size())
        line.replace(line.size() - 1, 1, without_comment(lines[++n]));
      if (!line.empty())
        read_statement(line, origin, set_lines);
    }
    open_files_.pop_back();
    if (section_ != outer_section)
      throw InputError(path.string() + ": a subsection lacks its 'end', or an 'end' its subsection");
  }

  void read_statement(const std::string &line, const Origin &origin, SetLines &set_lines)
  {
    const std::size_t space = std::min(line.find_first_of(" \t"), line.size());
    const std::string keyword = folded(line.substr(0, space));
    const std::string rest = line.substr(space);
    if (keyword == "set" && rest.find('=') != std::string::npos)
      assign(rest, origin, set_lines);
    else if (keyword == "include")
      include(origin.folder / included_path(unquoted(rest), origin), origin);
    else if (keyword == "subsection" && section_.empty())
      section_ = settings_.find_section(squeezed(rest), origin);
    else if (keyword == "subsection")
      throw InputError(origin.place + ": subsection " + section_ + " needs its 'end' before another begins");
    else if (keyword == "end" && rest.empty() && !section_.empty())
      section_.clear();
    else if (keyword == "end" && rest.empty())
      throw InputError(origin.place + ": this 'end' has no subsection to close");
    else
      throw InputError(origin.place + ": cannot read " + in_quotes(line) +
                       "; a line is 'set Name = value', 'subsection Name', 'end' or 'include FILE'");
  }

  void assign(const std::string &assignment, const Origin &origin, SetLines &set_lines)
  {
    const auto [name, value] = split_assignment(assignment, origin.place);
    const std::string path = settings_.find_path(section_.empty() ? name : section_ + "/" + name, origin);
    if (set_lines.count(path) > 0)
      warnings_.push_back(origin.place + ": " + path + " is set twice; this value replaces the one at " +
                          set_lines[path]);
    set_lines[path] = origin.place;
    settings_.set(path, value, origin);
    ++assignments_;
  }

  void include(const fs::path &path, const Origin &origin)
  {
    const auto is_same = [&](const fs::path &open) {
      std::error_code ignored;
      return fs::equivalent(open, path, ignored);
    };
    if (std::any_of(open_files_.begin(), open_files_.end(), is_same))
      throw InputError(origin.place + ": include cycle: " + in_quotes(path.string()) +
                       " is already being read");
    if (open_files_.size() > deepest_include || ++included_ > most_files)
      throw InputError(origin.place + ": includes pass the limit of " + std::to_string(deepest_include) +
                       " deep or " + std::to_string(most_files) + " in all");
    std::string bytes;
    try {
      bytes = read_bytes(path, most_case_megabytes);
    } catch (const InputError &error) {
      throw InputError(origin.place + ": " + error.what());
    }
    read_file(path, bytes);
  }

  Settings &settings_;
  std::string section_;
  std::vector<fs::path> open_files_;
  std::vector<std::string> warnings_;
  std::size_t assignments_ = 0;
  std::size_t included_ = 0;
};
} // namespace

InputError empty_case(const fs::path &path)
{
  return InputError(
      in_quotes(path.string()) +
      " is empty: it sets no parameter. 'imbibe --print-parameters' writes a case to start from");
}

std::vector<std::string> read_prm(const fs::path &path, Settings &settings)
{
  return Reader(settings).read_case(path);
}

std::pair<std::string, std::string> split_assignment(const std::string &assignment, const std::string &option)
{
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError(option + " " + in_quotes(assignment) + " must have the form 'Section/Name=value'");
  return {squeezed(assignment.substr(0, equals)), unquoted(assignment.substr(equals + 1))};
}
} // namespace imbibe
