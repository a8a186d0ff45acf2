#include <imbibe/model/front_law.h>

namespace imbibe
{
Option<FrontLaw> constant_angle_law();
Option<FrontLaw> linear_friction_law();
Option<FrontLaw> molecular_kinetic_law();
Option<FrontLaw> cox_voinov_law();
Option<FrontLaw> two_mode_law();

std::vector<Option<FrontLaw>> dynamic_angle_laws()
{
  return {linear_friction_law(), molecular_kinetic_law(), cox_voinov_law()};
}

namespace
{
std::vector<Option<FrontLaw>> front_laws()
{
  std::vector<Option<FrontLaw>> all = dynamic_angle_laws();
  all.insert(all.begin(), constant_angle_law());
  all.push_back(two_mode_law());
  return all;
}
} // namespace

Parameters front_law_parameters()
{
  return declare_options("Front law/Type",
                         "How the contact angle in the pores depends on the front's speed v.", front_laws());
}

std::shared_ptr<const FrontLaw> read_front_law(Settings &settings, const Scales &scales)
{
  return read_option(settings, "Front law/Type", scales, front_laws());
}

std::string when_law_is(const std::string &name)
{
  return "Front law/Type or Free law is " + name;
}
} // namespace imbibe
