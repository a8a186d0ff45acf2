#include <imbibe/app/application.h>
#include <imbibe/app/command_line.h>
#include <imbibe/case/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/fit/fit.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/parameters/handler.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/study/case_table.h>
#include <imbibe/study/convergence.h>
#include <imbibe/text/text.h>

#include <cstring>
#include <iostream>

namespace imbibe
{
namespace
{
std::vector<std::string> read_case_file(const std::filesystem::path &path, Settings &settings)
{
  const std::string extension = folded(path.extension().string());
  if (extension == ".json" || extension == ".xml")
    return read_tree(path, extension == ".json" ? TreeFormat::json : TreeFormat::xml, settings);
  return read_prm(path, settings);
}

/// A reader that has seen enough, such as head, is no fault.
void print(const std::string &text)
{
  if (!(std::cout << text << std::flush) && errno != EPIPE)
    throw RunFailure(std::string("cannot write the standard output: ") + std::strerror(errno));
}

/// The case file with the command line's assignments, and what there was to warn of in it.
struct Input
{
  Settings settings = default_settings();
  std::vector<std::string> warnings;
};

Input read_input(const Request &request)
{
  Input input;
  input.warnings = read_case_file(request.case_file, input.settings);
  for (const std::string &assignment : request.assignments) {
    const auto [path, value] = split_assignment(assignment, "--set");
    input.settings.set(path, value, {"--set", {}});
  }
  return input;
}

/// A single case is a sweep without a parameter.
Sweep plan(const Request &request, Settings settings, const std::vector<std::string> &warnings)
{
  Sweep sweep;
  if (request.levels > 0)
    sweep = plan_convergence(settings, request.levels);
  else if (!request.case_table.empty())
    sweep = plan_cases(settings, request.case_table);
  else if (!request.sweeps.empty()) {
    std::vector<Axis> axes;
    axes.reserve(request.sweeps.size());
    for (const std::string &assignment : request.sweeps)
      axes.push_back(read_axis(settings, assignment));
    sweep = plan_sweep(settings, axes);
  } else
    sweep.cases = {read_case(settings)};
  for (Case &input : sweep.cases)
    input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
  return sweep;
}

void confirm(const Request &request, const std::vector<Case> &cases)
{
  for (const Case &input : cases) {
    for (const std::string &note : input.notes)
      print(note + '\n');
    for (const std::string &warning : input.warnings)
      std::cerr << "Warning: " << warning << '\n';
  }
  print(request.case_file + " is valid\n");
}

void confirm(const Request &request, const FitPlan &fit)
{
  Case guess = fit.first_sound->guess;
  guess.warnings.insert(guess.warnings.begin(), fit.warnings.begin(), fit.warnings.end());
  print(validate_fit(fit));
  confirm(request, std::vector{guess});
}

ExitStatus serve_fit(const Request &request, const Input &input, const Ranks &ranks)
{
  std::optional<FitPlan> fit;
  ranks.together([&] {
    if (request.levels > 0 || !request.sweeps.empty() || !request.case_table.empty())
      input.settings.reject(
          "Fit/Data", "cannot be combined with --sweep, --cases or --converge. Run those on fitted.prm");
    fit.emplace(input.settings);
    fit->warnings.insert(fit->warnings.begin(), input.warnings.begin(), input.warnings.end());
  });
  ranks.on_root([&] {
    check_fit(*fit);
    if (request.validate)
      confirm(request, *fit);
  });
  return request.validate ? finished : run_fit(*fit, ranks);
}

ExitStatus serve(const Request &request, const Ranks &ranks)
{
  if (!request.answer.empty()) {
    ranks.on_root([&] { print(request.answer); });
    return finished;
  }
  Input typed;
  ranks.together([&] { typed = read_input(request); });
  if (typed.settings.is_set("Fit/Data"))
    return serve_fit(request, typed, ranks);
  Sweep sweep;
  ranks.together([&] { sweep = plan(request, typed.settings, typed.warnings); });
  ranks.on_root([&] {
    for (const Case &input : sweep.cases) {
      OutputDirectory::check_writable(input.directory);
      checkpoint_for(input);
    }
    if (request.validate)
      confirm(request, sweep.cases);
  });
  if (request.validate)
    return finished;
  if (request.levels > 0)
    return run_sweep(sweep, ranks, [&](const auto &results) { report_convergence(sweep, results); });
  if (!request.case_table.empty())
    return run_sweep(sweep, ranks, [&](const auto &results) { report_ranges(sweep, results); });
  if (!request.sweeps.empty())
    return run_sweep(sweep, ranks);
  return run_case(sweep.cases.front(), ranks).interruption.empty() ? finished : stopped_early;
}

ExitStatus report(const std::exception &error, ExitStatus status, const Ranks &ranks)
{
  if (ranks.is_root())
    std::cerr << std::string("Error: ") + error.what() + '\n';
  return status;
}

/// The other ranks know nothing of this one's error, and would wait for ever.
ExitStatus abort_all(const std::string &message, const Ranks &ranks)
{
  std::cerr << "Error: " + (ranks.size() > 1 ? "on rank " + std::to_string(ranks.rank()) + ": " : "") +
                   message + '\n';
  if (ranks.size() > 1)
    MPI_Abort(ranks.communicator(), run_failed);
  return run_failed;
}
} // namespace

ExitStatus run_application(const std::vector<std::string> &arguments, const Ranks &ranks)
{
  // PETSc makes failed calls return a code, which nothing here checks. New communicators inherit this.
  for (MPI_Comm communicator : {MPI_COMM_WORLD, MPI_COMM_SELF, ranks.communicator()})
    MPI_Comm_set_errhandler(communicator, MPI_ERRORS_ARE_FATAL);
  try {
    return serve(parse_command_line(arguments), ranks);
  } catch (const InputError &error) {
    return report(error, bad_input, ranks);
  } catch (const RunFailure &error) {
    return report(error, run_failed, ranks);
  } catch (const std::bad_alloc &) {
    return abort_all("out of memory. Lower Mesh/Refinement, or use more machines", ranks);
  } catch (const std::exception &error) {
    return abort_all(squeezed(error.what()), ranks);
  } catch (...) { // Epetra throws plain numbers
    return abort_all("a library failed without saying why", ranks);
  }
}
} // namespace imbibe
