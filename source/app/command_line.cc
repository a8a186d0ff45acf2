#include <imbibe/app/command_line.h>
#include <imbibe/errors.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <boost/program_options.hpp>

#include <sstream>

namespace imbibe
{
namespace
{
namespace po = boost::program_options;

std::string help_text(const po::options_description &options)
{
  std::ostringstream text;
  text << "Usage: [mpirun -n N] imbibe CASE.prm [options]\n\n"
       << "Simulates a liquid soaking into a porous substrate.\n\n"
       << options
       << "\nExit status: 0 finished, 1 the run failed, 2 bad input, 3 stopped early with a checkpoint.\n";
  return text.str();
}

std::string printed_parameters(const std::string &format)
{
  Settings settings = default_settings();
  if (format == "markdown")
    return parameter_reference(settings);
  if (format != "prm")
    throw InputError("--print-parameters takes prm or markdown, not " + in_quotes(format));
  read_case(settings); // marks those in use
  return documented_settings(settings);
}
} // namespace

Request parse_command_line(const std::vector<std::string> &arguments)
{
  Request request;
  std::vector<std::string> files;
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("set", po::value(&request.assignments)->value_name("'Section/Name=value'"),
      "override a parameter; may be repeated");
  add("sweep", po::value<std::string>()->value_name("'Section/Name=a,b,c'"),
      "run each value into its own folder, and write summary.csv");
  add("converge", "run at several levels of Mesh/Refinement, from the case's own upwards, and extrapolate");
  add("levels", po::value<int>()->value_name("N"), "how many levels; 3 if not given");
  add("validate", po::bool_switch(&request.validate), "check the input, and do not run");
  add("print-parameters", po::value<std::string>()->implicit_value("prm", "")->value_name("markdown"),
      "print a case file with every parameter, or the reference");
  add("version", "print the version");
  add("help,h", "print this help");
  po::options_description all;
  all.add(options).add_options()("case", po::value(&files));

  po::variables_map given;
  try {
    po::store(po::command_line_parser(arguments)
                  .options(all)
                  .positional(po::positional_options_description().add("case", -1))
                  .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
                  .run(),
              given);
    po::notify(given);
  } catch (const po::error &error) {
    throw InputError(error.what() + std::string("; see 'imbibe --help'"));
  }

  if (given.count("sweep") > 0)
    request.sweep = given["sweep"].as<std::string>();
  if (given.count("converge") > 0 || given.count("levels") > 0) {
    request.levels = given.count("levels") > 0 ? given["levels"].as<int>() : 3;
    if (request.levels < 3 || request.levels > 8 || request.sweep)
      throw InputError("--converge needs 3 to 8 --levels, and cannot be combined with --sweep");
  }

  if (given.count("help") > 0)
    request.answer = help_text(options);
  else if (given.count("version") > 0)
    request.answer = version_text() + '\n';
  else if (given.count("print-parameters") > 0)
    request.answer = printed_parameters(given["print-parameters"].as<std::string>());
  else if (files.size() == 1)
    request.case_file = files[0];
  else
    throw InputError("give one case file, as in 'imbibe case.prm'; see 'imbibe --help'");
  return request;
}
} // namespace imbibe
