#include "reports/plots/log_plots.hpp"

#include <cmath>

#include "bus/wire.hpp"
#include "reports/plots/plot_recorder.hpp"
#include "sim/catalog/signals.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::reports {
namespace {

using namespace std::chrono_literals;

std::size_t place_of(std::string_view name, bus::Platform platform) {
  const std::span<const sim::SignalInfo> signals = sim::signals_of(platform);
  return static_cast<std::size_t>(std::ranges::find(signals, name, &sim::SignalInfo::name) -
                                  signals.begin());
}

/// Tells a recorder of the bus load every 100 ms, as a rig does.
class LoadMeter {
 public:
  explicit LoadMeter(bus::Time start) : next_{start} {}

  void observe(const spec::log::Entry& entry, PlotRecorder& recorder) {
    constexpr bus::Time kPeriod = 100ms;
    for (int told = 0; next_ <= entry.time; ++told, next_ += kPeriod) {
      if (told == 2) {  // the rest of a silence is all alike
        next_ += (entry.time - next_) / kPeriod * kPeriod;
      }
      recorder.on_bus_busy(next_, busy_);
    }
    busy_ += (bus::frame_bits(entry.frame) + bus::kIntermissionBits) * bus::kBitTime;
  }

 private:
  bus::Time next_;
  bus::Time busy_{};
};

/// The last known value of one signal.
class Reading {
 public:
  Reading(const bus::Message& message, std::string_view signal)
      : id_{message.id}, signal_{&message.signal(signal)} {}

  /// Returns whether the frame had it.
  bool take(const bus::Frame& frame) {
    const bool carried = frame.carries(id_) && frame.size() >= signal_->bits.bytes_needed();
    const bool known = carried && !std::isnan(signal_->decode(frame.payload));
    value_ = known ? signal_->decode(frame.payload) : value_;
    return known;
  }

  [[nodiscard]] double value() const { return value_; }

 private:
  std::uint32_t id_;
  const bus::Signal* signal_;
  double value_ = 0;
};

/// Of a Dataspeed car. It turns by the yaw rate where the log has that, and else by the steering.
class DeadReckoning {
 public:
  explicit DeadReckoning(bus::Platform platform)
      : car_{sim::default_config(platform).plant},
        angle_deg_{bus::message_of(platform, "SteeringReport"), "ANGLE"},
        speed_kph_{bus::message_of(platform, "SteeringReport"), "SPEED"},
        wheel_radps_{bus::message_of(platform, "WheelSpeed"), "RL"},
        yaw_radps_{bus::message_of(bus::Platform::ford_u6, "AngularRates"), "YAW"},
        x_signal_{place_of("vehicle.x_m", platform)},
        y_signal_{place_of("vehicle.y_m", platform)} {}

  void observe(const spec::log::Entry& entry, PlotRecorder& recorder) {
    angle_deg_.take(entry.frame);
    wheel_radps_.take(entry.frame);
    has_yaw_ |= yaw_radps_.take(entry.frame);
    if (!speed_kph_.take(entry.frame)) {
      return;
    }
    // What the car did in a longer gap is unknown.
    constexpr bus::Time kLongestStep = 500ms;
    const bus::Time step = entry.time - last_.value_or(entry.time);
    const double step_s = step <= kLongestStep ? bus::to_seconds(step) : 0;
    const double speed_mps = std::copysign(speed_kph_.value() / 3.6, wheel_radps_.value());
    last_ = entry.time;
    const double steered_per_m = angle_deg_.value() * models::kRadPerDeg *
                                 models::curvature_per_m_rad(car_.vehicle, car_.tyres, speed_mps);
    const double yaw_radps = has_yaw_ ? yaw_radps_.value() : speed_mps * steered_per_m;
    heading_rad_ += yaw_radps * step_s;
    x_m_ += speed_mps * std::cos(heading_rad_) * step_s;
    y_m_ += speed_mps * std::sin(heading_rad_) * step_s;
    recorder.on_change(entry.time, x_signal_, x_m_);
    recorder.on_change(entry.time, y_signal_, y_m_);
  }

 private:
  models::Plant::Parameters car_;
  Reading angle_deg_;
  /// It has no sign, which the wheel gives.
  Reading speed_kph_;
  Reading wheel_radps_;
  Reading yaw_radps_;
  bool has_yaw_ = false;
  std::size_t x_signal_;
  std::size_t y_signal_;
  std::optional<bus::Time> last_;
  double heading_rad_ = 0;
  double x_m_ = 0;
  double y_m_ = 0;
};

}  // namespace

Plots plots_of(const spec::log::Recording& recording, const spec::log::Findings& findings) {
  const bus::Interval run{.from = findings.start, .to = findings.start + findings.duration};
  std::vector<bus::Time> events;
  std::ranges::transform(findings.events, std::back_inserter(events), &spec::log::Event::time);
  PlotRecorder recorder{findings.platform, Detail{run, 10ms, findings.checks, events}};

  std::optional<DeadReckoning> path;
  if (!bus::is_oscc(findings.platform)) {
    path.emplace(findings.platform);
  }
  LoadMeter load{run.from};
  recording.replay([&](const spec::log::Entry& entry) {
    load.observe(entry, recorder);
    recorder.on_frame({.time = entry.time, .frame = entry.frame}, entry.line);
    if (path) {
      path->observe(entry, recorder);
    }
  });
  return recorder.finish(run);
}

}  // namespace steertwin::reports
