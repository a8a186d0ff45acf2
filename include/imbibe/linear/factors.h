#pragma once

#include <imbibe/linear/inverses.h>

// Trilinos's KLU, called without Amesos so that one ordering serves every block of a layout. Each rank
// factorises the whole block: it is small, and that saves sending every solution back.
namespace imbibe
{
/// Collective.
std::shared_ptr<const Ordering> order_for_factors(const Layout &layout);

std::unique_ptr<Inverse> make_factors(const Block &block, std::shared_ptr<const Ordering> ordering);
} // namespace imbibe
