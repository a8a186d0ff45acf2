#include <imbibe/errors.h>
#include <imbibe/model/medium.h>
#include <imbibe/parameters/expression.h>

namespace imbibe
{
namespace
{
class Graded : public Medium
{
public:
  Graded(Settings &settings, const Scales &scales)
      : scales_(scales), saturated_content_(scales.si ? settings.number("Medium/Porosity") : 0),
        permeability_(settings, "Medium/Permeability factor", scales.sheet ? "x,y" : "r,z"),
        porosity_(settings, "Medium/Porosity factor", scales.sheet ? "x,y" : "r,z")
  {}

  double permeability(Point point) const override { return evaluate(permeability_, point); }

  double porosity(Point point) const override
  {
    const double factor = evaluate(porosity_, point);
    if (factor * saturated_content_ > 1)
      throw StageFailure("Medium/Porosity factor makes the porosity exceed 1");
    return factor;
  }

  bool is_uniform() const override { return false; }
  bool is_graded() const override { return true; }

private:
  double evaluate(const Expression &factor, Point point) const
  {
    const auto [r, z] = scales_.coordinates(point);
    return factor(r, z);
  }

  Scales scales_;
  double saturated_content_; ///< 0 in a dimensionless run, which has no bound on it.
  Expression permeability_;
  Expression porosity_;
};
} // namespace

Option<Medium> graded_medium()
{
  return {
      "graded",
      "varies smoothly; the mesh does not follow a jump in a formula, so use layers for those.",
      {{"Medium/Permeability factor", "1", Pattern::expression(positive, quantity::ratio),
        "A formula in r and z that multiplies the permeability. z is negative below the surface. On a sheet "
        "both formulas are in x and y."},
       {"Medium/Porosity factor", "1", Pattern::expression(positive, quantity::ratio),
        "A formula in r and z that multiplies the porosity."}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<Graded>(settings, scales); }};
}
} // namespace imbibe
