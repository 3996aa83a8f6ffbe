#include "sim/servo/frequency_response.hpp"

#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::sim::servo {
namespace {

constexpr double kTurnRad = 2 * std::numbers::pi;

/// From 0 up to 1 and back, as `share` goes from 0 to 1.
double hann(double share) {
  return (1 - std::cos(kTurnRad * share)) / 2;
}

/// Between two neighbours, where `level` has gone from one side of `target` to the other.
template <typename Level>
std::vector<ResponsePoint> crossings(std::span<const ResponsePoint> response, Level level,
                                     double target) {
  std::vector<ResponsePoint> found;
  for (std::size_t index = 1; index < response.size(); ++index) {
    const ResponsePoint& low = response[index - 1];
    const ResponsePoint& high = response[index];
    if ((low.*level > target) != (high.*level > target)) {
      const double share = (target - low.*level) / (high.*level - low.*level);
      found.push_back({
          .frequency_hz = low.frequency_hz * std::pow(high.frequency_hz / low.frequency_hz, share),
          .gain_db = std::lerp(low.gain_db, high.gain_db, share),
          .phase_deg = std::lerp(low.phase_deg, high.phase_deg, share),
      });
    }
  }
  return found;
}

void keep_least(std::optional<Margin>& least, Margin margin) {
  if (!least || margin.size < least->size) {
    least = margin;
  }
}

}  // namespace

std::complex<double> gain_at(double frequency_hz, const System& system) {
  constexpr double kFadeS = 0.5;
  constexpr double kSettleS = 1.5;
  constexpr double kLeastWindowS = 3;
  // Over two or more whole periods, a Hann window is blind to an offset and nearly so to harmonics.
  const double window_s = std::max(std::ceil(kLeastWindowS * frequency_hz), 3.0) / frequency_hz;

  std::complex<double> input;
  std::complex<double> output;
  for (int step = 0; step * kStepS < kSettleS + window_s; ++step) {
    const double time_s = step * kStepS;
    const std::complex<double> phasor = std::polar(1.0, kTurnRad * frequency_hz * time_s);
    const Excited excited = system(hann(std::min(time_s / kFadeS, 1.0) / 2) * phasor.imag());
    if (time_s >= kSettleS) {
      const std::complex<double> weight = hann((time_s - kSettleS) / window_s) * std::conj(phasor);
      input += weight * excited.input;
      output += weight * excited.output;
    }
  }
  return output / input;
}

void sweep(double from_hz, double to_hz, int points,
           const std::function<std::complex<double>(double hz)>& gain, Response& response) {
  constexpr double kFaintest = 1e-6;  // so that no response at all is still a number
  double last_phase_deg = -90;
  for (int point = 0; point < points; ++point) {
    const double frequency_hz = from_hz * std::pow(to_hz / from_hz, point / (points - 1.0));
    const std::complex<double> ratio = gain(frequency_hz);
    last_phase_deg += std::remainder(std::arg(ratio) * models::kDegPerRad - last_phase_deg, 360);
    response.push_back({.frequency_hz = frequency_hz,
                        .gain_db = 20 * std::log10(std::max(std::abs(ratio), kFaintest)),
                        .phase_deg = last_phase_deg});
  }
}

std::optional<ResponsePoint> bandwidth_of(std::span<const ResponsePoint> response) {
  constexpr double kHalfPowerDb = -3.0103;
  const std::vector<ResponsePoint> found =
      crossings(response, &ResponsePoint::gain_db, kHalfPowerDb);
  if (found.empty() || response.front().gain_db <= kHalfPowerDb) {
    return std::nullopt;
  }
  return found.front();
}

std::optional<Margin> phase_margin_deg(std::span<const ResponsePoint> loop) {
  std::optional<Margin> least;
  for (const ResponsePoint& point : crossings(loop, &ResponsePoint::gain_db, 0)) {
    keep_least(least, {std::abs(std::remainder(point.phase_deg + 180, 360)), point.frequency_hz});
  }
  return least;
}

std::optional<Margin> gain_margin_db(std::span<const ResponsePoint> loop) {
  std::optional<Margin> least;
  // The phase moves by at most half a turn from one point to the next.
  const auto most_turns = static_cast<int>(loop.size() / 2 + 1);
  for (int turns = -most_turns; turns <= most_turns; ++turns) {
    const double opposed_deg = 360.0 * turns - 180;
    for (const ResponsePoint& point : crossings(loop, &ResponsePoint::phase_deg, opposed_deg)) {
      keep_least(least, {std::abs(point.gain_db), point.frequency_hz});
    }
  }
  return least;
}

}  // namespace steertwin::sim::servo
