#include <imbibe/model/reservoir.h>
#include <imbibe/numerics.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr const char *base_radius = "base radius";

/// Of a spherical cap, from V = (pi / 6) a^3 x (3 + x^2) with x = tan(angle / 2).
double cap_angle(double volume, double radius)
{
  return 2 * std::atan(2 * std::sinh(std::asinh(3 * volume / (pi * std::pow(radius, 3))) / 3));
}

double cap_radius(double volume, double angle)
{
  const double x = std::tan(angle / 2);
  return std::cbrt(6 * volume / (pi * x * (3 + x * x)));
}

double hemisphere_radius(Settings &settings, const Scales & /*scales*/)
{
  settings.require("Reservoir/Volume", "for a drop in an SI run");
  return cap_radius(settings.number("Reservoir/Volume"), pi / 2);
}

/// Lengths are in first radii, volumes in their cubes, and times in the time scale.
class SessileDrop : public Reservoir
{
public:
  SessileDrop(Settings &settings, const Scales &scales)
  {
    if (!scales.si)
      settings.reject("Reservoir/Type", "needs Units = SI");
    first_state.own[base_radius] = {
        settings.is_set("Reservoir/Radius") ? read_fixed_radius(settings, scales, "a drop") : 1};
    settings.require("Reservoir/Volume", "for a drop in an SI run");
    capacity = settings.number("Reservoir/Volume") / scales.liquid_volume();
    liquid_volume_ = scales.liquid_volume() / std::pow(scales.length, 3);
    advancing_ = settings.number("Reservoir/Advancing angle") * degree;
    receding_ = settings.number("Reservoir/Receding angle") * degree;
    if (receding_ > advancing_)
      settings.reject("Reservoir/Receding angle", "must not exceed Reservoir/Advancing angle");

    const double tension = settings.number("Liquid/Surface tension");
    const std::optional<double> friction = settings.optional_number("Reservoir/Line friction");
    has_friction_ = friction.has_value();
    mobility_ =
        tension / scales.speed() /
        (friction ? *friction : 9 * scales.viscosity * std::log(settings.number("Reservoir/Length ratio")));
    laplace_ = 2 * tension / (scales.length * scales.pressure);
    edge = catches_a_film() ? Edge::ahead_of_front : Edge::moving;
    check_weight(scales.density * std::abs(settings.number("Gravity")) * square(scales.length) / tension);
  }

  Supply supply(const ReservoirState &state) const override
  {
    const double radius = state.own.at(base_radius)[0];
    return {radius, laplace_ * std::sin(cap_angle(volume_at(state.absorbed), radius)) / radius};
  }

  /// By Alexander's L-stable method of second order, since a small friction makes the edge stiff.
  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    constexpr double largest_change = 0.01;
    constexpr int most_steps = 10'000;
    const double stage = 1 - std::sqrt(0.5);
    ReservoirState end = Reservoir::after(start, end_time, draws);
    double &radius = end.own[base_radius][0];
    const double length = end_time - start.time;
    const auto volume = [&](double time) {
      return volume_at(start.absorbed + (end.absorbed - start.absorbed) * time / length);
    };
    double time = 0;
    for (int count = 0; time < length; ++count) {
      const double limit = largest_change * radius / std::abs(edge_speed(volume(time), radius));
      const double step = count < most_steps ? std::min(length - time, limit) : length - time;
      const double inner = implicit_step(radius, stage * step, volume(time + stage * step));
      const double start_of_last =
          std::clamp(radius + (1 - stage) / stage * (inner - radius), inner / 2, 2 * inner);
      time = step < length - time ? time + step : length;
      radius = implicit_step(start_of_last, stage * step, volume(time));
    }
    return end;
  }

  /// The last of it takes little of the time, and so can go in longer steps.
  double longest_step(const ReservoirState &start, double step, double influx,
                      const StepAccuracy &accuracy) const override
  {
    const double leeway = std::pow(std::max(last_share, 1 - start.absorbed / capacity), -0.2);
    return Reservoir::longest_step(
        start, step, influx,
        {leeway * accuracy.change, square(leeway) * accuracy.bend, accuracy.jump, accuracy.drain});
  }

  Row columns(const ReservoirState &state) const override
  {
    return {{"drop_angle", cap_angle(volume_at(state.absorbed), state.own.at(base_radius)[0]) / degree}};
  }

private:
  double volume_at(double absorbed) const
  {
    return liquid_volume_ * std::max(capacity - absorbed, last_share * capacity);
  }

  double edge_speed(double volume, double radius) const
  {
    const double angle = cap_angle(volume, radius);
    const double resting = std::clamp(angle, receding_, advancing_);
    return mobility_ *
           (has_friction_ ? std::cos(resting) - std::cos(angle) : std::pow(angle, 3) - std::pow(resting, 3));
  }

  /// The speed falls as the radius grows, so Euler's explicit step goes too far.
  double implicit_step(double radius, double step, double volume) const
  {
    const auto excess = [&](double next) { return next - radius - step * edge_speed(volume, next); };
    const double furthest = std::max(radius - excess(radius), 1e-6 * radius);
    if (excess(radius) * excess(furthest) >= 0)
      return furthest;
    return find_root(excess, std::min(radius, furthest), std::max(radius, furthest));
  }

  /// Whether the edge comes near the contact line of a flat film, while the drop is still mostly there.
  bool catches_a_film() const
  {
    constexpr double share_of_depth = 0.3;
    ReservoirState state = first_state;
    for (double depth = 1e-8; pi * depth < capacity / 2; depth *= 2) {
      state = after(state, square(depth) / 2, {});
      if (supply(state).radius - 1 > std::max(share_of_depth * depth, 1e-3))
        return true;
    }
    return false;
  }

  /// A drop that would spread for ever is mostly gone by the time that it is this flat.
  void check_weight(double first_bond_number)
  {
    constexpr double flattest = 10 * degree;
    const double radius = std::max(1., cap_radius(volume_at(0), std::max(advancing_, flattest)));
    if (const double bond_number = first_bond_number * square(radius); bond_number > 2)
      warnings.push_back("the drop is too large to be a spherical cap: its Bond number may reach " +
                         to_text(bond_number, 2) + ", and its weight then flattens it");
  }

  double liquid_volume_; ///< The unit of what is absorbed.
  double advancing_;
  double receding_;
  bool has_friction_;
  double mobility_;
  double laplace_;
};
} // namespace

Option<Reservoir> sessile_drop()
{
  return {"sessile drop",
          "a spherical cap that spreads, pins and recedes by itself, with its own Laplace pressure. Without "
          "a Radius it starts as a hemisphere. It needs Units = SI.",
          {{"Reservoir/Advancing angle", "", Pattern::number(Range{0, 180, false, true}, quantity::angle),
            "Above it the drop's edge spreads."},
           {"Reservoir/Receding angle", "0", Pattern::number(Range{0, 180, false, true}, quantity::angle),
            "Below it the edge recedes; at 0 it never does."},
           {"Reservoir/Line friction", "", Pattern::number(positive, quantity::viscosity),
            "The drop's edge moves at Surface tension x (cos(Advancing or Receding angle) - cos(the drop's "
            "angle)) / Line friction. If it is not set, the edge follows Cox and Voinov's law."},
           {"Reservoir/Length ratio", "1e4", Pattern::number(Range{1, Range::unbounded, true}),
            "The drop's size over the slip length, in Cox and Voinov's law.",
            "Reservoir/Type = sessile drop, without Line friction"}},
          [](Settings &settings, const Scales &scales) {
            return std::make_shared<SessileDrop>(settings, scales);
          },
          hemisphere_radius};
}
} // namespace imbibe
