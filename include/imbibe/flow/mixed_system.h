#pragma once

#include <imbibe/flow/assembly.h>
#include <imbibe/linear/inverses.h>

#include <functional>

namespace imbibe
{
/// The nodes where a field is given, and its values there.
class FixedValues
{
public:
  FixedValues(const Mesh &mesh, const Layout &layout);

  void fix(const std::vector<int> &nodes, const std::function<double(Point)> &value);

  const std::vector<bool> &flags() const { return flags_; }
  const NodalVector &values() const { return values_; }
  void set_zero(NodalVector &vector) const;

private:
  const Mesh &mesh_;
  const Partition &partition_;
  std::vector<bool> flags_;
  std::vector<int> owned_;
  NodalVector values_;
};

/// The mixed system for the velocity u and the head h = p + gravity z, with stabilisation weight tau:
///
///     M u + G h = 0,    -(1 - tau) G' u + tau K h = load.
///
/// The velocity is eliminated. What is left is spectrally equivalent to K when tau > 0, so conjugate
/// gradients preconditioned by K need a number of steps that does not grow with the mesh.
class MixedSystem
{
public:
  MixedSystem(const Mesh &mesh, const Layout &layout, const std::function<double(Point)> &permeability,
              double stabilisation, std::array<FixedValues, 2> fixed_velocity);

  /// Factorises what does not depend on the conditions on the head.
  void prepare();

  struct Solution
  {
    NodalVector head;
    std::array<NodalVector, 2> velocity;
    NodalVector inflow; ///< The flux into the region, tested with each shape function.
    unsigned int iterations = 0;
  };

  /// Where the head is free, the inflow is load - conductance x (head - start). Where it is fixed, it is the
  /// start.
  Solution solve(const FixedValues &fixed_head, const NodalVector &start, const NodalVector &load,
                 const NodalVector &conductance) const;

private:
  /// Finds the velocity and the inflow that go with the head; `lift` says whether given velocities count.
  void respond(const NodalVector &head, bool lift, double accuracy, std::array<NodalVector, 2> &velocity,
               NodalVector &inflow) const;

  const Layout &layout_;
  double stabilisation_;
  MixedBlocks blocks_;
  std::array<FixedValues, 2> fixed_velocity_;
  std::array<NodalVector, 2> fixed_momentum_;
  std::array<std::unique_ptr<Inverse>, 2> mass_inverse_;
  mutable NodalVector scratch_;
};
} // namespace imbibe
