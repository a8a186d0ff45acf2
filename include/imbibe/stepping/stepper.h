#pragma once

#include <imbibe/model/model.h>
#include <imbibe/stepping/landing.h>
#include <imbibe/stepping/progress.h>

namespace imbibe
{
/// Takes a method through time: lands on given times and on the reservoir's events, retries, and tells when
/// to stop. Every call is collective.
class Stepper
{
public:
  Stepper(Model model, Stops stops) : model_(std::move(model)), stops_(std::move(stops)) {}
  virtual ~Stepper() = default;

  virtual const Progress &progress() const = 0;
  virtual Extent extent() const = 0;
  virtual double influx() const = 0;

  /// Takes one step that passes neither the given time nor a stop, and lands on them in the end. A step that
  /// fails is retried smaller. If none succeeds, this throws RunFailure and the state stays as it was.
  void advance(double until);

  std::optional<std::string> stop_reason() const;

protected:
  struct Step
  {
    double wanted; ///< By the controller.
    double length;
    double shortest; ///< If less is wanted, the step has collapsed.
    double end_time = 0;
    double landing = 0;          ///< The given time or the event that it is on the way to.
    bool is_cut_short = false;   ///< By the given time or by an event.
    bool ends_at_output = false; ///< Then by the given time.
    unsigned int rejected = 0;
  };

  /// The next of the reservoir's that a step must land on.
  virtual double next_event() const { return model_.reservoir->next_event(progress().time); }

  /// Whether a pump has filled a sample that it cannot leave.
  virtual bool is_full() const { return false; }

  /// The first three values, with so much time left.
  virtual Step plan_step(double left) = 0;

  /// Makes the step's end the state, or else returns a shorter step to try. May throw StageFailure.
  virtual std::optional<double> attempt(const Step &step) = 0;

  /// Throws RunFailure. The cause is that of the last attempt that failed, if any did.
  virtual void give_up(const std::string &cause) const;

  Model model_;
  Stops stops_;
};
} // namespace imbibe
