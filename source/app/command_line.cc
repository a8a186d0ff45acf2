#include <imbibe/app/command_line.h>
#include <imbibe/errors.h>
#include <imbibe/parameters/handler.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

// Not Boost.Program_options, which deal.II's bundled Boost lacks, nor getopt_long, which takes abbreviations.
namespace imbibe
{
namespace
{
enum class Takes { nothing, one_value, value_or_nothing, value_each_time };

struct Flag
{
  const char *name;
  Takes takes;
  const char *value_hint;
  const char *help;
};

constexpr std::array flags{
    Flag{"--set", Takes::value_each_time, " 'Section/Name=value'", "override a parameter; may be repeated"},
    Flag{"--sweep", Takes::value_each_time, " 'Section/Name=a,b,c'",
         "run each value into its own folder, and write summary.csv; if repeated, every combination"},
    Flag{"--cases", Takes::one_value, " TABLE",
         "the same for each row of a table whose headings are parameters' paths, with units; then state each "
         "result's range"},
    Flag{"--converge", Takes::nothing, "",
         "run at several levels of Mesh/Refinement, from the case's own upwards, and extrapolate"},
    Flag{"--levels", Takes::one_value, " N", "how many levels; 3 if not given"},
    Flag{"--validate", Takes::nothing, "", "check the input, and do not run"},
    Flag{"--manifest", Takes::one_value, " FILE", "tell a program that drives this one where the results go"},
    Flag{"--print-parameters", Takes::value_or_nothing, "[=FORMAT]",
         "print a case with every parameter, as prm, json or xml; or the reference, as markdown"},
    Flag{"--version", Takes::nothing, "", "print the version"},
    Flag{"--help", Takes::nothing, ", -h", "print this help"}};

/// The arguments, sorted out.
struct Given
{
  std::vector<std::string> files;
  std::map<std::string, std::vector<std::string>>
      values; ///< By flag, one for each use; empty if it had none.

  bool has(const std::string &name) const { return values.count(name) > 0; }
  std::vector<std::string> all(const std::string &name) const
  {
    return has(name) ? values.at(name) : std::vector<std::string>();
  }
};

[[noreturn]] void refuse(const std::string &problem)
{
  throw InputError(problem + "; see 'imbibe --help'");
}

bool is_flag(const std::string &word)
{
  return word.size() > 1 && word[0] == '-' && !to_number(word);
}

Flag find_flag(const std::string &name)
{
  std::vector<std::string> names;
  for (const Flag &flag : flags) {
    if (flag.name == (name == "-h" ? "--help" : name))
      return flag;
    names.emplace_back(flag.name);
  }
  refuse("there is no option " + in_quotes(name) + ". The nearest is " + nearest(name, names));
}

using Word = std::vector<std::string>::const_iterator;

/// What follows '=', or else the next word, to which it then moves on.
std::string take_value(const Flag &flag, Word &word, Word end)
{
  const std::size_t equals = word->find('=');
  const bool is_attached = equals != std::string::npos;
  if (flag.takes == Takes::nothing) {
    if (is_attached)
      refuse(flag.name + std::string(" takes no value"));
    return "";
  }
  std::string value;
  if (is_attached)
    value = word->substr(equals + 1);
  else if (word + 1 != end && !is_flag(word[1]))
    value = *++word;
  if (value.empty() && (is_attached || flag.takes != Takes::value_or_nothing))
    refuse(flag.name + std::string(" needs a value"));
  return value;
}

Given sort_out(const std::vector<std::string> &arguments)
{
  Given given;
  const auto end = std::find(arguments.begin(), arguments.end(), "--"); // only files follow it
  for (auto word = arguments.begin(); word != end; ++word) {
    if (!is_flag(*word)) {
      given.files.push_back(*word);
      continue;
    }
    const Flag flag = find_flag(word->substr(0, word->find('=')));
    if (given.has(flag.name) && flag.takes != Takes::value_each_time)
      refuse(flag.name + std::string(" is given more than once"));
    given.values[flag.name].push_back(take_value(flag, word, end));
  }
  if (end != arguments.end())
    given.files.insert(given.files.end(), end + 1, arguments.end());
  return given;
}

/// 0 unless a convergence study is asked for.
int convergence_levels(const Given &given)
{
  if (!given.has("--converge") && !given.has("--levels"))
    return 0;
  const double levels = given.has("--levels") ? to_number(given.all("--levels")[0]).value_or(0) : 3;
  if (levels < 3 || levels > 8 || levels != std::round(levels) || given.has("--sweep"))
    throw InputError("--converge needs 3 to 8 --levels, and cannot be combined with --sweep");
  return static_cast<int>(levels);
}

std::string help_text()
{
  const std::string indent(34, ' ');
  std::string text = "Usage: [mpirun -n N] imbibe CASE.prm [options]\n\n"
                     "Simulates a liquid soaking into a porous substrate.\n\nOptions:\n";
  for (const Flag &flag : flags) {
    const std::string usage = std::string("  ") + flag.name + flag.value_hint;
    text += wrapped(flag.help, indent).replace(0, usage.size(), usage);
  }
  return text +
         "\nExit status: 0 finished, 1 the run failed, 2 bad input, 3 stopped early with a checkpoint.\n";
}

std::string printed_parameters(const std::string &format)
{
  Settings settings = default_settings();
  if (format == "markdown")
    return parameter_reference(settings);
  if (format == "json" || format == "xml")
    return print_tree(settings, format == "json" ? TreeFormat::json : TreeFormat::xml);
  if (!format.empty() && format != "prm")
    throw InputError("--print-parameters takes prm, json, xml or markdown, not " + in_quotes(format));
  read_case(settings); // marks those in use
  return documented_settings(settings);
}
} // namespace

Request parse_command_line(const std::vector<std::string> &arguments)
{
  const Given given = sort_out(arguments);
  Request request;
  request.assignments = given.all("--set");
  request.sweeps = given.all("--sweep");
  if (given.has("--cases"))
    request.case_table = given.all("--cases")[0];
  if (given.has("--cases") && (given.has("--sweep") || given.has("--converge") || given.has("--levels")))
    refuse("--cases cannot be combined with --sweep or --converge");
  if (given.has("--manifest"))
    request.manifest = given.all("--manifest")[0];
  request.validate = given.has("--validate");
  request.levels = convergence_levels(given);

  if (given.has("--help"))
    request.answer = help_text();
  else if (given.has("--version"))
    request.answer = version_text() + '\n';
  else if (given.has("--print-parameters"))
    request.answer = printed_parameters(given.all("--print-parameters")[0]);
  else if (given.files.size() == 1)
    request.case_file = given.files[0];
  else
    refuse("give one case file, as in 'imbibe case.prm'");
  return request;
}
} // namespace imbibe
