#pragma once

#include <imbibe/flow/assembly.h>
#include <imbibe/linear/inverses.h>

#include <functional>
#include <optional>

namespace imbibe
{
/// The nodes where a field is given, and its values there.
class FixedValues
{
public:
  explicit FixedValues(const Layout &layout) : partition_(&layout.partition()), values_(layout.zeros()) {}

  void fix(const Mesh &mesh, const std::vector<int> &nodes, const std::function<double(Point)> &value);

  /// In local numbers, ghosts included.
  const std::vector<int> &nodes() const { return nodes_; }
  const NodalVector &values() const { return values_; }
  void set_zero(NodalVector &vector) const;

private:
  const Partition *partition_;
  std::vector<int> nodes_;
  NodalVector values_;
};

/// Where the head is fixed, it is the start. Where it is free, the inflow is load - conductance x (head -
/// start).
struct HeadConditions
{
  const FixedValues &fixed;
  NodalVector start;
  NodalVector load;
  NodalVector conductance;

  /// If there is one, the head on its nodes moves as a whole until they let in this much.
  struct Pump
  {
    NodalVector nodes; ///< 1 on each, and 0 elsewhere.
    double inflow;
  };
  std::optional<Pump> pump = {};
};

/// Where the flux is not -k grad h, but linear in grad h with an offset, the terms that take the place of G
/// and that are added to G h and to K h. K itself then holds the law too.
struct FluxLaw
{
  explicit FluxLaw(const Layout &layout);

  void set_zero();

  std::array<Block, 2> gradient;
  std::array<NodalVector, 2> momentum;
  NodalVector inflow;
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
  MixedSystem(const Layout &layout, double stabilisation);

  /// Whether its inverses are factors, which are worth keeping.
  bool is_small() const { return inverter_.is_exact(); }

  /// To be assembled before prepare(), which factorises what does not depend on the conditions on the head.
  MixedBlocks &blocks() { return blocks_; }
  void prepare(std::array<FixedValues, 2> fixed_velocity);

  /// Once asked for, it is in force until the next prepare().
  FluxLaw &flux_law() { return flux_law_ ? *flux_law_ : flux_law_.emplace(layout_); }

  struct Solution
  {
    NodalVector head;
    std::array<NodalVector, 2> velocity;
    NodalVector inflow; ///< The flux into the region, tested with each shape function.
    unsigned int iterations = 0;
  };

  /// The head for tau = 1. It costs no mass solves, and differs from the solution's by the mesh's error only.
  NodalVector plain_head(const HeadConditions &conditions);

  Solution solve(const HeadConditions &conditions);

private:
  NodalVector plain_inflow(const NodalVector &head) const;

  /// Moves a solution by so much of the plain response to the pump's pressure that its inflow is the pump's.
  void meet_pump(const HeadConditions::Pump &pump, NodalVector &head, NodalVector &inflow) const;

  /// Finds the velocity and the inflow that go with the head; `lift` says whether given velocities and
  /// offsets count.
  void respond(const NodalVector &head, bool lift, double accuracy, std::array<NodalVector, 2> &velocity,
               NodalVector &inflow) const;

  const Layout &layout_;
  double stabilisation_;
  MixedBlocks blocks_;
  std::optional<FluxLaw> flux_law_;
  Block laplacian_; ///< The stiffness with the conditions on the head.
  Inverter inverter_;
  std::array<std::unique_ptr<Inverse>, 2> mass_inverse_;
  std::unique_ptr<Inverse> laplacian_inverse_;
  std::array<FixedValues, 2> fixed_velocity_;
  std::array<NodalVector, 2> fixed_momentum_;
  NodalVector pump_response_;
  mutable NodalVector scratch_;
};
} // namespace imbibe
