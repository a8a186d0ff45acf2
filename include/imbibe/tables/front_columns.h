#pragma once

#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// Which columns of a table hold a front.
struct FrontColumns
{
  std::size_t r = 0;
  std::size_t z = 0;
  std::optional<std::size_t> time;
  bool are_named = false; ///< Or else they are told apart by their order alone.
  bool is_depth = false;  ///< The name of z says that it grows downwards.
  std::vector<std::string> warnings;
};

std::vector<std::string> front_column_names();

/// Throws InputError if the table leaves it open, as it does with several fronts side by side.
FrontColumns find_front_columns(const InputTable &table);
} // namespace imbibe
