#include <imbibe/model/reservoir.h>

namespace imbibe
{
Option<Reservoir> pinned_drop()
{
  return {"pinned drop",
          "keeps its radius until it is absorbed, which ends the run.",
          {},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<SteadyPool>(Supply{read_fixed_radius(settings, scales, "a drop")},
                                                read_drop_volume(settings, scales));
          }};
}
} // namespace imbibe
