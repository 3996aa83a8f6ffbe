#include "tests/firmware_core/desk.hpp"

#include <stdexcept>
#include <string>

namespace steertwin::firmware {
namespace {

std::string_view message_of(std::string_view signal) {
  return signal.substr(0, signal.find('.'));
}

/// Two channels that lie so far to either side of 2.5 V.
ChannelCodes codes_of(float swing_v) {
  const long swing = std::lround(swing_v * 4096 / 5);
  return {static_cast<std::uint16_t>(2048 + swing), static_cast<std::uint16_t>(2048 - swing)};
}

}  // namespace

const bus::Message& table_of(std::string_view message) {
  return bus::message_of(bus::Platform::ford_u6, message);
}

CanFrame frame_of(std::string_view message, const Values& values) {
  const bus::Message& table = table_of(message);
  CanFrame frame{.id = table.id, .dlc = static_cast<std::uint8_t>(table.dlc)};
  for (const auto& [signal, value] : values) {
    table.signal(signal).encode(frame.payload, value);
  }
  return frame;
}

CanFrame shortened(CanFrame frame, int dlc) {
  frame.dlc = static_cast<std::uint8_t>(dlc);
  return frame;
}

Desk::Desk(Make make, Tick tick_module)
    : platform_{make == Make::ford ? bus::Platform::ford_u6 : bus::Platform::fca_wk2},
      tick_module_{std::move(tick_module)} {}

void Desk::send(const CanFrame& frame) {
  received_.push_back({.frame = frame, .time_us = inputs.now_us - 300});
}

void Desk::send(std::string_view message, const Values& values) {
  send(frame_of(message, values));
}

void Desk::stream(std::string_view message, const Values& values, int count_step) {
  const CanFrame frame = frame_of(message, values);
  streams_[frame.id] = {.frame = frame, .due_tick = tick_, .count_step = count_step};
}

void Desk::stop(std::string_view message) {
  streams_.erase(table_of(message).id);
}

void Desk::run(int ticks) {
  for (int done = 0; done < ticks; ++done) {
    tick();
  }
}

int Desk::ticks_until(const std::function<bool()>& is_true) {
  for (int ticks = 1; ticks <= 2000; ++ticks) {
    tick();
    if (is_true()) {
      return ticks;
    }
  }
  return kNever;
}

double Desk::next(std::string_view signal) {
  const std::vector<Sent>& sent = sent_[table_of(message_of(signal)).id];
  if (ticks_until([&sent, before = sent.size()] { return sent.size() > before; }) == kNever) {
    throw std::runtime_error{"it did not send " + std::string{signal}};
  }
  return last(signal);
}

double Desk::last(std::string_view signal) const {
  const bus::Message& table = bus::message_of(platform_, message_of(signal));
  const std::vector<Sent>& sent = sent_.at(table.id);
  return table.signal(signal.substr(table.name.size() + 1))
      .decode(sent.at(sent.size() - 1).payload);
}

std::vector<Desk::Sent> Desk::take_sent(std::string_view message) {
  return std::exchange(sent_[table_of(message).id], {});
}

Events Desk::take_events() {
  return std::exchange(events_, {});
}

void Desk::tick() {
  for (auto& [id, stream] : streams_) {
    if (stream.due_tick == tick_) {
      send(stream.frame);
      stream.frame.payload += static_cast<std::uint64_t>(stream.count_step) << 56U;
      stream.due_tick += 20;
    }
  }
  if (tick_ % 10 == 0 && !car_silent) {
    sample_ = car;
    ++car.alive_counter;
    inputs.vehicle_time_us = inputs.now_us;
  }
  inputs.vehicle = &sample_;
  inputs.frames = received_;

  const ModuleOutputs& outputs = tick_module_();
  for (const CanFrame& frame : outputs.outbox.items()) {
    sent_[frame.id].push_back({.tick = tick_, .dlc = frame.dlc, .payload = frame.payload});
  }
  for (const Event event : outputs.events.items()) {
    events_.emplace_back(event.transition, event.cause);
  }
  received_.clear();
  inputs.now_us += 1000;
  ++tick_;
}

SteeringDesk::SteeringDesk(const Platform& platform) : DeskOf{platform, platform.steering} {
  hold_torque(0);
}

void SteeringDesk::hold_torque(float torque_nm) {
  inputs.adc = codes_of(0.25F * torque_nm);
}

PedalDesk::PedalDesk(Module pedal, const Platform& platform)
    : DeskOf{platform, pedal == Module::brake ? platform.brake : platform.throttle} {
  press(0);
}

void PedalDesk::press(float travel) {
  inputs.adc = codes_of(4 * travel - 2);
}

void drive(VehicleData& car, Gear gear, float speed_mps) {
  car.gear = gear;
  car.selected_gear = gear;
  car.speed_centikph = static_cast<std::int32_t>(std::lround(360 * speed_mps));
}

VehicleData car_at(float speed_mps, Gear gear) {
  VehicleData car;
  drive(car, gear, speed_mps);
  return car;
}

}  // namespace steertwin::firmware
