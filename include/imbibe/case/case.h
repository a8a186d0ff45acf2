#pragma once

#include <imbibe/fixed_grid/problem.h>
#include <imbibe/tables/shelf.h>
#include <imbibe/text/record.h>
#include <imbibe/tracking/state.h>

#include <set>

namespace imbibe
{
struct Checkpointing
{
  bool resume = false;
  bool may_start_anew = true;
  double interval = 0; ///< Wall-clock seconds, like the limit.
  double wall_time_limit = Range::unbounded;

  Record fixed_settings;             ///< Those that a resumed run may not change.
  std::set<std::string> set_by_user; ///< Which of them differ from their defaults.
};

/// A run keeps a copy of each table that it was given.
struct TableCopy
{
  std::string parameter; ///< Empty if only the case's parameter file names it.
  std::string file_name;
  std::string text;
};

inline constexpr std::size_t most_probes = 256;

enum class Method { tracking, tracking_then_grid, grid };

/// One run's input, checked and dimensionless.
struct Case
{
  Scales scales;
  Model model;
  Stops stops;
  std::vector<double> output_times; ///< Rising; the last is the end time.
  std::filesystem::path directory;
  Checkpointing checkpointing;
  double refinement = 0;
  bool estimates_error = false;
  bool writes_fields = true;

  Method method = Method::tracking;
  State start; ///< On the grid, a dry start has no markers.

  std::optional<GridProblem> grid; ///< If the run may come to the fixed grid, or is of a column.
  std::string grid_refusal;        ///< Why it cannot, if so.

  Numerics numerics; ///< These two are the front tracker's.
  double angle_distance = 0;

  std::string parameter_file;    ///< A case file that repeats this run.
  std::vector<TableCopy> tables; ///< Those that it names.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  bool is_column() const { return grid && grid->domain.is_column(); }

  /// Those of a table.
  template <typename Source>
  void add_remarks(const Source &source)
  {
    notes.insert(notes.end(), source.notes.begin(), source.notes.end());
    warnings.insert(warnings.end(), source.warnings.begin(), source.warnings.end());
  }
};

/// Every parameter, at its default.
Settings default_settings();

/// Makes every check of the input that a run needs, and changes nothing on disk. Throws InputError.
Case read_case(Settings &settings);
Case read_case(Settings &settings, TableShelf &shelf);

/// The first output time after 0, of a case that is no snapshot.
double first_output(const Case &input);

/// The infiltration of a flat surface of the top layer without gravity, over the root of the time, at the
/// reservoir's first pressure. In the run's units.
double sorptivity_of(const Case &input);

/// From a row of statistics.csv.
Extent extent_in(const Row &statistics, const Scales &scales);

/// The same case, some levels of Mesh/Refinement lower. Throws StageFailure if it cannot start.
Case coarsened(Case input, double levels);

/// Refuses a mesh that is too large, before any memory is taken for it.
void check_size(const Settings &settings, double estimated_unknowns);
} // namespace imbibe
