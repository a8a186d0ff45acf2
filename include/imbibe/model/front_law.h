#pragma once

#include <imbibe/model/option.h>

namespace imbibe
{
/// How the pressure on the front depends on its speed. Pressures are over the local suction, so that a
/// resting meniscus has -1.
class FrontLaw
{
public:
  struct Response
  {
    double speed;
    double pressure;
  };

  virtual ~FrontLaw() = default;

  /// The front's state when its free menisci run at a speed; neither value falls as that speed rises.
  /// The stagnation pressure is the one that the front would have if nothing flowed.
  virtual Response respond(double meniscus_speed, double stagnation_pressure) const = 0;

  /// Whether the pressure is -1 at any speed.
  virtual bool is_constant() const { return false; }

  /// Whether the front stops dead at some stagnation pressure.
  virtual bool can_pin() const { return false; }
};

std::shared_ptr<const FrontLaw> constant_angle();

Parameters front_law_parameters();
std::shared_ptr<const FrontLaw> read_front_law(Settings &settings, const Scales &scales);

/// The laws in which every meniscus runs freely, except the constant angle.
std::vector<Option<FrontLaw>> dynamic_angle_laws();

/// Completes "it applies only when ..." for a parameter of such a law.
std::string when_law_is(const std::string &name);
} // namespace imbibe
