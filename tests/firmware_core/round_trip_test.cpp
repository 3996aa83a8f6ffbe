#include <doctest/doctest.h>

#include <cstring>
#include <functional>
#include <random>

#include "firmware_core/platforms.hpp"
#include "firmware_core/port/c_boundary.hpp"
#include "tests/firmware_core/wire.hpp"

// Random payloads go through one codec and back through another that shares no code with it.
namespace steertwin::firmware {
namespace {

constexpr int kTrials = 300;

/// Draws payloads in which each bit is random, the unused ones too.
void for_random_payloads(const std::function<void(std::uint64_t)>& check) {
  std::mt19937_64 random{1};
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::uint64_t payload = random();
    CAPTURE(payload);
    check(payload);
  }
}

/// What the firmware has read, written again by the tables, must be what was there.
void check_read(std::string_view message, std::uint64_t payload, const Values& read) {
  std::uint64_t mask = 0;
  for (const auto& [signal, value] : read) {
    mask |= table_of(message).signal(signal).bits.mask();
  }
  REQUIRE(frame_of(message, read).payload == (payload & mask));
}

/// Reads a report by the tables, and keeps what the firmware is to make of the same values.
struct Reading {
  const bus::Message* table;
  std::uint64_t payload;
  std::uint64_t expected = 0;

  /// The lowest code of a signed signal is never sent, nor is one for "unknown".
  float value(std::string_view name) {
    const bus::Signal& signal = table->signal(name);
    const std::int64_t raw = signal.bits.read(payload);
    if (std::isnan(signal.decode(payload)) || (raw < 0 && raw == signal.bits.min_raw())) {
      signal.bits.write(payload, 0);
    }
    expected |= payload & signal.bits.mask();
    return static_cast<float>(signal.decode(payload));
  }
  bool flag(std::string_view name) { return value(name) != 0; }
  std::int32_t raw(std::string_view name) {
    value(name);
    return static_cast<std::int32_t>(table->signal(name).bits.read(payload));
  }
  Status status() {
    return {flag("EN"),   flag("OVERRIDE"), flag("FLTWDC"), flag("FLT1"),
            flag("FLT2"), flag("FLTPWR"),   flag("TMOUT")};
  }
};

TEST_CASE("round trip: every signal of every table keeps any code that stands for a value") {
  std::mt19937_64 random{1};
  for (const bus::Platform platform : bus::kPlatforms) {
    for (const bus::Message& message : bus::messages_of(platform)) {
      for (const bus::Signal& signal : message.signals) {
        for (int trial = 0; trial < 30; ++trial) {
          const std::uint64_t payload = random();
          const double value = signal.decode(payload);
          std::uint64_t written = payload ^ signal.bits.mask();
          signal.encode(written, std::isnan(value) ? 0 : value);
          INFO(message.name, ".", signal.name, " ", payload);
          REQUIRE((written == payload || std::isnan(value)));
        }
      }
    }
  }
}

TEST_CASE("round trip: steering, pedal and ULC commands") {
  for_random_payloads([](std::uint64_t payload) {
    const SteeringCommand steering = decode_steering_command(payload);
    check_read("SteeringCommand", payload,
               {{"CMD_TYPE", steering.torque_mode},
                {"SCMD", steering.setpoint},
                {"SVEL", steering.max_rate_degps},
                {"QUIET", steering.quiet},
                {"EN", steering.request.enable},
                {"CLEAR", steering.request.clear},
                {"IGNORE", steering.request.ignore_driver}});

    const PedalCommand pedal = decode_pedal_command(payload);
    check_read("BrakeCommand", payload,
               {{"CMD_TYPE", static_cast<int>(pedal.type)},
                {"RES1", pedal.from_ulc},
                {"EN", pedal.request.enable},
                {"CLEAR", pedal.request.clear},
                {"IGNORE", pedal.request.ignore_driver}});
    REQUIRE(encode(Module::brake, pedal).payload == (payload & 0x87F0'FFFFU));

    const UlcCommand ulc = decode_ulc_command(payload);
    check_read("UlcCommand", payload,
               {{"CURV", ulc.curvature_mode},
                {"LIN_VEL", ulc.speed_mps},
                {"YAW_CMD", ulc.turn},
                {"PARK", ulc.may_leave_park},
                {"SHIFT", ulc.may_shift},
                {"STEER", ulc.steer},
                {"PEDALS", ulc.pedals},
                {"CLEAR", ulc.clear}});

    const UlcLimits limits = decode_ulc_limits(payload);
    check_read("UlcConfiguration", payload,
               {{"LIN_ACCEL", limits.accel_mps2},
                {"LIN_DECEL", limits.decel_mps2},
                {"LAT_ACCEL", limits.lateral_mps2},
                {"ANG_ACCEL", limits.angular_radps2}});
  });
}

TEST_CASE("round trip: steering, throttle and ULC reports") {
  for_random_payloads([](std::uint64_t payload) {
    Reading in{&table_of("SteeringReport"), payload};
    const CanFrame steering = encode(SteeringReport{.angle_decideg = in.raw("ANGLE"),
                                                    .setpoint = in.value("CMD"),
                                                    .torque_mode = in.flag("TMODE"),
                                                    .speed_centikph = in.raw("SPEED"),
                                                    .torque_nm = in.value("TORQUE"),
                                                    .status = in.status(),
                                                    .calibration_fault = in.flag("FLTCAL")});
    REQUIRE(steering.payload == in.expected);

    in = {&table_of("ThrottleReport"), payload};
    const PedalReport pedal{.input_counts = in.raw("PI"),
                            .command_counts = in.raw("PC"),
                            .output_counts = in.raw("PO"),
                            .status = in.status(),
                            .driver_active = in.flag("DRIVER"),
                            .watchdog_source = static_cast<std::uint8_t>(in.raw("WDCSRC"))};
    REQUIRE(encode(Module::throttle, pedal).payload == in.expected);

    in = {&table_of("UlcReport"), payload};
    const CanFrame ulc =
        encode(UlcReport{in.value("SPEED_REF"), in.value("SPEED_MEAS"), in.value("ACCEL_REF"),
                         in.value("ACCEL_MEAS"), in.value("MAX_ANG"), in.value("MAX_RATE"),
                         in.flag("TMOUT"), in.flag("PEDALS"), in.flag("MODE"), in.flag("OVERRIDE"),
                         in.flag("STEER"), in.flag("CURV"), in.flag("PRE_ST"), in.flag("PRE_PD")});
    REQUIRE(ulc.payload == in.expected);
  });
}

TEST_CASE("round trip: each field of the reports on the car") {
  for (const auto& [platform, make] : {std::pair{bus::Platform::fca_wk2, Make::fca},
                                       std::pair{bus::Platform::ford_u6, Make::ford}}) {
    for (const Layout& layout : layouts_of(make)) {
      const bus::Message& table =
          *std::ranges::find(bus::messages_of(platform), layout.id, &bus::Message::id);
      for (const Field& field : layout.fields) {
        const bus::Signal& signal = *std::ranges::find(
            table.signals, field.start, [](const bus::Signal& one) { return one.bits.start_bit; });
        // The car has left and up positive, and the wire right and down.
        const bool mirrored = signal.name == "LAT" || signal.name == "VERT";
        INFO(table.name, ".", signal.name);
        for_random_payloads([&](std::uint64_t payload) {
          Reading in{&table, payload};
          if (signal.bits.read(payload) != signal.later_unknown_raw) {
            VehicleData vehicle;
            vehicle[field.signal] = (mirrored ? -1.0F : 1.0F) * in.value(signal.name);
            REQUIRE(field.encode(vehicle, false) == in.expected);
          }
        });
      }
    }
  }
}

TEST_CASE("round trip: frames, the car's samples and the pins, through their form in C") {
  for_random_payloads([](std::uint64_t bits) {
    const auto flag = [bits](int bit) { return (bits >> bit & 1U) != 0; };
    const auto byte = [bits](int index) { return static_cast<std::uint8_t>(bits >> (8 * index)); };
    const CanFrame frame{
        .id = byte(1), .extended = flag(0), .remote = flag(1), .dlc = byte(2), .payload = bits};
    const steertwin_can_frame c_frame = to_c(frame);
    REQUIRE((c_frame.data[0] == byte(0) && c_frame.data[7] == byte(7) && c_frame.time_us == 0));
    REQUIRE(c_frame.extended == (bits & 1U));

    VehicleData car{
        .alive_counter = byte(0), .steering_calibrated = flag(2), .lever_moves = byte(1)};
    std::ranges::fill(car.vin, static_cast<char>(byte(3)));
    car[CarSignal::cruise_braking] = byte(4);
    const VehicleData car_back = from_c(to_c(car, 0));
    REQUIRE((car_back.vin == car.vin && car_back.signals == car.signals));
    REQUIRE((car_back.alive_counter == byte(0) && car_back.steering_calibrated == flag(2) &&
             car_back.lever_moves == byte(1)));

    const SteeringOutputs pins = [&] {
      SteeringOutputs made{{}, {byte(0), byte(1)}, flag(3), flag(4), flag(5), flag(6), byte(2)};
      made.outbox.push(frame);
      return made;
    }();
    // Both targets hold leftovers, as they do from the tick before.
    steertwin_firmware_outputs c_pins{};
    std::memset(&c_pins, 1, sizeof c_pins);
    SteeringOutputs back;
    back.outbox.push({});
    copy_to_c(pins, c_pins);
    copy_from_c(c_pins, back);
    REQUIRE((back.dac == pins.dac && back.relay_closed == flag(3) && back.chime == flag(4) &&
             back.alert_lamp == flag(5) && back.airbag_lamp == flag(6) &&
             back.turn_signal == byte(2)));
    REQUIRE(back.outbox.items().size() == 1);
    const CanFrame& sent = back.outbox.items().front();
    REQUIRE((sent.id == frame.id && sent.extended == frame.extended &&
             sent.remote == frame.remote && sent.dlc == frame.dlc && sent.payload == bits));
  });
}

}  // namespace
}  // namespace steertwin::firmware
