#include <imbibe/fixed_grid/hysteresis/hanging.h>
#include <imbibe/fixed_grid/resolution.h>
#include <imbibe/io/grid_frame.h>
#include <imbibe/io/mark_tables.h>
#include <imbibe/run/simulation.h>
#include <imbibe/text/text.h>

#include <boost/range/algorithm_ext/push_back.hpp>

namespace imbibe
{
namespace
{
/// Points on the spline, close enough for the chords between them to stand for it.
std::vector<Point> outline_of(const Front &front)
{
  constexpr int per_marker = 4;
  std::vector<Point> points;
  for (std::size_t i = 0; i <= per_marker * (front.markers().size() - 1); ++i)
    points.push_back(front.position(front.site_at(static_cast<double>(i) / per_marker)));
  points.front().z = points.back().r = 0;
  return points;
}

class FixedGrid : public Simulation
{
public:
  FixedGrid(const Case &input, const State &start, const std::optional<Record> &saved, const Ranks &ranks,
            PhaseTimes &times)
      : input_(input), problem_(*input.grid), scales_(input.scales), ranks_(ranks),
        stepper_(problem_, input.stops, ranks.communicator(), times)
  {
    if (saved)
      stepper_.restore(*saved);
    else if (!start.markers.empty())
      stepper_.start_behind(outline_of(Front(start.markers)), start, start.expected_liquid);
  }

  const Stepper &stepper() const override { return stepper_; }
  bool has_solution() const override { return stepper_.solution().has_value(); }
  void advance(double until) override { stepper_.advance(until); }

  Record save() const override { return stepper_.save(); }

  Row statistics() const override
  {
    const GridMeasures &size = solution().measures;

    Row row = leading_columns(scales_, time(),
                              problem_.has_thin_film() && solution().plumes.all.front().peak < 1
                                  ? std::max(size.radius, supply().radius)
                                  : size.radius,
                              stepper_.extent(), state().influx);
    row.emplace_back("absorbed_volume", state().absorbed * scales_.liquid_volume());
    boost::push_back(row, plan_columns(size.length, size.width));

    row.emplace_back("cells", solution().n_cells);
    if (has_pressure())
      row.emplace_back("drawing_pressure",
                       drawing_pressure() * (supply().flow_rate && !has_puddle() ? scales_.known_pressure()
                                                                                 : scales_.pressure));
    if (!problem_.takes(Shortcut::single_step))
      add_columns_of_steps(row);
    boost::push_back(row, probe_columns(solution().probes, problem_, scales_));
    boost::push_back(row, input_.model.reservoir->columns(state()));
    add_columns_of_sample(row);
    boost::push_back(row, solution().columns);
    return row;
  }

  Row dry_values(const Row &first) const override
  {
    const Bounds area = problem_.area().bounds();
    const Domain &domain = problem_.domain;
    const double covered = input_.model.first_radius() > 0 || domain.is_column() ? 1 : 0;
    Row row =
        dry_columns(input_, covered * std::min(problem_.area().radius(), domain.outline.radius()), first);
    boost::push_back(
        row, plan_columns(covered * (area.x_max - area.x_min),
                          domain.is_3d() ? covered * (area.y_max - area.y_min) : 2 * domain.outline.half(1)));
    if (domain.is_sheet()) // Even what lies under a drawing area is still dry.
      row.insert(row.begin(), {{"front_radius", 0}, {"front_length", 0}, {"front_width", 0}});
    if (domain.inlet_depth > 0)
      row.insert(row.begin(),
                 {{"front_radius", 0}, {"greatest_depth", domain.inlet_depth * scales_.depth()}});
    if (input_.model.sample.is_bounded() && has_column(first, "outflow"))
      row.emplace_back("outflow", column(first, "outflow"));
    boost::push_back(row, probe_columns(first_readings(problem_), problem_, scales_));
    for (const auto &process : problem_.processes)
      boost::push_back(row, process->first_columns(solution().substrate(), solution().fields));
    return row;
  }

  std::vector<Row> front() const override
  {
    std::vector<Row> rows;
    const std::vector<FrontPoint> &points = solution().meridian;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point along =
          points[std::min(i + 1, points.size() - 1)].position - points[i - (i > 0 ? 1 : 0)].position;
      rows.push_back(
          front_row(scales_, time(), points[i].position, perpendicular(unit(along)), points[i].normal_speed));
    }
    return rows;
  }

  /// A half-space's ends well below the liquid.
  std::vector<Row> profile() const override
  {
    constexpr double depths_shown = 2;
    if (!problem_.drops.empty())
      return {};
    const Plumes::Plume &plume = solution().plumes.all.front();
    const double reach = std::max(
        {plume.depth + problem_.domain.inlet_depth, plume.length_scale, solution().measures.greatest_depth});
    const double depth = std::isfinite(problem_.domain.depth) ? problem_.domain.depth : depths_shown * reach;
    return profile_rows(time(),
                        profile_of(solution().substrate(), solution().states, solution().suction_factors,
                                   solution().shown(problem_)["concentration"], depth),
                        problem_, scales_);
  }

  Tables tables() const override
  {
    return problem_.drops.empty() ? Tables() : mark_tables(solution(), state(), problem_, scales_);
  }

  std::string write_fields(const std::filesystem::path &stem) const override
  {
    const GridFrame frame = grid_frame(solution(), time(), problem_, scales_);
    if (problem_.domain.is_column())
      ranks_.on_root([&] { write_piece(stem, frame, 0, 1); });
    else
      ranks_.together([&] { write_piece(stem, frame, ranks_.rank(), ranks_.size()); });
    return ".pvtu";
  }

  std::map<std::string, std::string> warnings() const override
  {
    std::map<std::string, std::string> found = medium_warning(solution().contrast);
    if (std::abs(volume_defect()) > 1e-6)
      found["defect"] = "the liquid is conserved only to " + to_text(std::abs(volume_defect()), 2);
    const Retention &top = problem_.materials.fed();
    const Model &model = input_.model;
    const std::vector<GridPool> &pools = solution().rate_step.pools;
    if (top.is_sharp() && model.evaporation && !model.sample.sheet && state().absorbed > 0 &&
        (pools.empty() || model.sample.has_open_sides))
      found["drying"] = "a sharp front cannot dry a deep body, since nothing draws the liquid back to its "
                        "faces. Unless it is a thin sheet, evaporated_volume is far too small and depends on "
                        "the mesh. Give it a retention curve";
    if (!pools.empty() && model.reservoir->moves_its_edge() && !model.sample.sheet &&
        pools.front().area->radius() > model.sample.outline.clearance(0, 0) && problem_.is_disc)
      found["overhang"] =
          "the drawing area reaches past the sample's side. What overhangs neither spills nor enters";
    if (misses_deposit())
      found["deposit"] =
          "Solute/Initial concentration is 0 wherever it was sampled. A deposit must lie in the sample, "
          "and be wider than about a twentieth of that";
    if (blurs_deposit())
      found["thin deposit"] =
          "Solute/Initial concentration is too thin a layer for its cells, so solute_depth "
          "may be off by over a tenth. Raise Mesh/Refinement";
    if (falls_in_fingers())
      found["fingers"] =
          "the liquid is too tall to hang, and a sharp front falls in fingers. Their depth and shape depend "
          "on the mesh, by more than the stated errors. Give it a retention curve";
    if (pools.empty() || !top.is_sharp() || has_puddle() || problem_.materials.has_hysteresis())
      return found;
    if (solution().rate_step.pools.front().flow_rate &&
        solution().flow.pump_state < (1 - 1e-6) * top.saturated_state())
      found["pump"] = "Reservoir/Flow rate is too small to keep the drawing area saturated against gravity";
    if (drawing_pressure() < top.initial_pressure())
      found["tension"] =
          "the reservoir's pressure is below the capillary one. On the fixed grid it then neither gives "
          "liquid nor takes any back";
    return found;
  }

  std::map<std::string, std::string> news() const override
  {
    constexpr double telling_share = 0.1;
    std::map<std::string, std::string> found = strike_through_news(state().bottom_reached, scales_);
    const double drained =
        state().emptied - (input_.model.evaporation ? std::abs(state().ledgers.at("evaporated")) : 0);
    if (!problem_.materials.has_hysteresis() && scales_.has_suction &&
        drained > telling_share * state().turnover())
      found["hysteresis"] = "By t = " + scales_.in_words(time() * scales_.time, "s", 3) +
                            " a tenth of the liquid has drained from pores that it had filled. In a real "
                            "material hysteresis would hold much of it: see Retention/Hysteresis";
    return found;
  }

  Convergence convergence() const override { return {1, least_relative_error(problem_.controls)}; }
  Row least_errors() const override { return imbibe::least_errors(solution(), state(), problem_, scales_); }

  double share_done(double end_time) const override
  {
    return std::max(problem_.drops.empty() ? std::sqrt(time() / end_time) : time() / end_time,
                    1 - input_.stops.share_left(stepper_.extent()));
  }

  std::string work_summary() const override
  {
    return (problem_.takes(Shortcut::single_step)
                ? ""
                : std::to_string(state().steps) + " steps and " + std::to_string(state().rejected_steps) +
                      " retried; ") +
           to_text(solution().n_cells, 15) + " unknowns and " + std::to_string(solution().linear_steps) +
           " iterations in the last solve" +
           (ranks_.size() > 1 && !problem_.domain.is_column()
                ? "; " + to_text(solution().most_cells, 15) + " on the busiest rank"
                : "");
  }

private:
  const GridState &state() const { return stepper_.state(); }
  const GridSolution &solution() const { return *stepper_.solution(); }

  double volume_defect() const
  {
    double defect = solution().stored - state().initial_liquid - state().absorbed;
    for (const auto &[name, lost] : state().ledgers)
      defect += lost;
    const double size = std::max(
        state().turnover(),
        problem_.materials.is_moist() && input_.model.sample.is_bounded() ? problem_.first.liquid : 0);
    return size != 0 ? defect / size : 0;
  }

  /// Before any jump at this time.
  Supply supply() const
  {
    return input_.model.reservoir->supply_ahead({just_before(time()), state().absorbed, state().own}, 0, 0);
  }

  bool has_puddle() const
  {
    return !solution().rate_step.pools.empty() && solution().rate_step.pools.front().finds_radius;
  }

  /// Rain sets none.
  bool has_pressure() const
  {
    const Reservoir &reservoir = *input_.model.reservoir;
    return !reservoir.early_supply().rainfall &&
           !(problem_.domain.is_covered && input_.model.first_radius() == 0);
  }

  Row plan_columns(double length, double width) const
  {
    if (!problem_.domain.has_plan())
      return {};
    if (problem_.domain.is_turned)
      std::swap(length, width);
    return {{"front_length", length * scales_.length}, {"front_width", width * scales_.length}};
  }

  bool misses_deposit() const
  {
    if (!input_.model.solute || input_.model.solute->initial.is_constant() || state().steps == 0)
      return false;
    const auto amount = [&](const std::string &what) { return column(solution().columns, "solute_" + what); };
    return std::abs(amount("held") + amount("drained") + amount("decayed") - amount("entered")) <=
           1e-9 * std::abs(amount("entered"));
  }

  bool blurs_deposit() const
  {
    constexpr double telling_share = 0.1;
    const Row &errors = solution().least_errors;
    return has_column(errors, "solute_depth") &&
           column(errors, "solute_depth") > telling_share * column(solution().columns, "solute_depth");
  }

  bool falls_in_fingers() const
  {
    constexpr double telling_share = 0.05;
    return problem_.materials.holds_sharply() && !problem_.domain.is_column() &&
           state().emptied > telling_share * state().turnover() &&
           is_too_tall(problem_.domain.is_sheet() ? solution().measures.length / scales_.stretch
                                                  : solution().measures.greatest_depth,
                       input_.model);
  }

  double drawing_pressure() const
  {
    if (!supply().flow_rate || has_puddle())
      return solution().rate_step.pools.empty() && std::isfinite(input_.model.reservoir->capacity)
                 ? 0
                 : supply().pressure;
    if (solution().rate_step.pools.empty() && problem_.materials.is_moist())
      return problem_.materials.initial_pressure(problem_.domain.inlet_depth);
    if (problem_.materials.holds_sharply() && !solution().rate_step.pools.empty())
      return solution().flow.pump_state - 1 + problem_.materials.fed().initial_pressure();
    return problem_.materials.fed().pressure(solution().rate_step.pools.empty() ? 0
                                                                                : solution().flow.pump_state);
  }

  void add_columns_of_steps(Row &row) const
  {
    const GridMeasures &size = solution().measures;
    const std::vector<GridPool> &pools = solution().rate_step.pools;
    if (problem_.is_disc && !problem_.domain.is_covered)
      row.emplace_back("drawing_radius", (pools.empty() ? 0 : supply().radius) * scales_.length);
    if (!problem_.domain.is_sheet())
      row.insert(row.end(), {{"widest_radius", size.widest_radius * scales_.length},
                             {"greatest_depth", size.greatest_depth * scales_.depth()}});
    row.insert(row.end(), {{"step_size", (state().steps > 0 ? state().last_step : 0) * scales_.time},
                           {"volume_defect", volume_defect()}});
    add_ledgers(FaceName::top, row);
    add_ledgers(FaceName::sides, row);
    if (problem_.may_strike_through())
      row.emplace_back("strike_through_time", state().bottom_reached * scales_.time);
    add_ledgers(FaceName::bottom, row);
  }

  void add_columns_of_sample(Row &row) const
  {
    const Model &model = input_.model;
    if (model.reservoir->early_supply().rainfall)
      row.emplace_back("runoff_volume", state().runoff * scales_.liquid_volume());
    if (model.sample.is_bounded() && model.sample.drains())
      row.emplace_back("outflow", solution().outflow("drained") * scales_.liquid_volume() / scales_.time);
    if (model.sample.is_covered)
      boost::push_back(row, uptake_columns(input_, state().absorbed));
    if (model.sample.sheet)
      row.emplace_back("wetted_area", solution().measures.area * scales_.length * scales_.depth());
  }

  void add_ledgers(FaceName face, Row &row) const
  {
    for (const Boundary *boundary : boundaries_among(problem_.processes))
      if (boundary->face() == face && !boundary->is_hidden() &&
          !has_column(row, boundary->ledger() + "_volume"))
        row.emplace_back(boundary->ledger() + "_volume",
                         state().ledgers.at(boundary->ledger()) * scales_.liquid_volume());
  }

  const Case &input_;
  const GridProblem &problem_;
  const Scales &scales_;
  const Ranks &ranks_;
  GridStepper stepper_;
};
} // namespace

std::unique_ptr<Simulation> start_fixed_grid(const Case &input, const State &start,
                                             const std::optional<Record> &saved, const Ranks &ranks,
                                             PhaseTimes &times)
{
  return std::make_unique<FixedGrid>(input, start, saved, ranks, times);
}
} // namespace imbibe
