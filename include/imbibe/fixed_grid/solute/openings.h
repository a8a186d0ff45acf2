#pragma once

#include <imbibe/fixed_grid/solute/advection.h>
#include <imbibe/fixed_grid/solute/steepness.h>

// The liquid's flows as the solute sees them. All is collective.
namespace imbibe
{
/// Where liquid enters an own cell, or leaves it.
struct Opening
{
  int cell;
  double inflow;
  std::optional<double> concentration; ///< Of what enters, unless it is Solute::inflow.
  const char *ledger;
  double sign; ///< With which that counts what enters.

  bool is_inlet() const { return sign > 0; }
};

struct Passage
{
  std::vector<Opening> openings;
  std::vector<double> link_flows; ///< These two are as in Currents.
  std::vector<double> outflows;
};

Passage passage_in(const AcceptedStep &step, const Holding &holding);
Currents currents_in(const AcceptedStep &step, const Passage &passage);

/// Given the present Solute::inflow.
std::vector<Feed> feeds_among(const std::vector<Opening> &openings, double inflow);
} // namespace imbibe
