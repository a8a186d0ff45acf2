#include <imbibe/model/reservoir.h>

namespace imbibe
{
namespace
{
class NoReservoir : public SteadyPool
{
public:
  NoReservoir() : SteadyPool({0, 0}) { need_of_grid = "leaves the sample to dry or to drain"; }

  std::vector<Pool> pools(const ReservoirState & /*start*/, double /*step*/,
                          Outflow /*outflow*/) const override
  {
    return {};
  }
};
} // namespace

Option<Reservoir> no_reservoir()
{
  return {"none", "the sample only dries or drains.", {}, [](Settings &, const Scales &) {
            return std::make_shared<NoReservoir>();
          }};
}
} // namespace imbibe
