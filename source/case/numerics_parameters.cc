#include <imbibe/case/parts.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
/// A number in Numerics and the parameter that sets it. The default is the one in the struct.
struct Control
{
  const char *path;
  double &value;
  Range range;
  const char *description;
  bool is_angle = false;
};

std::vector<Control> controls_of(Numerics &numerics)
{
  MeshControls &mesh = numerics.mesh;
  StepControls &step = numerics.step;
  return {
      {"Mesh/Largest size", mesh.largest_size, from_to(1e-5, 1),
       "The largest spacing of spines and of front markers, over the region's widest radius."},
      {"Mesh/Contact line size", mesh.contact_line_size, from_to(1e-9, 1),
       "The spacing of spines and of front markers at the contact line, over the corner scale: the least of "
       "the front's depth, the width of the dry top and the top layer's thickness. Under Time/Scheme = Heun "
       "the step is proportional to it."},
      {"Mesh/Edge size", mesh.edge_size, from_to(1e-11, 1),
       "Blocks at the drawing area's edge are halved until they are this small, over the corner scale or the "
       "drawing radius, whichever is less."},
      {"Mesh/Edge grading", mesh.edge_grading, from_to(0.01, 10),
       "Around that edge, a cell's size over its distance from it."},
      {"Mesh/Spine growth", mesh.growth, from_to(1.001, 2),
       "The ratio of successive spine spacings, going away from the contact line."},
      {"Mesh/Largest spacing ratio", mesh.largest_ratio, from_to(1.1, 3),
       "Spine spacings shrink by at most this ratio from one to the next."},
      {"Mesh/Spine slenderness", mesh.spine_slenderness, from_to(0.1, 20),
       "The least length of a spine, over its distance from the next. A graded medium triples it."},
      {"Mesh/Front turn", mesh.front_turn, from_to(0.01, 45), "The most that the front turns along one cell.",
       true},
      {"Time/Tolerance", step.tolerance, from_to(1e-10, 0.1),
       "The largest gap between Euler's step and Heun's, over the local thickness of the wetted region."},
      {"Time/Courant number", step.courant, Range{0, 2, true},
       "The stability limit: the largest step, over the marker spacing divided by the pressure gradient."},
      {"Time/Largest turn", step.largest_turn, from_to(0.001, 45),
       "The most that the front's normal, and so front_angle, turns in one step.", true},
      {"Time/Largest bend", step.largest_bend, from_to(0.001, 45),
       "The most that the front's curvature times the marker spacing changes in one step.", true},
      {"Solver/Stabilisation", numerics.stabilisation, from_to(0, 1),
       "The weight of Masud and Hughes's stabilisation. 0 gives the plain mixed system, whose velocity is "
       "noisy."},
  };
}

/// The automatic scheme's errors are smaller for the same step.
Numerics automatic_defaults()
{
  Numerics numerics;
  numerics.step.tolerance = 7e-4;
  numerics.step.largest_turn = 6 * degree;
  numerics.step.largest_bend = 8 * degree;
  return numerics;
}

std::string default_of(const Control &control)
{
  return to_text(control.value / (control.is_angle ? degree : 1));
}
} // namespace

Parameters numerics_parameters()
{
  Parameters parameters{
      {"Mesh/Refinement", "0", Pattern::number(from_to(-2, 10)),
       "Sets the accuracy of either method. Adding 1 halves the cells' sizes, and shortens the time steps to "
       "match. The other sizes in this subsection seldom need changing."},
      {"Time/Scheme", "automatic", Pattern::choice({"automatic", "Heun", "linearly implicit"}),
       "'linearly implicit' is Heun's method with the short ripples damped wherever stability would limit "
       "the step. 'automatic' also follows a dry start in powers of time. 'Heun' is the pure method. Unless "
       "it is automatic, Tolerance defaults to 0.0004, and Largest turn and Largest bend to 3."},
      {"Time/Largest step", "", Pattern::number(positive, quantity::time),
       "No time step is longer than this. Set it if a formula in t has short pulses: each step looks at the "
       "formula 64 times, and may miss one that falls in between."},
      {"Solver/Front speed", "flux", Pattern::choice({"flux", "smoothed velocity"}),
       "What moves the front: the flux from the discrete residual, or the smoothed nodal velocity and "
       "normals, as in the thesis."},
      {"Mesh/Quarter points", "true", Pattern::flag(),
       "Whether the cells at the drawing area's edge carry its square-root singularity."},
      {"Mesh/Polish", "true", Pattern::flag(),
       "Whether triangles that are too large or badly shaped are split, flipped and smoothed."}};
  Numerics defaults = automatic_defaults();
  for (const Control &control : controls_of(defaults))
    parameters.push_back(
        {control.path, default_of(control),
         Pattern::number(control.range, control.is_angle ? quantity::angle : quantity::ratio),
         control.description});
  for (Parameter &parameter : parameters)
    parameter.condition = parameter.path == "Mesh/Refinement" || parameter.path == "Time/Largest step"
                              ? ""
                              : "the front is tracked";
  return parameters;
}

Numerics read_numerics(Settings &settings, const Scales &scales)
{
  const bool smoothed_velocity = settings.choice("Solver/Front speed") != "flux";
  std::string scheme = settings.choice("Time/Scheme");
  if (scheme == "automatic" &&
      smoothed_velocity) // The damping is made for the flux, which sees every ripple.
    scheme = "Heun";
  Numerics numerics = scheme == "automatic" ? automatic_defaults() : Numerics();
  for (const Control &control : controls_of(numerics)) {
    settings.assume(control.path, default_of(control));
    control.value = settings.number(control.path) * (control.is_angle ? degree : 1);
  }
  numerics.mesh.quarter_points = settings.flag("Mesh/Quarter points");
  numerics.mesh.polish = settings.flag("Mesh/Polish");
  numerics.step.linearly_implicit = scheme != "Heun";
  numerics.step.in_powers_of_time = scheme == "automatic" && settings.choice("Initial front/Shape") == "dry";
  numerics.step.largest_step =
      settings.optional_number("Time/Largest step").value_or(Range::unbounded) / scales.time;
  numerics.smoothed_velocity = smoothed_velocity;
  return refined(numerics, settings.number("Mesh/Refinement"));
}
} // namespace imbibe
