#include <imbibe/model/reservoir.h>

namespace imbibe
{
namespace
{
class PinnedDrop : public Reservoir
{
public:
  explicit PinnedDrop(Drop drop) : drop_(drop) {}

  double radius(double /*time*/, double /*absorbed*/) const override { return drop_.radius; }
  double capacity() const override { return drop_.volume; }
  bool is_steady() const override { return true; }

private:
  Drop drop_;
};
} // namespace

Option<Reservoir> pinned_drop()
{
  return {"pinned drop",
          "keeps its radius until it is absorbed, which ends the run.",
          {},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<PinnedDrop>(read_drop(settings, scales));
          }};
}
} // namespace imbibe
