#pragma once

#include <imbibe/fixed_grid/results/plumes.h>
#include <imbibe/fixed_grid/solute/holding.h>

namespace imbibe
{
/// An own cell that liquid of some concentration enters.
struct Feed
{
  int cell;
  double concentration;
};

/// A cell's share of the area of the solute's fronts.
inline double front_area(const GridCell &cell, double jump)
{
  return std::min(1., jump) * cell.volume / cell.size[0];
}

/// How finely a solute's fronts are followed.
struct SoluteControls
{
  double across;          ///< The distance from the source, over the size of the finest cells.
  double share_of_plume;  ///< Of its length scale, within which they get no finer.
  double in_band;         ///< A band's width, over their size.
  double in_dispersivity; ///< Dispersion evens out what is smaller than so many of them.
  double largest_jump;
  double stride;     ///< How far a front moves in a step, over its width.
  double margin;     ///< The cells in which their size doubles, away from a front.
  double spreadings; ///< The most in a short step.
};

/// The jumps in a solute from cell to cell, against its usual concentration. All that takes or gives values
/// of many cells is collective.
class Steepness
{
public:
  /// The usual concentration is that of these fields and feeds. The first two arguments must outlive it.
  Steepness(const Holding &holding, const Plumes &plumes, const GridControls &controls, const Fields &fields,
            const std::vector<double> &amounts, const std::vector<double> &rooms, std::vector<Feed> feeds);

  const SoluteControls &controls() const { return controls_; }

  /// Each own cell's largest, given the own cells' amounts and the rooms of those held.
  std::vector<double> jumps(const std::vector<double> &amounts, const std::vector<double> &rooms) const;

  /// The same as they were when it was made.
  const std::vector<double> &jumps() const { return first_jumps_; }

  /// Each own cell's to what enters it alone, at that time.
  const std::vector<double> &jumps_at_feeds() const { return first_at_feeds_; }

  /// No jump asks for a smaller cell than this.
  double finest(int cell) const { return finest_[cell]; }

  /// What a cell's jump asks of it.
  double size_for(int cell, double jump) const;

  /// Whether a cell lies at a jump that no liquid has reached, and that would be blurred if it were joined.
  bool is_still_edge(int cell) const;

  /// From those sizes, with the finer cells that lie ready for the solute to move into.
  std::vector<double> with_margins(std::vector<double> sizes) const;

  /// How far a front with this jump may move in a step: within those margins, and so little that a probe's
  /// rows draw its curve.
  double stride_for(int cell, double jump) const;

private:
  bool may_move(int cell) const;
  void follow_bands(std::vector<double> rises);
  double size_by_distance(int cell) const;
  std::vector<double> loads_of(const std::vector<double> &amounts) const;
  std::vector<double> jumps_at_feeds(const std::vector<double> &amounts,
                                     const std::vector<double> &rooms) const;
  std::vector<double> rises(const std::vector<double> &amounts, const std::vector<double> &rooms) const;
  std::vector<double> largest_of(const std::vector<double> &rises, std::vector<double> jumps) const;

  const Holding &holding_;
  const Plumes &plumes_;
  const Cells &cells_;
  std::vector<Feed> feeds_;
  SoluteControls controls_;

  std::vector<double> full_rooms_;
  double usual_;
  std::vector<double> first_at_feeds_;
  std::vector<double> first_jumps_;
  std::vector<double> finest_;
  std::vector<char> is_on_crest_; ///< Of a band that needs finer cells.
};
} // namespace imbibe
