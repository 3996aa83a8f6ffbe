#pragma once

#include <cmath>
#include <optional>
#include <utility>

#include "models/steering/torque_sensor.hpp"
#include "sim/car/vehicle_network.hpp"
#include "sim/rig/modules/board.hpp"

namespace steertwin::sim {

enum class RunState { running, hung, in_reset, unpowered };

/// A firmware that can do without some ticks.
template <typename Firmware>
concept Napping = requires(const Firmware& module) {
  module.wakes_for(firmware::CanFrame{});
  module.gist(firmware::VehicleData{});
};

/// A module as a whole: its firmware on a board, with the hardware that lets go if that stops.
template <typename Firmware>
class ModuleNode {
 public:
  using Outputs = Firmware::Outputs;

  ModuleNode(const Firmware::Config& config, const firmware::KitConfig& kit,
             const Board::Config& board, Time watchdog)
      : config_{config},
        kit_{kit},
        firmware_{config, kit},
        board_{board},
        adc_{board.adc_bits},
        watchdog_{watchdog},
        naps_{board.naps} {}

  [[nodiscard]] Time next_tick() const { return board_.next_tick(); }
  [[nodiscard]] RunState state() const { return state_; }
  [[nodiscard]] bool running() const { return state_ == RunState::running; }
  /// The firmware's last outputs reach the car. A watchdog cuts them off soon after a hang.
  [[nodiscard]] bool outputs_live() const { return outputs_live_; }
  [[nodiscard]] const Outputs& outputs() const { return firmware_.outputs(); }
  [[nodiscard]] const Firmware& program() const { return firmware_; }

  void set_supply(double volts) {
    inputs_.supply_mv = static_cast<std::uint16_t>(std::lround(volts * 1000));
  }
  void set_sensor(const models::ChannelVolts& volts) {
    inputs_.adc = {adc_.code(volts[0]), adc_.code(volts[1])};
  }

  /// Running again is a power-up.
  void set_state(RunState state, Time now) {
    if (state == RunState::running) {
      firmware_ = Firmware{config_, kit_};
      board_.forget_received();
      fresh_ = true;
    }
    outputs_live_ = outputs_live_ && state == RunState::hung;
    stopped_at_ = now;
    state_ = state;
  }

  void receive(const bus::TimedFrame& timed) {
    [[maybe_unused]] const firmware::CanFrame& frame = board_.receive(timed);
    if constexpr (Napping<Firmware>) {
      if (firmware_.wakes_for(frame) || board_.nearly_full()) {
        board_.wake(timed.time + Time{1});  // a tick at this very instant has been
      }
    }
  }

  /// Call when the car's network has sent a sample.
  void await(const VehicleNetwork& network)
    requires Napping<Firmware>
  {
    const std::uint32_t gist = firmware_.gist(network.newest().data);
    if (std::exchange(gist_, gist) != gist) {
      news_until_ = network.newest().arrival;
      board_.wake(network.next_arrival());
    }
  }

  /// Call when its supply or its sensor may have changed.
  void wake(Time now) { board_.wake(now); }

  /// Returns null if the firmware did not run.
  const Outputs* tick(Time now, VehicleNetwork& network, bool transmit_stalled) {
    if (!running()) [[unlikely]] {
      outputs_live_ = outputs_live_ && now - stopped_at_ < watchdog_;
      board_.finish_tick(0);
      return nullptr;
    }
    const VehicleNetwork::Sample& vehicle = network.latest(now);
    if (vehicle.arrival != vehicle_arrival_) {
      vehicle_arrival_ = vehicle.arrival;
      inputs_.vehicle_time_us = board_.clock_us(vehicle.arrival);
    }
    inputs_.now_us = board_.tick_clock_us();
    inputs_.vehicle = &vehicle.data;
    inputs_.frames = board_.received();
    inputs_.transmit_stalled = transmit_stalled;
    outputs_live_ = true;
    if constexpr (Napping<Firmware>) {
      return &tick_and_nap(now, network);
    } else {
      const Outputs& outputs = firmware_.tick(inputs_);
      board_.finish_tick(0);
      return &outputs;
    }
  }

 private:
  const Outputs& tick_and_nap(Time now, const VehicleNetwork& network) {
    inputs_.skipped_ticks = std::exchange(fresh_, false) ? 0 : board_.skipped_ticks();
    const Outputs& outputs = firmware_.tick(inputs_);
    board_.finish_tick(naps_ ? outputs.nap_ticks : 0);
    if (now < news_until_) {
      board_.wake(network.next_arrival());
    }
    return outputs;
  }

  Firmware::Config config_;
  firmware::KitConfig kit_;
  Firmware firmware_;
  Board board_;
  models::Converter adc_;
  Time watchdog_;
  bool naps_;
  /// Its pointers are set afresh for each tick.
  firmware::ModuleInputs inputs_;
  Time vehicle_arrival_ = kNever;
  /// Of the newest sample, even if that is still on its way.
  std::optional<std::uint32_t> gist_;
  /// The arrival of the last sample that changed the gist. Until then, it wakes for each.
  Time news_until_{};
  Time stopped_at_{};
  RunState state_ = RunState::running;
  bool outputs_live_ = false;
  /// The firmware has not ticked yet, so it has missed no tick.
  bool fresh_ = true;
};

}  // namespace steertwin::sim
