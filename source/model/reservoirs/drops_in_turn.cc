#include <imbibe/model/pattern.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// A pool runs dry in a step that takes all but this share of it, or as much too much.
constexpr double leeway_in_pattern = 2e-3;

/// Of each drop. The second is 0 until it is gone.
constexpr const char *drops_left = "drops left";
constexpr const char *drops_gone_at = "drops gone at";

class DropsInTurn : public Reservoir
{
public:
  explicit DropsInTurn(DropPattern drops) : drops_(std::move(drops))
  {
    capacity = 0;
    for (const PatternDrop &drop : drops_)
      capacity += first_state.own[drops_left].emplace_back(drop.volume);
    first_state.own[drops_gone_at].resize(drops_.size());
    when_empty = "every drop is absorbed";
    is_steady = true;
  }

  /// No disc stands for them.
  Supply supply(const ReservoirState & /*state*/) const override { return {0, 0}; }

  std::vector<Pool> pools(const ReservoirState &start, double /*step*/, Outflow /*outflow*/) const override
  {
    std::vector<Pool> all;
    for (const Group &group : groups(start)) {
      std::vector<Disc> discs;
      double volume = 0;
      for (const std::size_t i : group.drops) {
        discs.push_back(drops_[i].disc);
        volume += drops_[i].volume;
      }
      all.push_back({{supply(start)}, union_of(discs), group.left, leeway_in_pattern * volume});
    }
    return all;
  }

  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    ReservoirState end = Reservoir::after(start, end_time, draws);
    const std::vector<Group> all = groups(start);
    for (std::size_t pool = 0; pool < std::min(all.size(), draws.size()); ++pool)
      for (const std::size_t i : all[pool].drops) {
        end.own[drops_left][i] *= 1 - draws[pool].volume / all[pool].left;
        end.own[drops_gone_at][i] = draws[pool].empty_at;
      }
    return end;
  }

  double next_event(double time) const override
  {
    double next = Range::unbounded;
    for (const PatternDrop &drop : drops_)
      next = is_reached(drop.time, time) ? next : std::min(next, drop.time);
    return next;
  }

  double jump(const ReservoirState &state) const override { return jumps_at(state.time) ? 1 : 0; }

  Tables tables(const ReservoirState &state, const Scales &scales) const override
  {
    std::vector<Row> rows;
    for (const auto &[disc, volume, landing] : drops_) {
      const std::size_t i = rows.size();
      const double gone = state.own.at(drops_left)[i] > 0 ? std::nan("") : state.own.at(drops_gone_at)[i];
      rows.push_back({{"x", disc.x * scales.length},
                      {"y", disc.y * scales.length},
                      {"radius", disc.radius * scales.length},
                      {"volume", volume * scales.liquid_volume()},
                      {"time", landing * scales.time},
                      {"absorption_time", (gone - landing) * scales.time},
                      {"absorbed_at", gone * scales.time}});
    }
    return {{"drops.csv", rows}};
  }

private:
  struct Group
  {
    std::vector<std::size_t> drops;
    double left = 0;
  };

  /// Each grows from its first drop, by those that overlap any of its own.
  std::vector<Group> groups(const ReservoirState &state) const
  {
    const std::vector<double> &left = state.own.at(drops_left);
    std::vector<std::size_t> live;
    for (std::size_t i = drops_.size(); i-- > 0;)
      if (is_reached(drops_[i].time, state.time) && left[i] > 0)
        live.push_back(i);

    std::vector<Group> all;
    while (!live.empty()) {
      Group &group = all.emplace_back(Group{{live.back()}});
      live.pop_back();
      for (std::size_t member = 0; member < group.drops.size(); ++member) {
        const Disc &own = drops_[group.drops[member]].disc;
        group.left += left[group.drops[member]];
        const auto touching = std::stable_partition(live.begin(), live.end(), [&](std::size_t other) {
          const Disc &disc = drops_[other].disc;
          return std::hypot(disc.x - own.x, disc.y - own.y) > (1 - 1e-9) * (disc.radius + own.radius);
        });
        group.drops.insert(group.drops.end(), touching, live.end());
        live.erase(touching, live.end());
      }
    }
    return all;
  }

  DropPattern drops_;
};
} // namespace

std::shared_ptr<const Reservoir> drops_in_turn(DropPattern drops)
{
  return std::make_shared<DropsInTurn>(std::move(drops));
}
} // namespace imbibe
