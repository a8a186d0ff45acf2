#include <imbibe/model/reservoir.h>

namespace imbibe
{
Option<Reservoir> pinned_drop()
{
  return {"pinned drop",
          "keeps its radius until it is absorbed, which ends the run.",
          {},
          [](Settings &settings, const Scales &scales) {
            const Drop drop = read_drop(settings, scales);
            return std::make_shared<SteadyPool>(Supply{drop.radius}, drop.volume);
          }};
}
} // namespace imbibe
