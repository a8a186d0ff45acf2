#include <imbibe/model/reservoir.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// It runs dry in a step that takes all but this share of it, or as much too much.
constexpr double leeway_alone = 1e-6;

class TakenAway : public Reservoir
{
public:
  TakenAway(std::shared_ptr<const Reservoir> inner, double end_time, bool is_outlived)
      : Reservoir(*inner), inner_(std::move(inner)), is_outlived_(is_outlived)
  {
    duration = end_time;
    lasting = inner_;
  }

  Supply supply(const ReservoirState &state) const override
  {
    return is_gone(state) ? Supply{0, 0} : inner_->supply(state);
  }

  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    return is_gone(start) ? Reservoir::after(start, end_time, {}) : inner_->after(start, end_time, draws);
  }

  std::vector<Pool> pools(const ReservoirState &start, double step, Outflow outflow) const override
  {
    std::vector<Pool> all = is_gone(start) ? std::vector<Pool>() : inner_->pools(start, step, outflow);
    if (is_outlived_ && !all.empty())
      std::tie(all.front().left, all.front().leeway) =
          std::pair(capacity - start.absorbed, leeway_alone * capacity);
    return all;
  }

  double longest_step(const ReservoirState &start, double step, double influx,
                      const StepAccuracy &accuracy) const override
  {
    return is_gone(start) ? Range::unbounded : inner_->longest_step(start, step, influx, accuracy);
  }

  Row columns(const ReservoirState &state) const override
  {
    const Row own = inner_->columns(state);
    return is_gone({just_before(state.time), state.absorbed}) ? with_columns_of(own, {}) : own;
  }

  double next_event(double time) const override
  {
    return is_reached(duration, time) ? Range::unbounded : std::min(duration, inner_->next_event(time));
  }

private:
  bool is_gone(const ReservoirState &state) const
  {
    return is_reached(duration, state.time) ||
           (is_outlived_ && state.absorbed > (1 - leeway_alone / 2) * capacity);
  }

  std::shared_ptr<const Reservoir> inner_;
  bool is_outlived_;
};
} // namespace

std::shared_ptr<const Reservoir> taken_away(std::shared_ptr<const Reservoir> reservoir, double duration,
                                            bool is_outlived)
{
  return std::make_shared<TakenAway>(std::move(reservoir), duration, is_outlived);
}
} // namespace imbibe
