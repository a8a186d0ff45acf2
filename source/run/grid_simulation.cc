#include <imbibe/fixed_grid/solver.h>
#include <imbibe/io/grid_vtu.h>
#include <imbibe/run/simulation.h>

namespace imbibe
{
namespace
{
/// Each output time is solved on its own, so the state is just how far the run has got.
template <int dim>
class FixedGrid : public Simulation
{
public:
  FixedGrid(const Case &input, const std::optional<Record> &saved, const Ranks &ranks, PhaseTimes &times)
      : input_(input), problem_(*input.obstacle), ranks_(ranks), times_(times)
  {
    if (saved) {
      result_.time = saved->number("time");
      result_.absorbed = saved->number("absorbed");
    }
  }

  double time() const override { return result_.time; }
  bool has_solution() const override { return grid_ != nullptr; }

  void advance(double until) override
  {
    grid_.reset(); // It is written already, and its memory is needed.
    GridSolution<dim> solution =
        solve_obstacle<dim>(problem_, until, std::min(input_.stops.capacity, input_.stops.limit.absorbed),
                            ranks_.communicator(), times_);
    grid_ = std::move(solution.grid);
    result_ = solution.result;
  }

  std::optional<std::string> stop_reason() const override
  {
    return input_.stops.reached({0, 0, result_.absorbed}, 1e-8);
  }

  Row statistics() const override
  {
    const Scales &scales = input_.scales;
    Row row = leading_columns(scales, result_.time, result_.front.radius,
                              {result_.front.depth, result_.wetted_volume, result_.absorbed}, result_.influx);
    row.emplace_back("absorbed_volume", result_.absorbed * scales.liquid_volume());
    if (dim == 3)
      row.insert(row.end(), {{"front_length", result_.front.length * scales.length},
                             {"front_width", result_.front.width * scales.length}});
    row.emplace_back("cells", result_.cells);
    row.emplace_back("drawing_pressure", input_.model.reservoir->pressure(0) * scales.pressure);
    return row;
  }

  Row dry_values(const Row &first) const override
  {
    const Bounds area = problem_.area->bounds();
    const double length = input_.scales.length;
    return {{"front_radius", problem_.area->radius() * length},
            {"drawing_pressure", column(first, "drawing_pressure")},
            {"front_length", (area.x_max - area.x_min) * length},
            {"front_width", (area.y_max - area.y_min) * length}};
  }

  std::vector<Row> front() const override
  {
    std::vector<Row> rows;
    const std::vector<FrontPoint> &points = result_.front.meridian;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point along =
          points[std::min(i + 1, points.size() - 1)].position - points[i - (i > 0 ? 1 : 0)].position;
      rows.push_back(front_row(input_.scales, result_.time, points[i].position, perpendicular(unit(along)),
                               points[i].normal_speed));
    }
    return rows;
  }

  std::string write_fields(const std::filesystem::path &stem) const override
  {
    ranks_.together([&] { write_grid_piece(stem, *grid_, input_.model, input_.scales); });
    return ".pvtu";
  }

  std::map<std::string, std::string> warnings() const override { return medium_warning(result_.contrast); }

  double share_done(double end_time) const override { return time() / end_time; }

  std::string work_summary() const override
  {
    return std::to_string(result_.unknowns) + " unknowns and " + std::to_string(result_.iterations) +
           " iterations in the last solve";
  }

  Record save() const override
  {
    Record saved;
    saved.set("time", result_.time);
    saved.set("absorbed", result_.absorbed);
    return saved;
  }

private:
  const Case &input_;
  const ObstacleProblem &problem_;
  const Ranks &ranks_;
  PhaseTimes &times_;
  std::unique_ptr<Grid<dim>> grid_;
  GridResult result_;
};
} // namespace

std::unique_ptr<Simulation> start_fixed_grid(const Case &input, const std::optional<Record> &saved,
                                             const Ranks &ranks, PhaseTimes &times)
{
  if (input.obstacle->three_dimensional)
    return std::make_unique<FixedGrid<3>>(input, saved, ranks, times);
  return std::make_unique<FixedGrid<2>>(input, saved, ranks, times);
}
} // namespace imbibe
