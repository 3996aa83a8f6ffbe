#include "sim/servo/analysis.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/scenario/scenario_reader.hpp"
#include "sim/servo/step_response.hpp"

namespace steertwin::sim::servo {
namespace {

constexpr double kSmallStepDeg = 5;
constexpr double kLargeStepDeg = 90;
constexpr double kSineDeg = 10;
constexpr double kRackLoadNm = 10;
/// What the injected torque gives at the pinion, as a multiple of the friction there.
constexpr double kInjectionOverFriction = 4;
constexpr double kMostLateralMps2 = 4;
constexpr int kWatchedMs = 2000;

constexpr const char* kUnsettled = "the wheel does not settle within 0.5 deg in 1.5 s";

/// Returns whether the work was done. Otherwise the experiment keeps what it has, and the cause.
template <typename Work>
bool attempt(Experiment& experiment, Work work) {
  try {
    work();
    return true;
  } catch (const Interrupted& interruption) {
    experiment.problem = interruption.what();
    return false;
  }
}

/// A fast limit cycle hardly moves the wheel. Empty if there is none.
std::string oscillation_in(const Traces& traces) {
  constexpr double kMostSpanNm = 4;
  const auto [lowest, highest] =
      std::ranges::minmax(std::span{traces.epas_input_nm}.last(kWatchedMs / 4));
  return highest - lowest > kMostSpanNm
             ? fmt::format("at rest, its torque still swings over {:.1f} Nm", highest - lowest)
             : "";
}

std::optional<double> only_if(bool known, double value) {
  return known ? std::optional{value} : std::nullopt;
}

template <typename Whole>
std::optional<double> part_of(const std::optional<Whole>& whole, double Whole::*part) {
  return whole ? std::optional{*whole.*part} : std::nullopt;
}

/// Runs the experiments of one speed, each on a fresh rig.
class Laboratory {
 public:
  Laboratory(const Scenario& base, double speed_mps, const std::function<void()>& on_progress)
      : base_{&base}, speed_mps_{speed_mps}, on_progress_{&on_progress} {}

  [[nodiscard]] std::vector<Experiment> experiments() const {
    const double large_deg = std::min(kLargeStepDeg, largest_angle_deg());
    const Experiment small = step("small_step", "Small step", kSmallStepDeg);
    return {small,         step("large_step", "Large step", large_deg),
            tracking(),    loop(/*stable=*/small.problem.empty()),
            disturbance(), hands_off()};
  }

 private:
  [[nodiscard]] Bench bench(const Scenario& scenario) const {
    if (*on_progress_) {
      (*on_progress_)();
    }
    return {scenario, speed_mps_};
  }

  /// Full lock, unless that would pass the limit on lateral acceleration.
  [[nodiscard]] double largest_angle_deg() const {
    const models::Plant::Parameters& car = base_->config.plant;
    const double lateral_mps2_per_deg =
        speed_mps_ * speed_mps_ * models::kRadPerDeg *
        std::abs(models::curvature_per_m_rad(car.vehicle, car.tyres, speed_mps_));
    const double lock_deg = base_->config.firmware.steering.max_angle_deg;
    return lateral_mps2_per_deg * lock_deg > kMostLateralMps2
               ? std::ceil(kMostLateralMps2 / lateral_mps2_per_deg)
               : lock_deg;
  }

  /// The torque at the EPAS's input that is well clear of friction.
  [[nodiscard]] double injection_nm() const {
    const models::Plant::Parameters& car = base_->config.plant;
    const models::Epas epas{car.epas, kStepS};
    constexpr double kResolutionNm = 0.05;
    constexpr double kMostNm = 4;
    double torque_nm = 10 * kResolutionNm;
    while (torque_nm < kMostNm && epas.boost_nm(torque_nm, speed_mps_) <
                                      kInjectionOverFriction * car.column.pinion_friction_nm) {
      torque_nm += kResolutionNm;
    }
    return torque_nm;
  }

  [[nodiscard]] Experiment step(std::string_view key, std::string_view title,
                                double size_deg) const {
    Experiment experiment{.key = key, .title = title};
    StepFigures found;
    const bool whole = attempt(experiment, [&] {
      Bench stepped = bench(*base_);
      stepped.command(size_deg);
      experiment.traces.record(stepped, kWatchedMs);
      found = step_figures(experiment.traces.angle_deg, size_deg);
    });
    if (whole) {
      experiment.problem = found.settling_ms ? oscillation_in(experiment.traces) : kUnsettled;
    }
    experiment.figures = {
        {"size_deg", "Size", "deg", 0, size_deg},
        {"delay_ms", "Delay to 0.5 deg", "ms", 0, found.delay_ms},
        {"rise_ms", "Rise from 10% to 90%", "ms", 0, found.rise_ms},
        {"overshoot_deg", "Overshoot", "deg", 2, only_if(whole, found.overshoot_deg)},
        {"settling_ms", "Settling to 0.5 deg", "ms", 0, found.settling_ms}};
    return experiment;
  }

  [[nodiscard]] Experiment tracking() const {
    Experiment experiment{.key = "tracking", .title = "Command to angle"};
    const auto gain = [this](double frequency_hz) {
      Bench driven = bench(*base_);
      return gain_at(frequency_hz, [&](double sine) {
        const Excited excited{.input = kSineDeg * sine, .output = driven.angle_deg()};
        driven.command(excited.input);
        driven.step();
        return excited;
      });
    };
    attempt(experiment, [&] { sweep(0.2, 8, 33, gain, experiment.response); });
    const std::optional<ResponsePoint> edge = bandwidth_of(experiment.response);
    experiment.figures = {
        {"amplitude_deg", "Amplitude", "deg", 0, kSineDeg},
        {"bandwidth_hz", "Bandwidth", "Hz", 2, part_of(edge, &ResponsePoint::frequency_hz), 2},
        {"phase_deg", "Phase there", "deg", 0, part_of(edge, &ResponsePoint::phase_deg)}};
    return experiment;
  }

  /// The plant gets the servo's output plus the injection, and the loop is what comes back of that.
  [[nodiscard]] Experiment loop(bool stable) const {
    Experiment experiment{.key = "loop", .title = "Loop, broken at the torque"};
    const double amplitude_nm = injection_nm();
    // Near its resonance on the torsion bar, the shaken wheel would read as a driver.
    Scenario tolerant = *base_;
    tolerant.config.firmware.steering.override_torque_nm = std::numeric_limits<float>::max();
    double peak_nm = 0;
    const auto gain_under = [&](double frequency_hz, double injected_nm) {
      peak_nm = 0;
      Bench shaken = bench(tolerant);
      return gain_at(frequency_hz, [&](double sine) {
        shaken.inject(injected_nm * sine);
        shaken.step();
        peak_nm = std::max(peak_nm, std::abs(shaken.epas_input_nm()));
        const double servo_nm = shaken.epas_input_nm() - injected_nm * sine;
        return Excited{.input = shaken.epas_input_nm(), .output = -servo_nm};
      });
    };
    // The plant gets the injection over 1 + L, which near -1 runs into the module's limits. They
    // lower the gain and so feign a margin. So smaller sines are tried there, and the most counts.
    const auto gain = [&](double frequency_hz) {
      constexpr double kMostAmplification = 2;
      // Below this, a smaller sine would measure friction.
      constexpr double kPastResonanceHz = 12;
      std::complex<double> most = gain_under(frequency_hz, amplitude_nm);
      for (const double share : {0.6, 0.4}) {
        if (frequency_hz > kPastResonanceHz && peak_nm > kMostAmplification * amplitude_nm) {
          const std::complex<double> found = gain_under(frequency_hz, share * amplitude_nm);
          most = std::abs(found) > std::abs(most) ? found : most;
        }
      }
      return most;
    };
    const bool whole = attempt(experiment, [&] { sweep(1, 80, 77, gain, experiment.response); });
    if (whole && !stable) {
      experiment.problem = "the small step shows no stable loop, so it has no margins";
    }
    const auto phase = whole && stable ? phase_margin_deg(experiment.response) : std::nullopt;
    const auto size = whole && stable ? gain_margin_db(experiment.response) : std::nullopt;
    experiment.figures = {
        {"amplitude_nm", "Injected amplitude", "Nm", 2, amplitude_nm},
        {"phase_margin_deg", "Phase margin", "deg", 1, part_of(phase, &Margin::size), 45},
        {"phase_margin_at_hz", "Gain crossover", "Hz", 1, part_of(phase, &Margin::frequency_hz)},
        {"gain_margin_db", "Gain margin", "dB", 1, part_of(size, &Margin::size), 6},
        {"gain_margin_at_hz", "Phase crossover", "Hz", 1, part_of(size, &Margin::frequency_hz)}};
    return experiment;
  }

  [[nodiscard]] Experiment disturbance() const {
    Experiment experiment{.key = "disturbance", .title = "Step of load on the rack"};
    std::optional<double> peak_deg;
    std::optional<double> recovery_ms;
    attempt(experiment, [&] {
      Bench loaded = bench(*base_);
      loaded.load_rack(kRackLoadNm);
      experiment.traces.record(loaded, kWatchedMs);
      peak_deg = peak_of(experiment.traces.angle_deg);
      recovery_ms = settling_ms(experiment.traces.angle_deg, 0);
    });
    experiment.figures = {{"size_nm", "Size at the pinion", "Nm", 0, kRackLoadNm},
                          {"peak_error_deg", "Peak error", "deg", 2, peak_deg},
                          {"recovery_ms", "Recovery to 0.5 deg", "ms", 0, recovery_ms}};
    return experiment;
  }

  /// The hardest that a host can ask: each command reverses a wheel that is still on its way.
  [[nodiscard]] Experiment hands_off() const {
    Experiment experiment{.key = "hands_off", .title = "Reversals at full rate, hands off"};
    const firmware::SteeringModule::Config& steering = base_->config.firmware.steering;
    const double size_deg = largest_angle_deg();
    std::optional<double> peak_nm;
    std::optional<double> margin_nm;
    attempt(experiment, [&] {
      Bench swung = bench(*base_);
      double way = 1;
      for (const int hold_ms : {1200, 1200, 400, 200, 120, 60, 820}) {
        swung.command(way * size_deg, steering.max_rate_degps);
        experiment.traces.record(swung, hold_ms);
        way = -way;
      }
      peak_nm = peak_of(experiment.traces.column_torque_nm);
      margin_nm = steering.override_torque_nm - *peak_nm;
    });
    experiment.figures = {{"size_deg", "Size", "deg", 0, size_deg},
                          {"peak_torque_nm", "Peak column torque", "Nm", 2, peak_nm},
                          {"margin_nm", "Margin to an override", "Nm", 2, margin_nm, 0}};
    return experiment;
  }

  const Scenario* base_;
  double speed_mps_;
  const std::function<void()>* on_progress_;
};

}  // namespace

bool Experiment::passed() const {
  return problem.empty() && std::ranges::none_of(figures, &Figure::falls_short);
}

bool Analysis::passed() const {
  return std::ranges::all_of(speeds, [](const AtSpeed& at_speed) {
    return std::ranges::all_of(at_speed.experiments, &Experiment::passed);
  });
}

Analysis analyse(const Scenario& base, std::span<const double> speeds_mps,
                 const std::function<void()>& on_progress) {
  require_angle_servo(base.config.platform);
  if (speeds_mps.empty()) {
    throw InputError{"there is no speed to measure at"};
  }
  for (const double speed_mps : speeds_mps) {
    if (!kSpeedMps.holds(speed_mps)) {
      throw InputError{"speed: " + out_of_range(speed_mps, kSpeedMps, "m/s")};
    }
  }
  Analysis analysis{.platform = base.config.platform, .seed = base.seed, .speeds = {}};
  for (const double speed_mps : speeds_mps) {
    analysis.speeds.push_back({speed_mps, Laboratory{base, speed_mps, on_progress}.experiments()});
  }
  return analysis;
}

}  // namespace steertwin::sim::servo
