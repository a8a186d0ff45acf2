#include <imbibe/model/model.h>
#include <imbibe/model/texture.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
Parameters boundary_parameters()
{
  return {{"Medium/Thickness", "", Pattern::number(positive, quantity::length),
           "The depth of the bottom, or the thickness of a sheet. Outside a column it needs the fixed grid."},
          {"Reservoir/Depth", "", Pattern::number(positive, quantity::length),
           "Buries the drawing area, which then feeds through both its faces. It needs the fixed grid."},
          {"Reservoir/Insertion depth", "0", Pattern::number(not_negative, quantity::length),
           "How far a ring's wall is pushed in along the drawing area's edge. It needs the fixed grid."}};
}

void read_boundaries(Settings &settings, const Scales &scales, Model &model)
{
  const std::string height = settings.given_as("Medium/Thickness");
  model.thickness = settings.optional_number(height).value_or(Range::unbounded) / scales.depth();
  if (const std::vector<double> depths = model.medium->interfaces();
      !depths.empty() && depths.back() > (1 - 1e-9) * model.thickness)
    settings.reject("Medium/Thickness", "must exceed every one of Layers/Depths");
  model.cross_anisotropy = settings.number("Medium/Cross anisotropy");
  model.insertion_depth = settings.number("Reservoir/Insertion depth") / scales.depth();
  if (model.insertion_depth > (1 - 1e-9) * model.thickness)
    settings.reject("Reservoir/Insertion depth", "must be less than " + height);
}

/// To the grid its length is a depth.
void lay_out_sheet(Settings &settings, const Scales &scales, std::vector<Ring> outline, Model &model)
{
  for (const char *path : {"Reservoir/Depth", "Reservoir/Insertion depth", "Retention/Water table"})
    if (settings.is_set(path))
      settings.reject(
          path, "cannot be combined with Sample/Shape = sheet, which is the same through its thickness");
  model.sample.sheet = read_sheet(settings, scales, std::move(outline), model.medium);
  const Sheet &sheet = *model.sample.sheet;
  model.thickness = -sheet.outline.bounds().y_min;
  model.sample.outline = Outline::rectangle(sheet.outline.bounds().x_max, sheet.thicknesses.front() / 2);
  model.sample.area = model.sample.outline.area();
  model.gravity *= -std::sin(settings.number("Sample/Inclination") * degree);
  if (const std::vector<double> depths = model.medium->interfaces();
      !depths.empty() && depths.back() > (1 - 1e-9) * model.thickness)
    settings.reject("Layers/Depths", "must lie within the sheet: they count along x from its left end");
}

/// A sheet's regions that differ only in their thickness need none.
void check_suction(const Settings &settings, const Model &model)
{
  if (model.inertia.number > 0 || !model.front_law->is_constant())
    settings.reject(model.inertia.number > 0 ? "Medium/Inertial coefficient" : "Front law/Type",
                    "needs a medium whose suction is known");
  const bool differs_in_pores = settings.is_set(settings.given_as("Layers/Permeabilities")) ||
                                settings.is_set(settings.given_as("Layers/Pore radii"));
  if (model.medium->layer_suctions().size() > 1 && (differs_in_pores || !model.sample.sheet))
    settings.reject("Medium/Type", "needs a medium whose suction is known");
}

void read_water_table(const Settings &settings, const Scales &scales, Model &model)
{
  const double depth = model.soil.water_table / scales.depth();
  if (model.sample.bottom != Bottom::water_table)
    return;
  const std::vector<double> interfaces = model.medium->interfaces();
  if (std::max(model.insertion_depth, interfaces.empty() ? 0 : interfaces.back()) > (1 - 1e-9) * depth)
    settings.reject("Retention/Water table",
                    "must lie below Reservoir/Insertion depth and every one of Layers/Depths");
  model.thickness = depth;
}

void read_source_depth(Settings &settings, const Scales &scales, Model &model)
{
  const std::string path = "Reservoir/Depth";
  model.source_depth = settings.optional_number(path).value_or(0) / scales.depth();
  if (model.source_depth == 0)
    return;
  if (model.source_depth > (1 - 1e-3) * model.thickness)
    settings.reject(path, "must lie above the bottom and the water table");
  for (const double interface : model.medium->interfaces())
    if (std::abs(interface / model.source_depth - 1) < 1e-3)
      settings.reject(path, "must lie within a layer, not on one of Layers/Depths");
  if (model.insertion_depth > 0)
    settings.reject(path, "cannot be combined with Reservoir/Insertion depth");
  if (model.reservoir->moves_its_edge() || settings.choice("Drawing area/Shape") == "drops")
    settings.reject(path, "needs a drawing area that stays as it is, such as a pump's or a column's");
}

void check_faces(const Settings &settings, const Scales &scales, const Model &model)
{
  const Specimen &sample = model.sample;
  if (sample.bottom == Bottom::free_drainage && model.gravity <= 0)
    settings.reject("Sample/Bottom", "needs gravity that draws the liquid towards it");
  if (sample.bottom == Bottom::seepage && !scales.has_suction)
    settings.reject("Sample/Bottom", "needs a medium whose suction is known");
  if (!model.evaporation && (sample.has_open_sides || sample.bottom == Bottom::open))
    settings.reject(sample.has_open_sides ? "Sample/Sides" : "Sample/Bottom",
                    "would be the same as sealed without Medium/Evaporation");
  if (model.insertion_depth > 0 && (sample.is_covered || model.first_radius() >= sample.outline.radius()))
    settings.reject("Reservoir/Insertion depth",
                    "needs a ring with a Reservoir/Radius that is less than the sample's");
}
} // namespace

Parameters model_parameters()
{
  return joined({scale_parameters(), inertia_parameters(), reservoir_parameters(), medium_parameters(),
                 boundary_parameters(), evaporation_parameters(), sample_parameters(), sheet_parameters(),
                 soil_parameters(), texture_parameters(), front_law_parameters(), drawing_area_parameters(),
                 solute_parameters()});
}

Model read_model(Settings &settings, const Scales &scales, Soil soil,
                 std::shared_ptr<const Reservoir> reservoir, std::vector<Ring> outline)
{
  Model model{read_gravity_number(settings, scales) * scales.stretch, scales.stretch,
              reservoir ? std::move(reservoir) : read_reservoir(settings, scales),
              read_medium(settings, scales), read_front_law(settings, scales)};
  if (scales.sheet)
    lay_out_sheet(settings, scales, std::move(outline), model);
  else {
    model.sample = read_sample(settings, scales);
    read_boundaries(settings, scales, model);
  }
  model.soil = std::move(soil);
  model.soil.profile = model.soil.profile.in_units_of(scales.depth());
  model.evaporation = read_evaporation(settings, scales, model.soil);
  if (model.can_dry())
    model.soil.driest_head = scales.has_suction ? settings.number("Retention/Driest suction") : 0;
  read_water_table(settings, scales, model);
  read_source_depth(settings, scales, model);
  check_faces(settings, scales, model);
  model.inertia = read_inertia(settings, scales);
  if (!scales.has_suction)
    check_suction(settings, model);
  if (model.inertia.number > 0 && (!model.medium->is_uniform() || model.stretch != 1))
    settings.reject(
        inertia_path(scales),
        "cannot be combined with " +
            (model.stretch != 1 ? "Medium/Anisotropy" : "Medium/Type = " + settings.choice("Medium/Type")) +
            ": one coefficient describes only a uniform isotropic medium");
  if (model.reservoir->early_supply().flow_rate && model.front_law->can_pin())
    settings.reject("Reservoir/Type",
                    "cannot be combined with Front law/Type = two-mode, which needs the pressure "
                    "of a reservoir at rest");
  return model;
}

Model plain_model(double gravity)
{
  Settings settings(model_parameters());
  Model model = read_model(settings, {}, Soil(read_soil(settings, {})));
  model.gravity = gravity;
  return model;
}
} // namespace imbibe
