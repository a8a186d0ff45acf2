#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/grading.h>

#include <utility>

namespace imbibe
{
std::vector<double> graded(std::vector<double> sizes, double margin, const std::vector<double> &limits,
                           const Cells &cells)
{
  const int n_owned = cells.n_owned();
  std::vector<double> growths(cells.n_held()); // across half a cell
  for (int i = 0; i < cells.n_held(); ++i)
    growths[i] = cells.held[i].size[0] / (2 * margin);

  std::vector<int> queue; // of the own cells that have yet to pass their sizes on
  std::vector<char> is_queued(n_owned);
  const auto pass_on = [&](int near, int far) {
    if (const double size = sizes[near] + growths[near] + growths[far];
        far < n_owned && size < std::min(sizes[far], limits[far])) {
      sizes[far] = size;
      if (std::exchange(is_queued[far], 1) == 0)
        queue.push_back(far);
    }
  };
  const auto &pattern = cells.pattern;
  sizes.resize(cells.n_held());
  for (bool has_changed = true; has_changed;) {
    cells.halo.fill_ghosts(sizes);
    for (int i = 0; i < n_owned; ++i)
      for (int entry = pattern.starts[i] + 1; entry < pattern.starts[i + 1]; ++entry)
        pass_on(pattern.columns[entry], i);
    has_changed = on_any_rank(!queue.empty(), cells.communicator());
    while (!queue.empty())
      for (const int i : std::exchange(queue, {})) {
        is_queued[i] = 0;
        for (int entry = pattern.starts[i] + 1; entry < pattern.starts[i + 1]; ++entry)
          pass_on(i, pattern.columns[entry]);
      }
  }
  sizes.resize(n_owned);
  return sizes;
}
} // namespace imbibe
