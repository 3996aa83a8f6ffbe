#include "spec/evidence/kit_status.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "spec/conditions.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

/// Short of the 100 ms that trip the watchdog by more than the time between two reports.
constexpr bus::Time kMissingReport = 70ms;
constexpr bus::Time kFreshSpeed = 50ms;

}  // namespace

KitStatus::KitStatus(bus::Platform platform)
    : speed_{&bus::message_of(platform, "SteeringReport").signal("SPEED")} {
  for (const std::string_view name : {"SteeringCommand", "BrakeCommand", "ThrottleCommand"}) {
    const bus::Message& command = bus::message_of(platform, name);
    streams_.at(bus::index_of(command.module)) = {.count = command.signal("COUNT").bits,
                                                  .enable_bit = mask_of(command, "EN")};
  }
}

void KitStatus::observe_command(bus::Module module, const bus::TimedFrame& timed) {
  // The ULC's frames are counted too, which can only add to the signs of a trip.
  Stream& stream = streams_[bus::index_of(module)];
  const std::int64_t count = stream.count.read(timed.frame.payload);
  const std::int64_t step = (count - stream.last_count.value_or(count)) & stream.count.max_raw();
  const bool asked = (timed.frame.payload & stream.enable_bit) != 0;
  if ((stream.counting && (step == 0 || step > kLargestCountStep)) || (stream.asked && !asked)) {
    note_cause(timed.time);
  }
  if (step != 0) {
    stream.counting = true;
    may_be_armed_ = true;
  }
  stream.last_count = count;
  stream.asked = asked;
}

void KitStatus::observe_report(bus::Module module, const bus::TimedFrame& timed,
                               ModuleStatus status) {
  Stream& stream = streams_[bus::index_of(module)];
  if (module == bus::Module::steering) {
    steering_payload_ = timed.frame.payload;
  }
  if (status.tripped != stream.tripped) {
    stream.tripped = status.tripped;
    const bool any = std::ranges::any_of(streams_, &Stream::tripped);
    last_sign_of_trip_ = any ? bus::kNever : timed.time + 2 * kTick;
  }
  const auto missing = [&](const Stream& peer) {
    return timed.time - peer.overridden.heard_at() > kMissingReport;
  };
  if (may_be_armed_ &&
      ((stream.enabled && !status.enabled) || std::ranges::any_of(streams_, missing))) {
    note_cause(timed.time);
  }
  stream.enabled = status.enabled;
  stream.overridden.hear(status.overridden, timed.time);
}

void KitStatus::forget() {
  for (Stream& stream : streams_) {
    stream.overridden.forget();
  }
}

bool KitStatus::override_may_have_stood_since(bus::Time time) const {
  return std::ranges::any_of(streams_, [time](const Stream& stream) {
    return stream.overridden.may_have_stood_since(time);
  });
}

bool KitStatus::override_stood_from(bus::Time time) const {
  return std::ranges::any_of(
      streams_, [time](const Stream& stream) { return stream.overridden.stood_from(time); });
}

std::optional<double> KitStatus::speed_kph(bus::Time time) const {
  const Stream& steering = streams_[bus::index_of(bus::Module::steering)];
  const double speed_kph = speed_->decode(steering_payload_);
  if (time - steering.overridden.heard_at() > kFreshSpeed || std::isnan(speed_kph)) {
    return std::nullopt;
  }
  return speed_kph;
}

void KitStatus::note_cause(bus::Time time) {
  if (may_be_armed_) {
    last_sign_of_trip_ = std::max(last_sign_of_trip_, time + 2 * kTick);
  }
}

}  // namespace steertwin::spec
