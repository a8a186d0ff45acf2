#pragma once

#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/fixed_grid/shortcuts/tiles.h>

namespace imbibe
{
/// The liquid outside a window of tiles. No pressure reaches it, so all that it does is to fall freely, as a
/// whole, or with hysteresis to hang. Each rank keeps what its own cells held. It is a plain value, and every
/// call is collective that is given cells.
class Resting
{
public:
  /// Whether liquid falls too little in a time to be seen.
  static bool stays_put(double time, const GridProblem &problem);

  /// Whether the rest of any liquid could have to end by this time.
  static bool may_end_by(double time, const GridProblem &problem);

  /// Whether liquid can rest from one time to another, if it reaches this deep.
  static bool can_last(double depth, double from, double until, const GridProblem &problem);

  /// Adds what the cells hold outside a window.
  void take(const Plumes &plumes, const Fields &fields, const TileWindow &window, double time);

  /// Removes what lies inside a window, and returns this rank's part of it, for these fields.
  Blocks wake(const TileWindow &window, double time, const Fields &fields, const GridProblem &problem);

  /// The tiles whose rest cannot last until then.
  std::vector<Tile> overdue(double until, const GridProblem &problem) const;

  /// Those of all the liquid, given those of the rest.
  GridMeasures added_to(GridMeasures measures, double time, const GridProblem &problem) const;

  /// A leaf as it came to rest, and how far its liquid has sunk since.
  struct Kept
  {
    Leaf leaf;
    double saturation;
    double fullest;
    double sunk;
  };

  /// This rank's: the wet leaves, and the dry ones beside them.
  std::vector<Kept> own_leaves(double time, const GridProblem &problem) const;

  /// The same leaves' gains, and their fields that rest, among these.
  Fields own_fields(const Fields::Rules &rules) const;
  RestingAmounts own_amounts(double time, const GridProblem &problem) const;

  void save(Record &saved, const Fields::Rules &rules) const;
  void restore(const Record &saved, const Domain &domain);

private:
  // The layouts of these two are part of the checkpoint format.
  struct Summary
  {
    Tile tile;
    double since;
    double bottom; ///< Of its deepest wet cell.
    double fullest;
    double liquid;
    double wetted_volume;
    Extents extents;
  };

  struct Stored
  {
    LeafKey key;
    double liquid;
  };

  struct Part
  {
    Summary summary;
    /// Works out the amounts.
    void add_up(const Domain &domain);

    std::vector<Stored> own;
    std::map<std::string, std::vector<double>> carried = {}; ///< The fields that rest, in those leaves.
    RestingAmounts amounts = {};
  };

  static double sunk(const Summary &summary, double time, const GridProblem &problem);

  std::vector<std::shared_ptr<const Part>> parts_;
};
} // namespace imbibe
