#pragma once

#include "support.h"

#include <imbibe/errors.h>

namespace imbibe
{
template <typename Item>
Item pick(Dice &dice, const std::vector<Item> &items)
{
  return items[dice.below(items.size())];
}

inline std::string mutated(std::string text, Dice &dice)
{
  const std::string likely = "0123456789,.;=#\\\"-+e/^ \t\n\r()";
  for (std::size_t edits = 1 + dice.below(4); edits > 0; --edits) {
    const char c =
        dice.below(4) == 0 ? static_cast<char>(dice.below(256)) : likely[dice.below(likely.size())];
    text.replace(dice.below(text.size() + 1), dice.below(3), dice.below(2), c);
  }
  return text;
}

/// Both outcomes must occur, or the noise tests nothing.
template <typename Parse>
void expect_value_or_input_error(const std::string &sound, const Parse &parse)
{
  int refused = 0;
  constexpr int trials = 1500;
  for (int seed = 0; seed < trials; ++seed) {
    Dice dice(seed);
    try {
      parse(mutated(sound, dice));
    } catch (const InputError &) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, trials);
}
} // namespace imbibe
