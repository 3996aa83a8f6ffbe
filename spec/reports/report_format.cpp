#include "spec/reports/report_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <string_view>
#include <utility>

#include "spec/monitors/control_monitor.hpp"

namespace steertwin::spec {

ReportFormat::ReportFormat(const bus::Message& report, Tolerances tolerances)
    : dlc_{report.dlc}, report_{&report}, latency_{tolerances.bus_latency} {
  for (const bus::Signal& signal : report.signals) {
    const std::uint64_t mask = signal.bits.mask();
    if (!signal.page) {
      unusual_bits_ &= ~mask;
    }
    if (const auto code = signal.unknown_raw ? signal.unknown_raw : signal.later_unknown_raw) {
      signal.bits.write(codes_, *code);
      top_bits_ |= std::bit_floor(mask);
      lower_bits_ |= mask - std::bit_floor(mask);
    }
  }
  if (report.name == "SteeringReport") {
    angle_bits_ = mask_of(report, "ANGLE");
    torque_bits_ = mask_of(report, "TORQUE");
  }
}

void ReportFormat::judge(const bus::TimedFrame& timed, const Disturbances& disturbances,
                         Verdict& verdict) const {
  const bus::Frame& frame = timed.frame;
  // Only the steering module has a datasheet.
  const bool documented = report_->module_in(frame.payload) == bus::Module::steering;
  const Occasion occasion{timed.time, documented ? Basis::one_frame : Basis::filled_in};
  if (frame.dlc != dlc_) {
    verdict.fail(occasion, [&] {
      return fmt::format("{} at {} has DLC {}, not {}", report_->name, stamp(timed.time), frame.dlc,
                         dlc_);
    });
    return;
  }
  const std::uint64_t unused = frame.payload & ~used_bits(frame.payload);
  verdict.require(unused == 0, occasion, [&] {
    return fmt::format("{} at {} has its unused bit {} set", report_->name, stamp(timed.time),
                       std::countr_zero(unused));
  });
  if (has_code(frame.payload)) {
    judge_codes(timed, disturbances, verdict);
  }
}

void ReportFormat::judge_codes(const bus::TimedFrame& timed, const Disturbances& disturbances,
                               Verdict& verdict) const {
  using enum Disturbance;
  const bus::Time from = timed.time - latency_ - kVehicleLag;
  // The frame may be old, or from before the module's first sample of the car.
  const bool all_excused =
      from <= disturbances.in_touch_since() || disturbances.stood_since(vehicle_bus_fault, from);
  const std::uint64_t excused_bits =
      (disturbances.stood_since(calibration_lost, from) ? angle_bits_ : 0) |
      (disturbances.stood_since(sensor_fault, from - kSensorRecovery) ? torque_bits_ : 0);

  for (const bus::Signal& signal : report_->signals) {
    const std::uint64_t mask = signal.bits.mask();
    const bool shown = (mask & top_bits_) != 0 && ((timed.frame.payload ^ codes_) & mask) == 0;
    const bool excused = signal.unknown_raw && (all_excused || (mask & excused_bits) != 0);
    if (shown && !excused) {
      verdict.fail({timed.time, signal.unknown_raw ? Basis::untold : Basis::filled_in}, [&] {
        return fmt::format("{}.{} at {} has {}", report_->name, signal.name, stamp(timed.time),
                           signal.unknown_raw ? "its \"unknown\" code, with no fault to cause it"
                                              : "a value that later drivers read as \"unknown\"");
      });
    }
  }
}

std::uint64_t ReportFormat::used_bits(std::uint64_t payload) const {
  std::uint64_t used = ~unusual_bits_;
  if (report_->multiplexer) {
    const std::int64_t page = report_->multiplexer->read(payload);
    for (const bus::Signal& signal : report_->signals) {
      used |= signal.page == page ? signal.bits.mask() : 0;
    }
  }
  return used;
}

}  // namespace steertwin::spec
