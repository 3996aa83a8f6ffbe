#include <doctest/doctest.h>
#include <linux/can.h>

#include <cstring>
#include <random>
#include <tuple>

#include "bus/frame_text.hpp"
#include "bus/link/slcan.hpp"
#include "bus/link/socketcan.hpp"
#include "bus/link/socketcand.hpp"

namespace steertwin::bus {
namespace {

using Phase = LinkProtocol::Phase;

constexpr std::string_view kHandshake = "< open can0 >< rawmode >";

LinkProtocol::Intake taken(LinkProtocol& protocol, std::string_view bytes) {
  LinkProtocol::Intake intake;
  protocol.take(bytes, intake);
  return intake;
}

/// The frames in the syntax of cansend, and a ! for each bad message.
std::string summary(const LinkProtocol::Intake& intake) {
  std::string text;
  for (const Frame& frame : intake.frames) {
    append_frame(text, frame);
    text += ' ';
  }
  return text + std::string(intake.garbled, '!');
}

std::string written(const LinkProtocol& protocol, std::string_view frame) {
  std::string bytes;
  protocol.append(bytes, {.time = std::chrono::milliseconds{1020}, .frame = parse_frame(frame)});
  return bytes;
}

TEST_CASE("socketcand: each reply of the handshake is exact, and frames wait for the client") {
  Socketcand link;
  CHECK(link.greet() == "< hi >");
  CHECK(taken(link, "< send 064 0  >").reply == "< error unknown command >");
  CHECK(taken(link, "< open can0 >").reply == "< ok >");
  CHECK(link.phase() == Phase::closed);
  CHECK(taken(link, "< rawmode >").reply == "< ok >");
  CHECK(link.phase() == Phase::opening);
  CHECK(taken(link, "< send 064 0  >").reply.empty());
  CHECK(link.phase() == Phase::open);
}

TEST_CASE("socketcand: frames are written as python-can needs them") {
  const Socketcand link;
  CHECK(written(link, "065#0102030405060708") == "< frame 065 1.020000 0102030405060708 >");
  CHECK(written(link, "00000065#0A") == "< frame 00000065 1.020000 0A >");
  CHECK(written(link, "005#") == "< frame 005 1.020000  >");
  CHECK(written(link, "005#R").empty());
}

TEST_CASE("socketcand: each client's way to send is understood, however it is cut") {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"< send 064 3 0 a ff >", "064#000AFF "},
      {"< send 64 1 1 >< send 65 0  >", "064#01 065# "},
      {"< send 00000064 0  >", "00000064# "},
      {"< send 800 0  >", "00000800# "},
      {"< send 80000064 2 ffffffffffffff80 ff81 >\r\n", "00000064#8081 "},
      {"< send 064 2 1 >", "!"},
      {"< send 064 1 100 >", "!"},
      {"< send 064 9 1 2 3 4 5 6 7 8 9 >", "!"},
      {"< send 20000000 0 >", "!"},
      {"GET / HTTP/1.1< send 064 < send 1 0 >", "001# !!"},
  };
  for (const auto& [bytes, expected] : cases) {
    Socketcand link;
    std::ignore = taken(link, kHandshake);
    LinkProtocol::Intake intake;
    for (const char& character : bytes) {
      link.take({&character, 1}, intake);
    }
    CHECK(summary(intake) == expected);
    CHECK(summary(taken(link, bytes)) == expected);
    CHECK(intake.reply.empty());  // an error in words would make python-can raise
  }
}

TEST_CASE("slcan: both of python-can's ways to open it are taken") {
  for (const std::string_view opening : {"C\rS6\rO\rO\r", "C\rS6\r\rO\rO\r"}) {
    Slcan link;
    CHECK(summary(taken(link, opening)).empty());
    CHECK(link.phase() == Phase::open);
    CHECK(summary(taken(link, "t0642000A\rT000000640\rr0648\r")) == "064#000A 00000064# 064#R8 ");
    CHECK(taken(link, "V\rN\rC\r").reply == "V0101\rNTWIN\r\r");
    CHECK(link.phase() == Phase::closed);
  }
}

TEST_CASE("slcan: what an adapter would refuse gets a bell") {
  Slcan link;
  CHECK(taken(link, "t0640\rS4\rL\rt0640\r").reply == "\a\a\r\a");
  CHECK(summary(taken(link, "O\rt8000\rt0641\rt0641GG\rt0649\rd0640\rt0010\r")) == "001# !!!!!");
}

TEST_CASE("slcan: a frame ends in CR alone") {
  const Slcan link;
  CHECK(written(link, "064#000A") == "t0642000A\r");
  CHECK(written(link, "00000064#R3") == "R000000643\r");
}

TEST_CASE("SocketCAN: frames are the kernel's, and read back") {
  SocketCan link;
  can_frame raw{};
  const std::string bytes = written(link, "00000064#0102");
  REQUIRE(bytes.size() == sizeof raw);
  std::memcpy(&raw, bytes.data(), sizeof raw);
  CHECK(raw.can_id == (0x64 | CAN_EFF_FLAG));
  CHECK((raw.len == 2 && raw.data[0] == 1 && raw.data[1] == 2));
  for (const std::string frame : {"7FF#", "1FFFFFFF#R5", "064#1122334455667788_D"}) {
    CHECK(summary(taken(link, written(link, frame))) == frame + " ");
  }
  CHECK(summary(taken(link, bytes.substr(1))) == "!");
}

void check_recovery(LinkProtocol& link, std::string_view alphabet, std::string_view valid) {
  std::mt19937 random{1};
  for (int trial = 0; trial < 2000; ++trial) {
    std::string noise(random() % 400, '\0');
    std::ranges::generate(noise, [&] { return alphabet[random() % alphabet.size()]; });
    for (const Frame& frame : taken(link, noise).frames) {
      REQUIRE(frame.id <= (frame.extended ? kMaxExtendedId : kMaxStandardId));
      REQUIRE((frame.payload & ~payload_mask(frame.size())) == 0);
    }
    const LinkProtocol::Intake intake = taken(link, valid);
    REQUIRE(!intake.frames.empty());
    REQUIRE(intake.frames.back() == parse_frame("064#01"));
  }
}

TEST_CASE("no noise keeps a stream from its next good message") {
  Socketcand socketcand;
  std::ignore = taken(socketcand, kHandshake);
  check_recovery(socketcand, "<>  send 018f\xFF", "< send 064 1 1 >");
  Slcan slcan;
  check_recovery(slcan, "\r\ntTrROC00018F\xFF", "\rO\rt064101\r");
}

}  // namespace
}  // namespace steertwin::bus
