#include <imbibe/errors.h>
#include <imbibe/fixed_grid/active_set.h>

namespace imbibe
{
namespace
{
using Node = ObstacleSystem::Node;

constexpr double tolerance = 1e-10;

/// Enough to tell which nodes change sides.
constexpr double rough_reduction = 1e-3;

/// A node changes sides only by this margin, so that one on the front cannot go to and fro for ever.
constexpr double margin = 1e-8;
} // namespace

ActiveSet::Vector ActiveSet::reaction(const Vector &field, bool with_source) const
{
  Vector result;
  result.reinit(field);
  system_.stiffness.vmult(result, field);
  if (with_source)
    result += system_.pore_volume;
  return result;
}

void ActiveSet::impose(Vector &field, double drawing_value) const
{
  for (std::size_t i = 0; i < system_.nodes.size(); ++i)
    if (system_.nodes[i] != Node::wet)
      field.local_element(i) = system_.nodes[i] == Node::drawing ? drawing_value : 0;
}

void ActiveSet::decouple_known_nodes()
{
  std::vector<bool> is_wet;
  for (const Node node : system_.nodes)
    is_wet.push_back(node == Node::wet);
  reduced_.reinit(system_.stiffness, is_wet);
}

/// Stops when the residual is below the goal, or has fallen by the reduction.
void ActiveSet::correct(Vector &field, bool with_source, double goal, double reduction)
{
  Vector residual = reaction(field, with_source);
  impose(residual, 0);
  Vector correction;
  correction.reinit(field);
  iterations_ = reduced_.solve(correction, residual, goal, reduction);
  impose(correction, 0);
  field -= correction;
}

bool ActiveSet::update_nodes(const Vector &w, double drawing_value)
{
  const Vector unfilled = reaction(w, true);
  int changed = 0;
  for (std::size_t i = 0; i < system_.nodes.size(); ++i) {
    Node &node = system_.nodes[i];
    const Node before = node;
    if (node == Node::wet && w.local_element(i) < -margin * margin * drawing_value)
      node = Node::dry;
    else if (node == Node::dry && unfilled.local_element(i) < -margin * system_.pore_volume.local_element(i))
      node = Node::wet;
    changed += node != before ? 1 : 0;
  }
  return dealii::Utilities::MPI::max(changed, w.get_mpi_communicator()) > 0;
}

void ActiveSet::solve(Vector &w, double drawing_value)
{
  Vector lift;
  lift.reinit(w);
  impose(lift, drawing_value);
  const double goal = tolerance * reaction(lift, false).l2_norm();

  // Rough solves could lead the sets round in a circle, so after a while all are exact.
  for (int step = 0; step < 1000; ++step) {
    impose(w, drawing_value);
    decouple_known_nodes();
    correct(w, true, goal, step < 30 ? rough_reduction : 0);
    if (update_nodes(w, drawing_value))
      continue;
    correct(w, true, goal, 0);
    if (!update_nodes(w, drawing_value))
      return;
  }
  throw RunFailure("the active set does not settle");
}

ActiveSet::Vector ActiveSet::sensitivity()
{
  Vector rate;
  rate.reinit(system_.volume);
  impose(rate, 1);
  correct(rate, false, std::numeric_limits<double>::min(), tolerance);
  return rate;
}

double ActiveSet::flux(const Vector &field, bool with_source) const
{
  const Vector inflow = reaction(field, with_source);
  double sum = 0;
  for (std::size_t i = 0; i < system_.nodes.size(); ++i)
    sum += system_.nodes[i] == Node::drawing ? inflow.local_element(i) : 0;
  return dealii::Utilities::MPI::sum(sum, field.get_mpi_communicator());
}

double ActiveSet::wet_from_start() const
{
  Vector nothing;
  nothing.reinit(system_.volume);
  return flux(nothing, true);
}

double ActiveSet::wetted_volume(const Vector &w) const
{
  const Vector unfilled = reaction(w, true);
  double sum = 0;
  for (std::size_t i = 0; i < system_.nodes.size(); ++i) {
    const bool is_dry = system_.nodes[i] == Node::dry;
    sum += system_.volume.local_element(i) *
           (is_dry ? 1 - unfilled.local_element(i) / system_.pore_volume.local_element(i) : 1);
  }
  return dealii::Utilities::MPI::sum(sum, w.get_mpi_communicator());
}
} // namespace imbibe
