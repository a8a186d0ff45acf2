#pragma once

#include <imbibe/front/measures.h>
#include <imbibe/tracking/state.h>

#include <optional>

// The two laws that check a whole run: the liquid's volume, and the balance law.
namespace imbibe
{
/// In the pores behind the front.
double liquid_volume(const Front &front, const Medium &medium);

/// Nothing if the law does not hold for the model.
std::optional<BalanceTerms> balance_law(const Front &front, Supply supply, const Model &model);

/// Adds a step's sources to what the state expects.
void account_for_step(State &state, const Stage &before, const Stage &after, const StepControls &controls);

/// How far a state is from what the laws predict, relative to its size.
struct Defects
{
  double volume = 0;
  std::optional<double> balance;

  double largest() const { return std::max(std::abs(volume), std::abs(balance.value_or(0))); }
};

Defects conservation_defects(const State &state, const Stage &stage, const Model &model);
} // namespace imbibe
