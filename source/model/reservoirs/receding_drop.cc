#include <imbibe/errors.h>
#include <imbibe/model/reservoir.h>

#include <cmath>

namespace imbibe
{
namespace
{
class RecedingDrop : public Reservoir
{
public:
  explicit RecedingDrop(Drop drop) : drop_(drop) {}

  double radius(double /*time*/, double absorbed) const override
  {
    if (absorbed >= drop_.volume)
      throw StageFailure("the drop is used up");
    return drop_.radius * std::cbrt(1 - absorbed / drop_.volume);
  }
  double capacity() const override { return drop_.volume; }
  bool is_steady() const override { return false; }

private:
  Drop drop_;
};
} // namespace

Option<Reservoir> receding_drop()
{
  return {"receding drop",
          "keeps its shape, so its radius goes as the cube root of what is left.",
          {},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<RecedingDrop>(read_drop(settings, scales));
          }};
}
} // namespace imbibe
