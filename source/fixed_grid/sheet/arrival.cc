#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/plumes.h>
#include <imbibe/fixed_grid/richards/supply.h>
#include <imbibe/fixed_grid/sheet/arrival.h>

#include <algorithm>
#include <cmath>

namespace imbibe
{
namespace
{
/// The share of a cell that has been reached, and the time at which it was, times that share.
constexpr const char *reached_field = "reached";
constexpr const char *arrival_field = "arrival";

/// A front crosses fewer cells than this in a step.
constexpr int most_cells_crossed = 200;

/// A sharp front crosses several cells in a step, and fills each before the next. So the share of the step
/// that is left when it enters one is the share of the flow towards it that the cells upstream have let pass.
class ShareLeft
{
public:
  ShareLeft(const AcceptedStep &step, const std::vector<double> &rises)
      : cells_(step.substrate.cells()), inflows_(cells_.n_held()), kept_(cells_.n_held()),
        on_entering_(cells_.n_held(), 1)
  {
    for (std::size_t i = 0; i < step.inlets.size(); ++i)
      inflows_[step.inlets[i].cell] += std::max(0., step.inflows[i]);
    for (std::size_t index = 0; index < cells_.links.size(); ++index) {
      const Link &link = cells_.links[index];
      const double flow = step.link_flows[index];
      if (const int taker = flow > 0 ? link.to : link.from; flow != 0 && rises[taker] > 1e-9) {
        inflows_[taker] += std::abs(flow);
        streams_.push_back({link.from + link.to - taker, taker, std::abs(flow)});
      }
    }
    for (int i = 0; i < cells_.n_owned(); ++i)
      if (inflows_[i] > 0)
        kept_[i] =
            std::clamp(rises[i] * step.substrate.held[i].pores / (step.times.length() * inflows_[i]), 0., 1.);
    cells_.halo.fill_ghosts(kept_);
    for (int round = 0; round < most_cells_crossed && pass_on(); ++round)
      ;
  }

  /// Once a cell has gained this share of what it does in the step.
  double after(int cell, double gained) const { return on_entering_[cell] * (1 - gained * kept_[cell]); }

private:
  /// By one cell. Returns whether that has changed anything.
  bool pass_on()
  {
    std::vector<double> next(on_entering_.size(), 1);
    for (const auto &[giver, taker, flow] : streams_)
      next[taker] -= flow / inflows_[taker] * (1 - after(giver, 1));
    cells_.halo.fill_ghosts(next);
    const bool is_same = std::equal(next.begin(), next.end(), on_entering_.begin(),
                                    [](double a, double b) { return std::abs(a - b) < 1e-4; });
    on_entering_ = std::move(next);
    return on_any_rank(!is_same, cells_.communicator());
  }

  struct Stream
  {
    int giver;
    int taker;
    double flow;
  };

  const Cells &cells_;
  std::vector<double> inflows_;
  std::vector<double> kept_; ///< Of each cell's inflow.
  std::vector<double> on_entering_;
  std::vector<Stream> streams_;
};

class ArrivalTimes : public Process
{
public:
  explicit ArrivalTimes(double time_scale) : time_scale_(time_scale) {}

  Fields::Rules fields(const Materials & /*materials*/) const override
  {
    return {{reached_field, FieldRule::Kind::mean}, {arrival_field, FieldRule::Kind::mean}};
  }

  /// Within a step the liquid is taken to grow as the root of the time.
  void follow(const AcceptedStep &step, Fields &fields) const override
  {
    const std::vector<double> &after = step.plumes.saturations;
    std::vector<double> rises = saturations_in(step.at_start, step.substrate);
    std::transform(after.begin(), after.end(), rises.begin(), rises.begin(), std::minus<>());
    const auto left =
        step.substrate.materials.is_sharp() ? std::make_unique<ShareLeft>(step, rises) : nullptr;
    std::vector<double> &reached = fields[reached_field];
    std::vector<double> &arrival = fields[arrival_field];
    for (int i = 0; i < step.substrate.cells().n_owned(); ++i)
      if (const double past = after[i] - (left ? 1 : step.plumes.fullest[i]) / 2;
          reached[i] < 0.5 && past >= 0) {
        const double gained = rises[i] > past ? 1 - past / rises[i] : 0;
        const double share = left ? 1 - left->after(i, gained) : gained;
        reached[i] = 1;
        arrival[i] = square((1 - share) * std::sqrt(step.times.start) + share * std::sqrt(step.times.end));
      }
  }

  Shown shown(const Substrate &substrate, const Fields &fields) const override
  {
    std::vector<double> times = fields[arrival_field];
    const std::vector<double> &reached = fields[reached_field];
    for (std::size_t i = 0; i < times.size(); ++i)
      times[i] = reached[i] < 0.5 ? std::nan("") : times[i] / reached[i] * time_scale_;
    return {{"arrival_time", substrate.cells().with_ghosts(std::move(times))}};
  }

private:
  double time_scale_;
};
} // namespace

std::shared_ptr<const Process> arrival_times(double time_scale)
{
  return std::make_shared<ArrivalTimes>(time_scale);
}
} // namespace imbibe
