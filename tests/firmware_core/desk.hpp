#pragma once

#include <functional>
#include <map>
#include <utility>

#include "firmware_core/platforms.hpp"
#include "tests/firmware_core/wire.hpp"

namespace steertwin::firmware {

using Events = std::vector<std::pair<Transition, Cause>>;

inline constexpr std::pair kEngaged{Transition::engaged, Cause::none};
constexpr std::pair<Transition, Cause> disengaged(Cause cause) {
  return {Transition::disengaged, cause};
}
constexpr std::pair<Transition, Cause> refused(Cause cause) {
  return {Transition::refused, cause};
}

/// A Dataspeed module on a table. Its pins and the car's samples are set by hand, and the frames of
/// the host and of the other modules are made up.
class Desk {
 public:
  struct Sent {
    int tick = 0;
    int dlc = 0;
    std::uint64_t payload = 0;
  };

  static constexpr int kNever = -1;

  using Tick = std::function<const ModuleOutputs&()>;

  Desk(Make make, Tick tick_module);
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  /// The frame ends 0.3 ms before the next tick.
  void send(const CanFrame& frame);
  void send(std::string_view message, const Values& values = {});
  /// Sends it for the next tick, and then every 20 ms. With a step, COUNT counts.
  void stream(std::string_view message, const Values& values = {}, int count_step = 0);
  void stop(std::string_view message);

  void run(int ticks);
  /// How many ticks it takes for that to be true, or `kNever` if 2 s are not enough.
  int ticks_until(const std::function<bool()>& is_true);

  /// Runs until it next sends the message, and reads "Message.SIGNAL" there.
  double next(std::string_view signal);
  /// Reads the latest frame that it has sent.
  [[nodiscard]] double last(std::string_view signal) const;
  /// Those since the last call.
  std::vector<Sent> take_sent(std::string_view message);
  Events take_events();

  ModuleInputs inputs{.supply_mv = 12'000};
  /// Sampled every 10 ms, unless the car is silent.
  VehicleData car;
  bool car_silent = false;

 private:
  struct Stream {
    CanFrame frame;
    int due_tick = 0;
    int count_step = 0;
  };

  void tick();

  bus::Platform platform_;
  Tick tick_module_;
  int tick_ = 0;
  VehicleData sample_;
  std::map<std::uint32_t, Stream> streams_;
  std::vector<ReceivedFrame> received_;
  std::map<std::uint32_t, std::vector<Sent>> sent_;
  Events events_;
};

template <typename Firmware>
struct DeskOf : Desk {
  DeskOf(const Platform& platform, const Firmware::Config& config)
      : Desk{platform.steering.telemetry.make,
             [this]() -> const ModuleOutputs& { return module.tick(inputs); }},
        module{config, platform.kit} {}

  [[nodiscard]] const Firmware::Outputs& pins() const { return module.outputs(); }

  Firmware module;
};

struct SteeringDesk : DeskOf<SteeringModule> {
  explicit SteeringDesk(const Platform& platform = fca_wk2());
  void hold_torque(float torque_nm);
};

struct PedalDesk : DeskOf<PedalModule> {
  explicit PedalDesk(Module pedal, const Platform& platform = fca_wk2());
  /// From 0 to 1.
  void press(float travel);
};

struct ShifterDesk : DeskOf<ShifterModule> {
  explicit ShifterDesk(const Platform& platform = fca_wk2()) : DeskOf{platform, platform.shifter} {}
};

/// In a gear that it has finished shifting to.
void drive(VehicleData& car, Gear gear, float speed_mps);
[[nodiscard]] VehicleData car_at(float speed_mps, Gear gear = Gear::drive);

}  // namespace steertwin::firmware
