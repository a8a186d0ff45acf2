#include <imbibe/model/front_law.h>
#include <imbibe/point.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
namespace
{
/// Inside this class pressures are in units of 2 sigma / a, as in doc/model.md.
class TwoMode : public FrontLaw
{
public:
  TwoMode(Settings &settings, const Scales &scales)
      : free_law_(read_option(settings, "Front law/Free law", scales, dynamic_angle_laws())),
        static_cosine_(std::cos(read_pore_angle(settings))),
        release_angle_(settings.number("Front law/Release angle") * degree),
        free_fraction_(settings.number("Front law/Free fraction"))
  {}

  Response respond(double meniscus_speed, double stagnation_pressure) const override
  {
    const Response free = free_law_->respond(meniscus_speed, stagnation_pressure);
    const double stagnation = stagnation_pressure * static_cosine_;
    const double angle = std::acos(std::clamp(-free.pressure * static_cosine_, -1., 1.));
    if (free_fraction_ == 1)
      return free;
    if (stagnation + std::cos(release_angle_) <= 0)
      return {0, free.pressure};
    if (angle >= release_angle_)
      return free;

    const double drive = mean_drive(angle, stagnation);
    const double speed_ratio = drive / (stagnation + std::cos(angle));
    const double free_area =
        free_fraction_ * speed_ratio / (free_fraction_ * speed_ratio + 1 - free_fraction_);
    return {meniscus_speed * (free_area + (1 - free_area) * speed_ratio),
            free_area * free.pressure + (1 - free_area) * (stagnation - drive) / static_cosine_};
  }

  bool can_pin() const override { return true; }

private:
  /// J / I: the mean over time of the pressure that drives a pinned meniscus.
  double mean_drive(double from_angle, double stagnation) const
  {
    using Rule = boost::math::quadrature::gauss<double, 30>;
    const double span = release_angle_ - from_angle;

    // The points crowd towards the release angle, where the drive nearly vanishes in a front about to stop.
    const auto integral = [&](const auto &f) {
      const auto integrand = [&](double x) {
        const double angle = release_angle_ - span * std::pow(x, 4);
        return std::pow(x, 3) * f(angle) / square(1 + std::sin(angle));
      };
      return Rule::integrate(integrand, 0., 1.);
    };
    return integral([](double) { return 1.; }) /
           integral([&](double angle) { return 1 / (stagnation + std::cos(angle)); });
  }

  std::shared_ptr<const FrontLaw> free_law_;
  double static_cosine_;
  double release_angle_;
  double free_fraction_;
};
} // namespace

Option<FrontLaw> two_mode_law()
{
  std::vector<std::string> free_laws;
  for (const Option<FrontLaw> &law : dynamic_angle_laws())
    free_laws.push_back(law.name);
  return {
      "two-mode",
      "menisci run freely, or are pinned until their angle has grown. Its equations have not been compared "
      "with Shikhmurzaev and Sprittles's paper.",
      {{"Front law/Free law", free_laws.front(), Pattern::choice(free_laws),
        "What a running meniscus obeys."},
       {"Front law/Release angle", "", Pattern::number(strictly_between(0, 180), quantity::angle),
        "The angle at which a pinned meniscus moves on."},
       {"Front law/Free fraction", "", Pattern::number(from_to(0, 1)),
        "The share of a pore's length where no meniscus can be pinned."}},
      [](Settings &settings, const Scales &scales) { return std::make_shared<TwoMode>(settings, scales); }};
}
} // namespace imbibe
