#include "sim/catalog/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <vector>

namespace steertwin::sim {
namespace {

using enum firmware::CarSignal;
using firmware::CarSignal;
constexpr bool kDiscrete = true;

/// An input that goes straight into a signal, whose table gives its range, unit and meaning.
struct Reported {
  CarSignal source{};
  std::string_view signal;
  double default_value = 0;
  /// Where the signal's own name would lack a unit.
  std::string_view name{};
};

class InputList {
 public:
  explicit InputList(bus::Platform platform) : platform_{platform} {}

  void add(InputInfo info) { inputs_.push_back(std::move(info)); }

  /// Passes over what the platform does not report.
  void add_reported(std::string_view group, std::string_view message_name,
                    std::initializer_list<Reported> rows) {
    const auto messages = bus::messages_of(platform_);
    const auto message = std::ranges::find(messages, message_name, &bus::Message::name);
    if (message == messages.end()) {
      return;
    }
    for (const Reported& row : rows) {
      const auto signal = std::ranges::find(message->signals, row.signal, &bus::Signal::name);
      if (signal != message->signals.end()) {
        add(from_signal(group, row, *signal));
      }
    }
  }

  std::vector<InputInfo> take() { return std::move(inputs_); }

 private:
  static InputInfo from_signal(std::string_view group, const Reported& row,
                               const bus::Signal& signal) {
    const bool discrete = signal.scale.unit.empty();
    const std::int64_t highest_raw = signal.unknown_raw.value_or(signal.bits.max_raw() + 1) - 1;
    return {.input = input_for(row.source),
            .name = fmt::format("{}.{}", group, row.name.empty() ? row.signal : row.name),
            .unit = signal.scale.unit,
            .range = {std::min(signal.scale.to_physical(0), 0.0),
                      signal.scale.to_physical(highest_raw)},
            .default_value = row.default_value,
            .description = signal.description,
            .discrete = discrete,
            .labels = discrete ? std::span{signal.labels} : std::span<const bus::Signal::Label>{}};
  }

  bus::Platform platform_;
  std::vector<InputInfo> inputs_;
};

// clang-format off
void add_driver_and_road(InputList& list, bus::Platform platform) {
  list.add({Input::driver_torque, "driver.torque_nm", "Nm", {-100, 100}, 0,
            "Torque applied at the rim"});
  list.add({Input::driver_angle, "driver.angle_deg", "deg", {-720, 720}, 0,
            "The angle that the arms pull toward, as firmly as driver.grip says"});
  list.add({Input::driver_grip, "driver.grip", "", {0, 1}, 0,
            "From 0, hands off, to 1, tensed arms"});
  list.add({Input::driver_brake, "driver.brake", "", {0, 1}, 0, "The brake pedal's travel"});
  list.add({Input::driver_throttle, "driver.throttle", "", {0, 1}, 0, "The accelerator's travel"});
  list.add({Input::driver_gear, "driver.gear", "", {0, 5}, 0,
            "Each setting moves the lever, unless that gear is selected", kDiscrete,
            bus::message_of(bus::Platform::fca_wk2, "GearReport").signal("STATE").labels});
  if (!bus::is_oscc(platform)) {
    list.add({input_for(turn_stalk), "driver.turn_signal", "", {0, 2}, 0, "The stalk", kDiscrete,
              bus::message_of(platform, "MiscReport").signal("TRNSTAT").labels});
  }
  list.add({Input::supply_power, "supply.power_v", "V", {0, 40}, 12,
            "Of the battery, which feeds every module"});
  list.add({Input::supply_ignition, "supply.ignition_v", "V", {0, 40}, 12,
            "On from 9 V, and off below 2 V"});
  list.add({Input::road_grade, "road.grade_percent", "%", {-40, 40}, 0,
            "Positive if the road rises ahead of the car"});
}

void add_cabin(InputList& list) {
  list.add_reported("button", "MiscReport", {
      {cruise_on, "ON"}, {cruise_off, "OFF"}, {cruise_on_off, "ONOFF"}, {cruise_resume, "RES"},
      {cruise_cancel, "CNCL"}, {cruise_resume_cancel, "RESCNCL"}, {cruise_resume_up, "RINC"},
      {cruise_resume_down, "RDEC"}, {cruise_set_up, "SINC"}, {cruise_set_down, "SDEC"},
      {cruise_gap_up, "GINC"}, {cruise_gap_down, "GDEC"}, {cruise_mode, "CCMODE"},
      {lane_assist, "LKAEN"}, {left_pad_ok, "LDOK"}, {left_pad_up, "LDUP"},
      {left_pad_down, "LDDWN"}, {left_pad_left, "LDLFT"}, {left_pad_right, "LDRHT"},
      {right_pad_ok, "RDOK"}, {right_pad_up, "RDUP"}, {right_pad_down, "RDDWN"},
      {right_pad_left, "RDLFT"}, {right_pad_right, "RDRHT"}, {media, "MEDIA"}, {volume_up, "VINC"},
      {volume_down, "VDEC"}, {mute, "MUTE"}, {speak, "SPEAK"}, {previous, "PREV"}, {next, "NEXT"},
      {call_start, "CSTRT"}, {call_end, "CEND"}});
  list.add_reported("body", "MiscReport", {
      {high_beam, "HIBEAM"}, {wiper, "WIPER"}, {ambient_light, "AMBIENT", 1},
      {door_driver, "DOORD"}, {door_passenger, "DOORP"}, {door_rear_left, "DOORL"},
      {door_rear_right, "DOORR"}, {hood, "HOOD"}, {trunk, "TRUNK"}, {passenger_present, "PDECT"},
      {passenger_airbag, "PABAG"}, {belt_driver, "BELTD", 1}, {belt_passenger, "BELTP"},
      {outside_temperature, "OTEMP", 20, "outside_temperature_c"}});
  list.add_reported("supply", "FuelLevel", {{hybrid_battery, "BATTERY_HEV", 0, "hybrid_battery_v"}});
}

void add_chassis(InputList& list) {
  list.add_reported("tyres", "TirePressure", {
      {tyre_pressure_fl, "FL", 240, "pressure_fl_kpa"}, {tyre_pressure_fr, "FR", 240, "pressure_fr_kpa"},
      {tyre_pressure_rl, "RL", 240, "pressure_rl_kpa"}, {tyre_pressure_rr, "RR", 240, "pressure_rr_kpa"}});
  list.add_reported("chassis", "BrakeInfo", {
      {hill_start_status, "HSASTAT"}, {hill_start_mode, "HSAMODE"}, {parking_brake, "PBRAKE"},
      {brake_pedal_quality, "BPEDQF"}, {abs_active, "ABSA"}, {abs_on, "ABSE", 1},
      {stability_active, "STABA"}, {stability_on, "STABE", 1}, {traction_active, "TRACA"},
      {traction_on, "TRACE", 1}});
  list.add_reported("chassis", "ThrottleInfo", {{throttle_pedal_quality, "APEDQF"}});
}

void add_assistants(InputList& list) {
  list.add_reported("surround", "Surround", {
      {cross_traffic_left, "CTALA"}, {cross_traffic_left_on, "CTALE", 1},
      {cross_traffic_right, "CTARA"}, {cross_traffic_right_on, "CTARE", 1},
      {blind_spot_left, "BLISLA"}, {blind_spot_left_on, "BLISLE", 1},
      {blind_spot_right, "BLISRA"}, {blind_spot_right_on, "BLISRE", 1},
      {sonar_on, "ENSNR", 1}, {sonar_fault, "FLTSNR"},
      {sonar_00, "SONAR00", 0, "sonar_00_m"}, {sonar_01, "SONAR01", 0, "sonar_01_m"},
      {sonar_02, "SONAR02", 0, "sonar_02_m"}, {sonar_03, "SONAR03", 0, "sonar_03_m"},
      {sonar_04, "SONAR04", 0, "sonar_04_m"}, {sonar_05, "SONAR05", 0, "sonar_05_m"},
      {sonar_06, "SONAR06", 0, "sonar_06_m"}, {sonar_07, "SONAR07", 0, "sonar_07_m"},
      {sonar_08, "SONAR08", 0, "sonar_08_m"}, {sonar_09, "SONAR09", 0, "sonar_09_m"},
      {sonar_10, "SONAR10", 0, "sonar_10_m"}, {sonar_11, "SONAR11", 0, "sonar_11_m"}});
  list.add_reported("assist", "DriverAssist", {
      {assist_decel, "DECEL", 0, "decel_mps2"}, {assist_source, "DECEL_SRC"},
      {collision_warning_on, "FCWE", 1}, {collision_warning, "FCWA"},
      {emergency_brake_on, "AEBE", 1}, {emergency_brake_precharge, "AEBP"},
      {emergency_brake, "AEBA"}, {cruise_enabled, "ACCE"}, {cruise_braking, "ACCB"}});
}
// clang-format on

std::vector<InputInfo> build_inputs(bus::Platform platform) {
  InputList list{platform};
  add_driver_and_road(list, platform);
  add_cabin(list);
  add_chassis(list);
  add_assistants(list);
  return list.take();
}

}  // namespace

std::span<const InputInfo> inputs_of(bus::Platform platform) {
  static const auto by_platform =
      std::apply([](auto... each) { return std::array{build_inputs(each)...}; }, bus::kPlatforms);
  return by_platform[static_cast<std::size_t>(platform)];
}

}  // namespace steertwin::sim
