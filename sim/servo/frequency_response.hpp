#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <vector>

// The method of `steertwin servo` for any system that takes steps of 1 ms.
namespace steertwin::sim::servo {

inline constexpr double kStepS = 0.001;

struct Excited {
  double input = 0;
  double output = 0;
};

/// Takes one step under an excitation, and returns the two signals to compare.
using System = std::function<Excited(double excitation)>;

/// Output over input at one frequency. The system is excited by a sine of amplitude 1 that fades
/// in, and is then left to settle.
[[nodiscard]] std::complex<double> gain_at(double frequency_hz, const System& system);

struct ResponsePoint {
  double frequency_hz = 0;
  double gain_db = 0;
  /// It has no jumps of a whole turn. The first point's lies between -270 and 90.
  double phase_deg = 0;
};
using Response = std::vector<ResponsePoint>;

/// Fills `response` at frequencies in even ratios, including both ends. If `gain` throws, the
/// points so far stay.
void sweep(double from_hz, double to_hz, int points,
           const std::function<std::complex<double>(double hz)>& gain, Response& response);

/// Where the gain first falls to -3 dB. Empty if it starts below that, or never gets there.
[[nodiscard]] std::optional<ResponsePoint> bandwidth_of(std::span<const ResponsePoint> response);

struct Margin {
  double size = 0;
  double frequency_hz = 0;
};

// Of a stable loop under negative feedback. Each is the least over all crossings, whichever way the
// loop would have to change, and empty if the response has no such crossing.

[[nodiscard]] std::optional<Margin> phase_margin_deg(std::span<const ResponsePoint> loop);
[[nodiscard]] std::optional<Margin> gain_margin_db(std::span<const ResponsePoint> loop);

}  // namespace steertwin::sim::servo
