#pragma once

#include <imbibe/case/case.h>
#include <imbibe/model/pattern.h>

// The parts of read_case(), each in a file of its own.
namespace imbibe
{
/// A case does not read them; a fit does, and then makes cases without them.
Parameters fit_parameters();

Parameters numerics_parameters();

/// With Mesh/Refinement applied.
Numerics read_numerics(Settings &settings, const Scales &scales);

/// Whether a soil's initial water can move by itself.
bool is_moist(const Model &model);

/// Of a case with retention curves.
void add_soil_notes(Settings &settings, Case &input);

Parameters probe_parameters();
std::vector<Place> read_probe_places(Settings &settings, const Scales &scales, const GridProblem &problem);

/// The list that says how many probes there are, and another that may have one value for all.
std::vector<double> read_probe_list(Settings &settings, const std::string &path);
std::vector<double> read_beside_probes(Settings &settings, const std::string &path, std::size_t count);

/// In the run's units; none unless the sample is a sheet. The case has the units, and keeps a table's copy.
std::vector<Ring> read_sheet_outline(Settings &settings, TableShelf &shelf, Case &input);

/// Given the drawing area. It tells the model where it is fed. Throws InputError.
Shape shape_of_sheet(const Settings &settings, Case &input, std::shared_ptr<const DrawingArea> area,
                     const DropPattern &pattern);

std::vector<Place> read_sheet_probes(Settings &settings, const Scales &scales, const Sheet &sheet);

Parameter schedule_parameter();

/// Whether a schedule or a table of drops has this column, and it is not a concentration that is to be left.
bool takes_column(const DeclaredTable &table, const std::string &name, Settings &settings);

/// Gives the reservoir's parameters the table's steps. Call it before the scales are read. Throws InputError.
void read_schedule(Settings &settings, TableShelf &shelf, Case &input);

inline constexpr std::size_t longest_steps = 10'000; ///< Characters.

/// Whether a table is turned into this parameter, which then repeats the run without the file.
bool comes_from_table(const std::string &path);

/// For settings that are about to be written, since a case file has a limit. The case keeps the table.
void move_long_steps_to_table(Settings &settings, Case &input);

/// Gives the settings the lists in Retention/File and Retention/Initial profile. Call it before the scales
/// are read. Throws InputError.
void read_material_tables(Settings &settings, TableShelf &shelf, Case &input);

/// The geometry of fewest dimensions that the case allows. It tells the model whether its top is covered.
/// Throws InputError.
Shape read_shape(Settings &settings, Case &input, const DropPattern &pattern);
/// A half-space about the axis of the model's first disc.
Shape disc_shape(const Model &model);
/// For the log.
std::string geometry_note(const Case &input, const Shape &shape);

Parameter method_parameter();

/// Sets the case's method, given its physics. Throws InputError, naming the two settings that clash, if the
/// chosen method or either cannot take it.
void choose_method(Settings &settings, Case &input, const Shape &shape);

Parameters grid_parameters();

/// Of a column, or a case that starts on the grid, given its physics and any pattern of drops. It sets the
/// case's start too, and adds to its warnings. Throws InputError.
GridProblem read_grid_problem(Settings &settings, Case &input, const Shape &shape,
                              const DropPattern &pattern);

/// For a tracked case to go on with.
GridProblem fallback_problem(const Case &input);

Parameters initial_front_parameters();

/// Refuses a pump that gives less than gravity alone draws, which would need a pressure below the capillary
/// one.
void check_pump(const Settings &settings, const Case &input);

/// Sets the case's start, given the rest of it. Throws InputError unless that front can be meshed.
void read_start(Settings &settings, Case &input);

/// The front in Initial front/File. Gives the case its copy of the table, and the table's warnings. Throws
/// InputError unless the front can be meshed.
Front read_tabulated_front(Settings &settings, Case &input);

/// The drops in the run's units, if the drawing area is a pattern of them. Call it before the scales are
/// read, for which it supplies a length. It keeps a copy in the case. Throws InputError, with the row.
DropPattern read_pattern(Settings &settings, TableShelf &shelf, Case &input);

DropPattern dimensionless(DropPattern pattern, const Scales &scales);

/// Refuses the settings that it cannot be combined with.
std::shared_ptr<const Reservoir> pattern_reservoir(Settings &settings, const DropPattern &pattern);

/// Refuses a mesh too large to hold before it is made. Throws StageFailure for one that cannot be made.
void check_mesh(Settings &settings, const Front &front, const Case &input);
} // namespace imbibe
