#include <doctest/doctest.h>

#include <cmath>
#include <deque>
#include <numbers>

#include "sim/servo/frequency_response.hpp"
#include "sim/servo/step_response.hpp"

// The method of `steertwin servo`, on linear systems whose answers are known in closed form.
namespace steertwin::sim::servo {
namespace {

using doctest::Approx;
constexpr double kPi = std::numbers::pi;

/// A sum with a dead time under unit feedback: L(z) = k T z^-n / (z - 1).
/// Its gain is k T / (2 sin(w T / 2)), and its phase -90 deg - w T (n + 1/2).
class DelayedLoop {
 public:
  static constexpr double kGainPerS = 30;
  static constexpr int kDelaySteps = 15;

  /// Broken as the servo's is.
  Excited step(double injected) {
    const double input = injected - output_;
    const Excited excited{.input = input, .output = output_};
    delay_.push_back(input);
    output_ += kGainPerS * kStepS * delay_.front();
    delay_.pop_front();
    return excited;
  }

 private:
  std::deque<double> delay_ = std::deque<double>(kDelaySteps);
  double output_ = 0;
};

TEST_CASE("servo method: the margins of a delayed integrator") {
  Response loop;
  const auto gain = [](double hz) {
    return gain_at(hz, [system = DelayedLoop{}](double sine) mutable { return system.step(sine); });
  };
  sweep(1, 80, 77, gain, loop);

  const double half_gain = DelayedLoop::kGainPerS * kStepS / 2;
  const double dead_s = (DelayedLoop::kDelaySteps + 0.5) * kStepS;
  const double crossover_radps = 2 * std::asin(half_gain) / kStepS;
  const double opposed_radps = kPi / 2 / dead_s;
  const Margin phase = phase_margin_deg(loop).value();
  const Margin size = gain_margin_db(loop).value();
  CHECK(std::abs(phase.size - (90 - crossover_radps * dead_s * 180 / kPi)) < 0.05);
  CHECK(std::abs(size.size - 20 * std::log10(std::sin(opposed_radps * kStepS / 2) / half_gain)) <
        0.01);
  CHECK(phase.frequency_hz == Approx(crossover_radps / (2 * kPi)).epsilon(0.001));
  CHECK(size.frequency_hz == Approx(opposed_radps / (2 * kPi)).epsilon(0.001));
}

TEST_CASE("servo method: the bandwidth of a lag, under an offset and a harmonic") {
  constexpr double kCornerHz = 2.5;
  const auto gain = [](double hz) {
    return gain_at(hz, [lagged = 0.0](double sine) mutable {
      lagged += (1 - std::exp(-2 * kPi * kCornerHz * kStepS)) * (sine - lagged);
      return Excited{.input = sine, .output = lagged + 7 + sine * sine};
    });
  };
  Response response;
  sweep(0.2, 8, 33, gain, response);
  const ResponsePoint edge = bandwidth_of(response).value();
  CHECK(edge.frequency_hz == Approx(kCornerHz).epsilon(0.002));
  CHECK(std::abs(edge.phase_deg + 45) < 0.6);  // it leads by half a step
  CHECK_FALSE(gain_margin_db(response));
}

TEST_CASE("servo method: the step figures of a lag, and of a second-order system") {
  constexpr double kDamping = 0.4;
  const double root = std::sqrt(1 - kDamping * kDamping);
  std::vector<double> lag_deg;
  std::vector<double> ringing_deg;
  for (int step = 0; step < 2000; ++step) {
    const double turned_rad = 20 * step * kStepS;
    lag_deg.push_back(10 * (1 - std::exp(-step / 100.0)));
    ringing_deg.push_back(10 - 10 * std::exp(-kDamping * turned_rad) / root *
                                   std::sin(root * turned_rad + std::acos(kDamping)));
  }
  const StepFigures lag = step_figures(lag_deg, 10);
  CHECK(lag.delay_ms == std::ceil(-100 * std::log(0.95)));
  CHECK(std::abs(lag.rise_ms.value() - 100 * std::log(9)) < 1);
  CHECK(lag.settling_ms == std::ceil(100 * std::log(20)));
  CHECK(lag.overshoot_deg == 0);
  CHECK(step_figures(ringing_deg, 10).overshoot_deg ==
        Approx(10 * std::exp(-kPi * kDamping / root)).epsilon(0.001));
  CHECK_FALSE(step_figures(lag_deg, 20).settling_ms);
  CHECK_FALSE(step_figures(lag_deg, 20).rise_ms);
}

}  // namespace
}  // namespace steertwin::sim::servo
