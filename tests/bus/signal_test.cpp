#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "bus/platform.hpp"
#include "tests/support/reference_data.hpp"

namespace steertwin::bus {
namespace {

TEST_CASE("signals decode to the datasheet's examples") {
  const Message& report = message_of(Platform::fca_wk2, "SteeringReport");
  CHECK(report.signal("ANGLE").decode(0xEBB0) == -520);
  CHECK(report.signal("ANGLE").decode(3) == 0.3);
  CHECK(report.signal("CMD").decode(0x6BB0'0000) == -520);
  CHECK(report.signal("CMD").decode(0xFD80'0000) == -5);  // with TMODE
  CHECK(report.signal("TORQUE").decode(0x0080'0000'0000'0000) == -8);
}

TEST_CASE("only the Aviator has unknown codes") {
  CHECK(std::isnan(message_of(Platform::ford_u6, "SteeringReport").signal("ANGLE").decode(0x8000)));
  CHECK(message_of(Platform::fca_wk2, "SteeringReport").signal("ANGLE").decode(0x8000) == -3276.8);
}

TEST_CASE("encoding rounds, saturates and leaves the other bits alone") {
  const Signal& command = message_of(Platform::fca_wk2, "SteeringCommand").signal("SCMD");
  std::uint64_t payload = 0x1'0000;
  command.encode(payload, -0.14);
  CHECK(payload == 0x1'FFFF);
  command.encode(payload, 1e300);
  CHECK(payload == 0x1'7FFF);
}

TEST_CASE("an offset applies in both directions, and neither code of OTEMP is a value") {
  const Signal& temperature = message_of(Platform::ford_u6, "MiscReport").signal("OTEMP");
  std::uint64_t payload = 0;
  temperature.encode(payload, -0.5);
  CHECK(payload == 0x4F00'0000'0000'0000);
  CHECK(temperature.decode(0xFD00'0000'0000'0000) == 86.5);
  CHECK(std::isnan(temperature.decode(0xFE00'0000'0000'0000)));
  CHECK(std::isnan(temperature.decode(0xFF00'0000'0000'0000)));
}

TEST_CASE("licence and version frames name their sender") {
  const Message& license = message_of(Platform::fca_wk2, "License");
  CHECK(license.module_in(0x0000) == Module::steering);
  CHECK(license.module_in(0x5000) == Module::brake);
  const Message& version = message_of(Platform::fca_wk2, "Version");
  CHECK(version.module_in(2) == Module::throttle);
  CHECK(!version.module_in(7));
}

void check_layout(const Message& message) {
  CAPTURE(message.name);
  for (const Signal& signal : message.signals) {
    CAPTURE(signal.name);
    CHECK(signal.bits.bytes_needed() <= message.dlc);
    CHECK(!signal.description.empty());
    // The DBC puts it between quotes.
    CHECK(signal.description.find('"') == std::string_view::npos);
    const auto collides = [&signal](const Signal& other) {
      const bool together = !signal.page || !other.page || signal.page == other.page;
      const bool overlap = (signal.bits.mask() & other.bits.mask()) != 0;
      return &other != &signal && (other.name == signal.name || (together && overlap));
    };
    CHECK(std::ranges::none_of(message.signals, collides));
  }
}

TEST_CASE("messages are in id order, and their signals fit without colliding") {
  for (const Platform platform : kDataspeedPlatforms) {
    const auto messages = messages_of(platform);
    CHECK(std::ranges::adjacent_find(messages, std::greater_equal{}, &Message::id) ==
          messages.end());
    std::ranges::for_each(messages, check_layout);
  }
}

using nlohmann::json;

std::optional<std::int64_t> integer_at(const json& object, const char* key) {
  return object.contains(key) ? std::optional{object.at(key).get<std::int64_t>()} : std::nullopt;
}

/// The transcription gives codes as unsigned bit patterns.
std::optional<std::int64_t> code_at(const json& object, const char* key, const BitField& bits) {
  if (!object.contains(key)) {
    return std::nullopt;
  }
  return bits.read(object.at(key).get<std::uint64_t>() << bits.start_bit);
}

void compare_scale(const Scale& scale, const json& expected) {
  CHECK(scale.units / scale.counts == expected.at("scale").get<double>());
  CHECK(scale.offset == expected.value("offset", 0.0));
  CHECK(scale.unit == expected.at("unit").get<std::string>());
}

/// Tries every value of the selector, so that a variant too many shows as well.
void compare_variants(const Message& message, const Signal& signal, const json& expected) {
  REQUIRE(signal.variants.empty() != expected.contains("selector"));
  if (signal.variants.empty()) {
    return;
  }
  const BitField& selector = message.signal(expected.at("selector").get<std::string>()).bits;
  CHECK(signal.selector.mask() == selector.mask());
  for (std::int64_t when = 0; when <= selector.max_raw(); ++when) {
    CAPTURE(when);
    const json& variants = expected.at("variants");
    const auto variant = std::ranges::find_if(
        variants, [when](const json& each) { return each.at("when") == when; });
    std::uint64_t payload = 0;
    selector.write(payload, when);
    compare_scale(signal.scale_in(payload), variant == variants.end() ? expected : *variant);
  }
}

void compare_meanings(const Signal& signal, const json& expected) {
  CHECK(signal.unknown_raw == code_at(expected, "unknown_raw", signal.bits));
  CHECK(signal.invalid_raw == code_at(expected, "invalid_raw", signal.bits));
  CHECK(signal.later_unknown_raw == code_at(expected, "later_unknown_raw", signal.bits));

  const json zero_means = expected.value("zero_means", json{});
  CHECK(signal.zero_means ==
        (zero_means.is_number() ? std::optional{zero_means.get<double>()} : std::nullopt));

  json labels = json::object();
  for (const Signal::Label& label : signal.labels) {
    labels[std::to_string(label.raw)] = label.name;
  }
  CHECK(labels.size() == signal.labels.size());
  CHECK(labels == expected.value("values", json::object()));
}

void compare_signal(const Message& message, const json& expected) {
  const Signal& signal = message.signal(expected.at("name").get<std::string>());
  CAPTURE(signal.name);
  CHECK(signal.bits.start_bit == expected.at("start_bit").get<int>());
  CHECK(signal.bits.length == expected.at("length").get<int>());
  CHECK(signal.bits.is_signed == expected.at("signed").get<bool>());
  CHECK(signal.alias == expected.value("alias", ""));
  CHECK(signal.page == integer_at(expected, "mux_value"));
  const bool is_multiplexer =
      message.multiplexer && message.multiplexer->mask() == signal.bits.mask();
  CHECK(is_multiplexer == expected.value("is_multiplexor", false));
  compare_scale(signal.scale, expected);
  compare_variants(message, signal, expected);
  compare_meanings(signal, expected);
}

void compare_message(const Message& message, const json& expected) {
  const std::map<std::string, Module> modules{{"steering", Module::steering},
                                              {"brake", Module::brake},
                                              {"throttle", Module::throttle},
                                              {"shift", Module::shifter}};
  CAPTURE(message.name);
  CHECK(message.id == expected.at("id").get<std::uint32_t>());
  CHECK(message.dlc == expected.at("dlc").get<int>());
  CHECK(to_milliseconds(message.period) == expected.value("period_ms", 0.0));
  CHECK(message.on_event == expected.value("on_event", false));
  CHECK((message.sender == Sender::host) == (expected.at("direction") == "host_to_module"));
  CHECK(message.module == modules.at(expected.at("module")));
  REQUIRE(message.module_code.has_value() == expected.contains("also_sent_by"));
  if (message.module_code) {
    CHECK(message.module_code->mask() == message.signal("MODULE").bits.mask());
  }
  CHECK(message.signals.size() == expected.at("signals").size());
  for (const json& signal : expected.at("signals")) {
    compare_signal(message, signal);
  }
}

TEST_CASE("the tables match the transcribed datasheets" * doctest::test_suite("reference")) {
  const auto text = tests::read_reference_data("spec/dataspeed-signals.json");
  if (!text) {
    return;
  }
  const json platforms = json::parse(*text);
  std::size_t signal_count = 0;
  for (const Platform platform : kDataspeedPlatforms) {
    CAPTURE(name_of(platform));
    const json& messages = platforms.at(name_of(platform));
    CHECK(messages_of(platform).size() == messages.size());
    for (const auto& [name, expected] : messages.items()) {
      const Message& message = message_of(platform, name);
      compare_message(message, expected);
      signal_count += message.signals.size();
    }
  }
  CHECK(signal_count == 462);
}

}  // namespace
}  // namespace steertwin::bus
