#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace imbibe
{
/// The run is to stop in the middle of some work. Every rank throws it alike; the message names the cause.
class Interrupted : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// While it lives, long work asks it for a reason to stop. Like a signal, it belongs to the whole process.
class Interrupter
{
public:
  /// The question is collective, and an empty answer lets the work go on.
  explicit Interrupter(std::function<std::string()> ask)
      : ask_(std::move(ask)), outer_(std::exchange(current, this))
  {}
  Interrupter(const Interrupter &) = delete;
  Interrupter &operator=(const Interrupter &) = delete;
  ~Interrupter() { current = outer_; }

  /// Collective. Throws Interrupted.
  static void heed()
  {
    if (current != nullptr)
      if (const std::string cause = current->ask_(); !cause.empty())
        throw Interrupted(cause);
  }

private:
  static inline Interrupter *current = nullptr;
  std::function<std::string()> ask_;
  Interrupter *outer_;
};
} // namespace imbibe
