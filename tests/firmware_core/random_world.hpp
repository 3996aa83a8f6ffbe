#pragma once

#include <random>
#include <string>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {

/// Changes one thing about a module's world at a time. Most draws are of how it is normally.
class RandomWorld {
 public:
  RandomWorld(Desk& desk, std::uint32_t seed, Module own)
      : desk_{&desk}, random_{seed}, own_{own} {}

  void run(int changes) {
    for (int change = 0; change < changes; ++change) {
      one_in(3) ? change_car() : change_frames();
      desk_->run(1 + below(one_in(4) ? 130 : 25));
    }
  }

 private:
  int below(unsigned bound) { return static_cast<int>(random_() % bound); }
  bool one_in(unsigned odds) { return below(odds) == 0; }

  void change_car() {
    VehicleData& car = desk_->car;
    switch (below(8)) {
      case 0:
        desk_->inputs.supply_mv = one_in(4) ? 8000 : 12'000;
        desk_->car_silent = one_in(4);
        car.steering_calibrated = !one_in(4);
        break;
      case 1:
      case 2: {
        const int at_rest = own_ == Module::steering ? 2048 : 410;
        const auto code = static_cast<std::uint16_t>(one_in(3) ? 3000 : at_rest);
        desk_->inputs.adc = {code, static_cast<std::uint16_t>(one_in(6) ? 0 : 4096 - code)};
        break;
      }
      case 3:
        car[CarSignal::left_pad_ok] = one_in(2) ? 1 : 0;
        break;
      case 4:
        car[CarSignal::brake_torque] = one_in(3) ? 0 : 1000;
        break;
      case 5:
        car.speed_centikph = one_in(2) ? 0 : 3000 * below(3);
        break;
      default:
        car.gear = one_in(3) ? car.gear : car.selected_gear;
        car.selected_gear = one_in(2) ? car.selected_gear : static_cast<Gear>(1 + below(5));
        car.lever_moves = one_in(8) ? 1 : 0;
    }
  }

  void change_frames() {
    const int peer = below(3);
    const std::string name =
        std::array{"Brake", "Throttle", "Steering"}[static_cast<unsigned>(peer)];
    switch (below(9)) {
      case 0:
        desk_->stop(one_in(4) ? "UlcCommand" : name + (one_in(2) ? "Command" : "Report"));
        break;
      case 1:
      case 2: {
        Values values{{"EN", !one_in(3)}, {"CLEAR", one_in(3)}, {"IGNORE", one_in(4)}};
        if (name != "Steering") {
          values.insert(values.end(),
                        {{"CMD_TYPE", 2}, {"PCMD", 0.4 * below(3)}, {"RES1", one_in(4)}});
        }
        desk_->stream(name + "Command", values, one_in(4) ? 1 : 0);
        break;
      }
      case 3:
        desk_->stream("UlcCommand", {{"LIN_VEL", 5 * below(3) - 5},
                                     {"PEDALS", !one_in(4)},
                                     {"STEER", one_in(2)},
                                     {"SHIFT", 1},
                                     {"PARK", 1},
                                     {"CLEAR", one_in(3)}});
        break;
      case 4:
        desk_->send("GearCommand", {{"GCMD", below(6)}, {"CLEAR", one_in(2)}});
        desk_->send("TurnSignalCommand", {{"TRNCMD", one_in(2) ? below(3) : 0}});
        break;
      case 5:
        desk_->send(one_in(2) ? "License" : "Version", {{"MODULE", 3}});
        break;
      default:
        if (peer != static_cast<int>(own_)) {
          desk_->stream(name + "Report", {{"EN", !one_in(3)},
                                          {"OVERRIDE", one_in(10)},
                                          {"FLTWDC", one_in(20)},
                                          {"TMOUT", one_in(8)}});
        }
    }
  }

  Desk* desk_;
  std::mt19937 random_;
  Module own_;
};

}  // namespace steertwin::firmware
