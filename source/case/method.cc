#include <imbibe/case/parts.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// A setting that only one method takes.
struct Need
{
  std::string path;
  std::string reason; ///< Completes "PATH ...".
};

/// A flat front is tracked for as long as the column behind it stays saturated.
std::optional<Need> need_of_column_grid(const Model &model)
{
  if (model.soil.has_curves())
    return Need{"Retention/Type", "gives unsaturated flow"};
  if (!model.reservoir->need_of_grid.empty())
    return Need{"Reservoir/Type", model.reservoir->need_of_grid};
  return std::nullopt;
}

std::optional<Need> need_of_grid(Settings &settings, const Case &input, const Shape &shape)
{
  const Model &model = input.model;
  if (shape.is_sheet())
    return Need{"Sample/Shape", "is a sheet"};
  if (const std::string path = solute_path(settings); !path.empty())
    return Need{path, "gives a solute"};

  if (shape.is_column())
    return need_of_column_grid(model);
  const std::vector<double> suctions = model.medium->layer_suctions();
  if (settings.choice("Drawing area/Shape") != "disc")
    return Need{"Drawing area/Shape", "is not a single disc"};
  if (model.cross_anisotropy != 1)
    return Need{"Medium/Cross anisotropy", "leaves no axis of symmetry"};
  if (settings.is_set("Mesh/Dimension") && settings.choice("Mesh/Dimension") == "3")
    return Need{"Mesh/Dimension", "asks for an octree"};
  if (model.soil.has_curves())
    return Need{"Retention/Type", "gives unsaturated flow"};
  if (!model.reservoir->need_of_grid.empty())
    return Need{"Reservoir/Type", model.reservoir->need_of_grid};
  if (settings.is_set("Probes/Depths"))
    return Need{"Probes/Depths", "reads the water content"};
  if (model.sample.outline.is_finite())
    return Need{"Sample/Shape", "has sides for the front to meet"};
  if (model.source_depth > 0)
    return Need{"Reservoir/Depth", "buries the drawing area"};
  if (model.insertion_depth > 0)
    return Need{"Reservoir/Insertion depth", "gives a wall for the front to pass"};
  const bool is_tracked_until_then =
      model.soil.hysteresis.exists() && settings.choice("Method") == "automatic" && model.inertia.number == 0;
  if (std::isfinite(model.reservoir->duration) && !is_tracked_until_then)
    return Need{"Reservoir/Duration", "lets the liquid redistribute"};
  if (input.stops.capacity > model.reservoir->capacity && !is_tracked_until_then)
    return Need{"Stop/Drop absorbed", "lets the liquid redistribute"};
  if (std::isfinite(model.thickness))
    return Need{settings.given_as("Medium/Thickness"), "gives a bottom for the front to meet"};
  if (model.evaporation)
    return Need{"Medium/Evaporation", "leaves the contact line no regular angle"};
  if (!std::is_sorted(suctions.rbegin(), suctions.rend()))
    return Need{settings.given_as("Layers/Pore radii"),
                "gives finer pores beneath coarser ones, where a tracked front is ill-posed"};
  return std::nullopt;
}

/// Where the grid is sure to take over from it.
std::optional<Need> need_after_column(const Case &input)
{
  const Reservoir &reservoir = *input.model.reservoir;
  if (input.model.soil.hysteresis.exists() && input.model.medium->is_uniform() && !input.model.evaporation)
    return std::nullopt;
  if (!is_reached(input.output_times.back(), reservoir.duration))
    return Need{"Reservoir/Duration", "lets the liquid redistribute"};
  if (input.stops.capacity > reservoir.capacity)
    return Need{"Stop/Drop absorbed", "lets the liquid redistribute"};
  if (input.model.sample.bottom == Bottom::open)
    return Need{"Sample/Bottom", "evaporates"};
  return std::nullopt;
}

std::optional<Need> need_of_tracker(Settings &settings, const Case &input)
{
  if (input.model.inertia.number > 0)
    return Need{inertia_path(input.scales), "departs from Darcy's law"};
  if (settings.is_set("Verification/Polynomial"))
    return Need{"Verification/Polynomial", "checks the mixed system"};
  return std::nullopt;
}

/// So near the least flow, the dry top is too narrow to track with ease.
std::optional<Need> preference_for_grid(const Model &model)
{
  constexpr double margin = 1.2;
  if (const auto flow = model.reservoir->early_supply().flow_rate;
      flow && *flow < margin * falling_influx(model))
    return Need{"Reservoir/Flow rate", "barely keeps the drawing area saturated"};
  if (model.reservoir->edge == Edge::ahead_of_front)
    return Need{"Reservoir/Type",
                "gives a drop whose edge runs out over dry surface, ahead of the wetting front"};
  return std::nullopt;
}
} // namespace

Parameter method_parameter()
{
  return {"Method", "automatic", Pattern::choice({"automatic", "front tracking", "fixed grid"}),
          "Front tracking is the more accurate, and alone takes inertia. The fixed grid takes any drawing "
          "area, any layers, a retention curve, a ring's wall, sheets and evaporation. 'automatic' tracks "
          "the front where it can, and goes on on the grid if it breaks down."};
}

void choose_method(Settings &settings, Case &input, const Shape &shape)
{
  if (input.model.soil.has_curves() && !input.model.front_law->is_constant())
    settings.reject("Front law/Type",
                    "cannot be combined with Retention/Type = " + settings.value("Retention/Type") +
                        ": it is the law of a sharp front");
  const std::string asked = settings.choice("Method");
  std::optional<Need> grid = need_of_grid(settings, input, shape);
  const std::optional<Need> tracker = need_of_tracker(settings, input);
  if (!grid && shape.is_column() && (tracker || asked == "front tracking"))
    grid = need_after_column(input);
  if (grid && tracker)
    settings.reject(tracker->path, "cannot be combined with " + grid->path + " = " +
                                       settings.value(grid->path) + ". The first " + tracker->reason +
                                       ", so it needs front tracking. The second " + grid->reason +
                                       ", so it needs the fixed grid");
  if (grid && asked == "front tracking")
    settings.reject(grid->path, grid->reason + ", so it needs Method = fixed grid, or automatic");
  if (tracker && asked == "fixed grid")
    settings.reject(tracker->path, tracker->reason + ", so it is not possible with Method = fixed grid");

  if (asked != "automatic") {
    input.method = asked == "fixed grid" ? Method::grid : Method::tracking;
    return;
  }
  grid = grid || tracker || shape.is_column() ? grid : preference_for_grid(input.model);
  input.method = grid ? Method::grid : Method::tracking_then_grid;
  if (grid)
    input.notes.push_back("Method: the fixed grid, because " + grid->path + " " + grid->reason);
  if (tracker)
    input.grid_refusal = tracker->path + " " + tracker->reason;
}
} // namespace imbibe
