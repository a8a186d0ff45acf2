#include <imbibe/model/pattern.h>
#include <imbibe/same_time.h>

#include <utility>

namespace imbibe
{
namespace
{
/// A pool runs dry in a step that takes all but this share of it, or as much too much.
constexpr double leeway_in_pattern = 2e-3;

/// Of each drop. The second is 0 until it is gone.
constexpr const char *drops_left = "drops left";
constexpr const char *drops_gone_at = "drops gone at";

bool overlap(const Disc &a, const Disc &b)
{
  return std::hypot(a.x - b.x, a.y - b.y) <= (1 - 1e-9) * (a.radius + b.radius);
}

class DropsInTurn : public Reservoir
{
public:
  explicit DropsInTurn(DropPattern drops) : drops_(std::move(drops))
  {
    capacity = 0;
    std::vector<double> &left = first_state.own[drops_left];
    for (const PatternDrop &drop : drops_) {
      capacity += left.emplace_back(drop.volume);
      landings_.push_back(drop.time);
    }
    std::sort(landings_.begin(), landings_.end());
    first_state.own[drops_gone_at].resize(drops_.size());
    when_empty = "every drop is absorbed";
    course = Course::steady;
  }

  /// No disc stands for them.
  Supply supply(const ReservoirState & /*state*/) const override { return {0, 0}; }

  std::vector<Pool> pools(const ReservoirState &start, double step, Outflow /*outflow*/) const override
  {
    std::vector<Pool> all;
    for (Group &group : groups(start, start.time + step)) {
      std::stable_sort(group.drops.begin(), group.drops.end(),
                       [&](std::size_t a, std::size_t b) { return drops_[a].time < drops_[b].time; });
      Pool &pool = all.emplace_back(Pool{{supply(start)}, nullptr, group.left});
      std::vector<Disc> discs;
      for (const std::size_t i : group.drops) {
        const auto &[disc, volume, landing, concentration] = drops_[i];
        if (concentration) // A pool is well mixed.
          pool.concentration =
              pool.concentration.value_or(0) + *concentration * start.own.at(drops_left)[i] / group.left;
        if (!is_reached(landing, start.time)) {
          if (pool.latecomers.empty() && !discs.empty())
            pool.first_area = union_of(discs);
          pool.latecomers.emplace_back(disc, 1 - (landing - start.time) / step);
        }
        discs.push_back(disc);
        pool.leeway += leeway_in_pattern * volume;
      }
      pool.area = union_of(discs);
    }
    return all;
  }

  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    ReservoirState end = Reservoir::after(start, end_time, draws);
    const std::vector<Group> all = draws.empty() ? std::vector<Group>() : groups(start, end_time);
    std::vector<double> &left = end.own[drops_left];
    std::vector<double> &gone_at = end.own[drops_gone_at];
    for (std::size_t pool = 0; pool < std::min(all.size(), draws.size()); ++pool)
      for (const std::size_t i : all[pool].drops) {
        left[i] *= 1 - draws[pool].volume / all[pool].left;
        gone_at[i] = draws[pool].empty_at;
      }
    return end;
  }

  double next_event(double time) const override
  {
    const auto next = std::partition_point(landings_.begin(), landings_.end(),
                                           [&](double landing) { return is_reached(landing, time); });
    return next == landings_.end() ? Range::unbounded : *next;
  }

  Tables tables(const ReservoirState &state, const Scales &scales) const override
  {
    std::vector<Row> rows;
    for (const auto &[disc, volume, landing, concentration] : drops_) {
      const std::size_t i = rows.size();
      const double gone = state.own.at(drops_left)[i] > 0 ? std::nan("") : state.own.at(drops_gone_at)[i];
      rows.push_back({{"x", disc.x * scales.length},
                      {"y", disc.y * scales.length},
                      {"radius", disc.radius * scales.length},
                      {"volume", volume * scales.liquid_volume()},
                      {"time", landing * scales.time},
                      {"absorption_time", (gone - landing) * scales.time},
                      {"absorbed_at", gone * scales.time}});
      if (concentration)
        rows.back().emplace_back("concentration", *concentration);
    }
    return {{"drops.csv", rows}};
  }

private:
  struct Group
  {
    std::vector<std::size_t> drops;
    double left = 0;
  };

  /// Of the drops that are live at any time before the end. Each grows from its first drop, by those that
  /// overlap any of its own.
  std::vector<Group> groups(const ReservoirState &state, double end_time) const
  {
    const std::vector<double> &left = state.own.at(drops_left);
    std::vector<std::size_t> live;
    std::vector<Disc> discs;
    for (std::size_t i = 0; i < drops_.size(); ++i)
      if (left[i] > 0 && (is_reached(drops_[i].time, state.time) || !is_reached(end_time, drops_[i].time))) {
        live.push_back(i);
        discs.push_back(drops_[i].disc);
      }

    const BoxIndex index = index_of(discs);
    std::vector<char> is_taken(live.size());
    std::vector<Group> all;
    for (std::size_t first = 0; first < live.size(); ++first) {
      if (std::exchange(is_taken[first], 1) != 0)
        continue;
      Group &group = all.emplace_back(Group{{live[first]}});
      for (std::size_t member = 0; member < group.drops.size(); ++member) {
        const Disc &own = drops_[group.drops[member]].disc;
        group.left += left[group.drops[member]];
        for (const std::size_t other : index.meeting(box_around(own)))
          if (overlap(own, discs[other]) && std::exchange(is_taken[other], 1) == 0)
            group.drops.push_back(live[other]);
      }
    }
    return all;
  }

  DropPattern drops_;
  std::vector<double> landings_; ///< Sorted.
};
} // namespace

std::vector<Disc> landed_before(const DropPattern &drops, double time)
{
  std::vector<Disc> landed;
  for (const PatternDrop &drop : drops)
    if (!is_reached(time, drop.time))
      landed.push_back(drop.disc);
  return landed;
}

std::shared_ptr<const Reservoir> drops_in_turn(DropPattern drops)
{
  return std::make_shared<DropsInTurn>(std::move(drops));
}
} // namespace imbibe
