#include <imbibe/model/medium.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
Option<Medium> graded_medium();
Option<Medium> layered_medium();

namespace
{
Option<Medium> uniform_medium()
{
  return {"uniform", "the same everywhere.", {}, [](Settings &, const Scales &) {
            return std::make_shared<Medium>();
          }};
}

std::vector<Option<Medium>> media()
{
  return {uniform_medium(), graded_medium(), layered_medium()};
}
} // namespace

double Medium::contrast(const std::vector<Point> &points) const
{
  double largest = 1;
  if (is_graded())
    for (const auto property : {&Medium::permeability, &Medium::porosity}) {
      double least = Range::unbounded;
      double most = 0;
      for (const Point point : points) {
        const double value = (this->*property)(point);
        least = std::min(least, value);
        most = std::max(most, value);
      }
      largest = std::max(largest, most / least);
    }
  return largest;
}

double integrate_down(const Medium &medium, double depth, const std::function<double(double)> &f)
{
  std::vector<double> bottoms = medium.interfaces();
  bottoms.push_back(depth);
  double sum = 0;
  double top = 0;
  for (const double bottom : bottoms)
    if (const double end = std::min(bottom, depth); end > top) {
      sum += boost::math::quadrature::gauss<double, 15>::integrate(f, top, end);
      top = end;
    }
  return sum;
}

double Medium::pore_depth(Point point) const
{
  if (is_uniform())
    return -point.z;
  return integrate_down(*this, -point.z, [&](double depth) { return porosity({point.r, -depth}); });
}

Parameters medium_parameters()
{
  return declare_options("Medium/Type", "How the substrate varies.", media());
}

std::shared_ptr<const Medium> read_medium(Settings &settings, const Scales &scales)
{
  return read_option(settings, "Medium/Type", scales, media());
}
} // namespace imbibe
