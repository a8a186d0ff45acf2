#include <imbibe/case/parts.h>

namespace imbibe
{
Parameters fit_parameters()
{
  const std::string fit = "Fit/Data is set";
  return {
      {"Fit/Data", "", Pattern::path(),
       "A table of measurements against time, to which the run fits Parameters. Relative to the case file "
       "that names it."},
      {"Fit/Parameters", "", Pattern::text(),
       "The paths of the parameters to fit, such as Medium/Conductivity, Retention/Alpha. One entry of a "
       "list is Layers/Depths[1], counted from 1. The case's own values are the first guess.",
       fit},
      {"Fit/Ranges", "", Pattern::text(),
       "Bounds on fitted parameters, as in Retention/Alpha: 0.01 /cm to 0.2 /cm, Medium/Conductivity: 0.1 "
       "cm/h to 100 cm/h.",
       fit},
      {"Fit/Columns", "", Pattern::text(),
       "Which of the table's columns is what, and in which unit, as in time: t (min), infiltration: I (mm). "
       "It overrules the table. A formula in the headings may stand for a column, as in absorbed_volume: 95 "
       "- volume (mL), or give a parameter, as in Medium/Porosity: 1 - density / 2.65.",
       fit},
      {"Fit/Identifier", "", Pattern::text(),
       "The column that tells several curves apart. Each is fitted on its own. One named ID or curve is "
       "found without this.",
       fit},
      {"Fit/Time offset", "0", Pattern::number(any_number, quantity::time),
       "How long the liquid had been entering when the data's clock read 0. It can be fitted.", fit},
      {"Fit/Volume offset", "0", Pattern::number(any_number, quantity::volume),
       "Liquid that the data count as absorbed but the medium does not hold, such as that in contact sand. "
       "It can be fitted.",
       fit},
      {"Fit/Best run", "true", Pattern::flag(),
       "Whether a fit ends by running the fitted case, with the usual output.", fit},
  };
}
} // namespace imbibe
