#include <imbibe/model/retention_law.h>
#include <imbibe/model/texture.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <array>

namespace imbibe
{
namespace
{
struct TextureValue
{
  const char *path;
  const char *list_path;
  const char *unit;
};

constexpr std::array<TextureValue, 5> texture_values{
    {{"Retention/Residual content", "Layers/Residual contents", ""},
     {"Medium/Porosity", "Layers/Porosities", ""},
     {"Retention/Alpha", "Layers/Alphas", " /cm"},
     {"Retention/N", "Layers/Ns", ""},
     {"Medium/Conductivity", "Layers/Conductivities", " cm/d"}}};

struct Texture
{
  const char *name;
  std::array<double, texture_values.size()> values;
};

/// The means of the USDA's classes, by Carsel and Parrish (1988).
constexpr std::array<Texture, 12> textures{{{"sand", {0.045, 0.43, 0.145, 2.68, 712.8}},
                                            {"loamy sand", {0.057, 0.41, 0.124, 2.28, 350.2}},
                                            {"sandy loam", {0.065, 0.41, 0.075, 1.89, 106.1}},
                                            {"loam", {0.078, 0.43, 0.036, 1.56, 24.96}},
                                            {"silt", {0.034, 0.46, 0.016, 1.37, 6.0}},
                                            {"silt loam", {0.067, 0.45, 0.020, 1.41, 10.8}},
                                            {"sandy clay loam", {0.100, 0.39, 0.059, 1.48, 31.44}},
                                            {"clay loam", {0.095, 0.41, 0.019, 1.31, 6.24}},
                                            {"silty clay loam", {0.089, 0.43, 0.010, 1.23, 1.68}},
                                            {"sandy clay", {0.100, 0.38, 0.027, 1.23, 2.88}},
                                            {"silty clay", {0.070, 0.36, 0.005, 1.09, 0.48}},
                                            {"clay", {0.068, 0.38, 0.008, 1.09, 4.8}}}};

Pattern texture_choice()
{
  Pattern pattern = Pattern::choice({});
  for (const Texture &texture : textures)
    pattern.choices.emplace_back(texture.name);
  return pattern;
}

void apply_texture(Settings &settings, const std::string &source, const char *TextureValue::*path)
{
  const Origin origin{source, {}};
  std::array<std::string, texture_values.size()> lists;
  for (const std::string &name : list_items(settings.text(source))) {
    const auto found = std::find_if(textures.begin(), textures.end(), [&](const Texture &texture) {
      return folded(texture.name) == folded(name);
    });
    if (found == textures.end())
      settings.reject(source, "must be " + texture_choice().describe());
    for (std::size_t i = 0; i < lists.size(); ++i)
      lists[i] += (lists[i].empty() ? "" : ", ") + to_text(found->values[i]) + texture_values[i].unit;
  }
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const std::string target = texture_values[i].*path;
    const std::string &family = settings.parameter(target).stands_for;
    if (!settings.is_set(settings.given_as(family.empty() ? target : family)))
      settings.set(target, lists[i], origin);
  }
  if (!settings.is_set("Retention/Type"))
    settings.set("Retention/Type", "van Genuchten", origin);
  if (settings.choice("Retention/Type") != "van Genuchten")
    settings.reject(source, "needs Retention/Type = van Genuchten");
}
} // namespace

Parameters texture_parameters()
{
  return {
      {"Retention/Texture", "", texture_choice(),
       "Gives a van Genuchten soil with Carsel and Parrish's mean Alpha, N, Residual content, porosity and "
       "conductivity, where they are not set.",
       "Units = SI"},
      {"Layers/Textures", "", Pattern::text(), by_layer("Retention/Texture"), "Units = SI"}};
}

void apply_textures(Settings &settings)
{
  if (settings.is_set("Retention/Texture")) {
    settings.choice("Retention/Texture");
    apply_texture(settings, "Retention/Texture", &TextureValue::path);
  }
  if (settings.is_set("Layers/Textures")) {
    apply_texture(settings, "Layers/Textures", &TextureValue::list_path);
    if (!settings.is_set("Medium/Type"))
      settings.set("Medium/Type", "layered", {"Layers/Textures", {}});
  }
}
} // namespace imbibe
