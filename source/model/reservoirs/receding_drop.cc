#include <imbibe/errors.h>
#include <imbibe/model/reservoir.h>

namespace imbibe
{
namespace
{
class RecedingDrop : public Reservoir
{
public:
  RecedingDrop(Settings &settings, const Scales &scales)
      : first_radius_(read_fixed_radius(settings, scales, "a drop"))
  {
    capacity = read_drop_volume(settings, scales);
    emptying_power = 2. / 3; // In the end its influx goes as its radius.
    course = Course::by_volume;
  }

  Supply supply(const ReservoirState &state) const override
  {
    if (state.absorbed >= capacity)
      throw StageFailure("the drop is used up");
    return {first_radius_ * std::cbrt(1 - state.absorbed / capacity)};
  }

  /// Within a step its influx falls about as the root of what is left.
  std::vector<Pool> pools(const ReservoirState &start, double step, Outflow outflow) const override
  {
    const double influx = std::max(outflow.at_start, 0.);
    const double drain = std::min(1., step * influx / std::max(capacity - start.absorbed, 1e-300));
    return {{{supply_ahead(start, step / 2, influx * (1 - drain / 8))}}};
  }

  double longest_step(const ReservoirState &start, double /*step*/, double influx,
                      const StepAccuracy &accuracy) const override
  {
    const double left = capacity - start.absorbed;
    return influx > 0 && left > 0 ? accuracy.drain(left / capacity) * left / influx : Range::unbounded;
  }

private:
  double first_radius_;
};
} // namespace

Option<Reservoir> receding_drop()
{
  return {"receding drop",
          "keeps its shape, so its radius goes as the cube root of what is left.",
          {},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<RecedingDrop>(settings, scales);
          }};
}
} // namespace imbibe
