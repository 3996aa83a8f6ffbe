#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "bus/link/link_protocol.hpp"
#include "sim/live/descriptor.hpp"

namespace steertwin::sim::live {

using bus::Time;

/// What has passed between one client and the bus.
struct Account {
  std::string name;
  std::uint64_t frames_sent = 0;
  /// Those of them with an extended id that a standard one could hold, which is a common slip.
  std::uint64_t needlessly_extended = 0;
  /// It sent them faster than its share of the bus.
  std::uint64_t sent_dropped = 0;
  std::uint64_t frames_received = 0;
  /// It read too slowly.
  std::uint64_t received_dropped = 0;
  std::uint64_t garbled = 0;
};

/// One outside program. No call blocks, and each does a bounded amount of work.
class Client {
 public:
  static constexpr std::size_t kQueueFrames = 128;
  static constexpr std::size_t kOutputBytes = std::size_t{64} * 1024;

  enum class Kind {
    /// It ends when its peer does, or if that never opens the bus.
    connection,
    /// It waits for the next program that opens it.
    device,
  };

  Client(Descriptor descriptor, std::unique_ptr<bus::LinkProtocol> protocol, Kind kind,
         std::string name, Time now);

  /// Reads a share of what has arrived.
  void read(Time now);
  /// The next that it wants to send.
  std::optional<bus::Frame> take_frame();

  void give(const bus::TimedFrame& timed);
  /// Writes what the system will take.
  void write(Time now);

  /// It has gone, and all that it sent has been taken.
  [[nodiscard]] bool finished() const { return gone_ && to_bus_.empty(); }
  [[nodiscard]] bool listening() const;
  [[nodiscard]] const Account& account() const { return account_; }

 private:
  void take(std::string_view bytes, Time now);
  void hang_up();

  Descriptor descriptor_;
  std::unique_ptr<bus::LinkProtocol> protocol_;
  Kind kind_;
  Account account_;
  std::deque<bus::Frame> to_bus_;
  std::string output_;
  /// Frames that wait for the client to read the end of its handshake.
  std::string held_;
  Time hold_until_{};
  Time give_up_at_;
  bool gone_ = false;
};

}  // namespace steertwin::sim::live
