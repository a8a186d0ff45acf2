#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/bands.h>

namespace imbibe
{
namespace
{
/// A fall counts for this share with each cell that lies between.
constexpr double fading = 0.8;
constexpr double widest_seen = 20; // in cells

/// From a cell to a neighbour.
struct Way
{
  int axis = -1;
  bool leads_back = false; ///< In the cells' order.
  double area = 0;
  double fall = 0;
};

/// By the entries of the matrix.
std::vector<Way> ways_of(const Cells &cells, const std::vector<double> &rises)
{
  std::vector<Way> ways(cells.pattern.columns.size());
  for (std::size_t k = 0; k < rises.size(); ++k) {
    const Link &link = cells.links[k];
    const bool leads_back = cells.domain.is_column() ? link.to < link.from : cells.runs_down(link.axis);
    if (link.forward >= 0)
      ways[link.forward] = {link.axis, leads_back, link.area, -rises[k]};
    if (link.backward >= 0)
      ways[link.backward] = {link.axis, !leads_back, link.area, rises[k]};
  }
  return ways;
}

/// What the held cells see on one side, along each axis: the sum of the falls, and that of each times its
/// distance.
class Outlook
{
public:
  Outlook(const Cells &cells, const std::vector<Way> &ways, bool looks_back)
  {
    falls.fill(std::vector<double>(cells.n_held()));
    moments = falls;
    do
      for (int n = 0; n < cells.n_owned(); ++n)
        look(cells, ways, looks_back, looks_back ? n : cells.n_owned() - 1 - n);
    while (has_news_from_ghosts(cells));
  }

  std::array<std::vector<double>, 3> falls;
  std::array<std::vector<double>, 3> moments;

private:
  void look(const Cells &cells, const std::vector<Way> &ways, bool looks_back, int i)
  {
    Place areas{};
    Place fall{};
    Place moment{};
    for (int entry = cells.pattern.starts[i] + 1; entry < cells.pattern.starts[i + 1]; ++entry)
      if (const auto &[axis, leads_back, area, own] = ways[entry]; leads_back == looks_back) {
        const int j = cells.pattern.columns[entry];
        const double beyond = fading * falls[axis][j];
        areas[axis] += area;
        fall[axis] += area * (own + beyond);
        moment[axis] += area * ((own + beyond) * cells.held[i].size[axis] / 2 +
                                beyond * cells.held[j].size[axis] / 2 + fading * moments[axis][j]);
      }
    for (int axis = 0; axis < 3; ++axis)
      if (areas[axis] > 0) {
        falls[axis][i] = fall[axis] / areas[axis];
        moments[axis][i] = moment[axis] / areas[axis];
      }
  }

  bool has_news_from_ghosts(const Cells &cells)
  {
    bool has_news = false;
    for (auto *part : {&falls, &moments})
      for (std::vector<double> &values : *part) {
        const std::vector<double> known(values.begin() + cells.n_owned(), values.end());
        cells.halo.fill_ghosts(values);
        has_news = has_news || !std::equal(known.begin(), known.end(), values.begin() + cells.n_owned());
      }
    return on_any_rank(has_news, cells.communicator());
  }
};
} // namespace

std::vector<Band> bands_in(const Cells &cells, const std::vector<double> &rises, double least_height)
{
  const std::vector<Way> ways = ways_of(cells, rises);
  const Outlook back(cells, ways, true);
  const Outlook ahead(cells, ways, false);
  std::vector<Band> bands(cells.n_owned());
  for (int i = 0; i < cells.n_owned(); ++i) {
    double sum = 0; // The axes cut a band in chords, whose inverse squares add up to that of its width.
    for (int axis = 0; axis < 3; ++axis) {
      const double one = back.falls[axis][i];
      const double other = ahead.falls[axis][i];
      if (one * other <= 0 || std::min(std::abs(one), std::abs(other)) < least_height)
        continue;
      const double size = cells.held[i].size[axis];
      const double chord =
          std::max(size, std::abs(back.moments[axis][i] / one) + std::abs(ahead.moments[axis][i] / other));
      const double faded =
          std::pow(fading, std::min(chord / size, widest_seen) - 1); // on the two sides together
      sum += 1 / square(chord);
      bands[i] = {1 / std::sqrt(sum), std::max(bands[i].height, std::sqrt(one * other / faded))};
    }
  }
  return bands;
}
} // namespace imbibe
