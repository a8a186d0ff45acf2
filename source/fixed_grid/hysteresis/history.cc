#include <imbibe/fixed_grid/hysteresis/history.h>

namespace imbibe
{
ScanPoint CellHistories::guessed_point(int cell, const Liquid &guess) const
{
  return {substrate_.held[cell].initial_state + guess.state[cell], guess.guessed_drying[cell]};
}

void CellHistories::write_points(Liquid &end) const
{
  const std::size_t count = end.state.size();
  end.drying.resize(count);
  end.mean_drying.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    end.state[i] = ends_[i].value.state - substrate_.held[i].initial_state;
    end.drying[i] = std::clamp(ends_[i].value.drying, 0., 1.);
  }
  end.guessed_drying = end.drying;
}
} // namespace imbibe
