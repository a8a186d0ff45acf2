#pragma once

#include <imbibe/flow/flow.h>

namespace imbibe
{
/// Newton's method for a front law. At each front node the law is replaced by its tangent, which makes the
/// outflow a linear function of the head there.
class FrontCondition
{
public:
  /// The tangent touches the law at this head and outflow, and has the conductance as its slope.
  struct Tangent
  {
    double head;
    double outflow;
    double conductance;
  };

  FrontCondition(const Mesh &mesh, const FlowProblem &problem);

  /// In the order of Mesh::front.
  std::vector<Tangent> tangents() const;

  /// Moves the tangents' points to the speeds that a head gives. Returns by how much the head misses the law.
  double update(const std::vector<double> &head);

  /// For when the heads begin to come from another system.
  void forget_mismatch() { last_mismatch_ = Range::unbounded; }

private:
  struct Node
  {
    int index;
    double height_head; ///< gravity x z
    double suction;
    double stagnation; ///< Over the suction.
    double pore_area;  ///< Its outflow over its true speed.
    double meniscus_speed;
    double speed_scale;
  };

  /// The law at a node's meniscus speed, and the derivatives by it.
  struct Linearised
  {
    FrontLaw::Response value;
    FrontLaw::Response slope;
  };

  Linearised linearise(const Node &node) const;

  const FrontLaw &law_;
  std::vector<Node> nodes_;
  double last_mismatch_;
};
} // namespace imbibe
