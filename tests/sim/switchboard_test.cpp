#include "sim/live/switchboard.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <linux/can.h>
#include <sys/socket.h>

#include <csignal>

#include "bus/link/socketcan.hpp"
#include "bus/link/socketcand.hpp"
#include "tests/sim/support.hpp"

// Clients on socket pairs, in simulated time.
namespace steertwin::sim::live {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view kHandshake = "< open can0 >< rawmode >";
constexpr std::string_view kCommand = "< send 064 8 2c 1 1 0 0 0 0 0 >";

/// The far end of a link.
struct Peer {
  void send(std::string_view bytes) const {
    std::ignore = ::write(socket.number(), bytes.data(), bytes.size());
  }
  void receive() {
    std::array<char, 4096> bytes{};
    for (ssize_t size = 0; (size = ::read(socket.number(), bytes.data(), bytes.size())) > 0;) {
      received.append(bytes.data(), static_cast<std::size_t>(size));
    }
  }
  [[nodiscard]] int count(std::string_view text) const {
    int found = 0;
    for (auto at = received.find(text); at != std::string::npos; at = received.find(text, at + 1)) {
      ++found;
    }
    return found;
  }

  Descriptor socket;
  std::string received{};
};

class Exchange {
 public:
  explicit Exchange(std::string_view timeline = "")
      : scenario_{scenario_of(fmt::format(
            R"("duration": 100, "initial": {{"speed_mps": 10}}, "timeline": [{}])", timeline))},
        run_{scenario_, {.on_delivery = [this](const auto& each) { board_.deliver(each); }}} {
    std::signal(SIGPIPE, SIG_IGN);
  }

  Peer join(const std::string& name, std::string_view first_words = kHandshake) {
    Peer peer = attach(name, SOCK_STREAM, std::make_unique<bus::Socketcand>());
    peer.send(first_words);
    return peer;
  }

  Peer attach(const std::string& name, int type, std::unique_ptr<bus::LinkProtocol> protocol) {
    std::array<int, 2> ends{};
    REQUIRE(socketpair(AF_UNIX, type | SOCK_NONBLOCK, 0, ends.data()) == 0);
    board_.attach({Descriptor{ends[0]}, std::move(protocol), Client::Kind::connection, name, now_});
    return {Descriptor{ends[1]}};
  }

  /// Calls `each(ms)` before each millisecond.
  void run(int ms, const std::function<void(int)>& each) {
    for (int tick = 0; tick < ms; ++tick) {
      each(tick);
      now_ += 1ms;
      run_.run_until(now_);
      board_.write(now_);
      for (const auto& [time, frame] : board_.collect(run_.player().soonest())) {
        run_.schedule({time, action::SendFrame{frame}});
      }
    }
  }

  void check_steered() const {
    const Rig& rig = run_.player().rig();
    CHECK(rig.events().entries().size() == 1);  // the engagement
    CHECK(std::abs(rig.state().column.wheel.angle_rad * models::kDegPerRad - 30) < 0.5);
  }

  void dismiss_all() { board_.dismiss_all(); }

  std::map<std::string, Account> left;

 private:
  Switchboard board_{[this](const Account& account) { left[account.name] = account; }};
  Scenario scenario_;
  Run run_;
  Time now_{};
};

void steer(Peer& host, int ms) {
  if (ms % 20 == 0) {
    host.send(kCommand);
  }
  host.receive();
}

TEST_CASE("switchboard: a client hears the others, but never itself, even under faults") {
  for (const std::string_view fault :
       {"", R"({"fault": "frame_delay", "message": "SteeringCommand", "delay": "3ms"})",
        R"({"fault": "frame_duplicate", "message": "SteeringCommand"})"}) {
    CAPTURE(fault);
    Exchange exchange{fault};
    Peer host = exchange.join("host");
    Peer watcher = exchange.join("watcher");
    exchange.run(1000, [&](int ms) {
      steer(host, ms);
      watcher.receive();
    });
    exchange.check_steered();
    CHECK(host.count("frame 064") == 0);
    CHECK(watcher.count("frame 064") == (fault.find("dupl") == std::string::npos ? 50 : 100));
    CHECK(host.count("frame 065") >= 49);
    CHECK(host.count("frame 065") == watcher.count("frame 065"));
  }
}

TEST_CASE("switchboard: frames are held back after the handshake") {
  Exchange exchange;
  Peer quiet = exchange.join("quiet");
  exchange.run(99, [&](int) { quiet.receive(); });
  CHECK(quiet.received == "< hi >< ok >< ok >");
  exchange.run(10, [&](int) { quiet.receive(); });
  CHECK(quiet.count("frame 065") >= 5);
}

TEST_CASE("switchboard: a slow, flooding, garbled, mute or vanished client costs only itself") {
  Exchange exchange;
  Peer host = exchange.join("host");
  const Peer slow = exchange.join("slow");
  const Peer mute = exchange.join("mute", "");
  Peer flooder = exchange.join("flooder");
  Peer garbler = exchange.join("garbler");
  std::ignore = exchange.join("vanished", std::string{kHandshake} + "< send 7ab 0 >< send 06");
  std::string flood;
  for (int frame = 0; frame < 20; ++frame) {
    flood += "< send 001 8 0 0 0 0 0 0 0 0 >";  // it wins every arbitration
  }
  exchange.run(11'000, [&](int ms) {
    steer(host, ms);
    flooder.send(flood);
    flooder.receive();
    garbler.send("<<\xFF send >junk");
    garbler.receive();
  });
  exchange.check_steered();
  CHECK(exchange.left.size() == 2);
  CHECK(exchange.left.contains("mute"));
  CHECK(exchange.left.at("vanished").frames_sent == 1);

  exchange.dismiss_all();
  const Account& hosts = exchange.left.at("host");
  CHECK((hosts.frames_sent == 550 && hosts.sent_dropped + hosts.received_dropped == 0));
  CHECK(host.count("frame 065") >= 549);
  CHECK(exchange.left.at("slow").received_dropped > 0);
  CHECK(exchange.left.at("garbler").garbled >= 11'000);
  const Account& flooders = exchange.left.at("flooder");
  CHECK(flooders.frames_sent < 22'000);
  CHECK(220'000 - flooders.frames_sent - flooders.sent_dropped <= Client::kQueueFrames);
}

TEST_CASE("switchboard: SocketCAN's adapter steers over a socket pair") {
  Exchange exchange;
  Peer host = exchange.attach("can", SOCK_SEQPACKET, std::make_unique<bus::SocketCan>());
  can_frame command{};
  command.can_id = 0x64;
  command.len = 8;
  std::ranges::copy(std::array<std::uint8_t, 3>{0x2C, 1, 1}, std::begin(command.data));
  std::map<canid_t, int> heard;
  exchange.run(1000, [&](int ms) {
    if (ms % 20 == 0) {
      REQUIRE(::write(host.socket.number(), &command, sizeof command) == sizeof command);
    }
    // Room for two, to show that each datagram is one frame.
    std::array<can_frame, 2> frames{};
    for (ssize_t size = 0; (size = ::read(host.socket.number(), &frames, sizeof frames)) > 0;) {
      REQUIRE(size == sizeof(can_frame));
      ++heard[frames[0].can_id];
    }
  });
  exchange.check_steered();
  CHECK(heard[0x65] >= 49);
  CHECK(heard[0x64] == 0);
}

}  // namespace
}  // namespace steertwin::sim::live
