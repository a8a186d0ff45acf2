#include <imbibe/model/evaporation.h>

namespace imbibe
{
Parameters evaporation_parameters()
{
  const std::string condition = "Medium/Evaporation is not 0, and Retention/Type is not sharp";
  return {{"Medium/Evaporation", "0", Pattern::expression(not_negative, quantity::speed),
           "The liquid lost per area and time where the bare top or an open face is wet; it may be a formula "
           "in the time t. Outside a column it needs the fixed grid."},
          {"Medium/Evaporation law", "potential", Pattern::choice({"potential", "by permeability"}),
           "'potential': the rate holds until the surface reaches Retention/Driest suction. 'by "
           "permeability': it falls as the permeability does, as up to version 1.2, which dries a soil far "
           "too slowly.",
           condition},
          {"Retention/Driest suction", "", Pattern::number(positive, quantity::suction),
           "No surface dries beyond it. By default 1000 m, or 10000 in a dimensionless run.", condition}};
}

std::optional<Evaporation> read_evaporation(Settings &settings, const Scales &scales, const Soil &soil)
{
  Evaporation evaporation{{settings, "Medium/Evaporation", scales.time, scales.flux() * scales.stretch}};
  if (evaporation.rate.is_constant() && evaporation.rate(0) == 0)
    return std::nullopt;
  if (soil.has_curves() && settings.choice("Medium/Evaporation law") == "potential") {
    settings.assume("Retention/Driest suction", scales.si ? "1000 m" : "10000");
    evaporation.driest_pressure = scales.has_suction
                                      ? -settings.number("Retention/Driest suction") / soil.capillary_length
                                      : -Range::unbounded;
  }
  return evaporation;
}
} // namespace imbibe
