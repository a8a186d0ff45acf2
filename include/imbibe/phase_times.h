#pragma once

#include <array>
#include <chrono>
#include <cstddef>

namespace imbibe
{
enum class Phase { meshing, assembly, solving, front, output, estimate };

/// Wall-clock seconds by phase, on this rank. It never communicates, so it cannot hang when a rank throws.
class PhaseTimes
{
public:
  using Clock = std::chrono::steady_clock;

  /// Charges the time since the last lap to a phase.
  void lap(Phase phase)
  {
    const Clock::time_point now = Clock::now();
    seconds_[static_cast<std::size_t>(phase)] += std::chrono::duration<double>(now - last_).count();
    last_ = now;
  }

  double seconds(Phase phase) const { return seconds_[static_cast<std::size_t>(phase)]; }
  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_ = start_;
  std::array<double, 6> seconds_{};
};
} // namespace imbibe
