#pragma once

#include <imbibe/fixed_grid/fields/fields.h>

namespace imbibe
{
/// Any share of a grid's leaves, and fields in them by name. Every rank has the same names.
struct StoredGrid
{
  double reach = 0; ///< Of the box, on the lattice.
  std::vector<LeafKey> keys = {};
  std::map<std::string, std::vector<double>> fields = {};

  /// The own cells, with all their fields.
  static StoredGrid of(const Cells &cells, const Fields &fields);

  static StoredGrid read(const Record &saved);

  /// Splits a new tree until it has these leaves. Collective, like the next.
  void plant_in(Tree &tree) const;

  /// Those that meet this rank's leaves.
  StoredGrid delivered_to(const Tree &tree) const;

  /// Gives the own cells the values of the leaves that they lie in.
  void fill(const Cells &cells, Fields &values) const;
};

/// The own cells, and those of their fields that are stored. Of a column only the root saves any.
void save_grid(const Cells &cells, const Fields &fields, bool is_root, Record &saved);
} // namespace imbibe
