#include <imbibe/app/application.h>
#include <imbibe/app/command_line.h>
#include <imbibe/case/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/fit/fit.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/parameters/handler.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/run/interruption.h>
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

/// Nothing for a single case.
std::optional<Sweep> plan(const Request &request, const Settings &settings)
{
  if (request.levels > 0)
    return plan_convergence(settings, request.levels);
  if (!request.case_table.empty())
    return plan_cases(settings, request.case_table);
  std::vector<Axis> axes;
  axes.reserve(request.sweeps.size());
  for (const std::string &assignment : request.sweeps)
    axes.push_back(read_axis(settings, assignment));
  return axes.empty() ? std::nullopt : std::optional(plan_sweep(settings, axes));
}

/// What --validate says. Many cases would repeat it.
class Remarks
{
public:
  template <typename Source>
  void add(const Source &source)
  {
    for (const std::string &note : source.notes)
      notes_ += notes_.size() < most_in_notes && known_.insert(note).second ? note + '\n' : "";
    for (const std::string &warning : source.warnings)
      warnings_ += known_.insert(warning).second ? "Warning: " + warning + '\n' : "";
  }

  void confirm(const Request &request) const
  {
    print(notes_);
    std::cerr << warnings_;
    print(request.case_file + " is valid\n");
  }

private:
  static constexpr std::size_t most_in_notes = 4000; // characters

  std::set<std::string> known_;
  std::string notes_;
  std::string warnings_;
};

void announce(const Request &request, const std::string &kind, const std::filesystem::path &directory)
{
  if (!request.manifest.empty())
    Manifest{kind, {}, {}, {}, absolute(directory).string()}.write(request.manifest);
}

ExitStatus serve_fit(const Request &request, const Input &input, std::optional<NothingToSave> &reading,
                     const Ranks &ranks)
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
    announce(request, "fit", fit->directory);
    if (!request.validate)
      return;
    print(validate_fit(*fit));
    Remarks remarks;
    remarks.add(*fit);
    remarks.add(fit->first_sound->guess);
    remarks.confirm(request);
  });
  reading.reset();
  return request.validate ? finished : run_fit(*fit, ranks);
}

/// None are kept if they are not to be run.
std::vector<Case> checked_cases(const Request &request, Input &typed, std::optional<Sweep> &sweep,
                                const Ranks &ranks)
{
  constexpr std::size_t most_validated_whole = 50;
  std::vector<Case> cases;
  Remarks remarks;
  if (sweep)
    remarks.add(*sweep);
  for (std::size_t i = 0; i < (sweep ? sweep->values.size() : 1); ++i) {
    Case input =
        sweep ? sweep->read(i, request.validate && i >= most_validated_whole) : read_case(typed.settings);
    input.warnings.insert(input.warnings.begin(), typed.warnings.begin(), typed.warnings.end());
    if (ranks.is_root()) {
      OutputDirectory::check_writable(input.directory);
      if (input.checkpointing.resume)
        check_resumable(input, find_checkpoint(input.directory));
    }
    if (request.validate)
      remarks.add(input);
    else
      cases.push_back(std::move(input));
  }
  if (request.validate && ranks.is_root())
    remarks.confirm(request);
  return cases;
}

ExitStatus serve(const Request &request, const Ranks &ranks)
{
  if (!request.answer.empty()) {
    ranks.on_root([&] { print(request.answer); });
    return finished;
  }
  std::optional<NothingToSave> reading(std::in_place);
  Input typed;
  ranks.together([&] { typed = read_input(request); });
  if (typed.settings.is_set("Fit/Data"))
    return serve_fit(request, typed, reading, ranks);
  std::optional<Sweep> sweep;
  std::vector<Case> cases;
  ranks.together([&] {
    sweep = plan(request, typed.settings);
    cases = checked_cases(request, typed, sweep, ranks);
  });
  if (request.validate)
    return finished;
  reading.reset();
  ranks.on_root([&] {
    announce(request, sweep ? "cases" : "run", sweep ? sweep->directory : cases.front().directory);
  });
  if (!sweep)
    return run_case(cases.front(), ranks).interruption.empty() ? finished : stopped_early;
  sweep->cases = std::move(cases);
  if (request.levels > 0)
    return run_sweep(*sweep, ranks, [&](const auto &results) { report_convergence(*sweep, results); });
  if (!request.case_table.empty())
    return run_sweep(*sweep, ranks, [&](const auto &results) { report_ranges(*sweep, results); });
  return run_sweep(*sweep, ranks);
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
  } catch (...) { // Parts of Trilinos throw plain numbers.
    return abort_all("a library failed without saying why", ranks);
  }
}
} // namespace imbibe
