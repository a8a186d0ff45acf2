#include <imbibe/app/application.h>
#include <imbibe/app/command_line.h>
#include <imbibe/app/run.h>
#include <imbibe/errors.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/io/prm_reader.h>

#include <iostream>

namespace imbibe
{
namespace
{
Case load_case(const Request &request)
{
  Settings settings = default_settings();
  const std::vector<std::string> warnings = read_prm(request.case_file, settings);
  for (const std::string &assignment : request.assignments) {
    const auto [path, value] = split_assignment(assignment, "--set");
    settings.set(path, value, {"--set", {}});
  }
  Case input = read_case(settings);
  input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
  OutputDirectory::check_writable(input.directory);
  return input;
}

void serve(const Request &request, const Ranks &ranks)
{
  if (!request.answer.empty()) {
    ranks.on_root([&] { std::cout << request.answer; });
    return;
  }
  Case input;
  ranks.together([&] { input = load_case(request); });
  if (!request.validate) {
    run_case(input, ranks);
    return;
  }
  ranks.on_root([&] {
    for (const std::string &warning : input.warnings)
      std::cerr << "Warning: " << warning << '\n';
    std::cout << request.case_file << " is valid\n";
  });
}

ExitStatus report(const std::exception &error, ExitStatus status, const Ranks &ranks)
{
  if (ranks.is_root())
    std::cerr << std::string("Error: ") + error.what() + '\n';
  return status;
}
} // namespace

ExitStatus run_application(const std::vector<std::string> &arguments, const Ranks &ranks)
{
  try {
    serve(parse_command_line(arguments), ranks);
    return finished;
  } catch (const InputError &error) {
    return report(error, bad_input, ranks);
  } catch (const RunFailure &error) {
    return report(error, run_failed, ranks);
  } catch (const std::exception &error) {
    // The other ranks know nothing of this one, and would wait for ever.
    std::cerr << std::string("Error: ") + error.what() + '\n';
    if (ranks.size() > 1)
      MPI_Abort(ranks.communicator(), run_failed);
    return run_failed;
  }
}
} // namespace imbibe
