#include "bus/frame_text.hpp"

#include <doctest/doctest.h>

#include <stdexcept>

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;

std::string rewritten(std::string_view text) {
  std::string result;
  append_frame(result, parse_frame(text));
  return result;
}

TEST_CASE("cansend syntax is read and written back") {
  CHECK(parse_frame("064#2C01") == Frame{.id = 0x64, .dlc = 2, .payload = 0x012C});
  CHECK(parse_frame("00000064#R3") ==
        Frame{.id = 0x64, .extended = true, .remote = true, .dlc = 3});
  for (const auto* text : {"000#", "7FF#0102030405060708", "1FFFFFFF#FF", "123#R", "123#R8",
                           "123#R8_C", "123#0102030405060708_F"}) {
    CHECK(rewritten(text) == text);
  }
  CHECK(rewritten("5a1#de.ad.be.ef") == "5A1#DEADBEEF");
}

TEST_CASE("malformed frames are refused") {
  for (const auto* text : {"", "064", "64#00", "800#", "20000000#", "06G#", "064#1", "064#-1",
                           "064#010203040506070809", "064##100", "064#R9", "064#00_9",
                           "064#0102030405060708_8", "064#0102030405060708_"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(rewritten(text), std::invalid_argument);
  }
}

TEST_CASE("a candump line carries the time to the microsecond") {
  std::string line;
  append_candump_line(line, {.time = 12s + 999'999'700ns, .frame = parse_frame("065#AB")});
  CHECK(line == "(0000000013.000000) can0 065#AB\n");
}

TEST_CASE("a time is rounded to the microsecond as the standard library does") {
  for (Time time{}; time < std::chrono::microseconds{5}; ++time) {
    REQUIRE(nearest_microsecond(time) ==
            std::chrono::round<std::chrono::microseconds>(time).count());
  }
}

}  // namespace
}  // namespace steertwin::bus
