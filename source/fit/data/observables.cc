#include <imbibe/fit/data/observables.h>
#include <imbibe/fixed_grid/estimates.h>

namespace imbibe
{
namespace
{
std::string tracked(const Case &input)
{
  return input.is_column()              ? "a front that meets the surface"
         : input.method == Method::grid ? "a tracked front, and this case runs on the fixed grid"
                                        : "";
}

std::string stepped(const Case &input)
{
  return input.method == Method::grid && input.grid->takes(Shortcut::single_step)
             ? "time steps, which the fixed grid does not take in this case; use front_radius or front_depth"
             : "";
}

std::string in_depth(const Case &input)
{
  return input.model.sample.sheet ? "a sample that is no sheet; use front_length or front_width"
                                  : stepped(input);
}

std::string on_sheet(const Case &input)
{
  return input.model.sample.sheet ? "" : "Sample/Shape = sheet";
}

std::string on_disc(const Case &input)
{
  return input.grid && (!input.grid->is_disc || input.model.sample.is_covered) ? "Drawing area/Shape = disc"
                                                                               : stepped(input);
}

std::string on_octree(const Case &input)
{
  return input.grid && input.grid->domain.has_plan() ? "" : "a run in three dimensions, or a sheet";
}

std::string from_drop(const Case &input)
{
  return std::isfinite(input.model.reservoir->capacity) ? "" : "a Reservoir/Type that is a drop";
}

std::string until_absorbed(const Case &input)
{
  return std::isfinite(input.stops.capacity) ? "" : "a drop, and Stop/Drop absorbed = true";
}

std::string evaporating(const Case &input)
{
  return input.model.evaporation ? "" : "Medium/Evaporation";
}

std::string in_sheet(const Case &input)
{
  return input.grid && input.grid->may_strike_through() ? "" : "Medium/Thickness";
}

std::string with_angle(const Case &input)
{
  const Reservoir &reservoir = *input.model.reservoir;
  return reservoir.columns(reservoir.first_state).empty() ? "Reservoir/Type = sessile drop" : "";
}

std::string draining(const Case &input)
{
  return input.model.sample.drains() ? "" : "Retention/Water table, or a Sample/Bottom that drains";
}

std::string draining_sample(const Case &input)
{
  return input.model.sample.is_bounded() ? draining(input) : "a Sample/Shape with sides";
}

std::string under_rain(const Case &input)
{
  return input.model.reservoir->early_supply().rainfall ? "" : "Reservoir/Type = rain";
}

std::string with_solute(const Case &input)
{
  return input.model.solute ? "" : "Solute/Concentration, or Solute/Initial concentration";
}

std::vector<Observable> with_probes(std::vector<Observable> all)
{
  all.push_back({"water_content", quantity::ratio, Observable::Kind::level});
  all.push_back({"head", quantity::length, Observable::Kind::level});
  all.push_back({"concentration", quantity::concentration, Observable::Kind::level, with_solute});
  for (std::size_t number = 1; number <= most_probes; ++number) {
    const auto probed = [number](const Case &input) {
      return input.grid && input.grid->probes.size() >= number ? "" : "that many in Probes/Depths";
    };
    all.push_back(
        {"water_content_" + std::to_string(number), quantity::ratio, Observable::Kind::level, probed});
    all.push_back({"head_" + std::to_string(number), quantity::length, Observable::Kind::level, probed});
    all.push_back({"concentration_" + std::to_string(number), quantity::concentration,
                   Observable::Kind::level, [probed](const Case &input) {
                     return input.model.solute ? std::string(probed(input)) : with_solute(input);
                   }});
  }
  return all;
}

double sampled_area(const DrawingArea &area)
{
  constexpr int samples = 700;
  const auto [x_min, x_max, y_min, y_max] = area.bounds();
  const double width = (x_max - x_min) / samples;
  const double height = (y_max - y_min) / samples;
  double sum = 0;
  for (int i = 0; i < samples; ++i)
    for (int j = 0; j < samples; ++j)
      sum += area.contains(x_min + (i + 0.5) * width, y_min + (j + 0.5) * height) ? width * height : 0;
  return sum;
}
} // namespace

const std::vector<Observable> &observables()
{
  using Kind = Observable::Kind;
  static const std::vector<Observable> all =
      with_probes({{"absorbed_volume", quantity::volume, Kind::size, nullptr, "infiltration"},
                   {"infiltration", quantity::length, Kind::size},
                   {"drop_volume", quantity::volume, Kind::level, from_drop},
                   {"front_radius", quantity::length, Kind::size},
                   {"front_depth", quantity::length, Kind::size},
                   {"wetted_volume", quantity::volume, Kind::size},
                   {"influx", quantity::flow_rate, Kind::rate, nullptr, "infiltration_rate"},
                   {"infiltration_rate", quantity::speed, Kind::rate},
                   {"mean_influx", quantity::flow_rate, Kind::mean_rate, nullptr, "mean_infiltration_rate"},
                   {"mean_infiltration_rate", quantity::speed, Kind::mean_rate},
                   {"drawing_pressure", quantity::pressure, Kind::level},
                   {"drawing_radius", quantity::length, Kind::size, on_disc},
                   {"widest_radius", quantity::length, Kind::size, in_depth},
                   {"greatest_depth", quantity::length, Kind::size, in_depth},
                   {"front_angle", quantity::angle, Kind::level, tracked},
                   {"contact_line_speed", quantity::speed, Kind::rate, tracked},
                   {"front_length", quantity::length, Kind::size, on_octree},
                   {"front_width", quantity::length, Kind::size, on_octree},
                   {"evaporated_volume", quantity::volume, Kind::size, evaporating},
                   {"strike_through_time", quantity::time, Kind::event, in_sheet},
                   {"penetration_time", quantity::time, Kind::event, until_absorbed},
                   {"drop_angle", quantity::angle, Kind::level, with_angle},
                   {"drained_volume", quantity::volume, Kind::level, draining},
                   {"outflow", quantity::flow_rate, Kind::rate, draining_sample},
                   {"runoff_volume", quantity::volume, Kind::level, under_rain},
                   {"solute_entered", quantity::concentration, Kind::level, with_solute},
                   {"solute_held", quantity::concentration, Kind::level, with_solute},
                   {"solute_drained", quantity::concentration, Kind::level, with_solute},
                   {"solute_decayed", quantity::concentration, Kind::level, with_solute},
                   {"solute_depth", quantity::length, Kind::level, with_solute},
                   {"wetted_area", quantity::area, Kind::size, on_sheet}});
  return all;
}

const Observable *find_observable(std::string_view name)
{
  static const auto by_name = [] {
    std::map<std::string_view, const Observable *> all;
    for (const Observable &one : observables())
      all[one.name] = &one;
    return all;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

const Observable &observable(std::string_view name)
{
  const Observable *found = find_observable(name);
  return found != nullptr ? *found
                          : throw std::out_of_range("nothing measured is named " + std::string(name));
}

double drawing_area_of(const Case &input)
{
  if (input.grid && (input.model.sample.is_covered || input.grid->domain.has_fed_edge() ||
                     input.grid->domain.geometry == Geometry::plane))
    return square(input.scales.length) * surface_area(*input.grid);
  return square(input.scales.length) *
         (input.grid && !input.grid->is_disc
              ? sampled_area(input.grid->area())
              : pi * square(input.grid ? input.grid->area().radius() : input.model.first_radius()));
}

double share_of_volume_offset(const Observable &what, double drawing_area)
{
  return what.name == "absorbed_volume" ? 1
         : what.name == "drop_volume"   ? -1
         : what.name == "infiltration"  ? 1 / drawing_area
                                        : 0;
}

bool is_uptake(const Observable &what)
{
  return what.name == "absorbed_volume" || what.name == "infiltration";
}

double conductivity_at_head(const Case &input)
{
  const Model &model = input.model;
  const double pressure = model.reservoir->early_supply().pressure;
  return model.soil.has_curves() && pressure < 0
             ? model.soil.permeability_at(pressure) * model.medium->permeability({0, 0}) *
                   input.scales.conductivity()
             : 0;
}
} // namespace imbibe
