#include "firmware_core/kit/watchdog.hpp"

namespace steertwin::firmware {
namespace {

bool is_parked(const VehicleData& vehicle) {
  return vehicle.gear == Gear::park && vehicle.speed_centikph == 0;
}

bool is_ok_pressed(const VehicleData& vehicle) {
  return vehicle[CarSignal::left_pad_ok] != 0.0F;
}

}  // namespace

Watchdog::Watchdog(const KitConfig::Watchdog& config, Module own)
    : config_{config},
      own_{own},
      watched_{{{Timer{config.report_timeout_ms}},
                {Timer{config.report_timeout_ms}},
                {Timer{config.report_timeout_ms}}}} {}

void Watchdog::observe(const KitFrame& frame, Microseconds time_us) {
  if (frame.is_command() && frame.has_enable()) {
    observe_command(frame);
  } else if (frame.is_report() && frame.has_enable() && frame.module() != own_) {
    observe_report(frame, time_us);
  }
}

void Watchdog::observe_command(const KitFrame& frame) {
  Watched& stream = watched_[index_of(frame.module())];
  stream.asked = frame.asks_to_engage();
  if (frame.from_ulc()) {
    stream.has_count = false;
    return;
  }
  const auto step = static_cast<std::uint8_t>(frame.count() - stream.count);
  if (stream.has_count && stream.counting && (step == 0 || step > config_.max_count_step)) {
    suspect(frame.module(), Fault::counter);
  }
  if (stream.has_count && step != 0) {
    stream.counting = true;
    armed_ = true;
  }
  stream.count = frame.count();
  stream.has_count = true;
}

void Watchdog::observe_report(const KitFrame& frame, Microseconds time_us) {
  Watched& peer = watched_[index_of(frame.module())];
  if (peer.report_timer.expire(time_us)) {
    suspect(frame.module(), Fault::report);
  }
  peer.report_timer.start(time_us);

  // A module that lets go only because it has tripped is not itself the cause.
  const bool fell = peer.engaged && !frame.engaged();
  const bool has_other_cause = frame.overridden() || frame.own_fault() || !peer.asked;
  if (fell && frame.timed_out()) {
    suspect(frame.module(), Fault::command);
  } else if (fell && config_.trips_on_disable && (!frame.watchdog_fault() || has_other_cause)) {
    suspect(frame.module(), Fault::disabled);
  }
  if (frame.watchdog_fault() && !peer.watchdog_fault && suspected_ == 0) {
    suspected_ = static_cast<std::uint8_t>(1 + index_of(frame.module()));
  }
  peer.flags = frame.flags();
  peer.engaged = frame.engaged();
  peer.watchdog_fault = frame.watchdog_fault();
}

void Watchdog::update(const ModuleInputs& inputs, ModuleOutputs& outputs) {
  bool engaged = false;
  for (std::size_t index = 0; index < watched_.size(); ++index) {
    Watched& peer = watched_[index];
    if (!started_) {
      peer.report_timer.start(inputs.now_us);
    }
    peer.report_timer.expire(inputs.now_us);
    if (!peer.report_timer.running() && index != index_of(own_)) {
      suspect(static_cast<Module>(index), Fault::report);
      peer.engaged = false;
    }
    engaged = engaged || peer.engaged;
  }
  started_ = true;
  kit_engaged_ = engaged;

  trip_if_suspected(outputs);
  follow_car(*inputs.vehicle, outputs);
}

void Watchdog::limit(Nap& nap) const {
  for (std::size_t index = 0; index < watched_.size(); ++index) {
    if (index != index_of(own_)) {
      nap.end_before(watched_[index].report_timer);
      nap.forbid_if(armed_ && !watched_[index].report_timer.running());
    }
  }
}

bool Watchdog::is_routine(const KitFrame& frame) const {
  if (!frame.has_enable()) {
    return false;
  }
  const Watched& peer = watched_[index_of(frame.module())];
  if (frame.is_report()) {
    return frame.flags() == peer.flags && peer.report_timer.running();
  }
  const bool same_count = peer.has_count && !peer.counting && frame.count() == peer.count;
  return frame.is_command() && frame.asks_to_engage() == peer.asked &&
         (frame.from_ulc() ? !peer.has_count : same_count);
}

std::uint32_t Watchdog::gist(const VehicleData& vehicle) {
  return (is_parked(vehicle) ? 1U : 0U) | (is_ok_pressed(vehicle) ? 2U : 0U);
}

void Watchdog::follow_own(Event event, ModuleOutputs& outputs) {
  if (event.transition == Transition::disengaged && event.cause == Cause::command_timeout) {
    suspect(own_, Fault::command);
  } else if (event.transition == Transition::disengaged && config_.trips_on_disable) {
    suspect(own_, Fault::disabled);
  }
  trip_if_suspected(outputs);
  watched_[index_of(own_)].engaged = event.transition == Transition::engaged;
  kit_engaged_ = watched_[0].engaged || watched_[1].engaged || watched_[2].engaged;
}

void Watchdog::follow_car(const VehicleData& vehicle, ModuleOutputs& outputs) {
  parked_ = is_parked(vehicle);
  const bool pressed = is_ok_pressed(vehicle);
  if (pressed && !ok_pressed_) {
    if (tripped()) {
      outputs.log({.transition = Transition::watchdog_cleared});
    }
    source_ = 0;
    armed_ = false;
    for (Watched& stream : watched_) {
      stream.counting = false;
    }
  }
  ok_pressed_ = pressed;
}

void Watchdog::suspect(Module module, Fault fault) {
  if (armed_ && kit_engaged_ && !parked_ && suspected_ == 0) {
    suspected_ =
        static_cast<std::uint8_t>(4 * (1 + index_of(module)) + static_cast<unsigned>(fault));
  }
}

void Watchdog::trip_if_suspected(ModuleOutputs& outputs) {
  if (suspected_ != 0 && !tripped()) {
    source_ = suspected_;
    outputs.log({.transition = Transition::watchdog_tripped, .watchdog_source = source_});
  }
  suspected_ = 0;
}

}  // namespace steertwin::firmware
