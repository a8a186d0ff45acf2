#pragma once

#include <imbibe/fixed_grid/results/measures.h>

namespace imbibe
{
/// Liquid, spread evenly over a box in the substrate, for the grid to take in.
struct LiquidBlock
{
  Box box;
  double size;       ///< On the lattice, of the cells that held it.
  Contents contents; ///< With the liquid per volume.
};

Box box_of(const GridCell &cell);

/// The liquid outside a window of tiles. No pressure reaches it, so all that it does is to fall freely, as a
/// whole. Each rank keeps what its own cells held. It is a plain value, and every call is collective that is
/// given cells or a communicator.
class Resting
{
public:
  /// Whether liquid can be left alone in this problem at all.
  static bool is_possible(const GridProblem &problem);

  /// Whether the rest of any liquid could have to end by this time.
  static bool may_end_by(double time, const GridProblem &problem);

  /// Whether liquid can rest from one time to another, if it reaches this deep.
  static bool can_last(double depth, double from, double until, const GridProblem &problem);

  /// Adds what the cells hold outside a window.
  void take(const Cells &cells, const std::vector<double> &saturations, const Window &window, double time,
            const GridProblem &problem);

  /// Removes what lies inside a window, and gives it to every rank.
  std::vector<LiquidBlock> wake(const Window &window, double time, const GridProblem &problem,
                                MPI_Comm communicator);

  /// The tiles whose rest cannot last until then.
  std::vector<Tile> overdue(double until, const GridProblem &problem) const;

  /// Those of all the liquid, given those of the rest.
  GridMeasures added_to(GridMeasures measures, double time, const GridProblem &problem) const;

  /// A leaf as it came to rest, and how far its liquid has sunk since.
  struct Kept
  {
    Leaf leaf;
    double saturation;
    double sunk;
  };

  /// This rank's: the wet leaves, and the dry ones beside them.
  std::vector<Kept> own_leaves(double time, const GridProblem &problem) const;

  void save(Record &saved, MPI_Comm communicator) const;
  void restore(const Record &saved, MPI_Comm communicator);

private:
  // The layouts of these two are part of the checkpoint format.
  struct Summary
  {
    Tile tile;
    double since;
    double bottom; ///< Of its deepest wet cell.
    double wettest;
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
    std::vector<Stored> own;
  };

  static double sunk(const Summary &summary, double time, const GridProblem &problem);

  std::vector<std::shared_ptr<const Part>> parts_;
};
} // namespace imbibe
