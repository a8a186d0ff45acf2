#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>

namespace imbibe
{
/// How one named value in each cell follows the tree. It is 0 in a new cell.
struct FieldRule
{
  enum class Kind {
    amount, ///< It is shared out on splitting, and summed on joining.
    mean,   ///< It is copied, and averaged over the volume.
    sloped, ///< Likewise, but the parts keep its vertical slope.
    largest ///< It is copied, and the largest is kept.
  };

  std::string name;
  Kind kind;

  /// A part's weight when this amount is shared out; by default its volume.
  std::function<double(const GridCell &part, double amount)> room = nullptr;

  bool is_stored = true; ///< If not, it is 0 on resuming.

  /// When the box grows, the new cells take the outermost column of the field of this name, if there is one.
  std::string far_field = {};

  /// An earlier field in which this amount is dissolved. `room` is then given the part's value of that.
  std::string carrier = {};

  /// Whether this amount stays with liquid that comes to rest. Any other field is then lost.
  bool rests = false;
};

/// The values of a rank's own cells, by name.
class Fields
{
public:
  using Rules = std::vector<FieldRule>;

  Fields(Rules rules, std::size_t n_cells);

  const Rules &rules() const { return *rules_; }

  bool has(const std::string &name) const;

  /// These throw std::out_of_range for a name that has no rule.
  std::size_t number_of(const std::string &name) const;
  std::vector<double> &operator[](const std::string &name) { return values[number_of(name)]; }
  const std::vector<double> &operator[](const std::string &name) const { return values[number_of(name)]; }

  /// In leaves that fill what the own cells do, of which none has grown by more than a level. Each leaf's
  /// values stand together. Collective.
  std::vector<double> carried_to(const std::vector<Leaf> &leaves, const Cells &cells) const;

  /// From values that stand like that.
  void assign(const std::vector<double> &by_leaf);

  std::vector<std::vector<double>> values; ///< In the order of the rules.

private:
  std::shared_ptr<const Rules> rules_;
};

/// Boxes in the substrate with a value of each field, for any rank's cells to take in. Amounts are per
/// volume.
struct Blocks
{
  struct Block
  {
    Box box;
    double size; ///< On the lattice, of the cells that it asks for.
  };

  /// A copy of an own cell.
  Block &add(const Cells &cells, const Fields &fields, int cell);

  std::vector<Block> places;
  std::vector<double> values; ///< Each block's stand together.
};
} // namespace imbibe
