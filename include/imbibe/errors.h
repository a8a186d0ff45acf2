#pragma once

#include <stdexcept>

namespace imbibe
{
enum ExitStatus { finished = 0, run_failed = 1, bad_input = 2, stopped_early = 3 };

/// The user's input is wrong. The message names the cause and what would be right.
class InputError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// The run cannot go on.
class RunFailure : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// One front could not be meshed or solved on. Every rank throws it alike, so a smaller step may be tried.
class StageFailure : public RunFailure
{
public:
  using RunFailure::RunFailure;
};

/// The tracked front has come to a state that only the fixed grid can go on from.
class FrontBreakdown : public RunFailure
{
public:
  /// These two are in the usual course of a run.
  static constexpr const char *supply_has_ended = "the supply has ended";
  static constexpr const char *would_recede =
      "a part of the front would recede, which with hysteresis only the grid can follow";
  using RunFailure::RunFailure;
};
} // namespace imbibe
