#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "firmware_core/platforms.hpp"
#include "tests/firmware_core/wire.hpp"

// The firmware's codecs and the tables of bus/ are written apart, and the tests of bus/ hold those
// tables to the datasheets. Here the two are held to each other, signal by signal, and in
// round_trip_test.cpp on random values.
namespace steertwin::firmware {
namespace {

/// The frame must hold these values, and zero in every other bit.
void check_frame(const CanFrame& frame, std::string_view name, const Values& values) {
  const CanFrame expected = frame_of(name, values);
  INFO(name, " ", values.back().first);
  CHECK(frame.id == expected.id);
  CHECK(frame.dlc == expected.dlc);
  CHECK(frame.payload == expected.payload);
}

TEST_CASE("each status flag has its place in the steering and pedal reports") {
  const std::vector<std::pair<std::string_view, bool Status::*>> flags{
      {"EN", &Status::engaged},
      {"OVERRIDE", &Status::overridden},
      {"FLTWDC", &Status::watchdog_fault},
      {"FLT1", &Status::channel_1_fault},
      {"FLT2", &Status::channel_2_fault},
      {"FLTPWR", &Status::supply_fault},
      {"TMOUT", &Status::timed_out}};
  for (const auto& [name, flag] : flags) {
    Status status;
    status.*flag = true;
    check_frame(encode(SteeringReport{.status = status}), "SteeringReport", {{name, 1}});
    check_frame(encode(Module::throttle, PedalReport{.status = status}), "ThrottleReport",
                {{name, 1}});
    check_frame(encode(Module::brake, PedalReport{.status = status}), "BrakeReport",
                {{"BTYPE", 1}, {name, 1}});
  }
}

TEST_CASE("the values of the steering, pedal and ULC reports have their places and scales") {
  check_frame(encode(SteeringReport{.angle_decideg = -1234,
                                    .setpoint = -2.5F,
                                    .torque_mode = true,
                                    .speed_centikph = -5678,
                                    .torque_nm = -1.25F,
                                    .calibration_fault = true}),
              "SteeringReport",
              {{"TMODE", 1},
               {"ANGLE", -123.4},
               {"CMD", -2.5},
               {"SPEED", 56.78},
               {"TORQUE", -1.25},
               {"FLTCAL", 1}});
  check_frame(encode(Module::brake, PedalReport{.input_counts = 321,
                                                .command_counts = 2500,
                                                .output_counts = 1000,
                                                .driver_active = true,
                                                .watchdog_braking = true,
                                                .watchdog_source = 13}),
              "BrakeReport",
              {{"BTYPE", 1},
               {"PI", 321},
               {"PC", 2.5},
               {"PO", 1},
               {"DRIVER", 1},
               {"WDCBRK", 1},
               {"WDCSRC", 13}});
  check_frame(encode(UlcReport{.speed_reference_mps = -6.5F,
                               .speed_mps = -7.02F,
                               .accel_reference_mps2 = -1.5F,
                               .accel_mps2 = 2.05F,
                               .max_angle_deg = 124.0F,
                               .max_rate_degps = 999.0F}),
              "UlcReport",
              {{"SPEED_REF", -6.5},
               {"SPEED_MEAS", -7.02},
               {"ACCEL_REF", -1.5},
               {"ACCEL_MEAS", 2.05},
               {"MAX_ANG", 120},
               {"MAX_RATE", 504}});
  const std::vector<std::pair<std::string_view, bool UlcReport::*>> flags{
      {"TMOUT", &UlcReport::timed_out},
      {"PEDALS", &UlcReport::pedals},
      {"MODE", &UlcReport::tight},
      {"OVERRIDE", &UlcReport::overridden},
      {"STEER", &UlcReport::steer},
      {"CURV", &UlcReport::curvature_mode},
      {"PRE_ST", &UlcReport::steering_preempted},
      {"PRE_PD", &UlcReport::pedals_preempted}};
  for (const auto& [name, flag] : flags) {
    UlcReport report;
    report.*flag = true;
    check_frame(encode(report), "UlcReport", {{name, 1}});
  }
}

TEST_CASE("a value that is too large for its field spills into no other") {
  check_frame(encode(SteeringReport{.speed_centikph = 70'000}), "SteeringReport",
              {{"SPEED", 655.34}});
  CHECK(encode(SteeringReport{.speed_unknown = true}).payload == 0xFFFF'0000'0000);
  check_frame(encode(UlcReport{.max_angle_deg = 720}), "UlcReport", {{"MAX_ANG", 635}});
  check_frame(
      encode(Module::throttle, PedalReport{.input_counts = 70'000, .watchdog_source = 0xFF}),
      "ThrottleReport", {{"PI", 1}, {"WDCSRC", 15}});
  check_frame(encode(Module::brake, PedalCommand{.type = PedalCommandType{0xFF}}), "BrakeCommand",
              {{"CMD_TYPE", 15}});
  check_frame(gear_command(Gear{0xFD}, false), "GearCommand", {{"GCMD", 5}});
}

/// Just past either end, it must stand at that end, and not wrap.
void check_saturation(const Field& field, const bus::Signal& signal) {
  const auto sent_for = [&](std::int64_t raw) {
    VehicleData vehicle;
    vehicle[field.signal] = std::copysign(1.0F, field.counts_per_unit) *
                            static_cast<float>(signal.scale.to_physical(raw));
    return signal.bits.read(field.encode(vehicle, false));
  };
  CHECK(sent_for(signal.bits.max_raw() + 2) >= signal.bits.max_raw() - 2);
  CHECK(sent_for(signal.bits.min_raw() - 2) <= signal.bits.min_raw() + 1);
}

void check_field(const Field& field, const bus::Signal& signal) {
  CHECK(field.length == signal.bits.length);
  CHECK(field.is_signed == signal.bits.is_signed);
  CHECK(field.offset == doctest::Approx(signal.scale.to_physical(0)));
  CHECK(1 / std::abs(field.counts_per_unit) ==
        doctest::Approx(signal.scale.to_physical(1) - signal.scale.to_physical(0)).scale(0));
  if (field.kind != Field::Kind::wrapping && field.length > 2) {
    check_saturation(field, signal);
  }
  VehicleData vehicle;
  CHECK(std::isnan(signal.decode(field.encode(vehicle, true))) == signal.unknown_raw.has_value());
  for (const float extreme : {-1e9F, 1e9F}) {
    vehicle[field.signal] = extreme;
    const std::uint64_t payload = field.encode(vehicle, false);
    CHECK((payload & ~signal.bits.mask()) == 0);
    CHECK_FALSE(std::isnan(signal.decode(payload)));
    CHECK(signal.bits.read(payload) != signal.later_unknown_raw);
  }
}

TEST_CASE("the reports on the car have every signal of the tables, and saturate short of unknown") {
  const std::set<std::string_view> worked_out_apart{"TRNSTAT", "FLTBUS", "ODOMETER"};
  for (const auto& [platform, make] : {std::pair{bus::Platform::fca_wk2, Make::fca},
                                       std::pair{bus::Platform::ford_u6, Make::ford}}) {
    for (const Layout& layout : layouts_of(make)) {
      const auto messages = bus::messages_of(platform);
      const auto message = std::ranges::find(messages, layout.id, &bus::Message::id);
      REQUIRE(message != messages.end());
      CHECK(layout.dlc == message->dlc);
      CHECK(layout.period_ms == bus::to_milliseconds(message->period));
      std::size_t matched = 0;
      for (const bus::Signal& signal : message->signals) {
        INFO(message->name, ".", signal.name);
        const auto field = std::ranges::find(layout.fields, signal.bits.start_bit, &Field::start);
        REQUIRE((field == layout.fields.end()) == worked_out_apart.contains(signal.name));
        if (field != layout.fields.end()) {
          check_field(*field, signal);
          ++matched;
        }
      }
      CHECK(matched == layout.fields.size());
    }
  }
}

}  // namespace
}  // namespace steertwin::firmware
